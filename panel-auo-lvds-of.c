// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading the panel's node, and saying what is wrong with it.
 */

#include <linux/of.h>
#include <linux/of_graph.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>

#include <drm/drm_of.h>

#include "panel-auo-lvds.h"

/*
 * No EDID gives the link count, but the pixel clock hints at it. Known models
 * take up to 85 or 90 MHz on one link, and panels below that have no second.
 */
#define AUO_LVDS_SINGLE_MAX_KHZ	90000
#define AUO_LVDS_DUAL_MIN_KHZ	85000

#define auo_lvds_bad_node(p, ...) dev_err_probe((p)->dev, -EINVAL, __VA_ARGS__)

static bool auo_lvds_has(const struct device_node *np, const char *property)
{
	return of_find_property(np, property, NULL);
}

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

/* Leaves *value alone if the property is absent. */
static int auo_lvds_read_u32(struct auo_lvds *p, const char *property, u32 *value, u32 max)
{
	struct device_node *np = p->dev->of_node;

	if (!auo_lvds_has(np, property))
		return 0;
	if (of_property_count_u32_elems(np, property) != 1 ||
	    of_property_read_u32(np, property, value))
		return auo_lvds_bad_node(p, "%s: not a number; give one cell\n", property);
	if (*value > max)
		return auo_lvds_bad_node(p, "%s: %u is too large; use at most %u\n",
					 property, *value, max);

	return 0;
}

static int auo_lvds_parse_lines(struct auo_lvds *p)
{
	static const char *const needs[][2] = {
		{ "compatible", "power-supply" },
		{ "led-supply", "pwms" },
		{ "led-enable-gpios", "pwms" },
		{ "default-brightness-level", "pwms" },
		{ "auo,dynamic-contrast", "dcr-gpios" },
		{ "edid-supply", "ddc-i2c-bus" },
	};
	struct device_node *np = p->dev->of_node;
	u32 vdd = 0, vedid = 0;
	int i;

	for (i = 0; i < ARRAY_SIZE(needs); i++)
		if (auo_lvds_has(np, needs[i][0]) && !auo_lvds_has(np, needs[i][1]))
			return auo_lvds_bad_node(p, "%s: missing, but %s needs it; add it\n",
						 needs[i][1], i ? needs[i][0] : "VDD");

	if (p->detected && !auo_lvds_has(np, "ddc-i2c-bus"))
		return auo_lvds_bad_node(p, "%s: missing, but %s needs it; add it\n",
					 "ddc-i2c-bus", "auo,lvds-panel");

	for (i = 0; i < AUO_LVDS_NUM_LINES; i++)
		p->lines[i].wired = auo_lvds_has(np, auo_lvds_line_property[i]);

	if (p->lines[AUO_LVDS_PWM].wired && p->lines[AUO_LVDS_BACKLIGHT].wired)
		return auo_lvds_bad_node(p, "pwms and backlight: both given; remove one\n");

	/* VEDID on VDD's own rail has to obey VDD's rules. */
	of_property_read_u32(np, "power-supply", &vdd);
	of_property_read_u32(np, "edid-supply", &vedid);
	if (vedid == vdd)
		p->lines[AUO_LVDS_VEDID].wired = false;

	return 0;
}

static int auo_lvds_parse_ports(struct auo_lvds *p)
{
	unsigned int id, order[2] = { };

	for (id = 0; id < 2; id++) {
		struct device_node *port = of_graph_get_port_by_id(p->dev->of_node, id);

		if (!port)
			break;
		order[id] = auo_lvds_has(port, "dual-lvds-odd-pixels") +
			    auo_lvds_has(port, "dual-lvds-even-pixels") * 2;
		of_node_put(port);
	}
	p->links = id;

	if (!p->links)
		return auo_lvds_bad_node(p,
					 "port: missing; add one that leads to the LVDS output\n");

	if (!p->detected && p->links != p->desc->links)
		return auo_lvds_bad_node(p, "ports: %u given, but the %s has %u; use %s\n",
					 p->links, p->desc->name, p->desc->links,
					 p->links == 1 ? "port@0 and port@1" : "one port");

	if (p->links == 2 && order[0] * order[1] != 2)
		return auo_lvds_bad_node(p,
					 "ports: no pixel order; put %s in one and %s in the other\n",
					 "dual-lvds-odd-pixels", "dual-lvds-even-pixels");

	return 0;
}

