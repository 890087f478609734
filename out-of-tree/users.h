/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Who may hold pointers to which panel.
 */

#ifndef AUO_LVDS_USERS_H
#define AUO_LVDS_USERS_H

#include <linux/types.h>

struct auo_lvds_guard;
struct device;
struct drm_device;

int auo_lvds_users_init(void);
void auo_lvds_users_exit(void);
struct drm_device *auo_lvds_users_get_drm(struct auo_lvds_guard *guard);
bool auo_lvds_users_object(struct device *panel);

#endif /* AUO_LVDS_USERS_H */
