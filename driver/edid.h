/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What an EDID means: whether it is sound, whose it is, and its timings.
 */

#ifndef AUO_LVDS_EDID_H
#define AUO_LVDS_EDID_H

#include <video/videomode.h>

#include <drm/drm_edid.h>

struct auo_lvds_desc;

/* A base block has room for this many detailed timings. */
#define AUO_LVDS_MAX_MODES	4

/**
 * struct auo_lvds_edid - a sound EDID
 * @drm_edid: its bytes, for the connector
 * @name: its vendor, product code and name, for messages
 * @desc: the model that it fits, or &auo_lvds_unknown
 * @compatible: the compatible of @desc
 * @modes: its distinct timings, the preferred one first
 * @num_modes: how many there are, at least one
 * @width_mm: the width of the active area
 * @height_mm: its height
 * @bpc: the depth, or 0 if it gives none
 * @displayport: whether it says that the panel is an eDP one
 */
struct auo_lvds_edid {
	const struct drm_edid *drm_edid;
	char name[32];
	const struct auo_lvds_desc *desc;
	const char *compatible;
	struct videomode modes[AUO_LVDS_MAX_MODES];
	unsigned int num_modes;
	unsigned int width_mm;
	unsigned int height_mm;
	unsigned int bpc;
	bool displayport;
};

const char *auo_lvds_edid_validate(struct edid *base);
int auo_lvds_edid_init(struct auo_lvds_edid *edid, struct edid blocks[2]);
void auo_lvds_edid_release(struct auo_lvds_edid *edid);

#endif /* AUO_LVDS_EDID_H */
