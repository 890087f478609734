/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * All that the driver knows of the code that reaches into other drivers.
 *
 * A host keeps plain pointers to the panel and to a bridge that is allocated on
 * the panel's device, for as long as any client has the DRM device open, and
 * nothing tells it that the panel has gone. Mainline lives with that. A module
 * that people load, unload and bring in through overlays refuses to go instead.
 */

#ifndef AUO_LVDS_GUARD_H
#define AUO_LVDS_GUARD_H

#include <linux/platform_device.h>

struct drm_atomic_commit;
struct drm_device;

#ifdef CONFIG_DRM_PANEL_AUO_LVDS_GUARDS

/**
 * struct auo_lvds_guard - one panel's ties to its host
 * @node: in the list of all, whose lock also guards @bound and @drm
 * @panel: the panel's device
 * @host: the node of the device that feeds it, or NULL
 * @bound: that device while it has a driver, or NULL
 * @drm: the last DRM device that has read the modes until it is freed, or NULL
 * @suspended: the display state of a host that the guard had to suspend
 */
struct auo_lvds_guard {
	struct list_head node;
	struct device *panel;
	struct device_node *host;
	struct device *bound;
	struct drm_device *drm;
	struct drm_atomic_commit *suspended;
};

int auo_lvds_guard_register(struct platform_driver *driver);
void auo_lvds_guard_unregister(struct platform_driver *driver);

int auo_lvds_guard_init(struct auo_lvds_guard *guard, struct device *panel);
int auo_lvds_guard_attach(struct auo_lvds_guard *guard, struct drm_device *drm);
void auo_lvds_guard_hotplug(struct auo_lvds_guard *guard);
void auo_lvds_guard_suspend(struct auo_lvds_guard *guard);
void auo_lvds_guard_resume(struct auo_lvds_guard *guard);
void auo_lvds_guard_shutdown(struct auo_lvds_guard *guard);

#else

struct auo_lvds_guard { };

#define auo_lvds_guard_register		platform_driver_register
#define auo_lvds_guard_unregister	platform_driver_unregister

static inline int auo_lvds_guard_init(struct auo_lvds_guard *guard, struct device *panel)
{
	return 0;
}

static inline int auo_lvds_guard_attach(struct auo_lvds_guard *guard, struct drm_device *drm)
{
	return 0;
}

static inline void auo_lvds_guard_hotplug(struct auo_lvds_guard *guard) { }
static inline void auo_lvds_guard_suspend(struct auo_lvds_guard *guard) { }
static inline void auo_lvds_guard_resume(struct auo_lvds_guard *guard) { }
static inline void auo_lvds_guard_shutdown(struct auo_lvds_guard *guard) { }

#endif

#endif /* AUO_LVDS_GUARD_H */
