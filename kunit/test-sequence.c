// SPDX-License-Identifier: GPL-2.0-only
/*
 * The power sequence. The simulated panel judges every edge, and fixture_exit()
 * fails a case on any breach; the cases check that the edges did happen.
 */

#include "fixture.h"

/* pwm-backlight, on a board where it cannot get the order of the lines wrong. */
#define FOREIGN_QUIRKS	(BIT(SIM_VLED_TIED) | BIT(SIM_LED_EN_TIED) | BIT(SIM_PWM_RESTS_LOW))

static void all_nine_intervals_hold_from_the_first_power_up(struct kunit *test)
{
	int i;

	fixture_start("");
	fixture_cycle();
	for (i = 0; i < SIM_INTERVALS; i++) {
		KUNIT_EXPECT_GE(test, sim.measured_us[i], sim.sheet->limit_us[i].min);
		KUNIT_EXPECT_LE(test, sim.measured_us[i], sim.sheet->limit_us[i].max ?: U32_MAX);
	}
}

static void every_wiring_lights_and_darkens(struct kunit *test)
{
	const struct fixture_wiring *wiring = fixture_row(test);

	fixture_reset(sim.sheet, wiring->quirks);
	fixture_start(wiring->changes);
	fixture_cycle();
	fixture_cycle();
	KUNIT_EXPECT_EQ(test, sim.edges[SIM_PWM], 4);
}

static void only_the_rest_of_an_interval_is_waited_for(struct kunit *test)
{
	const struct sim_range *limit = sim.sheet->limit_us;

	fixture_start("");
	fixture_cycle();
	fixture_pause(300);
	KUNIT_EXPECT_EQ(test, fixture_modeset(0), 0);
	KUNIT_EXPECT_LT(test, sim.measured_us[SIM_T7], limit[SIM_T7].min + 1000);

	KUNIT_EXPECT_EQ(test, fixture_write("brightness", 0), 0);
	fixture_pause(limit[SIM_T4].min / 1000 * 3 / 4);
	fixture_off();
	KUNIT_EXPECT_LT(test, sim.measured_us[SIM_T4], limit[SIM_T4].min + 1000);
}

static void video_that_restarts_at_once_keeps_vdd(struct kunit *test)
{
	fixture_start("");
	KUNIT_EXPECT_EQ(test, fixture_modeset(0), 0);
	fixture_off();
	KUNIT_EXPECT_EQ(test, fixture_modeset(1), 0);
	KUNIT_EXPECT_EQ(test, fixture_modeset(0), 0);
	fixture_settle();

	KUNIT_EXPECT_EQ(test, fixture_lit(), SIM_LIT);
	KUNIT_EXPECT_EQ(test, sim.edges[SIM_VDD], 1);
	KUNIT_EXPECT_EQ(test, sim.edges[SIM_VIDEO], sim.sheet->khz[1] ? 5 : 3);
}

static void video_may_restart_at_any_time(struct kunit *test)
{
	int ms;

	fixture_start("");
	for (ms = 0; ms <= 60; ms++) {
		KUNIT_EXPECT_EQ(test, fixture_modeset(0), 0);
		KUNIT_EXPECT_EQ(test, fixture_lit(), SIM_LIT);
		fixture_off();
		fixture_pause(ms);
	}
}

static void light_and_dark_come_at_the_sheets_floor(struct kunit *test)
{
	const struct sim_range *limit = sim.sheet->limit_us;
	s64 light = limit[SIM_T3].min, dark = limit[SIM_T4].min;

	if (sim.sheet->waits_to_vled) {
		light += SIM_RISE_US + limit[SIM_T8].min + limit[SIM_T9].min;
		dark += limit[SIM_T10].min + limit[SIM_T11].min;
	}

	fixture_start("");
	fixture_cycle();
	KUNIT_EXPECT_LT(test, ktime_us_delta(sim.rose[SIM_LED_EN], sim.rose[SIM_VIDEO]),
			light + 1000);
	KUNIT_EXPECT_LT(test, ktime_us_delta(sim.fell[SIM_VIDEO], sim.fell[SIM_LED_EN]),
			dark + 1000);
}

