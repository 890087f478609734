// SPDX-License-Identifier: GPL-2.0-only
/*
 * A simulated SN65DSI83 or SN65DSI84, for mainline's driver to program. It sends
 * LVDS while it is enabled, has been started, and gets video over DSI.
 */

#include <linux/i2c.h>
#include <linux/media-bus-format.h>

#include "bridge.h"
#include "panel.h"

#define SIM_REG_SOFT_RESET	0x09
#define SIM_REG_PLL		0x0a
#define SIM_PLL_LOCKED		BIT(7)
#define SIM_REG_PLL_ENABLE	0x0d
#define SIM_REG_FORMAT		0x18
#define SIM_FORMAT_24_BITS	BIT(3)
#define SIM_FORMAT_JEIDA	BIT(1)

static struct sim_bridge {
	bool enabled, started;
	u8 address, regs[256];
} chip;

static const struct drm_display_mode *sim_dsi_mode;

static u32 sim_bridge_format(void)
{
	if (!(chip.regs[SIM_REG_FORMAT] & SIM_FORMAT_24_BITS))
		return MEDIA_BUS_FMT_RGB666_1X7X3_SPWG;

	return chip.regs[SIM_REG_FORMAT] & SIM_FORMAT_JEIDA ? MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA :
							      MEDIA_BUS_FMT_RGB888_1X7X4_SPWG;
}

static void sim_bridge_drive(void)
{
	if (chip.started && sim_dsi_mode)
		sim_panel_video(sim_dsi_mode, sim_bridge_format());
	else
		sim_panel_set(SIM_VIDEO, false);
}

/* With EN low it forgets everything. */
void sim_bridge_enable(bool high)
{
	if (high != chip.enabled)
		chip = (struct sim_bridge){ .enabled = high };
	sim_bridge_drive();
}

void sim_bridge_dsi(const struct drm_display_mode *mode)
{
	sim_dsi_mode = mode;
	sim_bridge_drive();
}

bool sim_bridge_answers(u16 address)
{
	return chip.enabled && !sim_has(SIM_BRIDGE_ABSENT) &&
	       address == (sim_has(SIM_BRIDGE_AT_2D) ? 0x2d : 0x2c);
}

void sim_bridge_transfer(struct i2c_msg *msg)
{
	int i;

	for (i = 0; i < msg->len; i++) {
		if (msg->flags & I2C_M_RD)
			msg->buf[i] = chip.regs[chip.address++];
		else if (i)
			chip.regs[chip.address++] = msg->buf[i];
		else
			chip.address = msg->buf[0];
	}

	if (chip.regs[SIM_REG_PLL_ENABLE])
		chip.regs[SIM_REG_PLL] |= SIM_PLL_LOCKED;

	if (chip.regs[SIM_REG_SOFT_RESET]) {
		chip.regs[SIM_REG_SOFT_RESET] = 0;
		chip.started = chip.regs[SIM_REG_PLL_ENABLE];
		sim_bridge_drive();
	}
}
