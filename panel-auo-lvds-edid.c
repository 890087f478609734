// SPDX-License-Identifier: GPL-2.0-only
/*
 * What an EDID means: whether it is sound, whose it is, and its timings.
 *
 * The DRM core decodes timings only for a connector. Probe needs them before
 * there is one, to identify the panel and to refuse an EDID that has none.
 */

#include <linux/bitfield.h>
#include <linux/ctype.h>
#include <linux/string.h>

#include <drm/drm_edid.h>

#include "panel-auo-lvds.h"

#define AUO_LVDS_TEXT_LEN	13
#define AUO_LVDS_VENDOR_AUO	0x06af
#define AUO_LVDS_VENDOR_LEN	0x30ae

static noinline u8 auo_lvds_block_sum(const struct edid *block)
{
	const u8 *bytes = (const u8 *)block;
	unsigned int i, sum = 0;

	for (i = 0; i < EDID_LENGTH; i++)
		sum += bytes[i];

	return sum;
}

static bool auo_lvds_decode_timing(const struct detailed_timing *dt, struct auo_lvds_mode *mode)
{
	const struct detailed_pixel_timing *pt = &dt->data.pixel_data;
	u32 high = pt->hsync_vsync_offset_pulse_width_hi;
	u32 front = (high >> 6) << 8 | pt->hsync_offset_lo;
	u32 sync = (high >> 4 & 3) << 8 | pt->hsync_pulse_width_lo;
	/* For each axis: the low bytes of the active size and the blanking, and both high ones. */
	const u8 *size = (const u8 *)pt;
	int axis;

	/* 10 MHz is below any LVDS receiver. */
	if (le16_to_cpu(dt->pixel_clock) < 1000)
		return false;

	mode->clock = le16_to_cpu(dt->pixel_clock) * 10000;
	mode->flags = DISPLAY_FLAGS_DE_HIGH |
		      (pt->misc & DRM_EDID_PT_HSYNC_POSITIVE ?
		       DISPLAY_FLAGS_HSYNC_HIGH : DISPLAY_FLAGS_HSYNC_LOW) |
		      (pt->misc & DRM_EDID_PT_VSYNC_POSITIVE ?
		       DISPLAY_FLAGS_VSYNC_HIGH : DISPLAY_FLAGS_VSYNC_LOW);

	for (axis = 0; axis < AUO_LVDS_NUM_AXES; axis++, size += 3) {
		u32 active = (size[2] >> 4) << 8 | size[0];
		u32 blank = (size[2] & 0xf) << 8 | size[1];
		u16 *part = mode->axis[axis];

		/* The least size is the DRM core's. */
		if (!blank || active < 64)
			return false;

		/*
		 * Some real panels place a sync pulse beyond the blanking. They
		 * run on DE alone, so keep the totals and trim the pulse to fit.
		 */
		front = min(front, blank - 1);
		sync = min(sync ?: 1, blank - front);
		part[AUO_LVDS_ACTIVE] = active;
		part[AUO_LVDS_FRONT] = front;
		part[AUO_LVDS_SYNC] = sync;
		part[AUO_LVDS_BACK] = blank - front - sync;

		front = (high >> 2 & 3) << 4 | pt->vsync_offset_pulse_width_lo >> 4;
		sync = (high & 3) << 4 | (pt->vsync_offset_pulse_width_lo & 0xf);
	}

	return true;
}

/* Decodes a base block. Returns what is wrong with it, or NULL. */
static const char *auo_lvds_edid_decode(struct auo_lvds_edid *e)
{
	/* By the EDID's code for the depth; these links carry no more than 8 bits. */
	static const u8 depths[] = { 0, 6, 8, 8, 8, 8, 8, 0 };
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
		const struct detailed_timing *dt = &edid->detailed_timings[i];

		if (!auo_lvds_decode_timing(dt, next))
			continue;

		for (same = e->modes.mode; memcmp(same, next, sizeof(*next)); same++)
			;
		if (same != next)
			continue;

		if (!e->modes.count++)
			e->first = &dt->data.pixel_data;
		next++;
	}
	if (!e->first)
		return "the EDID is damaged (no timing)";

	/* EDID 1.4 tells the depth and the interface; earlier versions do not. */
	if (edid->revision >= 4 && edid->input & DRM_EDID_INPUT_DIGITAL) {
		e->bpc = depths[FIELD_GET(DRM_EDID_DIGITAL_DEPTH_MASK, edid->input)];
		e->dp = (edid->input & DRM_EDID_DIGITAL_TYPE_MASK) == DRM_EDID_DIGITAL_TYPE_DP;
	}

	return NULL;
}

static size_t auo_lvds_common_len(const char *text, const char *name)
{
	size_t len = 0;

	while (name[len] && text[len] == name[len])
		len++;

	return len;
}

