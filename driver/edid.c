// SPDX-License-Identifier: GPL-2.0-only
/*
 * What an EDID means: whether it is sound, whose it is, and its timings.
 *
 * The DRM core decodes timings only for a connector. Probe needs them before
 * there is one, to identify the panel and to refuse an EDID that has none. The
 * core's name for a display is its monitor-name descriptor, which panels lack.
 */

#include <linux/bitfield.h>
#include <linux/ctype.h>
#include <linux/string.h>

#include <video/display_timing.h>

#include "../panel-auo-lvds.h"
#include "edid.h"

#define AUO_LVDS_VENDOR_AUO	0x06af
#define AUO_LVDS_VENDOR_LEN	0x30ae

#define AUO_LVDS_TEXT_LEN	13
/* Dell's part number and a separator come before the name. */
#define AUO_LVDS_DELL_PREFIX	6

/* Below any LVDS receiver, and the least size that the DRM core takes. */
#define AUO_LVDS_MIN_CLOCK_HZ	10000000
#define AUO_LVDS_MIN_ACTIVE	64

/* A figure whose low bits are in one byte, and whose high bits share another. */
#define auo_lvds_join(high_mask, high, low_bits, low) \
	(FIELD_GET(high_mask, high) << (low_bits) | (low))

/*
 * Some real panels place a sync pulse beyond the blanking. They run on DE
 * alone, so keep the total and trim the pulse to fit. Returns the back porch.
 */
static u32 auo_lvds_fit_sync(u32 blank, u32 *front_porch, u32 *sync_len)
{
	*front_porch = min(*front_porch, blank - 1);
	*sync_len = clamp(*sync_len, 1U, blank - *front_porch);

	return blank - *front_porch - *sync_len;
}

/* Returns whether the descriptor is a timing that a panel could have. */
static bool auo_lvds_decode_timing(const struct detailed_timing *dt, struct videomode *vm)
{
	const struct detailed_pixel_timing *pt = &dt->data.pixel_data;
	u8 sync_hi = pt->hsync_vsync_offset_pulse_width_hi;
	u8 vsync_lo = pt->vsync_offset_pulse_width_lo;
	u32 hblank = auo_lvds_join(0x0f, pt->hactive_hblank_hi, 8, pt->hblank_lo);
	u32 vblank = auo_lvds_join(0x0f, pt->vactive_vblank_hi, 8, pt->vblank_lo);

	memset(vm, 0, sizeof(*vm));
	vm->pixelclock = le16_to_cpu(dt->pixel_clock) * 10000;
	vm->hactive = auo_lvds_join(0xf0, pt->hactive_hblank_hi, 8, pt->hactive_lo);
	vm->vactive = auo_lvds_join(0xf0, pt->vactive_vblank_hi, 8, pt->vactive_lo);

	if (vm->pixelclock < AUO_LVDS_MIN_CLOCK_HZ || !hblank || !vblank ||
	    vm->hactive < AUO_LVDS_MIN_ACTIVE || vm->vactive < AUO_LVDS_MIN_ACTIVE)
		return false;

	vm->hfront_porch = auo_lvds_join(0xc0, sync_hi, 8, pt->hsync_offset_lo);
	vm->hsync_len = auo_lvds_join(0x30, sync_hi, 8, pt->hsync_pulse_width_lo);
	vm->hback_porch = auo_lvds_fit_sync(hblank, &vm->hfront_porch, &vm->hsync_len);

	vm->vfront_porch = auo_lvds_join(0x0c, sync_hi, 4, vsync_lo >> 4);
	vm->vsync_len = auo_lvds_join(0x03, sync_hi, 4, vsync_lo & 0x0f);
	vm->vback_porch = auo_lvds_fit_sync(vblank, &vm->vfront_porch, &vm->vsync_len);

	vm->flags |= pt->misc & DRM_EDID_PT_HSYNC_POSITIVE ?
		     DISPLAY_FLAGS_HSYNC_HIGH : DISPLAY_FLAGS_HSYNC_LOW;
	vm->flags |= pt->misc & DRM_EDID_PT_VSYNC_POSITIVE ?
		     DISPLAY_FLAGS_VSYNC_HIGH : DISPLAY_FLAGS_VSYNC_LOW;

	return true;
}

static const struct detailed_timing *auo_lvds_first_timing(const struct edid *base)
{
	struct videomode vm;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(base->detailed_timings); i++)
		if (auo_lvds_decode_timing(&base->detailed_timings[i], &vm))
			return &base->detailed_timings[i];

	return NULL;
}

