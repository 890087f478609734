/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A stopwatch for one interval of the power sequence.
 */

#ifndef AUO_LVDS_INTERVAL_H
#define AUO_LVDS_INTERVAL_H

#include <linux/ktime.h>

/**
 * struct auo_lvds_interval - the time from one edge to another
 * @running: whether the first edge has come, and the second has not
 * @start: when the first edge came, on the clock that counts suspend too
 * @seen: whether the driver saw that edge; if not, @start is the latest that it can be
 * @measured: whether @length_us is valid
 * @length_us: how long the interval was when it last ended
 */
struct auo_lvds_interval {
	bool running;
	ktime_t start;
	bool seen;
	bool measured;
	s64 length_us;
};

void auo_lvds_sleep_until(ktime_t deadline);

void auo_lvds_interval_begin_at(struct auo_lvds_interval *interval, ktime_t start);
void auo_lvds_interval_begin(struct auo_lvds_interval *interval);
void auo_lvds_interval_assume(struct auo_lvds_interval *interval, ktime_t latest_start);
void auo_lvds_interval_cancel(struct auo_lvds_interval *interval);
void auo_lvds_interval_wait(const struct auo_lvds_interval *interval, unsigned int min_us);
void auo_lvds_interval_end_at(struct auo_lvds_interval *interval, ktime_t end);
void auo_lvds_interval_end(struct auo_lvds_interval *interval, unsigned int min_us);

#endif /* AUO_LVDS_INTERVAL_H */
