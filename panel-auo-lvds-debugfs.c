// SPDX-License-Identifier: GPL-2.0-only
/*
 * The state file, panel-auo-lvds-DEVICE at the top of debugfs. It is not under
 * the DRM device, because it is needed most when there is none.
 */

#include <linux/debugfs.h>
#include <linux/math64.h>
#include <linux/pwm.h>
#include <linux/seq_file.h>

#include "panel-auo-lvds.h"

static void auo_lvds_show_interval(struct seq_file *s, struct auo_lvds *p, int i)
{
	static const char *const names[AUO_LVDS_NUM_INTERVALS] = {
		[AUO_LVDS_VDD_TO_VIDEO]		= "VDD on to video on",
		[AUO_LVDS_VIDEO_TO_LIGHT]	= "video on to backlight on",
		[AUO_LVDS_VLED_TO_PWM]		= "VLED on to PWM on",
		[AUO_LVDS_PWM_TO_LED_EN]	= "PWM on to LED_EN on",
		[AUO_LVDS_LED_EN_TO_PWM_OFF]	= "LED_EN off to PWM off",
		[AUO_LVDS_PWM_TO_VLED_OFF]	= "PWM off to VLED off",
		[AUO_LVDS_DARK_TO_VIDEO_OFF]	= "backlight off to video off",
		[AUO_LVDS_VIDEO_TO_VDD_OFF]	= "video off to VDD off",
		[AUO_LVDS_VDD_OFF_TO_ON]	= "VDD off to VDD on",
	};
	u32 min = p->desc->delay[i].min, max = p->desc->delay[i].max;
	const u64 unit = AUO_LVDS_DELAY_US * NSEC_PER_USEC;
	u64 ns = p->measured[i];
	u32 rest;
	u64 ms = div_u64_rem(ns, NSEC_PER_MSEC, &rest);

	seq_printf(s, "%s: ", names[i]);
	if (ns)
		seq_printf(s, "%llu.%u ms, ", ms, rest / (u32)unit);
	seq_printf(s, "%s (min %u.%u", !ns ? "not measured" :
		   ns < min * unit || (max && ns > max * unit) ? "OUT OF LIMITS" : "ok",
		   min / 10, min % 10);
	seq_printf(s, max ? ", max %u)\n" : ")\n", max / 10);
}

static int auo_lvds_state_show(struct seq_file *s, void *unused)
{
	static const char states[][10] = { "off", "lingering", "prepared", "enabled" };
	struct auo_lvds *p = s->private;
	/* Pairs with the release in auo_lvds_edid_accept(). */
	bool has_edid = smp_load_acquire(&p->edid);
	const char *label = "none";
	int i;

	of_property_read_string(p->dev->of_node, "label", &label);
	seq_printf(s, "model: %s\nchosen by: %s\ndatasheet: %s\nlabel: %s\nedid: %s%s\n",
		   p->desc->name, p->detected ? "EDID" : "compatible", p->desc->datasheet, label,
		   has_edid ? p->edid_name : "none",
		   has_edid && !p->detected && p->edid_desc != p->desc ? ", ANOTHER PANEL" : "");

	for (i = 0; i < p->num_modes; i++) {
		const struct videomode *vm = &p->modes[i];

		seq_printf(s, "mode: %ux%u, %lu kHz, h %u %u %u, v %u %u %u\n",
			   vm->hactive, vm->vactive, vm->pixelclock / 1000,
			   vm->hfront_porch, vm->hsync_len, vm->hback_porch,
			   vm->vfront_porch, vm->vsync_len, vm->vback_porch);
	}

	mutex_lock(&p->lock);
	seq_printf(s, "format: %s, %u bpc\nlinks: %u\nstate: %s\n",
		   auo_lvds_mapping_name(p->bus_format), p->bpc, p->links, states[p->state]);

	for (i = 0; i < AUO_LVDS_NUM_LINES; i++)
		if (p->lines[i].wired)
			seq_printf(s, "%s: %s\n", auo_lvds_line_property[i],
				   auo_lvds_line_read(p, i) > 0 ? "on" : "off");

	if (p->pwm)
		seq_printf(s, "duty: %llu of %llu ns\n", auo_lvds_pwm_active_ns(p),
			   pwm_get_period(p->pwm));

	for (i = 0; i < AUO_LVDS_NUM_INTERVALS; i++)
		auo_lvds_show_interval(s, p, i);
	mutex_unlock(&p->lock);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(auo_lvds_state);

void auo_lvds_debugfs_add(struct auo_lvds *p)
{
	char name[NAME_MAX];

	snprintf(name, sizeof(name), AUO_LVDS_NAME "-%s", dev_name(p->dev));
	p->debugfs = debugfs_create_file(name, 0444, NULL, p, &auo_lvds_state_fops);
}
