// SPDX-License-Identifier: GPL-2.0-only
/*
 * Powering and reading the EDID EEPROM.
 *
 * The DRM core's readers have no deadline, cannot resume after a power cycle,
 * and do not tell a missing EDID from a blank or a damaged one.
 */

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/of.h>
#include <linux/property.h>

#include "ddc.h"
#include "power.h"

/* How long a powered EEPROM has to answer. */
#define AUO_LVDS_DDC_WINDOW_MS	45
/* Bytes that come this near the end of a pulse may have come without power. */
#define AUO_LVDS_DDC_MARGIN_MS	2
#define AUO_LVDS_DDC_CHUNK	16
/* A base block with a fault is read again, as it may have been noise on the bus. */
#define AUO_LVDS_DDC_PASSES	2
/* A transfer this long was held up: a chunk takes 17 ms even at 10 kHz. */
#define AUO_LVDS_DDC_STALL_MS	20
#define AUO_LVDS_DDC_STALLS	3
/* How long a host is kept waiting for the next chunk, which takes 1.7 ms at 100 kHz. */
#define AUO_LVDS_DDC_PATIENCE_MS 4

/**
 * struct auo_lvds_read - a read in progress
 * @ddc: the EEPROM
 * @adapter: the bus
 * @video: if not NULL, the read is given up when this panel's video stops
 * @pos: the next byte to read
 * @passes: how often a whole base block has been read
 * @stalls: how many windows have been lost to a busy bus
 * @done: whether there is nothing more to read
 * @fault: why there is no EDID so far, or NULL once there is
 * @blocks: the base block and the first extension
 */
struct auo_lvds_read {
	struct auo_lvds_ddc *ddc;
	struct i2c_adapter *adapter;
	struct auo_lvds_power *video;
	unsigned int pos;
	unsigned int passes;
	unsigned int stalls;
	bool done;
	const char *fault;
	struct edid blocks[2];
};

/* The bus is held only while it is read, so that its driver is free to go. */
static struct i2c_adapter *auo_lvds_get_adapter(struct device *dev)
{
	struct device_node *bus = of_parse_phandle(dev->of_node, "ddc-i2c-bus", 0);
	struct i2c_adapter *adapter;

	if (!bus)
		return ERR_PTR(-ENOENT);

	adapter = of_get_i2c_adapter_by_node(bus);
	of_node_put(bus);
	if (!adapter)
		return ERR_PTR(-EPROBE_DEFER);

	return adapter;
}

/* The one byte that is written sets the address to read from. */
static int auo_lvds_read_chunk(struct auo_lvds_read *read)
{
	u8 offset = read->pos;
	struct i2c_msg msgs[] = {
		{ .addr = DDC_ADDR, .len = 1, .buf = &offset },
		{ .addr = DDC_ADDR, .flags = I2C_M_RD, .len = AUO_LVDS_DDC_CHUNK,
		  .buf = (u8 *)read->blocks + read->pos },
	};
	int ret;

	ret = i2c_transfer(read->adapter, msgs, ARRAY_SIZE(msgs));
	if (ret < 0)
		return ret;

	return ret == ARRAY_SIZE(msgs) ? 0 : -EIO;
}

/* Have auo_lvds_ddc_await_edid() wait for a read that is about to start, or to go on. */
void auo_lvds_ddc_expect(struct auo_lvds_ddc *ddc)
{
	unsigned int ms = AUO_LVDS_DDC_PATIENCE_MS;

	if (ddc->vedid.regulator && !READ_ONCE(ddc->vedid.on))
		ms += AUO_LVDS_RISE_MS;
	atomic64_set(&ddc->expected_by, ktime_add_ms(ktime_get_boottime(), ms));
}

/* Step over a chunk that has been read, and decide what comes next. */
static void auo_lvds_advance(struct auo_lvds_read *read)
{
	auo_lvds_ddc_expect(read->ddc);

	read->pos += AUO_LVDS_DDC_CHUNK;
	if (read->pos != EDID_LENGTH) {
		read->done = read->pos == sizeof(read->blocks);
		return;
	}

	read->passes++;
	read->fault = auo_lvds_edid_validate(read->blocks);
	if (read->fault) {
		read->done = read->passes == AUO_LVDS_DDC_PASSES;
		read->pos = 0;
	} else {
		read->done = !read->blocks->extensions;
	}
}

static bool auo_lvds_stalled(int err, ktime_t start)
{
	return err == -ETIMEDOUT || err == -EBUSY || err == -EAGAIN ||
	       ktime_ms_delta(ktime_get_boottime(), start) >= AUO_LVDS_DDC_STALL_MS;
}

