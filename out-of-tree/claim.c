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
#include <linux/of_device.h>
#include <linux/platform_device.h>
#include <linux/slab.h>
#include <linux/workqueue.h>

#include <drm/drm_panel.h>

#include "../driver/host.h"
#include "../driver/node.h"
#include "claim.h"
#include "evict.h"

/**
 * struct auo_lvds_return - a device on its way back to panel-lvds
 * @work: probes it, once our own probe has let go of its lock
 * @dev: the device
 */
struct auo_lvds_return {
	struct work_struct work;
	struct device *dev;
};

static struct device_driver *auo_lvds_claimant;
static struct workqueue_struct *auo_lvds_returns;

/* Our probe would wait for ever for a supplier that panel-lvds does not ask for. */
static bool auo_lvds_has_disabled_supplier(struct device *dev)
{
	static const char *const properties[] = {
		"pwms", "led-supply", "led-enable-gpios", "dcr-gpios", "edid-supply",
	};
	struct device_node *supplier;
	bool disabled = false;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(properties) && !disabled; i++) {
		supplier = of_parse_phandle(dev->of_node, properties[i], 0);
		disabled = supplier && !of_device_is_available(supplier);
		of_node_put(supplier);
	}

	return disabled;
}

/* A device that the user has reserved for another driver does not match. */
static bool auo_lvds_is_contested(struct device *dev)
{
	return of_device_is_compatible(dev->of_node, "panel-lvds") &&
	       dev->bus->match(dev, auo_lvds_claimant) && !auo_lvds_has_disabled_supplier(dev);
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

/* Whether our probe would get past the node. If not, this says why. */
static bool auo_lvds_node_is_fit(struct device *dev)
{
	const struct of_device_id *id = of_match_device(auo_lvds_claimant->of_match_table, dev);
	struct auo_lvds_node node;

	return id && !auo_lvds_node_parse(&node, dev, id->data);
}

static void auo_lvds_take_over(struct device *dev, struct drm_panel *theirs)
{
	struct device_node *neighbour;

	if (!auo_lvds_node_is_fit(dev)) {
		dev_warn(dev, "left to panel-lvds, as panel-auo-lvds refuses the node\n");
		device_set_driver_override(dev, "");
		return;
	}

	if (auo_lvds_display_is_open(dev)) {
		dev_warn(dev, "left to panel-lvds, as the display is open; load panel_auo_lvds earlier\n");
		return;
	}

	drm_panel_remove(theirs);
	neighbour = auo_lvds_host_find(dev->of_node);
	auo_lvds_evict_hosts(dev, neighbour);
	of_node_put(neighbour);

	device_release_driver(dev);
	dev_info(dev, "taken over from panel-lvds\n");
}

static int auo_lvds_claim(struct device *dev, void *unused)
{
	struct drm_panel *panel;

	if (!auo_lvds_is_contested(dev) || device_set_driver_override(dev, auo_lvds_claimant->name))
		return 0;

	/* The lock waits out a probe by panel-lvds that is under way. */
	device_lock(dev);
	panel = of_drm_find_panel(dev->of_node);
	device_unlock(dev);

	if (!IS_ERR(panel)) {
		auo_lvds_take_over(dev, panel);
		drm_panel_put(panel);
	}

	return 0;
}

static void auo_lvds_return_work(struct work_struct *work)
{
	struct auo_lvds_return *back = container_of(work, struct auo_lvds_return, work);
	struct device *dev = back->dev;

	/* If panel-lvds is not loaded yet, it finds the device free when it is. */
	if (!device_set_driver_override(dev, "panel-lvds") && device_attach(dev) > 0)
		dev_warn(dev, "left to panel-lvds, as panel-auo-lvds refuses the node\n");
	device_set_driver_override(dev, "");

	put_device(dev);
	kfree(back);
}

/* For our probe to call: a picture from panel-lvds is better than none. */
void auo_lvds_claim_give_back(struct device *dev)
{
	struct auo_lvds_return *back;

	if (!of_device_is_compatible(dev->of_node, "panel-lvds"))
		return;

	back = kmalloc(sizeof(*back), GFP_KERNEL);
	if (!back)
		return;

	back->dev = get_device(dev);
	INIT_WORK(&back->work, auo_lvds_return_work);
	queue_work(auo_lvds_returns, &back->work);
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

	auo_lvds_returns = alloc_ordered_workqueue("auo-lvds-returns", 0);
	if (!auo_lvds_returns)
		return -ENOMEM;

	ret = bus_register_notifier(&platform_bus_type, &auo_lvds_bus_notifier);
	if (ret) {
		destroy_workqueue(auo_lvds_returns);
		return ret;
	}

	return bus_for_each_dev(&platform_bus_type, NULL, NULL, auo_lvds_claim);
}

/* For after the driver is unregistered. */
void auo_lvds_claim_exit(void)
{
	destroy_workqueue(auo_lvds_returns);
	bus_unregister_notifier(&platform_bus_type, &auo_lvds_bus_notifier);
	bus_for_each_dev(&platform_bus_type, NULL, NULL, auo_lvds_unclaim);
}
