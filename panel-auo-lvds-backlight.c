// SPDX-License-Identifier: GPL-2.0-only
/*
 * The backlight class device, and the curve from brightness to duty.
 */

#include <linux/backlight.h>
#include <linux/pwm.h>

#include "panel-auo-lvds.h"

/* Cube roots are fixed-point numbers with this many bits of fraction. */
#define AUO_LVDS_ROOT_BITS	16

/* The allowed period that is nearest to the one in the node, in ns. */
u32 auo_lvds_pwm_period(struct auo_lvds *p)
{
	const struct auo_lvds_range *hz = &p->desc.pwm_hz;

	return clamp_t(u64, auo_lvds_pwm(p)->args.period, DIV_ROUND_UP(NSEC_PER_SEC, hz->max),
		       NSEC_PER_SEC / hz->min);
}

static u32 auo_lvds_least_duty(struct auo_lvds *p, u32 period)
{
	const struct auo_lvds_desc *desc = &p->desc;
	bool fast = desc->fast_pwm_hz && (u64)period * desc->fast_pwm_hz < NSEC_PER_SEC;

	return DIV_ROUND_UP(period * (fast ? desc->fast_min_duty : desc->min_duty), 100);
}

static u32 auo_lvds_cube(u32 period, u64 root)
{
	return (root * root * root >> AUO_LVDS_ROOT_BITS) * period >> 2 * AUO_LVDS_ROOT_BITS;
}

/**
 * auo_lvds_pwm_duty() - turn a brightness into a duty
 * @p: the panel
 * @level: from 1, the model's least duty, to AUO_LVDS_MAX_LEVEL
 *
 * CIE 1931 lightness is linear in the cube root of luminance from 0.9% up,
 * which is below any model's least duty. So the levels space that root evenly.
 *
 * Return: the active time in ns, out of auo_lvds_pwm_period().
 */
u32 auo_lvds_pwm_duty(struct auo_lvds *p, u32 level)
{
	u32 period = auo_lvds_pwm_period(p);
	u32 least = auo_lvds_least_duty(p, period);
	u32 root = 0, bit;

	for (bit = BIT(AUO_LVDS_ROOT_BITS - 1); bit; bit >>= 1)
		if (auo_lvds_cube(period, root | bit) < least)
			root |= bit;

	root += (BIT(AUO_LVDS_ROOT_BITS) - root) * (level - 1) / (AUO_LVDS_MAX_LEVEL - 1);

	return max(least, auo_lvds_cube(period, root));
}

/* For how long in each period the panel sees the PWM high. */
u64 auo_lvds_pwm_active_ns(struct auo_lvds *p)
{
	struct pwm_state state;

	pwm_get_state(auo_lvds_pwm(p), &state);
	if (!state.enabled)
		return 0;

	/* A bootloader may have reached the same waveform the other way up. */
	return state.polarity == auo_lvds_pwm(p)->args.polarity ? state.duty_cycle :
	       state.period - state.duty_cycle;
}

/* Start from the bootloader's brightness, and keep its waveform if allowed. */
static void auo_lvds_backlight_adopt(struct auo_lvds *p)
{
	u64 active = auo_lvds_pwm_active_ns(p);
	u64 period = pwm_get_period(auo_lvds_pwm(p));

	for (p->level = 1; p->level < AUO_LVDS_MAX_LEVEL; p->level++)
		if (auo_lvds_pwm_duty(p, p->level) * period >= active * auo_lvds_pwm_period(p))
			break;

	if (period * p->desc.pwm_hz.max >= NSEC_PER_SEC &&
	    period * p->desc.pwm_hz.min <= NSEC_PER_SEC &&
	    active >= auo_lvds_least_duty(p, period))
		p->pwm_level = p->level;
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
int auo_lvds_backlight_register(struct auo_lvds *p)
{
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_NON_LINEAR,
		.max_brightness = AUO_LVDS_MAX_LEVEL,
	};
	u32 period = auo_lvds_pwm_period(p);

	if (period != auo_lvds_pwm(p)->args.period)
		dev_warn(p->dev, "pwms: a period of %llu ns is outside the %s's %u-%u Hz; using %u ns\n",
			 auo_lvds_pwm(p)->args.period, p->desc.name, p->desc.pwm_hz.min,
			 p->desc.pwm_hz.max, period);

	if (p->lit) {
		auo_lvds_backlight_adopt(p);
		auo_lvds_power_set_level(p, p->level);
	}
	props.brightness = p->level;

	return PTR_ERR_OR_ZERO(devm_backlight_device_register(p->dev, dev_name(p->dev), p->dev, p,
							      &auo_lvds_backlight_ops, &props));
}
