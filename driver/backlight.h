/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The backlight class device.
 */

#ifndef AUO_LVDS_BACKLIGHT_H
#define AUO_LVDS_BACKLIGHT_H

struct auo_lvds_desc;
struct auo_lvds_power;
struct auo_lvds_wiring;
struct device;

int auo_lvds_backlight_add(struct device *dev, struct auo_lvds_power *power,
			   struct auo_lvds_wiring *wiring, const struct auo_lvds_desc *desc,
			   unsigned int level);

#endif /* AUO_LVDS_BACKLIGHT_H */
