// SPDX-License-Identifier: GPL-2.0-only
/*
 * From a brightness to a PWM waveform that the model allows. Times are in ns.
 */

#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "../panel-auo-lvds.h"
#include "waveform.h"

/* Cube roots are fixed-point numbers with this many bits of fraction. */
#define AUO_LVDS_ROOT_BITS	16

/* The nearest period that the model allows. */
u32 auo_lvds_allowed_period(const struct auo_lvds_desc *desc, u64 period_ns)
{
	return clamp_t(u64, period_ns, DIV_ROUND_UP(NSEC_PER_SEC, desc->pwm_hz.max),
		       NSEC_PER_SEC / desc->pwm_hz.min);
}

u32 auo_lvds_least_duty(const struct auo_lvds_desc *desc, u32 period_ns)
{
	unsigned int percent = desc->min_duty;

	if (desc->fast_pwm_hz && (u64)period_ns * desc->fast_pwm_hz < NSEC_PER_SEC)
		percent = desc->fast_min_duty;

	return DIV_ROUND_UP(period_ns * percent, 100);
}

static u32 auo_lvds_root_to_duty(u32 period_ns, u64 root)
{
	u64 cube = (root * root * root) >> AUO_LVDS_ROOT_BITS;

	return (cube * period_ns) >> (2 * AUO_LVDS_ROOT_BITS);
}

/* The greatest root whose duty is below @duty_ns, found bit by bit. */
static u32 auo_lvds_duty_to_root(u32 period_ns, u32 duty_ns)
{
	u32 root = 0, bit;

	for (bit = BIT(AUO_LVDS_ROOT_BITS - 1); bit; bit >>= 1)
		if (auo_lvds_root_to_duty(period_ns, root | bit) < duty_ns)
			root |= bit;

	return root;
}

/**
 * auo_lvds_level_to_duty() - turn a brightness into a duty
 * @desc: the model
 * @period_ns: a period that it allows
 * @level: from 1, the model's least duty, to AUO_LVDS_MAX_LEVEL
 *
 * CIE 1931 lightness is linear in the cube root of luminance from 0.9% up,
 * which is below any model's least duty. So the levels space that root evenly.
 *
 * Return: the active time.
 */
u32 auo_lvds_level_to_duty(const struct auo_lvds_desc *desc, u32 period_ns, unsigned int level)
{
	u32 least = auo_lvds_least_duty(desc, period_ns);
	u32 root = auo_lvds_duty_to_root(period_ns, least);

	root += (BIT(AUO_LVDS_ROOT_BITS) - root) * (level - 1) / (AUO_LVDS_MAX_LEVEL - 1);

	return max(least, auo_lvds_root_to_duty(period_ns, root));
}
