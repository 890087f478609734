// SPDX-License-Identifier: GPL-2.0-only
/*
 * The habits of real regulators, GPIOs, PWMs, buses and hosts.
 */

#include "fixture.h"

static const char *off_on_delay(int more_us)
{
	return fixture_text("vdd/off-on-delay-us=%u",
			    sim.sheet->limit_us[SIM_T7].min + SIM_FALL_US + more_us);
}

/* From binding the driver, on a board that has long been up, to VDD. */
static s64 us_to_vdd(struct kunit *test, const char *changes)
{
	ktime_t start;

	KUNIT_ASSERT_TRUE(test, fixture_probe(changes));
	fixture_unbind();
	fixture_pause(2000);

	start = ktime_get_boottime();
	KUNIT_ASSERT_TRUE(test, fixture_bind());
	fixture_add_host();
	fixture_light();

	return ktime_us_delta(sim.rose[SIM_VDD], start);
}

static void regulators_own_off_time_is_not_paid_twice(struct kunit *test)
{
	KUNIT_EXPECT_LT(test, us_to_vdd(test, off_on_delay(0)), 1000);
}

static void off_on_delay_that_is_too_short_counts_for_nothing(struct kunit *test)
{
	KUNIT_EXPECT_GE(test, us_to_vdd(test, off_on_delay(-1)), sim.sheet->limit_us[SIM_T7].min);
}

static void off_on_delay_that_no_driver_reads_counts_for_nothing(struct kunit *test)
{
	fixture_reset(sim.sheet, BIT(SIM_PMIC));
	KUNIT_EXPECT_GE(test, us_to_vdd(test, off_on_delay(0)), sim.sheet->limit_us[SIM_T7].min);
}

static void regulator_that_has_just_come_keeps_the_off_time(struct kunit *test)
{
	fixture_start(off_on_delay(0));
	fixture_cycle();
	fixture_cycle();
}

static void detection_pays_only_the_off_time_after_its_pulse(struct kunit *test)
{
	fixture_need_edid(test);
	KUNIT_EXPECT_LT(test, us_to_vdd(test, NODE_DETECT " vdd/off-on-delay-us=510000"), 560000);
}

static void slow_eeprom_is_read_behind_a_regulator_that_waits(struct kunit *test)
{
	fixture_need_edid(test);
	sim.eeprom_wake_ms = 40;
	fixture_start(NODE_DETECT " vdd/off-on-delay-us=510000");
	fixture_light();
}

static void host_that_starts_video_first_gets_no_panel_in_its_off_time(struct kunit *test)
{
	const char *const nodes[] = {
		"", off_on_delay(0), off_on_delay(300000), sim.sheet->edid[0] ? NODE_DETECT : "",
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		fixture_reset(sim.sheet, BIT(SIM_HOST_VIDEO_FIRST));
		fixture_start(fixture_text("%s %s", NODE_ALLWINNER, nodes[i]));
		fixture_light();
		KUNIT_EXPECT_LT(test, sim.unpowered_video_us, 1000);

		fixture_sleep(100);
		KUNIT_EXPECT_EQ(test, fixture_lit(), SIM_LIT);
		KUNIT_EXPECT_LT(test, sim.unpowered_video_us, 1000);
		fixture_expect_unpowered_video();
	}
}

/* The wiring in which the PWM keeps running while it is dark. */
static void start_with_pwm_alone(unsigned long habit)
{
	fixture_reset(sim.sheet, habit | BIT(SIM_VLED_TIED) | BIT(SIM_LED_EN_TIED) |
				 BIT(SIM_PWM_RESTS_LOW));
	fixture_start("-panel/led-");
}

static void pwm_that_must_be_stopped_to_suspend_is(struct kunit *test)
{
	start_with_pwm_alone(BIT(SIM_PWM_NO_SUSPEND));
	fixture_sleep(1000);
	KUNIT_EXPECT_TRUE(test, sim.pwm.enabled);
	fixture_light();
	fixture_sleep(1000);
	KUNIT_EXPECT_EQ(test, fixture_lit(), SIM_LIT);
}

