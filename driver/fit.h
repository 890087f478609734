/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Warnings for a node that does not suit the panel that is plugged in.
 */

#ifndef AUO_LVDS_FIT_H
#define AUO_LVDS_FIT_H

#include <linux/types.h>

struct auo_lvds_desc;
struct auo_lvds_edid;
struct auo_lvds_modes;
struct auo_lvds_node;
struct auo_lvds_wiring;
struct device;

void auo_lvds_check_fit(struct device *dev, const struct auo_lvds_node *node,
			const struct auo_lvds_modes *modes, const struct auo_lvds_edid *edid);
void auo_lvds_check_wiring(struct device *dev, const struct auo_lvds_wiring *wiring,
			   const struct auo_lvds_desc *desc, bool named);
bool auo_lvds_check_size(struct device *dev, const struct auo_lvds_node *node,
			 const struct auo_lvds_edid *edid);
void auo_lvds_check_named(struct device *dev, const struct auo_lvds_desc *desc,
			  const struct auo_lvds_edid *edid);

#endif /* AUO_LVDS_FIT_H */
