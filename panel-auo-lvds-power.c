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
	s64 us = ktime_us_delta(deadline, ktime_get_boottime());

	/* The difference was rounded down. */
	if (us >= 0)
		usleep_range(us + 1, us + AUO_LVDS_SLACK_US);
}

static void auo_lvds_begin(struct auo_lvds *p, enum auo_lvds_interval i)
{
	atomic64_set(&p->since[i], ktime_get_boottime());
}

static ktime_t auo_lvds_earliest(struct auo_lvds *p, enum auo_lvds_interval i, ktime_t since)
{
	return ktime_add_us(since, p->desc->delay[i].min * AUO_LVDS_DELAY_US);
}

/* Sleep for what is left of an interval, if it is running. */
static void auo_lvds_wait(struct auo_lvds *p, enum auo_lvds_interval i)
{
	ktime_t since = atomic64_read(&p->since[i]);

	if (since && p->desc->delay[i].min)
		auo_lvds_sleep_until(auo_lvds_earliest(p, i, since));
}

static void auo_lvds_end(struct auo_lvds *p, enum auo_lvds_interval i)
{
	ktime_t since = atomic64_read(&p->since[i]);

	if (since)
		p->measured[i] = ktime_sub(ktime_get_boottime(), since) ?: 1;
	atomic64_set(&p->since[i], 0);
}

static void auo_lvds_finish(struct auo_lvds *p, enum auo_lvds_interval i)
{
	auo_lvds_wait(p, i);
	auo_lvds_end(p, i);
}

static void auo_lvds_pause(struct auo_lvds *p, enum auo_lvds_interval i)
{
	auo_lvds_begin(p, i);
	auo_lvds_finish(p, i);
}

/* Undoes any part of auo_lvds_light_on(), and goes on after a failure. */
static void auo_lvds_light_off(struct auo_lvds *p)
{
	bool led_en = p->lines[AUO_LVDS_LED_EN].on;
	bool vled = p->lines[AUO_LVDS_VLED].on;
	bool pwm = p->lines[AUO_LVDS_PWM].on;

	p->lit = false;

	/* Another driver's backlight can be lit behind our back. */
	if (p->backlight && (p->lines[AUO_LVDS_BACKLIGHT].on ||
			     auo_lvds_line_read(p, AUO_LVDS_BACKLIGHT)))
		auo_lvds_line_drive(p, AUO_LVDS_BACKLIGHT, false);
	else if (!led_en && !pwm && !vled)
		return;

	auo_lvds_line_set(p, AUO_LVDS_LED_EN, false);
	if (led_en && pwm)
		auo_lvds_pause(p, AUO_LVDS_LED_EN_TO_PWM_OFF);

	auo_lvds_line_set(p, AUO_LVDS_PWM, false);
	if (pwm && vled)
		auo_lvds_pause(p, AUO_LVDS_PWM_TO_VLED_OFF);

	auo_lvds_line_set(p, AUO_LVDS_VLED, false);
	auo_lvds_begin(p, AUO_LVDS_DARK_TO_VIDEO_OFF);

	/* Only now, with VLED gone, may the PWM stop altogether. */
	if (vled)
		auo_lvds_line_drive(p, AUO_LVDS_PWM, false);
}

static int auo_lvds_light_on(struct auo_lvds *p)
{
	int ret;

	auo_lvds_finish(p, AUO_LVDS_VIDEO_TO_LIGHT);

	if (p->backlight)
		return auo_lvds_line_drive(p, AUO_LVDS_BACKLIGHT, true);

	if (p->lines[AUO_LVDS_VLED].wired) {
		ret = auo_lvds_line_set(p, AUO_LVDS_VLED, true);
		if (ret)
			return ret;
		auo_lvds_pause(p, AUO_LVDS_VLED_TO_PWM);
	}

	ret = auo_lvds_line_drive(p, AUO_LVDS_PWM, true);
	if (ret || !p->lines[AUO_LVDS_LED_EN].wired)
		return ret;

	auo_lvds_pause(p, AUO_LVDS_PWM_TO_LED_EN);

	return auo_lvds_line_set(p, AUO_LVDS_LED_EN, true);
}

