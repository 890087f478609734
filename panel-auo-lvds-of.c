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

/* The three LVDS bus formats have consecutive codes. */
#define AUO_LVDS_MAPPING_OF(format)	((format) - MEDIA_BUS_FMT_RGB666_1X7X3_SPWG)
#define AUO_LVDS_JEIDA_18		AUO_LVDS_MAPPING_OF(MEDIA_BUS_FMT_RGB666_1X7X3_SPWG)
#define AUO_LVDS_VESA_24		AUO_LVDS_MAPPING_OF(MEDIA_BUS_FMT_RGB888_1X7X4_SPWG)
#define AUO_LVDS_JEIDA_24		AUO_LVDS_MAPPING_OF(MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA)

/* A constant result lets the compiler share the error paths. */
#define auo_lvds_bad_node(p, ...) (dev_err_probe((p)->dev, -EINVAL, __VA_ARGS__), -EINVAL)

static const char *const auo_lvds_property_name[AUO_LVDS_NUM_PROPERTIES] = {
	[AUO_LVDS_DDC]		= "ddc-i2c-bus",
	[AUO_LVDS_VDD]		= "power-supply",
	[AUO_LVDS_ENABLE]	= "enable-gpios",
	[AUO_LVDS_DCR]		= "dcr-gpios",
	[AUO_LVDS_VEDID]	= "edid-supply",
	[AUO_LVDS_VLED]		= "led-supply",
	[AUO_LVDS_LED_EN]	= "led-enable-gpios",
	[AUO_LVDS_BACKLIGHT]	= "backlight",
	[AUO_LVDS_PWM]		= "pwms",
	[AUO_LVDS_LEVEL]	= "default-brightness-level",
	[AUO_LVDS_WIDTH]	= "width-mm",
	[AUO_LVDS_HEIGHT]	= "height-mm",
	[AUO_LVDS_ROTATION]	= "rotation",
	[AUO_LVDS_DCR_ON]	= "auo,dynamic-contrast",
	[AUO_LVDS_MAPPING]	= "data-mapping",
	[AUO_LVDS_ANY]		= "VDD",
	[AUO_LVDS_DETECTION]	= "auo,lvds-panel",
};

static bool auo_lvds_has(const struct device_node *np, const char *property)
{
	return of_find_property(np, property, NULL);
}

static int auo_lvds_read_properties(struct auo_lvds *p)
{
	int id, len;

	for (id = 0; id < AUO_LVDS_NUM_PROPERTIES; id++) {
		const char *name = auo_lvds_property_name[id];
		u32 max;

		if (!of_find_property(p->np, name, &len))
			continue;
		p->has[id] = true;
		of_property_read_u32(p->np, name, &p->cell[id]);

		if (id < AUO_LVDS_LEVEL || id > AUO_LVDS_ROTATION)
			continue;
		if (len != sizeof(u32))
			return auo_lvds_bad_node(p, "%s: not a number; give one cell\n", name);
		max = id == AUO_LVDS_LEVEL ? AUO_LVDS_MAX_LEVEL : U16_MAX;
		if (id != AUO_LVDS_ROTATION && p->cell[id] > max)
			return auo_lvds_bad_node(p, "%s: %u is too large; use at most %u\n",
						 name, p->cell[id], max);
	}

	return 0;
}

static int auo_lvds_check_wiring(struct auo_lvds *p)
{
	static const struct auo_lvds_need {
		u8 user;
		u8 needs;
	} needs[] = {
		{ AUO_LVDS_ANY, AUO_LVDS_VDD },
		{ AUO_LVDS_VLED, AUO_LVDS_PWM },
		{ AUO_LVDS_LED_EN, AUO_LVDS_PWM },
		{ AUO_LVDS_LEVEL, AUO_LVDS_PWM },
		{ AUO_LVDS_DCR_ON, AUO_LVDS_DCR },
		{ AUO_LVDS_VEDID, AUO_LVDS_DDC },
		{ AUO_LVDS_DETECTION, AUO_LVDS_DDC },
	};
	const struct auo_lvds_need *n;

	p->has[AUO_LVDS_ANY] = true;
	p->has[AUO_LVDS_DETECTION] = p->detected;
	for (n = needs; n < needs + ARRAY_SIZE(needs); n++)
		if (p->has[n->user] && !p->has[n->needs])
			return auo_lvds_bad_node(p, "%s: missing, but %s needs it; add it\n",
						 auo_lvds_property_name[n->needs],
						 auo_lvds_property_name[n->user]);

	if (p->has[AUO_LVDS_PWM] && p->has[AUO_LVDS_BACKLIGHT])
		return auo_lvds_bad_node(p, "pwms and backlight: both given; remove one\n");

	/* VEDID on VDD's own rail has to obey VDD's rules. */
	if (p->cell[AUO_LVDS_VEDID] == p->cell[AUO_LVDS_VDD])
		p->has[AUO_LVDS_VEDID] = false;

	return 0;
}

