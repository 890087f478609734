# SPDX-License-Identifier: GPL-2.0-only
"""The text and the files that people give to auo-lvds overlay."""

import os
import subprocess

import pytest

from auo_lvds import Error
from auo_lvds.devicetree import dtc
from auo_lvds.hardware import modeline
from machines import ROOT, run
from overlay_build import base, command, refusal, said, scratch, written

*FORMS, NO_SYNC = [line for line in (ROOT / "tests/cases/modelines.txt")
                   .read_text().splitlines() if not line.startswith("# ")]
EDGES = "1280 1328 1360 1440 800 803 809 823"
XRANDR = """  1280x800 (0x45) 71.100MHz +HSync -VSync *current +preferred
        h: width  1280 start 1328 end 1360 total 1440 skew    0 clock  49.38KHz
        v: height  800 start  803 end  809 total  823           clock  59.99Hz
"""
A20 = "a20-olinuxino-lime2"


@pytest.mark.parametrize("text, polarities", [
    *zip(FORMS, [(0, 0), (0, 0), (0, 0), (1, 1)], strict=True),
    (XRANDR, (1, 0)),
    (f"  #0 1280x800 59.99 {EDGES} 71100 flags: nhsync, pvsync; type: driver",
     (0, 1)),
    (f"1280x800 60 {EDGES} 71100", (0, 0)),
    (f'[  2.104] [drm:drm_mode_debug_printmodeline] Modeline 33:"1280x800" 60 '
     f"71100 {EDGES} 0x48 0x9", (1, 0)),
    ('CONFIG_VIDEO_LCD_MODE="x:1280,y:800,pclk_khz:71100,le:80,ri:48,up:14,'
     'lo:3,hs:32,vs:6,sync:2,vmode:0"', (0, 1)),
    ("dtoverlay=vc4-kms-dpi-generic,hactive=1280,hfp=48,hsync=32,hbp=80\r\n"
     "dtparam=vactive=800,vfp=3,vsync=6,vbp=14,hsync-invert\r\n"
     "dtparam=clock-frequency=71100000", (0, 1)),
    ("dpi_timings=1280 1 48 32 80 800 0 3 6 14 0 0 0 60 0 71100000 5", (1, 0)),
    ("clock-frequency = <71100000>; hactive = <0x500>; hfront-porch = <48>; "
     "hsync-len = <32>; hback-porch = <80>; vactive = <800>; vfront-porch = "
     "<3>; vsync-len = <6>; vback-porch = <14>; vsync-active = <1>;", (0, 1)),
])
def test_a_mode_is_read_as_each_program_has_it(text, polarities):
    mode = modeline.parse(text)
    assert (mode.khz, mode.h, mode.v) == (71100, (1280, 48, 32, 80),
                                          (800, 3, 6, 14))
    assert (mode.hsync_high, mode.vsync_high) == polarities


@pytest.mark.parametrize("text, reason", [
    (f'"1280x800i": 60 71100 {EDGES} 0x48 0x1a', "not progressive"),
    (FORMS[2].replace("vmode:0", "vmode:1"), "not progressive"),
    (FORMS[3].replace("hfp=48,", ""), "not one modeline"),
    (XRANDR + XRANDR.replace("71.1", "47.4"), "not one modeline"),
    ("71.1 1280 1280 1280 1280 800 803 809 823", "rising order")])
def test_a_mode_that_cannot_be_used_is_refused(text, reason):
    with pytest.raises(Error, match=reason):
        modeline.parse(text)


def with_modeline(text, model="auto"):
    out = scratch()
    printed = said(command("rpi5", model, "--no-try", "--modeline", text,
                           cwd=out))
    return printed, next(out.glob("*.dts")).read_text()


def test_a_sync_may_have_no_width():
    _, source = with_modeline(NO_SYNC)
    assert "hsync-len = <0>;" in source and "vsync-len = <0>;" in source


def test_u_boots_depth_is_taken():
    printed, _ = with_modeline(FORMS[2].replace("depth:18", "depth:24"))
    assert "as vesa-24" in printed and "assumed" not in printed


def test_a_width_that_cvt_has_rounded_is_pointed_out():
    cvt = "72.25 1368 1416 1448 1528 768 771 781 790 +hsync -vsync"
    assert "round a width of 1366 to 1368" in with_modeline(cvt)[0]
    assert "round a width of 1366 to 1368" in refusal(
        "rpi5", "b116xw03v0", "--no-try", "--modeline", cvt)
    assert "round" not in with_modeline(cvt.replace("1368", "1366"))[0]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16",
                                      "utf-16-be"])
def test_a_dumped_tree_serves_as_the_base(encoding):
    tree, dump = base(A20), scratch() / "running.dts"
    dump.write_text(
        "<stdout>: Warning (unit_address_vs_reg): /memory: node has a reg\n"
        + run("dtc", "-q", "-O", "dts", tree.file), encoding, newline="\r\n")
    assert {path: node.props for path, node in dtc.read_tree(dump).items()} \
        == {path: node.props for path, node in tree.items()}


def test_an_edited_overlay_may_be_utf_16():
    dts = scratch() / "mine.dts"
    dts.write_text(written(A20, "b101ew05").read_text(), "utf-16")
    assert "1280x800 at 60.2 Hz" in said(command("--try", dts, "--base",
                                                 base(A20).file))


@pytest.mark.parametrize("words", ["this auto --base", "rpi4 auto --base",
                                   "--try"])
def test_endless_input_is_refused(words):
    assert "over 8 MiB" in refusal(*words.split(), "/dev/zero")


def test_a_tilde_is_the_home_directory():
    home, here = scratch(), scratch()
    subprocess.run([ROOT / "tools/auo-lvds", "overlay", "rpi5", "auto",
                    "--no-try", "--output=~/x"], cwd=here, check=True,
                   env={**os.environ, "HOME": str(home)})
    assert not list(here.iterdir())
    assert (home / "x/auo-lvds-rpi5-auto.dtbo").exists()


@pytest.mark.parametrize("board, line, move", [
    ("imx6q-sabrelite", "gpio = <&gpio2 7 0>;", "GPIO2_IO07 to GPIO1_IO21"),
    ("imx8mp-evk", "ddc-i2c-bus = <&i2c2>;", "I2C2 to I2C5"),
    ("imx6q-sabrelite", "gpio = <&gpio1 21 0>;", ""),
    (A20, "ddc-i2c-bus = <&i2c2>;", "")])
def test_replacing_a_file_of_1_0_0_warns_if_its_pins_have_moved(board, line,
                                                                move):
    dts = scratch() / f"auo-lvds-{board}-b101ew05.dts"
    dts.write_text("// SPDX-License-Identifier: GPL-2.0-only OR MIT\n"
                   f"/* panel-auo-lvds: b101ew05 on {board} */\n{line}\n")
    printed = said(command(board, "b101ew05", "--no-try", cwd=dts.parent))
    assert move in printed and ("had other pins" in printed) == bool(move)
