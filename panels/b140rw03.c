// SPDX-License-Identifier: GPL-2.0-only
/* AU Optronics B140RW03 V1, 14 inches, 1600x900 */

#include "../panel-auo-lvds.h"

const struct auo_lvds_desc auo_lvds_b140rw03 = {
	.name = "B140RW03",
	.datasheet = "B140RW03 V1 rev 0.2, 2011-01-10",
	.edid_code = 0x313e,
	.mode = {
		.clock = 114400000,
		.axis[AUO_LVDS_H] = { 1600, 64, 42, 356 },
		.axis[AUO_LVDS_V] = { 900, 3, 3, 18 },
		.flags = AUO_LVDS_MODE_FLAGS,
	},
	.low_rate_clock = 76270000,
	/* The sheet counts pixels per link, and sets no limits on the clock. */
	.total[AUO_LVDS_H] = { 2 * 840, 2 * 2047 },
	.total[AUO_LVDS_V] = { 908, 2047 },
	.delay = {
		[AUO_LVDS_VDD_TO_VIDEO]		= { 0, AUO_LVDS_MS(50) },
		[AUO_LVDS_VIDEO_TO_LIGHT]	= { AUO_LVDS_MS(250) },
		[AUO_LVDS_VLED_TO_PWM]		= { AUO_LVDS_MS(10) },
		[AUO_LVDS_PWM_TO_LED_EN]	= { AUO_LVDS_MS(10), AUO_LVDS_MS(180) },
		[AUO_LVDS_LED_EN_TO_PWM_OFF]	= { AUO_LVDS_MS(10), AUO_LVDS_MS(180) },
		[AUO_LVDS_PWM_TO_VLED_OFF]	= { AUO_LVDS_MS(10) },
		[AUO_LVDS_DARK_TO_VIDEO_OFF]	= { AUO_LVDS_MS(200) },
		[AUO_LVDS_VIDEO_TO_VDD_OFF]	= { 0, AUO_LVDS_MS(50) },
		[AUO_LVDS_VDD_OFF_TO_ON]	= { AUO_LVDS_MS(500) },
	},
	.pwm_hz = { 200, 20000 },
	.min_duty = 5,
	.width_mm = 310,
	.height_mm = 174,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bpc = 6,
	.links = 2,
};
