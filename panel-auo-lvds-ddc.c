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

/* How long the EEPROM has to answer; this ends before a pulse of VDD does. */
#define AUO_LVDS_DDC_WINDOW_MS	(AUO_LVDS_PULSE_MS - 2)
#define AUO_LVDS_DDC_CHUNK	16
#define AUO_LVDS_DDC_PASSES	2

/**
 * struct auo_lvds_ddc - a read in progress
 * @adapter: the bus
 * @pos: the next byte to read
 * @passes: how often a whole base block has been read and found faulty
 * @fault: why there is no EDID so far, or NULL once there is
 * @edid: what has been read
 */
struct auo_lvds_ddc {
	struct i2c_adapter *adapter;
	unsigned int pos;
	unsigned int passes;
	const char *fault;
	struct auo_lvds_edid edid;
};

/* The one byte that is written sets the address to read from. */
static bool auo_lvds_ddc_chunk(struct auo_lvds_ddc *ddc)
{
	u8 offset = ddc->pos;
	struct i2c_msg msgs[] = {
		{ .addr = DDC_ADDR, .len = 1, .buf = &offset },
		{ .addr = DDC_ADDR, .flags = I2C_M_RD, .len = AUO_LVDS_DDC_CHUNK,
		  .buf = (u8 *)ddc->edid.block + ddc->pos },
	};

	return i2c_transfer(ddc->adapter, msgs, ARRAY_SIZE(msgs)) == ARRAY_SIZE(msgs);
}

/* Read on for one window. Returns 1 if another could help, or else 0 or -ECANCELED. */
static int auo_lvds_ddc_window(struct auo_lvds *p, struct auo_lvds_ddc *ddc)
{
	ktime_t deadline = ktime_add_ms(ktime_get_boottime(), AUO_LVDS_DDC_WINDOW_MS);
	bool progress = false;

	for (;;) {
		bool ok = auo_lvds_ddc_chunk(ddc);

		/* Bytes that came late may have come without power. */
		if (ktime_after(ktime_get_boottime(), deadline))
			return progress;
		/* A named model is read only under video, which VDD outlasts. */
		if (!p->detected && READ_ONCE(p->state) != AUO_LVDS_ENABLED)
			return -ECANCELED;
		if (!ok) {
			usleep_range(900, 1000);
			continue;
		}

		progress = true;
		ddc->pos += AUO_LVDS_DDC_CHUNK;
		if (ddc->pos == sizeof(ddc->edid.block))
			return 0;
		if (ddc->pos != EDID_LENGTH)
			continue;

		ddc->fault = auo_lvds_edid_decode(&ddc->edid);
		if (!ddc->fault && ddc->edid.block->extensions)
			continue;
		if (!ddc->fault || ++ddc->passes == AUO_LVDS_DDC_PASSES)
			return 0;

		/* It may have been noise on the bus. */
		ddc->pos = 0;
	}
}

static int auo_lvds_ddc_fetch(struct auo_lvds *p, struct auo_lvds_ddc *ddc)
{
	bool pulse = p->detected && !p->lit && !p->has[AUO_LVDS_VEDID];
	int ret;

	ddc->adapter = auo_lvds_ddc_adapter(p);
	if (IS_ERR(ddc->adapter))
		return PTR_ERR(ddc->adapter);

	ret = auo_lvds_line_set(p, AUO_LVDS_VEDID, true) ?: 1;
	while (ret > 0) {
		ret = pulse ? auo_lvds_power_up(p, AUO_LVDS_LINGERING) : 0;
		ret = ret ?: auo_lvds_ddc_window(p, ddc);
		if (pulse)
			auo_lvds_power_down(p, AUO_LVDS_OFF);
	}
	auo_lvds_line_set(p, AUO_LVDS_VEDID, false);
	i2c_put_adapter(ddc->adapter);

	return ret;
}

/**
 * auo_lvds_ddc_read() - read the EDID and act on it
 * @p: the panel: a detected one at probe, or a named one that has been enabled
 *
 * Return: 0, or an error that has been reported.
 */
static int auo_lvds_ddc_read(struct auo_lvds *p)
{
	struct auo_lvds_ddc ddc = { .fault = "no EDID answers" };
	int ret = auo_lvds_ddc_fetch(p, &ddc);

	if (!ret && !ddc.fault) {
		ret = auo_lvds_edid_accept(p, &ddc.edid);
		if (!ret)
			return 0;
	}
	if (ret)
		ddc.fault = "cannot read the EDID";

	ret = ret ?: -ENXIO;
	if (p->detected) {
		dev_err_probe(p->dev, ret,
			      "ddc-i2c-bus: %s; check the wiring, or name the model in compatible\n",
			      ddc.fault);
	} else if (!p->ddc_warned && ret != -ECANCELED) {
		dev_info(p->dev, "ddc-i2c-bus: %s; going by the compatible\n", ddc.fault);
		p->ddc_warned = true;
	}

	return ret;
}

/* Each power-up of a named model tries, until one succeeds. */
static void auo_lvds_ddc_work(struct work_struct *work)
{
	struct auo_lvds *p = container_of(work, struct auo_lvds, ddc_work);

	if (!p->edid && !auo_lvds_ddc_read(p))
		auo_lvds_host_reprobe(p);
}
