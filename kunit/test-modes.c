// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the connector offers, with and without the node's overrides.
 */

#include <linux/media-bus-format.h>

#include <video/display_timing.h>

#include <drm/drm_connector.h>
#include <drm/drm_edid.h>
#include <drm/drm_modes.h>
#include <drm/drm_property.h>

#include "fixture.h"

#define USUAL_FLAGS (DRM_BUS_FLAG_DE_HIGH | DRM_BUS_FLAG_DATA_MSB_TO_LSB)

static u32 total(const u32 *parts)
{
	return parts[0] + parts[1] + parts[2] + parts[3];
}

static struct drm_display_mode *first_mode(void)
{
	return list_first_entry(&sim.connector->modes, struct drm_display_mode, head);
}

static void expect_sheet_on_connector(struct kunit *test)
{
	const struct drm_display_info *info = &sim.connector->display_info;
	const struct sim_sheet *sheet = sim.sheet;
	struct drm_display_mode *m;
	int n = 0;

	KUNIT_ASSERT_EQ(test, list_count_nodes(&sim.connector->modes), sheet->khz[1] ? 2 : 1);
	list_for_each_entry(m, &sim.connector->modes, head) {
		u32 h[] = { m->hdisplay, m->hsync_start - m->hdisplay,
			    m->hsync_end - m->hsync_start, m->htotal - m->hsync_end };
		u32 v[] = { m->vdisplay, m->vsync_start - m->vdisplay,
			    m->vsync_end - m->vsync_start, m->vtotal - m->vsync_end };

		KUNIT_EXPECT_EQ(test, m->clock, sheet->khz[n]);
		KUNIT_EXPECT_MEMEQ(test, h, sheet->h, sizeof(h));
		KUNIT_EXPECT_MEMEQ(test, v, sheet->v, sizeof(v));
		KUNIT_EXPECT_EQ(test, m->flags, DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC);
		KUNIT_EXPECT_EQ(test, !(m->type & DRM_MODE_TYPE_PREFERRED), n++ > 0);
	}

	KUNIT_EXPECT_EQ(test, sim.connector->connector_type, DRM_MODE_CONNECTOR_LVDS);
	KUNIT_EXPECT_EQ(test, info->width_mm, DIV_ROUND_CLOSEST(sheet->width_um, 1000));
	KUNIT_EXPECT_EQ(test, info->height_mm, DIV_ROUND_CLOSEST(sheet->height_um, 1000));
	KUNIT_EXPECT_EQ(test, info->bpc, sheet->bpc);
	KUNIT_EXPECT_EQ(test, info->bus_flags, USUAL_FLAGS);
	KUNIT_ASSERT_EQ(test, info->num_bus_formats, 1);
	KUNIT_EXPECT_EQ(test, info->bus_formats[0], sheet->bpc == 6 ?
			MEDIA_BUS_FMT_RGB666_1X7X3_SPWG : MEDIA_BUS_FMT_RGB888_1X7X4_SPWG);
}

static void connector_offers_the_sheets_modes_and_format(struct kunit *test)
{
	fixture_start("");
	expect_sheet_on_connector(test);
	KUNIT_EXPECT_EQ(test, fixture_said(""), 0);
}

static const struct fixture_wiring readers[] = {
	{ "named", .changes = NODE_DDC },
	{ "detected", .changes = NODE_DETECT },
};

static const void *each_reader(const void *prev, char *desc)
{
	return fixture_each(prev, desc, readers);
}

static void published_edid_leaves_modes_and_format_alone(struct kunit *test)
{
	const struct fixture_wiring *reader = fixture_row(test);
	struct drm_property_blob *blob;

	fixture_need_edid(test);
	fixture_start(reader->changes);
	KUNIT_EXPECT_EQ(test, fixture_modeset(0), 0);
	fixture_settle();
	fixture_reprobe();

	blob = sim.connector->edid_blob_ptr;
	KUNIT_ASSERT_NOT_NULL(test, blob);
	KUNIT_ASSERT_EQ(test, blob->length, EDID_LENGTH);
	KUNIT_EXPECT_MEMEQ(test, blob->data, sim.eeprom, EDID_LENGTH);
	expect_sheet_on_connector(test);
}

