/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The simulated I2C bus.
 */

#ifndef AUO_LVDS_SIM_BUS_H
#define AUO_LVDS_SIM_BUS_H

struct device;

int sim_bus_add(struct device *dev);

#endif /* AUO_LVDS_SIM_BUS_H */
