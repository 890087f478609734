/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Which model the panel is.
 */

#ifndef AUO_LVDS_MODEL_H
#define AUO_LVDS_MODEL_H

#include <linux/workqueue.h>

#include "ddc.h"

struct auo_lvds_desc;
struct auo_lvds_node;
struct auo_lvds_power;

/**
 * struct auo_lvds_model - the model, and how it was found
 * @desc: its descriptor, which does not change after probe
 * @named: whether the compatible names it
 * @detected_from: the EDID that it was taken from, or NULL
 * @ddc: the EEPROM
 * @power: the panel's sequence
 * @work: reads a named model's EDID
 * @asked: whether @work has been started for an EEPROM that needs no VDD
 * @missed: whether a failure of @work has been reported
 * @announce: tells the host's clients that @work has found an EDID
 */
struct auo_lvds_model {
	const struct auo_lvds_desc *desc;
	bool named;
	const struct auo_lvds_edid *detected_from;
	struct auo_lvds_ddc ddc;
	struct auo_lvds_power *power;
	struct work_struct work;
	bool asked;
	bool missed;
	void (*announce)(struct auo_lvds_model *model);
};

int auo_lvds_model_init(struct auo_lvds_model *model, struct device *dev,
			const struct auo_lvds_desc *desc, const struct auo_lvds_node *node);
int auo_lvds_model_choose(struct auo_lvds_model *model, const struct auo_lvds_node *node,
			  struct auo_lvds_power *power,
			  void (*announce)(struct auo_lvds_model *model));
const struct auo_lvds_edid *auo_lvds_model_await_edid(struct auo_lvds_model *model);
void auo_lvds_model_confirm(struct auo_lvds_model *model);
void auo_lvds_model_stop_reading(struct auo_lvds_model *model);

#endif /* AUO_LVDS_MODEL_H */
