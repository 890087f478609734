/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Which DRM devices have read which panel's modes.
 */

#ifndef AUO_LVDS_USERS_H
#define AUO_LVDS_USERS_H

#include <linux/types.h>

struct device;
struct drm_device;

int auo_lvds_users_add(struct device *panel, struct drm_device *drm);
struct drm_device *auo_lvds_users_get(struct device *panel);
bool auo_lvds_users_object(bool (*is_going)(struct device *panel, void *data), void *data);

#endif /* AUO_LVDS_USERS_H */