static void vdd_on_a_plain_gpio_gets_time_to_rise(struct kunit *test)
{
	fixture_reset(sim.sheet, BIT(SIM_ENABLE_GATES_VDD));
	fixture_start(NODE_ENABLE);
	fixture_cycle();
	KUNIT_EXPECT_GE(test, sim.measured_us[SIM_T2],
			SIM_RISE_US + sim.sheet->limit_us[SIM_T2].min);
}

static void slow_host_does_not_shorten_the_wait_for_light(struct kunit *test)
{
	sim.video_delay_ms = 45 - sim.sheet->limit_us[SIM_T2].min / 1000;
	fixture_start("");
	fixture_cycle();
}

static void dcr_follows_its_switch_and_vdd(struct kunit *test)
{
	fixture_start(sim.sheet->has_dcr ? NODE_DCR : "");
	if (!sim.sheet->has_dcr) {
		KUNIT_EXPECT_EQ(test, fixture_write("dynamic_contrast", 1), -ENOENT);
		return;
	}

	KUNIT_EXPECT_EQ(test, fixture_read("dynamic_contrast"), 0);
	KUNIT_EXPECT_EQ(test, fixture_write("dynamic_contrast", 7), -EINVAL);
	KUNIT_EXPECT_EQ(test, fixture_write("dynamic_contrast", 1), 0);
	KUNIT_EXPECT_EQ(test, fixture_read("dynamic_contrast"), 1);
	KUNIT_EXPECT_EQ(test, fixture_on(), 0);

	fixture_cycle();
	KUNIT_EXPECT_EQ(test, sim.edges[SIM_DCR_EN], 2);

	KUNIT_EXPECT_EQ(test, fixture_modeset(0), 0);
	KUNIT_EXPECT_EQ(test, fixture_on(), SIM_LIT | BIT(SIM_DCR_EN));
	KUNIT_EXPECT_EQ(test, fixture_write("dynamic_contrast", 0), 0);
	KUNIT_EXPECT_EQ(test, fixture_on(), SIM_LIT);
}

static void another_drivers_backlight_gets_both_long_waits(struct kunit *test)
{
	fixture_reset(sim.sheet, FOREIGN_QUIRKS);
	fixture_start(NODE_NO_LIGHT NODE_PWM_BACKLIGHT);
	KUNIT_EXPECT_NULL(test, fixture.backlight);
	fixture_cycle();
	KUNIT_EXPECT_GE(test, sim.measured_us[SIM_T3], sim.sheet->limit_us[SIM_T3].min);
	KUNIT_EXPECT_GE(test, sim.measured_us[SIM_T4], sim.sheet->limit_us[SIM_T4].min);
}

static const struct fixture_wiring undimmed[] = {
	{ "VLED and LED_EN", 0, "" },
	{ "VLED", BIT(SIM_LED_EN_TIED), "-panel/led-enable-gpios" },
	{ "LED_EN", BIT(SIM_VLED_TIED), "-panel/led-supply" },
};

static const void *each_undimmed(const void *prev, char *desc)
{
	return fixture_each(prev, desc, undimmed);
}

static void lines_without_a_pwm_give_an_on_off_backlight(struct kunit *test)
{
	const struct fixture_wiring *wiring = fixture_row(test);

	fixture_reset(sim.sheet, wiring->quirks | BIT(SIM_PWM_TIED));
	fixture_start(fixture_text("-panel/pwms %s", wiring->changes));
	KUNIT_ASSERT_NOT_NULL(test, fixture.backlight);
	KUNIT_EXPECT_EQ(test, fixture_read("max_brightness"), 1);
	/* GNOME would dim a raw one to black. */
	KUNIT_EXPECT_EQ(test, fixture.backlight->props.type, BACKLIGHT_PLATFORM);
	fixture_cycle();

	KUNIT_EXPECT_EQ(test, fixture_modeset(0), 0);
	KUNIT_EXPECT_EQ(test, fixture_write("brightness", 0), 0);
	KUNIT_EXPECT_EQ(test, fixture_on() & SIM_BACKLIGHT, 0);
	KUNIT_EXPECT_EQ(test, fixture_write("brightness", 1), 0);
	KUNIT_EXPECT_EQ(test, fixture_lit(), SIM_LIT);
}

static void another_drivers_pwm_takes_its_turn_between_our_lines(struct kunit *test)
{
	fixture_start("-panel/pwms" NODE_PWM_BACKLIGHT);
	KUNIT_EXPECT_NULL(test, fixture.backlight);
	fixture_cycle();
}

