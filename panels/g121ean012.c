// SPDX-License-Identifier: GPL-2.0-only
/* AU Optronics G121EAN01.2, 12.1 inches, 1280x800 */

#include "table.h"

/* The sheet gives only the totals. The panel runs on DE, so any porches will do. */
static const struct drm_display_mode modes[] = {
	{
		.clock = 74400,
		.hdisplay = 1280,
		.hsync_start = 1280 + 80,
		.hsync_end = 1280 + 80 + 40,
		.htotal = 1280 + 80 + 40 + 80,
		.vdisplay = 800,
		.vsync_start = 800 + 16,
		.vsync_end = 800 + 16 + 6,
		.vtotal = 800 + 16 + 6 + 16,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
	},
};

const struct auo_lvds_desc auo_lvds_g121ean012 = {
	.name = "G121EAN01",
	.datasheet = "G121EAN01.2 rev 0.2, 2018-02-21",
	.modes = modes,
	.num_modes = ARRAY_SIZE(modes),
	.clock_khz = { .min = 60000, .max = 90000 },
	.htotal = { .min = 1350, .max = 1680 },
	.vtotal = { .min = 808, .max = 900 },
	.delay_us = {
		.vdd_to_video = { .min = 30000, .max = 50000 },		/* T2 */
		.video_to_light = { .min = 175000 },			/* T3 */
		.vled_to_pwm = { .min = 10000 },			/* T4 */
		.pwm_to_led_en = { .min = 10000 },			/* T5 */
		.led_en_to_pwm_off = { .min = 0 },			/* T6 */
		.pwm_to_vled_off = { .min = 10000 },			/* T7 */
		.dark_to_video_off = { .min = 100000 },			/* T8 */
		.video_to_vdd_off = { .min = 0, .max = 50000 },		/* T9 */
		.vdd_off_to_on = { .min = 1000000 },			/* T11 */
	},
	.long_waits_to_vled = true,
	.pwm_hz = { .min = 200, .max = 20000 },
	.min_duty = 1,
	.width_mm = 261,
	.height_mm = 163,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bpc = 6,
	.has_depth_pin = true,
	.links = 1,
};
