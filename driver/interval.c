// SPDX-License-Identifier: GPL-2.0-only
/*
 * A stopwatch for one interval of the power sequence. One that is not running,
 * as when a line is not wired, is neither waited for nor measured.
 */

#include <linux/delay.h>

#include "interval.h"

/* Not msleep() or fsleep(), which overshoot by a tick or by a quarter. */
#define AUO_LVDS_SLACK_US	100

void auo_lvds_sleep_until(ktime_t deadline)
{
	ktime_t now = ktime_get_boottime();
	unsigned long us;

	if (!ktime_after(deadline, now))
		return;

	us = ktime_us_delta(deadline, now);
	usleep_range(us + 1, us + AUO_LVDS_SLACK_US);
}

void auo_lvds_interval_begin_at(struct auo_lvds_interval *interval, ktime_t start)
{
	interval->running = true;
	interval->start = start;
	interval->seen = true;
}

void auo_lvds_interval_begin(struct auo_lvds_interval *interval)
{
	auo_lvds_interval_begin_at(interval, ktime_get_boottime());
}

/* Begin an interval that is to be waited for, but whose true length is not known. */
void auo_lvds_interval_assume(struct auo_lvds_interval *interval, ktime_t latest_start)
{
	auo_lvds_interval_begin_at(interval, latest_start);
	interval->seen = false;
}

void auo_lvds_interval_cancel(struct auo_lvds_interval *interval)
{
	interval->running = false;
}

/* Sleep until the interval is @min_us long. */
void auo_lvds_interval_wait(const struct auo_lvds_interval *interval, unsigned int min_us)
{
	if (interval->running)
		auo_lvds_sleep_until(ktime_add_us(interval->start, min_us));
}

/* Note the interval's length, which is negative if its edges came in the wrong order. */
void auo_lvds_interval_end_at(struct auo_lvds_interval *interval, ktime_t end)
{
	if (!interval->running)
		return;

	interval->running = false;
	interval->measured = interval->seen;
	interval->length_us = ktime_us_delta(end, interval->start);
}

/* Sleep until the interval is @min_us long, and end it. */
void auo_lvds_interval_end(struct auo_lvds_interval *interval, unsigned int min_us)
{
	auo_lvds_interval_wait(interval, min_us);
	auo_lvds_interval_end_at(interval, ktime_get_boottime());
}