static void without_a_supply_vdd_follows_its_pin_or_is_always_on(struct kunit *test)
{
	fixture_start("-panel/power-supply panel/enable-gpios=&board,0,0");
	fixture_cycle();
	fixture_cycle();
	KUNIT_EXPECT_EQ(test, sim.edges[SIM_VDD], 4);

	fixture_reset(sim.sheet, BIT(SIM_VDD_TIED));
	fixture_start("-panel/power-supply");
	fixture_cycle();
}

static void reset_is_released_only_while_vdd_is_on(struct kunit *test)
{
	fixture_start("panel/reset-gpios=&board,7,1");
	fixture_cycle();
	KUNIT_EXPECT_EQ(test, sim.edges[SIM_ENABLE], 2);
	KUNIT_EXPECT_GE(test, ktime_us_delta(sim.rose[SIM_ENABLE], sim.rose[SIM_VDD]), SIM_RISE_US);
	KUNIT_EXPECT_LE(test, sim.rose[SIM_ENABLE], sim.rose[SIM_VIDEO]);
	KUNIT_EXPECT_LE(test, sim.fell[SIM_ENABLE], sim.fell[SIM_VDD]);
}

static void node_without_a_backlight_gets_vdd_and_video(struct kunit *test)
{
	fixture_start(NODE_NO_LIGHT);
	KUNIT_EXPECT_EQ(test, fixture_modeset(0), 0);
	KUNIT_EXPECT_EQ(test, fixture_on(), BIT(SIM_VDD) | BIT(SIM_VIDEO));
}

/* Newer kernels leave it to the driver to ignore calls that make no sense. */
static void call(char letter)
{
	const struct drm_panel_funcs *funcs = fixture.panel->funcs;

	if (letter == 'p')
		KUNIT_EXPECT_EQ(fixture.test, funcs->prepare(fixture.panel), 0);
	if (letter == 'e' && sim.pins & BIT(SIM_VDD) &&
	    !fixture.panel->funcs->prepare(fixture.panel))
		sim_panel_set(SIM_VIDEO, true);
	if (letter == 'e')
		funcs->enable(fixture.panel);
	if (letter == 'd' || (letter == 'u' && sim.pins & BIT(SIM_VIDEO)))
		KUNIT_EXPECT_EQ(fixture.test, funcs->disable(fixture.panel), 0);
	if (letter == 'u') {
		sim_panel_set(SIM_VIDEO, false);
		KUNIT_EXPECT_EQ(fixture.test, funcs->unprepare(fixture.panel), 0);
	}
}

/* A case for each first call, as KUnit's timeout counts virtual time too. */
static const char *const first_calls[] = { "prepare", "enable", "disable", "unprepare" };

static const void *each_first_call(const void *prev, char *desc)
{
	return fixture_each(prev, desc, first_calls);
}

static void callbacks_may_come_in_any_order(struct kunit *test)
{
	const char *first = *(const char *const *)fixture_row(test);
	int order, i;

	KUNIT_ASSERT_TRUE(test, fixture_probe(NODE_DDC));

	for (order = 0; order < 4 * 4 * 4; order++) {
		call(first[0]);
		for (i = 0; i < 3; i++)
			call("pedu"[order >> 2 * i & 3]);
		call('p');
		call('e');
		KUNIT_ASSERT_EQ_MSG(test, fixture_on(), SIM_LIT, "order %#x", order);
		call('u');
		fixture_pause(50);
		KUNIT_ASSERT_EQ_MSG(test, fixture_on(), 0, "order %#x", order);
	}
}

/* The driver cannot know when such a host stops the video; take it as late. */
static void unprepare_without_disable_darkens_first(struct kunit *test)
{
	KUNIT_ASSERT_TRUE(test, fixture_probe(""));
	call('p');
	call('e');
	fixture.panel->funcs->unprepare(fixture.panel);
	KUNIT_EXPECT_EQ(test, fixture_on(), BIT(SIM_VDD) | BIT(SIM_VIDEO));
	sim_panel_set(SIM_VIDEO, false);
	fixture_pause(50);
	KUNIT_EXPECT_EQ(test, fixture_on(), 0);
}

