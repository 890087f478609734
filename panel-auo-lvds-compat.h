/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The newest kernel's interfaces, for the older ones back to Linux 6.1.
 */

#ifndef PANEL_AUO_LVDS_COMPAT_H
#define PANEL_AUO_LVDS_COMPAT_H

#include <linux/platform_device.h>
#include <linux/pwm.h>
#include <linux/version.h>

#include <drm/drm_bridge.h>
#include <drm/drm_edid.h>
#include <drm/drm_panel.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0)
/* The function of this name used to add the EDID's modes as well. */
#define drm_edid_connector_update(connector, edid) \
	drm_connector_update_edid_property(connector, drm_edid_raw(edid))
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 8, 0)
#define pwm_apply_might_sleep pwm_apply_state
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 11, 0)
#define BACKLIGHT_POWER_ON 0
#define AUO_LVDS_REMOVE remove_new
#else
#define AUO_LVDS_REMOVE remove
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(7, 0, 0)
#define of_drm_find_and_get_bridge of_drm_find_bridge
#define drm_bridge_put(bridge) ((void)(bridge))
#endif

#ifndef devm_drm_panel_alloc
static inline void *auo_lvds_panel_alloc(struct device *dev, size_t size, size_t offset,
					 const struct drm_panel_funcs *funcs, int type)
{
	void *container = devm_kzalloc(dev, size, GFP_KERNEL);

	if (!container)
		return ERR_PTR(-ENOMEM);

	drm_panel_init(container + offset, dev, funcs, type);

	return container;
}

#define devm_drm_panel_alloc(dev, type, member, funcs, connector) \
	auo_lvds_panel_alloc(dev, sizeof(type), offsetof(type, member), funcs, connector)
#endif

#ifdef HAVE_PDEV_DRIVER_OVERRIDE
static inline int auo_lvds_set_override(struct device *dev, const char *name)
{
	return driver_set_override(dev, &to_platform_device(dev)->driver_override,
				   name, strlen(name));
}

static inline int auo_lvds_match_override(struct device *dev, const struct device_driver *drv)
{
	const char *name = to_platform_device(dev)->driver_override;

	return name ? !strcmp(name, drv->name) : -1;
}

#define device_set_driver_override auo_lvds_set_override
#define device_match_driver_override auo_lvds_match_override
#endif

#endif /* PANEL_AUO_LVDS_COMPAT_H */
