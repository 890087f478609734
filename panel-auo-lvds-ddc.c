// SPDX-License-Identifier: GPL-2.0-only
/*
 * Powering and reading the EDID EEPROM.
 *
 * The DRM core's readers have no deadline, cannot resume after a power cycle,
 * and do not tell a missing EDID from a blank or a damaged one.
 */

#include <linux/delay.h>
#include <linux/i2c.h>

#include <drm/drm_edid.h>

#include "panel-auo-lvds.h"

/* VDD may be up for 50 ms without video. */
#define AUO_LVDS_DDC_WINDOW_MS	45
#define AUO_LVDS_DDC_PULSE_MS	47
#define AUO_LVDS_DDC_CHUNK	16
#define AUO_LVDS_DDC_PASSES	2

/**
 * struct auo_lvds_ddc - a read in progress
 * @adapter: the bus
 * @edid: the base block and the first extension
 * @pos: the next byte to read
 * @passes: how often a whole base block has been read and found faulty
 * @fault: why there is no EDID so far, or NULL once there is
 */
struct auo_lvds_ddc {
	struct i2c_adapter *adapter;
	struct edid edid[2];
	unsigned int pos;
	unsigned int passes;
	const char *fault;
};

/* The one byte that is written sets the address to read from. */
static bool auo_lvds_ddc_chunk(struct auo_lvds_ddc *ddc)
{
	u8 offset = ddc->pos;
	struct i2c_msg msgs[] = {
		{ .addr = DDC_ADDR, .len = 1, .buf = &offset },
		{ .addr = DDC_ADDR, .flags = I2C_M_RD, .len = AUO_LVDS_DDC_CHUNK,
		  .buf = (u8 *)ddc->edid + ddc->pos },
	};

	return i2c_transfer(ddc->adapter, msgs, ARRAY_SIZE(msgs)) == ARRAY_SIZE(msgs);
}

/* Read on for one window. Returns whether another window could help. */
static bool auo_lvds_ddc_window(struct auo_lvds_ddc *ddc)
{
	ktime_t deadline = ktime_add_ms(ktime_get_boottime(), AUO_LVDS_DDC_WINDOW_MS);
	bool progress = false;

	for (;;) {
		bool ok = auo_lvds_ddc_chunk(ddc);

		/* Bytes that came late may have come without power. */
		if (ktime_after(ktime_get_boottime(), deadline))
			return progress;
		if (!ok) {
			usleep_range(900, 1000);
			continue;
		}

		progress = true;
		ddc->pos += AUO_LVDS_DDC_CHUNK;
		if (ddc->pos == sizeof(ddc->edid))
			return false;
		if (ddc->pos != EDID_LENGTH)
			continue;

		ddc->fault = auo_lvds_edid_fault(ddc->edid);
		if (ddc->fault ? ++ddc->passes == AUO_LVDS_DDC_PASSES : !ddc->edid->extensions)
			return false;
		/* It may have been noise on the bus. */
		if (ddc->fault)
			ddc->pos = 0;
	}
}

/* The bus is held only while it is read, so that its driver is free to go. */
static struct i2c_adapter *auo_lvds_ddc_adapter(struct auo_lvds *p)
{
	struct device_node *bus = of_parse_phandle(p->dev->of_node, "ddc-i2c-bus", 0);
	struct i2c_adapter *adapter;

	if (!bus)
		return ERR_PTR(-ENOENT);

	adapter = of_get_i2c_adapter_by_node(bus);
	of_node_put(bus);

	return adapter ?: ERR_PTR(-EPROBE_DEFER);
}

/**
 * auo_lvds_ddc_await() - defer detection until the bus is there
 * @p: the panel, none of whose lines have been touched
 *
 * A named model does not wait: it can do without its EDID.
 *
 * Return: 0, or an error that has been reported.
 */
int auo_lvds_ddc_await(struct auo_lvds *p)
{
	struct i2c_adapter *adapter = auo_lvds_ddc_adapter(p);

	if (IS_ERR(adapter))
		return auo_lvds_supplier_error(p, "ddc-i2c-bus", PTR_ERR(adapter));
	i2c_put_adapter(adapter);

	return 0;
}

