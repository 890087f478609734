// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading the EEPROM and telling the model from it. Each EDID here is that of a
 * datasheet, changed in the way that real ones differ from it.
 */

#include <linux/media-bus-format.h>
#include <linux/prandom.h>

#include <drm/drm_connector.h>
#include <drm/drm_edid.h>
#include <drm/drm_modes.h>
#include <drm/drm_property.h>

#include "fixture.h"
#include "sim/eeprom.h"

/* Offsets into the base block. */
#define VENDOR		8
#define CODE		10
#define REVISION	19
#define INPUT		20
#define TIMING		54
#define SECOND_TIMING	72
#define NAME		113
#define EXTENSIONS	126

#define MUTATIONS	100

static void mend_checksum(u8 *block)
{
	int i;

	block[EDID_LENGTH - 1] = 0;
	for (i = 0; i < EDID_LENGTH - 1; i++)
		block[EDID_LENGTH - 1] -= block[i];
}

static void patch(int offset, const char *bytes)
{
	memcpy(sim.eeprom + offset, bytes, strlen(bytes));
	mend_checksum(sim.eeprom);
}

static void expect_detected(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, fixture_said(fixture_text("detected a %s ", sim.sheet->name)), 1);
	KUNIT_EXPECT_EQ(test, fixture_said(""), 1);
}

static void model_is_detected_from_one_short_pulse_of_vdd(struct kunit *test)
{
	fixture_need_edid(test);
	fixture_start(NODE_DETECT);
	expect_detected(test);
	KUNIT_EXPECT_EQ(test, sim.edges[SIM_VDD], 2);

	fixture_light();
	KUNIT_EXPECT_EQ(test, sim.eeprom_reads, EDID_LENGTH);
	/* The model's own wait, and not the cautious one. */
	KUNIT_EXPECT_LT(test, sim.measured_us[SIM_T3], sim.sheet->limit_us[SIM_T3].min + 1000);
}

static void edid_supply_spares_vdd(struct kunit *test)
{
	fixture_need_edid(test);
	fixture_reset(sim.sheet, BIT(SIM_EEPROM_ON_VEDID));
	fixture_start(NODE_DETECT NODE_VEDID);
	expect_detected(test);
	KUNIT_EXPECT_EQ(test, sim.edges[SIM_VEDID], 2);
	KUNIT_EXPECT_EQ(test, sim.edges[SIM_VDD], 0);
}

static void edid_supply_on_vdds_rail_obeys_vdds_rules(struct kunit *test)
{
	fixture_need_edid(test);
	fixture_start(NODE_DETECT " panel/edid-supply=&vdd");
	expect_detected(test);
	fixture_light();
}

static const struct bus {
	const char *name;
	unsigned int wake_ms, khz, noise;
} buses[] = {
	{ "EEPROM wakes slowly", 25, 100, 0 },
	{ "EEPROM wakes very slowly", 40, 100, 0 },
	{ "slow bus", 0, 10, 0 },
	{ "noisy bus", 0, 100, 1 },
};

static const void *each_bus(const void *prev, char *desc)
{
	return fixture_each(prev, desc, buses);
}

static void detection_copes_with_a_poor_bus(struct kunit *test)
{
	const struct bus *bus = fixture_row(test);

	fixture_need_edid(test);
	sim.eeprom_wake_ms = bus->wake_ms;
	sim.i2c_khz = bus->khz;
	sim.i2c_noise = bus->noise;
	fixture_start(NODE_DETECT);
	expect_detected(test);
	fixture_light();
}

