/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A live device tree for one case.
 */

#ifndef AUO_LVDS_FIXTURE_TREE_H
#define AUO_LVDS_FIXTURE_TREE_H

struct device;
struct kunit;

void fixture_tree_build(struct kunit *test, const char *words);
struct device *fixture_tree_populate(const char *path);
void fixture_tree_remove(void);

#endif /* AUO_LVDS_FIXTURE_TREE_H */
