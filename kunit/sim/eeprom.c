// SPDX-License-Identifier: GPL-2.0-only
/*
 * The simulated EDID EEPROM, which answers only while it has power.
 */

#define pr_fmt(fmt) "sim: " fmt

#include <linux/i2c.h>

#include "compat.h"
#include "eeprom.h"
#include "state.h"

#define SIM_EEPROM_ADDR	0x50

void sim_eeprom_load(const struct sim_sheet *sheet)
{
	int row;

	for (row = 0; row < ARRAY_SIZE(sheet->edid) && sheet->edid[row]; row++)
		WARN_ON(hex2bin(sim.eeprom + 32 * row, sheet->edid[row], 32));
	sim.eeprom_size = 32 * row;
}

static bool sim_eeprom_awake(void)
{
	enum sim_pin supply = sim_has(SIM_EEPROM_ON_VEDID) ? SIM_VEDID : SIM_VDD;

	if (sim_has(SIM_VEDID_TIED))
		return sim.eeprom_size;

	return sim.eeprom_size && sim.pins & BIT(supply) &&
	       ktime_ms_delta(ktime_get_boottime(), sim.rose[supply]) >= sim.eeprom_wake_ms;
}

bool sim_eeprom_answers(u16 address)
{
	return address == SIM_EEPROM_ADDR && sim_eeprom_awake();
}

void sim_eeprom_transfer(struct i2c_msg *msg)
{
	static u8 address;
	int i;

	if (!(msg->flags & I2C_M_RD)) {
		if (msg->len)
			address = msg->buf[0];
		if (msg->len > 1) {
			sim.breaches++;
			pr_info("BREACH EEPROM: written to\n");
		}
		return;
	}

	/* If the power went meanwhile, the pull-up supplied the bits. */
	for (i = 0; i < msg->len; i++, address++)
		msg->buf[i] = sim_eeprom_awake() && address < sim.eeprom_size ?
			      sim.eeprom[address] : 0xff;
	sim.eeprom_reads += msg->len;

	if (sim.i2c_noise && msg->len) {
		sim.i2c_noise--;
		msg->buf[msg->len - 1] ^= 0x10;
	}
}
