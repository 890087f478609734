// SPDX-License-Identifier: GPL-2.0-only
/*
 * AU Optronics LVDS panels: the platform driver and the DRM panel.
 */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/property.h>

#include <video/display_timing.h>

#include <drm/drm_device.h>
#include <drm/drm_edid.h>
#include <drm/drm_modes.h>

#include "panel-auo-lvds.h"

static struct auo_lvds *to_auo_lvds(struct drm_panel *panel)
{
	return container_of(panel, struct auo_lvds, panel);
}

static int auo_lvds_prepare(struct drm_panel *panel)
{
	return auo_lvds_power_prepare(to_auo_lvds(panel));
}

static int auo_lvds_enable(struct drm_panel *panel)
{
	struct auo_lvds *p = to_auo_lvds(panel);

	auo_lvds_ddc_set_powered(p, READ_ONCE(p->state) >= AUO_LVDS_PREPARED);

	return auo_lvds_power_enable(p);
}

/*
 * Neither this nor unprepare fails: the DRM core would take the panel to be
 * still on, and skip the calls that light it again.
 */
static int auo_lvds_disable(struct drm_panel *panel)
{
	struct auo_lvds *p = to_auo_lvds(panel);

	auo_lvds_ddc_set_powered(p, false);
	auo_lvds_power_disable(p);

	return 0;
}

static int auo_lvds_unprepare(struct drm_panel *panel)
{
	struct auo_lvds *p = to_auo_lvds(panel);

	auo_lvds_ddc_set_powered(p, false);
	auo_lvds_power_unprepare(p);

	return 0;
}

static int auo_lvds_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;
	struct auo_lvds *p = to_auo_lvds(panel);
	/* Pairs with the release in auo_lvds_edid_accept(). */
	const struct drm_edid *edid = smp_load_acquire(&p->edid);
	struct drm_display_mode *mode;
	int i, ret;

	/* This resets the display info, so it has to come first. */
	if (edid)
		drm_edid_connector_update(connector, edid);

	info->width_mm = p->width_mm;
	info->height_mm = p->height_mm;
	info->bpc = p->bpc;
	drm_bus_flags_from_videomode(&p->modes[0], &info->bus_flags);

	/*
	 * For hosts that do not call get_orientation. A property cannot be
	 * added once the device is registered, but the console can still turn.
	 */
	if (!connector->dev->registered)
		drm_connector_set_panel_orientation(connector, p->orientation);
	else if (info->panel_orientation == DRM_MODE_PANEL_ORIENTATION_UNKNOWN)
		info->panel_orientation = p->orientation;

	ret = auo_lvds_host_attach(p, connector) ?:
	      drm_display_info_set_bus_formats(info, &p->bus_format, 1);

	for (i = 0; i < p->num_modes && !ret; i++) {
		mode = drm_mode_create(connector->dev);
		if (!mode)
			break;

		drm_display_mode_from_videomode(&p->modes[i], mode);
		mode->type = DRM_MODE_TYPE_DRIVER | (i ? 0 : DRM_MODE_TYPE_PREFERRED);
		mode->width_mm = p->width_mm;
		mode->height_mm = p->height_mm;
		drm_mode_probed_add(connector, mode);
	}

	if (i < p->num_modes)
		dev_err(p->dev, "cannot add the modes: %pe\n", ERR_PTR(ret ?: -ENOMEM));

	return i;
}

static enum drm_panel_orientation auo_lvds_get_orientation(struct drm_panel *panel)
{
	return to_auo_lvds(panel)->orientation;
}

static void auo_lvds_fix_entry(struct timing_entry *entry, u32 value)
{
	entry->min = value;
	entry->typ = value;
	entry->max = value;
}

/*
 * The datasheets limit only the total period. Spread that over the porches and
 * the sync so that their least and their greatest values add up to the limits.
 */
static void auo_lvds_spread(const struct auo_lvds_range *limit, u32 total,
			    struct timing_entry *back, struct timing_entry *front,
			    struct timing_entry *sync)
{
	struct timing_entry *parts[] = { back, front, sync };
	u32 excess = limit->max && total > limit->min ? total - limit->min : 0;
	int i;

	if (total < limit->max)
		back->max += limit->max - total;

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		u32 cut = parts[i]->typ ? min(excess, parts[i]->typ - 1) : 0;

