// SPDX-License-Identifier: GPL-2.0-only
/*
 * Refusing to unbind a panel that is in use, or to remove its overlay.
 */

#include <linux/device.h>
#include <linux/of.h>

#include "refuse.h"
#include "users.h"

static bool auo_lvds_is_device(struct device *panel, void *dev)
{
	return panel == dev;
}

/* The driver core's unbind file, but able to say no. */
static ssize_t unbind_store(struct device_driver *drv, const char *buf, size_t count)
{
	struct device *dev = driver_find_device_by_name(drv, buf);
	ssize_t ret = count;

	if (!dev)
		return -ENODEV;

	if (auo_lvds_users_object(auo_lvds_is_device, dev))
		ret = -EBUSY;
	else
		device_release_driver(dev);
	put_device(dev);

	return ret;
}
static DRIVER_ATTR_WO(unbind);

/* The node in an overlay's fragment that stands for @np, with a reference. */
static struct device_node *auo_lvds_counterpart(const struct of_overlay_notify_data *fragment,
						struct device_node *np)
{
	struct device_node *parent, *child;

	if (!np)
		return NULL;
	if (np == fragment->target)
		return of_node_get(fragment->overlay);

	parent = auo_lvds_counterpart(fragment, np->parent);
	if (!parent)
		return NULL;

	for_each_child_of_node(parent, child)
		if (!strcmp(kbasename(child->full_name), kbasename(np->full_name)))
			break;
	of_node_put(parent);

	return child;
}

static bool auo_lvds_is_in_fragment(struct device *panel, void *fragment)
{
	struct device_node *np = auo_lvds_counterpart(fragment, panel->of_node);

	of_node_put(np);

	return np;
}

static int auo_lvds_overlay_event(struct notifier_block *nb, unsigned long action, void *fragment)
{
	if (action == OF_OVERLAY_PRE_REMOVE &&
	    auo_lvds_users_object(auo_lvds_is_in_fragment, fragment))
		return notifier_from_errno(-EBUSY);

	return NOTIFY_DONE;
}

static struct notifier_block auo_lvds_overlay_notifier = {
	.notifier_call = auo_lvds_overlay_event,
};

/* For once the driver is registered. */
int auo_lvds_refuse_init(struct device_driver *drv)
{
	int ret;

	/* Files are removed by name, so this takes away the core's. */
	driver_remove_file(drv, &driver_attr_unbind);
	ret = driver_create_file(drv, &driver_attr_unbind);
	if (ret)
		return ret;

	return of_overlay_notifier_register(&auo_lvds_overlay_notifier);
}

void auo_lvds_refuse_exit(void)
{
	of_overlay_notifier_unregister(&auo_lvds_overlay_notifier);
}