/* Make the backlight agree with the state and the brightness. */
static int auo_lvds_light_update(struct auo_lvds *p)
{
	int ret;

	if (p->state != AUO_LVDS_ENABLED || !(p->pwm ? p->level : !!p->backlight)) {
		auo_lvds_light_off(p);
		return 0;
	}

	if (p->lit) {
		if (!p->pwm || p->pwm_level == p->level)
			return 0;
		return auo_lvds_line_drive(p, AUO_LVDS_PWM, true);
	}

	ret = auo_lvds_light_on(p);
	if (ret)
		auo_lvds_light_off(p);
	p->lit = !ret;

	return ret;
}

void auo_lvds_power_restart_off_time(struct auo_lvds *p)
{
	auo_lvds_begin(p, AUO_LVDS_VDD_OFF_TO_ON);
}

static int auo_lvds_vdd_event(struct notifier_block *nb, unsigned long event, void *data)
{
	if (event & REGULATOR_EVENT_DISABLE)
		auo_lvds_power_restart_off_time(container_of(nb, struct auo_lvds, vdd_notifier));

	return NOTIFY_OK;
}

static void auo_lvds_all_off(struct auo_lvds *p)
{
	auo_lvds_light_off(p);
	auo_lvds_line_set(p, AUO_LVDS_DCR, false);

	/* On some boards this line is what switches VDD. */
	if (p->lines[AUO_LVDS_ENABLE].on && !auo_lvds_line_set(p, AUO_LVDS_ENABLE, false))
		auo_lvds_power_restart_off_time(p);

	auo_lvds_line_set(p, AUO_LVDS_VDD, false);
	auo_lvds_end(p, AUO_LVDS_VIDEO_TO_VDD_OFF);
	p->state = AUO_LVDS_OFF;
}

static int auo_lvds_vdd_on(struct auo_lvds *p)
{
	int ret;

	if (p->stopped)
		return -ESHUTDOWN;
	if (p->state >= AUO_LVDS_PREPARED)
		return 0;

	auo_lvds_light_off(p);

	/* The regulator core cuts an unused boot-on rail without an event. */
	if (!p->lines[AUO_LVDS_VDD].on && !atomic64_read(&p->since[AUO_LVDS_VDD_OFF_TO_ON]) &&
	    auo_lvds_line_read(p, AUO_LVDS_VDD) <= 0)
		auo_lvds_power_restart_off_time(p);
	auo_lvds_wait(p, AUO_LVDS_VDD_OFF_TO_ON);

	ret = auo_lvds_line_set(p, AUO_LVDS_VDD, true) ?:
	      auo_lvds_line_set(p, AUO_LVDS_ENABLE, true);
	if (ret) {
		auo_lvds_all_off(p);
		return ret;
	}

	auo_lvds_end(p, AUO_LVDS_VDD_OFF_TO_ON);
	auo_lvds_begin(p, AUO_LVDS_VDD_TO_VIDEO);
	atomic64_set(&p->since[AUO_LVDS_VIDEO_TO_VDD_OFF], 0);
	p->state = AUO_LVDS_PREPARED;

	/* A picture without dynamic contrast is better than none. */
	auo_lvds_line_set(p, AUO_LVDS_DCR, p->dcr);

	return 0;
}

static void auo_lvds_video_started(struct auo_lvds *p)
{
	if (p->state == AUO_LVDS_PREPARED) {
		auo_lvds_end(p, AUO_LVDS_VDD_TO_VIDEO);
		auo_lvds_begin(p, AUO_LVDS_VIDEO_TO_LIGHT);
		p->state = AUO_LVDS_ENABLED;
	}

	/*
	 * A backlight that fails is no error to the host: the DRM core would
	 * skip the disable call, and with it the wait before the video stops.
	 */
	auo_lvds_light_update(p);
}

static void auo_lvds_video_may_stop(struct auo_lvds *p)
{
	if (p->state != AUO_LVDS_ENABLED)
		return;

	auo_lvds_light_off(p);
	auo_lvds_finish(p, AUO_LVDS_DARK_TO_VIDEO_OFF);
	auo_lvds_begin(p, AUO_LVDS_VIDEO_TO_VDD_OFF);
	p->state = AUO_LVDS_PREPARED;
}

