// SPDX-License-Identifier: GPL-2.0-only
/*
 * The power sequence.
 *
 * The driver cannot see the video. It knows that the host starts it between
 * prepare and enable, and stops it between disable and unprepare, and it counts
 * each interval from whichever end of those windows is the safe one.
 */

#include <linux/delay.h>
#include <linux/regulator/consumer.h>

#include "panel-auo-lvds.h"

/*
 * How long VDD outlasts the video, in case the host restarts it at once: half
 * of what the datasheets allow, and more than a frame at 60 Hz. This is not
 * left to runtime PM, whose sysfs controls could hold VDD up for ever.
 */
#define AUO_LVDS_LINGER_MS	25

#define AUO_LVDS_SLACK_US	100

static void auo_lvds_sleep_until(ktime_t deadline)
{
	s64 ns = ktime_sub(deadline, ktime_get_boottime());
	unsigned long us;

	if (ns > 0) {
		us = ktime_to_us(ns);
		usleep_range(us + 1, us + AUO_LVDS_SLACK_US);
	}
}

static ktime_t auo_lvds_earliest(struct auo_lvds *p, enum auo_lvds_interval i, ktime_t since)
{
	return ktime_add_ns(since, (u64)p->desc.delay[i].min * AUO_LVDS_DELAY_US * NSEC_PER_USEC);
}

static void auo_lvds_interval_begin(struct auo_lvds *p, enum auo_lvds_interval i)
{
	atomic64_set(&p->since[i], ktime_get_boottime());
}

/* If an interval is running, sleep for what is left of it and note its length. */
static void auo_lvds_interval_finish(struct auo_lvds *p, enum auo_lvds_interval i)
{
	ktime_t since = atomic64_read(&p->since[i]);

	if (!since)
		return;

	auo_lvds_sleep_until(auo_lvds_earliest(p, i, since));
	p->measured[i] = ktime_sub(ktime_get_boottime(), since) ?: 1;
	atomic64_set(&p->since[i], 0);
}

/*
 * Switch the backlight's lines in order. Switching on stops at a failure;
 * switching off goes on, and undoes any part of switching on.
 */
static int auo_lvds_light_switch(struct auo_lvds *p, bool on)
{
	static const struct auo_lvds_step {
		u8 line;
		u8 after;
	} steps[2][4] = {
		[false] = {
			{ AUO_LVDS_BACKLIGHT },
			{ AUO_LVDS_LED_EN },
			{ AUO_LVDS_PWM, AUO_LVDS_LED_EN_TO_PWM_OFF },
			{ AUO_LVDS_VLED, AUO_LVDS_PWM_TO_VLED_OFF },
		},
		[true] = {
			{ AUO_LVDS_BACKLIGHT },
			{ AUO_LVDS_VLED },
			{ AUO_LVDS_PWM, AUO_LVDS_VLED_TO_PWM },
			{ AUO_LVDS_LED_EN, AUO_LVDS_PWM_TO_LED_EN },
		},
	};
	const struct auo_lvds_step *step;
	int switched = 0, ret;

	for (step = steps[on]; step < steps[on] + ARRAY_SIZE(steps[on]); step++) {
		if (!(on ? p->has : p->on)[step->line])
			continue;

		if (switched++) {
			auo_lvds_interval_begin(p, step->after);
			auo_lvds_interval_finish(p, step->after);
		}
		ret = auo_lvds_line_set(p, step->line, on);
		if (ret && on)
			return ret;
	}

	return switched;
}

/* Make the backlight agree with the state and the brightness. */
static int auo_lvds_light_update(struct auo_lvds *p, bool video)
{
	int ret = 0;

	if (video && p->level) {
		if (p->lit)
			return p->pwm_level == p->level ? 0 :
			       auo_lvds_line_set(p, AUO_LVDS_PWM, true);

		auo_lvds_interval_finish(p, AUO_LVDS_VIDEO_TO_LIGHT);
		ret = auo_lvds_light_switch(p, true);
		if (ret >= 0) {
			p->lit = true;
			return 0;
		}
	}

	p->lit = false;

	/* Another driver's backlight can be lit behind our back. */
	if (auo_lvds_line_read(p, AUO_LVDS_BACKLIGHT))
		p->on[AUO_LVDS_BACKLIGHT] = true;

	if (auo_lvds_light_switch(p, false)) {
		auo_lvds_interval_begin(p, AUO_LVDS_DARK_TO_VIDEO_OFF);
		/* Only now, with VLED gone, may the PWM stop altogether. */
		auo_lvds_line_set(p, AUO_LVDS_PWM, false);
	}

	return ret;
}

static int auo_lvds_vdd_event(struct notifier_block *nb, unsigned long event, void *data)
{
	if (event & REGULATOR_EVENT_DISABLE)
		auo_lvds_interval_begin(container_of(nb, struct auo_lvds, vdd_notifier),
					AUO_LVDS_VDD_OFF_TO_ON);

	return NOTIFY_OK;
}