/* Read on until @deadline. Returns 0, or -ECANCELED if the video has stopped. */
static int auo_lvds_read_until(struct auo_lvds_read *read, ktime_t deadline)
{
	bool answered = false, refused = false;
	ktime_t start;
	int ret;

	do {
		start = ktime_get_boottime();
		ret = auo_lvds_read_chunk(read);
		if (ktime_after(ktime_get_boottime(), deadline))
			break;
		if (read->video && !auo_lvds_power_has_video(read->video))
			return -ECANCELED;

		if (ret) {
			refused = true;
			usleep_range(900, 1000);
		} else {
			answered = true;
			auo_lvds_advance(read);
		}
	} while (!read->done);

	if (answered)
		return 0;

	/* The EEPROM may have had no chance. Under video, the next modeset gives it one. */
	if (!refused || auo_lvds_stalled(ret, start)) {
		read->stalls++;
		read->done = read->video || read->stalls == AUO_LVDS_DDC_STALLS;
	} else {
		read->stalls = 0;
		read->done = true;
	}

	return 0;
}

static int auo_lvds_read_begin(struct auo_lvds_ddc *ddc, struct auo_lvds_read *read)
{
	ddc->fault = "cannot read the EDID";
	read->ddc = ddc;
	read->fault = "no EDID answers";
	read->adapter = auo_lvds_get_adapter(ddc->dev);

	return PTR_ERR_OR_ZERO(read->adapter);
}

/* @err is what stopped the read, or 0 if it ran to its end. */
static int auo_lvds_read_end(struct auo_lvds_ddc *ddc, struct auo_lvds_read *read, int err)
{
	i2c_put_adapter(read->adapter);
	if (err)
		return err;

	if (read->stalls && !read->passes) {
		ddc->fault = "no EDID, as the bus is busy or stuck";
		return -ETIMEDOUT;
	}
	if (read->fault) {
		ddc->fault = read->fault;
		return -ENXIO;
	}

	err = auo_lvds_edid_init(&ddc->edid, read->blocks);
	if (err)
		return err;

	/* Pairs with the acquire in auo_lvds_ddc_edid(). */
	smp_store_release(&ddc->valid, true);

	return 0;
}

/* For an EEPROM on VEDID, or on a VDD that is up. */
static int auo_lvds_read_powered(struct auo_lvds_ddc *ddc, struct auo_lvds_read *read)
{
	int ret;

	ret = auo_lvds_read_begin(ddc, read);
	if (ret)
		return ret;

	ret = auo_lvds_rail_on(&ddc->vedid);
	while (!ret && !read->done)
		ret = auo_lvds_read_until(read, ktime_add_ms(ktime_get_boottime(),
							     AUO_LVDS_DDC_WINDOW_MS));
	auo_lvds_rail_off(&ddc->vedid);

	return auo_lvds_read_end(ddc, read, ret);
}

/**
 * auo_lvds_ddc_read_without_vdd() - read an EEPROM that has a supply of its own
 * @ddc: the EEPROM
 *
 * The first transfer that fails ends this, so one that needs VDD costs no time.
 *
 * Return: 0, or an error.
 */
int auo_lvds_ddc_read_without_vdd(struct auo_lvds_ddc *ddc)
{
	struct auo_lvds_read read = { };
	int ret;

	ret = auo_lvds_read_begin(ddc, &read);
	if (ret)
		return ret;

	ret = auo_lvds_rail_on(&ddc->vedid);
	while (!ret && !read.done) {
		ret = auo_lvds_read_chunk(&read);
		if (!ret)
			auo_lvds_advance(&read);
	}
	auo_lvds_rail_off(&ddc->vedid);

	ret = auo_lvds_read_end(ddc, &read, ret);
	atomic64_set(&ddc->expected_by, 0);

	return ret;
}

/**
 * auo_lvds_ddc_read() - read the EDID before any host has the panel
 * @ddc: the EEPROM
 * @power: the panel's sequence, for pulses of VDD if nothing else powers it
 *
 * Return: 0, or an error that &auo_lvds_ddc.fault puts into words.
 */
