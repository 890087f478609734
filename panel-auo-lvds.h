/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * AU Optronics LVDS panels: what a datasheet says of a model.
 */

#ifndef PANEL_AUO_LVDS_H
#define PANEL_AUO_LVDS_H

#include <linux/media-bus-format.h>
#include <linux/mod_devicetable.h>

#include <drm/drm_modes.h>

/**
 * struct auo_lvds_range - what a datasheet allows
 * @min: the least value
 * @max: the greatest value, or 0 if the datasheet gives none
 */
struct auo_lvds_range {
	unsigned int min;
	unsigned int max;
};

/**
 * struct auo_lvds_delays - the intervals of the power sequence
 * @vdd_to_video: T2, from VDD on to video on
 * @video_to_light: T3, from video on to backlight on
 * @vled_to_pwm: T8, from VLED on to PWM on
 * @pwm_to_led_en: T9, from PWM on to LED_EN on
 * @led_en_to_pwm_off: T10, from LED_EN off to PWM off
 * @pwm_to_vled_off: T11, from PWM off to VLED off
 * @dark_to_video_off: T4, from backlight off to video off
 * @video_to_vdd_off: T5, from video off to VDD off
 * @vdd_off_to_on: T7, from VDD off to VDD on
 *
 * They run from a rising rail at 90%, and T7 from VDD at 10%.
 * The symbols are those of most sheets. A descriptor notes any others.
 */
struct auo_lvds_delays {
	struct auo_lvds_range vdd_to_video;
	struct auo_lvds_range video_to_light;
	struct auo_lvds_range vled_to_pwm;
	struct auo_lvds_range pwm_to_led_en;
	struct auo_lvds_range led_en_to_pwm_off;
	struct auo_lvds_range pwm_to_vled_off;
	struct auo_lvds_range dark_to_video_off;
	struct auo_lvds_range video_to_vdd_off;
	struct auo_lvds_range vdd_off_to_on;
};

/**
 * struct auo_lvds_desc - one model, as its datasheet gives it
 * @name: the model's name without its revision
 * @datasheet: the revision of the panel and of the sheet
 * @is_guess: whether it stands for panels whose datasheet we do not have
 * @edid_alias: another name that the model's EDID may carry, or NULL
 * @edid_code: the product code in the datasheet's EDID, or 0 if the model has none
 * @modes: the modes, the preferred one first
 * @num_modes: how many there are
 * @clock_khz: the pixel clock over all links
 * @htotal: the line period over all links, in pixels
 * @vtotal: the frame period, in lines
 * @delay_us: the limits of the power sequence
 * @long_waits_to_vled: whether "backlight on" and "off" in @delay_us are the
 *	edges of VLED; otherwise they are those of LED_EN
 * @pwm_hz: the dimming frequency
 * @min_duty: the least duty, in percent
 * @fast_pwm_hz: the frequency above which @fast_min_duty applies, or 0
 * @fast_min_duty: the least duty above @fast_pwm_hz, in percent
 * @width_mm: the width of the active area
 * @height_mm: the height of the active area
 * @bus_format: a MEDIA_BUS_FMT_* value
 * @bpc: bits per colour
 * @has_depth_pin: whether a pin can switch it from 18 bits to the 24 of VESA
 * @links: the number of LVDS links
 * @has_dcr: whether the connector has a DCR_EN pin
 *
 * An unknown panel's descriptor has only the limits of power and backlight.
 */
struct auo_lvds_desc {
	const char *name;
	const char *datasheet;
	bool is_guess;
	const char *edid_alias;
	u16 edid_code;

	const struct drm_display_mode *modes;
	unsigned int num_modes;
	struct auo_lvds_range clock_khz;
	struct auo_lvds_range htotal;
	struct auo_lvds_range vtotal;

	struct auo_lvds_delays delay_us;
	bool long_waits_to_vled;

	struct auo_lvds_range pwm_hz;
	unsigned int min_duty;
	unsigned int fast_pwm_hz;
	unsigned int fast_min_duty;

	unsigned int width_mm;
	unsigned int height_mm;
	u32 bus_format;
	unsigned int bpc;
	bool has_depth_pin;
	unsigned int links;
	bool has_dcr;
};

/* Each compatible with its descriptor. */
extern const struct of_device_id auo_lvds_of_match[];

/* For a panel that no descriptor fits: one with an EDID, and one without. */
extern const struct auo_lvds_desc auo_lvds_unknown;
extern const struct auo_lvds_desc auo_lvds_without_edid;

#endif /* PANEL_AUO_LVDS_H */