/**
 * auo_lvds_of_parse() - read what does not depend on the EDID
 * @p: the panel
 *
 * Return: 0, or an error that has been reported.
 */
int auo_lvds_of_parse(struct auo_lvds *p)
{
	u32 rotation = 0;
	int ret;

	p->level = AUO_LVDS_DEFAULT_LEVEL;

	ret = auo_lvds_parse_lines(p) ?:
	      auo_lvds_parse_ports(p) ?:
	      auo_lvds_read_u32(p, "default-brightness-level", &p->level, AUO_LVDS_MAX_LEVEL) ?:
	      auo_lvds_read_u32(p, "rotation", &rotation, U32_MAX);
	if (ret)
		return ret;

	if (of_drm_get_panel_orientation(p->dev->of_node, &p->orientation))
		return auo_lvds_bad_node(p, "rotation: %u is not valid; use 0, 90, 180 or 270\n",
					 rotation);

	return 0;
}

static void auo_lvds_check_range(struct auo_lvds *p, const char *what, u32 value,
				 const struct auo_lvds_range *range, u32 unit)
{
	u32 min = range->min * unit, max = range->max * unit;

	if (max && (value < min || value > max))
		dev_warn(p->dev, "panel-timing: %s %u is outside the %s's range of %u-%u\n",
			 what, value, p->desc->name, min, max);
}

/* The core's parser logs a fault without a remedy, so look for them first. */
static int auo_lvds_check_timing(struct auo_lvds *p, struct device_node *np)
{
	static const char names[][16] = {
		"clock-frequency", "hactive", "hfront-porch", "hsync-len", "hback-porch",
		"vactive", "vfront-porch", "vsync-len", "vback-porch",
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(names); i++) {
		u32 min = i ? 0 : 1000000, max = i ? 8191 : 1000000000;
		int cells = of_property_count_u32_elems(np, names[i]);
		u32 typical;

		if ((cells != 1 && cells != 3) ||
		    of_property_read_u32_index(np, names[i], cells / 2, &typical))
			return auo_lvds_bad_node(p,
						 "panel-timing: no valid %s; give one cell or three\n",
						 names[i]);
		if (typical < min || typical > max)
			return auo_lvds_bad_node(p, "panel-timing: %s %u is not valid; use %u-%u\n",
						 names[i], typical, min, max);
	}

	return 0;
}

static int auo_lvds_apply_timing(struct auo_lvds *p)
{
	struct device_node *np = of_get_child_by_name(p->dev->of_node, "panel-timing");
	const struct auo_lvds_desc *desc = p->desc;
	struct videomode *vm = &p->modes[0];
	struct display_timing timing;
	int ret;

	if (!np)
		return 0;

	ret = auo_lvds_check_timing(p, np) ?:
	      of_get_display_timing(p->dev->of_node, "panel-timing", &timing);
	of_node_put(np);
	if (ret)
		return ret;

	if (timing.hactive.typ != vm->hactive || timing.vactive.typ != vm->vactive)
		return auo_lvds_bad_node(p,
					 "panel-timing: %ux%u, but the %s is %ux%u; correct hactive and vactive\n",
					 timing.hactive.typ, timing.vactive.typ, desc->name,
					 vm->hactive, vm->vactive);

	videomode_from_timing(&timing, vm);
	p->num_modes = 1;

	if (vm->flags & DISPLAY_FLAGS_DE_LOW)
		dev_warn(p->dev, "panel-timing: de-active is 0, but the panel needs 1\n");
	else
		vm->flags |= DISPLAY_FLAGS_DE_HIGH;

	auo_lvds_check_range(p, "clock-frequency", vm->pixelclock, &desc->clock, 10000);
	auo_lvds_check_range(p, "horizontal total", auo_lvds_htotal(vm), &desc->htotal, 1);
	auo_lvds_check_range(p, "vertical total", auo_lvds_vtotal(vm), &desc->vtotal, 1);

	return 0;
}

