// SPDX-License-Identifier: GPL-2.0-only
/*
 * The backlight's curve and limits, as seen on the panel's PWM pin.
 */

#include <linux/math64.h>

#include "fixture.h"

static const struct pwm_choice {
	const char *name;
	u32 period_ns;
	bool inverted;
} pwm_choices[] = {
	{ "50 Hz", 20000000 },
	{ "250 Hz", 4000000 },
	{ "300 Hz", 3333334 },
	{ "just above 300 Hz", 3333333 },
	{ "1 kHz, inverted", 1000000, true },
	{ "20 kHz", 50000 },
	{ "1 MHz", 1000 },
};

static const void *each_pwm(const void *prev, char *desc)
{
	return fixture_each(prev, desc, pwm_choices);
}

static void levels_run_from_the_least_duty_to_full(struct kunit *test)
{
	const struct sim_range *hz = &sim.sheet->pwm_hz;
	const struct pwm_choice *pwm = fixture_row(test);
	u32 shortest = DIV_ROUND_UP(NSEC_PER_SEC, hz->max);
	u32 period = clamp_t(u32, pwm->period_ns, shortest, NSEC_PER_SEC / hz->min);
	int level, max;
	u64 last;

	fixture_reset(sim.sheet, pwm->inverted ? BIT(SIM_PWM_INVERTED) : 0);
	fixture_start(fixture_text("panel/pwms=&board,0,%u,%d", pwm->period_ns, pwm->inverted));
	KUNIT_EXPECT_EQ(test,
			fixture_log_count(fixture_text("pwms: a period of %u ns", pwm->period_ns),
					  fixture_text("using %u ns", period)),
			period != pwm->period_ns);

	KUNIT_EXPECT_EQ(test, fixture_write("brightness", 1), 0);
	KUNIT_EXPECT_EQ(test, fixture_modeset(0), 0);
	KUNIT_EXPECT_EQ(test, sim.period_ns, period);
	KUNIT_EXPECT_EQ(test, sim.duty_ns,
			DIV_ROUND_UP(period * sim_least_duty(sim.sheet, period), 100));

	max = fixture_read("max_brightness");
	KUNIT_EXPECT_GE(test, max, 256);
	for (level = 2; level <= max; level++) {
		last = sim.duty_ns;
		fixture_write("brightness", level);
		KUNIT_ASSERT_GT(test, sim.duty_ns, last);
	}
	KUNIT_EXPECT_EQ(test, sim.duty_ns, period);
	KUNIT_EXPECT_EQ(test, sim.edges[SIM_PWM], 1);
}

/* CIE 1931 lightness of the present duty, in tenths. */
static int lightness(void)
{
	u64 l = 0;

	while ((l + 160) * (l + 160) * (l + 160) * sim.period_ns <
	       sim.duty_ns * 1160 * 1160 * 1160)
		l++;

	return l;
}

static void levels_are_evenly_spaced_to_the_eye(struct kunit *test)
{
	int level, least, max;

	fixture_start("");
	KUNIT_EXPECT_EQ(test, fixture.backlight->props.scale, BACKLIGHT_SCALE_NON_LINEAR);
	KUNIT_EXPECT_EQ(test, fixture.backlight->props.type, BACKLIGHT_RAW);
	KUNIT_EXPECT_EQ(test, fixture_modeset(0), 0);
	max = fixture_read("max_brightness");
	fixture_write("brightness", 1);
	least = lightness();

	for (level = 1; level <= max; level += 31) {
		fixture_write("brightness", level);
		KUNIT_EXPECT_LE(test, abs(lightness() - least -
					  (1000 - least) * (level - 1) / (max - 1)), 2);
	}
}

static void zero_and_bl_power_switch_all_three_lines(struct kunit *test)
{
	u64 duty;

	fixture_start("");
	KUNIT_EXPECT_EQ(test, fixture_modeset(0), 0);
	KUNIT_EXPECT_EQ(test, fixture_write("brightness", 0), 0);
	KUNIT_EXPECT_EQ(test, fixture_on(), SIM_LIT & ~SIM_BACKLIGHT);
	KUNIT_EXPECT_EQ(test, fixture_write("brightness", 300), 0);
	KUNIT_EXPECT_EQ(test, fixture_on(), SIM_LIT);
	duty = sim.duty_ns;

	KUNIT_EXPECT_EQ(test, fixture_write("bl_power", 4), 0);
	KUNIT_EXPECT_EQ(test, fixture_on(), SIM_LIT & ~SIM_BACKLIGHT);
	KUNIT_EXPECT_EQ(test, fixture_write("bl_power", 0), 0);
	KUNIT_EXPECT_EQ(test, fixture_on(), SIM_LIT);
	KUNIT_EXPECT_EQ(test, sim.duty_ns, duty);
}

static void writes_while_off_are_remembered_and_light_nothing(struct kunit *test)
{
	fixture_start("");
	KUNIT_EXPECT_EQ(test, fixture_write("brightness", fixture_read("max_brightness")), 0);
	KUNIT_EXPECT_EQ(test, fixture_write("bl_power", 0), 0);
	KUNIT_EXPECT_EQ(test, fixture_write("bl_power", 4), 0);
	KUNIT_EXPECT_NULL(test, memchr_inv(sim.edges, 0, sizeof(sim.edges)));

	KUNIT_EXPECT_EQ(test, fixture_modeset(0), 0);
	KUNIT_EXPECT_EQ(test, fixture_on(), SIM_LIT & ~SIM_BACKLIGHT);
	fixture_off();

	KUNIT_EXPECT_EQ(test, fixture_write("bl_power", 0), 0);
	KUNIT_EXPECT_EQ(test, sim.edges[SIM_VLED], 0);
	KUNIT_EXPECT_EQ(test, fixture_modeset(0), 0);
	KUNIT_EXPECT_EQ(test, fixture_on(), SIM_LIT);
	KUNIT_EXPECT_EQ(test, sim.duty_ns, sim.period_ns);
}

static void node_sets_the_first_brightness(struct kunit *test)
{
	fixture_start("panel/default-brightness-level=1");
	KUNIT_EXPECT_EQ(test, fixture_read("brightness"), 1);
	KUNIT_EXPECT_EQ(test, fixture_modeset(0), 0);
	KUNIT_EXPECT_EQ(test, sim.duty_ns * 100,
			sim.period_ns * sim_least_duty(sim.sheet, sim.period_ns));
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(levels_run_from_the_least_duty_to_full, each_pwm),
	MODEL_CASE(levels_are_evenly_spaced_to_the_eye),
	MODEL_CASE(zero_and_bl_power_switch_all_three_lines),
	MODEL_CASE(writes_while_off_are_remembered_and_light_nothing),
	MODEL_CASE(node_sets_the_first_brightness),
	{ }
};

FIXTURE_SUITE("backlight", cases);