static const struct variant {
	const char *name, *model, *vendor, *code, *text, *input;
	bool known;
} variants[] = {
	{ "later revision", "b101ew05", NULL, "\xd4\x53", "B101EW05 V3\n ", .known = true },
	{ "Lenovo", "b101ew02", "\x30\xae", "\xc1\x40", "B101EW02 V1\n ", .known = true },
	{ "Dell", "b140rw03", NULL, NULL, "T6N3N\200B140RW3", .known = true },
	{ "Dell, cut short", "b101xan01", NULL, NULL, "ABCDE\200B101XAN", .known = true },
	{ "the sheet's title", "b101evn02", NULL, "\xd4\x20", "B101EVN02.0\n ", .known = true },
	{ "cut short, other code", "b101xan01", NULL, "\xdc\x21", "ABCDE\200B101XAN" },
	{ "same code, no name", "b140rw03", NULL, NULL, "\n            " },
	{ "same code, other name", "b140rw03", NULL, NULL, "B140RW02 V1\n " },
	{ "Dell, other model", "b140rw03", NULL, NULL, "T6N3N\200B140RW1" },
	{ "longer name", "b101ew05", NULL, NULL, "B101EW051 V1\n" },
	{ "name of another size", "b101ew05", NULL, NULL, "B101EW02 V0\n " },
	{ "other vendor", "b101ew05", "\x30\xe4" },
	{ "other depth", "b101ew05", .input = "\xa0" },
	{ "DisplayPort", "b140rw03", .input = "\x95" },
};

static void variants_are_known_and_doubtful_ones_are_not(struct kunit *test)
{
	const struct variant *v;

	for (v = variants; v < variants + ARRAY_SIZE(variants); v++) {
		fixture_reset(sim_find_sheet(v->model), 0);
		patch(VENDOR, v->vendor ?: "");
		patch(CODE, v->code ?: "");
		patch(NAME, v->text ?: "");
		patch(INPUT, v->input ?: "");

		KUNIT_EXPECT_TRUE_MSG(test, fixture_probe(NODE_DETECT), "%s", v->name);
		KUNIT_EXPECT_EQ_MSG(test,
				    fixture_said(fixture_text("detected a %s ", sim.sheet->name)),
				    v->known, "%s", v->name);
		KUNIT_EXPECT_EQ_MSG(test, fixture_said("cautious delays"), !v->known, "%s",
				    v->name);
		KUNIT_EXPECT_EQ(test, fixture_said("DisplayPort"), !strcmp(v->name, "DisplayPort"));
	}
}

static void unknown_panel_suits_every_sheet(struct kunit *test)
{
	const struct sim_sheet *sheet = sim.sheet;
	const struct drm_display_info *info;

	fixture_need_edid(test);
	patch(NAME, "B999");
	fixture_start(NODE_DETECT " panel/pwms=&board,0,50000,0");
	sim.sheet = sim_find_sheet("any");

	info = &sim.connector->display_info;
	KUNIT_EXPECT_EQ(test, fixture_log_count("unknown panel AUO 0x", "B999"), 1);
	KUNIT_EXPECT_EQ(test, info->bpc, sheet->bpc);
	KUNIT_EXPECT_EQ(test, info->bus_formats[0], sheet->bpc == 6 ?
			MEDIA_BUS_FMT_RGB666_1X7X3_SPWG : MEDIA_BUS_FMT_RGB888_1X7X4_SPWG);
	KUNIT_EXPECT_EQ(test, info->width_mm, sheet->width_um / 1000);
	KUNIT_EXPECT_EQ(test, info->height_mm, sheet->height_um / 1000);

	KUNIT_EXPECT_EQ(test, fixture_write("brightness", 1), 0);
	fixture_light();
}

static void data_mapping_overrides_an_unknown_panels_depth(struct kunit *test)
{
	fixture_need_edid(test);
	patch(NAME, "B999");
	patch(REVISION, "\x03");
	fixture_start(NODE_DETECT " panel/data-mapping='vesa-24");

	KUNIT_EXPECT_EQ(test, sim.connector->display_info.bpc, 8);
	KUNIT_EXPECT_EQ(test, sim.connector->display_info.bus_formats[0],
			MEDIA_BUS_FMT_RGB888_1X7X4_SPWG);
	KUNIT_EXPECT_EQ(test, fixture_said("wrong colours"), 0);
}

