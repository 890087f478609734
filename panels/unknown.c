// SPDX-License-Identifier: GPL-2.0-only
/* Panels that have no descriptor. That these limits suit them is a guess. */

#include "table.h"

/* One with an EDID is from a laptop, and gets what suits all the B101 and B140 models. */
const struct auo_lvds_desc auo_lvds_unknown = {
	.name = "unknown panel",
	.datasheet = "none",
	.is_guess = true,
	.delay_us = {
		.vdd_to_video = { .min = 0, .max = 50000 },
		.video_to_light = { .min = 250000 },
		.vled_to_pwm = { .min = 10000 },
		.pwm_to_led_en = { .min = 10000, .max = 180000 },
		.led_en_to_pwm_off = { .min = 10000, .max = 180000 },
		.pwm_to_vled_off = { .min = 10000, .max = 200000 },
		.dark_to_video_off = { .min = 200000 },
		.video_to_vdd_off = { .min = 500, .max = 50000 },
		.vdd_off_to_on = { .min = 500000 },
	},
	.long_waits_to_vled = true,
	.pwm_hz = { .min = 200, .max = 1000 },
	.min_duty = 5,
	.fast_pwm_hz = 300,
	.fast_min_duty = 15,
};

/* One without may be an industrial or a monitor's: the longest waits of AUO's in mainline. */
const struct auo_lvds_desc auo_lvds_without_edid = {
	.name = "unknown panel",
	.datasheet = "none",
	.is_guess = true,
	.delay_us = {
		.vdd_to_video = { .min = 30000, .max = 50000 },
		.video_to_light = { .min = 450000 },
		.vled_to_pwm = { .min = 10000 },
		.pwm_to_led_en = { .min = 10000, .max = 180000 },
		.led_en_to_pwm_off = { .min = 10000, .max = 180000 },
		.pwm_to_vled_off = { .min = 10000, .max = 200000 },
		.dark_to_video_off = { .min = 200000 },
		.video_to_vdd_off = { .min = 500, .max = 50000 },
		.vdd_off_to_on = { .min = 1000000 },
	},
	.long_waits_to_vled = true,
	.pwm_hz = { .min = 200, .max = 1000 },
	.min_duty = 5,
	.fast_pwm_hz = 300,
	.fast_min_duty = 15,
};
