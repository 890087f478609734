// SPDX-License-Identifier: GPL-2.0-only
/* The compatibles: one for each line of table.h, then the one for detection. */

#include <linux/module.h>

#include "../panel-auo-lvds.h"

#define AUO_LVDS_MODEL(model) { .compatible = "auo," #model, .data = &auo_lvds_##model },

const struct of_device_id auo_lvds_of_match[] = {
#include "table.h"
	{ .compatible = "auo,lvds-panel", .data = &auo_lvds_unknown },
	{ }
};
MODULE_DEVICE_TABLE(of, auo_lvds_of_match);
