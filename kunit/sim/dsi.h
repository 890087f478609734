/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A simulated Raspberry Pi DSI output.
 */

#ifndef AUO_LVDS_SIM_DSI_H
#define AUO_LVDS_SIM_DSI_H

#ifdef CONFIG_DRM_MIPI_DSI
int sim_dsi_register(void);
#else
static inline int sim_dsi_register(void)
{
	return 0;
}
#endif

#endif /* AUO_LVDS_SIM_DSI_H */
