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

const char *const auo_lvds_property_name[AUO_LVDS_NUM_PROPERTIES] = {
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
};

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

static int auo_lvds_read_properties(struct auo_lvds *p)
{
	int id, len;

	for (id = 0; id < AUO_LVDS_NUM_PROPERTIES; id++) {
		const char *name = auo_lvds_property_name[id];
		u32 max = id == AUO_LVDS_LEVEL ? AUO_LVDS_MAX_LEVEL : U16_MAX;

		if (!of_find_property(p->np, name, &len))
			continue;
		p->has[id] = true;
		of_property_read_u32(p->np, name, &p->cell[id]);

		if (id < AUO_LVDS_LEVEL || id > AUO_LVDS_ROTATION)
			continue;
		if (len != sizeof(u32))
			return auo_lvds_bad_node(p, "%s: not a number; give one cell\n", name);
		if (id != AUO_LVDS_ROTATION && p->cell[id] > max)
			return auo_lvds_bad_node(p, "%s: %u is too large; use at most %u\n",
						 name, p->cell[id], max);
	}

	return 0;
}

static int auo_lvds_missing(struct auo_lvds *p, enum auo_lvds_property id, const char *user)
{
	return auo_lvds_bad_node(p, "%s: missing, but %s needs it; add it\n",
				 auo_lvds_property_name[id], user);
}

static int auo_lvds_check_wiring(struct auo_lvds *p)
{
	static const struct auo_lvds_need {
		u8 user;
		u8 needs;
	} needs[] = {
		{ AUO_LVDS_VLED, AUO_LVDS_PWM },
		{ AUO_LVDS_LED_EN, AUO_LVDS_PWM },
		{ AUO_LVDS_LEVEL, AUO_LVDS_PWM },
		{ AUO_LVDS_DCR_ON, AUO_LVDS_DCR },
		{ AUO_LVDS_VEDID, AUO_LVDS_DDC },
	};
	const struct auo_lvds_need *n;

	if (!p->has[AUO_LVDS_VDD])
		return auo_lvds_missing(p, AUO_LVDS_VDD, "VDD");

	for (n = needs; n < needs + ARRAY_SIZE(needs); n++)
		if (p->has[n->user] && !p->has[n->needs])
			return auo_lvds_missing(p, n->needs, auo_lvds_property_name[n->user]);

	if (p->detected && !p->has[AUO_LVDS_DDC])
		return auo_lvds_missing(p, AUO_LVDS_DDC, "auo,lvds-panel");

	if (p->has[AUO_LVDS_PWM] && p->has[AUO_LVDS_BACKLIGHT])
		return auo_lvds_bad_node(p, "pwms and backlight: both given; remove one\n");

	/* VEDID on VDD's own rail has to obey VDD's rules. */
	if (p->cell[AUO_LVDS_VEDID] == p->cell[AUO_LVDS_VDD])
		p->has[AUO_LVDS_VEDID] = false;

	return 0;
}

