/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The backlight class device.
 */

#ifndef AUO_LVDS_BACKLIGHT_H
#define AUO_LVDS_BACKLIGHT_H

struct auo_lvds_power;
struct device;

int auo_lvds_backlight_register(struct device *dev, struct auo_lvds_power *power,
				unsigned int level, unsigned int max_level);

#endif /* AUO_LVDS_BACKLIGHT_H */
