// SPDX-License-Identifier: GPL-2.0-only
/*
 * Winning nodes that also have the "panel-lvds" fallback, as Allwinner's need.
 *
 * The driver core gives a device to the first driver that accepts it, not to
 * the best match, so panel-lvds would win each time that our probe is deferred.
 * A claim is a driver override on a device that is not bound yet.
 */

#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/slab.h>
#include <linux/workqueue.h>

#include "claim.h"

/**
 * struct auo_lvds_claim - an override that we have set, and so may clear
 * @node: in auo_lvds_claims
 * @dev: the device
 * @give_back: offers it to panel-lvds, once our own probe has let go of its lock
 */
struct auo_lvds_claim {
	struct list_head node;
	struct device *dev;
	struct work_struct give_back;
};

static struct device_driver *auo_lvds_claimant;
static LIST_HEAD(auo_lvds_claims);
static DEFINE_MUTEX(auo_lvds_claims_lock);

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

static void auo_lvds_give_back(struct work_struct *work)
{
	struct device *dev = container_of(work, struct auo_lvds_claim, give_back)->dev;

	if (device_match_driver_override(dev, auo_lvds_claimant) <= 0)
		return;

	/* If panel-lvds is not loaded yet, it finds the device free when it is. */
	if (!device_set_driver_override(dev, "panel-lvds") && device_attach(dev) > 0)
		dev_warn(dev, "left to panel-lvds, as panel-auo-lvds refuses the node\n");
	device_set_driver_override(dev, "");
}

static int auo_lvds_claim(struct device *dev, void *unused)
{
	struct auo_lvds_claim *claim;
	bool bound;

	if (!of_device_is_compatible(dev->of_node, "panel-lvds") ||
	    !of_match_node(auo_lvds_claimant->of_match_table, dev->of_node) ||
	    device_match_driver_override(dev, auo_lvds_claimant) >= 0 ||
	    auo_lvds_has_disabled_supplier(dev))
		return 0;

	/* The lock waits out a probe that is under way. */
	device_lock(dev);
	bound = dev->driver;
	device_unlock(dev);
	if (bound) {
		dev_warn(dev, "left to panel-lvds, which was bound first; \"auo-lvds check\" tells how to hand it over\n");
		return 0;
	}

	claim = kzalloc(sizeof(*claim), GFP_KERNEL);
	if (!claim)
		return 0;

	claim->dev = get_device(dev);
	INIT_WORK(&claim->give_back, auo_lvds_give_back);
	device_set_driver_override(dev, auo_lvds_claimant->name);

	mutex_lock(&auo_lvds_claims_lock);
	list_add(&claim->node, &auo_lvds_claims);
	mutex_unlock(&auo_lvds_claims_lock);

	return 0;
}

static int auo_lvds_unclaim(struct device *dev, void *unused)
{
	struct auo_lvds_claim *each, *claim = NULL;

	mutex_lock(&auo_lvds_claims_lock);
	list_for_each_entry(each, &auo_lvds_claims, node)
		if (each->dev == dev)
			claim = each;
	if (claim)
		list_del(&claim->node);
	mutex_unlock(&auo_lvds_claims_lock);
	if (!claim)
		return 0;

	flush_work(&claim->give_back);
	if (device_match_driver_override(dev, auo_lvds_claimant) > 0)
		device_set_driver_override(dev, "");
	put_device(dev);
	kfree(claim);

	return 0;
}

/* For our probe to call: a picture from panel-lvds is better than none. */
void auo_lvds_claim_give_back(struct device *dev)
{
	struct auo_lvds_claim *claim;

	mutex_lock(&auo_lvds_claims_lock);
	list_for_each_entry(claim, &auo_lvds_claims, node)
		if (claim->dev == dev)
			queue_work(system_long_wq, &claim->give_back);
	mutex_unlock(&auo_lvds_claims_lock);
}

static int auo_lvds_bus_event(struct notifier_block *nb, unsigned long action, void *dev)
{
	if (action == BUS_NOTIFY_ADD_DEVICE)
		auo_lvds_claim(dev, NULL);
	else if (action == BUS_NOTIFY_DEL_DEVICE)
		auo_lvds_unclaim(dev, NULL);

	return NOTIFY_DONE;
}

static struct notifier_block auo_lvds_bus_notifier = {
	.notifier_call = auo_lvds_bus_event,
};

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

/* For after the driver is unregistered. */
void auo_lvds_claim_exit(void)
{
	bus_unregister_notifier(&platform_bus_type, &auo_lvds_bus_notifier);
	bus_for_each_dev(&platform_bus_type, NULL, NULL, auo_lvds_unclaim);
}
