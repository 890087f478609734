// SPDX-License-Identifier: GPL-2.0-only
/*
 * What an EDID means: whether it is sound, whose it is, and its timings.
 *
 * The DRM core decodes timings only for a connector. Probe needs them before
 * there is one, to identify the panel and to refuse an EDID that has none.
 */

#include <linux/ctype.h>
#include <linux/string.h>

#include <drm/drm_edid.h>

#include "panel-auo-lvds.h"

#define AUO_LVDS_TEXT_LEN	13

static u8 auo_lvds_block_sum(const struct edid *block)
{
	const u8 *bytes = (const u8 *)block;
	u8 sum = 0;
	int i;

	for (i = 0; i < EDID_LENGTH; i++)
		sum += bytes[i];

	return sum;
}

static bool auo_lvds_decode_axis(u16 *part, u8 active, u8 blank_lo, u8 high, u32 front, u32 sync)
{
	u32 blank = (high & 0xf) << 8 | blank_lo;

	/*
	 * Some real panels place a sync pulse beyond the blanking. They run on
	 * DE alone, so keep the totals and trim the pulse to fit.
	 */
	front = min(front, blank - 1);
	sync = min(sync ?: 1, blank - front);
	part[AUO_LVDS_ACTIVE] = (high >> 4) << 8 | active;
	part[AUO_LVDS_FRONT] = front;
	part[AUO_LVDS_SYNC] = sync;
	part[AUO_LVDS_BACK] = blank - front - sync;

	/* The least size is the DRM core's. */
	return blank && part[AUO_LVDS_ACTIVE] >= 64;
}

static bool auo_lvds_decode_timing(const struct detailed_timing *dt, struct auo_lvds_mode *mode)
{
	const struct detailed_pixel_timing *pt = &dt->data.pixel_data;
	u32 high = pt->hsync_vsync_offset_pulse_width_hi;
	u32 vlow = pt->vsync_offset_pulse_width_lo;

	mode->clock = le16_to_cpu(dt->pixel_clock) * 10000;
	mode->flags = DISPLAY_FLAGS_DE_HIGH;
	mode->flags |= pt->misc & DRM_EDID_PT_HSYNC_POSITIVE ?
		       DISPLAY_FLAGS_HSYNC_HIGH : DISPLAY_FLAGS_HSYNC_LOW;
	mode->flags |= pt->misc & DRM_EDID_PT_VSYNC_POSITIVE ?
		       DISPLAY_FLAGS_VSYNC_HIGH : DISPLAY_FLAGS_VSYNC_LOW;

	/* 10 MHz is below any LVDS receiver. */
	return mode->clock >= 10000000 &&
	       auo_lvds_decode_axis(mode->axis[AUO_LVDS_H], pt->hactive_lo, pt->hblank_lo,
				    pt->hactive_hblank_hi, (high >> 6) << 8 | pt->hsync_offset_lo,
				    (high >> 4 & 3) << 8 | pt->hsync_pulse_width_lo) &&
	       auo_lvds_decode_axis(mode->axis[AUO_LVDS_V], pt->vactive_lo, pt->vblank_lo,
				    pt->vactive_vblank_hi, (high >> 2 & 3) << 4 | vlow >> 4,
				    (high & 3) << 4 | (vlow & 0xf));
}

/* Finds the modes of a base block. Returns what is wrong with it, or NULL. */
const char *auo_lvds_edid_decode(struct auo_lvds_edid *e)
{
	struct auo_lvds_mode *next = e->modes.mode, *same;
	const struct edid *edid = e->block;
	int i;

	if (!memchr_inv(edid, edid->header[0], EDID_LENGTH))
		return "the EDID is blank";
	if (drm_edid_header_is_valid(edid) != sizeof(edid->header) || edid->version != 1)
		return "the EDID is damaged (header)";
	if (auo_lvds_block_sum(edid))
		return "the EDID is damaged (checksum)";

	for (i = 0; i < ARRAY_SIZE(edid->detailed_timings); i++) {
		if (!auo_lvds_decode_timing(&edid->detailed_timings[i], next))
			continue;

		for (same = e->modes.mode; memcmp(same, next, sizeof(*next)); same++)
			;
		if (same != next)
			continue;

		if (!e->modes.count++)
			e->first = &edid->detailed_timings[i].data.pixel_data;
		next++;
	}

	return e->first ? NULL : "the EDID is damaged (no timing)";
}

