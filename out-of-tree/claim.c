// SPDX-License-Identifier: GPL-2.0-only
/*
 * Winning nodes that also have the "panel-lvds" fallback.
 *
 * The driver core gives a device to the first driver that accepts it, not to
 * the best match. panel-lvds would win whenever it is loaded first, and each
 * time that our probe is deferred. Yet the Allwinner A20's display driver sets
 * up LVDS only for nodes with that fallback.
 */

#include <linux/of.h>
#include <linux/platform_device.h>

#include <drm/drm_panel.h>

#include "../driver/node.h"
#include "claim.h"
#include "compat.h"
#include "evict.h"

static struct device_driver *auo_lvds_claimant;

/* A device that the user has reserved for another driver does not match. */
static bool auo_lvds_is_contested(struct device *dev)
{
	return of_device_is_compatible(dev->of_node, "panel-lvds") &&
	       dev->bus->match(dev, auo_lvds_claimant);
}

static int auo_lvds_bus_event(struct notifier_block *nb, unsigned long action, void *dev)
{
	if (action == BUS_NOTIFY_ADD_DEVICE && auo_lvds_is_contested(dev))
		device_set_driver_override(dev, auo_lvds_claimant->name);

	return NOTIFY_DONE;
}

static struct notifier_block auo_lvds_bus_notifier = {
	.notifier_call = auo_lvds_bus_event,
};

static int auo_lvds_claim(struct device *dev, void *unused)
{
	struct device_node *neighbour;
	struct drm_panel *panel;

	if (!auo_lvds_is_contested(dev) || device_set_driver_override(dev, auo_lvds_claimant->name))
		return 0;

	/* The lock waits out a probe by panel-lvds that is under way. */
	device_lock(dev);
	panel = of_drm_find_panel(dev->of_node);
	device_unlock(dev);
	if (IS_ERR(panel))
		return 0;

	if (auo_lvds_display_is_open(dev)) {
		dev_warn(dev, "left to panel-lvds, as the display is open; load panel_auo_lvds earlier\n");
		return 0;
	}

	drm_panel_remove(panel);
	neighbour = auo_lvds_node_host(dev->of_node);
	auo_lvds_evict_hosts(dev, neighbour);
	of_node_put(neighbour);

	device_release_driver(dev);
	dev_info(dev, "taken over from panel-lvds\n");

	return 0;
}

static int auo_lvds_unclaim(struct device *dev, void *unused)
{
	if (auo_lvds_is_contested(dev))
		device_set_driver_override(dev, "");

	return 0;
}

/* For before the driver is registered. */
int auo_lvds_claim_init(struct device_driver *drv)
{
	int ret;

	auo_lvds_claimant = drv;

	ret = bus_register_notifier(&platform_bus_type, &auo_lvds_bus_notifier);
	if (ret)
		return ret;

	return bus_for_each_dev(&platform_bus_type, NULL, NULL, auo_lvds_claim);
}

void auo_lvds_claim_exit(void)
{
	bus_unregister_notifier(&platform_bus_type, &auo_lvds_bus_notifier);
	bus_for_each_dev(&platform_bus_type, NULL, NULL, auo_lvds_unclaim);
}
