# SPDX-License-Identifier: GPL-2.0-only
"""dts/panels agrees with the driver, and is all that a new model needs."""

import shutil

import pytest

from machines import ROOT, models, run
from overlay_build import (BOARDS, MODELS, PARTS, descriptor, panel_macros,
                           scratch)
from overlay_tree import Tree

MAPPINGS = {"MEDIA_BUS_FMT_RGB666_1X7X3_SPWG": "jeida-18",
            "MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA": "jeida-24",
            "MEDIA_BUS_FMT_RGB888_1X7X4_SPWG": "vesa-24"}


def test_there_is_an_include_for_each_model_and_for_detection():
    assert MODELS == sorted(["auto", "auto-dual", *models()])


@pytest.mark.parametrize("model", models())
def test_the_include_agrees_with_the_descriptor(model):
    fields = descriptor(model)
    limits = [10000 * limit for limit in fields.get("clock", ())]
    wanted = {
        "COMPATIBLE": f"auo,{model}",
        "LINKS": fields["links"],
        "DATA_MAPPING": MAPPINGS[fields["bus_format"]],
        "HAS_DCR": int("has_dcr" in fields),
        "CLOCK_HZ": fields["pixelclock"],
        "SLOW_CLOCK_HZ": fields.get("low_rate_clock"),
        "MIN_CLOCK_HZ": min(limits, default=None),
        "MAX_CLOCK_HZ": max(limits, default=None),
    } | {f"{axis}{part}".upper(): fields[axis + part] for axis in "hv"
         for part in PARTS}
    macros = panel_macros(model)
    assert {name: macros.get(f"PANEL_{name}") for name in wanted} == wanted


def test_one_include_brings_a_new_model_to_every_board():
    dts, out = shutil.copytree(ROOT / "dts", scratch() / "dts"), scratch()
    text = (dts / "panels/b101ew02.dtsi").read_text()
    (dts / "panels/b101new.dtsi").write_text(text.replace("ew02", "new"))
    run(dts / "build", out)

    assert "\nb101new|" in (out / "models.txt").read_text()
    for board in BOARDS:
        overlay = out / f"boards/{board}/b101new.dts"
        assert '"auo,b101new"' in overlay.read_text()
    parameters = Tree(out / "rpi/auo-lvds-rpi5.dtbo")["/__overrides__"].props
    assert "b101new" in parameters
