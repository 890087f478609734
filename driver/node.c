// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading the panel's node, and refusing one that cannot work. Nothing here
 * touches the hardware.
 */

#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/property.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>

#include <drm/drm_of.h>

#include "../out-of-tree/compat.h"
#include "../panel-auo-lvds.h"
#include "node.h"
#include "waveform.h"

#define AUO_LVDS_DEFAULT_LEVEL	800

/* Beyond these, a figure of a panel-timing is a slip and not a choice. */
#define AUO_LVDS_MIN_CLOCK_HZ	1000000
#define AUO_LVDS_MAX_CLOCK_HZ	1000000000
#define AUO_LVDS_MAX_PIXELS	8191

#define auo_lvds_refuse(dev, ...)	dev_err_probe(dev, -EINVAL, __VA_ARGS__)

/* Leaves @value alone if there is no such property. */
static int auo_lvds_read_number(struct device *dev, const char *name, u32 max, u32 *value)
{
	if (!device_property_present(dev, name))
		return 0;

	if (of_property_read_variable_u32_array(dev->of_node, name, value, 1, 1) < 0)
		return auo_lvds_refuse(dev, "%s: not a number; give one cell\n", name);

	if (*value > max)
		return auo_lvds_refuse(dev, "%s: %u is too large; use at most %u\n",
				       name, *value, max);

	return 0;
}

static int auo_lvds_parse_mounting(struct auo_lvds_node *node, struct device *dev)
{
	u32 rotation = 0;
	int ret;

	node->has_width = device_property_present(dev, "width-mm");
	ret = auo_lvds_read_number(dev, "width-mm", U16_MAX, &node->width_mm);
	if (ret)
		return ret;

	node->has_height = device_property_present(dev, "height-mm");
	ret = auo_lvds_read_number(dev, "height-mm", U16_MAX, &node->height_mm);
	if (ret)
		return ret;

	ret = auo_lvds_read_number(dev, "rotation", U32_MAX, &rotation);
	if (ret)
		return ret;

	if (drm_of_get_panel_orientation(dev->of_node, &node->orientation))
		return auo_lvds_refuse(dev, "rotation: %u is not valid; use 0, 90, 180 or 270\n",
				       rotation);

	return 0;
}

static int auo_lvds_check_suppliers(struct device *dev, const struct auo_lvds_desc *desc)
{
	static const struct {
		const char *property;
		const char *needs;
	} rules[] = {
		{ "led-supply", "pwms" },
		{ "led-enable-gpios", "pwms" },
		{ "default-brightness-level", "pwms" },
		{ "auo,dynamic-contrast", "dcr-gpios" },
		{ "edid-supply", "ddc-i2c-bus" },
	};
	unsigned int i;

	if (!device_property_present(dev, "power-supply"))
		return auo_lvds_refuse(dev, "power-supply: missing, but VDD needs it; add it\n");

	for (i = 0; i < ARRAY_SIZE(rules); i++)
		if (device_property_present(dev, rules[i].property) &&
		    !device_property_present(dev, rules[i].needs))
			return auo_lvds_refuse(dev, "%s: missing, but %s needs it; add it\n",
					       rules[i].needs, rules[i].property);

	if (desc == &auo_lvds_unknown && !device_property_present(dev, "ddc-i2c-bus"))
		return auo_lvds_refuse(dev,
				       "ddc-i2c-bus: missing, but auo,lvds-panel needs it; add it\n");

	if (device_property_present(dev, "pwms") && device_property_present(dev, "backlight"))
		return auo_lvds_refuse(dev, "pwms and backlight: both given; remove one\n");

	return 0;
}

