// SPDX-License-Identifier: GPL-2.0-only
/*
 * The backlight class device.
 */

#include <linux/backlight.h>
#include <linux/pwm.h>

#include "panel-auo-lvds.h"

/* Start from the bootloader's brightness, and keep its waveform if allowed. */
static void auo_lvds_backlight_adopt(struct auo_lvds *p, u32 period)
{
	u64 found = pwm_get_period(auo_lvds_pwm(p));
	u64 active = auo_lvds_pwm_active_ns(p);
	u32 level;

	for (level = 1; level < AUO_LVDS_MAX_LEVEL; level++)
		if (auo_lvds_pwm_duty(p, period, level) * found >= active * period)
			break;

	if (found == auo_lvds_allowed_period(p, found) && active >= auo_lvds_pwm_duty(p, found, 1))
		p->pwm_level = level;
	p->level = level;
}

static int auo_lvds_backlight_update(struct backlight_device *bl)
{
	/*
	 * Not backlight_get_brightness(): fbdev's blanking reaches the panel
	 * through the host anyway, and its flag would keep the backlight off
	 * for a DRM client that takes over from a blanked console.
	 */
	bool on = bl->props.power == BACKLIGHT_POWER_ON;

	return auo_lvds_power_set_level(bl_get_data(bl), on ? bl->props.brightness : 0);
}

static const struct backlight_ops auo_lvds_backlight_ops = {
	.update_status = auo_lvds_backlight_update,
};

/**
 * auo_lvds_backlight_register() - offer the backlight, once the model is known
 * @p: the panel, which must have a PWM
 *
 * The device is not made the DRM panel's backlight, because the DRM core would
 * overwrite the user's bl_power at each modeset.
 *
 * Return: 0 or an error.
 */
static int auo_lvds_backlight_register(struct auo_lvds *p)
{
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_NON_LINEAR,
		.max_brightness = AUO_LVDS_MAX_LEVEL,
	};
	u32 period = auo_lvds_pwm_period(p);
	struct backlight_device *bl;

	if (period != auo_lvds_pwm(p)->args.period)
		dev_warn(p->dev, "pwms: a period of %llu ns is outside the %s's %u-%u Hz; using %u ns\n",
			 auo_lvds_pwm(p)->args.period, p->desc.name, p->desc.pwm_hz.min,
			 p->desc.pwm_hz.max, period);

	if (p->lit)
		auo_lvds_backlight_adopt(p, period);
	props.brightness = p->level;

	bl = devm_backlight_device_register(p->dev, dev_name(p->dev), p->dev, p,
					    &auo_lvds_backlight_ops, &props);
	if (IS_ERR(bl))
		return PTR_ERR(bl);

	/* Replace a waveform that the datasheet does not allow. */
	if (p->lit)
		backlight_update_status(bl);

	return 0;
}
