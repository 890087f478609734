// SPDX-License-Identifier: GPL-2.0-only
/* AU Optronics B101XAN01.3, 10.1 inches, 1366x768 */

#include "../panel-auo-lvds.h"

const struct auo_lvds_desc auo_lvds_b101xan01 = {
	.name = "B101XAN01",
	.datasheet = "B101XAN01.3 rev 0.2, 2013-09-18",
	.edid_code = 0x13dc,
	.mode = {
		.clock = 70700000,
		.axis[AUO_LVDS_H] = { 1366, 48, 32, 32 },
		.axis[AUO_LVDS_V] = { 768, 4, 6, 19 },
		.flags = AUO_LVDS_MODE_FLAGS,
	},
	.clock = { 6690, 8000 },
	.total[AUO_LVDS_H] = { 1406, 2610 },
	.total[AUO_LVDS_V] = { 777, 808 },
	/* The sheet's text gives only T3; the rest is the B101EW05's. */
	.delay = {
		[AUO_LVDS_VDD_TO_VIDEO]		= { 0, AUO_LVDS_MS(50) },
		[AUO_LVDS_VIDEO_TO_LIGHT]	= { AUO_LVDS_MS(200) },
		[AUO_LVDS_VLED_TO_PWM]		= { AUO_LVDS_MS(10) },
		[AUO_LVDS_PWM_TO_LED_EN]	= { 0, AUO_LVDS_MS(180) },
		[AUO_LVDS_LED_EN_TO_PWM_OFF]	= { 0, AUO_LVDS_MS(180) },
		[AUO_LVDS_PWM_TO_VLED_OFF]	= { AUO_LVDS_MS(10) },
		[AUO_LVDS_DARK_TO_VIDEO_OFF]	= { AUO_LVDS_MS(200) },
		[AUO_LVDS_VIDEO_TO_VDD_OFF]	= { 0, AUO_LVDS_MS(50) },
		[AUO_LVDS_VDD_OFF_TO_ON]	= { AUO_LVDS_MS(500) },
	},
	.pwm_hz = { 200, 2000 },
	.min_duty = 5,
	.width_mm = 223,
	.height_mm = 125,
	.bus_format = MEDIA_BUS_FMT_RGB888_1X7X4_SPWG,
	.bpc = 8,
	.links = 1,
};