static bool auo_lvds_text_names(const char *text, const char *name, bool same_code)
{
	size_t len = auo_lvds_common_len(text, name);
	const char *dell = text + 6;

	/* In full, and then perhaps a revision: "B101EW05 V3", "B101XAN01.3". */
	if (!name[len])
		return !isalnum(text[len]) || text[len] == 'V';

	/*
	 * Dell's part number leaves seven characters. B140RW03 loses its zero.
	 * A name that is simply cut off fits several models, and counts only
	 * together with the product code.
	 */
	len = auo_lvds_common_len(dell, name);

	return (len == 7 && same_code) ||
	       (len >= 6 && name[6] == '0' && dell[6] == name[7] && !name[8]);
}

/* A model must fit by vendor, size, depth, interface and name all at once. */
static bool auo_lvds_edid_fits(const struct auo_lvds_edid *e, u16 vendor, const char *text,
			       const struct auo_lvds_desc *desc)
{
	bool auo = vendor == AUO_LVDS_VENDOR_AUO;
	bool same_code = auo && EDID_PRODUCT_ID(e->block) == desc->edid_code;

	return (auo || vendor == AUO_LVDS_VENDOR_LEN) && !e->dp &&
	       auo_lvds_same_size(e->modes.mode, &desc->mode) && (!e->bpc || e->bpc == desc->bpc) &&
	       (auo_lvds_text_names(text, desc->name, same_code) ||
		(desc->edid_alias && auo_lvds_text_names(text, desc->edid_alias, same_code)));
}

/* Copies a descriptor's text, if it has one, and returns it trimmed. */
static const char *auo_lvds_edid_text(const struct detailed_timing *dt, char *text)
{
	const struct detailed_non_pixel *other = &dt->data.other_data;
	int i;

	if (dt->pixel_clock || (other->type != EDID_DETAIL_MONITOR_STRING &&
				other->type != EDID_DETAIL_MONITOR_NAME))
		return text;

	for (i = 0; i < AUO_LVDS_TEXT_LEN; i++) {
		u8 c = other->data.str.str[i];

		text[i] = c > ' ' && c <= '~' ? c : ' ';
	}

	return strim(text);
}

/* Fills in edid_name. Returns the model that fits, or else the unknown one. */
static const struct of_device_id *auo_lvds_identify(struct auo_lvds *p,
						    const struct auo_lvds_edid *e)
{
	const struct edid *edid = e->block;
	u16 vendor = edid->mfg_id[0] << 8 | edid->mfg_id[1];
	char text[ARRAY_SIZE(edid->detailed_timings)][16] = { }, letters[4];
	const char *name, *longest = text[0];
	const struct of_device_id *id;
	size_t len, most = 0;
	int i;

	for (i = 0; i < ARRAY_SIZE(text); i++) {
		name = auo_lvds_edid_text(&edid->detailed_timings[i], text[i]);

		/* The last entry is the unknown panel. */
		for (id = auo_lvds_of_match; id[1].data; id++)
			if (auo_lvds_edid_fits(e, vendor, text[i], id->data))
				goto found;

		/* Failing a fit, the longest string is the likeliest to be the name. */
		len = strlen(name);
		if (len >= most) {
			most = len;
			longest = name;
		}
	}
	name = longest;
found:
	scnprintf(p->edid_name, sizeof(p->edid_name), "%s 0x%04x \"%s\"",
		  drm_edid_decode_mfg_id(vendor, letters), EDID_PRODUCT_ID(edid), name);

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

	p->desc.bpc = e->bpc;
	p->desc.width_mm = auo_lvds_edid_size((high >> 4) << 8 | pt->width_mm_lo, edid->width_cm);
	p->desc.height_mm = auo_lvds_edid_size((high & 0xf) << 8 | pt->height_mm_lo,
					       edid->height_cm);
	dev_warn(p->dev, "unknown panel %s, using cautious delays; please send us its datasheet and /sys/class/drm/*LVDS*/edid\n",
		 p->edid_name);

	if (e->dp)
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
static int auo_lvds_edid_accept(struct auo_lvds *p, struct auo_lvds_edid *e)
{
	const struct auo_lvds_desc *desc;
	const struct drm_edid *drm_edid;
	const struct of_device_id *id;
	struct edid *edid = e->block;
	size_t extensions;

	/* As the core does, publish only the extensions that could be read. */
	extensions = edid->extensions && !auo_lvds_block_sum(edid + 1) &&
		     memchr_inv(edid + 1, 0, EDID_LENGTH);
	edid->checksum += edid->extensions - extensions;
	edid->extensions = extensions;

	drm_edid = drm_edid_alloc(edid, (extensions + 1) * EDID_LENGTH);
	if (!drm_edid)
		return -ENOMEM;

	id = auo_lvds_identify(p, e);
	desc = id->data;
	if (p->detected) {
		auo_lvds_edid_adopt(p, e, desc);
	} else if (desc->name != p->desc.name) {
		dev_warn(p->dev, "compatible: names the %s, but the EDID says %s; use \"%s\"\n",
			 p->desc.name, p->edid_name, id->compatible);
		strlcat(p->edid_name, ", ANOTHER PANEL", sizeof(p->edid_name));
	}

	/* Pairs with the acquires in get_modes and debugfs, which do not lock. */
	smp_store_release(&p->edid, drm_edid);

	return 0;
}
