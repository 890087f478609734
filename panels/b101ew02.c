// SPDX-License-Identifier: GPL-2.0-only
/* AU Optronics B101EW02 V0, 10.1 inches, 1280x720 */

#include "../panel-auo-lvds.h"

const struct auo_lvds_desc auo_lvds_b101ew02 = {
	.name = "B101EW02",
	.datasheet = "B101EW02 V0 rev 0.3, 2009-04-21",
	.edid_code = 0x20d5,
	.mode = {
		.clock = 61500000,
		.axis[AUO_LVDS_H] = { 1280, 48, 32, 32 },
		.axis[AUO_LVDS_V] = { 720, 3, 6, 7 },
		.flags = AUO_LVDS_MODE_FLAGS,
	},
	.clock = { 5720, 9000 },
	.total[AUO_LVDS_H] = { 1310, 2047 },
	.total[AUO_LVDS_V] = { 728, 1023 },
	.delay = {
		[AUO_LVDS_VDD_TO_VIDEO]		= { 0, AUO_LVDS_MS(50) },
		[AUO_LVDS_VIDEO_TO_LIGHT]	= { AUO_LVDS_MS(200) },
		[AUO_LVDS_VLED_TO_PWM]		= { AUO_LVDS_MS(10) },
		[AUO_LVDS_PWM_TO_LED_EN]	= { AUO_LVDS_MS(10) },
		[AUO_LVDS_LED_EN_TO_PWM_OFF]	= { 0 },
		[AUO_LVDS_PWM_TO_VLED_OFF]	= { AUO_LVDS_MS(10), AUO_LVDS_MS(200) },
		[AUO_LVDS_DARK_TO_VIDEO_OFF]	= { AUO_LVDS_MS(200) },
		[AUO_LVDS_VIDEO_TO_VDD_OFF]	= { AUO_LVDS_US(500), AUO_LVDS_MS(50) },
		[AUO_LVDS_VDD_OFF_TO_ON]	= { AUO_LVDS_MS(400) },
	},
	.pwm_hz = { 100, 1000 },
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
