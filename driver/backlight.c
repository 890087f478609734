// SPDX-License-Identifier: GPL-2.0-only
/*
 * The backlight class device. It is not made the DRM panel's backlight, because
 * the DRM core would overwrite the user's bl_power at each modeset.
 */

#include <linux/backlight.h>

#include "backlight.h"
#include "power.h"
#include "waveform.h"
#include "wiring.h"

static int auo_lvds_backlight_update(struct backlight_device *bl)
{
	/*
	 * Not backlight_get_brightness(): fbdev's blanking reaches the panel
	 * through the host anyway, and its flag would keep the backlight off
	 * for a DRM client that takes over from a blanked console.
	 */
	bool on = bl->props.power == BACKLIGHT_POWER_ON;

	return auo_lvds_power_set_level(bl_get_data(bl), on ? bl->props.brightness : 0);
}

static const struct backlight_ops auo_lvds_backlight_ops = {
	.update_status = auo_lvds_backlight_update,
};

static int auo_lvds_backlight_register(struct device *dev, struct auo_lvds_power *power,
				       unsigned int level, unsigned int max_level)
{
	struct backlight_properties props = {
		/* GNOME takes 0 to be lit on a raw one with few steps, and dims to it. */
		.type = max_level == 1 ? BACKLIGHT_PLATFORM : BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_NON_LINEAR,
		.max_brightness = max_level,
		.brightness = level,
	};
	struct backlight_device *bl;

	bl = devm_backlight_device_register(dev, dev_name(dev), dev, power,
					    &auo_lvds_backlight_ops, &props);
	if (IS_ERR(bl))
		return PTR_ERR(bl);

	/* A failure is reported, and is no reason to give up a lit panel. */
	backlight_update_status(bl);

	return 0;
}

/**
 * auo_lvds_backlight_add() - register the backlight, if the board has one that is ours
 * @dev: the panel's device
 * @power: the sequence
 * @wiring: the lines
 * @desc: the model
 * @level: the first brightness, unless the bootloader has lit the panel at another
 *
 * Return: 0, or an error.
 */
int auo_lvds_backlight_add(struct device *dev, struct auo_lvds_power *power,
			   struct auo_lvds_wiring *wiring, const struct auo_lvds_desc *desc,
			   unsigned int level)
{
	if (wiring->dimmer.backlight || !auo_lvds_wiring_has_light(wiring))
		return 0;
	if (!wiring->dimmer.pwm)
		return auo_lvds_backlight_register(dev, power, 1, 1);

	if (wiring->found_lit && auo_lvds_dimmer_read(&wiring->dimmer) > 0)
		level = auo_lvds_dimmer_adopt(&wiring->dimmer, desc);

	return auo_lvds_backlight_register(dev, power, level, AUO_LVDS_MAX_LEVEL);
}
