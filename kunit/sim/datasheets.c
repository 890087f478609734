// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the datasheets say, entered apart from the driver's descriptors and in
 * other units. Every expected value in the tests comes from here.
 *
 * The limits are in the order of enum sim_interval. The EDID is the sheet's
 * appendix, with the corrections that the manual lists.
 */

#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "datasheets.h"

const struct sim_sheet sim_sheets[] = {
	{
		.model = "b101evn02", .name = "B101EVN02", .revision = "rev 0.1",
		.width_um = 216960, .height_um = 135600,
		.bpc = 6, .links = 1, .has_dcr = true,
		.h = { 1280, 8, 10, 166 }, .v = { 800, 3, 1, 4 }, .khz = { 71200 },
		.clock_khz = { 64000, 85000 }, .htotal = { 1310, 2047 }, .vtotal = { 808, 1023 },
		.pwm_hz = { 200, 20000 }, .least_duty = 5,
		.limit_us = {
			{ 0, 50000 }, { 200000 }, { 10000 }, { 0, 180000 },
			{ 0, 180000 }, { 10000 }, { 200000 }, { 0, 50000 }, { 500000 },
		},
		.edid = {
			"00ffffffffffff0006afd430000000000015010490160e7802cb559457538e27",
			"23505400000001010101010101010101010101010101d01b00b850200830080a",
			"3100d887000000180000000f0000000000000000000000000020000000fe0041",
			"554f0a202020202020202020000000fe004231303145565430332e30200a002e",
		},
	},
	{
		.model = "b101ew02", .name = "B101EW02", .revision = "rev 1.0",
		.width_um = 222720, .height_um = 125280,
		.bpc = 6, .links = 1, .has_dcr = false, .waits_to_vled = true,
		.h = { 1280, 48, 32, 32 }, .v = { 720, 3, 6, 7 }, .khz = { 61500 },
		.clock_khz = { 57200, 90000 }, .htotal = { 1310, 2047 }, .vtotal = { 728, 1023 },
		.pwm_hz = { 100, 1000 }, .least_duty = 5, .fast_hz = 300, .fast_duty = 15,
		.limit_us = {
			{ 0, 50000 }, { 200000 }, { 10000 }, { 10000 },
			{ 0 }, { 10000, 200000 }, { 200000 }, { 500, 50000 }, { 400000 },
		},
		.edid = {
			"00ffffffffffff0006afd520000000000113010380160d780a43259459568d28",
			"225054000000010101010101010101010101010101010618007050d010203020",
			"3600de7d000000180000000f0000000000000000000000000020000000fe0041",
			"554f0a202020202020202020000000fe004231303145573032205630200a0036",
		},
	},
	{
		.model = "b101ew05", .name = "B101EW05", .revision = "rev 0.1",
		.width_um = 216960, .height_um = 135600,
		.bpc = 6, .links = 1, .has_dcr = true,
		.h = { 1280, 8, 10, 166 }, .v = { 800, 3, 1, 4 }, .khz = { 71200 },
		.clock_khz = { 64000, 85000 }, .htotal = { 1310, 2047 }, .vtotal = { 808, 1023 },
		.pwm_hz = { 200, 20000 }, .least_duty = 5,
		.limit_us = {
			{ 0, 50000 }, { 200000 }, { 10000 }, { 0, 180000 },
			{ 0, 180000 }, { 10000 }, { 200000 }, { 0, 50000 }, { 500000 },
		},
		.edid = {
			"00ffffffffffff0006afd451000000000014010490160e7802cb559457538e27",
			"23505400000001010101010101010101010101010101d01b00b850200830080a",
			"3100d887000000180000000f0000000000000000000000000020000000fe0041",
			"554f0a202020202020202020000000fe004231303145573035205631200a0016",
		},
	},
	{
		.model = "b101xan01", .name = "B101XAN01", .revision = "rev 0.2",
		.width_um = 222521, .height_um = 125107,
		.bpc = 8, .links = 1, .has_dcr = false,
		.h = { 1366, 48, 32, 32 }, .v = { 768, 4, 6, 19 }, .khz = { 70700 },
		.clock_khz = { 66900, 80000 }, .htotal = { 1406, 2610 }, .vtotal = { 777, 808 },
		.pwm_hz = { 200, 2000 }, .least_duty = 5,
		.limit_us = {
			{ 0, 50000 }, { 200000 }, { 10000 }, { 0, 180000 },
			{ 0, 180000 }, { 10000 }, { 200000 }, { 0, 50000 }, { 500000 },
		},
		.edid = {
			"00ffffffffffff0006afdc130000000008170104a0160d780299859555569228",
			"225054000000010101010101010101010101010101019e1b567050001d303020",
			"4600de7d000000180000000f0000000000000000000000000020000000fe0041",
			"554f0a202020202020202020000000fe004231303158414e30312e33200a000d",
		},
	},
	{
		.model = "b116xw03v0", .name = "B116XW03", .revision = "rev 0.3", .unusual = true,
		.width_um = 256125, .height_um = 144000,
		.bpc = 6, .links = 1, .has_dcr = true,
		.h = { 1366, 48, 32, 10 }, .v = { 768, 3, 6, 16 }, .khz = { 69300 },
		.clock_khz = { 65000, 80000 }, .htotal = { 1396, 2000 }, .vtotal = { 776, 1000 },
		.pwm_hz = { 900, 1100 }, .least_duty = 5,
		.limit_us = {
			{ 0, 50000 }, { 200000 }, { 10000 }, { 10000, 180000 },
			{ 10000, 180000 }, { 10000 }, { 200000 }, { 0, 50000 }, { 500000 },
		},
		.edid = {
			"00ffffffffffff0006af5c300000000000130103801a0e780a99859555569228",
			"22505400000001010101010101010101010101010101121b565a500019303020",
			"36000090100000180000000f0000000000000000000000000020000000fe0041",
			"554f0a202020202020202020000000fe004231313658573033205630200a00ec",
		},
	},
	{
		.model = "b140rw03", .name = "B140RW03", .revision = "rev 1.0",
		.width_um = 309600, .height_um = 174150,
		.bpc = 6, .links = 2, .has_dcr = false,
		.h = { 1600, 64, 42, 356 }, .v = { 900, 3, 3, 18 }, .khz = { 114400, 76270 },
		.clock_khz = { 0 }, .htotal = { 1680, 4094 }, .vtotal = { 908, 2047 },
		.pwm_hz = { 200, 20000 }, .least_duty = 5,
		.limit_us = {
			{ 0, 50000 }, { 250000 }, { 10000 }, { 10000, 180000 },
			{ 10000, 180000 }, { 10000 }, { 200000 }, { 0, 50000 }, { 500000 },
		},
		.edid = {
			"00ffffffffffff0006af3e310000000021140104901f117802ccce9958508e26",
			"244b5300000001010101010101010101010101010101b02c40ce61841830402a",
			"330035ae10000018cb1d40ce61841830402a330035ae10000018000000fe0041",
			"554f0a202020202020202020000000fe004231343052573033205631200a00c4",
		},
	},
	{
		/* The sheet gives totals of 1480 and 838; the porches are the manual's. */
		.model = "g121ean012", .name = "G121EAN01", .revision = "rev 0.2", .unusual = true,
		.width_um = 261120, .height_um = 163200,
		.bpc = 6, .links = 1, .has_depth_pin = true, .waits_to_vled = true,
		.h = { 1280, 80, 40, 80 }, .v = { 800, 16, 6, 16 }, .khz = { 74400 },
		.clock_khz = { 60000, 90000 }, .htotal = { 1350, 1680 }, .vtotal = { 808, 900 },
		.pwm_hz = { 200, 20000 }, .least_duty = 1,
		.limit_us = {
			{ 30000, 50000 }, { 175000 }, { 10000 }, { 10000 },
			{ 0 }, { 10000 }, { 100000 }, { 0, 50000 }, { 1000000 },
		},
	},
	{ }
};