static bool auo_lvds_has_mode(const struct auo_lvds_edid *edid, const struct videomode *vm)
{
	unsigned int i;

	for (i = 0; i < edid->num_modes; i++)
		if (!memcmp(&edid->modes[i], vm, sizeof(*vm)))
			return true;

	return false;
}

static void auo_lvds_decode_modes(struct auo_lvds_edid *edid, const struct edid *base)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(base->detailed_timings); i++) {
		struct videomode *vm = &edid->modes[edid->num_modes];

		if (auo_lvds_decode_timing(&base->detailed_timings[i], vm) &&
		    !auo_lvds_has_mode(edid, vm))
			edid->num_modes++;
	}
}

/* The timing has the size in mm, unless the coarser one in cm belies it. */
static unsigned int auo_lvds_size_mm(int mm, int cm)
{
	return cm && abs(mm - cm * 10) > 20 ? cm * 10 : mm;
}

static void auo_lvds_decode_size(struct auo_lvds_edid *edid, const struct edid *base)
{
	const struct detailed_pixel_timing *pt = &auo_lvds_first_timing(base)->data.pixel_data;
	int width = auo_lvds_join(0xf0, pt->width_height_mm_hi, 8, pt->width_mm_lo);
	int height = auo_lvds_join(0x0f, pt->width_height_mm_hi, 8, pt->height_mm_lo);

	edid->width_mm = auo_lvds_size_mm(width, base->width_cm);
	edid->height_mm = auo_lvds_size_mm(height, base->height_cm);
}

/* EDID 1.4 tells the depth and the interface; earlier versions do not. */
static void auo_lvds_decode_input(struct auo_lvds_edid *edid, const struct edid *base)
{
	u8 depth = base->input & DRM_EDID_DIGITAL_DEPTH_MASK;

	if (base->revision < 4 || !(base->input & DRM_EDID_INPUT_DIGITAL))
		return;

	/* These links carry no more than 8 bits. */
	if (depth == DRM_EDID_DIGITAL_DEPTH_6)
		edid->bpc = 6;
	else if (depth >= DRM_EDID_DIGITAL_DEPTH_8 && depth <= DRM_EDID_DIGITAL_DEPTH_16)
		edid->bpc = 8;

	edid->displayport = (base->input & DRM_EDID_DIGITAL_TYPE_MASK) == DRM_EDID_DIGITAL_TYPE_DP;
}

/* Copies a descriptor's text, if it has any, with blanks for what cannot be printed. */
static void auo_lvds_copy_text(const struct detailed_timing *dt, char *text)
{
	const struct detailed_non_pixel *other = &dt->data.other_data;
	unsigned int i;

	memset(text, 0, AUO_LVDS_TEXT_LEN + 1);
	if (dt->pixel_clock)
		return;
	if (other->type != EDID_DETAIL_MONITOR_STRING && other->type != EDID_DETAIL_MONITOR_NAME)
		return;

	for (i = 0; i < AUO_LVDS_TEXT_LEN; i++) {
		u8 c = other->data.str.str[i];

		text[i] = isascii(c) && isgraph(c) ? c : ' ';
	}
}

static bool auo_lvds_text_names(const char *text, const char *name, bool same_code)
{
	const char *dell = text + AUO_LVDS_DELL_PREFIX;
	size_t len = str_has_prefix(text, name);

	/* In full, and then perhaps a revision: "B101EW05 V3", "B101XAN01.3". */
	if (len)
		return !isalnum(text[len]) || text[len] == 'V';

	/* Dell leaves seven characters for it, so B140RW03 loses its zero. */
	if (strlen(name) == 8 && name[6] == '0' && !strncmp(dell, name, 6) && dell[6] == name[7])
		return true;

	/* A name that is simply cut off fits several models. */
	return same_code && !strncmp(dell, name, 7);
}

static u16 auo_lvds_vendor(const struct edid *base)
{
	return base->mfg_id[0] << 8 | base->mfg_id[1];
}

/* A model must fit by vendor, size, depth, interface and name all at once. */
static bool auo_lvds_is_model(const struct auo_lvds_edid *edid, const struct edid *base,
			      const char *text, const struct auo_lvds_desc *desc)
{
	u16 vendor = auo_lvds_vendor(base);
	bool same_code = vendor == AUO_LVDS_VENDOR_AUO && EDID_PRODUCT_ID(base) == desc->edid_code;

	if (vendor != AUO_LVDS_VENDOR_AUO && vendor != AUO_LVDS_VENDOR_LEN)
		return false;
	if (edid->modes->hactive != desc->modes->hdisplay ||
	    edid->modes->vactive != desc->modes->vdisplay)
		return false;
	if (edid->displayport || (edid->bpc && edid->bpc != desc->bpc))
		return false;

	return auo_lvds_text_names(text, desc->name, same_code) ||
	       (desc->edid_alias && auo_lvds_text_names(text, desc->edid_alias, same_code));
}

