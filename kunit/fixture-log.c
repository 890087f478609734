// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads the kernel's log, as the driver's messages are part of what it does.
 */

#include <linux/kmsg_dump.h>

#include "fixture.h"

static u64 fixture_log_start;

/* Forget what has been logged so far. */
void fixture_log_mark(void)
{
	struct kmsg_dump_iter iter;

	kmsg_dump_rewind(&iter);
	fixture_log_start = iter.next_seq;
}

/* How many lines hold both texts, leaving out the driver core's verdict. */
int fixture_log_count(const char *text, const char *and_text)
{
	struct kmsg_dump_iter iter;
	char line[256];
	int count = 0;
	size_t len;

	kmsg_dump_rewind(&iter);
	iter.cur_seq = fixture_log_start;

	while (kmsg_dump_get_line(&iter, false, line, sizeof(line) - 1, &len)) {
		line[len] = '\0';
		count += strstr(line, text) && strstr(line, and_text) &&
			 !strstr(line, "probe with driver");
	}

	return count;
}

/* How many of the driver's messages hold a text. */
int fixture_said(const char *text)
{
	return fixture_log_count("panel-auo-lvds panel: ", text);
}
