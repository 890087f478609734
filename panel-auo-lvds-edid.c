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

static bool auo_lvds_decode_timing(const struct detailed_timing *dt, struct videomode *vm)
{
	const struct detailed_pixel_timing *pt = &dt->data.pixel_data;
	u32 hblank = (pt->hactive_hblank_hi & 0xf) << 8 | pt->hblank_lo;
	u32 vblank = (pt->vactive_vblank_hi & 0xf) << 8 | pt->vblank_lo;
	u32 high = pt->hsync_vsync_offset_pulse_width_hi;
	u32 vlow = pt->vsync_offset_pulse_width_lo;

	memset(vm, 0, sizeof(*vm));
	vm->pixelclock = le16_to_cpu(dt->pixel_clock) * 10000;
	vm->hactive = (pt->hactive_hblank_hi >> 4) << 8 | pt->hactive_lo;
	vm->vactive = (pt->vactive_vblank_hi >> 4) << 8 | pt->vactive_lo;

	/* The least size is the DRM core's; 10 MHz is below any LVDS receiver. */
	if (vm->pixelclock < 10000000 || vm->hactive < 64 || vm->vactive < 64 ||
	    !hblank || !vblank)
		return false;

	/*
	 * Some real panels place a sync pulse beyond the blanking. They run on
	 * DE alone, so keep the totals and trim the pulse to fit.
	 */
	vm->hfront_porch = min((high >> 6) << 8 | pt->hsync_offset_lo, hblank - 1);
	hblank -= vm->hfront_porch;
	vm->hsync_len = min(((high >> 4 & 3) << 8 | pt->hsync_pulse_width_lo) ?: 1, hblank);
	vm->hback_porch = hblank - vm->hsync_len;

	vm->vfront_porch = min((high >> 2 & 3) << 4 | vlow >> 4, vblank - 1);
	vblank -= vm->vfront_porch;
	vm->vsync_len = min(((high & 3) << 4 | (vlow & 0xf)) ?: 1, vblank);
	vm->vback_porch = vblank - vm->vsync_len;

	vm->flags = DISPLAY_FLAGS_DE_HIGH;
	vm->flags |= pt->misc & DRM_EDID_PT_HSYNC_POSITIVE ?
		     DISPLAY_FLAGS_HSYNC_HIGH : DISPLAY_FLAGS_HSYNC_LOW;
	vm->flags |= pt->misc & DRM_EDID_PT_VSYNC_POSITIVE ?
		     DISPLAY_FLAGS_VSYNC_HIGH : DISPLAY_FLAGS_VSYNC_LOW;

	return true;
}

/* Returns the first usable detailed timing, decoded in @vm too, or NULL. */
static const struct detailed_pixel_timing *auo_lvds_first_timing(const struct edid *edid,
								 struct videomode *vm)
{
	int i;

	for (i = 0; i < ARRAY_SIZE(edid->detailed_timings); i++)
		if (auo_lvds_decode_timing(&edid->detailed_timings[i], vm))
			return &edid->detailed_timings[i].data.pixel_data;

	return NULL;
}