static void timings_span_the_sheets_ranges(struct kunit *test)
{
	const struct sim_sheet *sheet = sim.sheet;
	struct display_timing t[2] = { };

	KUNIT_ASSERT_TRUE(test, fixture_probe(""));
	KUNIT_EXPECT_EQ(test, fixture.panel->funcs->get_timings(fixture.panel, 0, NULL),
			sheet->khz[1] ? 2 : 1);

	fixture.panel->funcs->get_timings(fixture.panel, 1, t);
	KUNIT_EXPECT_EQ(test, t[1].pixelclock.typ, 0);
	fixture.panel->funcs->get_timings(fixture.panel, 2, t);
	KUNIT_EXPECT_EQ(test, t[1].pixelclock.typ, sheet->khz[1] * 1000);

	KUNIT_EXPECT_EQ(test, t->pixelclock.typ, sheet->khz[0] * 1000);
	KUNIT_EXPECT_EQ(test, t->pixelclock.min, (sheet->clock_khz.min ?: sheet->khz[0]) * 1000);
	KUNIT_EXPECT_EQ(test, t->pixelclock.max, (sheet->clock_khz.max ?: sheet->khz[0]) * 1000);
	KUNIT_EXPECT_EQ(test, t->hactive.min + t->hfront_porch.min + t->hsync_len.min +
			t->hback_porch.min, sheet->htotal.min);
	KUNIT_EXPECT_EQ(test, t->hactive.typ + t->hfront_porch.typ + t->hsync_len.typ +
			t->hback_porch.typ, total(sheet->h));
	KUNIT_EXPECT_EQ(test, t->hactive.max + t->hfront_porch.max + t->hsync_len.max +
			t->hback_porch.max, sheet->htotal.max);
	KUNIT_EXPECT_EQ(test, t->vactive.min + t->vfront_porch.min + t->vsync_len.min +
			t->vback_porch.min, sheet->vtotal.min);
	KUNIT_EXPECT_EQ(test, t->vactive.typ + t->vfront_porch.typ + t->vsync_len.typ +
			t->vback_porch.typ, total(sheet->v));
	KUNIT_EXPECT_EQ(test, t->vactive.max + t->vfront_porch.max + t->vsync_len.max +
			t->vback_porch.max, sheet->vtotal.max);
	KUNIT_EXPECT_TRUE(test, t->flags & DISPLAY_FLAGS_DE_HIGH);
}

static void panel_timing_replaces_every_mode(struct kunit *test)
{
	const struct fixture_wiring *reader = fixture_row(test);

	fixture_need_edid(test);
	fixture_start(fixture_text("%s %s panel/panel-timing/clock-frequency=1,69000000,90000000",
				   reader->changes, fixture_timing()));
	KUNIT_EXPECT_EQ(test, fixture_modeset(0), 0);

	KUNIT_ASSERT_EQ(test, list_count_nodes(&sim.connector->modes), 1);
	KUNIT_EXPECT_EQ(test, first_mode()->clock, 69000);
	KUNIT_EXPECT_EQ(test, first_mode()->htotal, total(sim.sheet->h));
	KUNIT_EXPECT_EQ(test, sim.connector->display_info.bus_flags, USUAL_FLAGS);
	KUNIT_EXPECT_EQ(test, fixture_said("panel-timing"), 0);
}

static int range_warnings(const char *what, u32 value, struct sim_range range, u32 unit)
{
	return fixture_log_count(fixture_text("%s %u", what, value),
				 fixture_text("%u-%u", range.min * unit, range.max * unit));
}

