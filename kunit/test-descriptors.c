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
	KUNIT_ASSERT_NOT_NULL_MSG(test, id->data, "%s is not in panels/table.h", model);

	return id->data;
}

static void expect_range(struct kunit *test, const char *what, struct auo_lvds_range range,
			 u32 unit, struct sim_range sheet)
{
	KUNIT_EXPECT_EQ_MSG(test, range.min * unit, sheet.min, "%s", what);
	KUNIT_EXPECT_EQ_MSG(test, range.max * unit, sheet.max, "%s", what);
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
	int i;

	KUNIT_EXPECT_STREQ(test, desc->name, sheet->name);
	KUNIT_EXPECT_NOT_NULL(test, strstr(desc->datasheet, "rev "));
	KUNIT_EXPECT_EQ(test, desc->edid_code, sim.eeprom[10] | sim.eeprom[11] << 8);
	KUNIT_EXPECT_EQ(test, desc->links, sheet->links);
	KUNIT_EXPECT_EQ(test, desc->has_dcr, sheet->has_dcr);
	KUNIT_EXPECT_EQ(test, desc->min_duty, sheet->least_duty);
	KUNIT_EXPECT_EQ(test, desc->fast_pwm_hz, sheet->fast_hz);
	KUNIT_EXPECT_EQ(test, desc->fast_min_duty, sheet->fast_duty);

	expect_range(test, "clock", desc->clock, 10, sheet->clock_khz);
	expect_range(test, "htotal", desc->total[AUO_LVDS_H], 1, sheet->htotal);
	expect_range(test, "vtotal", desc->total[AUO_LVDS_V], 1, sheet->vtotal);
	expect_range(test, "PWM", desc->pwm_hz, 1, sheet->pwm_hz);
	for (i = 0; i < SIM_INTERVALS; i++)
		expect_range(test, fixture_text("interval %d", i), desc->delay[i],
			     AUO_LVDS_DELAY_US, sheet->limit_us[i]);
}

static void unknown_panel_has_the_strictest_limits(struct kunit *test)
{
	const struct auo_lvds_desc *desc = descriptor(test, "lvds-panel");
	const struct sim_sheet *any = sim_find_sheet("any");
	int i;

	expect_range(test, "PWM", desc->pwm_hz, 1, any->pwm_hz);
	KUNIT_EXPECT_EQ(test, desc->min_duty, any->least_duty);
	KUNIT_EXPECT_EQ(test, desc->fast_pwm_hz, any->fast_hz);
	KUNIT_EXPECT_EQ(test, desc->fast_min_duty, any->fast_duty);
	for (i = 0; i < SIM_INTERVALS; i++)
		expect_range(test, fixture_text("interval %d", i), desc->delay[i],
			     AUO_LVDS_DELAY_US, any->limit_us[i]);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(table_is_sorted_and_each_model_has_a_sheet),
	MODEL_CASE(descriptor_agrees_with_the_sheet),
	KUNIT_CASE(unknown_panel_has_the_strictest_limits),
	{ }
};

FIXTURE_SUITE("descriptors", cases);
