/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the KUnit suites share: the driver bound to a node on the simulated
 * board, and a DRM client. Each case ends with a check that the panel saw no
 * breach, that nothing is left on, and that the kernel did not warn.
 */

#ifndef AUO_LVDS_FIXTURE_H
#define AUO_LVDS_FIXTURE_H

#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/platform_device.h>

#include <drm/drm_client.h>
#include <drm/drm_panel.h>

#include <kunit/test.h>

#include "fixture-tree.h"
#include "sim/panel.h"

/* Changes to the tree, in the notation of fixture-tree.c. */
#define NODE_TIMING	"panel/panel-timing/"
#define NODE_DDC		" panel/ddc-i2c-bus=&board/ddc"
#define NODE_DETECT	" panel/compatible='auo,lvds-panel" NODE_DDC
#define NODE_VEDID	" panel/edid-supply=&vedid"
#define NODE_ENABLE	" panel/enable-gpios=&board,7,0"
#define NODE_DCR		" panel/dcr-gpios=&board,5,0"
#define NODE_ALLWINNER	" host/compatible='allwinner,sun7i-a20-tcon0|test,auo-lvds-host"
#define NODE_PWM_BACKLIGHT \
	" panel/backlight=&light light/compatible='pwm-backlight light/pwms=&board,0,1000000,0" \
	" light/brightness-levels=0,50,100 light/default-brightness-level=1"
#define NODE_NO_LIGHT	" -panel/pwms -panel/led-"
#define NODE_ONE_LINK	" -panel/ports panel/port/endpoint/remote-endpoint=&host/port/endpoint" \
			" host/port/endpoint/remote-endpoint=&panel/port/endpoint"
#define NODE_TWO_LINKS	" -panel/port panel/ports/port@0/reg=0 panel/ports/port@1/reg=1" \
			" panel/ports/port@0/dual-lvds-odd-pixels" \
			" panel/ports/port@1/dual-lvds-even-pixels" \
			" panel/ports/port@0/endpoint/remote-endpoint=&host/port/endpoint" \
			" host/port/endpoint/remote-endpoint=&panel/ports/port@0/endpoint"

struct fixture {
	struct kunit *test;
	struct device *board, *dev, *host;
	struct drm_panel *panel;
	struct backlight_device *backlight;	/* the driver's own */
	struct drm_client_dev client;
	struct drm_client_buffer *buffer;
	unsigned int hotplugs;
};

/* A case's parameter: a model, and perhaps a row of a table. */
struct fixture_param {
	const struct sim_sheet *sheet;
	const void *row;
};

/* A way to wire the board. */
struct fixture_wiring {
	const char *name;
	unsigned long quirks;
	const char *changes;
};

extern struct fixture fixture;

/* fixture.c */
int fixture_init(struct kunit *test);
void fixture_exit(struct kunit *test);
void fixture_reset(const struct sim_sheet *sheet, unsigned long quirks);
const char *fixture_timing(void);
bool fixture_probe(const char *changes);
bool fixture_bind(void);
void fixture_unbind(void);
void fixture_add_host(void);
void fixture_reprobe(void);
void fixture_start(const char *changes);
void fixture_remove_host(void);
int fixture_modeset(int index);
void fixture_off(void);
void fixture_light(void);
void fixture_cycle(void);
void fixture_sleep(unsigned long ms);
void fixture_expect_unpowered_video(void);
int fixture_write(const char *file, int value);
int fixture_read(const char *file);

/* fixture-log.c */
void fixture_log_mark(void);
int fixture_log_count(const char *text, const char *and_text);
int fixture_said(const char *text);

/* fixture-params.c */
const void *fixture_each_model(const void *prev, char *desc);
const void *fixture_each_wiring(const void *prev, char *desc);
const void *fixture_each_row(const void *prev, char *desc, const void *rows, size_t row_size,
			     size_t size);
const struct fixture_wiring *fixture_wiring(unsigned int n);

/* The body of a generator of each model with each row. A row starts with its name. */
#define fixture_each(prev, desc, rows) \
	fixture_each_row(prev, desc, rows, sizeof((rows)[0]), sizeof(rows))

#define MODEL_CASE(function) KUNIT_CASE_PARAM(function, fixture_each_model)

#define FIXTURE_SUITE(title, cases)				\
	static struct kunit_suite fixture_suite = {		\
		.name = "auo_lvds_" title,		\
		.init = fixture_init,			\
		.exit = fixture_exit,			\
		.test_cases = cases,			\
	};						\
	kunit_test_suite(fixture_suite)

static inline const void *fixture_row(struct kunit *test)
{
	return ((const struct fixture_param *)test->param_value)->row;
}

/* A string that lasts until the case ends. */
__printf(1, 2) const char *fixture_text(const char *format, ...);

static inline void fixture_pause(unsigned long ms)
{
	usleep_range(ms * 1000, ms * 1000 + 1);
}

static inline void fixture_need_edid(struct kunit *test)
{
	if (!sim.sheet->edid[0])
		kunit_skip(test, "this model has no EDID");
}

/* Outlasts any interval. */
static inline void fixture_settle(void)
{
	fixture_pause(1100);
}

/* Of the pins in SIM_LIT, those that are high. */
static inline unsigned long fixture_lit(void)
{
	return sim.pins & SIM_LIT;
}

/* The pins that are high although the board could switch them off. */
static inline unsigned long fixture_on(void)
{
	return sim.pins & ~sim.tied;
}

#endif /* AUO_LVDS_FIXTURE_H */
