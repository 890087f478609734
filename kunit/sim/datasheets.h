/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the datasheets say.
 */

#ifndef AUO_LVDS_SIM_DATASHEETS_H
#define AUO_LVDS_SIM_DATASHEETS_H

#include <linux/types.h>

/* With the B101EW05's symbols. */
enum sim_interval {
	SIM_T2, SIM_T3, SIM_T8, SIM_T9, SIM_T10, SIM_T11, SIM_T4, SIM_T5, SIM_T7,
	SIM_INTERVALS
};

/* The longest that the datasheets allow a rail to take. */
#define SIM_RISE_US	10000
#define SIM_FALL_US	10000

/* A max of 0 means that there is none. */
struct sim_range {
	u32 min, max;
};

struct sim_sheet {
	const char *model, *name;
	const char *revision;	/* the last in the sheet's record */
	const char *edid[4];	/* in hex */
	u32 width_um, height_um, bpc, links;
	bool has_dcr;
	bool has_depth_pin;	/* for 24-bit VESA in place of 18 bits */
	bool unusual;		/* the guess for an unknown panel does not cover it */
	bool waits_to_vled;	/* T3 and T4 end at VLED, and not at LED_EN */
	u32 h[4], v[4];		/* active, front porch, sync, back porch */
	u32 khz[2];		/* of each mode */
	struct sim_range clock_khz, htotal, vtotal, pwm_hz;
	u32 least_duty, fast_hz, fast_duty;
	struct sim_range limit_us[SIM_INTERVALS];
};

extern const struct sim_sheet sim_sheets[];

const struct sim_sheet *sim_find_sheet(const char *model);
u32 sim_least_duty(const struct sim_sheet *sheet, u64 period_ns);

#endif /* AUO_LVDS_SIM_DATASHEETS_H */
