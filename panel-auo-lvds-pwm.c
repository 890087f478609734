// SPDX-License-Identifier: GPL-2.0-only
/*
 * The PWM's waveform: its period, and the curve from brightness to duty.
 */

#include <linux/pwm.h>
#include <linux/regulator/consumer.h>

#include "panel-auo-lvds.h"

/* Cube roots are fixed-point numbers with this many bits of fraction. */
#define AUO_LVDS_ROOT_BITS	16

/* The allowed period that is nearest to @period, in ns. */
static u32 auo_lvds_allowed_period(struct auo_lvds *p, u64 period)
{
	const struct auo_lvds_range *hz = &p->desc.pwm_hz;

	return clamp_t(u64, period, DIV_ROUND_UP(NSEC_PER_SEC, hz->max), NSEC_PER_SEC / hz->min);
}

static u32 auo_lvds_pwm_period(struct auo_lvds *p)
{
	return auo_lvds_allowed_period(p, auo_lvds_pwm(p)->args.period);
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
 * @period: an allowed period, in ns
 * @level: from 1, the model's least duty, to AUO_LVDS_MAX_LEVEL
 *
 * CIE 1931 lightness is linear in the cube root of luminance from 0.9% up,
 * which is below any model's least duty. So the levels space that root evenly.
 *
 * Return: the active time in ns.
 */
static u32 auo_lvds_pwm_duty(struct auo_lvds *p, u32 period, u32 level)
{
	u32 least = auo_lvds_least_duty(p, period);
	u32 root = 0, bit;

	for (bit = BIT(AUO_LVDS_ROOT_BITS - 1); bit; bit >>= 1)
		if (auo_lvds_cube(period, root | bit) < least)
			root |= bit;

	root += (BIT(AUO_LVDS_ROOT_BITS) - root) * (level - 1) / (AUO_LVDS_MAX_LEVEL - 1);

	return max(least, auo_lvds_cube(period, root));
}

/* Show the brightness, or hold the line inactive. */
static int auo_lvds_pwm_apply(struct auo_lvds *p, bool on)
{
	struct pwm_device *pwm = auo_lvds_pwm(p);
	u32 period = auo_lvds_pwm_period(p);
	struct pwm_state state = {
		.period = period,
		.duty_cycle = on ? auo_lvds_pwm_duty(p, period, p->level) : 0,
		.polarity = pwm->args.polarity,
	};
	int ret;

	/*
	 * A disabled PWM may rest at either level, and one behind an inverter
	 * very likely at the wrong one. So it keeps running at no duty unless
	 * both LED_EN and VLED keep the light out.
	 */
	state.enabled = on || state.polarity != PWM_POLARITY_NORMAL ||
			!p->has[AUO_LVDS_LED_EN] || !p->has[AUO_LVDS_VLED] ||
			regulator_is_enabled(p->line[AUO_LVDS_VLED]);

	ret = pwm_apply_might_sleep(pwm, &state);
	if (!ret && on)
		p->pwm_level = p->level;

	return ret;
}

/* For how long in each period the panel sees the PWM high. */
static u64 auo_lvds_pwm_active_ns(struct auo_lvds *p)
{
	struct pwm_state state;

	pwm_get_state(auo_lvds_pwm(p), &state);
	if (!state.enabled)
		return 0;

	/* A bootloader may have reached the same waveform the other way up. */
	return state.polarity == auo_lvds_pwm(p)->args.polarity ? state.duty_cycle :
	       state.period - state.duty_cycle;
}
