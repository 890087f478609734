// SPDX-License-Identifier: GPL-2.0-only
/*
 * AU Optronics LVDS panels: the platform driver and the DRM panel.
 * Documentation/internals.rst shows the parts and their locks.
 */

#include <linux/math64.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/reboot.h>
#include <linux/sched/clock.h>
#include <linux/workqueue.h>

#include <video/display_timing.h>

#include <drm/drm_panel.h>

#include "driver/backlight.h"
#include "driver/ddc.h"
#include "driver/debugfs.h"
#include "driver/fit.h"
#include "driver/modes.h"
#include "driver/node.h"
#include "driver/power.h"
#include "driver/warnings.h"
#include "driver/waveform.h"
#include "driver/wiring.h"
#include "out-of-tree/guard.h"
#include "panel-auo-lvds.h"

/**
 * struct auo_lvds - one panel
 * @panel: the DRM panel
 * @desc: the model
 * @named: whether the compatible names the model
 * @node: what the node says
 * @wiring: the panel's inputs
 * @power: their sequence
 * @prepared_at: when the host last prepared the panel, in seconds of the log's clock
 * @modes: what the host is offered
 * @ddc: the EEPROM
 * @edid_work: reads a named model's EDID
 * @edid_missed: whether a failure of @edid_work has been reported
 * @reboot_notifier: switches the panel off before any device shuts down
 * @guard: what keeps the host from outliving the panel
 */
struct auo_lvds {
	struct drm_panel panel;
	const struct auo_lvds_desc *desc;
	bool named;
	struct auo_lvds_node node;
	struct auo_lvds_wiring wiring;
	struct auo_lvds_power *power;
	unsigned int prepared_at;
	struct auo_lvds_modes modes;
	struct auo_lvds_ddc ddc;
	struct work_struct edid_work;
	bool edid_missed;
	struct notifier_block reboot_notifier;
	struct auo_lvds_guard guard;
};

static inline struct auo_lvds *to_auo_lvds(struct drm_panel *panel)
{
	return container_of(panel, struct auo_lvds, panel);
}

static void auo_lvds_edid_work(struct work_struct *work)
{
	struct auo_lvds *auo = container_of(work, struct auo_lvds, edid_work);
	struct device *dev = auo->panel.dev;
	int ret;

	if (auo_lvds_ddc_edid(&auo->ddc))
		return;

	ret = auo_lvds_ddc_read_under_video(&auo->ddc, auo->power);
	if (!ret) {
		auo_lvds_check_named(dev, auo->desc, auo_lvds_ddc_edid(&auo->ddc));
		auo_lvds_guard_hotplug(&auo->guard);
	} else if (ret != -ECANCELED && !auo->edid_missed) {
		dev_info(dev, "ddc-i2c-bus: %s; going by the compatible\n", auo->ddc.fault);
		auo->edid_missed = true;
	}
}

static int auo_lvds_prepare(struct drm_panel *panel)
{
	struct auo_lvds *auo = to_auo_lvds(panel);

	WRITE_ONCE(auo->prepared_at, div_u64(local_clock(), NSEC_PER_SEC));

	return auo_lvds_power_prepare(auo->power);
}

static int auo_lvds_enable(struct drm_panel *panel)
{
	struct auo_lvds *auo = to_auo_lvds(panel);
	int ret;

	ret = auo_lvds_power_enable(auo->power);
	if (ret)
		return ret;

	/* In the background, so that not even a stuck bus holds up the host. */
	if (auo->ddc.wired && auo->named)
		queue_work(system_freezable_wq, &auo->edid_work);

	return 0;
}

/*
 * Neither this nor unprepare fails: the DRM core would take the panel to be
 * still on, and skip the calls that light it again.
 */
static int auo_lvds_disable(struct drm_panel *panel)
{
	auo_lvds_power_disable(to_auo_lvds(panel)->power);

	return 0;
}

static int auo_lvds_unprepare(struct drm_panel *panel)
{
	auo_lvds_power_unprepare(to_auo_lvds(panel)->power);

	return 0;
}

