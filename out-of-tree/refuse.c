// SPDX-License-Identifier: GPL-2.0-only
/*
 * Refusing to unbind a panel that is in use, or to let an overlay take it away.
 */

#include <linux/device.h>
#include <linux/of.h>

#include "refuse.h"
#include "users.h"

static struct device_driver *auo_lvds_refuser;

/* The driver core's unbind file, but able to say no. */
static ssize_t unbind_store(struct device_driver *drv, const char *buf, size_t count)
{
	struct device *dev = driver_find_device_by_name(drv, buf);
	ssize_t ret = count;

	if (!dev)
		return -ENODEV;

	if (auo_lvds_users_object(dev))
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

/* For a fragment that is coming: it must not disable the panel, or what that sits on. */
static int auo_lvds_check_apply(struct device *panel, void *fragment)
{
	struct device_node *np, *twin;
	bool disables = false;

	for (np = panel->of_node; np && !disables; np = np->parent) {
		twin = auo_lvds_counterpart(fragment, np);
		disables = twin && !of_device_is_available(twin);
		of_node_put(twin);
	}

	return disables && auo_lvds_users_object(panel) ? -EBUSY : 0;
}

/* For one that is going: it must not have made the panel, or enabled what that sits on. */
static int auo_lvds_check_remove(struct device *panel, void *fragment)
{
	struct device_node *np, *twin;
	bool needed = false;

	for (np = panel->of_node; np && !needed; np = np->parent) {
		twin = auo_lvds_counterpart(fragment, np);
		needed = of_device_is_available(twin) &&
			 (np == panel->of_node || of_find_property(twin, "status", NULL));
		of_node_put(twin);
	}

	return needed && auo_lvds_users_object(panel) ? -EBUSY : 0;
}

static int auo_lvds_overlay_event(struct notifier_block *nb, unsigned long action, void *data)
{
	int ret = 0;

	if (action == OF_OVERLAY_PRE_APPLY)
		ret = driver_for_each_device(auo_lvds_refuser, NULL, data, auo_lvds_check_apply);
	if (action == OF_OVERLAY_PRE_REMOVE)
		ret = driver_for_each_device(auo_lvds_refuser, NULL, data, auo_lvds_check_remove);

	return notifier_from_errno(ret);
}

static struct notifier_block auo_lvds_overlay_notifier = {
	.notifier_call = auo_lvds_overlay_event,
};

/* For once the driver is registered. */
int auo_lvds_refuse_init(struct device_driver *drv)
{
	int ret;

	auo_lvds_refuser = drv;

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
