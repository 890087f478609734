// SPDX-License-Identifier: GPL-2.0-only
/*
 * A panel that has no descriptor. These limits satisfy every known model at
 * once; that they suit other panels too is a guess. The EDID gives the rest.
 */

#include "../panel-auo-lvds.h"

const struct auo_lvds_desc auo_lvds_unknown = {
	.name = "unknown panel",
	.datasheet = "none",
	.delay = {
		[AUO_LVDS_VDD_TO_VIDEO]		= { 0, AUO_LVDS_MS(50) },
		[AUO_LVDS_VIDEO_TO_LIGHT]	= { AUO_LVDS_MS(250) },
		[AUO_LVDS_VLED_TO_PWM]		= { AUO_LVDS_MS(10) },
		[AUO_LVDS_PWM_TO_LED_EN]	= { AUO_LVDS_MS(10), AUO_LVDS_MS(180) },
		[AUO_LVDS_LED_EN_TO_PWM_OFF]	= { AUO_LVDS_MS(10), AUO_LVDS_MS(180) },
		[AUO_LVDS_PWM_TO_VLED_OFF]	= { AUO_LVDS_MS(10), AUO_LVDS_MS(200) },
		[AUO_LVDS_DARK_TO_VIDEO_OFF]	= { AUO_LVDS_MS(200) },
		[AUO_LVDS_VIDEO_TO_VDD_OFF]	= { AUO_LVDS_US(500), AUO_LVDS_MS(50) },
		[AUO_LVDS_VDD_OFF_TO_ON]	= { AUO_LVDS_MS(500) },
	},
	.pwm_hz = { 200, 1000 },
	.min_duty = 5,
	.fast_pwm_hz = 300,
	.fast_min_duty = 15,
};
