/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * AU Optronics LVDS panels: descriptors, and the interfaces between the parts.
 */

#ifndef PANEL_AUO_LVDS_H
#define PANEL_AUO_LVDS_H

#include <linux/atomic.h>
#include <linux/ktime.h>
#include <linux/media-bus-format.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/of.h>
#include <linux/workqueue.h>

#include <video/videomode.h>

#include <drm/drm_connector.h>
#include <drm/drm_panel.h>

#include "panel-auo-lvds-compat.h"

#define AUO_LVDS_NAME		"panel-auo-lvds"
#define AUO_LVDS_MAX_MODES	4
#define AUO_LVDS_MAX_LEVEL	1023
#define AUO_LVDS_DEFAULT_LEVEL	800

/**
 * enum auo_lvds_interval - the timed steps of the power sequence
 * @AUO_LVDS_VDD_TO_VIDEO: T2, from VDD on to video on
 * @AUO_LVDS_VIDEO_TO_LIGHT: T3, from video on to the first backlight line on
 * @AUO_LVDS_VLED_TO_PWM: T8 (B101EW02: T5), from VLED on to PWM on
 * @AUO_LVDS_PWM_TO_LED_EN: T9 (B101EW02: T6), from PWM on to LED_EN on
 * @AUO_LVDS_LED_EN_TO_PWM_OFF: T10 (B101EW02: T7), from LED_EN off to PWM off
 * @AUO_LVDS_PWM_TO_VLED_OFF: T11 (B101EW02: T8), from PWM off to VLED off
 * @AUO_LVDS_DARK_TO_VIDEO_OFF: T4 (B101EW02: T10), from the last backlight line
 *	off to video off
 * @AUO_LVDS_VIDEO_TO_VDD_OFF: T5 (B101EW02: T11), from video off to VDD off
 * @AUO_LVDS_VDD_OFF_TO_ON: T7 (B101EW02: T13), from VDD off to VDD on
 * @AUO_LVDS_NUM_INTERVALS: how many there are
 */
enum auo_lvds_interval {
	AUO_LVDS_VDD_TO_VIDEO,
	AUO_LVDS_VIDEO_TO_LIGHT,
	AUO_LVDS_VLED_TO_PWM,
	AUO_LVDS_PWM_TO_LED_EN,
	AUO_LVDS_LED_EN_TO_PWM_OFF,
	AUO_LVDS_PWM_TO_VLED_OFF,
	AUO_LVDS_DARK_TO_VIDEO_OFF,
	AUO_LVDS_VIDEO_TO_VDD_OFF,
	AUO_LVDS_VDD_OFF_TO_ON,
	AUO_LVDS_NUM_INTERVALS
};

/* Delays are kept in the finest unit that a datasheet uses, a tenth of a ms. */
#define AUO_LVDS_DELAY_US	100
#define AUO_LVDS_US(us)		((us) / AUO_LVDS_DELAY_US)
#define AUO_LVDS_MS(ms)		AUO_LVDS_US((ms) * 1000)

/**
 * struct auo_lvds_range - what a datasheet allows
 * @min: the least value
 * @max: the greatest value, or 0 if the datasheet gives none
 */
struct auo_lvds_range {
	u16 min;
	u16 max;
};

/**
 * struct auo_lvds_desc - one model, as its datasheet gives it
 * @name: the model's name without its revision
 * @datasheet: the revision of the panel and of the sheet
 * @edid_alias: another name that the model's EDID may carry, or NULL
 * @mode: the first detailed timing in the datasheet's EDID
 * @low_rate_clock: the pixel clock in Hz of a second, slower mode, or 0
 * @clock: the pixel clock over all links, in units of 10 kHz
 * @htotal: the line period over all links, in pixels
 * @vtotal: the frame period, in lines
 * @delay: the limits of each interval; see AUO_LVDS_MS()
 * @pwm_hz: the dimming frequency
 * @fast_pwm_hz: the frequency above which @fast_min_duty applies, or 0
 * @min_duty: the least duty, in percent
 * @fast_min_duty: the least duty above @fast_pwm_hz, in percent
 * @edid_code: the product code in the datasheet's EDID
 * @width_mm: the width of the active area
 * @height_mm: the height of the active area
 * @bus_format: a MEDIA_BUS_FMT_* value
 * @bpc: bits per colour
 * @links: the number of LVDS links
 * @has_dcr: whether the connector has a DCR_EN pin
 */
struct auo_lvds_desc {
	const char *name;
	const char *datasheet;
	const char *edid_alias;
	struct videomode mode;
	u32 low_rate_clock;
	struct auo_lvds_range clock;
	struct auo_lvds_range htotal;
	struct auo_lvds_range vtotal;
	struct auo_lvds_range delay[AUO_LVDS_NUM_INTERVALS];
	struct auo_lvds_range pwm_hz;
	u16 fast_pwm_hz;
	u8 min_duty;
	u8 fast_min_duty;
	u16 edid_code;
	u16 width_mm;
	u16 height_mm;
	u16 bus_format;
	u8 bpc;
	u8 links;
	bool has_dcr;
};

