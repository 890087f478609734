/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What drives the panel's PWM input: a PWM, or another driver's backlight.
 */

#ifndef AUO_LVDS_DIMMER_H
#define AUO_LVDS_DIMMER_H

#include <linux/types.h>

struct auo_lvds_desc;
struct backlight_device;
struct device;
struct pwm_device;

/**
 * struct auo_lvds_dimmer - the panel's PWM input
 * @dev: the panel's device
 * @property: the input's name in the node and in messages, or NULL if not wired
 * @pwm: the supplier if it is a PWM, or NULL
 * @backlight: the supplier if it is another driver's backlight, or NULL
 * @on: whether the input has any duty, or may have
 * @level: the brightness that @pwm shows, or 0 for none of ours
 */
struct auo_lvds_dimmer {
	struct device *dev;
	const char *property;
	struct pwm_device *pwm;
	struct backlight_device *backlight;
	bool on;
	unsigned int level;
};

static inline bool auo_lvds_dimmer_wired(const struct auo_lvds_dimmer *dimmer)
{
	return dimmer->pwm || dimmer->backlight;
}

int auo_lvds_dimmer_get(struct auo_lvds_dimmer *dimmer, struct device *dev);
int auo_lvds_dimmer_read(const struct auo_lvds_dimmer *dimmer);
void auo_lvds_dimmer_waveform(const struct auo_lvds_dimmer *dimmer, u64 *duty_ns, u64 *period_ns);
unsigned int auo_lvds_dimmer_adopt(struct auo_lvds_dimmer *dimmer,
				   const struct auo_lvds_desc *desc);

bool auo_lvds_dimmer_poll(struct auo_lvds_dimmer *dimmer);
int auo_lvds_dimmer_on(struct auo_lvds_dimmer *dimmer, const struct auo_lvds_desc *desc,
		       unsigned int level);
bool auo_lvds_dimmer_is_inverted(const struct auo_lvds_dimmer *dimmer);
int auo_lvds_dimmer_off(struct auo_lvds_dimmer *dimmer, const struct auo_lvds_desc *desc);
int auo_lvds_dimmer_stop(struct auo_lvds_dimmer *dimmer, const struct auo_lvds_desc *desc);

#endif /* AUO_LVDS_DIMMER_H */