		parts[i]->min -= cut;
		excess -= cut;
	}
}

static int auo_lvds_get_timings(struct drm_panel *panel, unsigned int num_timings,
				struct display_timing *timings)
{
	struct auo_lvds *p = to_auo_lvds(panel);
	const struct auo_lvds_desc *desc = p->desc;
	unsigned int i;

	for (i = 0; timings && i < min(num_timings, p->num_modes); i++) {
		const struct videomode *vm = &p->modes[i];
		struct display_timing *t = &timings[i];

		auo_lvds_fix_entry(&t->pixelclock, vm->pixelclock);
		auo_lvds_fix_entry(&t->hactive, vm->hactive);
		auo_lvds_fix_entry(&t->hfront_porch, vm->hfront_porch);
		auo_lvds_fix_entry(&t->hsync_len, vm->hsync_len);
		auo_lvds_fix_entry(&t->hback_porch, vm->hback_porch);
		auo_lvds_fix_entry(&t->vactive, vm->vactive);
		auo_lvds_fix_entry(&t->vfront_porch, vm->vfront_porch);
		auo_lvds_fix_entry(&t->vsync_len, vm->vsync_len);
		auo_lvds_fix_entry(&t->vback_porch, vm->vback_porch);
		t->flags = vm->flags;

		if (desc->clock.max) {
			t->pixelclock.min = min(t->pixelclock.typ, desc->clock.min * 10000U);
			t->pixelclock.max = max(t->pixelclock.typ, desc->clock.max * 10000U);
		}
		auo_lvds_spread(&desc->htotal, auo_lvds_htotal(vm),
				&t->hback_porch, &t->hfront_porch, &t->hsync_len);
		auo_lvds_spread(&desc->vtotal, auo_lvds_vtotal(vm),
				&t->vback_porch, &t->vfront_porch, &t->vsync_len);
	}

	return p->num_modes;
}

static const struct drm_panel_funcs auo_lvds_funcs = {
	.prepare = auo_lvds_prepare,
	.enable = auo_lvds_enable,
	.disable = auo_lvds_disable,
	.unprepare = auo_lvds_unprepare,
	.get_modes = auo_lvds_get_modes,
	.get_orientation = auo_lvds_get_orientation,
	.get_timings = auo_lvds_get_timings,
};

static bool auo_lvds_has_dcr(struct auo_lvds *p)
{
	return p->lines[AUO_LVDS_DCR].wired && p->desc->has_dcr;
}

static ssize_t dynamic_contrast_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct auo_lvds *p = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", READ_ONCE(p->dcr));
}

static ssize_t dynamic_contrast_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	bool on;
	int ret;

	ret = kstrtobool(buf, &on) ?: auo_lvds_power_set_dcr(dev_get_drvdata(dev), on);

	return ret ?: count;
}
static DEVICE_ATTR_RW(dynamic_contrast);

static umode_t auo_lvds_attr_is_visible(struct kobject *kobj, struct attribute *attr, int n)
{
	return auo_lvds_has_dcr(dev_get_drvdata(kobj_to_dev(kobj))) ? attr->mode : 0;
}

static struct attribute *auo_lvds_attrs[] = {
	&dev_attr_dynamic_contrast.attr,
	NULL
};

static const struct attribute_group auo_lvds_group = {
	.attrs = auo_lvds_attrs,
	.is_visible = auo_lvds_attr_is_visible,
};
__ATTRIBUTE_GROUPS(auo_lvds);

static int auo_lvds_use_named_model(struct auo_lvds *p)
{
	const struct auo_lvds_desc *desc = p->desc;

	p->modes[0] = desc->mode;
	p->modes[1] = desc->mode;
	p->modes[1].pixelclock = desc->low_rate_clock;
	p->num_modes = desc->low_rate_clock ? 2 : 1;
	p->bpc = desc->bpc;
	p->width_mm = desc->width_mm;
	p->height_mm = desc->height_mm;

	return auo_lvds_of_apply(p);
}