static int auo_lvds_apply_mapping(struct auo_lvds *p)
{
	struct device_node *np = p->dev->of_node;
	const char *name = "";
	bool vesa, wrong;

	if (!auo_lvds_has(np, "data-mapping")) {
		p->bpc = p->bpc ?: 6;
		p->bus_format = p->desc->bus_format ?:
				p->bpc == 6 ? MEDIA_BUS_FMT_RGB666_1X7X3_SPWG :
				MEDIA_BUS_FMT_RGB888_1X7X4_SPWG;
		return 0;
	}

	of_property_read_string(np, "data-mapping", &name);
	p->bus_format = drm_of_lvds_get_data_mapping(np);
	if (!auo_lvds_mapping_name(p->bus_format))
		return auo_lvds_bad_node(p,
					 "data-mapping: \"%s\" is not valid; use jeida-18, jeida-24 or vesa-24\n",
					 name);

	/*
	 * Both JEIDA mappings put a colour's top six bits on the three pairs
	 * that a 6-bit panel has. VESA puts the bottom six there.
	 */
	vesa = p->bus_format == MEDIA_BUS_FMT_RGB888_1X7X4_SPWG;
	if (p->desc->bus_format)
		wrong = vesa != (p->desc->bus_format == MEDIA_BUS_FMT_RGB888_1X7X4_SPWG);
	else
		wrong = vesa && p->bpc == 6;
	if (wrong)
		dev_warn(p->dev, "data-mapping: %s gives wrong colours on the %s; use %s\n",
			 name, p->desc->name, vesa ? "jeida-18" : "vesa-24");

	if (p->bus_format == MEDIA_BUS_FMT_RGB666_1X7X3_SPWG)
		p->bpc = 6;
	p->bpc = p->bpc ?: 8;

	return 0;
}

/**
 * auo_lvds_of_apply() - let the node override the model's mode, format and size
 * @p: the panel, with those filled in from the descriptor or the EDID
 *
 * Return: 0, or an error that has been reported.
 */
int auo_lvds_of_apply(struct auo_lvds *p)
{
	u32 khz;
	int ret;

	if (p->lines[AUO_LVDS_DCR].wired && !p->desc->has_dcr) {
		if (!p->detected)
			return auo_lvds_bad_node(p,
						 "dcr-gpios: the %s has no DCR_EN pin; remove it\n",
						 p->desc->name);
		/* The board is right to offer the pin to whatever is plugged in. */
		dev_info(p->dev, "dcr-gpios: held low for the %s\n", p->desc->name);
	}

	ret = auo_lvds_read_u32(p, "width-mm", &p->width_mm, U16_MAX) ?:
	      auo_lvds_read_u32(p, "height-mm", &p->height_mm, U16_MAX) ?:
	      auo_lvds_apply_timing(p) ?:
	      auo_lvds_apply_mapping(p);
	if (ret || !p->detected)
		return ret;

	khz = p->modes[0].pixelclock / 1000;
	if (p->desc->links ? p->links != p->desc->links :
	    p->links == 1 ? khz > AUO_LVDS_SINGLE_MAX_KHZ : khz < AUO_LVDS_DUAL_MIN_KHZ)
		dev_warn(p->dev, "ports: %u given, but a pixel clock of %u kHz suggests %u links; use %s\n",
			 p->links, khz, 3 - p->links,
			 p->links == 1 ? "port@0 and port@1" : "one port");

	return 0;
}