static void auo_lvds_all_off(struct auo_lvds *p)
{
	auo_lvds_light_update(p, false);
	auo_lvds_line_set(p, AUO_LVDS_DCR, false);

	/* On some boards this line is what switches VDD. */
	if (p->on[AUO_LVDS_ENABLE] && !auo_lvds_line_set(p, AUO_LVDS_ENABLE, false))
		auo_lvds_interval_begin(p, AUO_LVDS_VDD_OFF_TO_ON);

	auo_lvds_line_set(p, AUO_LVDS_VDD, false);
	auo_lvds_interval_finish(p, AUO_LVDS_VIDEO_TO_VDD_OFF);
	p->state = AUO_LVDS_OFF;
}

static int auo_lvds_vdd_on(struct auo_lvds *p)
{
	int ret;

	if (p->stopped)
		return -ESHUTDOWN;
	if (p->state >= AUO_LVDS_PREPARED)
		return 0;

	auo_lvds_light_update(p, false);

	/* The regulator core cuts an unused boot-on rail without an event. */
	if (!p->on[AUO_LVDS_VDD] && !atomic64_read(&p->since[AUO_LVDS_VDD_OFF_TO_ON]) &&
	    auo_lvds_line_read(p, AUO_LVDS_VDD) <= 0)
		auo_lvds_interval_begin(p, AUO_LVDS_VDD_OFF_TO_ON);
	auo_lvds_interval_finish(p, AUO_LVDS_VDD_OFF_TO_ON);

	ret = auo_lvds_line_set(p, AUO_LVDS_VDD, true) ?:
	      auo_lvds_line_set(p, AUO_LVDS_ENABLE, true);
	if (ret) {
		auo_lvds_all_off(p);
		return ret;
	}

	auo_lvds_interval_begin(p, AUO_LVDS_VDD_TO_VIDEO);
	atomic64_set(&p->since[AUO_LVDS_VIDEO_TO_VDD_OFF], 0);
	p->state = AUO_LVDS_PREPARED;

	/* A picture without dynamic contrast is better than none. */
	auo_lvds_line_set(p, AUO_LVDS_DCR, p->dcr);

	return 0;
}

static int auo_lvds_video_started(struct auo_lvds *p)
{
	if (p->state < AUO_LVDS_PREPARED) {
		dev_err(p->dev, "staying dark: enabled without a successful prepare\n");
		return -EPERM;
	}

	if (p->state == AUO_LVDS_PREPARED) {
		auo_lvds_interval_finish(p, AUO_LVDS_VDD_TO_VIDEO);
		auo_lvds_interval_begin(p, AUO_LVDS_VIDEO_TO_LIGHT);
		p->state = AUO_LVDS_ENABLED;
	}

	/*
	 * A named model's EDID is read beside the wait for the backlight, so
	 * that not even a stuck bus delays the picture.
	 */
	if (p->has[AUO_LVDS_DDC] && !READ_ONCE(p->edid))
		queue_work(system_long_wq, &p->ddc_work);

	/*
	 * A backlight that fails is no error to the host: the DRM core would
	 * skip the disable call, and with it the wait before the video stops.
	 */
	auo_lvds_light_update(p, true);

	return 0;
}

static void auo_lvds_linger_work(struct work_struct *work)
{
	struct auo_lvds *p = container_of(work, struct auo_lvds, linger_work);
	ktime_t deadline = atomic64_read(&p->vdd_deadline);

	auo_lvds_sleep_until(deadline);

	/* Whoever moved the deadline has queued this work again. */
	mutex_lock(&p->lock);
	if (p->state == AUO_LVDS_LINGERING && atomic64_read(&p->vdd_deadline) == deadline)
		auo_lvds_all_off(p);
	mutex_unlock(&p->lock);
}

static void auo_lvds_linger(struct auo_lvds *p, ktime_t deadline)
{
	p->state = AUO_LVDS_LINGERING;
	atomic64_set(&p->vdd_deadline, deadline);
	queue_work(system_highpri_wq, &p->linger_work);
}

/**
 * auo_lvds_power_up() - take one step up the sequence
 * @p: the panel
 * @to: %AUO_LVDS_PREPARED before the video starts, or %AUO_LVDS_ENABLED after.
 *	%AUO_LVDS_LINGERING raises an unlit panel's VDD for %AUO_LVDS_PULSE_MS,
 *	and cuts it even if the caller is then stuck in a transfer.
 *
 * Return: 0, or an error that has been reported.
 */