static int auo_lvds_parse_ports(struct auo_lvds *p)
{
	unsigned int id, order[2] = { };

	for (id = 0; id < 2; id++) {
		struct device_node *port = of_graph_get_port_by_id(p->np, id);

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

	if (!p->detected && p->links != p->desc.links)
		return auo_lvds_bad_node(p, "ports: %u given, but the %s has %u; use %s\n",
					 p->links, p->desc.name, p->desc.links,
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
	int ret;

	ret = auo_lvds_read_properties(p) ?: auo_lvds_check_wiring(p) ?: auo_lvds_parse_ports(p);
	if (ret)
		return ret;

	if (p->has[AUO_LVDS_LEVEL])
		p->level = p->cell[AUO_LVDS_LEVEL];
	else if (p->has[AUO_LVDS_PWM] || p->has[AUO_LVDS_BACKLIGHT])
		p->level = AUO_LVDS_DEFAULT_LEVEL;

	if (of_drm_get_panel_orientation(p->np, &p->orientation))
		return auo_lvds_bad_node(p, "rotation: %u is not valid; use 0, 90, 180 or 270\n",
					 p->cell[AUO_LVDS_ROTATION]);

	return 0;
}

static void auo_lvds_check_range(struct auo_lvds *p, const char *what, u32 value,
				 const struct auo_lvds_range *range, u32 unit)
{
	u32 min = range->min * unit, max = range->max * unit;

	if (max && (value < min || value > max))
		dev_warn(p->dev, "panel-timing: %s %u is outside the %s's range of %u-%u\n",
			 what, value, p->desc.name, min, max);
}

/* The core's parser logs a fault without a remedy, so it gets only the flags. */
static int auo_lvds_read_timing(struct auo_lvds *p, struct device_node *np,
				struct auo_lvds_mode *mode)
{
	static const char names[][16] = {
		"hactive", "hfront-porch", "hsync-len", "hback-porch",
		"vactive", "vfront-porch", "vsync-len", "vback-porch", "clock-frequency",
	};
	struct display_timing timing;
	unsigned int i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(names); i++) {
		bool clock = i == ARRAY_SIZE(names) - 1;
		u32 min = clock ? 1000000 : 0, max = clock ? 1000000000 : 8191;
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
		if (clock)
			mode->clock = typical;
		else
			mode->axis[i / AUO_LVDS_NUM_PARTS][i % AUO_LVDS_NUM_PARTS] = typical;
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

	auo_lvds_check_range(p, "clock-frequency", mode->clock, &desc->clock, 10000);
	auo_lvds_check_range(p, "horizontal total", auo_lvds_total(h), &desc->total[AUO_LVDS_H], 1);
	auo_lvds_check_range(p, "vertical total", auo_lvds_total(v), &desc->total[AUO_LVDS_V], 1);

	return 0;
}

static int auo_lvds_apply_mapping(struct auo_lvds *p)
{
	const char *name = "";
	bool vesa, wrong;

	if (!p->has[AUO_LVDS_MAPPING]) {
		p->desc.bpc = p->desc.bpc ?: 6;
		p->bus_format = p->desc.bus_format ?:
				p->desc.bpc == 6 ? MEDIA_BUS_FMT_RGB666_1X7X3_SPWG :
				MEDIA_BUS_FMT_RGB888_1X7X4_SPWG;
		return 0;
	}

	of_property_read_string(p->np, "data-mapping", &name);
	p->bus_format = drm_of_lvds_get_data_mapping(p->np);
	if (!auo_lvds_mapping_name(p->bus_format))
		return auo_lvds_bad_node(p,
					 "data-mapping: \"%s\" is not valid; use jeida-18, jeida-24 or vesa-24\n",
					 name);

	/*
	 * Both JEIDA mappings put a colour's top six bits on the three pairs
	 * that a 6-bit panel has. VESA puts the bottom six there.
	 */
	vesa = p->bus_format == MEDIA_BUS_FMT_RGB888_1X7X4_SPWG;
	if (p->desc.bus_format)
		wrong = vesa != (p->desc.bus_format == MEDIA_BUS_FMT_RGB888_1X7X4_SPWG);
	else
		wrong = vesa && p->desc.bpc == 6;
	if (wrong)
		dev_warn(p->dev, "data-mapping: %s gives wrong colours on the %s; use %s\n",
			 name, p->desc.name, vesa ? "jeida-18" : "vesa-24");

	if (p->bus_format == MEDIA_BUS_FMT_RGB666_1X7X3_SPWG)
		p->desc.bpc = 6;
	p->desc.bpc = p->desc.bpc ?: 8;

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

	ret = auo_lvds_apply_timing(p) ?: auo_lvds_apply_mapping(p);
	if (ret || !p->detected)
		return ret;

	khz = p->modes.mode[0].clock / 1000;
	if (p->desc.links ? p->links != p->desc.links :
	    p->links == 1 ? khz > AUO_LVDS_SINGLE_MAX_KHZ : khz < AUO_LVDS_DUAL_MIN_KHZ)
		dev_warn(p->dev, "ports: %u given, but a pixel clock of %u kHz suggests %u links; use %s\n",
			 p->links, khz, 3 - p->links,
			 p->links == 1 ? "port@0 and port@1" : "one port");

	return 0;
}
