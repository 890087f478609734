// SPDX-License-Identifier: GPL-2.0-only
/* AU Optronics B101EVN02.0, 10.1 inches, 1280x800 */

#include "table.h"

static const struct drm_display_mode modes[] = {
	{
		.clock = 71200,
		.hdisplay = 1280,
		.hsync_start = 1280 + 8,
		.hsync_end = 1280 + 8 + 10,
		.htotal = 1280 + 8 + 10 + 166,
		.vdisplay = 800,
		.vsync_start = 800 + 3,
		.vsync_end = 800 + 3 + 1,
		.vtotal = 800 + 3 + 1 + 4,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
};

const struct auo_lvds_desc auo_lvds_b101evn02 = {
	.name = "B101EVN02",
	.datasheet = "B101EVN02.0 rev 0.1, 2012-02-06",
	/* The sheet uses both names for the one panel. */
	.edid_alias = "B101EVT03",
	.edid_code = 0x30d4,
	.modes = modes,
	.num_modes = ARRAY_SIZE(modes),
	/* The sheet's periods; its blanking figures disagree with them. */
	.clock_khz = { .min = 64000, .max = 85000 },
	.htotal = { .min = 1310, .max = 2047 },
	.vtotal = { .min = 808, .max = 1023 },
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
	.pwm_hz = { .min = 200, .max = 20000 },
	.min_duty = 5,
	.width_mm = 217,
	.height_mm = 136,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bpc = 6,
	.links = 1,
	.has_dcr = true,
};
