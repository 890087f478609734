/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The power sequence. Each call may sleep for as long as the datasheet asks.
 */

#ifndef AUO_LVDS_POWER_H
#define AUO_LVDS_POWER_H

#include "interval.h"

struct auo_lvds_desc;
struct auo_lvds_power;
struct auo_lvds_wiring;
struct device;

/**
 * enum auo_lvds_state - how far up the power sequence the panel is
 * @AUO_LVDS_OFF: all lines are off
 * @AUO_LVDS_LINGERING: no host needs VDD, and it is about to be cut
 * @AUO_LVDS_PREPARED: VDD is on, and video may be starting or stopping
 * @AUO_LVDS_ENABLED: video runs, and the backlight follows the brightness
 */
enum auo_lvds_state {
	AUO_LVDS_OFF,
	AUO_LVDS_LINGERING,
	AUO_LVDS_PREPARED,
	AUO_LVDS_ENABLED,
};

/**
 * struct auo_lvds_board - what the board does by itself
 * @off_on_delay_us: the off time that the regulator core keeps on VDD, or 0
 * @least_start_us: how long the host surely takes from prepare to video
 * @video_first: whether it starts its video before it prepares the panel
 */
struct auo_lvds_board {
	u32 off_on_delay_us;
	unsigned int least_start_us;
	bool video_first;
};

/* A stopwatch for each field of struct auo_lvds_delays, and for video off to video on. */
struct auo_lvds_intervals {
	struct auo_lvds_interval vdd_to_video;
	struct auo_lvds_interval video_to_light;
	struct auo_lvds_interval vled_to_pwm;
	struct auo_lvds_interval pwm_to_led_en;
	struct auo_lvds_interval led_en_to_pwm_off;
	struct auo_lvds_interval pwm_to_vled_off;
	struct auo_lvds_interval dark_to_video_off;
	struct auo_lvds_interval video_to_vdd_off;
	struct auo_lvds_interval vdd_off_to_on;
	struct auo_lvds_interval restart;
};

struct auo_lvds_power *auo_lvds_power_create(struct device *dev, struct auo_lvds_wiring *wiring,
					     const struct auo_lvds_desc *desc,
					     const struct auo_lvds_board *board);
void auo_lvds_power_set_model(struct auo_lvds_power *power, const struct auo_lvds_desc *desc);
void auo_lvds_power_await_off_time(struct auo_lvds_power *power);

/* The host's four steps */
int auo_lvds_power_prepare(struct auo_lvds_power *power);
int auo_lvds_power_enable(struct auo_lvds_power *power);
void auo_lvds_power_disable(struct auo_lvds_power *power);
void auo_lvds_power_unprepare(struct auo_lvds_power *power);

/* VDD without video, for the EEPROM */
int auo_lvds_power_pulse(struct auo_lvds_power *power, ktime_t *end);
void auo_lvds_power_off(struct auo_lvds_power *power);

/* The system's sleep and shutdown */
void auo_lvds_power_suspend(struct auo_lvds_power *power);
void auo_lvds_power_resume(struct auo_lvds_power *power);
void auo_lvds_power_restart_off_time(struct auo_lvds_power *power);
void auo_lvds_power_halt(struct auo_lvds_power *power);

/* The user's settings */
int auo_lvds_power_set_level(struct auo_lvds_power *power, unsigned int level);
int auo_lvds_power_set_dcr(struct auo_lvds_power *power, bool on);
bool auo_lvds_power_get_dcr(struct auo_lvds_power *power);

bool auo_lvds_power_has_video(struct auo_lvds_power *power);
bool auo_lvds_power_wanted(struct auo_lvds_power *power);
enum auo_lvds_state auo_lvds_power_report(struct auo_lvds_power *power,
					  struct auo_lvds_intervals *intervals);

#endif /* AUO_LVDS_POWER_H */
