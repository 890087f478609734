// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which DRM devices have read which panel's modes. Each holds the module until it
 * is freed.
 */

#include <linux/device.h>
#include <linux/module.h>

#include <drm/drm_device.h>
#include <drm/drm_managed.h>

#include "users.h"

/**
 * struct auo_lvds_user - a DRM device that uses a panel, and owns this memory
 * @node: in auo_lvds_users, newest first
 * @drm: the DRM device
 * @panel: the panel's device
 * @linked: whether the host could be ordered after the panel
 */
struct auo_lvds_user {
	struct list_head node;
	struct drm_device *drm;
	struct device *panel;
	bool linked;
};

static LIST_HEAD(auo_lvds_users);
static DEFINE_MUTEX(auo_lvds_users_lock);

static struct drm_device *auo_lvds_newest_user(struct device *panel)
{
	struct auo_lvds_user *user;

	lockdep_assert_held(&auo_lvds_users_lock);

	list_for_each_entry(user, &auo_lvds_users, node)
		if (user->panel == panel)
			return user->drm;

	return NULL;
}

static void auo_lvds_user_release(struct drm_device *drm, void *data)
{
	struct auo_lvds_user *user = data;

	mutex_lock(&auo_lvds_users_lock);
	list_del(&user->node);
	mutex_unlock(&auo_lvds_users_lock);

	if (user->linked)
		device_link_remove(drm->dev, user->panel);
	put_device(user->panel);
	module_put(THIS_MODULE);
}

static int auo_lvds_user_create(struct device *panel, struct drm_device *drm)
{
	struct auo_lvds_user *user;
	int ret;

	user = drmm_kzalloc(drm, sizeof(*user), GFP_KERNEL);
	if (!user)
		return -ENOMEM;

	if (!try_module_get(THIS_MODULE))
		return -ENODEV;

	ret = drmm_add_action(drm, auo_lvds_user_release, user);
	if (ret) {
		module_put(THIS_MODULE);
		return ret;
	}

	user->drm = drm;
	user->panel = get_device(panel);
	/* So that the host suspends and shuts down first, and resumes last. */
	user->linked = device_link_add(drm->dev, panel, DL_FLAG_STATELESS);
	list_add(&user->node, &auo_lvds_users);

	return 0;
}

int auo_lvds_users_add(struct device *panel, struct drm_device *drm)
{
	int ret = 0;

	mutex_lock(&auo_lvds_users_lock);
	if (auo_lvds_newest_user(panel) != drm)
		ret = auo_lvds_user_create(panel, drm);
	mutex_unlock(&auo_lvds_users_lock);

	return ret;
}

/* The registered DRM device that uses a panel, with a reference, or NULL. */
struct drm_device *auo_lvds_users_get(struct device *panel)
{
	struct drm_device *drm;

	mutex_lock(&auo_lvds_users_lock);
	drm = auo_lvds_newest_user(panel);
	if (drm && !(drm->registered && kref_get_unless_zero(&drm->ref)))
		drm = NULL;
	mutex_unlock(&auo_lvds_users_lock);

	return drm;
}

/* Returns true, and says why, if @is_going picks a panel that is in use. */
bool auo_lvds_users_object(bool (*is_going)(struct device *panel, void *data), void *data)
{
	struct auo_lvds_user *user;
	bool in_use = false;

	mutex_lock(&auo_lvds_users_lock);
	list_for_each_entry(user, &auo_lvds_users, node) {
		in_use = is_going(user->panel, data);
		if (in_use) {
			dev_warn(user->panel, "in use by %s; close its clients and unbind it first\n",
				 dev_name(user->drm->dev));
			break;
		}
	}
	mutex_unlock(&auo_lvds_users_lock);

	return in_use;
}
