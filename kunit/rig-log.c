// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads the kernel's log, as the driver's messages are part of what it does.
 */

#include <linux/kmsg_dump.h>

#include "rig.h"

static u64 rig_log_start;

/* Forget what has been logged so far. */
void rig_log_mark(void)
{
	struct kmsg_dump_iter iter;

	kmsg_dump_rewind(&iter);
	rig_log_start = iter.next_seq;
}

/* How many lines hold both texts, leaving out the driver core's verdict. */
int rig_log_count(const char *text, const char *and_text)
{
	struct kmsg_dump_iter iter;
	char line[256];
	int count = 0;
	size_t len;

	kmsg_dump_rewind(&iter);
	iter.cur_seq = rig_log_start;

	while (kmsg_dump_get_line(&iter, false, line, sizeof(line) - 1, &len)) {
		line[len] = '\0';
		count += strstr(line, text) && strstr(line, and_text) &&
			 !strstr(line, "probe with driver");
	}

	return count;
}

/* How many of the driver's messages hold a text. */
int rig_said(const char *text)
{
	return rig_log_count("panel-auo-lvds panel: ", text);
}
