/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the KUnit suites share: the driver bound to a node on the simulated
 * board, and a DRM client. Each case ends with a check that the panel saw no
 * breach, that nothing is left on, and that the kernel did not warn.
 */

#ifndef AUO_LVDS_RIG_H
#define AUO_LVDS_RIG_H

#include <linux/backlight.h>
#include <linux/delay.h>

#include <drm/drm_client.h>
#include <drm/drm_panel.h>

#include <kunit/test.h>

#include "sim.h"

/* Changes to the tree, in the notation of rig-tree.c. */
#define RIG_DDC		" panel/ddc-i2c-bus=&board/ddc"
#define RIG_DETECT	" panel/compatible='auo,lvds-panel" RIG_DDC
#define RIG_VEDID	" panel/edid-supply=&board/vedid"
#define RIG_ENABLE	" panel/enable-gpios=&board,7,0"
#define RIG_DCR		" panel/dcr-gpios=&board,5,0"
#define RIG_NO_LIGHT	" -panel/pwms -panel/led-"
#define RIG_ONE_LINK	" -panel/ports panel/port/endpoint/remote-endpoint=&host/port/endpoint" \
			" host/port/endpoint/remote-endpoint=&panel/port/endpoint"
#define RIG_TWO_LINKS	" -panel/port panel/ports/port@0/reg=0 panel/ports/port@1/reg=1" \
			" panel/ports/port@0/dual-lvds-odd-pixels" \
			" panel/ports/port@1/dual-lvds-even-pixels" \
			" panel/ports/port@0/endpoint/remote-endpoint=&host/port/endpoint" \
			" host/port/endpoint/remote-endpoint=&panel/ports/port@0/endpoint"

struct rig {
	struct kunit *test;
	struct device *dev, *host;
	struct drm_panel *panel;
	struct backlight_device *backlight;	/* the driver's own */
	struct drm_client_dev client;
	struct drm_client_buffer *buffer;
};

/* A case's parameter: a model, and perhaps a row of a table. */
struct rig_param {
	const struct sim_sheet *sheet;
	const void *row;
};

/* A way to wire the board. */
struct rig_wiring {
	const char *name;
	unsigned long quirks;
	const char *changes;
};

extern struct rig rig;

/* rig.c */
int rig_init(struct kunit *test);
void rig_exit(struct kunit *test);
void rig_reset(const struct sim_sheet *sheet, unsigned long quirks);
const char *rig_timing(void);
bool rig_probe(const char *changes);
bool rig_bind(void);
void rig_unbind(void);
void rig_add_host(void);
void rig_start(const char *changes);
void rig_remove_host(void);
int rig_modeset(int index);
void rig_off(void);
int rig_write(const char *file, int value);
int rig_read(const char *file);

/* rig-log.c */
void rig_log_mark(void);
int rig_log_count(const char *text, const char *and_text);
int rig_said(const char *text);

/* rig-params.c */
const void *rig_each_model(const void *prev, char *desc);
const void *rig_each_wiring(const void *prev, char *desc);
const void *rig_each_row(const void *prev, char *desc, const void *rows, size_t row_size,
			 size_t size);
const struct rig_wiring *rig_wiring(unsigned int n);

/* rig-tree.c */
void rig_tree_build(const char *words);
struct device *rig_tree_populate(const char *path);
void rig_tree_remove(void);

/* The body of a generator of each model with each row. A row starts with its name. */
#define rig_each(prev, desc, rows) \
	rig_each_row(prev, desc, rows, sizeof((rows)[0]), sizeof(rows))

#define RIG_CASE(function) KUNIT_CASE_PARAM(function, rig_each_model)

#define RIG_SUITE(title, cases)				\
	static struct kunit_suite rig_suite = {		\
		.name = "auo_lvds_" title,		\
		.init = rig_init,			\
		.exit = rig_exit,			\
		.test_cases = cases,			\
	};						\
	kunit_test_suite(rig_suite)

static inline const void *rig_row(struct kunit *test)
{
	return ((const struct rig_param *)test->param_value)->row;
}

/* A string that lasts until the case ends. */
__printf(1, 2) const char *rig_text(const char *format, ...);

static inline void rig_pause(unsigned long ms)
{
	usleep_range(ms * 1000, ms * 1000 + 1);
}

/* Outlasts any interval. */
static inline void rig_settle(void)
{
	rig_pause(1000);
}

/* Of the pins in SIM_LIT, those that are high. */
static inline unsigned long rig_lit(void)
{
	return sim.pins & SIM_LIT;
}

/* The pins that are high although the board could switch them off. */
static inline unsigned long rig_on(void)
{
	return sim.pins & ~sim.tied;
}

#endif /* AUO_LVDS_RIG_H */
