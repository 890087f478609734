// SPDX-License-Identifier: GPL-2.0-only
/*
 * The simulated hardware's switches and levels.
 */

#include <linux/delay.h>

#include "state.h"

struct sim sim;

/* Every access to the hardware comes through here, and may be made to fail. */
int sim_call(const char *what)
{
	bool fail = ++sim.calls == sim.fail_call;

	if (sim.latency_us)
		usleep_range(sim.latency_us, sim.latency_us + 1);
	if (fail)
		sim.failed = what;

	return fail ? -EIO : 0;
}