static int auo_lvds_parse_ports(struct auo_lvds *p)
{
	unsigned int id, order = 1;

	for (id = 0; id < 2; id++) {
		struct device_node *port = of_graph_get_port_by_id(p->np, id);

		if (!port)
			break;
		/* The product is 2 only for one odd and one even port. */
		order *= auo_lvds_has(port, "dual-lvds-odd-pixels") +
			 auo_lvds_has(port, "dual-lvds-even-pixels") * 2;
		of_node_put(port);
	}
	p->links = id;

	if (!p->links)
		return auo_lvds_bad_node(p,
					 "port: missing; add one that leads to the LVDS output\n");

	if (p->links == 2 && order != 2)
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
static int auo_lvds_of_parse(struct auo_lvds *p)
{
	int ret;

	p->cell[AUO_LVDS_LEVEL] = AUO_LVDS_DEFAULT_LEVEL;
	ret = auo_lvds_read_properties(p) ?: auo_lvds_check_wiring(p) ?: auo_lvds_parse_ports(p);
	if (ret)
		return ret;

	if (p->has[AUO_LVDS_PWM] || p->has[AUO_LVDS_BACKLIGHT])
		p->level = p->cell[AUO_LVDS_LEVEL];

	if (drm_of_get_panel_orientation(p->np, &p->orientation))
		return auo_lvds_bad_node(p, "rotation: %u is not valid; use 0, 90, 180 or 270\n",
					 p->cell[AUO_LVDS_ROTATION]);

	return 0;
}

static const char auo_lvds_timing_names[][16] = {
	"clock-frequency",
	"hactive", "hfront-porch", "hsync-len", "hback-porch",
	"vactive", "vfront-porch", "vsync-len", "vback-porch",
};

/* Check the clock, and then the total of each axis. */
static void auo_lvds_check_ranges(struct auo_lvds *p, const struct auo_lvds_mode *mode)
{
	const struct auo_lvds_range *range = &p->desc.clock;
	const char *what = auo_lvds_timing_names[0];
	u32 value = mode->clock, unit = 10000;
	int axis;

	for (axis = 0; ; axis++) {
		u32 min = range->min * unit, max = range->max * unit;

		if (max && (value < min || value > max))
			dev_warn(p->dev, "panel-timing: %s %u is outside the %s's range of %u-%u\n",
				 what, value, p->desc.name, min, max);
		if (axis == AUO_LVDS_NUM_AXES)
			break;

		what = axis == AUO_LVDS_H ? "horizontal total" : "vertical total";
		value = auo_lvds_total(mode->axis[axis]);
		range = &p->desc.total[axis];
		unit = 1;
	}
}

/* The core's parser logs a fault without a remedy, so it gets only the flags. */
static int auo_lvds_read_timing(struct auo_lvds *p, struct device_node *np,
				struct auo_lvds_mode *mode)
{
	u32 min = 1000000, max = 1000000000, typical = 0;
	struct display_timing timing;
	u16 *part = (u16 *)mode->axis;
	int i, ret;

	for (i = 0; i < ARRAY_SIZE(auo_lvds_timing_names); i++) {
		const char *name = auo_lvds_timing_names[i];
		int cells = of_property_count_u32_elems(np, name);

		if (cells != 1 && cells != 3)
			return auo_lvds_bad_node(p,
						 "panel-timing: no valid %s; give one cell or three\n",
						 name);
		of_property_read_u32_index(np, name, cells / 2, &typical);
		if (typical < min || typical > max)
			return auo_lvds_bad_node(p, "panel-timing: %s %u is not valid; use %u-%u\n",
						 name, typical, min, max);
		if (i)
			*part++ = typical;
		else
			mode->clock = typical;

		/* The rest are pixels and lines. */
		min = 0;
		max = 8191;
	}

	ret = of_get_display_timing(p->np, "panel-timing", &timing);
	mode->flags = timing.flags;

	return ret;
}

static int auo_lvds_apply_timing(struct auo_lvds *p)
{
	struct device_node *np = of_get_child_by_name(p->np, "panel-timing");
	struct auo_lvds_mode *mode = p->modes.mode, own = *mode;
	const struct auo_lvds_desc *desc = &p->desc;
	u16 *h = mode->axis[AUO_LVDS_H], *v = mode->axis[AUO_LVDS_V];
	int ret;

	if (!np)
		return 0;

	ret = auo_lvds_read_timing(p, np, mode);
	of_node_put(np);
	if (ret)
		return ret;

	if (!auo_lvds_same_size(mode, &own))
		return auo_lvds_bad_node(p,
					 "panel-timing: %ux%u, but the %s is %ux%u; correct hactive and vactive\n",
					 h[AUO_LVDS_ACTIVE], v[AUO_LVDS_ACTIVE], desc->name,
					 own.axis[AUO_LVDS_H][AUO_LVDS_ACTIVE],
					 own.axis[AUO_LVDS_V][AUO_LVDS_ACTIVE]);

	p->modes.count = 1;

	if (mode->flags & DISPLAY_FLAGS_DE_LOW)
		dev_warn(p->dev, "panel-timing: de-active is 0, but the panel needs 1\n");
	else
		mode->flags |= DISPLAY_FLAGS_DE_HIGH;

	auo_lvds_check_ranges(p, mode);

	return 0;
}

static int auo_lvds_apply_mapping(struct auo_lvds *p)
{
	static const char names[][9] = {
		[AUO_LVDS_JEIDA_18] = "jeida-18",
		[AUO_LVDS_VESA_24] = "vesa-24",
		[AUO_LVDS_JEIDA_24] = "jeida-24",
	};
	struct auo_lvds_desc *desc = &p->desc;
	u32 own = desc->bus_format ? AUO_LVDS_MAPPING_OF(desc->bus_format) :
		  desc->bpc == 8 ? AUO_LVDS_VESA_24 : AUO_LVDS_JEIDA_18;
	const char *name = "";
	u32 mapping = own;

	if (p->has[AUO_LVDS_MAPPING])
		mapping = AUO_LVDS_MAPPING_OF(drm_of_lvds_get_data_mapping(p->np));
	if (mapping >= ARRAY_SIZE(names)) {
		of_property_read_string(p->np, "data-mapping", &name);
		return auo_lvds_bad_node(p,
					 "data-mapping: \"%s\" is not valid; use jeida-18, jeida-24 or vesa-24\n",
					 name);
	}
	p->mapping = names[mapping];
	p->bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG + mapping;

	/*
	 * Both JEIDA mappings put a colour's top six bits on the three pairs
	 * that a 6-bit panel has. VESA puts the bottom six there.
	 */
	if ((desc->bus_format || desc->bpc == 6) && mapping != own &&
	    (mapping == AUO_LVDS_VESA_24 || own == AUO_LVDS_VESA_24))
		dev_warn(p->dev, "data-mapping: %s gives wrong colours on the %s; use %s\n",
			 p->mapping, desc->name, names[own]);

	desc->bpc = mapping == AUO_LVDS_JEIDA_18 ? 6 : desc->bpc ?: 8;

	return 0;
}

static int auo_lvds_check_links(struct auo_lvds *p)
{
	const char *remedy = p->links == 1 ? "port@0 and port@1" : "one port";
	u32 khz = p->modes.mode[0].clock / 1000;
	u32 limit = p->links == 1 ? AUO_LVDS_SINGLE_MAX_KHZ : AUO_LVDS_DUAL_MIN_KHZ - 1;
	u32 links = p->desc.links ?: 1 + (khz > limit);

	if (links == p->links)
		return 0;
	if (!p->detected)
		return auo_lvds_bad_node(p, "ports: %u given, but the %s has %u; use %s\n",
					 p->links, p->desc.name, links, remedy);

	dev_warn(p->dev, "ports: %u given, but a pixel clock of %u kHz suggests %u links; use %s\n",
		 p->links, khz, links, remedy);

	return 0;
}

/**
 * auo_lvds_of_apply() - let the node override the model's mode, format and size
 * @p: the panel, with those filled in from the descriptor or the EDID
 *
 * Return: 0, or an error that has been reported.
 */
static int auo_lvds_of_apply(struct auo_lvds *p)
{
	if (p->has[AUO_LVDS_DCR] && !p->desc.has_dcr) {
		if (!p->detected)
			return auo_lvds_bad_node(p,
						 "dcr-gpios: the %s has no DCR_EN pin; remove it\n",
						 p->desc.name);
		/* The board is right to offer the pin to whatever is plugged in. */
		dev_info(p->dev, "dcr-gpios: held low for the %s\n", p->desc.name);
	}

	if (p->has[AUO_LVDS_WIDTH])
		p->desc.width_mm = p->cell[AUO_LVDS_WIDTH];
	if (p->has[AUO_LVDS_HEIGHT])
		p->desc.height_mm = p->cell[AUO_LVDS_HEIGHT];

	return auo_lvds_apply_timing(p) ?: auo_lvds_apply_mapping(p) ?: auo_lvds_check_links(p);
}