static int auo_lvds_power_up(struct auo_lvds *p, enum auo_lvds_state to)
{
	int ret;

	mutex_lock(&p->lock);
	ret = to == AUO_LVDS_ENABLED ? auo_lvds_video_started(p) : auo_lvds_vdd_on(p);
	if (!ret) {
		p->host_state = max(p->host_state, to);
		if (to == AUO_LVDS_LINGERING)
			auo_lvds_linger(p, ktime_add_ms(ktime_get_boottime(), AUO_LVDS_PULSE_MS));
	}
	mutex_unlock(&p->lock);

	return ret;
}

/**
 * auo_lvds_power_down() - go down the sequence
 * @p: the panel
 * @to: %AUO_LVDS_PREPARED before the video stops, or %AUO_LVDS_LINGERING after.
 *	%AUO_LVDS_OFF runs to the end at once, whatever the host has asked for.
 */
static void auo_lvds_power_down(struct auo_lvds *p, enum auo_lvds_state to)
{
	const enum auo_lvds_interval i = AUO_LVDS_VIDEO_TO_VDD_OFF;
	ktime_t least, linger;

	mutex_lock(&p->lock);
	if (p->state == AUO_LVDS_ENABLED) {
		auo_lvds_light_update(p, false);
		auo_lvds_interval_finish(p, AUO_LVDS_DARK_TO_VIDEO_OFF);
		auo_lvds_interval_begin(p, i);
		p->state = AUO_LVDS_PREPARED;
	}

	/* The video stopped no later than now, and no sooner than disable. */
	least = auo_lvds_earliest(p, i, ktime_get_boottime());
	linger = ktime_add_ms(atomic64_read(&p->since[i]), AUO_LVDS_LINGER_MS);

	if (to == AUO_LVDS_OFF) {
		if (p->state != AUO_LVDS_OFF)
			auo_lvds_sleep_until(least);
		auo_lvds_all_off(p);
	} else {
		p->host_state = min(p->host_state, to);
		if (p->state > to)
			auo_lvds_linger(p, max(least, linger));
	}
	mutex_unlock(&p->lock);
}

static int auo_lvds_power_set_level(struct auo_lvds *p, u32 level)
{
	int ret;

	mutex_lock(&p->lock);
	p->level = level;
	ret = auo_lvds_light_update(p, p->state == AUO_LVDS_ENABLED);
	mutex_unlock(&p->lock);

	return ret;
}

static int auo_lvds_power_set_dcr(struct auo_lvds *p, bool on)
{
	int ret;

	mutex_lock(&p->lock);
	ret = auo_lvds_line_set(p, AUO_LVDS_DCR, on && p->state >= AUO_LVDS_PREPARED);
	if (!ret)
		p->dcr = on;
	mutex_unlock(&p->lock);

	return ret;
}

/**
 * auo_lvds_power_init() - take the lines over as they are
 * @p: the panel
 *
 * A panel that is fully lit stays so, with its supplies held against the
 * regulator core's clean-up, whether or not a host ever comes. Of any other,
 * whatever is on goes off in the background. Only VDD is then left alone, as
 * the bootloader's video may be running.
 *
 * Return: 0, or an error that has been reported. The caller powers down then.
 */
static int auo_lvds_power_init(struct auo_lvds *p)
{
	unsigned int off = p->found[false], on = p->found[true], leave;
	int id, ret;

	mutex_init(&p->lock);
	/* The lock nests inside our own backlight's, but outside another driver's. */
	if (p->has[AUO_LVDS_BACKLIGHT])
		lockdep_set_subclass(&p->lock, SINGLE_DEPTH_NESTING);
	INIT_WORK(&p->linger_work, auo_lvds_linger_work);

	p->vdd_notifier.notifier_call = auo_lvds_vdd_event;
	ret = devm_regulator_register_notifier(p->line[AUO_LVDS_VDD], &p->vdd_notifier);

	/* Nothing tells how long VDD has been off. */
	if (off & (BIT(AUO_LVDS_VDD) | BIT(AUO_LVDS_ENABLE)))
		auo_lvds_interval_begin(p, AUO_LVDS_VDD_OFF_TO_ON);

	p->lit = !(off & ~BIT(AUO_LVDS_DCR));
	if (!p->lit)
		on &= ~BIT(AUO_LVDS_VDD);

	/* A running PWM and another driver's backlight need no holding. */
	leave = (on & BIT(AUO_LVDS_PWM)) | BIT(AUO_LVDS_BACKLIGHT);

	/* Go on after a failure, so that the lines can be put out in order. */
	for (id = AUO_LVDS_VDD; id < AUO_LVDS_NUM_SUPPLIERS; id++) {
		bool supply = auo_lvds_is_supply(id), level = on >> id & 1;

		/* A GPIO may still be an input, so it is driven at either level. */
		p->on[id] = !supply && !level;
		if (!(leave >> id & 1))
			ret = auo_lvds_line_set(p, id, level) ?: ret;
		if (!supply)
			p->on[id] = level;
	}

	if (p->lit)
		p->state = AUO_LVDS_ENABLED;
	else
		auo_lvds_linger(p, 0);

	return ret;
}
