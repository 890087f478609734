// SPDX-License-Identifier: GPL-2.0-only
/* The compatibles, sorted. */

#include <linux/module.h>

#include "table.h"

const struct of_device_id auo_lvds_of_match[] = {
	{ .compatible = "auo,b101evn02", .data = &auo_lvds_b101evn02 },
	{ .compatible = "auo,b101ew02", .data = &auo_lvds_b101ew02 },
	{ .compatible = "auo,b101ew05", .data = &auo_lvds_b101ew05 },
	{ .compatible = "auo,b101xan01", .data = &auo_lvds_b101xan01 },
	{ .compatible = "auo,b116xw03v0", .data = &auo_lvds_b116xw03v0 },
	{ .compatible = "auo,b140rw03", .data = &auo_lvds_b140rw03 },
	{ .compatible = "auo,g121ean012", .data = &auo_lvds_g121ean012 },
	{ .compatible = "auo,lvds-panel", .data = &auo_lvds_unknown },
	{ }
};
MODULE_DEVICE_TABLE(of, auo_lvds_of_match);
