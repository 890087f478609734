/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The simulated PWM controller.
 */

#ifndef AUO_LVDS_SIM_PWM_H
#define AUO_LVDS_SIM_PWM_H

#include <linux/types.h>

struct device;

int sim_pwm_add(struct device *dev);
void sim_pwm_reset(void);
bool sim_pwm_rests_low(void);
int sim_pwm_suspend(void);

#endif /* AUO_LVDS_SIM_PWM_H */