static void pwm_that_loses_its_registers_runs_after_a_resume(struct kunit *test)
{
	start_with_pwm_alone(BIT(SIM_PWM_FORGETS));
	fixture_light();
	fixture_sleep(1000);
	KUNIT_EXPECT_EQ(test, fixture_lit(), SIM_LIT);
}

static void pwm_that_refuses_no_duty_is_stopped_in_its_turn(struct kunit *test)
{
	start_with_pwm_alone(BIT(SIM_PWM_NO_ZERO));
	fixture_cycle();
	KUNIT_EXPECT_EQ(test, fixture_said(""), 0);

	fixture_reset(sim.sheet, BIT(SIM_PWM_NO_ZERO));
	fixture_start("");
	fixture_cycle();
	KUNIT_EXPECT_EQ(test, fixture_said(""), 0);
}

static void one_stall_of_the_bus_does_not_fail_detection(struct kunit *test)
{
	fixture_need_edid(test);
	fixture_reset(sim.sheet, BIT(SIM_BUS_STALLS_ONCE));
	fixture_start(NODE_DETECT);
	KUNIT_EXPECT_EQ(test, sim.edges[SIM_VDD], 4);

	fixture_reset(sim.sheet, BIT(SIM_BUS_STALLS_ONCE) | BIT(SIM_EEPROM_ON_VEDID));
	fixture_start(NODE_DETECT NODE_VEDID);
	KUNIT_EXPECT_EQ(test, fixture_said("detected a"), 1);
}

static void stuck_bus_is_not_blamed_on_the_wiring(struct kunit *test)
{
	fixture_need_edid(test);
	fixture_reset(sim.sheet, BIT(SIM_BUS_STUCK));
	KUNIT_EXPECT_FALSE(test, fixture_probe(NODE_DETECT));
	KUNIT_EXPECT_EQ(test, fixture_said("the bus is busy or stuck"), 1);
	KUNIT_EXPECT_EQ(test, fixture_said("wiring"), 0);
}

static void lines_that_cannot_be_read_work_on_every_wiring(struct kunit *test)
{
	const struct fixture_wiring *wiring = fixture_row(test);

	fixture_reset(sim.sheet,
		      wiring->quirks | BIT(SIM_GPIO_UNREADABLE) | BIT(SIM_PWM_UNREADABLE));
	fixture_start(wiring->changes);
	KUNIT_EXPECT_EQ(test, fixture_on(), 0);
	fixture_cycle();
	KUNIT_EXPECT_EQ(test, fixture_said(""), 0);
}

static void one_line_that_reads_is_enough_to_keep_a_panel_lit(struct kunit *test)
{
	static const int habits[] = { SIM_GPIO_UNREADABLE, SIM_PWM_UNREADABLE };
	int i;

	for (i = 0; i < ARRAY_SIZE(habits); i++) {
		fixture_reset(sim.sheet, BIT(SIM_LIT_AT_BOOT) | BIT(habits[i]));
		fixture_start(sim.sheet->has_dcr ? NODE_DCR : "");
		fixture_settle();
		fixture_light();
		KUNIT_EXPECT_NULL(test, memchr_inv(sim.edges, 0, sizeof(sim.edges)));
	}
}

static void led_en_that_floats_high_is_no_sign_of_a_lit_panel(struct kunit *test)
{
	fixture_reset(sim.sheet, BIT(SIM_LED_EN_FLOATS) | BIT(SIM_PWM_UNREADABLE) |
				 BIT(SIM_VDD_TIED) | BIT(SIM_VLED_TIED));
	fixture_start("-panel/power-supply -panel/led-supply");
	fixture_settle();
	KUNIT_EXPECT_EQ(test, fixture_on(), 0);
	fixture_cycle();
}

static void lit_panel_with_no_line_that_reads_is_put_out_in_order(struct kunit *test)
{
	fixture_reset(sim.sheet,
		      BIT(SIM_LIT_AT_BOOT) | BIT(SIM_GPIO_UNREADABLE) | BIT(SIM_PWM_UNREADABLE));
	fixture_start("");
	fixture_settle();
	KUNIT_EXPECT_EQ(test, fixture_on(), SIM_LIT & ~(BIT(SIM_PWM) | BIT(SIM_LED_EN)));
	fixture_light();
}

