# SPDX-License-Identifier: GPL-2.0-only
"""The models are the driver's, and a new one needs only its descriptor."""

import shutil

import pytest

from auo_lvds import models as descriptors
from machines import ROOT, models, run
from machines.datasheets import sheets
from overlay_build import BOARDS, Tree, scratch


def test_every_descriptor_is_read():
    assert sorted(descriptors.known()) == models()


@pytest.mark.parametrize("name", models())
def test_a_descriptor_reads_as_its_datasheet(name):
    model, sheet = descriptors.known()[name], sheets()[name]
    assert [(mode.khz, mode.h, mode.v) for mode in model.modes] == [
        (khz, sheet.h, sheet.v) for khz in sheet.khz if khz]
    for field in "links", "mapping", "has_dcr", "pwm_hz", "htotal", "vtotal":
        assert getattr(model, field) == getattr(sheet, field)


def test_one_descriptor_brings_a_new_model_to_every_board():
    top, out = scratch(), scratch()
    for folder in "dts", "panels", "tools":
        shutil.copytree(ROOT / folder, top / folder)
    text = (top / "panels/b101ew02.c").read_text()
    (top / "panels/b101new.c").write_text(
        text.replace("ew02", "new").replace("EW02", "NEW")
        .replace(".edid_code", "/* none */ .unused")
        .replace(".min = 0, .max = 50000", ".min = 30000, .max = 50000"))
    table = top / "panels/table.c"
    table.write_text(table.read_text().replace(
        "\t{ }", '\t{ .compatible = "auo,b101new", '
        ".data = &auo_lvds_b101new },\n\t{ }"))
    run(top / "dts/build", out)

    assert "\nb101new|" in (out / "models.txt").read_text()
    for board in BOARDS:
        overlay = (out / f"boards/{board}/b101new.dts").read_text()
        assert '"auo,b101new"' in overlay and "ddc-i2c-bus" not in overlay
    parameters = Tree(out / "rpi/auo-lvds-rpi5.dtbo")["/__overrides__"].props
    assert b"-24" in parameters["b101new"]

    def warns(board):
        return "limit of 50 ms" in " ".join(run(
            top / "tools/auo-lvds", "overlay", board, "B101NEW", "--no-try",
            cwd=out).split())

    assert warns("rpi5") and not warns("rk3288-firefly")
