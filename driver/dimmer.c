// SPDX-License-Identifier: GPL-2.0-only
/*
 * What drives the panel's PWM input: a PWM, or another driver's backlight. As
 * with a rail or a pin, a failure is reported here and leaves the state as it was.
 */

#include <linux/backlight.h>
#include <linux/property.h>
#include <linux/pwm.h>

#include "../panel-auo-lvds.h"
#include "dimmer.h"
#include "line.h"
#include "waveform.h"

int auo_lvds_dimmer_get(struct auo_lvds_dimmer *dimmer, struct device *dev)
{
	dimmer->dev = dev;

	dimmer->backlight = devm_of_find_backlight(dev);
	if (IS_ERR(dimmer->backlight))
		return auo_lvds_cannot_get(dev, "backlight", PTR_ERR(dimmer->backlight));

	if (dimmer->backlight) {
		dimmer->property = "backlight";
	} else if (device_property_present(dev, "pwms")) {
		dimmer->property = "pwms";
		dimmer->pwm = devm_pwm_get(dev, NULL);
		if (IS_ERR(dimmer->pwm))
			return auo_lvds_cannot_get(dev, "pwms", PTR_ERR(dimmer->pwm));
	}

	dimmer->on = auo_lvds_dimmer_read(dimmer) != 0;

	return 0;
}

/* For how long in each period the panel sees the PWM high. */
void auo_lvds_dimmer_waveform(const struct auo_lvds_dimmer *dimmer, u64 *duty_ns, u64 *period_ns)
{
	struct pwm_state state;

	pwm_get_state(dimmer->pwm, &state);
	*period_ns = state.period;

	/* A bootloader may have reached the same waveform the other way up. */
	if (!state.enabled)
		*duty_ns = 0;
	else if (state.polarity == dimmer->pwm->args.polarity)
		*duty_ns = state.duty_cycle;
	else
		*duty_ns = state.period - state.duty_cycle;
}

/* Returns 1 if the input has any duty, 0 if it has none or is not wired, or -ENODATA. */
int auo_lvds_dimmer_read(const struct auo_lvds_dimmer *dimmer)
{
	u64 duty, period;

	if (dimmer->backlight)
		return !backlight_is_blank(dimmer->backlight);
	if (!dimmer->pwm)
		return 0;

	auo_lvds_dimmer_waveform(dimmer, &duty, &period);

	/* Many controllers cannot be read, and have this until they are set. */
	if (!period)
		return -ENODATA;

	return duty > 0;
}

/**
 * auo_lvds_dimmer_adopt() - take over a PWM that the bootloader left running
 * @dimmer: the dimmer
 * @desc: the model
 *
 * A waveform that the model allows stays until the brightness changes.
 *
 * Return: the nearest brightness.
 */
unsigned int auo_lvds_dimmer_adopt(struct auo_lvds_dimmer *dimmer, const struct auo_lvds_desc *desc)
{
	u32 our_period = auo_lvds_allowed_period(desc, dimmer->pwm->args.period);
	unsigned int level;
	u64 duty, period;

	auo_lvds_dimmer_waveform(dimmer, &duty, &period);

	for (level = 1; level < AUO_LVDS_MAX_LEVEL; level++)
		if (auo_lvds_level_to_duty(desc, our_period, level) * period >= duty * our_period)
			break;

	if (period == auo_lvds_allowed_period(desc, period) &&
	    duty >= auo_lvds_least_duty(desc, period))
		dimmer->level = level;

	return level;
}

/* Bring &auo_lvds_dimmer.on up to date, and return it. */
bool auo_lvds_dimmer_poll(struct auo_lvds_dimmer *dimmer)
{
	/* Another driver's backlight can be lit behind our back. */
	if (dimmer->backlight && !backlight_is_blank(dimmer->backlight))
		dimmer->on = true;

	return dimmer->on;
}

static int auo_lvds_dimmer_apply(struct auo_lvds_dimmer *dimmer, const struct auo_lvds_desc *desc,
				 unsigned int level, bool enabled)
{
	struct pwm_state state;

	pwm_init_state(dimmer->pwm, &state);
	state.period = auo_lvds_allowed_period(desc, state.period);
	state.enabled = enabled;
	if (level)
		state.duty_cycle = auo_lvds_level_to_duty(desc, state.period, level);

	return pwm_apply_might_sleep(dimmer->pwm, &state);
}

int auo_lvds_dimmer_on(struct auo_lvds_dimmer *dimmer, const struct auo_lvds_desc *desc,
		       unsigned int level)
{
	int ret;

	if (!auo_lvds_dimmer_wired(dimmer) || dimmer->level == level)
		return 0;

	if (dimmer->backlight)
		ret = backlight_enable(dimmer->backlight);
	else
		ret = auo_lvds_dimmer_apply(dimmer, desc, level, true);
	if (ret) {
		auo_lvds_cannot_switch(dimmer->dev, dimmer->property, true, ret);
		return ret;
	}

	dimmer->on = true;
	dimmer->level = level;

	return 0;
}

bool auo_lvds_dimmer_is_inverted(const struct auo_lvds_dimmer *dimmer)
{
	return dimmer->pwm && dimmer->pwm->args.polarity != PWM_POLARITY_NORMAL;
}

static int auo_lvds_dimmer_try_off(struct auo_lvds_dimmer *dimmer, const struct auo_lvds_desc *desc)
{
	int ret;

	if (dimmer->backlight)
		return dimmer->on ? backlight_disable(dimmer->backlight) : 0;

	ret = auo_lvds_dimmer_apply(dimmer, desc, 0, true);

	/* Some controllers refuse a duty of 0, and can only stop. */
	if (ret == -EINVAL)
		ret = auo_lvds_dimmer_apply(dimmer, desc, 0, false);

	return ret;
}

/* Hold the input low. A PWM keeps running for that, at no duty. */
int auo_lvds_dimmer_off(struct auo_lvds_dimmer *dimmer, const struct auo_lvds_desc *desc)
{
	int tries, ret;

	if (!auo_lvds_dimmer_wired(dimmer))
		return 0;

	for (tries = 0; tries < AUO_LVDS_OFF_TRIES; tries++) {
		ret = auo_lvds_dimmer_try_off(dimmer, desc);
		if (!ret) {
			dimmer->on = false;
			dimmer->level = 0;
			break;
		}
		auo_lvds_cannot_switch(dimmer->dev, dimmer->property, false, ret);
	}

	return ret;
}

/* Stop a PWM that is off. It may then rest at either level. */
int auo_lvds_dimmer_stop(struct auo_lvds_dimmer *dimmer, const struct auo_lvds_desc *desc)
{
	int ret;

	if (!dimmer->pwm)
		return 0;

	ret = auo_lvds_dimmer_apply(dimmer, desc, 0, false);
	if (ret)
		auo_lvds_cannot_switch(dimmer->dev, dimmer->property, false, ret);

	return ret;
}
