// SPDX-License-Identifier: GPL-2.0-only
/*
 * Taking the panel over from a bootloader.
 */

#include "rig.h"

static void expect_no_edge(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, rig_lit(), SIM_LIT);
	KUNIT_EXPECT_NULL(test, memchr_inv(sim.edges, 0, sizeof(sim.edges)));
}

static void take_over(struct kunit *test, const char *changes)
{
	u64 percent = div64_u64(sim.duty_ns * 100, sim.period_ns);

	KUNIT_ASSERT_TRUE(test, rig_probe(changes));
	/* Long enough for the regulator core to clean up after a boot. */
	rig_pause(35000);
	expect_no_edge(test);

	rig_add_host();
	KUNIT_EXPECT_EQ(test, rig_modeset(0), 0);
	KUNIT_EXPECT_EQ(test, rig_write("brightness", rig_read("brightness") + 1), 0);
	expect_no_edge(test);
	KUNIT_EXPECT_EQ(test, div64_u64(sim.duty_ns * 100, sim.period_ns), percent);
}

static void lit_panel_is_taken_over_without_a_glitch(struct kunit *test)
{
	const struct rig_wiring *wiring = rig_row(test);

	rig_reset(sim.sheet, wiring->quirks | BIT(SIM_LIT_AT_BOOT));
	take_over(test, wiring->changes);
}

static void lit_panel_is_detected_without_a_glitch(struct kunit *test)
{
	rig_reset(sim.sheet, BIT(SIM_LIT_AT_BOOT));
	take_over(test, RIG_DETECT);
	KUNIT_EXPECT_EQ(test, rig_said(rig_text("detected a %s", sim.sheet->name)), 1);
}

static void bootloaders_duty_is_raised_to_the_least(struct kunit *test)
{
	rig_reset(sim.sheet, BIT(SIM_LIT_AT_BOOT));
	sim.pwm.duty_cycle = sim.period_ns / 100;
	sim.duty_ns = sim.pwm.duty_cycle;

	rig_start("");
	expect_no_edge(test);
	KUNIT_EXPECT_EQ(test, rig_read("brightness"), 1);
	KUNIT_EXPECT_EQ(test, sim.duty_ns * 100,
			sim.period_ns * sim_least_duty(sim.sheet, sim.period_ns));
	KUNIT_EXPECT_EQ(test, rig_modeset(0), 0);
}

static void half_lit_backlight_is_put_out_and_started_afresh(struct kunit *test)
{
	rig_reset(sim.sheet, BIT(SIM_LIT_AT_BOOT));
	sim.pins &= ~BIT(SIM_LED_EN);
	sim.outputs = sim.pins;
	sim.fell[SIM_LED_EN] = sim.rose[SIM_PWM];

	rig_start("");
	rig_settle();
	KUNIT_EXPECT_EQ(test, rig_on(), SIM_LIT & ~SIM_BACKLIGHT);
	KUNIT_EXPECT_EQ(test, rig_modeset(0), 0);
	KUNIT_EXPECT_EQ(test, rig_on(), SIM_LIT);
	KUNIT_EXPECT_EQ(test, sim.edges[SIM_VDD], 0);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(lit_panel_is_taken_over_without_a_glitch, rig_each_wiring),
	RIG_CASE(lit_panel_is_detected_without_a_glitch),
	RIG_CASE(bootloaders_duty_is_raised_to_the_least),
	RIG_CASE(half_lit_backlight_is_put_out_and_started_afresh),
	{ }
};

RIG_SUITE("handover", cases);