static int auo_lvds_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct auo_lvds *auo = to_auo_lvds(panel);
	const struct auo_lvds_edid *edid = auo_lvds_ddc_edid(&auo->ddc);
	int ret;

	ret = auo_lvds_guard_attach(&auo->guard, connector->dev);
	if (ret)
		goto err;

	/* This resets the display info, so it has to come before the modes. */
	if (edid)
		drm_edid_connector_update(connector, edid->drm_edid);

	ret = auo_lvds_modes_add(&auo->modes, connector);
	if (ret)
		goto err;

	return auo->modes.count;

err:
	dev_err(panel->dev, "cannot add the modes: %pe\n", ERR_PTR(ret));

	return 0;
}

static int auo_lvds_get_timings(struct drm_panel *panel, unsigned int num_timings,
				struct display_timing *timings)
{
	struct auo_lvds *auo = to_auo_lvds(panel);
	unsigned int i;

	if (timings)
		for (i = 0; i < min(num_timings, auo->modes.count); i++)
			auo_lvds_modes_timing(&auo->modes, i, &timings[i]);

	return auo->modes.count;
}

static enum drm_panel_orientation auo_lvds_get_orientation(struct drm_panel *panel)
{
	return to_auo_lvds(panel)->modes.orientation;
}

static const struct drm_panel_funcs auo_lvds_funcs = {
	.prepare = auo_lvds_prepare,
	.enable = auo_lvds_enable,
	.disable = auo_lvds_disable,
	.unprepare = auo_lvds_unprepare,
	.get_modes = auo_lvds_get_modes,
	.get_timings = auo_lvds_get_timings,
	.get_orientation = auo_lvds_get_orientation,
};

static bool auo_lvds_has_dcr(const struct auo_lvds *auo)
{
	return auo->wiring.dcr.gpio && auo->desc->has_dcr;
}

static ssize_t dynamic_contrast_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct auo_lvds *auo = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", auo_lvds_power_get_dcr(auo->power));
}

static ssize_t dynamic_contrast_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	struct auo_lvds *auo = dev_get_drvdata(dev);
	bool on;
	int ret;

	ret = kstrtobool(buf, &on);
	if (ret)
		return ret;

	ret = auo_lvds_power_set_dcr(auo->power, on);
	if (ret)
		return ret;

	return count;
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

static void auo_lvds_stop_reading(struct auo_lvds *auo)
{
	cancel_work_sync(&auo->edid_work);
	auo_lvds_ddc_power_off(&auo->ddc);
}

static int auo_lvds_suspend(struct device *dev)
{
	struct auo_lvds *auo = dev_get_drvdata(dev);

	if (auo_lvds_power_wanted(auo->power))
		auo_lvds_guard_suspend(&auo->guard);

	auo_lvds_power_suspend(auo->power);
	auo_lvds_stop_reading(auo);

	return 0;
}

static int auo_lvds_resume(struct device *dev)
{
	struct auo_lvds *auo = dev_get_drvdata(dev);

	if (auo->node.video_first)
		auo_lvds_power_await_off_time(auo->power);

	auo_lvds_power_resume(auo->power);
	auo_lvds_guard_resume(&auo->guard);

	return 0;
}