static void panel_timing_out_of_range_names_value_and_range(struct kunit *test)
{
	const char *changes = NODE_TIMING "clock-frequency=50000000 " NODE_TIMING "de-active=0 "
			      NODE_TIMING "hback-porch=4000 " NODE_TIMING "vback-porch=0 "
			      NODE_TIMING "vsync-len=1 " NODE_TIMING "vfront-porch=3";
	const struct sim_sheet *sheet = sim.sheet;
	const struct drm_display_mode *m;

	fixture_start(fixture_text("%s %s", fixture_timing(), changes));
	m = first_mode();

	KUNIT_EXPECT_EQ(test, m->clock, 50000);
	KUNIT_EXPECT_EQ(test, range_warnings("clock-frequency", 50000000, sheet->clock_khz, 1000),
			!!sheet->clock_khz.max);
	KUNIT_EXPECT_EQ(test, range_warnings("horizontal total", m->htotal, sheet->htotal, 1), 1);
	KUNIT_EXPECT_EQ(test, range_warnings("vertical total", m->vtotal, sheet->vtotal, 1), 1);
	KUNIT_EXPECT_EQ(test, fixture_said("de-active"), 1);
}

static const struct mapping {
	const char *name;
	u32 format, suits_bpc;
} mappings[] = {
	{ "jeida-18", MEDIA_BUS_FMT_RGB666_1X7X3_SPWG, 6 },
	{ "jeida-24", MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA, 6 },
	{ "vesa-24", MEDIA_BUS_FMT_RGB888_1X7X4_SPWG, 8 },
};

static const void *each_mapping(const void *prev, char *desc)
{
	return fixture_each(prev, desc, mappings);
}

static void data_mapping_stands_and_warns_of_wrong_colours(struct kunit *test)
{
	const struct mapping *mapping = fixture_row(test);
	bool suits = mapping->suits_bpc == sim.sheet->bpc || sim.sheet->has_depth_pin;

	fixture_start(fixture_text("panel/data-mapping='%s", mapping->name));
	KUNIT_EXPECT_EQ(test, sim.connector->display_info.bus_formats[0], mapping->format);
	KUNIT_EXPECT_EQ(test, fixture_said("wrong colours"), !suits);
	if (suits)
		KUNIT_EXPECT_EQ(test, sim.connector->display_info.bpc, mapping->suits_bpc);
}

static const struct rotation {
	const char *degrees;
	enum drm_panel_orientation orientation;
} rotations[] = {
	{ "0", DRM_MODE_PANEL_ORIENTATION_NORMAL },
	{ "90", DRM_MODE_PANEL_ORIENTATION_RIGHT_UP },
	{ "180", DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP },
	{ "270", DRM_MODE_PANEL_ORIENTATION_LEFT_UP },
};

static const void *each_rotation(const void *prev, char *desc)
{
	return fixture_each(prev, desc, rotations);
}

static void rotation_and_size_reach_the_connector(struct kunit *test)
{
	const struct rotation *rotation = fixture_row(test);

	fixture_start(fixture_text("panel/rotation=%s panel/width-mm=201 panel/height-mm=102",
				   rotation->degrees));
	KUNIT_EXPECT_EQ(test, fixture.panel->funcs->get_orientation(fixture.panel),
			rotation->orientation);
	KUNIT_EXPECT_EQ(test, sim.connector->display_info.panel_orientation, rotation->orientation);
	KUNIT_EXPECT_EQ(test, sim.connector->display_info.width_mm, 201);
	KUNIT_EXPECT_EQ(test, sim.connector->display_info.height_mm, 102);
}

static struct kunit_case cases[] = {
	MODEL_CASE(connector_offers_the_sheets_modes_and_format),
	KUNIT_CASE_PARAM(published_edid_leaves_modes_and_format_alone, each_reader),
	MODEL_CASE(timings_span_the_sheets_ranges),
	KUNIT_CASE_PARAM(panel_timing_replaces_every_mode, each_reader),
	MODEL_CASE(panel_timing_out_of_range_names_value_and_range),
	KUNIT_CASE_PARAM(data_mapping_stands_and_warns_of_wrong_colours, each_mapping),
	KUNIT_CASE_PARAM(rotation_and_size_reach_the_connector, each_rotation),
	{ }
};

FIXTURE_SUITE("modes", cases);
