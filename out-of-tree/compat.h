/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The newest kernel's interfaces, for the older ones back to Linux 6.1.
 */

#ifndef AUO_LVDS_COMPAT_H
#define AUO_LVDS_COMPAT_H

#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/version.h>

#include <drm/drm_atomic.h>
#include <drm/drm_edid.h>
#include <drm/drm_of.h>
#include <drm/drm_panel.h>

#define AUO_LVDS_BEFORE(major, minor) \
	(LINUX_VERSION_MAJOR * 100 + LINUX_VERSION_PATCHLEVEL < (major) * 100 + (minor))

#if AUO_LVDS_BEFORE(6, 3)
/* The function of this name used to add the EDID's modes as well. */
#define drm_edid_connector_update(connector, edid) \
	drm_connector_update_edid_property(connector, drm_edid_raw(edid))
#endif

#if AUO_LVDS_BEFORE(6, 8)
#include <linux/pwm.h>
#define pwm_apply_might_sleep pwm_apply_state
#endif

#if AUO_LVDS_BEFORE(6, 11)
#define BACKLIGHT_POWER_ON 0

/* A platform driver's remove returned int, and early 6.1 has no remove_new. */
#define AUO_LVDS_REMOVE(remove) remove##_int
#define AUO_LVDS_DEFINE_REMOVE(remove)				\
static int remove##_int(struct platform_device *pdev)		\
{								\
	remove(pdev);						\
	return 0;						\
}
#else
#define AUO_LVDS_REMOVE(remove) remove
#define AUO_LVDS_DEFINE_REMOVE(...)
#endif

#if AUO_LVDS_BEFORE(7, 2)
/* The structure. This hides the function of the same name. */
#define drm_atomic_commit drm_atomic_state
#endif

#if AUO_LVDS_BEFORE(7, 3)
#define drm_of_get_panel_orientation of_drm_get_panel_orientation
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

/* Returns 1 if the override is for @drv, 0 if it is for another, and -1 if there is none. */
static inline int auo_lvds_match_override(struct device *dev, const struct device_driver *drv)
{
	const char *name;
	int ret;

	device_lock(dev);
	name = to_platform_device(dev)->driver_override;
	ret = name ? !strcmp(name, drv->name) : -1;
	device_unlock(dev);

	return ret;
}

#define device_set_driver_override auo_lvds_set_override
#define device_match_driver_override auo_lvds_match_override
#endif

#endif /* AUO_LVDS_COMPAT_H */
