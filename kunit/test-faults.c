// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each call into the hardware failing in turn. Allocations are failed by
 * tests/test_life_cycle.py, as only user space can set that up.
 */

#include "rig.h"

static const struct rig_wiring boards[] = {
	{ "named", BIT(SIM_EEPROM_ON_VEDID), RIG_ENABLE RIG_DDC RIG_VEDID },
	{ "detected on VDD", 0, RIG_DETECT },
	{ "detected on VEDID", BIT(SIM_EEPROM_ON_VEDID), RIG_DETECT RIG_VEDID },
};

static const void *each_board(const void *prev, char *desc)
{
	return rig_each(prev, desc, boards);
}

/* As a host does that starts no video for a panel that it could not prepare. */
static bool light(void)
{
	if (drm_panel_prepare(rig.panel))
		return false;
	sim_panel_set(SIM_VIDEO, true);
	drm_panel_enable(rig.panel);

	return rig_lit() == SIM_LIT;
}

static void darken(void)
{
	if (rig.panel->enabled)
		drm_panel_disable(rig.panel);
	sim_panel_set(SIM_VIDEO, false);
	if (rig.panel->prepared)
		drm_panel_unprepare(rig.panel);
	rig_pause(50);
}

/* Returns whether everything worked. */
static bool live(struct kunit *test)
{
	bool ok;

	if (!rig_bind()) {
		KUNIT_EXPECT_EQ(test, rig_on(), 0);
		return false;
	}

	ok = light();
	if (!ok)
		KUNIT_EXPECT_EQ(test, sim.pins & SIM_BACKLIGHT, 0);
	ok &= !rig_write("brightness", 100);
	if (sim.sheet->has_dcr)
		ok &= !rig_write("dynamic_contrast", 0) && !rig_write("dynamic_contrast", 1);
	darken();
	KUNIT_EXPECT_EQ(test, rig_on(), 0);

	return ok;
}

static void each_failing_call_unwinds_and_the_next_try_works(struct kunit *test)
{
	const struct rig_wiring *board = rig_row(test);
	int n, failures = 0;

	rig_reset(sim.sheet, board->quirks);
	KUNIT_ASSERT_TRUE(test, rig_probe(rig_text("%s %s", board->changes, sim.sheet->has_dcr ?
						   RIG_DCR " panel/auo,dynamic-contrast" : "")));

	for (n = 1; ; n++) {
		rig_unbind();
		KUNIT_ASSERT_EQ(test, rig_log_count("WARNING: ", ""), 0);
		rig_log_mark();
		sim.failed = NULL;
		sim.fail_call = sim.calls + n;

		if (!live(test)) {
			failures++;
			KUNIT_EXPECT_GE_MSG(test, rig_said("cannot"), 1,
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
	return rig_each(prev, desc, dead_lines);
}

static void dead_backlight_line_is_named_and_a_write_retries(struct kunit *test)
{
	const struct dead_line *line = rig_row(test);

	rig_start("");
	sim.fail_pins = BIT(line->pin);
	KUNIT_EXPECT_EQ(test, rig_modeset(0), 0);
	KUNIT_EXPECT_EQ(test, rig_said(rig_text("%s: cannot switch on", line->property)), 1);
	KUNIT_EXPECT_EQ(test, rig_write("brightness", 9), -EIO);
	KUNIT_EXPECT_EQ(test, rig_on(), SIM_LIT & ~SIM_BACKLIGHT);

	sim.fail_pins = 0;
	KUNIT_EXPECT_EQ(test, rig_write("brightness", 9), 0);
	KUNIT_EXPECT_EQ(test, rig_on(), SIM_LIT);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(each_failing_call_unwinds_and_the_next_try_works, each_board),
	KUNIT_CASE_PARAM(dead_backlight_line_is_named_and_a_write_retries, each_dead_line),
	{ }
};

RIG_SUITE("faults", cases);