static void first_timing_is_preferred_and_repeats_are_dropped(struct kunit *test)
{
	const struct drm_display_mode *mode;

	fixture_need_edid(test);
	memcpy(sim.eeprom + SECOND_TIMING, sim.eeprom + TIMING, 18);
	memcpy(sim.eeprom + SECOND_TIMING + 18, sim.eeprom + TIMING, 18);
	/* 6900, in units of 10 kHz. */
	patch(TIMING, "\xf4\x1a");
	fixture_start(NODE_DETECT);

	KUNIT_ASSERT_EQ(test, list_count_nodes(&sim.connector->modes), 2);
	list_for_each_entry(mode, &sim.connector->modes, head)
		KUNIT_EXPECT_EQ(test, mode->clock,
				mode->type & DRM_MODE_TYPE_PREFERRED ? 69000 : sim.sheet->khz[0]);
}

static void links_that_do_not_fit_the_clock_get_a_warning(struct kunit *test)
{
	const char *wrong = sim.sheet->links == 1 ? NODE_DETECT NODE_TWO_LINKS :
			    NODE_DETECT NODE_ONE_LINK;
	const char *clock = fixture_text("%u kHz", sim.sheet->khz[0]);
	int known;

	fixture_need_edid(test);
	for (known = 0; known < 2; known++) {
		fixture_reset(sim.sheet, 0);
		patch(NAME, known ? "" : "B999");
		KUNIT_EXPECT_TRUE(test, fixture_probe(wrong));
		KUNIT_EXPECT_EQ(test, fixture_log_count("ports: ", clock), 1);
	}
}

static void extension_is_published_only_if_it_is_sound(struct kunit *test)
{
	int sound;

	fixture_need_edid(test);
	for (sound = 0; sound < 2; sound++) {
		fixture_reset(sim.sheet, 0);
		sim.eeprom_size = 2 * EDID_LENGTH;
		patch(EXTENSIONS, "\x01");
		patch(EDID_LENGTH, "\x02\x03\x04");
		if (sound)
			mend_checksum(sim.eeprom + EDID_LENGTH);

		fixture_start(NODE_DETECT);
		KUNIT_ASSERT_NOT_NULL(test, sim.connector->edid_blob_ptr);
		KUNIT_EXPECT_EQ(test, sim.connector->edid_blob_ptr->length,
				(1 + sound) * EDID_LENGTH);

		/* The base block counts what is published, and its checksum holds. */
		sim.eeprom[EXTENSIONS] = sound;
		mend_checksum(sim.eeprom);
		KUNIT_EXPECT_MEMEQ(test, sim.connector->edid_blob_ptr->data, sim.eeprom,
				   EDID_LENGTH);
	}
}

static const struct damage {
	const char *name, *message;
	int offset, length, value;
	bool mended;
	unsigned long quirks;
} damages[] = {
	{ "no EEPROM", "no EDID" },
	{ "stuck bus", "no EDID", .quirks = BIT(SIM_BUS_STUCK) },
	{ "erased", "blank", 0, EDID_LENGTH, 0xff },
	{ "zeroed", "blank", 0, EDID_LENGTH, 0 },
	{ "header", "damaged (header)", 1, 3, 0x55, true },
	{ "checksum", "damaged (checksum)", 30, 1, 0x12 },
	{ "timings", "damaged (no timing)", TIMING, 36, 0, true },
};

static const void *each_damage(const void *prev, char *desc)
{
	return fixture_each(prev, desc, damages);
}

static void inflict(const struct damage *damage)
{
	memset(sim.eeprom + damage->offset, damage->value, damage->length);
	if (damage->mended)
		mend_checksum(sim.eeprom);
	if (!damage->length)
		sim.eeprom_size = 0;
	sim.quirks |= damage->quirks;
}

