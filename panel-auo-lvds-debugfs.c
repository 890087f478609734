// SPDX-License-Identifier: GPL-2.0-only
/*
 * The state file, panel-auo-lvds-DEVICE at the top of debugfs. It is not under
 * the DRM device, because it is needed most when there is none.
 */

#include <linux/math64.h>
#include <linux/pwm.h>
#include <linux/seq_file.h>

#include "panel-auo-lvds.h"

static void auo_lvds_show_interval(struct seq_file *s, struct auo_lvds *p, int i)
{
	static const char names[AUO_LVDS_NUM_INTERVALS][27] = {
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
	u32 min = p->desc.delay[i].min, max = p->desc.delay[i].max;
	const char *verdict = "not measured";
	u64 tenths, ms;
	u32 tenth;

	seq_printf(s, "%s: ", names[i]);
	if (p->measured[i]) {
		tenths = div_u64(p->measured[i], AUO_LVDS_DELAY_US * NSEC_PER_USEC);
		ms = div_u64_rem(tenths, 10, &tenth);
		seq_printf(s, "%llu.%u ms, ", ms, tenth);
		verdict = tenths < min || (max && tenths > max) ? "OUT OF LIMITS" : "ok";
	}
	seq_printf(s, max ? "%s (min %u.%u, max %u)\n" : "%s (min %u.%u)\n",
		   verdict, min / 10, min % 10, max / 10);
}

int auo_lvds_state_show(struct seq_file *s, void *unused)
{
	static const char states[][10] = { "off", "lingering", "prepared", "enabled" };
	struct auo_lvds *p = dev_get_drvdata(s->private);
	/* Pairs with the release in auo_lvds_edid_accept(). */
	bool has_edid = smp_load_acquire(&p->edid);
	const struct auo_lvds_mode *mode;
	const char *label = "none";
	int i;

	of_property_read_string(p->np, "label", &label);
	seq_printf(s, "model: %s\nchosen by: %s\ndatasheet: %s\nlabel: %s\nedid: %s%s\n",
		   p->desc.name, p->detected ? "EDID" : "compatible", p->desc.datasheet, label,
		   has_edid ? p->edid_name : "none",
		   has_edid && p->edid_differs ? ", ANOTHER PANEL" : "");

	for (mode = p->modes.mode; mode < p->modes.mode + p->modes.count; mode++) {
		const u16 *h = mode->axis[AUO_LVDS_H], *v = mode->axis[AUO_LVDS_V];

		seq_printf(s, "mode: %ux%u, %u kHz, h %u %u %u, v %u %u %u\n",
			   h[AUO_LVDS_ACTIVE], v[AUO_LVDS_ACTIVE], mode->clock / 1000,
			   h[AUO_LVDS_FRONT], h[AUO_LVDS_SYNC], h[AUO_LVDS_BACK],
			   v[AUO_LVDS_FRONT], v[AUO_LVDS_SYNC], v[AUO_LVDS_BACK]);
	}

	mutex_lock(&p->lock);
	seq_printf(s, "format: %s, %u bpc\nlinks: %u\nstate: %s\n",
		   auo_lvds_mapping_name(p->bus_format), p->desc.bpc, p->links, states[p->state]);

	for (i = AUO_LVDS_VDD; i < AUO_LVDS_NUM_SUPPLIERS; i++)
		if (p->has[i])
			seq_printf(s, "%s: %s\n", auo_lvds_property_name[i],
				   auo_lvds_line_read(p, i) > 0 ? "on" : "off");

	if (p->has[AUO_LVDS_PWM])
		seq_printf(s, "duty: %llu of %llu ns\n", auo_lvds_pwm_active_ns(p),
			   pwm_get_period(auo_lvds_pwm(p)));

	for (i = 0; i < AUO_LVDS_NUM_INTERVALS; i++)
		auo_lvds_show_interval(s, p, i);
	mutex_unlock(&p->lock);

	return 0;
}
