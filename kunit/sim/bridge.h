/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A simulated SN65DSI83 or SN65DSI84.
 */

#ifndef AUO_LVDS_SIM_BRIDGE_H
#define AUO_LVDS_SIM_BRIDGE_H

#include <linux/types.h>

struct drm_display_mode;
struct i2c_msg;

void sim_bridge_enable(bool high);
void sim_bridge_dsi(const struct drm_display_mode *mode);
bool sim_bridge_answers(u16 address);
void sim_bridge_transfer(struct i2c_msg *msg);

#endif /* AUO_LVDS_SIM_BRIDGE_H */
