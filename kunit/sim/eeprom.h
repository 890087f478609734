/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The simulated EDID EEPROM.
 */

#ifndef AUO_LVDS_SIM_EEPROM_H
#define AUO_LVDS_SIM_EEPROM_H

#include <linux/types.h>

struct i2c_msg;
struct sim_sheet;

void sim_eeprom_load(const struct sim_sheet *sheet);
bool sim_eeprom_answers(u16 address);
void sim_eeprom_transfer(struct i2c_msg *msg);

#endif /* AUO_LVDS_SIM_EEPROM_H */
