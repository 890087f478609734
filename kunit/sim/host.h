/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The simulated display controller.
 */

#ifndef AUO_LVDS_SIM_HOST_H
#define AUO_LVDS_SIM_HOST_H

#include <linux/types.h>

struct drm_display_mode;

/* The platform data of a controller whose video does not go straight to the panel. */
struct sim_host_output {
	/* The mode is NULL when the video stops. */
	void (*send)(const struct drm_display_mode *mode);
};

extern struct platform_driver sim_host_driver;

#endif /* AUO_LVDS_SIM_HOST_H */
