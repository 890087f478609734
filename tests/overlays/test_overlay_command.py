# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds overlay, as a user meets it."""

import re

import pytest

from machines import run
from overlay_build import (BOARDS, MODELS, base, command, compiled, merged,
                           scratch, written)
from overlay_tree import PANEL

A20, RK = "a20-olinuxino-lime2", "rk3288-firefly"


def refusal(*words, **keywords):
    """The one line of a run that fails and writes nothing."""
    cwd = scratch()
    done = command(*words, cwd=cwd, **keywords)
    assert done.returncode in (1, 2)
    assert not done.stdout and not list(cwd.iterdir())
    assert done.stderr.count("\n") == 1
    return done.stderr


def test_the_list_has_every_board_and_model():
    names = re.findall(r"(?m)^  (\S+)", command("--list").stdout)
    assert sorted(names) == sorted(BOARDS + MODELS)


def test_every_option_in_the_help_is_known():
    options = set(re.findall(r"--[a-z-]+", command("--help").stdout))
    assert {"--base", "--rotation", "--vdd-gpio"} <= options
    for option in options:
        assert "no option" not in command(option).stderr


@pytest.mark.parametrize("board", BOARDS)
def test_plain_dtc_compiles_the_dts_to_the_same_dtbo(board):
    dts, dtbo = written(board, "b101ew05"), scratch() / "plain.dtbo"
    run("dtc", "-@", "-I", "dts", "-O", "dtb", "-o", dtbo, dts)
    assert dtbo.read_bytes() == dts.with_suffix(".dtbo").read_bytes()


@pytest.mark.parametrize("board, lines", [
    ("rpi5", ["dtoverlay=NAME"]),
    (A20, ["user_overlays=NAME", "fdtoverlays /boot/dtbo/NAME.dtbo"]),
])
def test_the_advice_installs_the_file_that_its_line_names(board, lines):
    out, root = scratch() / "it's new", scratch()
    said = command(board.upper(), "B101EW05", "--no-try",
                   f"--output={out}").stdout
    name = f"auo-lvds-{board}-b101ew05"
    assert "not been tried" in said
    assert re.findall(r"(?m)^  (?!sudo)(.*)", said) == [
        line.replace("NAME", name) for line in lines]
    for install in re.findall(r"(?m)^  sudo (.*)", said):
        run("sh", "-c", install.replace(" /boot/", f" {root}/boot/"))
    assert len(list(root.rglob(f"{name}.dtbo"))) == len(lines)


def test_rotation_and_mapping_reach_the_panel():
    panel = merged(RK, "auto", "--rotation=90", "--data-mapping", "vesa-24")
    assert panel[PANEL].cells("rotation") == [90]
    assert panel[PANEL].strings("data-mapping") == ["vesa-24"]


@pytest.mark.parametrize("board, pin, label, cells", [
    ("rpi4", "26", "gpio", [26, 0]),
    (A20, "pi19", "pio", [8, 19, 0]),
    (RK, "GPIO5_C2", "gpio5", [18, 0]),
])
@pytest.mark.parametrize("option, path, name", [
    ("--vdd-gpio", "/regulator-auo-vdd", "gpio"),
    ("--vled-gpio", "/regulator-auo-vled", "gpio"),
    ("--led-en-gpio", PANEL, "led-enable-gpios"),
    ("--dcr-gpio", PANEL, "dcr-gpios"),
])
def test_a_pin_can_be_moved(board, pin, label, cells, option, path, name):
    tree = merged(board, "b101ew05", option, pin)
    assert tree[path].follow(name) is tree.labelled(label)
    assert tree[path].cells(name)[1:] == cells
    assert tree.changed_from(merged(board, "b101ew05")) == [tree[path]]


@pytest.mark.parametrize("words, value, remedy", [
    ("", "name a board and a model", "--help"),
    ("rpi4 auto more", '"more"', "--help"),
    ("rpi4 auto --rotate 90", '"--rotate"', "--help"),
    ("rpi4 auto --rotation", "--rotation needs a value", "--help"),
    ("rpi3 auto", '"rpi3"', "rpi4, rpi5"),
    ("rpi4 b101", '"b101"', "b101ew02, b101ew05"),
    (f"{A20} b140rw03", "two LVDS links", "these boards can: imx8mp-evk"),
    ("rpi4 b101xan01", "83333 kHz and the panel takes 66900 to 80000", "rpi5"),
    ("rpi4 auto-dual", "stops at 83333", "rpi-cm4"),
    ("rpi4 auto --rotation 45", '"45"', "0, 90, 180 or 270"),
    ("rpi4 auto --data-mapping vesa-18", '"vesa-18"', "jeida-18"),
    ("rpi4 auto --vdd-gpio 28", '"28"', "0 to 27"),
    ("rpi4 auto --vdd-gpio 22", "gpio 22", "its own pin"),
    ("rpi4 auto --dcr-gpio 12", "gpio 12", "its own pin"),
    (f"{A20} auto --vled-gpio 17", '"17"', "PH8"),
    (f"{RK} auto --led-en-gpio GPIO7_E0", '"GPIO7_E0"', "GPIO7_A3"),
    ("imx6q-sabrelite auto --vdd-gpio 3", '"3"', "fsl,pins"),
    ("rpi4 b101ew02 --dcr-gpio 5", "b101ew02 has no DCR_EN", "leave it out"),
    ("imx8mp-evk auto", '"auto"', "--pixel-clock"),
    ("imx8mp-evk auto --pixel-clock 71.2", '"71.2"', "kHz"),
    ("rpi4 auto --pixel-clock 71200", '"71200"', "leave it out"),
    ("rpi4 auto --base absent.dtb", "absent.dtb", "--no-try"),
])
def test_a_refusal_names_the_value_and_the_remedy(words, value, remedy):
    said = refusal(*words.split())
    assert value in said and remedy in said


def test_an_unfit_base_tree_is_refused():
    def on(file):
        return refusal("rpi4", "auto", "--base", file)

    bare = '/dts-v1/; / { compatible = "brcm,bcm2711"; };'
    assert "firefly,firefly-rk3288" in on(base(RK).file)
    assert "dtc -@" in on(compiled(bare, flags=()))
    assert "i2c_csi_dsi" in on(base("rpi4", stand_in=False).file)
    assert "cannot read" in on(written("rpi4", "auto"))


def test_a_tree_that_lacks_a_target_node_is_refused():
    dtb = scratch() / "other.dtb"
    dtb.write_bytes(base("imx6q-sabrelite").file.read_bytes())
    run("fdtput", "-r", dtb, "/panel-lvds0")
    assert "does not apply" in refusal("imx6q-sabrelite", "auto",
                                       "--base", dtb)


def test_a_running_tree_that_has_an_overlay_already_will_do():
    top = scratch()
    for path, node in merged(A20, "b101ew02").items():
        (top / path[1:]).mkdir(exist_ok=True)
        for name, value in node.props.items():
            (top / path[1:] / name).write_bytes(value)
    done = command(A20, "b101ew05", "--base", top)
    assert f"applies to {top}" in done.stdout


def test_missing_overlays_and_a_bad_directory_are_refused():
    assert "make overlays" in refusal("--list", overlays=scratch())
    file = written("rpi4", "auto")
    assert "--output" in refusal("rpi4", "auto", "--no-try", "--output", file)
