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
	enum { VDD, VIDEO, LIGHT, VLED, PWM, LED_EN };
	static const char pins[][10] = { "VDD", "video", "backlight", "VLED", "PWM", "LED_EN" };
	static const u8 ends[AUO_LVDS_NUM_INTERVALS][2] = {
		[AUO_LVDS_VDD_TO_VIDEO]		= { VDD, VIDEO },
		[AUO_LVDS_VIDEO_TO_LIGHT]	= { VIDEO, LIGHT },
		[AUO_LVDS_VLED_TO_PWM]		= { VLED, PWM },
		[AUO_LVDS_PWM_TO_LED_EN]	= { PWM, LED_EN },
		[AUO_LVDS_LED_EN_TO_PWM_OFF]	= { LED_EN, PWM },
		[AUO_LVDS_PWM_TO_VLED_OFF]	= { PWM, VLED },
		[AUO_LVDS_DARK_TO_VIDEO_OFF]	= { LIGHT, VIDEO },
		[AUO_LVDS_VIDEO_TO_VDD_OFF]	= { VIDEO, VDD },
		[AUO_LVDS_VDD_OFF_TO_ON]	= { VDD, VDD },
	};
	/* Each is named after its two edges; the enum lists the rising ones first. */
	const char *edge = i < AUO_LVDS_LED_EN_TO_PWM_OFF ? "on" : "off";
	u32 min = p->desc.delay[i].min, max = p->desc.delay[i].max;
	const char *verdict = "not measured";
	const u32 unit = AUO_LVDS_DELAY_US * NSEC_PER_USEC;
	u64 ns = p->measured[i], ms;
	u32 rest;

	seq_printf(s, "%s %s to %s %s: ", pins[ends[i][0]], edge, pins[ends[i][1]],
		   i == AUO_LVDS_VDD_OFF_TO_ON ? "on" : edge);
	if (ns) {
		ms = div_u64_rem(ns, NSEC_PER_MSEC, &rest);
		seq_printf(s, "%llu.%u ms, ", ms, rest / unit);
		verdict = ns < (u64)min * unit || (max && ns > (u64)max * unit) ?
			  "OUT OF LIMITS" : "ok";
	}
	seq_printf(s, max ? "%s (min %u.%u, max %u)\n" : "%s (min %u.%u)\n",
		   verdict, min / 10, min % 10, max / 10);
}

static int auo_lvds_state_show(struct seq_file *s, void *unused)
{
	static const char states[][10] = { "off", "lingering", "prepared", "enabled" };
	struct auo_lvds *p = dev_get_drvdata(s->private);
	/* Pairs with the release in auo_lvds_edid_accept(). */
	bool has_edid = smp_load_acquire(&p->edid);
	const struct auo_lvds_mode *mode;
	const char *label = "none";
	int i;

	of_property_read_string(p->np, "label", &label);
	seq_printf(s, "model: %s\nchosen by: %s\ndatasheet: %s\nlabel: %s\nedid: %s\n",
		   p->desc.name, p->detected ? "EDID" : "compatible", p->desc.datasheet, label,
		   has_edid ? p->edid_name : "none");

	for (mode = p->modes.mode; mode < p->modes.mode + p->modes.count; mode++) {
		const u16 *h = mode->axis[AUO_LVDS_H], *v = mode->axis[AUO_LVDS_V];

		seq_printf(s, "mode: %ux%u, %u kHz, h %u %u %u, v %u %u %u\n",
			   h[AUO_LVDS_ACTIVE], v[AUO_LVDS_ACTIVE], mode->clock / 1000,
			   h[AUO_LVDS_FRONT], h[AUO_LVDS_SYNC], h[AUO_LVDS_BACK],
			   v[AUO_LVDS_FRONT], v[AUO_LVDS_SYNC], v[AUO_LVDS_BACK]);
	}

	mutex_lock(&p->lock);
	seq_printf(s, "format: %s, %u bpc\nlinks: %u\nstate: %s\n",
		   p->mapping, p->desc.bpc, p->links, states[p->state]);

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
