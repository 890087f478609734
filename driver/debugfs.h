/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The state file.
 */

#ifndef AUO_LVDS_DEBUGFS_H
#define AUO_LVDS_DEBUGFS_H

struct device;

/**
 * struct auo_lvds_debugfs - the parts that the state file shows, and only reads
 * @dev: the panel's device
 * @node: the node
 * @model: the model and its EEPROM
 * @modes: what is on offer
 * @wiring: the lines
 * @power: the sequence
 * @connector: the name in sysfs of the connector that has read the modes, or ""
 * @prepared_at: the second of the last prepare, which tells old log lines from new
 */
struct auo_lvds_debugfs {
	struct device *dev;
	const struct auo_lvds_node *node;
	const struct auo_lvds_model *model;
	const struct auo_lvds_modes *modes;
	const struct auo_lvds_wiring *wiring;
	struct auo_lvds_power *power;
	const char *connector;
	const unsigned int *prepared_at;
};

int auo_lvds_debugfs_add(const struct auo_lvds_debugfs *parts);

#endif /* AUO_LVDS_DEBUGFS_H */