/* The signal polarities that all the datasheets share. */
#define AUO_LVDS_MODE_FLAGS \
	(DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW | DISPLAY_FLAGS_DE_HIGH)

/* What the driver can switch; each is one property of the node. */
enum auo_lvds_line_id {
	AUO_LVDS_VDD,
	AUO_LVDS_ENABLE,
	AUO_LVDS_DCR,
	AUO_LVDS_VEDID,
	AUO_LVDS_VLED,
	AUO_LVDS_LED_EN,
	AUO_LVDS_BACKLIGHT,
	AUO_LVDS_PWM,
	AUO_LVDS_NUM_LINES
};

/**
 * struct auo_lvds_line - something that the driver switches
 * @supply: the regulator, if it is one
 * @gpio: the GPIO, if it is one
 * @wired: whether the node has the property
 * @on: whether the driver holds it on
 */
struct auo_lvds_line {
	struct regulator *supply;
	struct gpio_desc *gpio;
	bool wired;
	bool on;
};

/**
 * enum auo_lvds_state - how far up the power sequence the panel is
 * @AUO_LVDS_OFF: all lines are off
 * @AUO_LVDS_LINGERING: nobody needs VDD, and it is about to be cut
 * @AUO_LVDS_PREPARED: VDD is on, and video may be starting or stopping
 * @AUO_LVDS_ENABLED: video runs, and the backlight follows the brightness
 */
enum auo_lvds_state {
	AUO_LVDS_OFF,
	AUO_LVDS_LINGERING,
	AUO_LVDS_PREPARED,
	AUO_LVDS_ENABLED,
};

/**
 * struct auo_lvds - one panel
 * @panel: the DRM panel
 * @dev: the platform device
 * @desc: the model; the cautious descriptor while the model is unknown
 * @detected: whether the node leaves the model to the EDID
 * @links: how many links the node's ports have
 * @modes: the modes on offer, the preferred one first
 * @num_modes: the number of @modes
 * @bus_format: the data mapping in use
 * @bpc: bits per colour, or 0 while that is unknown
 * @width_mm: the width to report
 * @height_mm: the height to report
 * @orientation: how the panel is mounted
 * @pwm: the dimming input, if the backlight is ours
 * @backlight: another driver's backlight, if it is not
 * @lock: guards the fields from here to @measured, and is held across waits
 * @lines: everything that the driver switches
 * @state: where the hardware is
 * @host_state: where the host has asked it to be; this differs from @state for
 *	a panel that the bootloader lit, and during suspend
 * @lit: whether the whole backlight is on
 * @stopped: the system is going down, so nothing may come on again
 * @dcr: whether DCR_EN follows VDD
 * @level: the brightness to show while video runs
 * @pwm_level: the brightness that the PWM shows
 * @vdd_deadline: when lingering ends
 * @measured: each interval's last length in ns, or 0
 * @since: when each interval began, or 0; @vdd_notifier writes without @lock
 * @vdd_notifier: learns when VDD really falls, which on a shared rail is not
 *	when the driver lets go of it
 * @linger_work: cuts VDD at @vdd_deadline
 * @ddc_lock: held while @ddc_work reads; guards @ddc_powered
 * @ddc_powered: whether @ddc_work may read
 * @ddc_warned: whether a failure of @ddc_work has been reported
 * @ddc_work: reads a named model's EDID
 * @edid: the EDID; set once, after the two fields below
 * @edid_desc: the model that @edid identifies, or NULL
 * @edid_name: the vendor, product code and name in @edid
 * @debugfs: the state file
 * @host_node: the device that the port leads to; the graph is gone by the time
 *	that the removal of an overlay reaches the driver
 * @host_drm: a host that did not suspend, and that the driver suspended
 * @host_resume: the display state to restore on @host_drm
 */
struct auo_lvds {
	struct drm_panel panel;
	struct device *dev;

	const struct auo_lvds_desc *desc;
	bool detected;
	unsigned int links;
	struct videomode modes[AUO_LVDS_MAX_MODES];
	unsigned int num_modes;
	u32 bus_format;
	u32 bpc;
	u32 width_mm;
	u32 height_mm;
	enum drm_panel_orientation orientation;

	struct pwm_device *pwm;
	struct backlight_device *backlight;

	struct mutex lock; /* see above */
	struct auo_lvds_line lines[AUO_LVDS_NUM_LINES];
	enum auo_lvds_state state;
	enum auo_lvds_state host_state;
	bool lit;
	bool stopped;
	bool dcr;
	u32 level;
	u32 pwm_level;
	ktime_t vdd_deadline;
	s64 measured[AUO_LVDS_NUM_INTERVALS];
	atomic64_t since[AUO_LVDS_NUM_INTERVALS];
	struct notifier_block vdd_notifier;
	struct work_struct linger_work;