static int auo_lvds_parse_ports(struct auo_lvds_node *node, struct device *dev)
{
	struct device_node *first = of_graph_get_port_by_id(dev->of_node, 0);
	struct device_node *second = of_graph_get_port_by_id(dev->of_node, 1);
	int ret = 0;

	node->links = second ? 2 : 1;

	if (!first)
		ret = auo_lvds_refuse(dev,
				      "port: missing; add one that leads to the LVDS output\n");
	else if (second && drm_of_lvds_get_dual_link_pixel_order_sink(first, second) < 0)
		ret = auo_lvds_refuse(dev,
				      "ports: no pixel order; put dual-lvds-odd-pixels in one and dual-lvds-even-pixels in the other\n");

	of_node_put(first);
	of_node_put(second);

	return ret;
}

/* The node of the device that a panel's port leads to, with a reference, or NULL. */
struct device_node *auo_lvds_node_host(struct device_node *panel)
{
	struct device_node *np = of_graph_get_remote_node(panel, 0, -1);

	/* An output can be a plain child of its device, as on i.MX6 and Tegra. */
	if (np && !of_find_property(np, "compatible", NULL))
		np = of_get_next_parent(np);

	return np;
}

/* DRM has no way to ask a host, and a panel meets it too late to find out. */
static bool auo_lvds_starts_video_first(const struct device_node *host)
{
	static const char *const prefixes[] = { "allwinner,", "samsung,exynos", "st,stm32mp25" };
	const char *compatible;
	unsigned int i;

	if (of_property_read_string(host, "compatible", &compatible))
		return false;

	for (i = 0; i < ARRAY_SIZE(prefixes); i++)
		if (str_has_prefix(compatible, prefixes[i]))
			return true;

	return false;
}

static void auo_lvds_parse_host(struct auo_lvds_node *node, struct device *dev)
{
	struct device_node *host = auo_lvds_node_host(dev->of_node);

	node->video_first = auo_lvds_starts_video_first(host);
	of_node_put(host);
}

/* The regulator core has no call for this, and only this driver gives it the property. */
static void auo_lvds_parse_off_on_delay(struct auo_lvds_node *node, struct device *dev)
{
	struct device_node *supply = of_parse_phandle(dev->of_node, "power-supply", 0);

	if (of_device_is_compatible(supply, "regulator-fixed"))
		of_property_read_u32(supply, "off-on-delay-us", &node->off_on_delay_us);
	of_node_put(supply);
}

/*
 * The core's parser takes any value, and its own message for a property that it
 * cannot read names neither the device nor a remedy.
 */
static int auo_lvds_check_figure(struct device *dev, const struct device_node *timing,
				 const char *name, u32 min, u32 max)
{
	int cells = of_property_count_u32_elems(timing, name);
	u32 typical = 0;

	if (cells != 1 && cells != 3)
		return auo_lvds_refuse(dev, "panel-timing: no valid %s; give one cell or three\n",
				       name);

	of_property_read_u32_index(timing, name, cells / 2, &typical);
	if (typical < min || typical > max)
		return auo_lvds_refuse(dev, "panel-timing: %s %u is not valid; use %u-%u\n",
				       name, typical, min, max);

	return 0;
}

static int auo_lvds_check_figures(struct device *dev, const struct device_node *timing)
{
	static const char *const lengths[] = {
		"hactive", "hfront-porch", "hsync-len", "hback-porch",
		"vactive", "vfront-porch", "vsync-len", "vback-porch",
	};
	unsigned int i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(lengths); i++) {
		ret = auo_lvds_check_figure(dev, timing, lengths[i], 0, AUO_LVDS_MAX_PIXELS);
		if (ret)
			return ret;
	}

	return auo_lvds_check_figure(dev, timing, "clock-frequency", AUO_LVDS_MIN_CLOCK_HZ,
				     AUO_LVDS_MAX_CLOCK_HZ);
}

static int auo_lvds_parse_timing(struct auo_lvds_node *node, struct device *dev)
{
	struct device_node *np = of_get_child_by_name(dev->of_node, "panel-timing");
	struct display_timing timing;
	int ret;

	if (!np)
		return 0;

	ret = auo_lvds_check_figures(dev, np);
	of_node_put(np);
	if (ret)
		return ret;

	ret = of_get_display_timing(dev->of_node, "panel-timing", &timing);
	if (ret)
		return ret;

	videomode_from_timing(&timing, &node->timing);
	node->has_timing = true;

	return 0;
}

