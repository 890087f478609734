// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the panel tells its host: modes, timing ranges and orientation.
 */

#include <video/display_timing.h>
#include <video/videomode.h>

#include <drm/drm_device.h>
#include <drm/drm_edid.h>
#include <drm/drm_modes.h>

#include "panel-auo-lvds.h"

/*
 * The datasheets limit only the total period. Spread that over the porches and
 * the sync so that their least and their greatest values add up to the limits.
 */
static void auo_lvds_spread(struct display_timing *t, int axis, const u16 *part,
			    const struct auo_lvds_range *limit)
{
#define AT(member) offsetof(struct display_timing, member)
	static const u8 at[AUO_LVDS_NUM_AXES][AUO_LVDS_NUM_PARTS] = {
		{ AT(hactive), AT(hfront_porch), AT(hsync_len), AT(hback_porch) },
		{ AT(vactive), AT(vfront_porch), AT(vsync_len), AT(vback_porch) },
	};
#undef AT
	int total = auo_lvds_total(part);
	int excess = limit->max ? total - limit->min : 0;
	int room = max(limit->max - total, 0);
	int i;

	for (i = AUO_LVDS_BACK; i >= 0; i--) {
		struct timing_entry *entry = (void *)t + at[axis][i];
		int typ = part[i];
		int cut = i == AUO_LVDS_ACTIVE ? 0 : max(min(excess, typ - 1), 0);

		*entry = (struct timing_entry){ typ - cut, typ, typ + room };
		excess -= cut;
		room = 0;
	}
}

static int auo_lvds_get_timings(struct drm_panel *panel, unsigned int num_timings,
				struct display_timing *timings)
{
	struct auo_lvds *p = to_auo_lvds(panel);
	const struct auo_lvds_range *clock = &p->desc.clock;
	unsigned int i, axis;

	for (i = 0; timings && i < min(num_timings, p->modes.count); i++) {
		const struct auo_lvds_mode *mode = &p->modes.mode[i];
		struct display_timing *t = &timings[i];

		t->pixelclock = (struct timing_entry){
			min(mode->clock, clock->min * 10000U) ?: mode->clock, mode->clock,
			max(mode->clock, clock->max * 10000U)
		};
		t->flags = mode->flags;

		for (axis = 0; axis < AUO_LVDS_NUM_AXES; axis++)
			auo_lvds_spread(t, axis, mode->axis[axis], &p->desc.total[axis]);
	}

	return p->modes.count;
}

static int auo_lvds_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;
	struct auo_lvds *p = to_auo_lvds(panel);
	/* Pairs with the release in auo_lvds_edid_accept(). */
	const struct drm_edid *edid = smp_load_acquire(&p->edid);
	struct display_timing timings[AUO_LVDS_MAX_MODES];
	struct drm_display_mode *mode;
	struct videomode vm;
	int i, count;
	bool ok;

	/* This resets the display info, so it has to come first. */
	if (edid)
		drm_edid_connector_update(connector, edid);

	info->width_mm = p->desc.width_mm;
	info->height_mm = p->desc.height_mm;
	info->bpc = p->desc.bpc;

	/*
	 * For hosts that do not call get_orientation. A property cannot be
	 * added once the device is registered, but the console can still turn.
	 */
	if (!connector->dev->registered)
		drm_connector_set_panel_orientation(connector, p->orientation);
	else if (info->panel_orientation == DRM_MODE_PANEL_ORIENTATION_UNKNOWN)
		info->panel_orientation = p->orientation;

	ok = auo_lvds_host_attach(p, connector) &&
	     !drm_display_info_set_bus_formats(info, &p->bus_format, 1);

	count = auo_lvds_get_timings(panel, ARRAY_SIZE(timings), timings);
	for (i = 0; i < count; i++) {
		mode = ok ? drm_mode_create(connector->dev) : NULL;
		if (!mode) {
			dev_err(p->dev, "cannot add the modes: out of memory\n");
			break;
		}

		videomode_from_timing(&timings[i], &vm);
		drm_display_mode_from_videomode(&vm, mode);
		drm_bus_flags_from_videomode(&vm, &info->bus_flags);
		mode->type = DRM_MODE_TYPE_DRIVER | (i ? 0 : DRM_MODE_TYPE_PREFERRED);
		mode->width_mm = p->desc.width_mm;
		mode->height_mm = p->desc.height_mm;
		drm_mode_probed_add(connector, mode);
	}

	return i;
}

static enum drm_panel_orientation auo_lvds_get_orientation(struct drm_panel *panel)
{
	return to_auo_lvds(panel)->orientation;
}
