# SPDX-License-Identifier: GPL-2.0-only
"""Every board with every panel that it takes, on the kernel's own trees."""

import re

import pytest

import overlay_schema
import overlay_wiring
from machines import Error
from machines.kernel import source
from overlay_build import (BOARDS, MODELS, applied, base, built, merged,
                           pairings, panel_macros, written)
from overlay_tree import PANEL

each_pairing = pytest.mark.parametrize("board, model", pairings())


@each_pairing
def test_the_panel_is_wired_as_its_host_needs(board, model):
    tree, macros = merged(board, model), panel_macros(model)
    assert overlay_wiring.faults(tree, base(board)) == []
    assert tree[PANEL].compatible == macros["PANEL_COMPATIBLE"]
    assert len(tree[PANEL].endpoints()) == macros["PANEL_LINKS"]


@each_pairing
def test_the_new_nodes_obey_their_bindings(board, model):
    assert overlay_schema.faults(merged(board, model), base(board)) == []


@pytest.mark.parametrize("board", BOARDS)
def test_each_model_has_an_overlay_or_a_reason(board):
    files = list((built() / "boards" / board).iterdir())
    assert sorted(file.stem for file in files) == MODELS
    assert all(file.read_text().strip() for file in files)
    assert (board, "auto") in pairings()


@pytest.mark.parametrize("board", BOARDS)
def test_numbers_are_those_of_the_macros_beside_them(board):
    """The overlays are built without the kernel's headers."""
    text = written(board, "auto").read_text()
    copies = re.findall(r"<(?:&\w+ )?(.*)>[,;] /\* ([A-Z0-9_]+) \*/", text)
    soc = base(board)["/"].strings("compatible")[-1].split(",")[1]
    headers = "".join(file.read_text() for pattern in (
        f"arch/*/boot/dts/**/{soc}-pinfunc.h",
        f"include/dt-bindings/clock/{soc}*-clock.h",
    ) for file in source().glob(pattern))

    assert len(copies) == len(re.findall(r"(?m)^\s*<(0x|&clk)", text))
    for cells, name in copies:
        value = re.search(rf"#define {name}\s+(.*)", headers)[1].lower()
        assert cells.split()[:len(value.split())] == value.split()


@pytest.mark.parametrize("board", [
    "a20-olinuxino-lime2", "imx6q-sabrelite", "rk3288-firefly"])
def test_the_overlays_also_fit_the_trees_of_linux_6_1(board):
    try:
        old = base(board, "6.1")
    except Error as error:
        if "no source of Linux" not in str(error):
            raise
        pytest.skip(str(error))
    for model in (model for each, model in pairings() if each == board):
        tree = applied(old, written(board, model).with_suffix(".dtbo"))
        assert overlay_wiring.faults(tree, old) == []
