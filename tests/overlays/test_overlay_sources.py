# SPDX-License-Identifier: GPL-2.0-only
"""What it takes to add a model or a board, and the package's own order."""

import ast
import shutil
import subprocess

import pytest

from auo_lvds.hardware import models as descriptors
from machines import ROOT, models, run
from machines.datasheets import sheets
from overlay_build import BOARDS, Tree, compiled, scratch


def test_every_descriptor_is_read():
    assert sorted(descriptors.known()) == models()


@pytest.mark.parametrize("name", models())
def test_a_descriptor_reads_as_its_datasheet(name):
    model, sheet = descriptors.known()[name], sheets()[name]
    assert [(mode.khz, mode.h, mode.v) for mode in model.modes] == [
        (khz, sheet.h, sheet.v) for khz in sheet.khz if khz]
    for field in "links", "mapping", "has_dcr", "pwm_hz", "htotal", "vtotal":
        assert getattr(model, field) == getattr(sheet, field)


def checkout():
    top = scratch()
    for folder in "dts", "panels", "tools":
        shutil.copytree(ROOT / folder, top / folder)
    return top


def test_one_descriptor_brings_a_new_model_to_every_board():
    top, out = checkout(), scratch()
    text = (top / "panels/b101ew02.c").read_text()
    (top / "panels/b101new.c").write_text(
        text.replace("ew02", "new").replace("EW02", "NEW")
        .replace(".edid_code", "/* none */ .unused")
        .replace(".min = 0, .max = 50000", ".min = 40000, .max = 50000"))
    table = top / "panels/table.c"
    table.write_text(table.read_text().replace(
        "\t{ }", '\t{ .compatible = "auo,b101new", '
        ".data = &auo_lvds_b101new },\n\t{ }"))
    run(top / "dts/build", out)

    assert "\nb101new|" in (out / "models.txt").read_text()
    for board in BOARDS:
        panel = Tree(compiled((out / f"boards/{board}/b101new.dts").read_text()
                              )).labelled("auo_panel")
        assert panel.compatible == "auo,b101new"
        assert "ddc-i2c-bus" not in panel.props
    parameters = Tree(out / "rpi/auo-lvds-rpi5.dtbo")["/__overrides__"].props
    assert b"-24" in parameters["b101new"]

    def warns(board, model="B101NEW"):
        return "limit of 50 ms" in " ".join(run(
            top / "tools/auo-lvds", "overlay", board, model, "--no-try",
            cwd=out).split())

    assert warns("rpi5") and not warns("rk3288-firefly")
    # The driver counts the bridge's 23 ms towards this one's 30.
    assert not warns("rpi5", "g121ean012")


@pytest.mark.parametrize("text, remedy", [
    ("// title: Mine\n// vdd: PH8\n\n%include hosts/sun7i.dtsi\n", "1.1.0"),
    ('#define BOARD_NAME "Mine"\n#include "../hosts/sun7i.dtsi"\n', "1.0.0"),
    ('#include "bananapi-m1.dtso"\n', "no entry in BOARDS"),
    ("/dts-v1/;\n/ {\n\tgpio = <1 A_MACRO>;\n};\n", "gpio = <1 A_MACRO>;"),
], ids=["1.1.0", "1.0.0", "no record", "macro"])
def test_a_stray_board_file_is_told_what_to_do(text, remedy):
    top, out = checkout(), scratch()
    (top / "dts/boards/mine.dtso").write_text(text)
    done = subprocess.run([top / "dts/build", out], text=True,
                          capture_output=True)
    assert done.returncode == 1 and done.stderr.count("\n") == 1
    assert all(words in done.stderr
               for words in ("mine.dtso", remedy, '"Adding a board"'))
    assert not list(out.iterdir())


def test_the_packages_imports_run_one_way():
    order = ["commands", "boot", "overlay", "edid", "hardware", "devicetree"]
    for path in ROOT.glob("tools/auo_lvds/*/*.py"):
        used = {name.partition(".")[0]
                for node in ast.walk(ast.parse(path.read_text()))
                if isinstance(node, ast.ImportFrom) and node.level == 2
                for name in [node.module or "",
                             *(each.name for each in node.names
                               if not node.module)]}
        assert not used & set(order[:order.index(path.parent.name)]), path
