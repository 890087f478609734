// SPDX-License-Identifier: GPL-2.0-only
/*
 * The simulated board: three regulators, GPIOs and a PWM, wired to the panel.
 * A GPIO's number is that of its enum sim_pin.
 */

#define pr_fmt(fmt) "sim: " fmt

#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/mod_devicetable.h>
#include <linux/regulator/driver.h>

#include "sim.h"

#define SIM_BOOT_PERIOD_NS	2000000
#define SIM_BOOT_DUTY_NS	800000

/* Every access to the hardware comes through here, and may be made to fail. */
int sim_call(const char *what)
{
	bool fail = ++sim.calls == sim.fail_call;

	if (sim.latency_us)
		usleep_range(sim.latency_us, sim.latency_us + 1);
	if (fail)
		sim.failed = what;

	return fail ? -EIO : 0;
}

static int sim_output(enum sim_pin pin, bool high)
{
	if (sim_call(sim_pin_names[pin]) || sim.fail_pins & BIT(pin))
		return -EIO;

	__assign_bit(pin, &sim.outputs, high);
	if (pin != SIM_VDD)
		sim_panel_set(pin, high);
	sim_panel_set(SIM_VDD, sim.outputs & BIT(SIM_VDD) &&
		      (sim.outputs & BIT(SIM_ENABLE) || !sim_has(SIM_ENABLE_GATES_VDD)));

	return 0;
}

static int sim_input(enum sim_pin pin)
{
	return sim_call(sim_pin_names[pin]) ?: test_bit(pin, &sim.outputs);
}

static int sim_rail_enable(struct regulator_dev *rdev)
{
	return sim_output(rdev_get_id(rdev), true);
}

static int sim_rail_disable(struct regulator_dev *rdev)
{
	return sim_output(rdev_get_id(rdev), false);
}

static int sim_rail_is_enabled(struct regulator_dev *rdev)
{
	return sim_input(rdev_get_id(rdev));
}

static const struct regulator_ops sim_rail_ops = {
	.enable = sim_rail_enable,
	.disable = sim_rail_disable,
	.is_enabled = sim_rail_is_enabled,
};

static const struct regulator_desc sim_rails[] = {
	{ .name = "vdd", .of_match = "vdd", .id = SIM_VDD, .ops = &sim_rail_ops },
	{ .name = "vled", .of_match = "vled", .id = SIM_VLED, .ops = &sim_rail_ops },
	{ .name = "vedid", .of_match = "vedid", .id = SIM_VEDID, .ops = &sim_rail_ops },
};

static int sim_gpio_get(struct gpio_chip *gc, unsigned int pin)
{
	return sim_input(pin);
}

static int sim_gpio_output(struct gpio_chip *gc, unsigned int pin, int value)
{
	return sim_output(pin, value);
}

static void sim_pwm_drive(void)
{
	const struct pwm_state *state = &sim.pwm;
	bool flipped = (state->polarity == PWM_POLARITY_INVERSED) != sim_has(SIM_PWM_INVERTED);
	bool gated = !(sim.tied & SIM_BACKLIGHT) && !sim_has(SIM_PWM_INVERTED);

	/*
	 * Where it matters, a disabled PWM rests at the wrong level: behind an
	 * inverter, or on a board that counts on it to keep the light out.
	 */
	if (!state->enabled)
		sim_panel_pwm(gated || sim_has(SIM_PWM_RESTS_LOW) ? 0 : SIM_BOOT_PERIOD_NS,
			      SIM_BOOT_PERIOD_NS);
	else
		sim_panel_pwm(flipped ? state->period - state->duty_cycle : state->duty_cycle,
			      state->period);
}

static int sim_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			 const struct pwm_state *state)
{
	if (sim_call("PWM") || sim.fail_pins & BIT(SIM_PWM))
		return -EIO;

	sim.pwm = *state;
	sim_pwm_drive();

	return 0;
}

static int sim_pwm_get_state(struct pwm_chip *chip, struct pwm_device *pwm,
			     struct pwm_state *state)
{
	*state = sim.pwm;

	return 0;
}

static const struct pwm_ops sim_pwm_ops = {
	.apply = sim_pwm_apply,
	.get_state = sim_pwm_get_state,
};

/* Put the board as it is when the kernel starts. */
void sim_board_reset(void)
{
	int pin;

	sim.tied = sim_has(SIM_VDD_TIED) << SIM_VDD | sim_has(SIM_VLED_TIED) << SIM_VLED |
		   sim_has(SIM_LED_EN_TIED) << SIM_LED_EN;
	sim.pins = sim.tied;

	/* The worst case for the first power-up: VDD has only just gone. */
	if (!sim_has(SIM_VDD_TIED))
		sim.fell[SIM_VDD] = ktime_get_boottime();

	if (sim_has(SIM_LIT_AT_BOOT)) {
		sim.pins |= SIM_LIT | sim_has(SIM_ENABLE_GATES_VDD) << SIM_ENABLE;
		sim.period_ns = SIM_BOOT_PERIOD_NS;
		sim.duty_ns = SIM_BOOT_DUTY_NS;
		/* A bootloader that knows nothing of polarity. */
		sim.pwm.enabled = true;
		sim.pwm.period = sim.period_ns;
		sim.pwm.duty_cycle = sim_has(SIM_PWM_INVERTED) ? sim.period_ns - sim.duty_ns :
				     sim.duty_ns;
	}

	sim.outputs = sim.pins;
	for_each_set_bit(pin, &sim.pins, SIM_PINS)
		sim.rose[pin] = -NSEC_PER_SEC;
}

static int sim_board_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct regulator_config config = { .dev = dev };
	struct pwm_chip *pwm;
	struct gpio_chip *gc;
	int i, ret = 0;

	gc = devm_kzalloc(dev, sizeof(*gc), GFP_KERNEL);
	pwm = devm_pwmchip_alloc(dev, 1, 0);
	if (!gc || IS_ERR(pwm))
		return -ENOMEM;

	pwm->ops = &sim_pwm_ops;
	pwm->of_xlate = of_pwm_xlate_with_flags;

	gc->label = "sim";
	gc->parent = dev;
	gc->base = -1;
	gc->ngpio = SIM_PINS;
	gc->can_sleep = true;
	gc->get = sim_gpio_get;
	gc->set = SIM_GPIO_SET(sim_gpio_output);
	gc->direction_output = sim_gpio_output;

	for (i = 0; i < ARRAY_SIZE(sim_rails) && !ret; i++)
		ret = PTR_ERR_OR_ZERO(devm_regulator_register(dev, &sim_rails[i], &config));

	return ret ?: devm_gpiochip_add_data(dev, gc, NULL) ?: devm_pwmchip_add(dev, pwm) ?:
	       sim_eeprom_probe(dev);
}

/* The last that a sleeping or halting kernel can say. */
static int sim_board_report(struct device *dev)
{
	pr_info("pins at rest %#lx\n", sim.pins & ~sim.tied);

	return 0;
}

static void sim_board_shutdown(struct platform_device *pdev)
{
	sim_board_report(&pdev->dev);
}

static const struct dev_pm_ops sim_board_pm_ops = {
	.suspend_noirq = sim_board_report,
};

static const struct of_device_id sim_board_match[] = {
	{ .compatible = "test,auo-lvds-board" },
	{ }
};

struct platform_driver sim_board_driver = {
	.probe = sim_board_probe,
	.shutdown = sim_board_shutdown,
	.driver = {
		.name = "sim-board",
		.of_match_table = sim_board_match,
		.pm = &sim_board_pm_ops,
	},
};
