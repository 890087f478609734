// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panel's ties to the DRM device that drives it.
 *
 * A host keeps plain pointers to the panel and to a bridge that is allocated on
 * the panel's device, for as long as any client has the DRM device open, and
 * nothing tells it that the panel has gone. So the panel refuses to go while a
 * DRM device that has read its modes exists. Where it cannot refuse, or has not
 * met the host yet, it unbinds the host first.
 */

#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of_graph.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_drv.h>
#include <drm/drm_managed.h>
#include <drm/drm_probe_helper.h>

#include "panel-auo-lvds.h"

/**
 * struct auo_lvds_user - a DRM device that uses a panel, and owns this memory
 * @node: in auo_lvds_users, newest first
 * @connector: the panel's connector, valid while @drm is registered
 * @drm: the DRM device
 * @panel: the panel's device
 * @linked: whether the host could be ordered after the panel
 */
struct auo_lvds_user {
	struct list_head node;
	struct drm_connector *connector;
	struct drm_device *drm;
	struct device *panel;
	bool linked;
};

static LIST_HEAD(auo_lvds_users);
static DEFINE_MUTEX(auo_lvds_users_lock);

static struct auo_lvds_user *auo_lvds_find_user(struct device *panel)
{
	struct auo_lvds_user *user;

	lockdep_assert_held(&auo_lvds_users_lock);

	list_for_each_entry(user, &auo_lvds_users, node)
		if (user->panel == panel)
			return user;

	return NULL;
}

/* The caller must drm_dev_put() the result's DRM device. */
static struct auo_lvds_user *auo_lvds_get_user(struct device *panel)
{
	struct auo_lvds_user *user;

	mutex_lock(&auo_lvds_users_lock);
	user = auo_lvds_find_user(panel);
	if (user && !(user->drm->registered && kref_get_unless_zero(&user->drm->ref)))
		user = NULL;
	mutex_unlock(&auo_lvds_users_lock);

	return user;
}

static void auo_lvds_host_detach(struct drm_device *drm, void *data)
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

/* Called from get_modes, which is the first that a panel hears of its host. */
int auo_lvds_host_attach(struct auo_lvds *p, struct drm_connector *connector)
{
	struct drm_device *drm = connector->dev;
	struct auo_lvds_user *user;
	bool known;

	mutex_lock(&auo_lvds_users_lock);
	user = auo_lvds_find_user(p->dev);
	known = user && user->drm == drm;
	if (known)
		user->connector = connector;
	mutex_unlock(&auo_lvds_users_lock);
	if (known)
		return 0;

	user = drmm_kzalloc(drm, sizeof(*user), GFP_KERNEL);
	if (!user)
		return -ENOMEM;
	if (!try_module_get(THIS_MODULE))
		return -ENODEV;

	user->connector = connector;
	user->drm = drm;
	user->panel = get_device(p->dev);
	/* So that the host suspends and shuts down first, and resumes last. */
	user->linked = device_link_add(drm->dev, p->dev, DL_FLAG_STATELESS);

	mutex_lock(&auo_lvds_users_lock);
	list_add(&user->node, &auo_lvds_users);
	mutex_unlock(&auo_lvds_users_lock);

	return drmm_add_action_or_reset(drm, auo_lvds_host_detach, user);
}

/* Have the connector publish an EDID that came after its modes were read. */
void auo_lvds_host_reprobe(struct auo_lvds *p)
{
	struct auo_lvds_user *user = auo_lvds_get_user(p->dev);
	struct drm_mode_config *config;

	if (!user)
		return;

	config = &user->drm->mode_config;
	mutex_lock(&config->mutex);
	if (user->drm->registered)
		user->connector->funcs->fill_modes(user->connector, config->max_width,
						   config->max_height);
	mutex_unlock(&config->mutex);

	drm_kms_helper_hotplug_event(user->drm);
	drm_dev_put(user->drm);
}

/*
 * Returns the DRM device, with a reference, if it still sends video although
 * the system is going down. VDD must not fall under running video, so the
 * callers make the call that the host's driver has left out.
 */
static struct drm_device *auo_lvds_get_running_host(struct auo_lvds *p)
{
	struct auo_lvds_user *user;

	if (READ_ONCE(p->host_state) == AUO_LVDS_OFF)
		return NULL;

	user = auo_lvds_get_user(p->dev);
	if (!user)
		return NULL;
	if (drm_drv_uses_atomic_modeset(user->drm))
		return user->drm;
	drm_dev_put(user->drm);

	return NULL;
}

void auo_lvds_host_shutdown(struct auo_lvds *p)
{
	struct drm_device *drm = auo_lvds_get_running_host(p);

	if (drm)
		drm_atomic_helper_shutdown(drm);
	drm_dev_put(drm);
}

void auo_lvds_host_suspend(struct auo_lvds *p)
{
	struct drm_device *drm = auo_lvds_get_running_host(p);

	p->host_resume = drm ? drm_atomic_helper_suspend(drm) : NULL;
	if (IS_ERR_OR_NULL(p->host_resume))
		drm_dev_put(drm);
	else
		p->host_drm = drm;
}

void auo_lvds_host_resume(struct auo_lvds *p)
{
	if (!p->host_drm)
		return;

	drm_atomic_helper_resume(p->host_drm, p->host_resume);
	drm_dev_put(p->host_drm);
	p->host_drm = NULL;
}

/* The node of the device that a panel's port leads to, with a reference. */
struct device_node *auo_lvds_host_node(struct device_node *np)
{
	np = of_graph_get_remote_node(np, 0, -1);