static void detection_says_what_is_wrong_with_the_edid(struct kunit *test)
{
	const struct damage *damage = fixture_row(test);

	fixture_need_edid(test);
	inflict(damage);
	KUNIT_EXPECT_FALSE(test, fixture_probe(NODE_DETECT));
	KUNIT_EXPECT_EQ(test, fixture_log_count(damage->message, "name the model"), 1);
	KUNIT_EXPECT_EQ(test, fixture_said(""), 1);
	KUNIT_EXPECT_EQ(test, fixture_on(), 0);
}

static void node_with_a_timing_lights_whatever_the_edid(struct kunit *test)
{
	const struct damage *damage = fixture_row(test);
	const char *timing = fixture_timing();

	fixture_need_edid(test);
	inflict(damage);
	fixture_start(fixture_text("%s %s", NODE_DETECT, timing));
	sim.sheet = sim_find_sheet("industrial");
	KUNIT_EXPECT_EQ(test, fixture_log_count(damage->message, "going by panel-timing"), 1);
	fixture_light();
}

static void node_with_a_timing_needs_no_bus_and_gets_the_longest_waits(struct kunit *test)
{
	const char *timing = fixture_timing();
	const struct sim_sheet *sheet = sim.sheet;

	fixture_start(fixture_text("panel/compatible='auo,lvds-panel %s", timing));
	sim.sheet = sim_find_sheet("industrial");
	KUNIT_EXPECT_EQ(test, fixture_said(""), 0);
	fixture_light();
	KUNIT_EXPECT_EQ(test, fixture.client.modesets->mode->clock, sheet->khz[0]);
	fixture_off();
	fixture_pause(50);
	fixture_light();
}

static void timing_of_another_size_than_the_edids_stands_with_a_warning(struct kunit *test)
{
	const char *timing = fixture_timing();

	fixture_need_edid(test);
	fixture_start(fixture_text("%s %s %shactive=1024", NODE_DETECT, timing, NODE_TIMING));
	sim.sheet = sim_find_sheet("industrial");
	KUNIT_EXPECT_EQ(test, fixture_log_count("panel-timing: 1024x", "the EDID says"), 1);
	fixture_light();
	KUNIT_EXPECT_EQ(test, fixture.client.modesets->mode->hdisplay, 1024);
}

static void header_with_two_wrong_bytes_is_repaired(struct kunit *test)
{
	u8 sound[EDID_LENGTH];

	fixture_need_edid(test);
	memcpy(sound, sim.eeprom, sizeof(sound));
	sim.eeprom[0] = 0x50;
	sim.eeprom[6] = 0;

	fixture_start(NODE_DETECT);
	expect_detected(test);
	KUNIT_ASSERT_NOT_NULL(test, sim.connector->edid_blob_ptr);
	KUNIT_EXPECT_MEMEQ(test, sim.connector->edid_blob_ptr->data, sound, sizeof(sound));
}

static void named_model_lights_whatever_the_edid(struct kunit *test)
{
	const struct damage *damage = fixture_row(test);
	int i;

	fixture_need_edid(test);
	inflict(damage);
	fixture_start(NODE_DDC);
	for (i = 0; i < 2; i++) {
		fixture_light();
		KUNIT_EXPECT_LT(test, sim.measured_us[SIM_T2] + sim.measured_us[SIM_T3],
				sim.sheet->limit_us[SIM_T3].min + 1000);
		fixture_off();
		fixture_settle();
	}
	KUNIT_EXPECT_EQ(test, fixture_said(damage->message), 1);
	KUNIT_EXPECT_EQ(test, sim.edges[SIM_VDD], 4);
}

