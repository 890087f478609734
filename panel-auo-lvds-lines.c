// SPDX-License-Identifier: GPL-2.0-only
/*
 * The board's side of each panel input: getting, reading and switching it.
 * The order and the delays are the business of panel-auo-lvds-power.c.
 */

#include <linux/backlight.h>
#include <linux/gpio/consumer.h>
#include <linux/pwm.h>
#include <linux/regulator/consumer.h>

#include "panel-auo-lvds.h"

/* A line left on can harm the panel, so switching off is worth insisting on. */
#define AUO_LVDS_OFF_TRIES	3

const char *const auo_lvds_line_property[AUO_LVDS_NUM_LINES] = {
	[AUO_LVDS_VDD]		= "power-supply",
	[AUO_LVDS_ENABLE]	= "enable-gpios",
	[AUO_LVDS_DCR]		= "dcr-gpios",
	[AUO_LVDS_VEDID]	= "edid-supply",
	[AUO_LVDS_VLED]		= "led-supply",
	[AUO_LVDS_LED_EN]	= "led-enable-gpios",
	[AUO_LVDS_BACKLIGHT]	= "backlight",
	[AUO_LVDS_PWM]		= "pwms",
};

int auo_lvds_supplier_error(struct auo_lvds *p, const char *property, int err)
{
	struct device_node *np = of_parse_phandle(p->dev->of_node, property, 0);

	dev_err_probe(p->dev, err, "%s: cannot get %pOF; %s\n", property, np,
		      err == -EPROBE_DEFER ? "enable that node and load its driver" :
		      "check the cells, and that nothing else uses it");
	of_node_put(np);

	return err;
}

static int auo_lvds_line_get(struct auo_lvds *p, enum auo_lvds_line_id id)
{
	struct auo_lvds_line *line = &p->lines[id];
	char name[sizeof("led-enable-gpios")];

	/* The subsystems want the property's name without its suffix. */
	strscpy(name, auo_lvds_line_property[id], sizeof(name));
	*(strrchr(name, '-') ?: name) = '\0';

	switch (id) {
	case AUO_LVDS_VDD:
	case AUO_LVDS_VEDID:
	case AUO_LVDS_VLED:
		line->supply = devm_regulator_get(p->dev, name);
		return PTR_ERR_OR_ZERO(line->supply);
	case AUO_LVDS_BACKLIGHT:
		p->backlight = devm_of_find_backlight(p->dev);
		return p->backlight ? PTR_ERR_OR_ZERO(p->backlight) : -ENOENT;
	case AUO_LVDS_PWM:
		p->pwm = devm_pwm_get(p->dev, NULL);
		return PTR_ERR_OR_ZERO(p->pwm);
	default:
		line->gpio = devm_gpiod_get(p->dev, name, GPIOD_ASIS);
		return PTR_ERR_OR_ZERO(line->gpio);
	}
}

/**
 * auo_lvds_lines_get() - get every wired line without changing any
 * @p: the panel
 *
 * The PWM comes last: some controllers stop a channel when it is released,
 * which would darken a lit panel each time that probe is deferred.
 *
 * Return: 0, or an error that has been reported.
 */
int auo_lvds_lines_get(struct auo_lvds *p)
{
	int id, ret;

	for (id = 0; id < AUO_LVDS_NUM_LINES; id++) {
		ret = p->lines[id].wired ? auo_lvds_line_get(p, id) : 0;
		if (ret)
			return auo_lvds_supplier_error(p, auo_lvds_line_property[id], ret);
	}

	return 0;
}

/* What the hardware says of a wired line: 0 for off, 1 for on, or an error. */
int auo_lvds_line_read(struct auo_lvds *p, enum auo_lvds_line_id id)
{
	struct auo_lvds_line *line = &p->lines[id];

	if (line->supply)
		return regulator_is_enabled(line->supply);
	if (line->gpio)
		return gpiod_get_value_cansleep(line->gpio);
	if (id == AUO_LVDS_BACKLIGHT)
		return !backlight_is_blank(p->backlight);

	return auo_lvds_pwm_active_ns(p) > 0;
}

static int auo_lvds_pwm_apply(struct auo_lvds *p, bool on)
{
	struct pwm_state state;
	int ret;

	pwm_init_state(p->pwm, &state);
	state.period = auo_lvds_pwm_period(p);
	state.duty_cycle = on ? auo_lvds_pwm_duty(p, p->level) : 0;

	/*
	 * A disabled PWM may rest at either level, and one behind an inverter
	 * very likely at the wrong one. So it keeps running at no duty unless
	 * both LED_EN and VLED keep the light out.
	 */
	state.enabled = on || state.polarity != PWM_POLARITY_NORMAL ||
			!p->lines[AUO_LVDS_LED_EN].wired || !p->lines[AUO_LVDS_VLED].wired ||
			auo_lvds_line_read(p, AUO_LVDS_VLED);

	ret = pwm_apply_might_sleep(p->pwm, &state);
	if (!ret && on)
		p->pwm_level = p->level;

	return ret;
}

static int auo_lvds_line_try(struct auo_lvds *p, enum auo_lvds_line_id id, bool on)
{
	struct auo_lvds_line *line = &p->lines[id];

	if (line->supply)
		return on ? regulator_enable(line->supply) : regulator_disable(line->supply);
	/* The line was requested as it was, which may be as an input. */
	if (line->gpio)
		return gpiod_direction_output(line->gpio, on);
	if (id == AUO_LVDS_BACKLIGHT)
		return on ? backlight_enable(p->backlight) : backlight_disable(p->backlight);

	return auo_lvds_pwm_apply(p, on);
}

/**
 * auo_lvds_line_drive() - switch a wired line, whatever it was before
 * @p: the panel
 * @id: the line; if it is a regulator, the caller keeps the count balanced
 * @on: the new state
 *
 * Return: 0, or an error that has been reported. The line then keeps its
 * recorded state, so the next pass through the sequence tries again.
 */
int auo_lvds_line_drive(struct auo_lvds *p, enum auo_lvds_line_id id, bool on)
{
	int tries = on ? 1 : AUO_LVDS_OFF_TRIES;
	int ret;

	do {
		ret = auo_lvds_line_try(p, id, on);
		if (!ret) {
			p->lines[id].on = on;
			break;
		}
		dev_err(p->dev, "%s: cannot switch %s: %pe\n", auo_lvds_line_property[id],
			on ? "on" : "off", ERR_PTR(ret));
	} while (--tries);

	return ret;
}

/* Like auo_lvds_line_drive(), but only if the line is wired and differs. */
int auo_lvds_line_set(struct auo_lvds *p, enum auo_lvds_line_id id, bool on)
{
	if (!p->lines[id].wired || p->lines[id].on == on)
		return 0;

	return auo_lvds_line_drive(p, id, on);
}