static void auo_lvds_linger_work(struct work_struct *work)
{
	struct auo_lvds *p = container_of(work, struct auo_lvds, linger_work);
	ktime_t deadline;

	mutex_lock(&p->lock);
	deadline = p->vdd_deadline;
	mutex_unlock(&p->lock);

	auo_lvds_sleep_until(deadline);

	/* Whoever moved the deadline has queued this work again. */
	mutex_lock(&p->lock);
	if (p->state == AUO_LVDS_LINGERING && p->vdd_deadline == deadline)
		auo_lvds_all_off(p);
	mutex_unlock(&p->lock);
}

static void auo_lvds_linger(struct auo_lvds *p, ktime_t deadline)
{
	p->state = AUO_LVDS_LINGERING;
	p->vdd_deadline = deadline;
	queue_work(system_highpri_wq, &p->linger_work);
}

int auo_lvds_power_prepare(struct auo_lvds *p)
{
	int ret;

	mutex_lock(&p->lock);
	ret = auo_lvds_vdd_on(p);
	if (!ret && p->host_state == AUO_LVDS_OFF)
		p->host_state = AUO_LVDS_PREPARED;
	mutex_unlock(&p->lock);

	return ret;
}

int auo_lvds_power_enable(struct auo_lvds *p)
{
	int ret = 0;

	mutex_lock(&p->lock);
	if (p->state < AUO_LVDS_PREPARED) {
		dev_err(p->dev, "staying dark: enabled without a successful prepare\n");
		ret = -EPERM;
	} else {
		p->host_state = AUO_LVDS_ENABLED;
		auo_lvds_video_started(p);
	}
	mutex_unlock(&p->lock);

	return ret;
}

void auo_lvds_power_disable(struct auo_lvds *p)
{
	mutex_lock(&p->lock);
	if (p->host_state == AUO_LVDS_ENABLED)
		p->host_state = AUO_LVDS_PREPARED;
	auo_lvds_video_may_stop(p);
	mutex_unlock(&p->lock);
}

void auo_lvds_power_unprepare(struct auo_lvds *p)
{
	const enum auo_lvds_interval i = AUO_LVDS_VIDEO_TO_VDD_OFF;
	ktime_t least, linger;

	mutex_lock(&p->lock);
	p->host_state = AUO_LVDS_OFF;
	auo_lvds_video_may_stop(p);

	/* The video stopped no later than now, and no sooner than disable. */
	if (p->state == AUO_LVDS_PREPARED) {
		least = auo_lvds_earliest(p, i, ktime_get_boottime());
		linger = ktime_add_ms(atomic64_read(&p->since[i]), AUO_LVDS_LINGER_MS);
		auo_lvds_linger(p, max(least, linger));
	}
	mutex_unlock(&p->lock);
}

/**
 * auo_lvds_power_pulse() - raise VDD without video, for the EEPROM's sake
 * @p: the panel, which must not be lit
 * @ms: when VDD falls again, even if the caller is stuck in a transfer
 *
 * Return: 0, or an error that has been reported.
 */
int auo_lvds_power_pulse(struct auo_lvds *p, unsigned int ms)
{
	int ret;

	mutex_lock(&p->lock);
	ret = auo_lvds_vdd_on(p);
	if (!ret)
		auo_lvds_linger(p, ktime_add_ms(ktime_get_boottime(), ms));
	mutex_unlock(&p->lock);

	return ret;
}

/**
 * auo_lvds_power_halt() - run the rest of the sequence down, without lingering
 * @p: the panel
 * @for_good: refuse to power up again
 */
void auo_lvds_power_halt(struct auo_lvds *p, bool for_good)
{
	mutex_lock(&p->lock);
	p->stopped = for_good;
	auo_lvds_video_may_stop(p);
	if (p->state != AUO_LVDS_OFF)
		auo_lvds_sleep_until(auo_lvds_earliest(p, AUO_LVDS_VIDEO_TO_VDD_OFF,
						       ktime_get_boottime()));
	auo_lvds_all_off(p);
	mutex_unlock(&p->lock);

	cancel_work_sync(&p->linger_work);
}

