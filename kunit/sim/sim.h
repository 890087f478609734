/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Simulated hardware: a board, a display controller, and a panel that judges
 * what reaches its pins. Nothing here knows the driver under test.
 */

#ifndef AUO_LVDS_SIM_H
#define AUO_LVDS_SIM_H

#include <linux/ktime.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>

#include "compat.h"

struct drm_connector;
struct drm_display_mode;

/* The panel's inputs, and then the board's two other outputs. */
enum sim_pin {
	SIM_VDD,
	SIM_VIDEO,
	SIM_VLED,
	SIM_PWM,
	SIM_LED_EN,
	SIM_DCR_EN,
	SIM_VEDID,
	SIM_ENABLE,
	SIM_PINS
};

#define SIM_BACKLIGHT	(BIT(SIM_VLED) | BIT(SIM_PWM) | BIT(SIM_LED_EN))
#define SIM_LIT		(BIT(SIM_VDD) | BIT(SIM_VIDEO) | SIM_BACKLIGHT)

/* With the B101EW05's symbols. */
enum sim_interval {
	SIM_T2, SIM_T3, SIM_T8, SIM_T9, SIM_T10, SIM_T11, SIM_T4, SIM_T5, SIM_T7,
	SIM_INTERVALS
};

/* A max of 0 means that there is none. */
struct sim_range {
	u32 min, max;
};

struct sim_sheet {
	const char *model, *name;
	const char *edid[4];	/* in hex */
	u32 width_um, height_um, bpc, links;
	bool has_dcr;
	u32 h[4], v[4];		/* active, front porch, sync, back porch */
	u32 khz[2];		/* of each mode */
	struct sim_range clock_khz, htotal, vtotal, pwm_hz;
	u32 least_duty, fast_hz, fast_duty;
	struct sim_range limit_us[SIM_INTERVALS];
};

/* How the board differs from one that switches every pin. */
enum sim_quirk {
	SIM_VDD_TIED,
	SIM_VLED_TIED,
	SIM_LED_EN_TIED,
	SIM_PWM_INVERTED,	/* an inverter between the PWM and the panel */
	SIM_PWM_RESTS_LOW,	/* when it is disabled, on any board */
	SIM_ENABLE_GATES_VDD,
	SIM_EEPROM_ON_VEDID,	/* otherwise it is on VDD */
	SIM_LIT_AT_BOOT,
	SIM_HOST_NO_PM,		/* the host neither suspends nor shuts down */
	SIM_HOST_LAST,		/* the host supplies the panel, so goes after it */
	SIM_HOST_CHECKS_VDD,	/* the host starts no video for an unpowered panel */
	SIM_QUIRKS
};

struct sim {
	const struct sim_sheet *sheet;
	unsigned long quirks;
	bool trace;			/* log each edge and interval */

	/* The panel */
	unsigned long pins, tied;
	ktime_t rose[SIM_PINS], fell[SIM_PINS];
	unsigned int edges[SIM_PINS];
	u64 duty_ns, period_ns;
	s64 measured_us[SIM_INTERVALS];	/* or -1 */
	unsigned int breaches;

	/* The board */
	unsigned long outputs;
	struct pwm_state pwm;
	unsigned int calls;		/* into the hardware, so far */
	unsigned int fail_call;		/* the number of one that is to fail */
	unsigned long fail_pins;	/* outputs that cannot be switched */
	unsigned int latency_us;	/* of each call */
	const char *failed;		/* the output of the last failed call */

	/* The EEPROM */
	u8 eeprom[256];
	size_t eeprom_size;		/* 0 if there is none */
	unsigned int eeprom_wake_ms, eeprom_reads;
	unsigned int i2c_khz, i2c_stuck_ms;
	unsigned int i2c_noise;		/* so many reads are corrupted */

	/* The display controller */
	struct drm_connector *connector;
	unsigned int video_delay_ms;
};

extern struct sim sim;

#define sim_trace(...) do { if (sim.trace) pr_info(__VA_ARGS__); } while (0)

static inline bool sim_has(enum sim_quirk quirk)
{
	return sim.quirks & BIT(quirk);
}

/* module.c */
void sim_reset(const struct sim_sheet *sheet, unsigned long quirks);

/* board.c */
extern struct platform_driver sim_board_driver;
void sim_board_reset(void);
int sim_call(const char *what);

/* sim/datasheets.c */
extern const struct sim_sheet sim_sheets[];
const struct sim_sheet *sim_find_sheet(const char *model);
u32 sim_least_duty(const struct sim_sheet *sheet, u64 period_ns);

/* eeprom.c */
void sim_eeprom_load(const struct sim_sheet *sheet);
int sim_eeprom_probe(struct device *dev);

/* host.c */
extern struct platform_driver sim_host_driver;

/* panel.c */
extern const char *const sim_pin_names[SIM_PINS];
void sim_panel_set(enum sim_pin pin, bool high);
void sim_panel_pwm(u64 duty_ns, u64 period_ns);
void sim_panel_video(const struct drm_display_mode *mode, u32 bus_format);
void sim_panel_print_limits(void);

#endif /* AUO_LVDS_SIM_H */
