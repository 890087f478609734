// SPDX-License-Identifier: GPL-2.0-only
/*
 * AU Optronics LVDS panels: the platform driver and the DRM panel.
 */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/property.h>

#include "panel-auo-lvds.h"

static struct platform_driver auo_lvds_driver;

/*
 * The parts are compiled as one unit, which makes the module smaller and all
 * their functions static. A part may use only those above it.
 */
#include "panel-auo-lvds-of.c"
#include "panel-auo-lvds-pwm.c"
#include "panel-auo-lvds-lines.c"
#include "panel-auo-lvds-power.c"
#include "panel-auo-lvds-backlight.c"
#include "panel-auo-lvds-host.c"
#include "panel-auo-lvds-modes.c"
#include "panel-auo-lvds-edid.c"
#include "panel-auo-lvds-ddc.c"
#include "panel-auo-lvds-debugfs.c"
#include "panel-auo-lvds-claim.c"

static int auo_lvds_prepare(struct drm_panel *panel)
{
	return auo_lvds_power_up(to_auo_lvds(panel), AUO_LVDS_PREPARED);
}

static int auo_lvds_enable(struct drm_panel *panel)
{
	return auo_lvds_power_up(to_auo_lvds(panel), AUO_LVDS_ENABLED);
}

/*
 * Neither this nor unprepare fails: the DRM core would take the panel to be
 * still on, and skip the calls that light it again.
 */
static int auo_lvds_disable(struct drm_panel *panel)
{
	auo_lvds_power_down(to_auo_lvds(panel), AUO_LVDS_PREPARED);

	return 0;
}

static int auo_lvds_unprepare(struct drm_panel *panel)
{
	auo_lvds_power_down(to_auo_lvds(panel), AUO_LVDS_LINGERING);

	return 0;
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
	return p->has[AUO_LVDS_DCR] && p->desc.has_dcr;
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

static int auo_lvds_suspend(struct device *dev)
{
	struct auo_lvds *p = dev_get_drvdata(dev);

	auo_lvds_host_suspend(p);
	cancel_work_sync(&p->ddc_work);
	auo_lvds_power_down(p, AUO_LVDS_OFF);
	cancel_work_sync(&p->linger_work);

	/* In case that the EDID's reader could not. */
	auo_lvds_line_set(p, AUO_LVDS_VEDID, false);

	return 0;
}

/* Go back to where the host believes the panel to be. */
static int auo_lvds_resume(struct device *dev)
{
	struct auo_lvds *p = dev_get_drvdata(dev);
	enum auo_lvds_state to = AUO_LVDS_PREPARED;

	while (to <= READ_ONCE(p->host_state) && !auo_lvds_power_up(p, to))
		to++;
	auo_lvds_host_resume(p);

	return 0;
}

/* The kernel that loaded the hibernation image may have cut VDD just now. */
static int auo_lvds_restore(struct device *dev)
{
	auo_lvds_interval_begin(dev_get_drvdata(dev), AUO_LVDS_VDD_OFF_TO_ON);

	return auo_lvds_resume(dev);
}

static void auo_lvds_shutdown(struct platform_device *pdev)
{
	struct auo_lvds *p = platform_get_drvdata(pdev);

	WRITE_ONCE(p->stopped, true);
	auo_lvds_suspend(&pdev->dev);
}

static void auo_lvds_release(struct platform_device *pdev)
{
	struct auo_lvds *p = platform_get_drvdata(pdev);

	auo_lvds_shutdown(pdev);
	drm_edid_free(p->edid);

	/*
	 * The next probe starts the off time afresh if it finds VDD off. A
	 * regulator that is switched only through its parent never reads so.
	 */
	if (auo_lvds_line_read(p, AUO_LVDS_VDD))
		auo_lvds_interval_finish(p, AUO_LVDS_VDD_OFF_TO_ON);
}

static int auo_lvds_use_named_model(struct auo_lvds *p)
{
	p->modes.mode[0] = p->desc.mode;
	p->modes.mode[1] = p->desc.mode;
	p->modes.mode[1].clock = p->desc.low_rate_clock;
	p->modes.count = p->desc.low_rate_clock ? 2 : 1;

	return auo_lvds_of_apply(p);
}

static int auo_lvds_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	const struct auo_lvds_desc *desc = device_get_match_data(dev);
	struct auo_lvds *p;
	bool dcr;
	int ret;

	if (!desc)
		return -ENODEV;

	p = devm_drm_panel_alloc(dev, struct auo_lvds, panel, &auo_lvds_funcs,
				 DRM_MODE_CONNECTOR_LVDS);
	if (IS_ERR(p))
		return PTR_ERR(p);

	p->dev = dev;
	p->np = dev->of_node;
	p->desc = *desc;
	p->detected = desc == &auo_lvds_unknown;
	INIT_WORK(&p->ddc_work, auo_lvds_ddc_work);
	platform_set_drvdata(pdev, p);

	/* As much as can be checked is checked before any line is touched. */
	ret = auo_lvds_of_parse(p);
	if (!ret && !p->detected)
		ret = auo_lvds_use_named_model(p);
	ret = ret ?: auo_lvds_lines_get(p);
	if (ret)
		return ret;

	ret = auo_lvds_power_init(p);
	if (!ret && p->detected)
		ret = auo_lvds_ddc_read(p) ?: auo_lvds_of_apply(p);
	if (!ret && p->has[AUO_LVDS_PWM])
		ret = auo_lvds_backlight_register(p);
	if (ret) {
		auo_lvds_release(pdev);
		return ret;
	}

	/* What the bootloader has switched on in a lit panel stays on. */
	dcr = p->has[AUO_LVDS_DCR_ON] | (p->lit & p->on[AUO_LVDS_DCR]);
	auo_lvds_power_set_dcr(p, dcr & auo_lvds_has_dcr(p));

	p->host_node = auo_lvds_host_node(p->np);
	snprintf(p->debugfs_name, sizeof(p->debugfs_name), AUO_LVDS_NAME "-%s", dev_name(dev));
	debugfs_create_devm_seqfile(dev, p->debugfs_name, NULL, auo_lvds_state_show);
	drm_panel_add(&p->panel);

	return 0;
}