int auo_lvds_ddc_read(struct auo_lvds_ddc *ddc, struct auo_lvds_power *power)
{
	struct auo_lvds_read read = { };
	ktime_t end;
	int ret;

	if (ddc->vedid.regulator || auo_lvds_power_has_video(power))
		return auo_lvds_read_powered(ddc, &read);

	/* VEDID is often always on, and a pulse of VDD costs the off time. */
	if (!auo_lvds_ddc_read_without_vdd(ddc))
		return 0;

	ret = auo_lvds_read_begin(ddc, &read);
	if (ret)
		return ret;

	/* A slow bus takes several pulses. */
	while (!read.done) {
		ret = auo_lvds_power_pulse(power, &end);
		if (ret)
			break;

		auo_lvds_read_until(&read, ktime_sub_ms(end, AUO_LVDS_DDC_MARGIN_MS));
		auo_lvds_power_off(power);
	}

	return auo_lvds_read_end(ddc, &read, ret);
}

/**
 * auo_lvds_ddc_read_under_video() - read the EDID of a panel that is enabled
 * @ddc: the EEPROM
 * @power: the panel's sequence, whose VDD outlasts the video
 *
 * Return: as for auo_lvds_ddc_read(), or -ECANCELED if the video stops first.
 */
int auo_lvds_ddc_read_under_video(struct auo_lvds_ddc *ddc, struct auo_lvds_power *power)
{
	struct auo_lvds_read read = { .video = power };

	return auo_lvds_read_powered(ddc, &read);
}

/* The EDID, or NULL if none has been read. It never changes, so this needs no lock. */
const struct auo_lvds_edid *auo_lvds_ddc_edid(const struct auo_lvds_ddc *ddc)
{
	/* Pairs with the release in auo_lvds_read_end(). */
	return smp_load_acquire(&ddc->valid) ? &ddc->edid : NULL;
}

/* The same, but this waits for as long as the EEPROM keeps answering. */
const struct auo_lvds_edid *auo_lvds_ddc_await_edid(struct auo_lvds_ddc *ddc)
{
	while (!auo_lvds_ddc_edid(ddc) &&
	       ktime_before(ktime_get_boottime(), atomic64_read(&ddc->expected_by)))
		usleep_range(100, 200);

	return auo_lvds_ddc_edid(ddc);
}

/* In case that the last read could not. */
void auo_lvds_ddc_power_off(struct auo_lvds_ddc *ddc)
{
	auo_lvds_rail_off(&ddc->vedid);
}

/* Returns 0 if the bus is there, or why it is not. */
int auo_lvds_ddc_find_bus(struct auo_lvds_ddc *ddc)
{
	struct i2c_adapter *adapter = auo_lvds_get_adapter(ddc->dev);

	if (IS_ERR(adapter))
		return PTR_ERR(adapter);

	i2c_put_adapter(adapter);

	return 0;
}

static bool auo_lvds_bus_may_come(struct device *dev)
{
	struct device_node *bus = of_parse_phandle(dev->of_node, "ddc-i2c-bus", 0);
	bool enabled = of_device_is_available(bus);

	of_node_put(bus);

	return enabled && driver_deferred_probe_check_state(dev) == -EPROBE_DEFER;
}

/**
 * auo_lvds_ddc_await_bus() - defer the probe until the bus is there
 * @ddc: the EEPROM
 * @needed: if false, wait only for as long as the driver core expects drivers
 *
 * Return: 0, or an error that has been reported.
 */
int auo_lvds_ddc_await_bus(struct auo_lvds_ddc *ddc, bool needed)
{
	int ret = auo_lvds_ddc_find_bus(ddc);

	if (!ret)
		return 0;

	if (!needed && !auo_lvds_bus_may_come(ddc->dev))
		return 0;

	return auo_lvds_cannot_get(ddc->dev, "ddc-i2c-bus", ret);
}

static void auo_lvds_ddc_release(void *data)
{
	struct auo_lvds_ddc *ddc = data;

	auo_lvds_ddc_power_off(ddc);
	auo_lvds_edid_release(&ddc->edid);
}

static bool auo_lvds_vedid_is_vdd(struct device *dev)
{
	struct device_node *vedid = of_parse_phandle(dev->of_node, "edid-supply", 0);
	struct device_node *vdd = of_parse_phandle(dev->of_node, "power-supply", 0);
	bool same = vedid == vdd;

	of_node_put(vedid);
	of_node_put(vdd);

	return same;
}

int auo_lvds_ddc_get(struct auo_lvds_ddc *ddc, struct device *dev)
{
	int ret;

	ddc->dev = dev;
	ddc->wired = device_property_present(dev, "ddc-i2c-bus");

	/* VEDID on VDD's own rail has to obey VDD's rules. */
	if (ddc->wired && !auo_lvds_vedid_is_vdd(dev)) {
		ret = auo_lvds_rail_get(&ddc->vedid, dev, "edid");
		if (ret)
			return ret;
	}

	return devm_add_action(dev, auo_lvds_ddc_release, ddc);
}
