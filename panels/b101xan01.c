// SPDX-License-Identifier: GPL-2.0-only
/* AU Optronics B101XAN01.3, 10.1 inches, 1366x768 */

#include "table.h"

static const struct drm_display_mode modes[] = {
	{
		.clock = 70700,
		.hdisplay = 1366,
		.hsync_start = 1366 + 48,
		.hsync_end = 1366 + 48 + 32,
		.htotal = 1366 + 48 + 32 + 32,
		.vdisplay = 768,
		.vsync_start = 768 + 4,
		.vsync_end = 768 + 4 + 6,
		.vtotal = 768 + 4 + 6 + 19,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
};

const struct auo_lvds_desc auo_lvds_b101xan01 = {
	.name = "B101XAN01",
	.datasheet = "B101XAN01.3 rev 0.2, 2013-09-18",
	.edid_code = 0x13dc,
	.modes = modes,
	.num_modes = ARRAY_SIZE(modes),
	.clock_khz = { .min = 66900, .max = 80000 },
	.htotal = { .min = 1406, .max = 2610 },
	.vtotal = { .min = 777, .max = 808 },
	/* The sheet's text gives only T3; the rest is the B101EW05's. */
	.delay_us = {
		.vdd_to_video = { .min = 0, .max = 50000 },
		.video_to_light = { .min = 200000 },
		.vled_to_pwm = { .min = 10000 },
		.pwm_to_led_en = { .min = 0, .max = 180000 },
		.led_en_to_pwm_off = { .min = 0, .max = 180000 },
		.pwm_to_vled_off = { .min = 10000 },
		.dark_to_video_off = { .min = 200000 },
		.video_to_vdd_off = { .min = 0, .max = 50000 },
		.vdd_off_to_on = { .min = 500000 },
	},
	.pwm_hz = { .min = 200, .max = 2000 },
	.min_duty = 5,
	.width_mm = 223,
	.height_mm = 125,
	.bus_format = MEDIA_BUS_FMT_RGB888_1X7X4_SPWG,
	.bpc = 8,
	.links = 1,
};
