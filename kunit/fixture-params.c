// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the cases are repeated over: the models, and the ways to wire a board.
 */

#include "fixture.h"

#define NODE_INVERTED	" panel/pwms=&board,0,1000000,1"

static const struct fixture_wiring fixture_wirings[] = {
	{ "every pin switched", 0, "" },
	{ "VDD always on", BIT(SIM_VDD_TIED), "vdd/regulator-always-on" },
	{ "VDD behind enable-gpios", BIT(SIM_ENABLE_GATES_VDD), NODE_ENABLE },
	{ "VLED always on", BIT(SIM_VLED_TIED), "vled/regulator-always-on" },
	{ "no VLED switch", BIT(SIM_VLED_TIED), "-panel/led-supply" },
	{ "no LED_EN", BIT(SIM_LED_EN_TIED), "-panel/led-enable-gpios" },
	{ "PWM alone", BIT(SIM_VLED_TIED) | BIT(SIM_LED_EN_TIED), "-panel/led-" },
	{ "inverted PWM", BIT(SIM_PWM_INVERTED), NODE_INVERTED },
	{ "inverted PWM alone", BIT(SIM_VLED_TIED) | BIT(SIM_LED_EN_TIED) | BIT(SIM_PWM_INVERTED),
	  "-panel/led-" NODE_INVERTED },
};

const void *fixture_each_row(const void *prev, char *desc, const void *rows, size_t row_size,
			     size_t size)
{
	static struct fixture_param param;

	if (!prev) {
		param = (struct fixture_param){ sim_sheets, rows };
	} else if (param.row + row_size < rows + size) {
		param.row += row_size;
	} else {
		param.sheet++;
		param.row = rows;
	}
	if (!param.sheet->model)
		return NULL;

	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s%s%s", param.sheet->model, rows ? ", " : "",
		 rows ? *(const char **)param.row : "");

	return &param;
}

const void *fixture_each_model(const void *prev, char *desc)
{
	return fixture_each_row(prev, desc, NULL, 0, 0);
}

const void *fixture_each_wiring(const void *prev, char *desc)
{
	return fixture_each(prev, desc, fixture_wirings);
}

/* Goes round the wirings as @n grows. */
const struct fixture_wiring *fixture_wiring(unsigned int n)
{
	return &fixture_wirings[n % ARRAY_SIZE(fixture_wirings)];
}
