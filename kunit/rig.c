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

#include "rig.h"

struct rig rig;

#define RIG_BOARD \
	"board/compatible='test,auo-lvds-board" \
	" board/gpio-controller board/#gpio-cells=2 board/#pwm-cells=3" \
	" board/vdd/regulator-name='vdd board/vled/regulator-name='vled" \
	" board/vedid/regulator-name='vedid board/ddc/#size-cells=0" \
	" host/compatible='test,auo-lvds-host" \
	" panel/power-supply=&board/vdd panel/pwms=&board,0,1000000,0" \
	" panel/led-supply=&board/vled panel/led-enable-gpios=&board,4,0"

KUNIT_DEFINE_ACTION_WRAPPER(rig_free, kfree, const void *);

const char *rig_text(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = kvasprintf(GFP_KERNEL, format, args);
	va_end(args);
	KUNIT_ASSERT_NOT_NULL(rig.test, text);
	KUNIT_ASSERT_EQ(rig.test, kunit_add_action_or_reset(rig.test, rig_free, text), 0);

	return text;
}

/* The changes for a panel-timing node with the sheet's own figures. */
const char *rig_timing(void)
{
	static const char *const parts[] = { "active", "front-porch", "sync-len", "back-porch" };
	const char *text = rig_text("panel/panel-timing/clock-frequency=%u000", sim.sheet->khz[0]);
	int i;

	for (i = 0; i < ARRAY_SIZE(parts); i++)
		text = rig_text("%s panel/panel-timing/h%s=%u panel/panel-timing/v%s=%u", text,
				parts[i], sim.sheet->h[i], parts[i], sim.sheet->v[i]);

	return text;
}

static bool rig_find_panel(void)
{
	rig.panel = of_drm_find_panel(rig.dev->of_node);
	rig.backlight = backlight_device_get_by_name("panel");
	if (rig.backlight)
		put_device(&rig.backlight->dev);

	return !IS_ERR(rig.panel);
}

/* Make the tree, the board and the panel's device. Returns whether it bound. */
bool rig_probe(const char *changes)
{
	rig_tree_build(rig_text("%s panel/compatible='auo,%s %s %s", RIG_BOARD, sim.sheet->model,
				sim.sheet->links == 2 ? RIG_TWO_LINKS : RIG_ONE_LINK, changes));
	rig_tree_populate("board");
	rig_tree_populate("light");
	rig.dev = rig_tree_populate("panel");
	KUNIT_ASSERT_NOT_NULL(rig.test, rig.dev);

	return rig_find_panel();
}

bool rig_bind(void)
{
	return device_attach(rig.dev) >= 0 && rig_find_panel();
}

void rig_unbind(void)
{
	device_release_driver(rig.dev);
	rig_find_panel();
}

void rig_add_host(void)
{
	struct drm_device *drm;

	rig.host = rig.host ?: rig_tree_populate("host");
	KUNIT_ASSERT_EQ(rig.test, device_attach(rig.host), 1);
	drm = dev_get_drvdata(rig.host);

	KUNIT_ASSERT_EQ(rig.test, drm_client_init(drm, &rig.client, "rig", NULL), 0);
	KUNIT_ASSERT_EQ(rig.test, drm_client_modeset_probe(&rig.client, 0, 0), 0);
	rig.buffer = drm_client_framebuffer_create(&rig.client, 4096, 4096, DRM_FORMAT_XRGB8888);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(rig.test, rig.buffer);
	if (rig.client.modesets->mode)
		rig.client.modesets->fb = rig.buffer->fb;
}

void rig_remove_host(void)
{
	if (rig.buffer) {
		drm_client_framebuffer_delete(rig.buffer);
		drm_client_release(&rig.client);
		rig.buffer = NULL;
	}
	if (rig.host)
		device_release_driver(rig.host);
}

/* A bound panel and a host, with the display off. */
void rig_start(const char *changes)
{
	KUNIT_ASSERT_TRUE(rig.test, rig_probe(changes));
	rig_add_host();
}

/* Set the connector's mode of that index, or its last. */
int rig_modeset(int index)
{
	struct drm_mode_set *set = rig.client.modesets;
	struct drm_device *drm = rig.client.dev;
	struct drm_display_mode *mode;

	mutex_lock(&drm->mode_config.mutex);
	list_for_each_entry(mode, &sim.connector->modes, head)
		if (set->mode && index-- >= 0)
			drm_mode_copy(set->mode, mode);
	mutex_unlock(&drm->mode_config.mutex);

	return drm_client_modeset_commit(&rig.client);
}

void rig_off(void)
{
	KUNIT_EXPECT_EQ(rig.test, drm_client_modeset_dpms(&rig.client, DRM_MODE_DPMS_OFF), 0);
}

/* A sysfs file of the backlight or of the panel, if it is there to be seen. */
static struct device_attribute *rig_file(const char *name, struct device **dev)
{
	const struct attribute_group *group;
	struct kernfs_node *visible;
	struct attribute **attr;

	*dev = strcmp(name, "dynamic_contrast") ? &rig.backlight->dev : rig.dev;
	group = *(*dev == rig.dev ? rig.dev->driver->dev_groups : (*dev)->class->dev_groups);
	visible = sysfs_get_dirent((*dev)->kobj.sd, name);
	sysfs_put(visible);

	for (attr = group->attrs; visible && *attr; attr++)
		if (!strcmp((*attr)->name, name))
			return container_of(*attr, struct device_attribute, attr);

	return NULL;
}

int rig_write(const char *file, int value)
{
	struct device *dev;
	struct device_attribute *attr = rig_file(file, &dev);
	char text[16];

	snprintf(text, sizeof(text), "%d\n", value);

	return attr ? min_t(int, attr->store(dev, attr, text, strlen(text)), 0) : -ENOENT;
}

int rig_read(const char *file)
{
	struct device *dev;
	struct device_attribute *attr = rig_file(file, &dev);
	char *page = (char *)get_zeroed_page(GFP_KERNEL);
	int value = -ENOENT;

	if (attr && page && attr->show(dev, attr, page) > 0)
		KUNIT_EXPECT_EQ(rig.test, kstrtoint(page, 10, &value), 0);
	free_page((unsigned long)page);

	return value;
}

void rig_exit(struct kunit *test)
{
	sim.fail_call = 0;
	sim.fail_pins = 0;

	rig_remove_host();
	if (rig.dev)
		device_release_driver(rig.dev);
	KUNIT_EXPECT_EQ_MSG(test, rig_on(), 0, "pins are left on");
	rig_tree_remove();

	KUNIT_EXPECT_EQ(test, sim.breaches, 0);
	KUNIT_EXPECT_EQ(test, rig_log_count("WARNING: ", "") + rig_log_count("BUG: ", "") +
			rig_log_count("ERROR", ""), 0);
}

static void rig_plug(struct kunit *test, const struct sim_sheet *sheet, unsigned long quirks)
{
	rig = (struct rig){ .test = test };
	rig_log_mark();
	sim_reset(sheet, quirks);
}

/* Check and remove the board, and plug a panel into a new one. */
void rig_reset(const struct sim_sheet *sheet, unsigned long quirks)
{
	rig_exit(rig.test);
	rig_plug(rig.test, sheet, quirks);
}

int rig_init(struct kunit *test)
{
	const struct rig_param *param = test->param_value;

	rig_plug(test, param ? param->sheet : sim_sheets, 0);

	return 0;
}
