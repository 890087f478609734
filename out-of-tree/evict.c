// SPDX-License-Identifier: GPL-2.0-only
/*
 * Unbinding the devices that may point to a panel, ours or another driver's.
 */

#include <linux/i2c.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>

#include <drm/drm_bridge.h>
#include <drm/drm_drv.h>
#include <drm/drm_file.h>

#include "evict.h"
#include "users.h"

/* The DRM device that has read a panel's modes or attached its bridge, with a reference. */
static struct drm_device *auo_lvds_get_drm(struct device *panel)
{
	struct drm_device *drm = auo_lvds_users_get(panel);
	struct drm_bridge *bridge;

	if (drm)
		return drm;

	bridge = of_drm_find_and_get_bridge(panel->of_node);
	if (!bridge)
		return NULL;

	drm = bridge->dev;
	drm_dev_get(drm);
	drm_bridge_put(bridge);

	return drm;
}

static int auo_lvds_find_open_display(struct device *dev, void *unused)
{
	struct drm_minor *minor;

	if (!dev->type || !dev->type->name || strcmp(dev->type->name, "drm_minor"))
		return device_for_each_child(dev, NULL, auo_lvds_find_open_display);

	minor = dev_get_drvdata(dev);

	return drm_core_check_feature(minor->dev, DRIVER_MODESET) &&
	       atomic_read(&minor->dev->open_count);
}

bool auo_lvds_display_is_open(struct device *panel)
{
	struct drm_device *drm = auo_lvds_get_drm(panel);
	bool open;

	/* A host that takes the panel without a bridge leaves no trace, so any display counts. */
	if (!drm)
		return device_for_each_child(&platform_bus, NULL, auo_lvds_find_open_display);

	open = atomic_read(&drm->open_count);
	drm_dev_put(drm);

	return open;
}

static struct device *auo_lvds_get_device(struct device_node *np)
{
	struct platform_device *pdev;
	struct i2c_client *client;

	if (!np)
		return NULL;

	pdev = of_find_device_by_node(np);
	if (pdev)
		return &pdev->dev;

	client = of_find_i2c_device_by_node(np);

	return client ? &client->dev : NULL;
}

/* Returns whether @host was bound, and now is not. */
static bool auo_lvds_unbind(struct device *host, struct device *panel)
{
	if (!host || !READ_ONCE(host->driver))
		return false;

	/*
	 * The link is refused if the panel depends on the host, as its child or
	 * consumer. Unbinding that host would deadlock.
	 */
	if (!device_link_add(host, panel, DL_FLAG_STATELESS))
		return false;
	device_link_remove(host, panel);

	device_release_driver(host);

	return true;
}

static void auo_lvds_rebind(struct device *host)
{
	if (device_attach(host) < 0)
		dev_dbg(host, "waiting for the panel\n");
}

/**
 * auo_lvds_evict_hosts() - unbind whatever may point to a panel
 * @panel: the device of a panel that has been withdrawn
 * @neighbour: what auo_lvds_host_find() said of it
 *
 * The unbound devices are probed again, and wait for the panel to come back.
 */
void auo_lvds_evict_hosts(struct device *panel, struct device_node *neighbour)
{
	struct drm_device *drm = auo_lvds_get_drm(panel);
	struct device *controller = drm ? get_device(drm->dev) : NULL;
	struct device *output = auo_lvds_get_device(neighbour);
	bool controller_unbound, output_unbound;

	drm_dev_put(drm);

	controller_unbound = auo_lvds_unbind(controller, panel);
	output_unbound = auo_lvds_unbind(output, panel);

	if (controller_unbound)
		auo_lvds_rebind(controller);
	if (output_unbound)
		auo_lvds_rebind(output);

	put_device(controller);
	put_device(output);
}
