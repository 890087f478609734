/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * AU Optronics LVDS panels: the descriptors, and the state that the parts share.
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

#include <video/display_timing.h>

#include <drm/drm_connector.h>
#include <drm/drm_edid.h>
#include <drm/drm_panel.h>

#include "out-of-tree/compat.h"

#define AUO_LVDS_NAME		"panel-auo-lvds"
#define AUO_LVDS_MAX_MODES	4
#define AUO_LVDS_MAX_LEVEL	1023
#define AUO_LVDS_DEFAULT_LEVEL	800

/* VDD may be up for 50 ms without video, which is how an EDID is read. */
#define AUO_LVDS_PULSE_MS	47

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

enum { AUO_LVDS_H, AUO_LVDS_V, AUO_LVDS_NUM_AXES };

/* The parts of a line or a frame, in the order in which they are sent. */
enum { AUO_LVDS_ACTIVE, AUO_LVDS_FRONT, AUO_LVDS_SYNC, AUO_LVDS_BACK, AUO_LVDS_NUM_PARTS };

/**
 * struct auo_lvds_mode - a timing, laid out so that one loop serves both axes
 * @clock: the pixel clock over all links, in Hz
 * @axis: the active size, front porch, sync and back porch, in pixels or lines
 * @flags: the polarities
 */
struct auo_lvds_mode {
	u32 clock;
	u16 axis[AUO_LVDS_NUM_AXES][AUO_LVDS_NUM_PARTS];
	enum display_flags flags;
};

/**
 * struct auo_lvds_modes - a list of distinct modes
 * @count: how many there are
 * @mode: the modes, the preferred one first
 */
struct auo_lvds_modes {
	unsigned int count;
	struct auo_lvds_mode mode[AUO_LVDS_MAX_MODES];
};

/**
 * struct auo_lvds_desc - one model, as its datasheet gives it
 * @name: the model's name without its revision
 * @datasheet: the revision of the panel and of the sheet
 * @edid_alias: another name that the model's EDID may carry, or NULL
 * @mode: the first detailed timing in the datasheet's EDID
 * @low_rate_clock: the pixel clock in Hz of a second, slower mode, or 0
 * @clock: the pixel clock over all links, in units of 10 kHz
 * @total: the line period over all links in pixels, and the frame period in lines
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
	struct auo_lvds_mode mode;
	u32 low_rate_clock;
	struct auo_lvds_range clock;
	struct auo_lvds_range total[AUO_LVDS_NUM_AXES];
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

/*
 * The node's properties. Suppliers are requested in this order, and the PWM
 * comes last: some controllers stop a channel when it is released, which would
 * darken a lit panel each time that probe is deferred.
 */
enum auo_lvds_property {
	AUO_LVDS_DDC,
	/* The lines that the driver switches. */
	AUO_LVDS_VDD,
	AUO_LVDS_ENABLE,
	AUO_LVDS_DCR,
	AUO_LVDS_VEDID,
	AUO_LVDS_VLED,
	AUO_LVDS_LED_EN,
	AUO_LVDS_BACKLIGHT,
	AUO_LVDS_PWM,
	AUO_LVDS_NUM_SUPPLIERS,
	/* Numbers. */
	AUO_LVDS_LEVEL = AUO_LVDS_NUM_SUPPLIERS,
	AUO_LVDS_WIDTH,
	AUO_LVDS_HEIGHT,
	AUO_LVDS_ROTATION,
	/* The rest. */
	AUO_LVDS_DCR_ON,
	AUO_LVDS_MAPPING,
	/* Not properties, but they need some: any panel, and a detected one. */
	AUO_LVDS_ANY,
	AUO_LVDS_DETECTION,
	AUO_LVDS_NUM_PROPERTIES
};

static inline bool auo_lvds_is_supply(enum auo_lvds_property id)
{
	return (BIT(AUO_LVDS_VDD) | BIT(AUO_LVDS_VEDID) | BIT(AUO_LVDS_VLED)) >> id & 1;
}

/**
 * struct auo_lvds_edid - an EDID as it was read
 * @block: the base block and the first extension
 * @modes: the detailed timings of the base block
 * @first: the one that the preferred mode came from
 * @bpc: the depth, or 0 if it gives none
 * @dp: whether it says DisplayPort
 */
struct auo_lvds_edid {
	struct edid block[2];
	struct auo_lvds_modes modes;
	const struct detailed_pixel_timing *first;
	u8 bpc;
	bool dp;
};

