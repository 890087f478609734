/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The driver's warnings about a panel, kept so that they outlast the kernel's log.
 */

#ifndef AUO_LVDS_WARNINGS_H
#define AUO_LVDS_WARNINGS_H

#include <linux/compiler.h>

struct device;
struct seq_file;

int auo_lvds_warnings_init(struct device *dev);
__printf(2, 3) void auo_lvds_warn(struct device *dev, const char *fmt, ...);
void auo_lvds_warnings_show(struct device *dev, struct seq_file *s);

#endif /* AUO_LVDS_WARNINGS_H */