/* Returns what is wrong with a base block, or NULL if nothing is. */
const char *auo_lvds_edid_fault(const struct edid *edid)
{
	struct videomode vm;

	if (!memchr_inv(edid, edid->header[0], EDID_LENGTH))
		return "the EDID is blank";
	if (drm_edid_header_is_valid(edid) != sizeof(edid->header) || edid->version != 1)
		return "the EDID is damaged (header)";
	if (auo_lvds_block_sum(edid))
		return "the EDID is damaged (checksum)";
	if (!auo_lvds_first_timing(edid, &vm))
		return "the EDID is damaged (no timing)";

	return NULL;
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
static bool auo_lvds_edid_fits(const struct edid *edid, const char *vendor, const char *text,
			       const struct auo_lvds_desc *desc)
{
	bool auo = !strcmp(vendor, "AUO");
	bool same_code = auo && EDID_PRODUCT_ID(edid) == desc->edid_code;
	struct videomode vm;

	auo_lvds_first_timing(edid, &vm);

	return (auo || !strcmp(vendor, "LEN")) && !auo_lvds_edid_is_dp(edid) &&
	       vm.hactive == desc->mode.hactive && vm.vactive == desc->mode.vactive &&
	       (auo_lvds_edid_bpc(edid) ?: desc->bpc) == desc->bpc &&
	       (auo_lvds_text_names(text, desc->name, same_code) ||
		auo_lvds_text_names(text, desc->edid_alias, same_code));
}

/* Fills in edid_name and edid_desc; returns the compatible that would fit. */
static const char *auo_lvds_identify(struct auo_lvds *p, const struct edid *edid)
{
	char text[AUO_LVDS_TEXT_LEN + 1], name[AUO_LVDS_TEXT_LEN + 1] = "", vendor[4];
	const struct of_device_id *id, *found = NULL;
	int i, j;

	drm_edid_decode_mfg_id(edid->mfg_id[0] << 8 | edid->mfg_id[1], vendor);

	for (i = 0; i < ARRAY_SIZE(edid->detailed_timings) && !found; i++) {
		const struct detailed_non_pixel *other = &edid->detailed_timings[i].data.other_data;

		if (edid->detailed_timings[i].pixel_clock ||
		    (other->type != EDID_DETAIL_MONITOR_STRING &&
		     other->type != EDID_DETAIL_MONITOR_NAME))
			continue;

		for (j = 0; j < AUO_LVDS_TEXT_LEN; j++) {
			u8 c = other->data.str.str[j];

			text[j] = c > ' ' && c <= '~' ? c : ' ';
		}
		text[j] = '\0';

		for (id = auo_lvds_of_match; id->data != &auo_lvds_unknown; id++)
			if (auo_lvds_edid_fits(edid, vendor, text, id->data))
				found = id;

		/* Of the strings, the longest is the likeliest to be the name. */
		if (found || strlen(strim(text)) >= strlen(name))
			strscpy(name, strim(text), sizeof(name));
	}

	snprintf(p->edid_name, sizeof(p->edid_name), "%s 0x%04x \"%s\"",
		 vendor, EDID_PRODUCT_ID(edid), name);
	p->edid_desc = found ? found->data : NULL;

	return found ? found->compatible : "auo,lvds-panel";
}

/* The timing has the size in mm, unless the coarser one in cm belies it. */
static u32 auo_lvds_edid_size(u32 mm, u32 cm)
{
	return cm && abs((int)(mm - cm * 10)) > 20 ? cm * 10 : mm;
}

static void auo_lvds_edid_adopt(struct auo_lvds *p, const struct edid *edid)
{
	const struct detailed_pixel_timing *pt = auo_lvds_first_timing(edid, p->modes);
	int i, j;

	for (i = 0; i < ARRAY_SIZE(edid->detailed_timings); i++) {
		struct videomode *vm = &p->modes[p->num_modes];

		if (!auo_lvds_decode_timing(&edid->detailed_timings[i], vm))
			continue;
		for (j = 0; j < p->num_modes && memcmp(&p->modes[j], vm, sizeof(*vm)); j++)
			;
		if (j == p->num_modes)
			p->num_modes++;
	}

	if (p->edid_desc) {
		p->desc = p->edid_desc;
		p->bpc = p->desc->bpc;
		p->width_mm = p->desc->width_mm;
		p->height_mm = p->desc->height_mm;
		dev_info(p->dev, "detected a %s from EDID %s\n", p->desc->name, p->edid_name);
		return;
	}

	p->bpc = auo_lvds_edid_bpc(edid);
	p->width_mm = auo_lvds_edid_size((pt->width_height_mm_hi >> 4) << 8 | pt->width_mm_lo,
					 edid->width_cm);
	p->height_mm = auo_lvds_edid_size((pt->width_height_mm_hi & 0xf) << 8 | pt->height_mm_lo,
					  edid->height_cm);
	dev_warn(p->dev, "unknown panel %s, using cautious delays; please send us its datasheet and /sys/class/drm/*LVDS*/edid\n",
		 p->edid_name);

	if (auo_lvds_edid_is_dp(edid))
		dev_warn(p->dev, "the EDID says DisplayPort; such a panel cannot work on LVDS\n");
}

/**
 * auo_lvds_edid_accept() - keep an EDID and act on it
 * @p: the panel
 * @edid: a base block without fault, followed by one more block's worth of bytes
 *
 * A detected panel takes its model and modes from the EDID. A named one only
 * compares itself with it.
 *
 * Return: 0 or -ENOMEM.
 */
int auo_lvds_edid_accept(struct auo_lvds *p, struct edid *edid)
{
	const struct drm_edid *drm_edid;
	const char *compatible;

	/* As the core does, publish only the extensions that could be read. */
	edid->extensions = edid->extensions && !auo_lvds_block_sum(edid + 1) &&
			   memchr_inv(edid + 1, 0, EDID_LENGTH);
	edid->checksum -= auo_lvds_block_sum(edid);

	drm_edid = drm_edid_alloc(edid, (edid->extensions + 1) * EDID_LENGTH);
	if (!drm_edid)
		return -ENOMEM;

	compatible = auo_lvds_identify(p, edid);
	if (p->detected)
		auo_lvds_edid_adopt(p, edid);
	else if (p->edid_desc != p->desc)
		dev_warn(p->dev, "compatible: names the %s, but the EDID says %s; use \"%s\"\n",
			 p->desc->name, p->edid_name, compatible);

	/* Pairs with the acquires in get_modes and debugfs, which do not lock. */
	smp_store_release(&p->edid, drm_edid);

	return 0;
}
