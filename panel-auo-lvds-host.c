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

#include <drm/drm_atomic.h>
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
	list_del_init(&user->node);
	mutex_unlock(&auo_lvds_users_lock);

	if (user->linked)
		device_link_remove(drm->dev, user->panel);
	put_device(user->panel);
	module_put(THIS_MODULE);
}

static struct auo_lvds_user *auo_lvds_add_user(struct device *panel, struct drm_device *drm)
{
	struct auo_lvds_user *user = drmm_kzalloc(drm, sizeof(*user), GFP_KERNEL);

	if (!user || !try_module_get(THIS_MODULE))
		return NULL;
	if (drmm_add_action(drm, auo_lvds_host_detach, user)) {
		module_put(THIS_MODULE);
		return NULL;
	}

	user->drm = drm;
	user->panel = get_device(panel);
	/* So that the host suspends and shuts down first, and resumes last. */
	user->linked = device_link_add(drm->dev, panel, DL_FLAG_STATELESS);
	list_add(&user->node, &auo_lvds_users);

	return user;
}

/* Called from get_modes, which is the first that a panel hears of its host. */
static bool auo_lvds_host_attach(struct auo_lvds *p, struct drm_connector *connector)
{
	struct drm_device *drm = connector->dev;
	struct auo_lvds_user *user;

	mutex_lock(&auo_lvds_users_lock);
	user = auo_lvds_find_user(p->dev);
	if (!user || user->drm != drm)
		user = auo_lvds_add_user(p->dev, drm);
	if (user)
		user->connector = connector;
	mutex_unlock(&auo_lvds_users_lock);

	return user;
}

/* Have the connector publish an EDID that came after its modes were read. */
static void auo_lvds_host_reprobe(struct auo_lvds *p)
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
 * VDD must not fall under running video. So if the host still sends some while
 * the system goes down, make the call that its driver has left out.
 */
static void auo_lvds_host_suspend(struct auo_lvds *p)
{
	struct drm_atomic_commit *state = NULL;
	struct auo_lvds_user *user;

	if (READ_ONCE(p->host_state) < AUO_LVDS_PREPARED)
		return;

	user = auo_lvds_get_user(p->dev);
	if (!user)
		return;

	if (drm_drv_uses_atomic_modeset(user->drm)) {
		if (p->stopped)
			drm_atomic_helper_shutdown(user->drm);
		else
			state = drm_atomic_helper_suspend(user->drm);
	}

	if (IS_ERR_OR_NULL(state))
		drm_dev_put(user->drm);
	else
		p->host_resume = state;
}

static void auo_lvds_host_resume(struct auo_lvds *p)
{
	struct drm_device *drm;

	if (!p->host_resume)
		return;

	drm = p->host_resume->dev;
	drm_atomic_helper_resume(drm, p->host_resume);
	drm_dev_put(drm);
	p->host_resume = NULL;
}

/* The node of the device that a panel's port leads to, with a reference. */
static struct device_node *auo_lvds_host_node(struct device_node *np)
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

/* Returns @host if that unbound it, and otherwise drops the reference to it. */
static struct device *auo_lvds_unbind_host(struct device *host, struct device *panel)
{
	/*
	 * The link is refused if the panel depends on the host, as its child or
	 * consumer. Unbinding that host would deadlock.
	 */
	if (!host || !READ_ONCE(host->driver) || !device_link_add(host, panel, DL_FLAG_STATELESS)) {
		put_device(host);
		return NULL;
	}

	device_link_remove(host, panel);
	device_release_driver(host);

	return host;
}

static void auo_lvds_rebind_host(struct device *host)
{
	if (host && device_attach(host) < 0)
		dev_dbg(host, "waiting for the panel\n");
	put_device(host);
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
static int auo_lvds_host_evict(struct drm_panel *panel, struct device_node *neighbour, bool force)
{
	struct drm_bridge *bridge = of_drm_find_and_get_bridge(panel->dev->of_node);
	struct auo_lvds_user *user = auo_lvds_get_user(panel->dev);
	struct drm_device *drm = user ? user->drm : bridge ? bridge->dev : NULL;
	bool busy = !force && drm && atomic_read(&drm->open_count);
	struct device *first = drm && !busy ? get_device(drm->dev) : NULL;
	struct device *second;

	drm_bridge_put(bridge);
	if (user)
		drm_dev_put(drm);
	if (busy)
		return -EBUSY;

	drm_panel_remove(panel);
	first = auo_lvds_unbind_host(first, panel->dev);
	second = auo_lvds_unbind_host(auo_lvds_get_device(neighbour), panel->dev);
	auo_lvds_rebind_host(first);
	auo_lvds_rebind_host(second);

	return 0;
}

/* The node under @overlay that stands for @np under @target, with a reference. */
static struct device_node *auo_lvds_counterpart(struct device_node *overlay,
						struct device_node *target, struct device_node *np)
{
	struct device_node *parent, *child;
	const char *name;

	if (!np)
		return NULL;
	if (np == target)
		return of_node_get(overlay);

	parent = auo_lvds_counterpart(overlay, target, np->parent);
	if (!parent)
		return NULL;

	name = kbasename(np->full_name);
	for_each_child_of_node(parent, child)
		if (!strcmp(kbasename(child->full_name), name))
			break;
	of_node_put(parent);

	return child;
}

/* Whether a panel that is in use is among the nodes that @overlay has for @target. */
static bool auo_lvds_in_use(struct device_node *overlay, struct device_node *target)
{
	struct device_node *np = NULL;
	struct auo_lvds_user *user;

	mutex_lock(&auo_lvds_users_lock);
	list_for_each_entry(user, &auo_lvds_users, node) {
		np = auo_lvds_counterpart(overlay, target, user->panel->of_node);
		if (np) {
			dev_warn(user->panel, "in use by %s; close its clients and unbind it first\n",
				 dev_name(user->drm->dev));
			of_node_put(np);
			break;
		}
	}
	mutex_unlock(&auo_lvds_users_lock);

	return np;
}

/* The driver core's unbind file, but able to say no. */
static ssize_t unbind_store(struct device_driver *drv, const char *buf, size_t count)
{
	struct device *dev = driver_find_device_by_name(drv, buf);

	if (!dev)
		return -ENODEV;

	if (auo_lvds_in_use(dev->of_node, dev->of_node))
		count = -EBUSY;
	else
		device_release_driver(dev);
	put_device(dev);

	return count;
}
static DRIVER_ATTR_WO(unbind);

static int auo_lvds_overlay_event(struct notifier_block *nb, unsigned long action, void *data)
{
	struct of_overlay_notify_data *fragment = data;

	if (action == OF_OVERLAY_PRE_REMOVE && auo_lvds_in_use(fragment->overlay, fragment->target))
		return notifier_from_errno(-EBUSY);

	return NOTIFY_DONE;
}

static struct notifier_block auo_lvds_overlay_notifier = {
	.notifier_call = auo_lvds_overlay_event,
};