/**
 * enum auo_lvds_state - how far up the power sequence the panel is
 * @AUO_LVDS_OFF: all lines are off
 * @AUO_LVDS_LINGERING: no host needs VDD, and it is about to be cut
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
 * @lock: guards the fields from @on to @measured, and is held across waits
 * @panel: the DRM panel
 * @dev: the platform device
 * @np: its node
 * @desc: the model, with the size, depth and format that the EDID and the node
 *	give it; the cautious descriptor while the model is unknown
 * @detected: whether the node leaves the model to the EDID
 * @links: how many links the node's ports have
 * @modes: the modes on offer
 * @bus_format: the data mapping in use
 * @mapping: its name in a device tree
 * @orientation: how the panel is mounted
 * @has: which properties the node has
 * @cell: the first cell of each property: a number, or a supplier's phandle
 * @line: the regulator, GPIO, backlight or PWM of each line
 * @found: a bit for each wired line that probe found off [false] or on [true]
 * @on: which lines the driver holds on; VEDID belongs to the EDID's reader
 * @state: where the hardware is
 * @host_state: where the host has asked it to be; this differs from @state for
 *	a panel that the bootloader lit, and during suspend
 * @lit: whether the whole backlight is on
 * @stopped: the driver or the system is going, so nothing may come on again
 * @dcr: whether DCR_EN follows VDD
 * @level: the brightness to show while video runs
 * @pwm_level: the brightness that the PWM shows
 * @measured: each interval's last length in ns, or 0
 * @since: when each interval began, or 0; @vdd_notifier writes without @lock
 * @vdd_deadline: when lingering ends
 * @vdd_notifier: learns when VDD really falls, which on a shared rail is not
 *	when the driver lets go of it
 * @linger_work: cuts VDD at @vdd_deadline
 * @ddc_work: reads a named model's EDID
 * @ddc_warned: whether a failure of @ddc_work has been reported
 * @edid: the EDID; set once, after @edid_name
 * @edid_name: its vendor, product code and name, and whether the node names
 *	another model
 * @debugfs_name: the name of the state file
 * @host_node: the device that the port leads to; the graph is gone by the time
 *	that the removal of an overlay reaches the driver
 * @host_resume: the display state of a host that the driver had to suspend
 */
struct auo_lvds {
	struct mutex lock; /* see above */
	struct drm_panel panel;
	struct device *dev;
	struct device_node *np;

	struct auo_lvds_desc desc;
	bool detected;
	unsigned int links;
	struct auo_lvds_modes modes;
	u32 bus_format;
	const char *mapping;
	enum drm_panel_orientation orientation;

	bool has[AUO_LVDS_NUM_PROPERTIES];
	u32 cell[AUO_LVDS_NUM_PROPERTIES];
	void *line[AUO_LVDS_NUM_SUPPLIERS];
	unsigned int found[2];

	bool on[AUO_LVDS_NUM_SUPPLIERS];
	enum auo_lvds_state state;
	enum auo_lvds_state host_state;
	bool lit;
	bool stopped;
	bool dcr;
	u32 level;
	u32 pwm_level;
	s64 measured[AUO_LVDS_NUM_INTERVALS];
	atomic64_t since[AUO_LVDS_NUM_INTERVALS];
	atomic64_t vdd_deadline;
	struct notifier_block vdd_notifier;
	struct work_struct linger_work;

	struct work_struct ddc_work;
	bool ddc_warned;
	const struct drm_edid *edid;
	char edid_name[48];

	char debugfs_name[NAME_MAX];
	struct device_node *host_node;
	struct drm_atomic_commit *host_resume;
};

static inline struct auo_lvds *to_auo_lvds(struct drm_panel *panel)
{
	return container_of(panel, struct auo_lvds, panel);
}

static inline struct pwm_device *auo_lvds_pwm(struct auo_lvds *p)
{
	return p->line[AUO_LVDS_PWM];
}

static inline u32 auo_lvds_total(const u16 *part)
{
	return part[AUO_LVDS_ACTIVE] + part[AUO_LVDS_FRONT] + part[AUO_LVDS_SYNC] +
	       part[AUO_LVDS_BACK];
}

static inline bool auo_lvds_same_size(const struct auo_lvds_mode *a, const struct auo_lvds_mode *b)
{
	return a->axis[AUO_LVDS_H][AUO_LVDS_ACTIVE] == b->axis[AUO_LVDS_H][AUO_LVDS_ACTIVE] &&
	       a->axis[AUO_LVDS_V][AUO_LVDS_ACTIVE] == b->axis[AUO_LVDS_V][AUO_LVDS_ACTIVE];
}

/* panels/ */
extern const struct of_device_id auo_lvds_of_match[];
#define AUO_LVDS_MODEL(model) auo_lvds_##model,
extern const struct auo_lvds_desc
#include "panels/table.h"
	auo_lvds_unknown;
#undef AUO_LVDS_MODEL

#endif /* PANEL_AUO_LVDS_H */
