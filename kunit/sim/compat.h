/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The newest kernel's interfaces that only the simulator uses, for older ones.
 */

#ifndef AUO_LVDS_SIM_COMPAT_H
#define AUO_LVDS_SIM_COMPAT_H

#include <linux/gpio/driver.h>
#include <linux/pwm.h>

#include "../../out-of-tree/compat.h"

#if !AUO_LVDS_BEFORE(6, 4)
#include <linux/hex.h>
#endif

#if AUO_LVDS_BEFORE(6, 6)
#define of_overlay_fdt_apply(fdt, size, id, ...) of_overlay_fdt_apply(fdt, size, id)

static inline struct pwm_chip *devm_pwmchip_alloc(struct device *dev, unsigned int npwm,
						  size_t sizeof_priv)
{
	struct pwm_chip *chip = devm_kzalloc(dev, sizeof(*chip) + sizeof_priv, GFP_KERNEL);

	if (!chip)
		return ERR_PTR(-ENOMEM);

	chip->dev = dev;
	chip->npwm = npwm;
	chip->of_pwm_n_cells = 3;

	return chip;
}
#endif

#if AUO_LVDS_BEFORE(6, 14)
#define SIM_DRM_DRIVER_DATE .date = "0",
#else
#define SIM_DRM_DRIVER_DATE
#endif

#if AUO_LVDS_BEFORE(6, 17)
/* A GPIO chip's set returned nothing. Here it is the same as direction_output. */
static inline void sim_gpio_set_void(struct gpio_chip *gc, unsigned int pin, int value)
{
	gc->direction_output(gc, pin, value);
}

#define SIM_GPIO_SET(...) sim_gpio_set_void
#else
#define SIM_GPIO_SET(set) set
#endif

#endif /* AUO_LVDS_SIM_COMPAT_H */