static void auo_lvds_remove(struct platform_device *pdev)
{
	struct auo_lvds *p = platform_get_drvdata(pdev);

	auo_lvds_host_evict(&p->panel, p->host_node, true);
	of_node_put(p->host_node);
	debugfs_lookup_and_remove(p->debugfs_name, NULL);
	auo_lvds_release(pdev);
}

AUO_LVDS_DEFINE_REMOVE(auo_lvds_remove)

static const struct dev_pm_ops auo_lvds_pm_ops = {
	.suspend = auo_lvds_suspend,
	.resume = auo_lvds_resume,
	.freeze = auo_lvds_suspend,
	.thaw = auo_lvds_resume,
	.poweroff = auo_lvds_suspend,
	.restore = auo_lvds_restore,
};

static struct platform_driver auo_lvds_driver = {
	.probe = auo_lvds_probe,
	.remove = AUO_LVDS_REMOVE(auo_lvds_remove),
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
	struct device_driver *drv = &auo_lvds_driver.driver;
	int ret;

	ret = auo_lvds_claim_init();
	if (ret)
		return ret;

	ret = platform_driver_register(&auo_lvds_driver);
	if (ret)
		goto err_unclaim;

	/* Files are removed by name, so this takes away the core's. */
	driver_remove_file(drv, &driver_attr_unbind);
	ret = driver_create_file(drv, &driver_attr_unbind) ?:
	      of_overlay_notifier_register(&auo_lvds_overlay_notifier);
	if (!ret)
		return 0;

	platform_driver_unregister(&auo_lvds_driver);
err_unclaim:
	auo_lvds_claim_exit();

	return ret;
}
module_init(auo_lvds_init);

static void __exit auo_lvds_exit(void)
{
	of_overlay_notifier_unregister(&auo_lvds_overlay_notifier);
	platform_driver_unregister(&auo_lvds_driver);
	auo_lvds_claim_exit();
}
module_exit(auo_lvds_exit);

MODULE_DESCRIPTION("AU Optronics LVDS panels");
MODULE_LICENSE("GPL");
