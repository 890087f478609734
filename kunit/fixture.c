// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sets the simulated board up for a case, works it as user space would, and
 * takes it down again.
 */

#include <linux/of.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_modes.h>

#include "fixture.h"
#include "sim/board.h"

struct fixture fixture;

#define NODE_BOARD \
	"board/compatible='test,auo-lvds-board" \
	" board/gpio-controller board/#gpio-cells=2 board/#pwm-cells=3 board/ddc/#size-cells=0" \
	" host/compatible='test,auo-lvds-host"

#define NODE_PANEL \
	"panel/power-supply=&vdd panel/pwms=&board,0,1000000,0" \
	" panel/led-supply=&vled panel/led-enable-gpios=&board,4,0"

KUNIT_DEFINE_ACTION_WRAPPER(fixture_free, kfree, const void *);

const char *fixture_text(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = kvasprintf(GFP_KERNEL, format, args);
	va_end(args);
	KUNIT_ASSERT_NOT_NULL(fixture.test, text);
	KUNIT_ASSERT_EQ(fixture.test, kunit_add_action_or_reset(fixture.test, fixture_free, text),
			0);

	return text;
}

/* The changes for a panel-timing node with the sheet's own figures. */
const char *fixture_timing(void)
{
	static const char *const parts[] = { "active", "front-porch", "sync-len", "back-porch" };
	const char *text =
		fixture_text("panel/panel-timing/clock-frequency=%u000", sim.sheet->khz[0]);
	int i;

	for (i = 0; i < ARRAY_SIZE(parts); i++)
		text = fixture_text("%s panel/panel-timing/h%s=%u panel/panel-timing/v%s=%u", text,
				    parts[i], sim.sheet->h[i], parts[i], sim.sheet->v[i]);

	return text;
}

static bool fixture_find_panel(void)
{
	fixture.panel = of_drm_find_panel(fixture.dev->of_node);
	fixture.backlight = backlight_device_get_by_name("panel");
	if (fixture.backlight)
		put_device(&fixture.backlight->dev);

	return !IS_ERR(fixture.panel);
}

/* A load switch as the overlays describe it, or a rail of a PMIC. */
static const char *fixture_rail(const char *name, enum sim_pin pin)
{
	const char *text = fixture_text("%s/regulator-name='%s", name, name);

	if (sim_has(SIM_PMIC))
		return fixture_text("%s %s/compatible='test,auo-lvds-pmic", text, name);
	if (sim.pins & BIT(pin))
		text = fixture_text("%s %s/regulator-boot-on", text, name);

	return fixture_text("%s %s/compatible='regulator-fixed %s/gpio=&board,%d,0 %s/%s %s/%s",
			    text, name, name, SIM_PINS + pin, name, "enable-active-high", name,
			    "startup-delay-us=10000");
}

/* Make the tree, the board and the panel's device. Returns whether it bound. */
bool fixture_probe(const char *changes)
{
	const char *ports = sim.sheet->links == 2 ? NODE_TWO_LINKS : NODE_ONE_LINK;
	const char *rails = fixture_text("%s %s %s", fixture_rail("vdd", SIM_VDD),
					 fixture_rail("vled", SIM_VLED),
					 fixture_rail("vedid", SIM_VEDID));

	fixture_tree_build(fixture.test,
			   fixture_text("%s %s %s panel/compatible='auo,%s %s %s", NODE_BOARD,
					rails, NODE_PANEL, sim.sheet->model, ports, changes));
	fixture.board = fixture_tree_populate("board");
	fixture_tree_populate("vdd");
	fixture_tree_populate("vled");
	fixture_tree_populate("vedid");
	fixture_tree_populate("light");
	fixture.dev = fixture_tree_populate("panel");
	KUNIT_ASSERT_NOT_NULL(fixture.test, fixture.dev);

	return fixture_find_panel();
}

bool fixture_bind(void)
{
	return device_attach(fixture.dev) >= 0 && fixture_find_panel();
}

void fixture_unbind(void)
{
	device_release_driver(fixture.dev);
	fixture_find_panel();
}

static int fixture_hotplug(struct drm_client_dev *client)
{
	fixture.hotplugs++;

	return 0;
}

static void fixture_unregister(struct drm_client_dev *client)
{
	drm_client_framebuffer_delete(fixture.buffer);
	fixture.buffer = NULL;
	drm_client_release(client);
}

static const struct drm_client_funcs fixture_client_funcs = {
	.hotplug = fixture_hotplug,
	.unregister = fixture_unregister,
};

/* Read the connector again, as a client does after a hotplug event. */
void fixture_reprobe(void)
{
	struct drm_mode_config *config = &fixture.client.dev->mode_config;

	mutex_lock(&config->mutex);
	sim.connector->funcs->fill_modes(sim.connector, config->max_width, config->max_height);
	mutex_unlock(&config->mutex);
}

void fixture_add_host(void)
{
	struct drm_device *drm;

	fixture.host = fixture.host ?: fixture_tree_populate("host");
	KUNIT_ASSERT_EQ(fixture.test, device_attach(fixture.host), 1);
	drm = dev_get_drvdata(fixture.host);

	KUNIT_ASSERT_EQ(fixture.test,
			drm_client_init(drm, &fixture.client, "fixture", &fixture_client_funcs), 0);
	KUNIT_ASSERT_EQ(fixture.test, drm_client_modeset_probe(&fixture.client, 0, 0), 0);
	fixture.buffer =
		drm_client_framebuffer_create(&fixture.client, 4096, 4096, DRM_FORMAT_XRGB8888);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(fixture.test, fixture.buffer);
	if (fixture.client.modesets->mode)
		fixture.client.modesets->fb = fixture.buffer->fb;

	drm_client_register(&fixture.client);
	fixture.hotplugs = 0;
}

