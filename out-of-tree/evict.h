/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Unbinding the devices that may point to a panel, ours or another driver's.
 */

#ifndef AUO_LVDS_EVICT_H
#define AUO_LVDS_EVICT_H

#include <linux/types.h>

struct device;
struct device_node;

bool auo_lvds_display_is_open(struct device *panel);
void auo_lvds_evict_hosts(struct device *panel, struct device_node *neighbour);

#endif /* AUO_LVDS_EVICT_H */
