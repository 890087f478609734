# SPDX-License-Identifier: GPL-2.0-only
"""The module on an emulated ARM board, under mainline's Exynos driver."""

import re
import shutil

import pytest

from machines import OUT, ROOT, models, qemu
from machines.datasheets import sheets

BARS = [bytes.fromhex(colour) for colour in
        "ffffff ffff00 00ffff 00ff00 ff00ff ff0000 0000ff 000000".split()]
WHITE = BARS[0]

# All that panel-lvds needs to take the node and light the screen itself.
FALLBACK = """
&auo_panel {
    compatible = PANEL_COMPATIBLE, "panel-lvds";
    data-mapping = PANEL_DATA_MAPPING;
    width-mm = <217>;
    height-mm = <136>;

    panel-timing {
        clock-frequency = <PANEL_CLOCK_HZ>;
        hactive = <PANEL_HACTIVE>;
        hfront-porch = <PANEL_HFRONT_PORCH>;
        hsync-len = <PANEL_HSYNC_LEN>;
        hback-porch = <PANEL_HBACK_PORCH>;
        vactive = <PANEL_VACTIVE>;
        vfront-porch = <PANEL_VFRONT_PORCH>;
        vsync-len = <PANEL_VSYNC_LEN>;
        vback-porch = <PANEL_VBACK_PORCH>;
    };
};
"""


def check_screen(path, width, height):
    ppm = path.read_bytes()
    header = re.match(rb"P6\s(\d+) (\d+)\s255\s", ppm)
    assert (int(header[1]), int(header[2])) == (width, height)

    # Some versions of QEMU pad the rows.
    stride = (len(ppm) - header.end()) // height
    rows = [ppm[start:start + 3 * width]
            for start in range(header.end(), len(ppm), stride)]
    bars = b"".join(BARS[x * 8 // width] for x in range(width - 1)) + WHITE
    assert rows[0] == rows[-1] == WHITE * width
    assert {(row[:3], row[-3:]) for row in rows} == {(WHITE, WHITE)}
    assert [y for y, row in enumerate(rows) if row == bars] == list(
        range(height // 2, height - 1))

    # The console's grey text on black.
    assert {byte for row in rows[1:height // 2]
            for byte in row[3:-3]} == {0x00, 0xaa}


def show(model, work, name, changes="", options=""):
    overlay = f'#include "{ROOT}/tests/arm/smdkc210.dtso"\n'
    trace = qemu.boot(f'#include "panels/{model}.dtsi"\n{overlay}{changes}',
                      work, options)
    (OUT / "arm").mkdir(parents=True, exist_ok=True)
    shutil.copy(work / "screen.png", OUT / f"arm/{name}.png")
    (OUT / f"arm/{name}.log").write_text(trace.log + trace.out)

    assert trace.warnings == []
    assert "after: bound to [panel-auo-lvds]" in trace.out
    assert f"model: {sheets()[model].name}\n" in trace.out
    for line in ("state: enabled", "power-supply: on", "led-supply: on",
                 "pwms: on"):
        assert line in trace.out
    check_screen(work / "screen.ppm", sheets()[model].h[0],
                 sheets()[model].v[0])
    return trace


@pytest.mark.parametrize("model", models())
def test_picture_fills_the_mode(model, tmp_path):
    assert "before: bound to []" in show(model, tmp_path, model).out


# As "overlay this" leaves a node that must keep the fallback
NO_SIZE = "&auo_panel { /delete-property/ width-mm; };"


@pytest.mark.parametrize("changes, options", [
    (NO_SIZE, ""), ("", "initcall_blacklist=panel_lvds_driver_init")],
    ids=["by the node", "by the command line"])
def test_built_in_panel_lvds_gives_way_as_advised(changes, options, tmp_path):
    trace = show("b101ew05", tmp_path, "fallback", FALLBACK + changes, options)
    assert "before: bound to []" in trace.out
