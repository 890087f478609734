/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Winning nodes that also have the "panel-lvds" fallback.
 */

#ifndef AUO_LVDS_CLAIM_H
#define AUO_LVDS_CLAIM_H

struct device;
struct device_driver;

int auo_lvds_claim_init(struct device_driver *drv);
void auo_lvds_claim_give_back(struct device *dev);
void auo_lvds_claim_exit(void);

#endif /* AUO_LVDS_CLAIM_H */
