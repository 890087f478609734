// SPDX-License-Identifier: GPL-2.0-only
/*
 * Builds a live device tree under /fixture from words, so that a case can state how
 * its node differs from a good one:
 *
 *	node/flag		an empty property
 *	node/name=1,&other	cells: numbers, and phandles by path
 *	node/name='one|two	strings
 *	-node/na		drop the earlier words that start so
 *
 * A word replaces an earlier one for the same property.
 */

#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>

#include <kunit/test.h>

#include "fixture-tree.h"

#define FIXTURE_MAX_WORDS		128
#define FIXTURE_MAX_NODES		24
#define FIXTURE_FIRST_PHANDLE	0x5000

static struct fixture_tree {
	struct kunit *test;
	struct of_changeset changeset;
	char paths[FIXTURE_MAX_NODES][48];
	struct device_node *nodes[FIXTURE_MAX_NODES];
	int num_nodes;
	bool applied;
} tree;

/* The index of a node, which is made if need be. The empty path is /fixture. */
static int fixture_node(const char *path)
{
	const char *name = kbasename(path);
	struct device_node *parent = of_root;
	char above[sizeof(tree.paths[0])] = "";
	int i;

	for (i = 0; i < tree.num_nodes; i++)
		if (!strcmp(tree.paths[i], path))
			return i;

	if (name != path)
		strscpy(above, path, name - path);
	if (*path)
		parent = tree.nodes[fixture_node(above)];

	i = tree.num_nodes;
	KUNIT_ASSERT_LT(tree.test, i, FIXTURE_MAX_NODES);
	strscpy(tree.paths[i], path);
	tree.nodes[i] = of_changeset_create_node(&tree.changeset, parent, *path ? name : "fixture");
	KUNIT_ASSERT_NOT_NULL(tree.test, tree.nodes[i]);

	/* As an overlay's node, it keeps its phandle, and a leak of it is logged. */
	of_node_set_flag(tree.nodes[i], OF_OVERLAY);
	tree.nodes[i]->phandle = FIXTURE_FIRST_PHANDLE + i;
	tree.nodes[i]->name = tree.nodes[i]->full_name;
	of_node_put(tree.nodes[i]);

	return tree.num_nodes++;
}

static int fixture_add_property(char *value)
{
	char *path = strsep(&value, "="), *name = strrchr(path, '/');
	const char *strings[4];
	struct device_node *np;
	u32 cells[4];
	int n;

	*name++ = '\0';
	np = tree.nodes[fixture_node(path)];

	if (!value)
		return of_changeset_add_prop_bool(&tree.changeset, np, name);

	if (*value == '\'') {
		for (n = 0, value++; value && n < ARRAY_SIZE(strings); n++)
			strings[n] = strsep(&value, "|");
		return of_changeset_add_prop_string_array(&tree.changeset, np, name, strings, n);
	}

	for (n = 0; value && n < ARRAY_SIZE(cells); n++) {
		const char *cell = strsep(&value, ",");

		if (*cell == '&')
			cells[n] = FIXTURE_FIRST_PHANDLE + fixture_node(cell + 1);
		else if (kstrtou32(cell, 0, &cells[n]))
			return -EINVAL;
	}

	return of_changeset_add_prop_u32_array(&tree.changeset, np, name, cells, n);
}

static bool fixture_overrules(const char *later, const char *word)
{
	size_t len = strcspn(later, "=");

	if (*later == '-')
		return str_has_prefix(word, later + 1);

	return len == strcspn(word, "=") && !strncmp(later, word, len);
}

void fixture_tree_build(struct kunit *test, const char *text)
{
	char *rest = kunit_kmalloc(test, strlen(text) + 1, GFP_KERNEL);
	char *words[FIXTURE_MAX_WORDS];
	int i, j, n = 0;

	KUNIT_ASSERT_NOT_NULL(test, rest);
	memcpy(rest, text, strlen(text) + 1);
	tree.test = test;

	while (rest) {
		KUNIT_ASSERT_LT(tree.test, n, FIXTURE_MAX_WORDS);
		words[n] = strsep(&rest, " ");
		if (*words[n])
			n++;
	}

	of_changeset_init(&tree.changeset);

	/* Without this, the regulator core gives no dummies and cuts no unused rail. */
	if (!of_property_present(of_root, "compatible"))
		KUNIT_ASSERT_EQ(tree.test,
				of_changeset_add_prop_string(&tree.changeset, of_root, "compatible",
							     "test,auo-lvds-machine"), 0);

	for (i = 0; i < n; i++) {
		for (j = i + 1; j < n && !fixture_overrules(words[j], words[i]); j++)
			;
		if (j == n && *words[i] != '-')
			KUNIT_ASSERT_EQ_MSG(tree.test, fixture_add_property(words[i]), 0,
					    "%s", words[i]);
	}

	KUNIT_ASSERT_EQ(tree.test, of_changeset_apply(&tree.changeset), 0);
	tree.applied = true;
}

/* Make a node's device, if there is such a node, and let it probe. */
struct device *fixture_tree_populate(const char *path)
{
	struct platform_device *pdev = NULL;
	int i;

	for (i = 0; i < tree.num_nodes; i++)
		if (!strcmp(tree.paths[i], path))
			pdev = of_platform_device_create(tree.nodes[i], path, NULL);
	wait_for_device_probe();

	return pdev ? &pdev->dev : NULL;
}

void fixture_tree_remove(void)
{
	/* Detaching a node removes its device. */
	if (tree.applied)
		KUNIT_EXPECT_EQ(tree.test, of_changeset_revert(&tree.changeset), 0);
	if (tree.num_nodes)
		of_changeset_destroy(&tree.changeset);

	memset(&tree, 0, sizeof(tree));
}
