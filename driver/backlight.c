// SPDX-License-Identifier: GPL-2.0-only
/*
 * The backlight class device. It is not made the DRM panel's backlight, because
 * the DRM core would overwrite the user's bl_power at each modeset.
 */

#include <linux/backlight.h>

#include "backlight.h"
#include "power.h"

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

int auo_lvds_backlight_register(struct device *dev, struct auo_lvds_power *power,
				unsigned int level, unsigned int max_level)
{
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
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
