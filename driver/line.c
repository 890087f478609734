// SPDX-License-Identifier: GPL-2.0-only
/*
 * Getting, reading and switching rails and pins. Each failure is reported here.
 * A line that fails keeps its recorded state, so that the next pass through the
 * power sequence tries again.
 */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/string_helpers.h>

#include "line.h"
#include "warnings.h"

int auo_lvds_cannot_get(struct device *dev, const char *property, int err)
{
	struct device_node *supplier = of_parse_phandle(dev->of_node, property, 0);
	const char *remedy = "check the cells, and that nothing else uses it";

	if (err == -EPROBE_DEFER)
		remedy = "enable that node and load its driver";

	dev_err_probe(dev, err, "%s: cannot get %pOF; %s\n", property, supplier, remedy);
	of_node_put(supplier);

	return err;
}

void auo_lvds_cannot_switch(struct device *dev, const char *property, bool on, int err)
{
	auo_lvds_warn(dev, "%s: cannot switch %s: %pe; check that line's controller\n",
		      property, str_on_off(on), ERR_PTR(err));
}

int auo_lvds_rail_get(struct auo_lvds_rail *rail, struct device *dev, const char *name)
{
	rail->dev = dev;
	rail->property = devm_kasprintf(dev, GFP_KERNEL, "%s-supply", name);
	if (!rail->property)
		return -ENOMEM;

	/* Or the core would offer any regulator that happens to have this name. */
	if (!device_property_present(dev, rail->property))
		return 0;

	rail->regulator = devm_regulator_get_optional(dev, name);
	if (IS_ERR(rail->regulator))
		return auo_lvds_cannot_get(dev, rail->property, PTR_ERR(rail->regulator));

	return 0;
}

/* Returns 1 if the rail is on, whoever holds it, 0 if off or not wired, or an error. */
int auo_lvds_rail_read(const struct auo_lvds_rail *rail)
{
	return rail->regulator ? regulator_is_enabled(rail->regulator) : 0;
}

int auo_lvds_rail_on(struct auo_lvds_rail *rail)
{
	int ret;

	if (!rail->regulator || rail->on)
		return 0;

	ret = regulator_enable(rail->regulator);
	if (ret)
		auo_lvds_cannot_switch(rail->dev, rail->property, true, ret);
	else
		rail->on = true;

	return ret;
}

int auo_lvds_rail_off(struct auo_lvds_rail *rail)
{
	int tries, ret = 0;

	for (tries = 0; rail->on && tries < AUO_LVDS_OFF_TRIES; tries++) {
		ret = regulator_disable(rail->regulator);
		if (ret)
			auo_lvds_cannot_switch(rail->dev, rail->property, false, ret);
		else
			rail->on = false;
	}

	return ret;
}

/* Many expanders cannot tell, and the GPIO core warns if one of them is asked. */
static bool auo_lvds_pin_is_input(const struct auo_lvds_pin *pin)
{
	struct gpio_chip *chip = gpiod_to_chip(pin->gpio);

	return chip && chip->get_direction &&
	       gpiod_get_direction(pin->gpio) == GPIO_LINE_DIRECTION_IN;
}

/* The pin is left as it is, since a bootloader may have lit the panel. */
int auo_lvds_pin_get(struct auo_lvds_pin *pin, struct device *dev, const char *name)
{
	int ret;

	pin->dev = dev;
	pin->property = devm_kasprintf(dev, GFP_KERNEL, "%s-gpios", name);
	if (pin->property && !device_property_present(dev, pin->property))
		pin->property = devm_kasprintf(dev, GFP_KERNEL, "%s-gpio", name);
	if (!pin->property)
		return -ENOMEM;

	pin->gpio = devm_gpiod_get_optional(dev, name, GPIOD_ASIS);
	if (IS_ERR(pin->gpio))
		return auo_lvds_cannot_get(dev, pin->property, PTR_ERR(pin->gpio));

	/* A latch cannot be read, and an input shows a resistor, not a bootloader's wish. */
	ret = auo_lvds_pin_read(pin);
	pin->on = ret != 0;
	pin->unknown = ret < 0 || (pin->on && auo_lvds_pin_is_input(pin));

	return 0;
}

/* Returns 1 if the pin is on, 0 if it is off or not wired, or an error. */
int auo_lvds_pin_read(const struct auo_lvds_pin *pin)
{
	int ret;

	if (!pin->gpio)
		return 0;

	ret = gpiod_get_value_cansleep(pin->gpio);
	if (ret < 0)
		return ret;

	return pin->is_reset ? !ret : ret;
}

static int auo_lvds_pin_drive(struct auo_lvds_pin *pin, bool on)
{
	int ret;

	if (!pin->gpio)
		return 0;

	/* Unlike setting the value, this reports a failure on every kernel. */
	ret = gpiod_direction_output(pin->gpio, pin->is_reset ? !on : on);
	if (ret) {
		auo_lvds_cannot_switch(pin->dev, pin->property, on, ret);
		return ret;
	}

	pin->on = on;
	pin->unknown = false;

	return 0;
}

/* Drive the pin at the level that it was found at: it may still be an input. */
int auo_lvds_pin_hold(struct auo_lvds_pin *pin)
{
	return pin->unknown ? 0 : auo_lvds_pin_drive(pin, pin->on);
}

int auo_lvds_pin_on(struct auo_lvds_pin *pin)
{
	if (pin->on && !pin->unknown)
		return 0;

	return auo_lvds_pin_drive(pin, true);
}

int auo_lvds_pin_off(struct auo_lvds_pin *pin)
{
	int tries, ret = 0;

	for (tries = 0; pin->on && tries < AUO_LVDS_OFF_TRIES; tries++)
		ret = auo_lvds_pin_drive(pin, false);

	return ret;
}