/* EDID 1.4 tells the depth and the interface; earlier versions do not. */
static u8 auo_lvds_edid_input(const struct edid *edid)
{
	return edid->revision >= 4 && edid->input & DRM_EDID_INPUT_DIGITAL ? edid->input : 0;
}

static u32 auo_lvds_edid_bpc(const struct edid *edid)
{
	switch (auo_lvds_edid_input(edid) & DRM_EDID_DIGITAL_DEPTH_MASK) {
	case DRM_EDID_DIGITAL_DEPTH_UNDEF:
	case DRM_EDID_DIGITAL_DEPTH_RSVD:
		return 0;
	case DRM_EDID_DIGITAL_DEPTH_6:
		return 6;
	default:
		return 8;
	}
}

static bool auo_lvds_edid_is_dp(const struct edid *edid)
{
	return (auo_lvds_edid_input(edid) & DRM_EDID_DIGITAL_TYPE_MASK) == DRM_EDID_DIGITAL_TYPE_DP;
}

static bool auo_lvds_text_names(const char *text, const char *name, bool same_code)
{
	size_t len = name ? strlen(name) : 0;
	const char *dell = text + 6;

	if (!name)
		return false;

	/* In full, and then perhaps a revision: "B101EW05 V3", "B101XAN01.3". */
	if (!strncmp(text, name, len))
		return !isalnum(text[len]) || text[len] == 'V';

	/*
	 * Dell's part number leaves seven characters. B140RW03 loses its zero.
	 * A name that is simply cut off fits several models, and counts only
	 * together with the product code.
	 */
	if (strncmp(dell, name, 6))
		return false;
	if (len == 8 && name[6] == '0' && dell[6] == name[7])
		return true;

	return same_code && dell[6] == name[6];
}

/* A model must fit by vendor, size, depth, interface and name all at once. */
static bool auo_lvds_edid_fits(const struct auo_lvds_edid *e, const char *vendor, const char *text,
			       const struct auo_lvds_desc *desc)
{
	const struct edid *edid = e->block;
	bool auo = !memcmp(vendor, "AUO", 4);
	bool same_code = auo && EDID_PRODUCT_ID(edid) == desc->edid_code;

	return (auo || !memcmp(vendor, "LEN", 4)) && !auo_lvds_edid_is_dp(edid) &&
	       auo_lvds_same_size(e->modes.mode, &desc->mode) &&
	       (auo_lvds_edid_bpc(edid) ?: desc->bpc) == desc->bpc &&
	       (auo_lvds_text_names(text, desc->name, same_code) ||
		auo_lvds_text_names(text, desc->edid_alias, same_code));
}