static int auo_lvds_parse_mapping(struct auo_lvds_node *node, struct device *dev)
{
	const char *name = "";
	int format;

	if (!device_property_present(dev, "data-mapping"))
		return 0;

	format = drm_of_lvds_get_data_mapping(dev->of_node);
	if (format < 0 || !auo_lvds_mapping_name(format)) {
		of_property_read_string(dev->of_node, "data-mapping", &name);
		return auo_lvds_refuse(dev,
				       "data-mapping: \"%s\" is not valid; use jeida-18, jeida-24 or vesa-24\n",
				       name);
	}
	node->bus_format = format;

	return 0;
}

/* The data-mapping of a bus format, or NULL if no panel of ours takes it. */
const char *auo_lvds_mapping_name(u32 bus_format)
{
	switch (bus_format) {
	case MEDIA_BUS_FMT_RGB666_1X7X3_SPWG:
		return "jeida-18";
	case MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA:
		return "jeida-24";
	case MEDIA_BUS_FMT_RGB888_1X7X4_SPWG:
		return "vesa-24";
	default:
		return NULL;
	}
}

int auo_lvds_node_check_size(const struct auo_lvds_node *node, struct device *dev,
			     const char *model, unsigned int width, unsigned int height)
{
	const struct videomode *timing = &node->timing;

	if (node->has_timing && (timing->hactive != width || timing->vactive != height))
		return auo_lvds_refuse(dev,
				       "panel-timing: %ux%u, but the %s is %ux%u; correct hactive and vactive\n",
				       timing->hactive, timing->vactive, model, width, height);

	return 0;
}

static int auo_lvds_check_model(const struct auo_lvds_node *node, struct device *dev,
				const struct auo_lvds_desc *desc)
{
	if (device_property_present(dev, "dcr-gpios") && !desc->has_dcr)
		return auo_lvds_refuse(dev, "dcr-gpios: the %s has no DCR_EN pin; remove it\n",
				       desc->name);

	if (node->links != desc->links)
		return auo_lvds_refuse(dev, "ports: %u given, but the %s has %u; use %s\n",
				       node->links, desc->name, desc->links,
				       desc->links == 2 ? "port@0 and port@1" : "one port");

	return auo_lvds_node_check_size(node, dev, desc->name, desc->modes->hdisplay,
					desc->modes->vdisplay);
}

/**
 * auo_lvds_node_parse() - read and check the node
 * @node: gets what it says
 * @dev: the panel's device
 * @desc: the model that its compatible names
 *
 * Return: 0, or an error that has been reported with its remedy.
 */
int auo_lvds_node_parse(struct auo_lvds_node *node, struct device *dev,
			const struct auo_lvds_desc *desc)
{
	int ret;

	*node = (struct auo_lvds_node){ .default_level = AUO_LVDS_DEFAULT_LEVEL };
	of_property_read_string(dev->of_node, "label", &node->label);
	node->dynamic_contrast = device_property_present(dev, "auo,dynamic-contrast");
	auo_lvds_parse_host(node, dev);
	auo_lvds_parse_off_on_delay(node, dev);

	ret = auo_lvds_read_number(dev, "default-brightness-level", AUO_LVDS_MAX_LEVEL,
				   &node->default_level);
	if (ret)
		return ret;

	ret = auo_lvds_parse_mounting(node, dev);
	if (ret)
		return ret;

	ret = auo_lvds_check_suppliers(dev, desc);
	if (ret)
		return ret;

	ret = auo_lvds_parse_ports(node, dev);
	if (ret)
		return ret;

	ret = auo_lvds_parse_timing(node, dev);
	if (ret)
		return ret;

	ret = auo_lvds_parse_mapping(node, dev);
	if (ret)
		return ret;

	if (desc == &auo_lvds_unknown)
		return 0;

	return auo_lvds_check_model(node, dev, desc);
}