static void enable_after_a_failed_prepare_lights_nothing(struct kunit *test)
{
	fixture_reset(sim.sheet, BIT(SIM_PMIC));
	KUNIT_ASSERT_TRUE(test, fixture_probe(""));

	sim.fail_pins = BIT(SIM_VDD);
	KUNIT_EXPECT_EQ(test, fixture.panel->funcs->prepare(fixture.panel), -EIO);
	KUNIT_EXPECT_LT(test, fixture.panel->funcs->enable(fixture.panel), 0);
	KUNIT_EXPECT_EQ(test, fixture_write("brightness", 5), 0);
	KUNIT_EXPECT_NULL(test, memchr_inv(sim.edges, 0, sizeof(sim.edges)));
	call('d');
	call('u');

	sim.fail_pins = 0;
	call('p');
	call('e');
	KUNIT_EXPECT_EQ(test, fixture_on(), SIM_LIT);
	call('u');
}

/* Under a host that stops the video, but leaves the panel prepared. */
static void hibernation_restores_what_the_host_asked_for(struct kunit *test)
{
	KUNIT_ASSERT_TRUE(test, fixture_probe(""));
	call('p');
	call('e');
	call('d');
	sim_panel_set(SIM_VIDEO, false);
	KUNIT_EXPECT_EQ(test, fixture.dev->driver->pm->freeze(fixture.dev), 0);
	KUNIT_EXPECT_EQ(test, fixture_on(), 0);

	/* The kernel that loads the image has had the panel on until now. */
	fixture_settle();
	sim.settled[SIM_VDD] = ktime_add_us(ktime_get_boottime(), SIM_FALL_US);
	KUNIT_EXPECT_EQ(test, fixture.dev->driver->pm->restore(fixture.dev), 0);
	KUNIT_EXPECT_EQ(test, fixture_on(), BIT(SIM_VDD));
	call('e');
	KUNIT_EXPECT_EQ(test, fixture_on(), SIM_LIT);
	call('u');
}

static void unbind_and_bind_at_once_honours_the_off_time(struct kunit *test)
{
	const struct fixture_wiring *wiring = fixture_row(test);

	fixture_reset(sim.sheet, wiring->quirks);
	fixture_start(wiring->changes);
	fixture_settle();
	KUNIT_EXPECT_EQ(test, fixture_modeset(0), 0);
	fixture_remove_host();
	fixture_unbind();
	KUNIT_EXPECT_EQ(test, fixture_on(), 0);

	KUNIT_ASSERT_TRUE(test, fixture_bind());
	fixture_add_host();
	fixture_cycle();
}

static struct kunit_case cases[] = {
	MODEL_CASE(all_nine_intervals_hold_from_the_first_power_up),
	KUNIT_CASE_PARAM(every_wiring_lights_and_darkens, fixture_each_wiring),
	MODEL_CASE(only_the_rest_of_an_interval_is_waited_for),
	MODEL_CASE(video_that_restarts_at_once_keeps_vdd),
	MODEL_CASE(video_may_restart_at_any_time),
	MODEL_CASE(light_and_dark_come_at_the_sheets_floor),
	MODEL_CASE(vdd_on_a_plain_gpio_gets_time_to_rise),
	MODEL_CASE(slow_host_does_not_shorten_the_wait_for_light),
	MODEL_CASE(dcr_follows_its_switch_and_vdd),
	MODEL_CASE(another_drivers_backlight_gets_both_long_waits),
	KUNIT_CASE_PARAM(lines_without_a_pwm_give_an_on_off_backlight, each_undimmed),
	MODEL_CASE(another_drivers_pwm_takes_its_turn_between_our_lines),
	MODEL_CASE(without_a_supply_vdd_follows_its_pin_or_is_always_on),
	MODEL_CASE(reset_is_released_only_while_vdd_is_on),
	MODEL_CASE(node_without_a_backlight_gets_vdd_and_video),
	KUNIT_CASE_PARAM(callbacks_may_come_in_any_order, each_first_call),
	MODEL_CASE(unprepare_without_disable_darkens_first),
	MODEL_CASE(enable_after_a_failed_prepare_lights_nothing),
	MODEL_CASE(hibernation_restores_what_the_host_asked_for),
	KUNIT_CASE_PARAM(unbind_and_bind_at_once_honours_the_off_time, fixture_each_wiring),
	{ }
};

FIXTURE_SUITE("sequence", cases);
