// SPDX-License-Identifier: GPL-2.0-only
/*
 * Who may hold pointers to which panel: its host for as long as that is bound,
 * and a DRM device that has read its modes until that is freed. Each of them
 * holds the module, which is all that makes rmmod fail.
 */

#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>

#include <drm/drm_device.h>
#include <drm/drm_managed.h>

#include "../driver/host.h"
#include "users.h"

/**
 * struct auo_lvds_user - a host or a DRM device
 * @node: in auo_lvds_users, newest first
 * @panel: the panel's device
 * @holder: the device that holds the module, or NULL while the host is not bound
 * @host: the host's node, if this is a host; the panel owns the memory then
 * @drm: the DRM device, if this is one; it owns the memory then
 * @linked: whether @drm could be ordered after the panel
 */
struct auo_lvds_user {
	struct list_head node;
	struct device *panel;
	struct device *holder;
	struct device_node *host;
	struct drm_device *drm;
	bool linked;
};

static LIST_HEAD(auo_lvds_users);
static DEFINE_MUTEX(auo_lvds_users_lock);

static void auo_lvds_hold(struct auo_lvds_user *user, struct device *holder)
{
	if (!user->holder && try_module_get(THIS_MODULE))
		user->holder = holder;
}

static void auo_lvds_let_go(struct auo_lvds_user *user)
{
	if (user->holder)
		module_put(THIS_MODULE);
	user->holder = NULL;
}

static void auo_lvds_user_release(void *data)
{
	struct auo_lvds_user *user = data;

	if (user->linked)
		device_link_remove(user->drm->dev, user->panel);
	of_node_put(user->host);

	mutex_lock(&auo_lvds_users_lock);
	list_del(&user->node);
	put_device(user->panel);
	auo_lvds_let_go(user);
	mutex_unlock(&auo_lvds_users_lock);
}

/* A host counts from the start of its probe, which is when it finds the panel. */
static int auo_lvds_host_event(struct notifier_block *nb, unsigned long action, void *data)
{
	bool gone = action == BUS_NOTIFY_UNBOUND_DRIVER || action == BUS_NOTIFY_DRIVER_NOT_BOUND;
	struct auo_lvds_user *user;
	struct device *dev = data;

	if (!gone && action != BUS_NOTIFY_BIND_DRIVER)
		return NOTIFY_DONE;

	mutex_lock(&auo_lvds_users_lock);
	list_for_each_entry(user, &auo_lvds_users, node) {
		if (!user->host || user->host != dev->of_node)
			continue;
		if (!gone)
			auo_lvds_hold(user, dev);
		else if (user->holder == dev)
			auo_lvds_let_go(user);
	}
	mutex_unlock(&auo_lvds_users_lock);

	return NOTIFY_DONE;
}

static int auo_lvds_is_bound_to(struct device *dev, const void *np)
{
	return np && dev->of_node == np && READ_ONCE(dev->driver);
}

int auo_lvds_users_add_host(struct device *panel)
{
	struct auo_lvds_user *user = devm_kzalloc(panel, sizeof(*user), GFP_KERNEL);
	struct device *bound;

	if (!user)
		return -ENOMEM;

	user->panel = get_device(panel);
	user->host = auo_lvds_host_find(panel->of_node);

	mutex_lock(&auo_lvds_users_lock);
	list_add(&user->node, &auo_lvds_users);
	bound = bus_find_device(&platform_bus_type, NULL, user->host, auo_lvds_is_bound_to) ?:
		bus_find_device(&i2c_bus_type, NULL, user->host, auo_lvds_is_bound_to);
	if (bound)
		auo_lvds_hold(user, bound);
	mutex_unlock(&auo_lvds_users_lock);
	put_device(bound);

	return devm_add_action_or_reset(panel, auo_lvds_user_release, user);
}

static void auo_lvds_drm_release(struct drm_device *drm, void *user)
{
	auo_lvds_user_release(user);
}

static struct drm_device *auo_lvds_newest_drm(struct device *panel)
{
	struct auo_lvds_user *user;

	lockdep_assert_held(&auo_lvds_users_lock);

	list_for_each_entry(user, &auo_lvds_users, node)
		if (user->panel == panel && user->drm)
			return user->drm;

	return NULL;
}

/* For get_modes, whose caller's lock keeps it from running twice for one @drm. */
int auo_lvds_users_add_drm(struct device *panel, struct drm_device *drm)
{
	struct auo_lvds_user *user;
	bool known;

	mutex_lock(&auo_lvds_users_lock);
	known = auo_lvds_newest_drm(panel) == drm;
	mutex_unlock(&auo_lvds_users_lock);
	if (known)
		return 0;

	user = drmm_kzalloc(drm, sizeof(*user), GFP_KERNEL);
	if (!user)
		return -ENOMEM;

	user->panel = get_device(panel);
	user->drm = drm;
	/* So that the host suspends and shuts down first, and resumes last. */
	user->linked = device_link_add(drm->dev, panel, DL_FLAG_STATELESS);

	mutex_lock(&auo_lvds_users_lock);
	list_add(&user->node, &auo_lvds_users);
	auo_lvds_hold(user, drm->dev);
	mutex_unlock(&auo_lvds_users_lock);

	return drmm_add_action_or_reset(drm, auo_lvds_drm_release, user);
}

/* The registered DRM device that uses a panel, with a reference, or NULL. */
struct drm_device *auo_lvds_users_get_drm(struct device *panel)
{
	struct drm_device *drm;

	mutex_lock(&auo_lvds_users_lock);
	drm = auo_lvds_newest_drm(panel);
	if (drm && !(drm->registered && kref_get_unless_zero(&drm->ref)))
		drm = NULL;
	mutex_unlock(&auo_lvds_users_lock);

	return drm;
}

/* Returns true, and says why, if a panel is in use. */
bool auo_lvds_users_object(struct device *panel)
{
	struct device *holder = NULL;
	struct auo_lvds_user *user;

	mutex_lock(&auo_lvds_users_lock);
	list_for_each_entry(user, &auo_lvds_users, node)
		if (user->panel == panel && user->holder)
			holder = user->holder;
	if (holder)
		dev_warn(panel, "in use by %s; make the change for the next boot\n",
			 dev_name(holder));
	mutex_unlock(&auo_lvds_users_lock);

	return holder;
}

static struct notifier_block auo_lvds_platform_notifier = { .notifier_call = auo_lvds_host_event };
static struct notifier_block auo_lvds_i2c_notifier = { .notifier_call = auo_lvds_host_event };

int auo_lvds_users_init(void)
{
	int ret;

	ret = bus_register_notifier(&platform_bus_type, &auo_lvds_platform_notifier);
	if (ret)
		return ret;

	ret = bus_register_notifier(&i2c_bus_type, &auo_lvds_i2c_notifier);
	if (ret)
		bus_unregister_notifier(&platform_bus_type, &auo_lvds_platform_notifier);

	return ret;
}

void auo_lvds_users_exit(void)
{
	bus_unregister_notifier(&i2c_bus_type, &auo_lvds_i2c_notifier);
	bus_unregister_notifier(&platform_bus_type, &auo_lvds_platform_notifier);
}