/* As Xorg leaves for a rotation, on hosts that take from no time to 10 ms to start. */
static void pause_of_35_ms_costs_no_off_time(struct kunit *test)
{
	static const struct {
		unsigned long quirks;
		const char *changes;
		unsigned int start_ms;
	} hosts[] = { { 0, "" }, { 0, "", 10 }, { BIT(SIM_HOST_VIDEO_FIRST), NODE_ALLWINNER } };
	int i;

	for (i = 0; i < ARRAY_SIZE(hosts); i++) {
		fixture_reset(sim.sheet, hosts[i].quirks);
		sim.video_delay_ms = hosts[i].start_ms;
		fixture_start(hosts[i].changes);
		fixture_light();
		if (hosts[i].quirks)
			fixture_expect_unpowered_video();

		fixture_off();
		fixture_pause(35);
		fixture_light();
		KUNIT_EXPECT_EQ(test, sim.edges[SIM_VDD], 1);
	}
}

static void hold_on_vdd_leaves_the_host_time_to_start(struct kunit *test)
{
	int ms;

	sim.video_delay_ms = 18;
	fixture_start("");
	for (ms = 25; ms <= 50; ms++) {
		fixture_light();
		fixture_off();
		fixture_pause(ms);
	}
}

static void slow_host_still_has_vdd_held_for_a_frame(struct kunit *test)
{
	sim.video_delay_ms = 40;
	fixture_start("");
	fixture_cycle();
	KUNIT_EXPECT_GE(test, sim.measured_us[SIM_T5], 24900);
	KUNIT_EXPECT_LT(test, sim.measured_us[SIM_T5], 26000);
}

static void guessed_wait_for_video_gives_way_to_a_slow_host(struct kunit *test)
{
	fixture_start(fixture_text("panel/compatible='auo,lvds-panel %s", fixture_timing()));
	sim.sheet = sim_find_sheet("industrial");
	sim.video_delay_ms = 35;

	/* The driver cannot know that before it has seen the host start once. */
	fixture_cycle();
	KUNIT_EXPECT_EQ(test, sim.breaches, 1);
	sim.breaches = 0;
	fixture_cycle();
}

static struct kunit_case cases[] = {
	MODEL_CASE(regulators_own_off_time_is_not_paid_twice),
	MODEL_CASE(off_on_delay_that_is_too_short_counts_for_nothing),
	MODEL_CASE(off_on_delay_that_no_driver_reads_counts_for_nothing),
	MODEL_CASE(regulator_that_has_just_come_keeps_the_off_time),
	MODEL_CASE(detection_pays_only_the_off_time_after_its_pulse),
	MODEL_CASE(slow_eeprom_is_read_behind_a_regulator_that_waits),
	MODEL_CASE(host_that_starts_video_first_gets_no_panel_in_its_off_time),
	MODEL_CASE(pwm_that_must_be_stopped_to_suspend_is),
	MODEL_CASE(pwm_that_loses_its_registers_runs_after_a_resume),
	MODEL_CASE(pwm_that_refuses_no_duty_is_stopped_in_its_turn),
	MODEL_CASE(one_stall_of_the_bus_does_not_fail_detection),
	MODEL_CASE(stuck_bus_is_not_blamed_on_the_wiring),
	KUNIT_CASE_PARAM(lines_that_cannot_be_read_work_on_every_wiring, fixture_each_wiring),
	MODEL_CASE(one_line_that_reads_is_enough_to_keep_a_panel_lit),
	MODEL_CASE(led_en_that_floats_high_is_no_sign_of_a_lit_panel),
	MODEL_CASE(lit_panel_with_no_line_that_reads_is_put_out_in_order),
	MODEL_CASE(pause_of_35_ms_costs_no_off_time),
	MODEL_CASE(hold_on_vdd_leaves_the_host_time_to_start),
	KUNIT_CASE(slow_host_still_has_vdd_held_for_a_frame),
	KUNIT_CASE(guessed_wait_for_video_gives_way_to_a_slow_host),
	{ }
};

FIXTURE_SUITE("habits", cases);