/* The kernel that loaded the hibernation image may have cut VDD just now. */
static int auo_lvds_restore(struct device *dev)
{
	struct auo_lvds *auo = dev_get_drvdata(dev);

	auo_lvds_power_restart_off_time(auo->power);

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

static void auo_lvds_halt(struct auo_lvds *auo)
{
	auo_lvds_power_halt(auo->power);
	if (auo_lvds_power_wanted(auo->power))
		auo_lvds_guard_shutdown(&auo->guard);

	/* VDD must outlast the video, so it is left to a host that could not be stopped. */
	if (!auo_lvds_power_wanted(auo->power))
		auo_lvds_power_off(auo->power);

	auo_lvds_stop_reading(auo);
}

static void auo_lvds_shutdown(struct platform_device *pdev)
{
	auo_lvds_halt(platform_get_drvdata(pdev));
}

/*
 * For the backlight, shutdown comes too late: the Raspberry Pi 5's DSI
 * driver cuts the video in its own, and does not tell DRM.
 */
static int auo_lvds_reboot(struct notifier_block *nb, unsigned long action, void *data)
{
	auo_lvds_halt(container_of(nb, struct auo_lvds, reboot_notifier));

	return NOTIFY_DONE;
}

/* A node with a timing can do without the EDID, and then keeps the longest delays. */
static int auo_lvds_detect(struct auo_lvds *auo, struct device *dev)
{
	const struct auo_lvds_edid *edid;
	const char *suspect;
	int ret;

	ret = auo_lvds_ddc_read(&auo->ddc, auo->power);
	suspect = ret == -ETIMEDOUT ? "what else is on the bus" : "the wiring";
	if (ret && !auo->node.has_timing)
		return dev_err_probe(dev, ret,
				     "ddc-i2c-bus: %s; check %s, add a panel-timing, or name the model in compatible\n",
				     auo->ddc.fault, suspect);
	if (ret) {
		auo_lvds_warn(dev, "ddc-i2c-bus: %s, so going by panel-timing; check %s, or remove ddc-i2c-bus\n",
			      auo->ddc.fault, suspect);
		return 0;
	}

	edid = auo_lvds_ddc_edid(&auo->ddc);
	if (!auo_lvds_check_size(dev, &auo->node, edid))
		return 0;

	auo->desc = edid->desc;
	auo_lvds_power_set_model(auo->power, auo->desc);

	if (auo->desc == &auo_lvds_unknown)
		dev_info(dev, "unknown panel %s, using cautious delays\n", edid->name);
	else
		dev_info(dev, "detected a %s from EDID %s\n", auo->desc->name, edid->name);

	return 0;
}

static void auo_lvds_choose_modes(struct auo_lvds *auo, struct device *dev)
{
	const struct auo_lvds_edid *edid = NULL;

	if (auo->desc != &auo_lvds_without_edid)
		edid = auo_lvds_ddc_edid(&auo->ddc);

	auo_lvds_modes_init(&auo->modes, auo->desc, edid, &auo->node);
	auo_lvds_check_fit(dev, &auo->node, &auo->modes, edid);

	if (!auo->wiring.dcr.gpio || auo->desc->has_dcr)
		return;

	/* A board that detects its panel is right to offer the pin to any. */
	if (auo->named)
		auo_lvds_warn(dev, "dcr-gpios: the %s has no DCR_EN pin; remove it\n",
			      auo->desc->name);
	else
		dev_info(dev, "dcr-gpios: held low for the %s\n", auo->desc->name);
}

/* A panel that the bootloader lit keeps its brightness and its dynamic contrast. */
static int auo_lvds_add_controls(struct auo_lvds *auo, struct device *dev)
{
	struct auo_lvds_wiring *wiring = &auo->wiring;
	unsigned int level = auo->node.default_level;
	bool dcr = auo->node.dynamic_contrast;

	if (wiring->found_lit && wiring->dcr.on && !wiring->dcr.unknown)
		dcr = true;
	auo_lvds_power_set_dcr(auo->power, dcr && auo_lvds_has_dcr(auo));

	if (wiring->dimmer.backlight || !auo_lvds_wiring_has_light(wiring))
		return 0;
	if (!wiring->dimmer.pwm)
		return auo_lvds_backlight_register(dev, auo->power, 1, 1);

	auo_lvds_dimmer_check_period(&wiring->dimmer, auo->desc);
	if (wiring->found_lit && auo_lvds_dimmer_read(&wiring->dimmer) > 0)
		level = auo_lvds_dimmer_adopt(&wiring->dimmer, auo->desc);

	return auo_lvds_backlight_register(dev, auo->power, level, AUO_LVDS_MAX_LEVEL);
}

static int auo_lvds_add_state_file(struct auo_lvds *auo, struct device *dev)
{
	struct auo_lvds_debugfs parts = {
		.dev = dev,
		.chosen_by = auo->named ? "compatible" : "EDID",
		.node = &auo->node,
		.modes = &auo->modes,
		.ddc = &auo->ddc,
		.wiring = &auo->wiring,
		.power = auo->power,
		.prepared_at = &auo->prepared_at,
	};

	if (auo->desc == &auo_lvds_without_edid)
		parts.chosen_by = "panel-timing";

	return auo_lvds_debugfs_add(&parts);
}

/* Nothing here changes a line. */
static int auo_lvds_get_resources(struct auo_lvds *auo, struct device *dev)
{
	int ret;

	ret = auo_lvds_warnings_init(dev);
	if (ret)
		return ret;

	ret = auo_lvds_node_parse(&auo->node, dev, auo->desc);
	if (ret)
		return ret;

	ret = auo_lvds_ddc_get(&auo->ddc, dev);
	if (ret)
		return ret;

	/* A named model does not wait for the bus: it reads its EDID later, if at all. */
	if (auo->ddc.wired && !auo->named) {
		ret = auo_lvds_ddc_await_bus(&auo->ddc, !auo->node.has_timing);
		if (ret)
			return ret;
	}

	return auo_lvds_wiring_get(&auo->wiring, dev);
}

static int auo_lvds_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct auo_lvds *auo;
	int ret;

	auo = devm_drm_panel_alloc(dev, struct auo_lvds, panel, &auo_lvds_funcs,
				   DRM_MODE_CONNECTOR_LVDS);
	if (IS_ERR(auo))
		return PTR_ERR(auo);

	auo->desc = device_get_match_data(dev);
	if (!auo->desc)
		return -ENODEV;

	auo->named = auo->desc != &auo_lvds_unknown;
	INIT_WORK(&auo->edid_work, auo_lvds_edid_work);
	platform_set_drvdata(pdev, auo);

	ret = auo_lvds_get_resources(auo, dev);
	if (ret)
		return ret;

	if (!auo->named && auo->node.has_timing)
		auo->desc = &auo_lvds_without_edid;

	auo->power = auo_lvds_power_create(dev, &auo->wiring, auo->desc, auo->node.off_on_delay_us);
	if (IS_ERR(auo->power))
		return PTR_ERR(auo->power);

	if (auo->ddc.wired && !auo->named) {
		ret = auo_lvds_detect(auo, dev);
		if (ret)
			return ret;
	}

	auo_lvds_choose_modes(auo, dev);

	ret = auo_lvds_add_controls(auo, dev);
	if (ret)
		return ret;

	ret = auo_lvds_add_state_file(auo, dev);
	if (ret)
		return ret;

	if (auo->node.video_first)
		auo_lvds_power_await_off_time(auo->power);

	auo->reboot_notifier.notifier_call = auo_lvds_reboot;
	ret = register_reboot_notifier(&auo->reboot_notifier);
	if (ret)
		return ret;

	auo_lvds_guard_init(&auo->guard, &auo->panel);
	drm_panel_add(&auo->panel);

	return 0;
}

static void auo_lvds_remove(struct platform_device *pdev)
{
	struct auo_lvds *auo = platform_get_drvdata(pdev);

	unregister_reboot_notifier(&auo->reboot_notifier);
	drm_panel_remove(&auo->panel);
	auo_lvds_halt(auo);
}

AUO_LVDS_DEFINE_REMOVE(auo_lvds_remove)

static struct platform_driver auo_lvds_driver = {
	.probe = auo_lvds_probe,
	.remove = AUO_LVDS_REMOVE(auo_lvds_remove),
	.shutdown = auo_lvds_shutdown,
	.driver = {
		.name = "panel-auo-lvds",
		.of_match_table = auo_lvds_of_match,
		.dev_groups = auo_lvds_groups,
		.pm = pm_sleep_ptr(&auo_lvds_pm_ops),
		/* Detection has to wait out the off time. */
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
};
module_driver(auo_lvds_driver, auo_lvds_guard_register, auo_lvds_guard_unregister);

MODULE_DESCRIPTION("AU Optronics LVDS panels");
MODULE_LICENSE("GPL");