/*
 * Returns 0 once the panel has its EDID. If the EEPROM is to blame, the
 * error is -ENXIO and *fault says why.
 */
static int auo_lvds_ddc_read(struct auo_lvds *p, bool pulse, const char **fault)
{
	struct auo_lvds_ddc ddc = { .fault = "no EDID answers" };
	bool again = true;
	int ret;

	ddc.adapter = auo_lvds_ddc_adapter(p);
	if (IS_ERR(ddc.adapter))
		return PTR_ERR(ddc.adapter);

	ret = auo_lvds_line_set(p, AUO_LVDS_VEDID, true);
	while (!ret && again) {
		if (pulse)
			ret = auo_lvds_power_pulse(p, AUO_LVDS_DDC_PULSE_MS);
		again = !ret && auo_lvds_ddc_window(&ddc);
		if (pulse)
			auo_lvds_power_halt(p, false);
	}
	auo_lvds_line_set(p, AUO_LVDS_VEDID, false);
	i2c_put_adapter(ddc.adapter);
	if (ret)
		return ret;

	*fault = ddc.fault;

	return ddc.fault ? -ENXIO : auo_lvds_edid_accept(p, ddc.edid);
}

/*
 * A named model's EDID is read beside the wait for the backlight, so that not
 * even a stuck bus delays the picture. Each power-up tries until one succeeds.
 */
static void auo_lvds_ddc_work(struct work_struct *work)
{
	struct auo_lvds *p = container_of(work, struct auo_lvds, ddc_work);
	const char *fault = NULL;
	bool fresh = false;

	mutex_lock(&p->ddc_lock);
	if (p->ddc_powered && !p->edid) {
		fresh = !auo_lvds_ddc_read(p, false, &fault);
		if (!fresh && !p->ddc_warned)
			dev_info(p->dev, "ddc-i2c-bus: %s; going by the compatible\n",
				 fault ?: "cannot read the EDID");
		p->ddc_warned = true;
	}
	mutex_unlock(&p->ddc_lock);

	if (fresh)
		auo_lvds_host_reprobe(p);
}

/**
 * auo_lvds_ddc_set_powered() - say whether VDD will stay up
 * @p: the panel
 * @powered: true lets a read start; false waits for one that is under way
 */
void auo_lvds_ddc_set_powered(struct auo_lvds *p, bool powered)
{
	if (powered == READ_ONCE(p->ddc_powered))
		return;

	mutex_lock(&p->ddc_lock);
	WRITE_ONCE(p->ddc_powered, powered);
	if (powered && !p->edid && of_find_property(p->dev->of_node, "ddc-i2c-bus", NULL))
		queue_work(system_long_wq, &p->ddc_work);
	mutex_unlock(&p->ddc_lock);
}

static void auo_lvds_ddc_release(void *data)
{
	struct auo_lvds *p = data;

	cancel_work_sync(&p->ddc_work);
	auo_lvds_line_set(p, AUO_LVDS_VEDID, false);
	drm_edid_free(p->edid);
}

/**
 * auo_lvds_ddc_init() - get ready to read the EDID, and detect the model
 * @p: the panel
 *
 * Return: 0, or an error that has been reported.
 */
int auo_lvds_ddc_init(struct auo_lvds *p)
{
	const char *fault = NULL;
	int ret;

	mutex_init(&p->ddc_lock);
	INIT_WORK(&p->ddc_work, auo_lvds_ddc_work);

	ret = devm_add_action(p->dev, auo_lvds_ddc_release, p);
	if (ret || !p->detected)
		return ret;

	ret = auo_lvds_ddc_read(p, !p->lit && !p->lines[AUO_LVDS_VEDID].wired, &fault);
	if (fault)
		return dev_err_probe(p->dev, ret,
				     "ddc-i2c-bus: %s; check the wiring, or name the model in compatible\n",
				     fault);

	return ret;
}