	struct mutex ddc_lock; /* see above */
	bool ddc_powered;
	bool ddc_warned;
	struct work_struct ddc_work;
	const struct drm_edid *edid;
	const struct auo_lvds_desc *edid_desc;
	char edid_name[28];

	struct dentry *debugfs;
	struct device_node *host_node;
	struct drm_device *host_drm;
	struct drm_atomic_state *host_resume;
};

static inline u32 auo_lvds_htotal(const struct videomode *vm)
{
	return vm->hactive + vm->hfront_porch + vm->hsync_len + vm->hback_porch;
}

static inline u32 auo_lvds_vtotal(const struct videomode *vm)
{
	return vm->vactive + vm->vfront_porch + vm->vsync_len + vm->vback_porch;
}

/* panels/ */
extern const struct of_device_id auo_lvds_of_match[];
#define AUO_LVDS_MODEL(model) auo_lvds_##model,
extern const struct auo_lvds_desc
#include "panels/table.h"
	auo_lvds_unknown;
#undef AUO_LVDS_MODEL

/* panel-auo-lvds.c */
extern struct platform_driver auo_lvds_driver;

/* panel-auo-lvds-backlight.c */
u32 auo_lvds_pwm_period(struct auo_lvds *p);
u32 auo_lvds_pwm_duty(struct auo_lvds *p, u32 level);
u64 auo_lvds_pwm_active_ns(struct auo_lvds *p);
int auo_lvds_backlight_register(struct auo_lvds *p);

/* panel-auo-lvds-claim.c */
int auo_lvds_claim_init(void);
void auo_lvds_claim_exit(void);

/* panel-auo-lvds-ddc.c */
int auo_lvds_ddc_await(struct auo_lvds *p);
int auo_lvds_ddc_init(struct auo_lvds *p);
void auo_lvds_ddc_set_powered(struct auo_lvds *p, bool powered);

/* panel-auo-lvds-debugfs.c */
#ifdef CONFIG_DEBUG_FS
void auo_lvds_debugfs_add(struct auo_lvds *p);
#else
static inline void auo_lvds_debugfs_add(struct auo_lvds *p) { }
#endif

/* panel-auo-lvds-edid.c */
const char *auo_lvds_edid_fault(const struct edid *edid);
int auo_lvds_edid_accept(struct auo_lvds *p, struct edid *edid);

/* panel-auo-lvds-host.c */
int auo_lvds_host_init(void);
void auo_lvds_host_exit(void);
int auo_lvds_host_attach(struct auo_lvds *p, struct drm_connector *connector);
struct device_node *auo_lvds_host_node(struct device_node *np);
int auo_lvds_host_evict(struct drm_panel *panel, struct device_node *neighbour, bool force);
void auo_lvds_host_reprobe(struct auo_lvds *p);
void auo_lvds_host_suspend(struct auo_lvds *p);
void auo_lvds_host_resume(struct auo_lvds *p);
void auo_lvds_host_shutdown(struct auo_lvds *p);

/* panel-auo-lvds-lines.c */
extern const char *const auo_lvds_line_property[AUO_LVDS_NUM_LINES];
int auo_lvds_supplier_error(struct auo_lvds *p, const char *property, int err);
int auo_lvds_lines_get(struct auo_lvds *p);
int auo_lvds_line_read(struct auo_lvds *p, enum auo_lvds_line_id id);
int auo_lvds_line_drive(struct auo_lvds *p, enum auo_lvds_line_id id, bool on);
int auo_lvds_line_set(struct auo_lvds *p, enum auo_lvds_line_id id, bool on);

/* panel-auo-lvds-of.c */
const char *auo_lvds_mapping_name(u32 bus_format);
int auo_lvds_of_parse(struct auo_lvds *p);
int auo_lvds_of_apply(struct auo_lvds *p);

/* panel-auo-lvds-power.c */
int auo_lvds_power_init(struct auo_lvds *p);
int auo_lvds_power_prepare(struct auo_lvds *p);
int auo_lvds_power_enable(struct auo_lvds *p);
void auo_lvds_power_disable(struct auo_lvds *p);
void auo_lvds_power_unprepare(struct auo_lvds *p);
int auo_lvds_power_pulse(struct auo_lvds *p, unsigned int ms);
void auo_lvds_power_halt(struct auo_lvds *p, bool for_good);
void auo_lvds_power_resume(struct auo_lvds *p);
void auo_lvds_power_restart_off_time(struct auo_lvds *p);
int auo_lvds_power_set_level(struct auo_lvds *p, u32 level);
int auo_lvds_power_set_dcr(struct auo_lvds *p, bool on);

#endif /* PANEL_AUO_LVDS_H */
