# SPDX-License-Identifier: GPL-2.0-only
"""
The package's own steps, in Buildroot's order. Buildroot builds the module by
itself, with the plain call to Kbuild that tests/kernels makes.
"""

import re

import pytest

from image_build import (OVERLAY, check_on_a_board, copy_source, headers,
                         panel_of)
from machines import ROOT, Error, debian, run

STEPS = """
qstrip = $(subst ",,$1)
INSTALL = install
include $(BR2_EXTERNAL_AUO_LVDS_PATH)/external.mk

$(BUILD)/.stamp:
\t$(PANEL_AUO_LVDS_CONFIGURE_CMDS)
\t$(PANEL_AUO_LVDS_BUILD_CMDS)
\t$(PANEL_AUO_LVDS_INSTALL_TARGET_CMDS)
\t$(PANEL_AUO_LVDS_INSTALL_IMAGES_CMDS)
"""
OWN_OVERLAY = """
#include <dt-bindings/gpio/gpio.h>
#include "beagleplay.dtso"

&auo_panel {
    compatible = "auo,b101ew05";
    led-enable-gpios = <&main_gpio1 14 GPIO_ACTIVE_HIGH>;
};
"""


def build(folder, overlay):
    source, kernel = headers(debian.ARMHF_6_12)
    # Buildroot builds a kernel in its source.
    linux = folder / "linux"
    (linux / "include").mkdir(parents=True)
    for name in "Makefile", "include/config", "include/generated":
        (linux / name).symlink_to(kernel / name)
    (linux / "include/dt-bindings").symlink_to(source / "include/dt-bindings")

    run("make", "-f", "-", f"BUILD={copy_source(folder / 'build')}",
        f"BR2_EXTERNAL_AUO_LVDS_PATH={ROOT}/packaging/buildroot",
        f'BR2_PACKAGE_PANEL_AUO_LVDS_OVERLAY="{overlay}"',
        f"LINUX_DIR={linux}", f"TARGET_DIR={folder}/target",
        f"BINARIES_DIR={folder}/images", stdin=STEPS, cwd=folder)


def test_image_has_check_and_loads_the_module(tmp_path):
    build(tmp_path, "")
    assert not list(tmp_path.glob("images/*"))
    loaded, = tmp_path.glob("target/etc/modules-load.d/*.conf")
    assert loaded.read_text() == "panel_auo_lvds\n"
    assert re.search("Nothing is wrong.*\nstatus 0\n",
                     check_on_a_board(tmp_path / "target"))


def test_boards_overlay(tmp_path):
    build(tmp_path, OVERLAY)
    assert panel_of(tmp_path / "images/auo-lvds.dtbo") == "auo,lvds-panel"


def test_own_overlay_includes_a_boards_and_the_kernels_macros(tmp_path):
    (tmp_path / "own.dtso").write_text(OWN_OVERLAY)
    build(tmp_path, tmp_path / "own.dtso")
    assert panel_of(tmp_path / "images/auo-lvds.dtbo") == "auo,b101ew05"


def test_overlay_that_the_command_wrote(tmp_path):
    run(ROOT / "tools/auo-lvds", "overlay", "imx8mp-evk", "b101ew05",
        "--no-try", cwd=tmp_path)
    build(tmp_path, tmp_path / "auo-lvds-imx8mp-evk-b101ew05.dts")
    assert panel_of(tmp_path / "images/auo-lvds.dtbo") == "auo,b101ew05"


def test_missing_overlay_is_named(tmp_path):
    with pytest.raises(Error, match='DTSO="evk.dtso" is not a file; name'):
        build(tmp_path, "evk.dtso")