static void named_models_read_gives_way_when_the_video_stops(struct kunit *test)
{
	ktime_t start;

	fixture_need_edid(test);
	/* At this rate the base block takes about 140 ms. */
	sim.i2c_khz = 10;
	fixture_start(NODE_DDC " panel/default-brightness-level=0");
	fixture_settle();
	KUNIT_EXPECT_EQ(test, fixture_modeset(0), 0);
	fixture_pause(20);

	start = ktime_get_boottime();
	fixture_off();
	KUNIT_EXPECT_EQ(test, ktime_ms_delta(ktime_get_boottime(), start), 0);
	fixture_settle();
	KUNIT_EXPECT_GT(test, sim.eeprom_reads, 0);
	fixture_reprobe();
	KUNIT_EXPECT_NULL(test, sim.connector->edid_blob_ptr);

	KUNIT_EXPECT_EQ(test, fixture_modeset(0), 0);
	fixture_settle();
	fixture_reprobe();
	KUNIT_EXPECT_NOT_NULL(test, sim.connector->edid_blob_ptr);
	KUNIT_EXPECT_EQ(test, fixture_said(""), 0);
}

static void named_models_edid_is_announced_once(struct kunit *test)
{
	int i;

	fixture_need_edid(test);
	fixture_start(NODE_DDC);
	for (i = 0; i < 2; i++) {
		fixture_light();
		fixture_settle();
		fixture_off();
	}
	KUNIT_EXPECT_EQ(test, fixture.hotplugs, IS_ENABLED(CONFIG_DRM_PANEL_AUO_LVDS_GUARDS));
}

static void named_model_warns_once_of_another_panel(struct kunit *test)
{
	const struct sim_sheet *named = sim.sheet, *plugged;

	for (plugged = sim_sheets; plugged->model; plugged++) {
		if (!plugged->edid[0])
			continue;

		fixture_reset(named, 0);
		sim_eeprom_load(plugged);
		fixture_start(NODE_DDC);
		fixture_light();
		fixture_off();
		fixture_settle();
		fixture_light();

		KUNIT_EXPECT_EQ(test, fixture_said(""), plugged != named);
		KUNIT_EXPECT_EQ(test,
				fixture_log_count(named->name,
						  fixture_text("\"auo,%s\"", plugged->model)),
				plugged != named);
	}
}

static void mutated_edids_are_refused_or_give_sound_modes(struct kunit *test)
{
	const struct drm_display_mode *m;
	struct rnd_state random;
	int i, n, accepted = 0;
	u8 good[EDID_LENGTH];

	fixture_need_edid(test);
	fixture_reset(sim.sheet, BIT(SIM_EEPROM_ON_VEDID));
	memcpy(good, sim.eeprom, sizeof(good));
	prandom_seed_state(&random, sim.sheet - sim_sheets);
	KUNIT_ASSERT_TRUE(test, fixture_probe(NODE_DETECT NODE_VEDID));

	for (i = 0; i < MUTATIONS; i++) {
		fixture_unbind();
		memcpy(sim.eeprom, good, sizeof(good));
		for (n = 0; n < 1 << i % 6; n++)
			sim.eeprom[prandom_u32_state(&random) % EDID_LENGTH] =
				prandom_u32_state(&random) >> 8 * (n % 4) & (n % 3 ? 0xff : 0x80);
		if (i % 10)
			mend_checksum(sim.eeprom);
		if (!fixture_bind())
			continue;

		accepted++;
		fixture_add_host();
		KUNIT_EXPECT_FALSE(test, list_empty(&sim.connector->modes));
		list_for_each_entry(m, &sim.connector->modes, head)
			KUNIT_EXPECT_TRUE_MSG(test, m->hsync_end <= m->htotal &&
					      m->vsync_end <= m->vtotal && m->clock > 0,
					      "mutation %d", i);
		fixture_remove_host();
	}

	KUNIT_EXPECT_GT(test, accepted, MUTATIONS / 4);
	KUNIT_EXPECT_EQ(test, fixture_said("name the model"), MUTATIONS - accepted);
}