static int auo_lvds_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct auo_lvds *p;
	bool dcr;
	int ret;

	p = devm_drm_panel_alloc(dev, struct auo_lvds, panel, &auo_lvds_funcs,
				 DRM_MODE_CONNECTOR_LVDS);
	if (IS_ERR(p))
		return PTR_ERR(p);

	p->dev = dev;
	p->desc = device_get_match_data(dev);
	if (!p->desc)
		return -ENODEV;
	p->detected = p->desc == &auo_lvds_unknown;
	platform_set_drvdata(pdev, p);

	/* As much as can be checked is checked before any line is touched. */
	ret = auo_lvds_of_parse(p);
	if (!ret)
		ret = p->detected ? auo_lvds_ddc_await(p) : auo_lvds_use_named_model(p);
	if (ret)
		return ret;

	ret = auo_lvds_lines_get(p) ?: auo_lvds_power_init(p) ?: auo_lvds_ddc_init(p);
	if (!ret && p->detected)
		ret = auo_lvds_of_apply(p);
	if (!ret && p->pwm)
		ret = auo_lvds_backlight_register(p);
	if (ret)
		return ret;

	/* What the bootloader has switched on in a lit panel stays on. */
	dcr = of_property_read_bool(dev->of_node, "auo,dynamic-contrast") ||
	      (p->lit && p->lines[AUO_LVDS_DCR].on);
	auo_lvds_power_set_dcr(p, dcr && auo_lvds_has_dcr(p));

	p->host_node = auo_lvds_host_node(dev->of_node);
	auo_lvds_debugfs_add(p);
	drm_panel_add(&p->panel);

	return 0;
}

static void auo_lvds_remove(struct platform_device *pdev)
{
	struct auo_lvds *p = platform_get_drvdata(pdev);

	auo_lvds_host_evict(&p->panel, p->host_node, true);
	of_node_put(p->host_node);
	debugfs_remove(p->debugfs);
}

static void auo_lvds_shutdown(struct platform_device *pdev)
{
	struct auo_lvds *p = platform_get_drvdata(pdev);

	auo_lvds_host_shutdown(p);
	auo_lvds_ddc_set_powered(p, false);
	auo_lvds_power_halt(p, true);
}

static int auo_lvds_suspend(struct device *dev)
{
	struct auo_lvds *p = dev_get_drvdata(dev);

	auo_lvds_host_suspend(p);
	auo_lvds_ddc_set_powered(p, false);
	auo_lvds_power_halt(p, false);

	return 0;
}

static int auo_lvds_resume(struct device *dev)
{
	struct auo_lvds *p = dev_get_drvdata(dev);

	auo_lvds_power_resume(p);
	auo_lvds_host_resume(p);

	return 0;
}

/* The kernel that loaded the hibernation image may have cut VDD just now. */
static int auo_lvds_restore(struct device *dev)
{
	auo_lvds_power_restart_off_time(dev_get_drvdata(dev));

	return auo_lvds_resume(dev);
}

static const struct dev_pm_ops auo_lvds_pm_ops = {
	.suspend = auo_lvds_suspend,
	.resume = auo_lvds_resume,
	.freeze = auo_lvds_suspend,
	.thaw = auo_lvds_resume,
	.poweroff = auo_lvds_suspend,
	.restore = auo_lvds_restore,
};

struct platform_driver auo_lvds_driver = {
	.probe = auo_lvds_probe,
	.AUO_LVDS_REMOVE = auo_lvds_remove,
	.shutdown = auo_lvds_shutdown,
	.driver = {
		.name = AUO_LVDS_NAME,
		.of_match_table = auo_lvds_of_match,
		.dev_groups = auo_lvds_groups,
		.pm = pm_sleep_ptr(&auo_lvds_pm_ops),
		/* Detection has to wait out the off time. */
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
};

static int __init auo_lvds_init(void)
{
	int ret;

	ret = auo_lvds_claim_init();
	if (ret)
		return ret;

	ret = platform_driver_register(&auo_lvds_driver);
	if (ret)
		goto err_unclaim;

	ret = auo_lvds_host_init();
	if (ret)
		goto err_unregister;

	return 0;

err_unregister:
	platform_driver_unregister(&auo_lvds_driver);
err_unclaim:
	auo_lvds_claim_exit();

	return ret;
}
module_init(auo_lvds_init);

static void __exit auo_lvds_exit(void)
{
	auo_lvds_host_exit();
	platform_driver_unregister(&auo_lvds_driver);
	auo_lvds_claim_exit();
}
module_exit(auo_lvds_exit);

MODULE_DESCRIPTION("AU Optronics LVDS panels");
MODULE_LICENSE("GPL");