static void sim_narrow(struct sim_range *range, const struct sim_range *by)
{
	range->min = max(range->min, by->min);
	range->max = min_not_zero(range->max, by->max);
}

/*
 * The model "any" is a panel that insists on every usual sheet's limits at once.
 * "industrial" adds the longest waits that mainline gives any AUO panel.
 */
const struct sim_sheet *sim_find_sheet(const char *model)
{
	static struct sim_sheet any = { .model = "any", .name = "unknown panel" };
	static struct sim_sheet industrial;
	const struct sim_sheet *sheet;
	int i;

	for (sheet = sim_sheets; sheet->model; sheet++) {
		if (sysfs_streq(sheet->model, model) || sysfs_streq(sheet->name, model))
			return sheet;
		if (sheet->unusual)
			continue;

		for (i = 0; i < SIM_INTERVALS; i++)
			sim_narrow(&any.limit_us[i], &sheet->limit_us[i]);
		any.waits_to_vled |= sheet->waits_to_vled;
		sim_narrow(&any.pwm_hz, &sheet->pwm_hz);
		any.least_duty = max(any.least_duty, sheet->least_duty);
		any.fast_hz = min_not_zero(any.fast_hz, sheet->fast_hz);
		any.fast_duty = max(any.fast_duty, sheet->fast_duty);
	}

	if (sysfs_streq("industrial", model)) {
		industrial = any;
		industrial.limit_us[SIM_T2].min = 30000;
		industrial.limit_us[SIM_T3].min = 450000;
		industrial.limit_us[SIM_T7].min = 1000000;
		return &industrial;
	}

	return sysfs_streq(any.model, model) ? &any : NULL;
}

/* In percent. */
u32 sim_least_duty(const struct sim_sheet *sheet, u64 period_ns)
{
	if (sheet->fast_hz && period_ns * sheet->fast_hz < NSEC_PER_SEC)
		return sheet->fast_duty;

	return sheet->least_duty;
}
