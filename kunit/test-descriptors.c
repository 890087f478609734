// SPDX-License-Identifier: GPL-2.0-only
/*
 * The descriptors, against the figures in sim/datasheets.c.
 */

#include "../panel-auo-lvds.h"
#include "fixture.h"

static const struct of_device_id *driver_table(struct kunit *test)
{
	struct device_driver *drv = driver_find("panel-auo-lvds", &platform_bus_type);

	KUNIT_ASSERT_NOT_NULL_MSG(test, drv, "load the driver first");

	return drv->of_match_table;
}

static const struct auo_lvds_desc *descriptor(struct kunit *test, const char *model)
{
	const struct of_device_id *id = driver_table(test);

	while (id->data && strcmp(id->compatible + strlen("auo,"), model))
		id++;
	KUNIT_ASSERT_NOT_NULL_MSG(test, id->data, "%s is not in panels/table.c", model);

	return id->data;
}

static void expect_range(struct kunit *test, const char *what, struct auo_lvds_range range,
			 struct sim_range sheet)
{
	KUNIT_EXPECT_EQ_MSG(test, range.min, sheet.min, "%s", what);
	KUNIT_EXPECT_EQ_MSG(test, range.max, sheet.max, "%s", what);
}

static void expect_power_limits(struct kunit *test, const struct auo_lvds_desc *desc,
				const struct sim_sheet *sheet)
{
	const struct auo_lvds_delays *delay = &desc->delay_us;

	expect_range(test, "T2", delay->vdd_to_video, sheet->limit_us[SIM_T2]);
	expect_range(test, "T3", delay->video_to_light, sheet->limit_us[SIM_T3]);
	expect_range(test, "T8", delay->vled_to_pwm, sheet->limit_us[SIM_T8]);
	expect_range(test, "T9", delay->pwm_to_led_en, sheet->limit_us[SIM_T9]);
	expect_range(test, "T10", delay->led_en_to_pwm_off, sheet->limit_us[SIM_T10]);
	expect_range(test, "T11", delay->pwm_to_vled_off, sheet->limit_us[SIM_T11]);
	expect_range(test, "T4", delay->dark_to_video_off, sheet->limit_us[SIM_T4]);
	expect_range(test, "T5", delay->video_to_vdd_off, sheet->limit_us[SIM_T5]);
	expect_range(test, "T7", delay->vdd_off_to_on, sheet->limit_us[SIM_T7]);

	KUNIT_EXPECT_EQ(test, desc->long_waits_to_vled, sheet->waits_to_vled);

	expect_range(test, "PWM", desc->pwm_hz, sheet->pwm_hz);
	KUNIT_EXPECT_EQ(test, desc->min_duty, sheet->least_duty);
	KUNIT_EXPECT_EQ(test, desc->fast_pwm_hz, sheet->fast_hz);
	KUNIT_EXPECT_EQ(test, desc->fast_min_duty, sheet->fast_duty);
}

static void table_is_sorted_and_each_model_has_a_sheet(struct kunit *test)
{
	const struct of_device_id *id;

	for (id = driver_table(test); id[1].data; id++) {
		KUNIT_EXPECT_LT(test, strcmp(id->compatible, id[1].compatible), 0);
		KUNIT_EXPECT_NOT_NULL_MSG(test, sim_find_sheet(id->compatible + strlen("auo,")),
					  "%s is not in kunit/sim/datasheets.c", id->compatible);
	}
	KUNIT_EXPECT_STREQ(test, id->compatible, "auo,lvds-panel");
}

static void descriptor_agrees_with_the_sheet(struct kunit *test)
{
	const struct sim_sheet *sheet = sim.sheet;
	const struct auo_lvds_desc *desc = descriptor(test, sheet->model);

	KUNIT_EXPECT_STREQ(test, desc->name, sheet->name);
	KUNIT_EXPECT_NOT_NULL(test, strstr(desc->datasheet, sheet->revision));
	KUNIT_EXPECT_EQ(test, desc->edid_code, sim.eeprom[10] | sim.eeprom[11] << 8);
	KUNIT_EXPECT_EQ(test, desc->links, sheet->links);
	KUNIT_EXPECT_EQ(test, desc->has_dcr, sheet->has_dcr);
	KUNIT_EXPECT_EQ(test, desc->has_depth_pin, sheet->has_depth_pin);

	expect_range(test, "clock", desc->clock_khz, sheet->clock_khz);
	expect_range(test, "htotal", desc->htotal, sheet->htotal);
	expect_range(test, "vtotal", desc->vtotal, sheet->vtotal);
	expect_power_limits(test, desc, sheet);
}

static void unknown_panel_has_the_strictest_limits(struct kunit *test)
{
	expect_power_limits(test, descriptor(test, "lvds-panel"), sim_find_sheet("any"));
}

static struct kunit_case cases[] = {
	KUNIT_CASE(table_is_sorted_and_each_model_has_a_sheet),
	MODEL_CASE(descriptor_agrees_with_the_sheet),
	KUNIT_CASE(unknown_panel_has_the_strictest_limits),
	{ }
};

FIXTURE_SUITE("descriptors", cases);
