/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The simulated panel's inputs.
 */

#ifndef AUO_LVDS_SIM_PANEL_H
#define AUO_LVDS_SIM_PANEL_H

#include "state.h"

struct drm_display_mode;

extern const char *const sim_pin_names[SIM_PINS];

void sim_panel_set(enum sim_pin pin, bool high);
void sim_panel_pwm(u64 duty_ns, u64 period_ns);
void sim_panel_video(const struct drm_display_mode *mode, u32 bus_format);
void sim_panel_print_limits(void);

#endif /* AUO_LVDS_SIM_PANEL_H */
