// SPDX-License-Identifier: GPL-2.0-only
/*
 * Winning nodes that also have the "panel-lvds" fallback.
 *
 * The driver core gives a device to the first driver that accepts it, not to
 * the best match. panel-lvds would win whenever it is loaded first, and each
 * time that our probe is deferred. Yet the Allwinner A20's display driver sets
 * up LVDS only for nodes with that fallback.
 */

#include <linux/platform_device.h>

#include "panel-auo-lvds.h"

/*
 * Reserve a contested device for the named driver, or for none. One that the
 * user has reserved for another driver does not match, and is left alone.
 */
static bool auo_lvds_reserve(struct device *dev, const char *driver)
{
	return of_device_is_compatible(dev->of_node, "panel-lvds") &&
	       dev->bus->match(dev, &auo_lvds_driver.driver) &&
	       !device_set_driver_override(dev, driver);
}

static int auo_lvds_bus_event(struct notifier_block *nb, unsigned long action, void *dev)
{
	if (action == BUS_NOTIFY_ADD_DEVICE)
		auo_lvds_reserve(dev, AUO_LVDS_NAME);

	return NOTIFY_DONE;
}

static struct notifier_block auo_lvds_bus_notifier = {
	.notifier_call = auo_lvds_bus_event,
};

static int __init auo_lvds_claim(struct device *dev, void *unused)
{
	struct device_node *host;
	struct drm_panel *panel;
	int ret;

	if (!auo_lvds_reserve(dev, AUO_LVDS_NAME))
		return 0;

	/* The lock waits out a probe by panel-lvds that is under way. */
	device_lock(dev);
	panel = of_drm_find_panel(dev->of_node);
	device_unlock(dev);
	if (IS_ERR(panel))
		return 0;

	host = auo_lvds_host_node(dev->of_node);
	ret = auo_lvds_host_evict(panel, host, false);
	of_node_put(host);
	if (ret) {
		dev_warn(dev, "left to panel-lvds, as the display is open; load panel_auo_lvds earlier\n");
		return 0;
	}

	device_release_driver(dev);
	dev_info(dev, "taken over from panel-lvds\n");

	return 0;
}

static int auo_lvds_unclaim(struct device *dev, void *unused)
{
	auo_lvds_reserve(dev, "");

	return 0;
}

/* To be called before the driver is registered. */
static int __init auo_lvds_claim_init(void)
{
	return bus_register_notifier(&platform_bus_type, &auo_lvds_bus_notifier) ?:
	       bus_for_each_dev(&platform_bus_type, NULL, NULL, auo_lvds_claim);
}

static void auo_lvds_claim_exit(void)
{
	bus_unregister_notifier(&platform_bus_type, &auo_lvds_bus_notifier);
	bus_for_each_dev(&platform_bus_type, NULL, NULL, auo_lvds_unclaim);
}
