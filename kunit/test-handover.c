// SPDX-License-Identifier: GPL-2.0-only
/*
 * Taking the panel over from a bootloader.
 */

#include "fixture.h"

static void expect_no_edge(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, fixture_lit(), SIM_LIT);
	KUNIT_EXPECT_NULL(test, memchr_inv(sim.edges, 0, sizeof(sim.edges)));
}

static void take_over(struct kunit *test, const char *changes)
{
	u64 percent = div64_u64(sim.duty_ns * 100, sim.period_ns);

	KUNIT_ASSERT_TRUE(test, fixture_probe(changes));
	/* Long enough for the regulator core to clean up after a boot. */
	fixture_pause(35000);
	expect_no_edge(test);

	fixture_add_host();
	KUNIT_EXPECT_EQ(test, fixture_modeset(0), 0);
	KUNIT_EXPECT_EQ(test, fixture_write("brightness", fixture_read("brightness") + 1), 0);
	expect_no_edge(test);
	KUNIT_EXPECT_EQ(test, div64_u64(sim.duty_ns * 100, sim.period_ns), percent);
}

static void lit_panel_is_taken_over_without_a_glitch(struct kunit *test)
{
	const struct fixture_wiring *wiring = fixture_row(test);

	fixture_reset(sim.sheet, wiring->quirks | BIT(SIM_LIT_AT_BOOT));
	take_over(test, wiring->changes);
}

static void lit_panel_is_detected_without_a_glitch(struct kunit *test)
{
	fixture_need_edid(test);
	fixture_reset(sim.sheet, BIT(SIM_LIT_AT_BOOT));
	take_over(test, NODE_DETECT);
	KUNIT_EXPECT_EQ(test, fixture_said(fixture_text("detected a %s", sim.sheet->name)), 1);
}

static void bootloaders_duty_is_raised_to_the_least(struct kunit *test)
{
	fixture_reset(sim.sheet, BIT(SIM_LIT_AT_BOOT));
	sim.pwm.duty_cycle = sim.period_ns / 100;
	sim.duty_ns = sim.pwm.duty_cycle;

	fixture_start("");
	expect_no_edge(test);
	KUNIT_EXPECT_EQ(test, fixture_read("brightness"), 1);
	KUNIT_EXPECT_EQ(test, sim.duty_ns * 100,
			sim.period_ns * sim_least_duty(sim.sheet, sim.period_ns));
	KUNIT_EXPECT_EQ(test, fixture_modeset(0), 0);
}

static void half_lit_backlight_is_put_out_and_started_afresh(struct kunit *test)
{
	fixture_reset(sim.sheet, BIT(SIM_LIT_AT_BOOT));
	sim.pins &= ~BIT(SIM_LED_EN);
	sim.outputs &= ~BIT(SIM_LED_EN);
	sim.fell[SIM_LED_EN] = sim.rose[SIM_PWM];

	fixture_start("");
	fixture_settle();
	KUNIT_EXPECT_EQ(test, fixture_on(), SIM_LIT & ~(BIT(SIM_PWM) | BIT(SIM_LED_EN)));
	KUNIT_EXPECT_EQ(test, fixture_modeset(0), 0);
	KUNIT_EXPECT_EQ(test, fixture_on(), SIM_LIT);
	KUNIT_EXPECT_EQ(test, sim.edges[SIM_VDD], 0);
}

static void picture_that_no_host_has_taken_returns_after_a_suspend(struct kunit *test)
{
	fixture_reset(sim.sheet, BIT(SIM_LIT_AT_BOOT));
	KUNIT_ASSERT_TRUE(test, fixture_probe(""));

	KUNIT_EXPECT_EQ(test, fixture.dev->driver->pm->suspend(fixture.dev), 0);
	KUNIT_EXPECT_EQ(test, fixture_on(), BIT(SIM_VDD) | BIT(SIM_VIDEO));
	fixture_settle();
	KUNIT_EXPECT_EQ(test, fixture.dev->driver->pm->resume(fixture.dev), 0);
	KUNIT_EXPECT_EQ(test, fixture_on(), SIM_LIT);

	fixture_add_host();
	fixture_cycle();
}

static void hold_on_vdd_suits_a_host_that_took_a_lit_panel(struct kunit *test)
{
	fixture_reset(sim.sheet, BIT(SIM_LIT_AT_BOOT));
	sim.video_delay_ms = 10;
	fixture_start("");
	fixture_light();
	fixture_off();
	fixture_pause(44);
	fixture_light();
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(lit_panel_is_taken_over_without_a_glitch, fixture_each_wiring),
	MODEL_CASE(lit_panel_is_detected_without_a_glitch),
	MODEL_CASE(bootloaders_duty_is_raised_to_the_least),
	MODEL_CASE(half_lit_backlight_is_put_out_and_started_afresh),
	MODEL_CASE(picture_that_no_host_has_taken_returns_after_a_suspend),
	KUNIT_CASE(hold_on_vdd_suits_a_host_that_took_a_lit_panel),
	{ }
};

FIXTURE_SUITE("handover", cases);
