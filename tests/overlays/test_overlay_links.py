# SPDX-License-Identifier: GPL-2.0-only
"""The command's count of links. The driver and check have the same cases."""

import re

import pytest

from auo_lvds.devicetree.tree import Tree
from auo_lvds.hardware import graph
from machines import ROOT
from machines.trees import compile_tree


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/cases/links/*.dts")),
                         ids=lambda path: path.stem)
def test_the_links_are_counted_by_the_rule(path):
    text = path.read_text()
    [panel] = graph.panels(Tree(compile_tree(text, path.parent)))
    assert graph.links(panel) == int(re.search(r"// links: (\d)", text)[1])
