// SPDX-License-Identifier: GPL-2.0-only
/* AU Optronics B116XW03 V0, 11.6 inches, 1366x768 */

#include "table.h"

static const struct drm_display_mode modes[] = {
	{
		.clock = 69300,
		.hdisplay = 1366,
		.hsync_start = 1366 + 48,
		.hsync_end = 1366 + 48 + 32,
		.htotal = 1366 + 48 + 32 + 10,
		.vdisplay = 768,
		.vsync_start = 768 + 3,
		.vsync_end = 768 + 3 + 6,
		.vtotal = 768 + 3 + 6 + 16,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
};

const struct auo_lvds_desc auo_lvds_b116xw03v0 = {
	.name = "B116XW03",
	.datasheet = "B116XW03 V0 rev 0.3, 2010-07-19",
	.edid_code = 0x305c,
	.modes = modes,
	.num_modes = ARRAY_SIZE(modes),
	.clock_khz = { .min = 65000, .max = 80000 },
	.htotal = { .min = 1396, .max = 2000 },
	.vtotal = { .min = 776, .max = 1000 },
	.delay_us = {
		.vdd_to_video = { .min = 0, .max = 50000 },
		.video_to_light = { .min = 200000 },
		.vled_to_pwm = { .min = 10000 },
		.pwm_to_led_en = { .min = 10000, .max = 180000 },
		.led_en_to_pwm_off = { .min = 10000, .max = 180000 },
		.pwm_to_vled_off = { .min = 10000 },
		.dark_to_video_off = { .min = 200000 },
		.video_to_vdd_off = { .min = 0, .max = 50000 },
		.vdd_off_to_on = { .min = 500000 },
	},
	.pwm_hz = { .min = 900, .max = 1100 },
	.min_duty = 5,
	.width_mm = 256,
	.height_mm = 144,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bpc = 6,
	.links = 1,
	.has_dcr = true,
};
