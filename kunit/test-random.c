// SPDX-License-Identifier: GPL-2.0-only
/*
 * Seeded random operations from three threads, judged by the simulated panel.
 * They are split into rounds, as KUnit's timeout counts virtual time too.
 */

#include <linux/hash.h>
#include <linux/module.h>
#include <linux/prandom.h>
#include <linux/workqueue.h>

#include "fixture.h"
#include "sim/pwm.h"

#define HOST_OPERATIONS	300
#define USER_OPERATIONS	125
#define USERS		2
/* A round in which the backlight has hardly been switched shows little. */
#define PWM_EDGES	10

static unsigned int seed = 1;
module_param(seed, uint, 0444);
MODULE_PARM_DESC(seed, "Of the random operations");

/* Nineteen rounds of 550 operations for each model. */
static const char *const rounds[] = {
	"a", "b", "c", "d", "e", "f", "g", "h", "i", "j",
	"k", "l", "m", "n", "o", "p", "q", "r", "s",
};

static const void *each_round(const void *prev, char *desc)
{
	return fixture_each(prev, desc, rounds);
}

struct writer {
	struct work_struct work;
	struct rnd_state random;
};

static u32 below(struct rnd_state *random, u32 limit)
{
	return prandom_u32_state(random) % limit;
}

/* Mostly short, so as to land within the intervals. */
static void random_pause(struct rnd_state *random)
{
	static const u32 longest_us[] = { 1000, 30000, 60000, 700000 };
	u32 us = below(random, longest_us[below(random, ARRAY_SIZE(longest_us))]);

	usleep_range(us, us + 1);
}

static void random_write(struct rnd_state *random)
{
	switch (below(random, 6)) {
	case 0:
		fixture_write("brightness", below(random, 2));
		break;
	case 1:
		fixture_write("bl_power", below(random, 3) ? 0 : 4);
		break;
	case 2:
		fixture_write("dynamic_contrast", below(random, 2));
		break;
	default:
		fixture_write("brightness", below(random, 1024));
	}
}

static void user_thread(struct work_struct *work)
{
	struct writer *user = container_of(work, struct writer, work);
	int i;

	for (i = 0; i < USER_OPERATIONS; i++) {
		random_write(&user->random);
		random_pause(&user->random);
		random_pause(&user->random);
	}
}

static void host_operation(struct rnd_state *random)
{
	switch (below(random, 8)) {
	case 0 ... 1:
		KUNIT_EXPECT_EQ(fixture.test, fixture_modeset(below(random, 2)), 0);
		break;
	case 2 ... 3:
		fixture_off();
		break;
	case 4:
		random_write(random);
		break;
	case 5:
		sim.fail_call = sim.calls + 1 + below(random, 8);
		break;
	case 6:
		/* No driver can put a PWM that rests high to sleep safely. */
		if (sim_pwm_rests_low() && !below(random, 4)) {
			sim.fail_call = 0;
			fixture_sleep(below(random, 700));
		}
		fallthrough;
	default:
		random_pause(random);
	}
}

/* Any of the habits of real suppliers and hosts that can come together. */
static unsigned long random_habits(struct rnd_state *random, unsigned long wiring)
{
	unsigned long habits = prandom_u32_state(random) &
			       (BIT(SIM_PMIC) | BIT(SIM_GPIO_UNREADABLE) | BIT(SIM_PWM_UNREADABLE) |
				BIT(SIM_PWM_NO_ZERO) | BIT(SIM_PWM_NO_SUSPEND) |
				BIT(SIM_PWM_FORGETS) | BIT(SIM_BUS_STALLS_ONCE) |
				BIT(SIM_HOST_VIDEO_FIRST) | BIT(SIM_HOST_RESETS_VIDEO));

	if (wiring & BIT(SIM_PWM_INVERTED))
		habits &= ~BIT(SIM_PWM_NO_ZERO);
	if (habits & BIT(SIM_PWM_NO_ZERO))
		habits |= BIT(SIM_PWM_RESTS_LOW);
	if (!(habits & BIT(SIM_HOST_VIDEO_FIRST)))
		habits |= BIT(SIM_HOST_CHECKS_VDD);

	return habits;
}

static void random_operations_break_nothing(struct kunit *test)
{
	unsigned int round = (const char *const *)fixture_row(test) - rounds;
	u64 state = (u64)seed << 32 | (sim.sheet - sim_sheets) << 16 | round << 8;
	const struct fixture_wiring *wiring = fixture_wiring(round);
	struct writer *users = kunit_kcalloc(test, USERS, sizeof(*users), GFP_KERNEL);
	bool detect = round % 2 && sim.sheet->edid[0];
	struct rnd_state random;
	int i;

	KUNIT_ASSERT_NOT_NULL(test, users);
	/* Hashed, because the generator ignores the lowest bit of its seed. */
	prandom_seed_state(&random, hash_64(state, 32));
	fixture_reset(sim.sheet, wiring->quirks | random_habits(&random, wiring->quirks));
	kunit_info(test, "quirks %#lx\n", sim.quirks);
	fixture_start(fixture_text("%s %s %s", wiring->changes, detect ? NODE_DETECT : NODE_DDC,
				   sim.sheet->has_dcr ? NODE_DCR : ""));
	/* Threads switch only while one sleeps, so let each call do that. */
	sim.latency_us = 150;
	sim.stop_delay_ms = below(&random, 2) * 20;

	for (i = 0; i < USERS; i++) {
		prandom_seed_state(&users[i].random, hash_64(state + 1 + i, 32));
		INIT_WORK(&users[i].work, user_thread);
		queue_work(system_unbound_wq, &users[i].work);
	}
	for (i = 0; i < HOST_OPERATIONS; i++)
		host_operation(&random);
	for (i = 0; i < USERS; i++)
		flush_work(&users[i].work);
	for (i = 0; i < HOST_OPERATIONS && sim.edges[SIM_PWM] <= PWM_EDGES; i++)
		host_operation(&random);

	sim.fail_call = 0;
	fixture_off();
	fixture_pause(50);
	KUNIT_EXPECT_EQ(test, fixture_on(), 0);

	KUNIT_EXPECT_EQ(test, fixture_write("bl_power", 0), 0);
	KUNIT_EXPECT_EQ(test, fixture_write("brightness", fixture_read("max_brightness")), 0);
	KUNIT_EXPECT_EQ(test, fixture_modeset(0), 0);
	KUNIT_EXPECT_EQ(test, fixture_lit(), SIM_LIT);
	KUNIT_EXPECT_EQ(test, sim.duty_ns, sim.period_ns);
	KUNIT_EXPECT_GT(test, sim.edges[SIM_PWM], PWM_EDGES);
	if (sim_has(SIM_HOST_VIDEO_FIRST) && !sim_has(SIM_VDD_TIED))
		fixture_expect_unpowered_video();
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(random_operations_break_nothing, each_round),
	{ }
};

FIXTURE_SUITE("random", cases);