/* Fills in edid_name. Returns the model that fits, or else the unknown one. */
static const struct of_device_id *auo_lvds_identify(struct auo_lvds *p,
						    const struct auo_lvds_edid *e)
{
	const struct edid *edid = e->block;
	char text[AUO_LVDS_TEXT_LEN + 1], vendor[4];
	const struct of_device_id *id;
	size_t longest = 0;
	int i, j;

	drm_edid_decode_mfg_id(edid->mfg_id[0] << 8 | edid->mfg_id[1], vendor);

	for (i = 0; i < ARRAY_SIZE(edid->detailed_timings); i++) {
		const struct detailed_non_pixel *other = &edid->detailed_timings[i].data.other_data;
		bool is_text = !edid->detailed_timings[i].pixel_clock &&
			       (other->type == EDID_DETAIL_MONITOR_STRING ||
				other->type == EDID_DETAIL_MONITOR_NAME);
		const char *name;

		for (j = 0; j < AUO_LVDS_TEXT_LEN; j++) {
			u8 c = other->data.str.str[j];

			text[j] = is_text && c > ' ' && c <= '~' ? c : ' ';
		}
		text[j] = '\0';

		for (id = auo_lvds_of_match; id->data != &auo_lvds_unknown; id++)
			if (auo_lvds_edid_fits(e, vendor, text, id->data)) {
				longest = 0;
				break;
			}

		/* Failing a fit, the longest string is the likeliest to be the name. */
		name = strim(text);
		if (strlen(name) >= longest) {
			longest = strlen(name);
			snprintf(p->edid_name, sizeof(p->edid_name), "%s 0x%04x \"%s\"",
				 vendor, EDID_PRODUCT_ID(edid), name);
		}
		if (id->data != &auo_lvds_unknown)
			break;
	}

	return id;
}

/* The timing has the size in mm, unless the coarser one in cm belies it. */
static u32 auo_lvds_edid_size(u32 mm, u32 cm)
{
	return cm && abs((int)(mm - cm * 10)) > 20 ? cm * 10 : mm;
}

static void auo_lvds_edid_adopt(struct auo_lvds *p, const struct auo_lvds_edid *e,
				const struct auo_lvds_desc *desc)
{
	const struct detailed_pixel_timing *pt = e->first;
	const struct edid *edid = e->block;
	u8 high = pt->width_height_mm_hi;

	p->modes = e->modes;

	if (desc != &auo_lvds_unknown) {
		p->desc = *desc;
		dev_info(p->dev, "detected a %s from EDID %s\n", desc->name, p->edid_name);
		return;
	}

	p->desc.bpc = auo_lvds_edid_bpc(edid);
	p->desc.width_mm = auo_lvds_edid_size((high >> 4) << 8 | pt->width_mm_lo, edid->width_cm);
	p->desc.height_mm = auo_lvds_edid_size((high & 0xf) << 8 | pt->height_mm_lo,
					       edid->height_cm);
	dev_warn(p->dev, "unknown panel %s, using cautious delays; please send us its datasheet and /sys/class/drm/*LVDS*/edid\n",
		 p->edid_name);

	if (auo_lvds_edid_is_dp(edid))
		dev_warn(p->dev, "the EDID says DisplayPort; such a panel cannot work on LVDS\n");
}

/**
 * auo_lvds_edid_accept() - keep an EDID and act on it
 * @p: the panel
 * @e: an EDID that auo_lvds_edid_decode() has passed
 *
 * A detected panel takes its model and modes from the EDID. A named one only
 * compares itself with it.
 *
 * Return: 0 or -ENOMEM.
 */
int auo_lvds_edid_accept(struct auo_lvds *p, struct auo_lvds_edid *e)
{
	const struct auo_lvds_desc *desc;
	const struct drm_edid *drm_edid;
	const struct of_device_id *id;
	struct edid *edid = e->block;

	/* As the core does, publish only the extensions that could be read. */
	edid->extensions = edid->extensions && !auo_lvds_block_sum(edid + 1) &&
			   memchr_inv(edid + 1, 0, EDID_LENGTH);
	edid->checksum -= auo_lvds_block_sum(edid);

	drm_edid = drm_edid_alloc(edid, (edid->extensions + 1) * EDID_LENGTH);
	if (!drm_edid)
		return -ENOMEM;

	id = auo_lvds_identify(p, e);
	desc = id->data;
	if (p->detected) {
		auo_lvds_edid_adopt(p, e, desc);
	} else if (desc->name != p->desc.name) {
		p->edid_differs = true;
		dev_warn(p->dev, "compatible: names the %s, but the EDID says %s; use \"%s\"\n",
			 p->desc.name, p->edid_name, id->compatible);
	}

	/* Pairs with the acquires in get_modes and debugfs, which do not lock. */
	smp_store_release(&p->edid, drm_edid);

	return 0;
}
