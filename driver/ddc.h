/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Powering and reading the EDID EEPROM.
 */

#ifndef AUO_LVDS_DDC_H
#define AUO_LVDS_DDC_H

#include <linux/atomic.h>

#include "edid.h"
#include "line.h"

struct auo_lvds_power;

/**
 * struct auo_lvds_ddc - the EEPROM, which one caller at a time may read
 * @dev: the panel's device
 * @wired: whether the node has a bus
 * @vedid: the EEPROM's supply, if that is not VDD
 * @fault: why the last read gave no EDID
 * @expected_by: until when a read under way is worth waiting for
 * @valid: whether @edid is; see auo_lvds_ddc_edid()
 * @edid: what has been read
 */
struct auo_lvds_ddc {
	struct device *dev;
	bool wired;
	struct auo_lvds_rail vedid;
	const char *fault;
	atomic64_t expected_by;
	bool valid;
	struct auo_lvds_edid edid;
};

int auo_lvds_ddc_get(struct auo_lvds_ddc *ddc, struct device *dev);
int auo_lvds_ddc_find_bus(struct auo_lvds_ddc *ddc);
int auo_lvds_ddc_await_bus(struct auo_lvds_ddc *ddc, bool needed);
int auo_lvds_ddc_read(struct auo_lvds_ddc *ddc, struct auo_lvds_power *power);
int auo_lvds_ddc_read_without_vdd(struct auo_lvds_ddc *ddc);
int auo_lvds_ddc_read_under_video(struct auo_lvds_ddc *ddc, struct auo_lvds_power *power);
void auo_lvds_ddc_power_off(struct auo_lvds_ddc *ddc);
const struct auo_lvds_edid *auo_lvds_ddc_edid(const struct auo_lvds_ddc *ddc);
void auo_lvds_ddc_expect(struct auo_lvds_ddc *ddc);
const struct auo_lvds_edid *auo_lvds_ddc_await_edid(struct auo_lvds_ddc *ddc);

#endif /* AUO_LVDS_DDC_H */
