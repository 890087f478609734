// SPDX-License-Identifier: GPL-2.0-only
/* AU Optronics B101EW02 V0, 10.1 inches, 1280x720 */

#include "table.h"

static const struct drm_display_mode modes[] = {
	{
		.clock = 61500,
		.hdisplay = 1280,
		.hsync_start = 1280 + 48,
		.hsync_end = 1280 + 48 + 32,
		.htotal = 1280 + 48 + 32 + 32,
		.vdisplay = 720,
		.vsync_start = 720 + 3,
		.vsync_end = 720 + 3 + 6,
		.vtotal = 720 + 3 + 6 + 7,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
};

const struct auo_lvds_desc auo_lvds_b101ew02 = {
	.name = "B101EW02",
	.datasheet = "B101EW02 V0 rev 1.0, 2009-04-21",
	.edid_code = 0x20d5,
	.modes = modes,
	.num_modes = ARRAY_SIZE(modes),
	.clock_khz = { .min = 57200, .max = 90000 },
	.htotal = { .min = 1310, .max = 2047 },
	.vtotal = { .min = 728, .max = 1023 },
	.delay_us = {
		.vdd_to_video = { .min = 0, .max = 50000 },		/* T2 */
		.video_to_light = { .min = 200000 },			/* T3 */
		.vled_to_pwm = { .min = 10000 },			/* T5 */
		.pwm_to_led_en = { .min = 10000 },			/* T6 */
		.led_en_to_pwm_off = { .min = 0 },			/* T7 */
		.pwm_to_vled_off = { .min = 10000, .max = 200000 },	/* T8 */
		.dark_to_video_off = { .min = 200000 },			/* T10 */
		.video_to_vdd_off = { .min = 500, .max = 50000 },	/* T11 */
		.vdd_off_to_on = { .min = 400000 },			/* T13 */
	},
	/* The sheet has lost its figure; the G121EAN01.2's has the same steps. */
	.long_waits_to_vled = true,
	.pwm_hz = { .min = 100, .max = 1000 },
	.min_duty = 5,
	/* The sheet's table says 500 Hz and its note 300 Hz: the stricter. */
	.fast_pwm_hz = 300,
	.fast_min_duty = 15,
	.width_mm = 223,
	.height_mm = 125,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bpc = 6,
	.links = 1,
};
