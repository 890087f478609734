/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The simulated board.
 */

#ifndef AUO_LVDS_SIM_BOARD_H
#define AUO_LVDS_SIM_BOARD_H

struct sim_sheet;

extern struct platform_driver sim_board_driver;
extern struct platform_driver sim_pmic_driver;

void sim_reset(const struct sim_sheet *sheet, unsigned long quirks);

#endif /* AUO_LVDS_SIM_BOARD_H */