void fixture_remove_host(void)
{
	if (fixture.host)
		device_release_driver(fixture.host);
}

/* A bound panel and a host, with the display off. */
void fixture_start(const char *changes)
{
	KUNIT_ASSERT_TRUE(fixture.test, fixture_probe(changes));
	fixture_add_host();
}

/* Set the connector's mode of that index, or its last. */
int fixture_modeset(int index)
{
	struct drm_mode_set *set = fixture.client.modesets;
	struct drm_device *drm = fixture.client.dev;
	struct drm_display_mode *mode;

	mutex_lock(&drm->mode_config.mutex);
	list_for_each_entry(mode, &sim.connector->modes, head)
		if (set->mode && index-- >= 0)
			drm_mode_copy(set->mode, mode);
	mutex_unlock(&drm->mode_config.mutex);

	return drm_client_modeset_commit(&fixture.client);
}

void fixture_off(void)
{
	KUNIT_EXPECT_EQ(fixture.test, drm_client_modeset_dpms(&fixture.client, DRM_MODE_DPMS_OFF),
			0);
}

/* Set the first mode, and expect the panel to be lit. */
void fixture_light(void)
{
	KUNIT_EXPECT_EQ(fixture.test, fixture_modeset(0), 0);
	KUNIT_EXPECT_EQ(fixture.test, fixture_lit(), SIM_LIT);
}

/* Light the panel, switch it off, and expect every pin to be low within 50 ms. */
void fixture_cycle(void)
{
	fixture_light();
	fixture_off();
	fixture_pause(50);
	KUNIT_EXPECT_EQ(fixture.test, fixture_on(), 0);
}

/* Suspend and resume the three devices, in the order that the PM core would. */
void fixture_sleep(unsigned long ms)
{
	struct kunit *test = fixture.test;

	KUNIT_EXPECT_EQ(test, fixture.host->driver->pm->suspend(fixture.host), 0);
	KUNIT_EXPECT_EQ(test, fixture.dev->driver->pm->suspend(fixture.dev), 0);
	KUNIT_EXPECT_EQ(test, fixture.board->driver->pm->suspend(fixture.board), 0);
	KUNIT_EXPECT_EQ(test, fixture_on(), 0);
	fixture_pause(ms);
	KUNIT_EXPECT_EQ(test, fixture.dev->driver->pm->resume(fixture.dev), 0);
	KUNIT_EXPECT_EQ(test, fixture.host->driver->pm->resume(fixture.host), 0);
}

/* For a host that starts its video first: the panel must have counted that breach. */
void fixture_expect_unpowered_video(void)
{
	KUNIT_EXPECT_GT(fixture.test, sim.unpowered_videos, 0);
	sim.breaches -= sim.unpowered_videos;
	sim.unpowered_videos = 0;
}

/* A sysfs file of the backlight or of the panel, if it is there to be seen. */
static struct device_attribute *fixture_file(const char *name, struct device **dev)
{
	const struct attribute_group *group;
	struct kernfs_node *visible;
	struct attribute **attr;

	*dev = strcmp(name, "dynamic_contrast") ? &fixture.backlight->dev : fixture.dev;
	group = *(*dev == fixture.dev ? fixture.dev->driver->dev_groups :
					(*dev)->class->dev_groups);
	visible = sysfs_get_dirent((*dev)->kobj.sd, name);
	sysfs_put(visible);

	for (attr = group->attrs; visible && *attr; attr++)
		if (!strcmp((*attr)->name, name))
			return container_of(*attr, struct device_attribute, attr);

	return NULL;
}

int fixture_write(const char *file, int value)
{
	struct device *dev;
	struct device_attribute *attr = fixture_file(file, &dev);
	char text[16];

	snprintf(text, sizeof(text), "%d\n", value);

	return attr ? min_t(int, attr->store(dev, attr, text, strlen(text)), 0) : -ENOENT;
}

int fixture_read(const char *file)
{
	struct device *dev;
	struct device_attribute *attr = fixture_file(file, &dev);
	char *page = (char *)get_zeroed_page(GFP_KERNEL);
	int value = -ENOENT;

	if (attr && page && attr->show(dev, attr, page) > 0)
		KUNIT_EXPECT_EQ(fixture.test, kstrtoint(page, 10, &value), 0);
	free_page((unsigned long)page);

	return value;
}

void fixture_exit(struct kunit *test)
{
	sim.fail_call = 0;
	sim.fail_pins = 0;

	fixture_remove_host();
	if (fixture.dev)
		device_release_driver(fixture.dev);
	KUNIT_EXPECT_EQ_MSG(test, fixture_on(), 0, "pins are left on");
	fixture_tree_remove();

	KUNIT_EXPECT_EQ(test, sim.breaches, 0);
	KUNIT_EXPECT_EQ(test, fixture_log_count("WARNING: ", "") + fixture_log_count("BUG: ", "") +
			fixture_log_count("ERROR", ""), 0);
}

static void fixture_plug(struct kunit *test, const struct sim_sheet *sheet, unsigned long quirks)
{
	fixture = (struct fixture){ .test = test };
	fixture_log_mark();
	sim_reset(sheet, quirks);
}

/* Check and remove the board, and plug a panel into a new one. */
void fixture_reset(const struct sim_sheet *sheet, unsigned long quirks)
{
	fixture_exit(fixture.test);
	fixture_plug(fixture.test, sheet, quirks);
}

int fixture_init(struct kunit *test)
{
	const struct fixture_param *param = test->param_value;

	fixture_plug(test, param ? param->sheet : sim_sheets, 0);

	return 0;
}
