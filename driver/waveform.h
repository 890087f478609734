/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * From a brightness to a PWM waveform that the model allows.
 */

#ifndef AUO_LVDS_WAVEFORM_H
#define AUO_LVDS_WAVEFORM_H

#include <linux/types.h>

struct auo_lvds_desc;

#define AUO_LVDS_MAX_LEVEL	1023

u32 auo_lvds_allowed_period(const struct auo_lvds_desc *desc, u64 period_ns);
u32 auo_lvds_least_duty(const struct auo_lvds_desc *desc, u32 period_ns);
u32 auo_lvds_level_to_duty(const struct auo_lvds_desc *desc, u32 period_ns, unsigned int level);

#endif /* AUO_LVDS_WAVEFORM_H */
