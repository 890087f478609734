// SPDX-License-Identifier: GPL-2.0-only
/* AU Optronics B101EVN02.0, 10.1 inches, 1280x800 */

#include "../panel-auo-lvds.h"

const struct auo_lvds_desc auo_lvds_b101evn02 = {
	.name = "B101EVN02",
	.datasheet = "B101EVN02.0 rev 0.1, 2012-02-06",
	/* The sheet uses both names for the one panel. */
	.edid_alias = "B101EVT03",
	.edid_code = 0x30d4,
	.mode = {
		.clock = 71200000,
		.axis[AUO_LVDS_H] = { 1280, 8, 10, 166 },
		.axis[AUO_LVDS_V] = { 800, 3, 1, 4 },
		.flags = AUO_LVDS_MODE_FLAGS,
	},
	/* The sheet's periods; its blanking figures disagree with them. */
	.clock = { 6400, 8500 },
	.total[AUO_LVDS_H] = { 1310, 2047 },
	.total[AUO_LVDS_V] = { 808, 1023 },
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
	.pwm_hz = { 200, 20000 },
	.min_duty = 5,
	.width_mm = 217,
	.height_mm = 136,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bpc = 6,
	.links = 1,
	.has_dcr = true,
};
