// SPDX-License-Identifier: GPL-2.0-only
/*
 * The board's side of each panel input: getting, reading and switching it.
 * The order and the delays are the business of panel-auo-lvds-power.c.
 */

#include <linux/backlight.h>
#include <linux/gpio/consumer.h>
#include <linux/i2c.h>
#include <linux/regulator/consumer.h>

#include "panel-auo-lvds.h"

/* A line left on can harm the panel, so switching off is worth insisting on. */
#define AUO_LVDS_OFF_TRIES	3

/* The bus is held only while it is read, so that its driver is free to go. */
static struct i2c_adapter *auo_lvds_ddc_adapter(struct auo_lvds *p)
{
	struct device_node *bus = of_find_node_by_phandle(p->cell[AUO_LVDS_DDC]);
	struct i2c_adapter *adapter;

	if (!bus)
		return ERR_PTR(-ENOENT);

	adapter = of_get_i2c_adapter_by_node(bus);
	of_node_put(bus);

	return adapter ?: ERR_PTR(-EPROBE_DEFER);
}

static void *auo_lvds_supplier_get(struct auo_lvds *p, enum auo_lvds_property id)
{
	const char *property = auo_lvds_property_name[id];
	char name[sizeof("led-enable-gpios")];
	struct i2c_adapter *adapter;

	if (id == AUO_LVDS_BACKLIGHT)
		return devm_of_find_backlight(p->dev) ?: ERR_PTR(-ENOENT);
	if (id == AUO_LVDS_PWM)
		return devm_pwm_get(p->dev, NULL);

	/* A named model does not wait for the bus: it can do without its EDID. */
	if (id == AUO_LVDS_DDC) {
		adapter = p->detected ? auo_lvds_ddc_adapter(p) : NULL;
		if (IS_ERR(adapter))
			return adapter;
		i2c_put_adapter(adapter);
		return NULL;
	}

	/* These subsystems want the property's name without its suffix. */
	strscpy(name, property, sizeof(name));
	*strrchr(name, '-') = '\0';
	if (auo_lvds_is_supply(id))
		return devm_regulator_get(p->dev, name);

	return devm_gpiod_get(p->dev, name, GPIOD_ASIS);
}

/* What the hardware says of a line: 0 for off or not wired, 1 for on, or an error. */
static int auo_lvds_line_read(struct auo_lvds *p, enum auo_lvds_property id)
{
	void *line = p->line[id];

	if (!line)
		return 0;
	if (auo_lvds_is_supply(id))
		return regulator_is_enabled(line);
	if (id == AUO_LVDS_BACKLIGHT)
		return !backlight_is_blank(line);
	if (id == AUO_LVDS_PWM)
		return auo_lvds_pwm_active_ns(p) > 0;

	return gpiod_get_value_cansleep(line);
}

/**
 * auo_lvds_lines_get() - get and read every wired line without changing any
 * @p: the panel
 *
 * Return: 0, or an error that has been reported.
 */
static int auo_lvds_lines_get(struct auo_lvds *p)
{
	struct device_node *np;
	int id, ret;

	for (id = 0; id < AUO_LVDS_NUM_SUPPLIERS; id++) {
		const char *property = auo_lvds_property_name[id];

		if (!p->has[id])
			continue;

		p->line[id] = auo_lvds_supplier_get(p, id);
		ret = PTR_ERR_OR_ZERO(p->line[id]);
		if (ret) {
			np = of_find_node_by_phandle(p->cell[id]);
			dev_err_probe(p->dev, ret, "%s: cannot get %pOF; %s\n", property, np,
				      ret == -EPROBE_DEFER ?
				      "enable that node and load its driver" :
				      "check the cells, and that nothing else uses it");
			of_node_put(np);
			return ret;
		}

		/* The EEPROM's bus and supply tell nothing of the panel's state. */
		if (id == AUO_LVDS_DDC || id == AUO_LVDS_VEDID)
			continue;

		ret = auo_lvds_line_read(p, id);
		if (ret < 0)
			return dev_err_probe(p->dev, ret, "%s: cannot read it\n", property);
		p->found[!!ret] |= BIT(id);
	}

	return 0;
}

static int auo_lvds_line_try(struct auo_lvds *p, enum auo_lvds_property id, void *line, bool on)
{
	if (id == AUO_LVDS_BACKLIGHT)
		return on ? backlight_enable(line) : backlight_disable(line);
	if (id == AUO_LVDS_PWM)
		return auo_lvds_pwm_apply(p, on);

	/* The rest have only two states, which p->on knows. */
	if (on == p->on[id])
		return 0;
	if (auo_lvds_is_supply(id))
		return on ? regulator_enable(line) : regulator_disable(line);

	/* The line was requested as it was, which may be as an input. */
	return gpiod_direction_output(line, on);
}

/**
 * auo_lvds_line_set() - switch a line, if it is wired
 * @p: the panel
 * @id: the line
 * @on: the new state
 *
 * Return: 0, or an error that has been reported. The line then keeps its
 * recorded state, so the next pass through the sequence tries again.
 */
static int auo_lvds_line_set(struct auo_lvds *p, enum auo_lvds_property id, bool on)
{
	void *line = p->line[id];
	int tries = AUO_LVDS_OFF_TRIES;
	int ret;

	if (!line)
		return 0;

	do {
		ret = auo_lvds_line_try(p, id, line, on);
		if (!ret) {
			WRITE_ONCE(p->on[id], on);
			break;
		}
		dev_err(p->dev, "%s: cannot switch %s: %pe\n", auo_lvds_property_name[id],
			on ? "on" : "off", ERR_PTR(ret));
	} while (!on && --tries);

	return ret;
}