/* The table's entry for the model that a text names, or else for an unknown panel. */
static const struct of_device_id *auo_lvds_find_model(const struct auo_lvds_edid *edid,
						      const struct edid *base, const char *text)
{
	const struct of_device_id *id, *unknown = NULL;

	for (id = auo_lvds_of_match; id->data; id++) {
		if (id->data == &auo_lvds_unknown)
			unknown = id;
		else if (auo_lvds_is_model(edid, base, text, id->data))
			return id;
	}

	return unknown;
}

static void auo_lvds_identify(struct auo_lvds_edid *edid, const struct edid *base)
{
	char text[AUO_LVDS_TEXT_LEN + 1], name[AUO_LVDS_TEXT_LEN + 1] = "", vendor[4];
	const struct of_device_id *id;
	const char *trimmed;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(base->detailed_timings); i++) {
		auo_lvds_copy_text(&base->detailed_timings[i], text);
		id = auo_lvds_find_model(edid, base, text);
		edid->desc = id->data;
		edid->compatible = id->compatible;

		trimmed = strim(text);
		if (edid->desc != &auo_lvds_unknown) {
			strscpy(name, trimmed, sizeof(name));
			break;
		}

		/* Failing a fit, the longest text is the likeliest to be the name. */
		if (strlen(trimmed) >= strlen(name))
			strscpy(name, trimmed, sizeof(name));
	}

	scnprintf(edid->name, sizeof(edid->name), "%s 0x%04x \"%s\"",
		  drm_edid_decode_mfg_id(auo_lvds_vendor(base), vendor), EDID_PRODUCT_ID(base),
		  name);
}

static void auo_lvds_set_extensions(struct edid *base, u8 extensions)
{
	base->checksum += base->extensions - extensions;
	base->extensions = extensions;
}

/* What is wrong with a base block, or NULL if it is sound, perhaps after a repair. */
const char *auo_lvds_edid_validate(struct edid *base)
{
	struct edid alone = *base;
	bool valid;

	if (!memchr_inv(base, base->header[0], EDID_LENGTH))
		return "the EDID is blank";

	/* The core mends a header that is nearly right, and then checks the sum. */
	auo_lvds_set_extensions(&alone, 0);
	valid = drm_edid_is_valid(&alone);
	memcpy(base->header, alone.header, sizeof(base->header));

	if (drm_edid_header_is_valid(base) < sizeof(base->header) || base->version != 1)
		return "the EDID is damaged (header)";
	if (!valid)
		return "the EDID is damaged (checksum)";

	if (!auo_lvds_first_timing(base))
		return "the EDID is damaged (no timing)";

	return NULL;
}

/* The core's check would pass a CTA block whatever its checksum. */
static bool auo_lvds_extension_is_sound(const struct edid *block)
{
	const u8 *bytes = (const u8 *)block;
	unsigned int i;
	u8 sum = 0;

	for (i = 0; i < EDID_LENGTH; i++)
		sum += bytes[i];

	return !sum && memchr_inv(block, 0, EDID_LENGTH);
}

/**
 * auo_lvds_edid_init() - decode an EDID
 * @edid: zeroed memory for the result; see auo_lvds_edid_release()
 * @blocks: a base block without a fault, and what could be read of the next
 *
 * Return: 0 or -ENOMEM.
 */
int auo_lvds_edid_init(struct auo_lvds_edid *edid, struct edid blocks[2])
{
	struct edid *base = &blocks[0];

	if (base->extensions && auo_lvds_extension_is_sound(&blocks[1]))
		auo_lvds_set_extensions(base, 1);
	else
		auo_lvds_set_extensions(base, 0);

	edid->drm_edid = drm_edid_alloc(blocks, (1 + base->extensions) * EDID_LENGTH);
	if (!edid->drm_edid)
		return -ENOMEM;

	auo_lvds_decode_modes(edid, base);
	auo_lvds_decode_size(edid, base);
	auo_lvds_decode_input(edid, base);
	auo_lvds_identify(edid, base);

	return 0;
}

void auo_lvds_edid_release(struct auo_lvds_edid *edid)
{
	drm_edid_free(edid->drm_edid);
}
