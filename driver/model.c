// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which model the panel is. The compatible names it, or else probe reads the EDID.
 * A named model's EDID is read in the background, so that no fault of the bus
 * keeps the panel dark.
 */

#include <linux/device.h>
#include <linux/devm-helpers.h>

#include "../panel-auo-lvds.h"
#include "fit.h"
#include "model.h"
#include "node.h"
#include "power.h"
#include "warnings.h"

static void auo_lvds_model_work(struct work_struct *work)
{
	struct auo_lvds_model *model = container_of(work, struct auo_lvds_model, work);
	bool has_video = auo_lvds_power_has_video(model->power);
	struct auo_lvds_ddc *ddc = &model->ddc;
	int ret;

	if (auo_lvds_ddc_edid(ddc))
		return;

	if (has_video)
		ret = auo_lvds_ddc_read_under_video(ddc, model->power);
	else
		ret = auo_lvds_ddc_read_without_vdd(ddc);

	if (!ret) {
		auo_lvds_check_named(ddc->dev, model->desc, auo_lvds_ddc_edid(ddc));
		model->announce(model);
	} else if (has_video && ret != -ECANCELED && !model->missed) {
		dev_info(ddc->dev, "ddc-i2c-bus: %s; going by the compatible\n", ddc->fault);
		model->missed = true;
	}
}

/* Read a named model's EDID, unless that has been done. This does not wait. */
void auo_lvds_model_confirm(struct auo_lvds_model *model)
{
	if (model->named && model->ddc.wired)
		queue_work(system_freezable_wq, &model->work);
}

/* The first read, as soon as there is a bus. */
static void auo_lvds_model_ask(struct auo_lvds_model *model)
{
	if (!model->named || model->asked || auo_lvds_ddc_find_bus(&model->ddc))
		return;

	model->asked = true;
	auo_lvds_ddc_expect(&model->ddc);
	auo_lvds_model_confirm(model);
}

/*
 * The EDID for the connector, or NULL. Some clients name an output only once, so
 * this waits for an EEPROM that is answering.
 */
const struct auo_lvds_edid *auo_lvds_model_await_edid(struct auo_lvds_model *model)
{
	auo_lvds_model_ask(model);

	return auo_lvds_ddc_await_edid(&model->ddc);
}

void auo_lvds_model_stop_reading(struct auo_lvds_model *model)
{
	cancel_work_sync(&model->work);
	auo_lvds_ddc_power_off(&model->ddc);
}

/* A node with a timing can do without the EDID, and then keeps the longest delays. */
static int auo_lvds_detect(struct auo_lvds_model *model, const struct auo_lvds_node *node)
{
	struct auo_lvds_ddc *ddc = &model->ddc;
	const struct auo_lvds_edid *edid;
	struct device *dev = ddc->dev;
	const char *suspect;
	int ret;

	ret = auo_lvds_ddc_read(ddc, model->power);
	suspect = ret == -ETIMEDOUT ? "what else is on the bus" : "the wiring";
	if (ret && !node->has_timing)
		return dev_err_probe(dev, ret,
				     "ddc-i2c-bus: %s; check %s, add a panel-timing, or name the model in compatible\n",
				     ddc->fault, suspect);
	if (ret) {
		auo_lvds_warn(dev, "ddc-i2c-bus: %s, so going by panel-timing; check %s, or remove ddc-i2c-bus\n",
			      ddc->fault, suspect);
		return 0;
	}

	edid = auo_lvds_ddc_edid(ddc);
	if (!auo_lvds_check_size(dev, node, edid))
		return 0;

	model->desc = edid->desc;
	model->detected_from = edid;
	auo_lvds_power_set_model(model->power, model->desc);

	if (model->desc->is_guess)
		dev_info(dev, "unknown panel %s, using cautious delays\n", edid->name);
	else
		dev_info(dev, "detected a %s from EDID %s\n", model->desc->name, edid->name);

	return 0;
}

/**
 * auo_lvds_model_choose() - settle the model
 * @model: the model as far as the node tells it
 * @node: the node
 * @power: the panel's sequence, which is told of a model that is detected
 * @announce: see &auo_lvds_model.announce
 *
 * Return: 0, or an error that has been reported with its remedy.
 */
int auo_lvds_model_choose(struct auo_lvds_model *model, const struct auo_lvds_node *node,
			  struct auo_lvds_power *power,
			  void (*announce)(struct auo_lvds_model *model))
{
	int ret;

	model->power = power;
	model->announce = announce;

	ret = devm_work_autocancel(model->ddc.dev, &model->work, auo_lvds_model_work);
	if (ret)
		return ret;

	if (!model->named && model->ddc.wired)
		return auo_lvds_detect(model, node);

	auo_lvds_model_ask(model);

	return 0;
}

/**
 * auo_lvds_model_init() - take the model from the node, without changing any line
 * @model: gets it
 * @dev: the panel's device
 * @desc: what its compatible stands for
 * @node: its node
 *
 * Return: 0, or an error that has been reported.
 */
int auo_lvds_model_init(struct auo_lvds_model *model, struct device *dev,
			const struct auo_lvds_desc *desc, const struct auo_lvds_node *node)
{
	int ret;

	model->named = !desc->is_guess;
	model->desc = !model->named && node->has_timing ? &auo_lvds_without_edid : desc;

	ret = auo_lvds_ddc_get(&model->ddc, dev);
	if (ret)
		return ret;

	/* A named model does not wait for the bus: it reads its EDID later, if at all. */
	if (model->named || !model->ddc.wired)
		return 0;

	return auo_lvds_ddc_await_bus(&model->ddc, !node->has_timing);
}