/* Go back to where the host believes the panel to be. */
void auo_lvds_power_resume(struct auo_lvds *p)
{
	mutex_lock(&p->lock);
	if (p->host_state != AUO_LVDS_OFF && !auo_lvds_vdd_on(p) &&
	    p->host_state == AUO_LVDS_ENABLED)
		auo_lvds_video_started(p);
	mutex_unlock(&p->lock);
}

int auo_lvds_power_set_level(struct auo_lvds *p, u32 level)
{
	int ret;

	mutex_lock(&p->lock);
	p->level = level;
	ret = auo_lvds_light_update(p);
	mutex_unlock(&p->lock);

	return ret;
}

int auo_lvds_power_set_dcr(struct auo_lvds *p, bool on)
{
	int ret;

	mutex_lock(&p->lock);
	ret = auo_lvds_line_set(p, AUO_LVDS_DCR, on && p->state >= AUO_LVDS_PREPARED);
	if (!ret)
		p->dcr = on;
	mutex_unlock(&p->lock);

	return ret;
}

static void auo_lvds_power_release(void *data)
{
	struct auo_lvds *p = data;

	auo_lvds_power_halt(p, true);

	/*
	 * The next probe starts the off time afresh if it finds VDD off. A
	 * regulator that is switched only through its parent never reads so.
	 */
	if (auo_lvds_line_read(p, AUO_LVDS_VDD))
		auo_lvds_wait(p, AUO_LVDS_VDD_OFF_TO_ON);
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
 * Return: 0, or an error that has been reported.
 */
int auo_lvds_power_init(struct auo_lvds *p)
{
	bool on[AUO_LVDS_NUM_LINES] = { };
	bool lit = true;
	int id, ret;

	for (id = 0; id < AUO_LVDS_NUM_LINES; id++) {
		if (!p->lines[id].wired || id == AUO_LVDS_VEDID)
			continue;
		ret = auo_lvds_line_read(p, id);
		if (ret < 0)
			return dev_err_probe(p->dev, ret, "%s: cannot read it\n",
					     auo_lvds_line_property[id]);
		on[id] = ret;
		if (!on[id] && id != AUO_LVDS_DCR)
			lit = false;
	}

	mutex_init(&p->lock);
	/* The lock nests inside our own backlight's, but outside another driver's. */
	if (p->backlight)
		lockdep_set_subclass(&p->lock, SINGLE_DEPTH_NESTING);
	INIT_WORK(&p->linger_work, auo_lvds_linger_work);

	p->vdd_notifier.notifier_call = auo_lvds_vdd_event;
	ret = devm_regulator_register_notifier(p->lines[AUO_LVDS_VDD].supply, &p->vdd_notifier) ?:
	      devm_add_action(p->dev, auo_lvds_power_release, p);
	if (ret)
		return ret;

	/* Nothing tells how long VDD has been off. */
	if (!on[AUO_LVDS_VDD] || (p->lines[AUO_LVDS_ENABLE].wired && !on[AUO_LVDS_ENABLE]))
		auo_lvds_power_restart_off_time(p);

	on[AUO_LVDS_VDD] = lit;

	for (id = 0; id < AUO_LVDS_NUM_LINES && !ret; id++) {
		struct auo_lvds_line *line = &p->lines[id];

		if (line->supply)
			ret = auo_lvds_line_set(p, id, on[id]);
		else if (line->gpio || (id == AUO_LVDS_PWM && line->wired && !on[id]))
			ret = auo_lvds_line_drive(p, id, on[id]);
	}

	/* Also after a failure, so that the release puts them out in order. */
	for (id = 0; id < AUO_LVDS_NUM_LINES; id++)
		if (!p->lines[id].supply)
			p->lines[id].on = on[id];

	p->lit = lit;
	if (lit)
		p->state = AUO_LVDS_ENABLED;
	else
		auo_lvds_linger(p, 0);

	return ret;
}
