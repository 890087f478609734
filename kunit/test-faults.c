// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each call into the hardware failing in turn. Allocations are failed by
 * tests/test_life_cycle.py, as only user space can set that up.
 */

#include "fixture.h"

static const struct fixture_wiring boards[] = {
	{ "named", BIT(SIM_EEPROM_ON_VEDID), NODE_ENABLE NODE_DDC NODE_VEDID },
	{ "detected on VDD", 0, NODE_DETECT },
	{ "detected on VEDID", BIT(SIM_EEPROM_ON_VEDID), NODE_DETECT NODE_VEDID },
};

static const void *each_board(const void *prev, char *desc)
{
	return fixture_each(prev, desc, boards);
}

/* As a host does that starts no video for a panel that it could not prepare. */
static bool light(void)
{
	if (drm_panel_prepare(fixture.panel))
		return false;
	sim_panel_set(SIM_VIDEO, true);
	drm_panel_enable(fixture.panel);

	return fixture_lit() == SIM_LIT;
}

static void darken(void)
{
	if (fixture.panel->enabled)
		drm_panel_disable(fixture.panel);
	sim_panel_set(SIM_VIDEO, false);
	if (fixture.panel->prepared)
		drm_panel_unprepare(fixture.panel);
	fixture_pause(50);
}

/* Returns whether everything worked. */
static bool live(struct kunit *test)
{
	bool ok;

	if (!fixture_bind()) {
		KUNIT_EXPECT_EQ(test, fixture_on(), 0);
		return false;
	}

	ok = light();
	if (!ok)
		KUNIT_EXPECT_EQ(test, sim.pins & SIM_BACKLIGHT, 0);
	ok &= !fixture_write("brightness", 100);
	if (sim.sheet->has_dcr)
		ok &= !fixture_write("dynamic_contrast", 0) &&
		      !fixture_write("dynamic_contrast", 1);
	darken();
	KUNIT_EXPECT_EQ(test, fixture_on(), 0);

	return ok;
}

static void each_failing_call_unwinds_and_the_next_try_works(struct kunit *test)
{
	const struct fixture_wiring *board = fixture_row(test);
	int n, failures = 0;

	if (strstr(board->changes, NODE_DETECT))
		fixture_need_edid(test);

	fixture_reset(sim.sheet, board->quirks | BIT(SIM_PMIC));
	KUNIT_ASSERT_TRUE(test, fixture_probe(fixture_text("%s %s", board->changes,
							   sim.sheet->has_dcr ? NODE_DCR
								   " panel/auo,dynamic-contrast" :
										"")));

	for (n = 1; ; n++) {
		fixture_unbind();
		KUNIT_ASSERT_EQ(test, fixture_log_count("WARNING: ", ""), 0);
		fixture_log_mark();
		sim.failed = NULL;
		sim.fail_call = sim.calls + n;

		if (!live(test)) {
			failures++;
			KUNIT_EXPECT_GE_MSG(test, fixture_said("cannot"), 1,
					    "call %d: %s", n, sim.failed);
		}
		if (!sim.failed)
			break;

		KUNIT_ASSERT_TRUE_MSG(test, live(test), "call %d: %s", n, sim.failed);
		KUNIT_ASSERT_EQ_MSG(test, sim.breaches, 0, "call %d: %s", n, sim.failed);
	}

	/* At least the switching on of VDD, VLED, PWM and LED_EN. */
	KUNIT_EXPECT_GE(test, failures, 4);
}

static const struct dead_line {
	const char *property;
	enum sim_pin pin;
} dead_lines[] = {
	{ "led-supply", SIM_VLED },
	{ "pwms", SIM_PWM },
	{ "led-enable-gpios", SIM_LED_EN },
};

static const void *each_dead_line(const void *prev, char *desc)
{
	return fixture_each(prev, desc, dead_lines);
}

static void dead_backlight_line_is_named_and_a_write_retries(struct kunit *test)
{
	const struct dead_line *line = fixture_row(test);

	fixture_reset(sim.sheet, BIT(SIM_PMIC));
	fixture_start("");
	sim.fail_pins = BIT(line->pin);
	KUNIT_EXPECT_EQ(test, fixture_modeset(0), 0);
	KUNIT_EXPECT_EQ(test, fixture_said(fixture_text("%s: cannot switch on", line->property)),
			1);
	KUNIT_EXPECT_EQ(test, fixture_write("brightness", 9), -EIO);
	KUNIT_EXPECT_EQ(test, fixture_on(), SIM_LIT & ~SIM_BACKLIGHT);

	sim.fail_pins = 0;
	KUNIT_EXPECT_EQ(test, fixture_write("brightness", 9), 0);
	KUNIT_EXPECT_EQ(test, fixture_on(), SIM_LIT);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(each_failing_call_unwinds_and_the_next_try_works, each_board),
	KUNIT_CASE_PARAM(dead_backlight_line_is_named_and_a_write_retries, each_dead_line),
	{ }
};

FIXTURE_SUITE("faults", cases);