static void eeprom_that_is_always_on_costs_no_pulse(struct kunit *test)
{
	fixture_need_edid(test);
	fixture_reset(sim.sheet, BIT(SIM_VEDID_TIED));
	fixture_start(NODE_DETECT);
	expect_detected(test);
	KUNIT_EXPECT_EQ(test, sim.edges[SIM_VDD], 0);
}

static void named_model_has_an_edid_that_needs_no_vdd_from_the_start(struct kunit *test)
{
	static const struct fixture_wiring boards[] = {
		{ "always on", BIT(SIM_VEDID_TIED), NODE_DDC },
		{ "edid-supply", BIT(SIM_EEPROM_ON_VEDID), NODE_DDC NODE_VEDID },
		{ "lit by the bootloader", BIT(SIM_LIT_AT_BOOT), NODE_DDC },
	};
	int i;

	fixture_need_edid(test);
	for (i = 0; i < ARRAY_SIZE(boards); i++) {
		fixture_reset(sim.sheet, boards[i].quirks);
		fixture_start(boards[i].changes);
		KUNIT_EXPECT_NOT_NULL_MSG(test, sim.connector->edid_blob_ptr, "%s", boards[i].name);
		KUNIT_EXPECT_EQ(test, sim.edges[SIM_VDD], 0);
		fixture_light();
	}
}

static void named_model_does_not_wait_for_a_stuck_bus(struct kunit *test)
{
	ktime_t start;

	fixture_reset(sim.sheet, BIT(SIM_BUS_STUCK) | BIT(SIM_VDD_TIED));
	start = ktime_get_boottime();
	fixture_start(NODE_DDC " -panel/power-supply -vdd/");
	KUNIT_EXPECT_LT(test, ktime_ms_delta(ktime_get_boottime(), start), 5);
	fixture_light();
}

static struct kunit_case cases[] = {
	MODEL_CASE(model_is_detected_from_one_short_pulse_of_vdd),
	MODEL_CASE(edid_supply_spares_vdd),
	MODEL_CASE(edid_supply_on_vdds_rail_obeys_vdds_rules),
	KUNIT_CASE_PARAM(detection_copes_with_a_poor_bus, each_bus),
	KUNIT_CASE(variants_are_known_and_doubtful_ones_are_not),
	MODEL_CASE(unknown_panel_suits_every_sheet),
	MODEL_CASE(data_mapping_overrides_an_unknown_panels_depth),
	MODEL_CASE(first_timing_is_preferred_and_repeats_are_dropped),
	MODEL_CASE(links_that_do_not_fit_the_clock_get_a_warning),
	MODEL_CASE(extension_is_published_only_if_it_is_sound),
	KUNIT_CASE_PARAM(detection_says_what_is_wrong_with_the_edid, each_damage),
	KUNIT_CASE_PARAM(node_with_a_timing_lights_whatever_the_edid, each_damage),
	MODEL_CASE(node_with_a_timing_needs_no_bus_and_gets_the_longest_waits),
	MODEL_CASE(timing_of_another_size_than_the_edids_stands_with_a_warning),
	MODEL_CASE(header_with_two_wrong_bytes_is_repaired),
	KUNIT_CASE_PARAM(named_model_lights_whatever_the_edid, each_damage),
	MODEL_CASE(named_models_read_gives_way_when_the_video_stops),
	MODEL_CASE(named_models_edid_is_announced_once),
	MODEL_CASE(named_model_warns_once_of_another_panel),
	MODEL_CASE(mutated_edids_are_refused_or_give_sound_modes),
	MODEL_CASE(eeprom_that_is_always_on_costs_no_pulse),
	MODEL_CASE(named_model_has_an_edid_that_needs_no_vdd_from_the_start),
	MODEL_CASE(named_model_does_not_wait_for_a_stuck_bus),
	{ }
};

FIXTURE_SUITE("edid", cases);
