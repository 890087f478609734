// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the host's node tells about the panel. A panel driver has no other way to
 * learn these things in time.
 */

#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/string.h>

#include "host.h"

/* The core's graph helpers miss an endpoint that is not in a port, as in vendors' trees. */
static struct device_node *auo_lvds_far_endpoint(struct device_node *np)
{
	struct device_node *far = of_graph_get_remote_endpoint(np);
	struct device_node *child;

	if (far)
		return far;

	for_each_child_of_node(np, child) {
		far = auo_lvds_far_endpoint(child);
		if (far) {
			of_node_put(child);
			break;
		}
	}

	return far;
}

static struct device_node *auo_lvds_node_pointing_at(struct device_node *panel,
						     const char *property)
{
	struct device_node *np, *target;

	for_each_node_with_property(np, property) {
		target = of_parse_phandle(np, property, 0);
		of_node_put(target);
		if (target == panel)
			break;
	}

	return np;
}

/* The node of the device that sends a panel its video, with a reference, or NULL. */
struct device_node *auo_lvds_host_find(struct device_node *panel)
{
	struct device_node *np = auo_lvds_far_endpoint(panel);

	if (!np)
		np = auo_lvds_node_pointing_at(panel, "nvidia,panel");
	if (!np)
		np = auo_lvds_node_pointing_at(panel, "fsl,panel");

	/* Up through the port, and an output that is a plain child of its device. */
	while (np && !of_find_property(np, "compatible", NULL))
		np = of_get_next_parent(np);

	return np;
}

/* These hosts drive two links from one port. */
bool auo_lvds_host_splits_link(const struct device_node *host)
{
	return of_property_read_bool(host, "fsl,dual-channel") ||
	       of_property_match_string(host, "rockchip,output", "duallvds") >= 0;
}

/* These hosts start the video before they prepare the panel. */
bool auo_lvds_host_starts_video_first(const struct device_node *host)
{
	static const char *const prefixes[] = { "allwinner,", "samsung,exynos", "st,stm32mp25" };
	const char *compatible;
	unsigned int i;

	if (of_property_read_string(host, "compatible", &compatible))
		return false;

	for (i = 0; i < ARRAY_SIZE(prefixes); i++)
		if (str_has_prefix(compatible, prefixes[i]))
			return true;

	return false;
}