	/* An output can be a plain child of its device, as on i.MX6 and Tegra. */
	if (np && !of_find_property(np, "compatible", NULL))
		np = of_get_next_parent(np);

	return np;
}

static struct device *auo_lvds_get_device(struct device_node *np)
{
	struct platform_device *pdev;
	struct i2c_client *client;

	if (!np)
		return NULL;

	pdev = of_find_device_by_node(np);
	client = pdev ? NULL : of_find_i2c_device_by_node(np);

	return pdev ? &pdev->dev : client ? &client->dev : NULL;
}

/**
 * auo_lvds_host_evict() - withdraw a panel and unbind whatever may point to it
 * @panel: any driver's panel
 * @neighbour: what auo_lvds_host_node() says of it
 * @force: go ahead even if a client has the DRM device open
 *
 * The unbound devices are probed again, and wait for the panel to come back.
 *
 * Return: 0, or -EBUSY if nothing was done.
 */
int auo_lvds_host_evict(struct drm_panel *panel, struct device_node *neighbour, bool force)
{
	struct drm_bridge *bridge = of_drm_find_and_get_bridge(panel->dev->of_node);
	struct auo_lvds_user *user = auo_lvds_get_user(panel->dev);
	struct drm_device *drm = user ? user->drm : bridge ? bridge->dev : NULL;
	bool busy = !force && drm && atomic_read(&drm->open_count);
	struct device *hosts[] = {
		drm ? get_device(drm->dev) : NULL,
		auo_lvds_get_device(neighbour),
	};
	unsigned long unbound = 0;
	int i;

	drm_bridge_put(bridge);
	if (user)
		drm_dev_put(drm);
	if (!busy)
		drm_panel_remove(panel);

	for (i = 0; i < ARRAY_SIZE(hosts) && !busy; i++) {
		/*
		 * The link is refused if the panel depends on the host, as its
		 * child or consumer. Unbinding that host would deadlock.
		 */
		if (!hosts[i] || !READ_ONCE(hosts[i]->driver) ||
		    !device_link_add(hosts[i], panel->dev, DL_FLAG_STATELESS))
			continue;
		device_link_remove(hosts[i], panel->dev);
		device_release_driver(hosts[i]);
		unbound |= BIT(i);
	}

	for (i = 0; i < ARRAY_SIZE(hosts); i++) {
		if (unbound & BIT(i) && device_attach(hosts[i]) < 0)
			dev_dbg(hosts[i], "waiting for the panel\n");
		put_device(hosts[i]);
	}

	return busy ? -EBUSY : 0;
}

static int auo_lvds_refuse(struct auo_lvds_user *user)
{
	dev_warn(user->panel, "in use by %s; close its clients and unbind it first\n",
		 dev_name(user->drm->dev));

	return -EBUSY;
}

/* The driver core's unbind file, but able to say no. */
static ssize_t unbind_store(struct device_driver *drv, const char *buf, size_t count)
{
	struct device *dev = driver_find_device_by_name(drv, buf);
	struct auo_lvds_user *user;
	int ret;

	if (!dev)
		return -ENODEV;

	mutex_lock(&auo_lvds_users_lock);
	user = auo_lvds_find_user(dev);
	ret = user ? auo_lvds_refuse(user) : 0;
	mutex_unlock(&auo_lvds_users_lock);

	if (!ret)
		device_release_driver(dev);
	put_device(dev);

	return ret ?: count;
}
static DRIVER_ATTR_WO(unbind);

/* The node of an overlay fragment that stands for @np, with a reference. */
static struct device_node *auo_lvds_in_fragment(struct of_overlay_notify_data *fragment,
						struct device_node *np)
{
	struct device_node *parent, *child = NULL;

	if (!np || np == fragment->target)
		return np ? of_node_get(fragment->overlay) : NULL;

	parent = auo_lvds_in_fragment(fragment, np->parent);
	if (!parent)
		return NULL;

	for_each_child_of_node(parent, child)
		if (!strcmp(kbasename(child->full_name), kbasename(np->full_name)))
			break;
	of_node_put(parent);

	return child;
}

static int auo_lvds_overlay_event(struct notifier_block *nb, unsigned long action, void *data)
{
	struct auo_lvds_user *user;
	struct device_node *np;
	int ret = 0;

	if (!IS_ENABLED(CONFIG_OF_OVERLAY) || action != OF_OVERLAY_PRE_REMOVE)
		return NOTIFY_DONE;

	mutex_lock(&auo_lvds_users_lock);
	list_for_each_entry(user, &auo_lvds_users, node) {
		np = auo_lvds_in_fragment(data, user->panel->of_node);
		if (np)
			ret = auo_lvds_refuse(user);
		of_node_put(np);
	}
	mutex_unlock(&auo_lvds_users_lock);

	return notifier_from_errno(ret);
}

static struct notifier_block auo_lvds_overlay_notifier = {
	.notifier_call = auo_lvds_overlay_event,
};

int __init auo_lvds_host_init(void)
{
	struct device_driver *drv = &auo_lvds_driver.driver;

	/* Files are removed by name, so this takes away the core's. */
	driver_remove_file(drv, &driver_attr_unbind);

	return driver_create_file(drv, &driver_attr_unbind) ?:
	       of_overlay_notifier_register(&auo_lvds_overlay_notifier);
}

void __exit auo_lvds_host_exit(void)
{
	of_overlay_notifier_unregister(&auo_lvds_overlay_notifier);
}
