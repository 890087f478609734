// SPDX-License-Identifier: GPL-2.0-only
/* AU Optronics B140RW03 V1, 14 inches, 1600x900 */

#include "table.h"

static const struct drm_display_mode modes[] = {
	{
		.clock = 114400,
		.hdisplay = 1600,
		.hsync_start = 1600 + 64,
		.hsync_end = 1600 + 64 + 42,
		.htotal = 1600 + 64 + 42 + 356,
		.vdisplay = 900,
		.vsync_start = 900 + 3,
		.vsync_end = 900 + 3 + 3,
		.vtotal = 900 + 3 + 3 + 18,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
	{
		.clock = 76270,
		.hdisplay = 1600,
		.hsync_start = 1600 + 64,
		.hsync_end = 1600 + 64 + 42,
		.htotal = 1600 + 64 + 42 + 356,
		.vdisplay = 900,
		.vsync_start = 900 + 3,
		.vsync_end = 900 + 3 + 3,
		.vtotal = 900 + 3 + 3 + 18,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
};

const struct auo_lvds_desc auo_lvds_b140rw03 = {
	.name = "B140RW03",
	.datasheet = "B140RW03 V1 rev 1.0, 2011-01-10",
	.edid_code = 0x313e,
	.modes = modes,
	.num_modes = ARRAY_SIZE(modes),
	/* The sheet counts pixels per link, and sets no limits on the clock. */
	.htotal = { .min = 2 * 840, .max = 2 * 2047 },
	.vtotal = { .min = 908, .max = 2047 },
	.delay_us = {
		.vdd_to_video = { .min = 0, .max = 50000 },
		.video_to_light = { .min = 250000 },
		.vled_to_pwm = { .min = 10000 },
		.pwm_to_led_en = { .min = 10000, .max = 180000 },
		.led_en_to_pwm_off = { .min = 10000, .max = 180000 },
		.pwm_to_vled_off = { .min = 10000 },
		.dark_to_video_off = { .min = 200000 },
		.video_to_vdd_off = { .min = 0, .max = 50000 },
		.vdd_off_to_on = { .min = 500000 },
	},
	.pwm_hz = { .min = 200, .max = 20000 },
	.min_duty = 5,
	.width_mm = 310,
	.height_mm = 174,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bpc = 6,
	.links = 2,
};
