// SPDX-License-Identifier: GPL-2.0-only
/*
 * The simulated DDC bus, with an EEPROM that answers only while it has power.
 */

#define pr_fmt(fmt) "sim: " fmt

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/of.h>

#include "sim.h"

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

	return sim.eeprom_size && sim.pins & BIT(supply) &&
	       ktime_ms_delta(ktime_get_boottime(), sim.rose[supply]) >= sim.eeprom_wake_ms;
}

static void sim_i2c_clock(unsigned int bytes)
{
	unsigned long us = bytes * 9 * 1000 / sim.i2c_khz;

	usleep_range(us, us + 1);
}

static int sim_i2c_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct i2c_msg *msg;
	static u8 address;
	int i;

	if (sim_call("I2C"))
		return -EIO;
	if (sim.i2c_stuck_ms) {
		msleep(sim.i2c_stuck_ms);
		return -ETIMEDOUT;
	}

	for (msg = msgs; msg < msgs + count; msg++) {
		sim_i2c_clock(1);
		if (msg->addr != SIM_EEPROM_ADDR || !sim_eeprom_awake())
			return -ENXIO;
		sim_i2c_clock(msg->len);

		if (!(msg->flags & I2C_M_RD)) {
			if (msg->len)
				address = msg->buf[0];
			if (msg->len > 1) {
				sim.breaches++;
				pr_info("BREACH EEPROM: written to\n");
			}
			continue;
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

	return count;
}

static u32 sim_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm sim_i2c_algorithm = {
	.master_xfer = sim_i2c_xfer,
	.functionality = sim_i2c_functionality,
};

int sim_eeprom_probe(struct device *dev)
{
	struct i2c_adapter *adapter = devm_kzalloc(dev, sizeof(*adapter), GFP_KERNEL);

	if (!adapter)
		return -ENOMEM;

	strscpy(adapter->name, "sim-ddc", sizeof(adapter->name));
	adapter->algo = &sim_i2c_algorithm;
	adapter->dev.parent = dev;
	adapter->dev.of_node = of_get_child_by_name(dev->of_node, "ddc");
	/* The board's own node keeps its child alive. */
	of_node_put(adapter->dev.of_node);

	return devm_i2c_add_adapter(dev, adapter);
}
