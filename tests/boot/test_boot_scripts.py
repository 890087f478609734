# SPDX-License-Identifier: GPL-2.0-only
"""
Armbian and Toradex. Debian has neither's boot script, so U-Boot runs one that
takes the same steps.
"""

import pytest

from auo_lvds.devicetree.tree import Tree
from boot_systems import (ARMBIAN, LIME2, NEW, NEWER, TORADEX, add_kernel,
                          boot, command, gets, makers_overlay, model_in, put,
                          scripted, snapshot)


@pytest.mark.parametrize("kind, text", [
    (ARMBIAN, "overlay_prefix=sun7i-a20\noverlays=m"),
    (ARMBIAN, "user_overlays=gone\r\nuser_overlays=m \r\n"),
    (TORADEX, "fdt_overlays=m.dtbo")], ids=["armbian", "crlf", "toradex"])
def test_u_boot_applies_ours_after_the_makers(tmp_path, kind, text):
    scripted(tmp_path, kind, text)
    before = snapshot(tmp_path)
    command(tmp_path, "enable", "lime2", "b101ew05")
    tree = boot(tmp_path).tree
    assert model_in(tree) == "b101ew05" and "maker" in tree.root.props
    assert tree.labelled("pwm").enabled
    command(tmp_path, "disable")
    assert snapshot(tmp_path) == before


@pytest.mark.parametrize("text, enabled, left", [
    ("", "user_overlays=auo-lvds\n", None),
    ("a=1\r\n", "a=1\r\nuser_overlays=auo-lvds \r\n", None),
    ("user_overlays=\n", "user_overlays= auo-lvds\n", None),
    ("#user_overlays=m\n", "#user_overlays=m\nuser_overlays=auo-lvds\n", None),
    ("user_overlays=auo-lvds-lime2-auto m\n", "user_overlays=m auo-lvds\n",
     "user_overlays=m\n"),
    ("user_overlays=edited\n", "user_overlays=auo-lvds\n", "")])
def test_the_list_gets_one_of_ours(tmp_path, text, enabled, left):
    file = scripted(tmp_path, ARMBIAN, text)
    makers_overlay(tmp_path / "boot/overlay-user/edited.dtbo",
                   "&{/} { panel-auo-lvds { }; };")
    for model in "b101ew02", "b101ew05":
        command(tmp_path, "enable", "lime2", model)
        assert file.read_bytes().decode() == enabled
    command(tmp_path, "disable")
    assert file.read_bytes().decode() == (text if left is None else left)


def test_an_overlay_that_was_added_after_ours_stays(tmp_path):
    file = scripted(tmp_path, ARMBIAN, "")
    command(tmp_path, "enable", "lime2", "b101ew05")
    put(file, "user_overlays=auo-lvds m\n")
    command(tmp_path, "disable")
    assert file.read_text() == "user_overlays=m\n"


def test_a_pin_that_the_makers_overlay_has_is_refused(tmp_path):
    scripted(tmp_path, ARMBIAN, "user_overlays=m\n")
    makers_overlay(tmp_path / "boot/overlay-user/m.dtbo",
                   "&{/} { relay { enable-gpios = <&pio 7 8 0>; }; };")
    assert "/relay" in command(tmp_path, "enable", "lime2", "auto", fails=True)


def test_an_armbian_script_without_overlays_gets_a_merged_tree(tmp_path):
    file = scripted(tmp_path, ARMBIAN | dict(loops=""), f"fdtfile={LIME2}\n")
    command(tmp_path, "enable", "b101ew05")
    assert model_in(boot(tmp_path).tree) == "b101ew05"

    add_kernel(tmp_path, NEWER)
    (tmp_path / f"boot/vmlinuz-{NEW}").unlink()
    (tmp_path / f"usr/lib/linux-image-{NEWER}").rename(
        tmp_path / f"boot/dtb-{NEWER}")
    (tmp_path / "boot/zImage").unlink()
    (tmp_path / "boot/zImage").symlink_to(f"vmlinuz-{NEWER}")
    command(tmp_path, "merge", NEWER)
    assert gets(boot(tmp_path)) == (NEWER, "b101ew05")
    command(tmp_path, "disable")
    assert file.read_text() == f"fdtfile={LIME2}\n"


def test_toradex_refuses_a_tree_without_symbols(tmp_path):
    scripted(tmp_path, TORADEX, "fdt_overlays=\n")
    tree = Tree.read(tmp_path / f"usr/lib/linux-image-{NEW}" / LIME2)
    put(tmp_path / "boot" / LIME2, tree.blob())
    assert "no symbols" in command(tmp_path, "enable", "lime2", "b101ew05",
                                   fails=True)


def test_a_list_that_u_boot_cannot_see_is_refused(tmp_path):
    scripted(tmp_path, TORADEX, "\ufefffdt_overlays=m.dtbo\n")
    assert "byte-order mark" in command(tmp_path, "enable", "lime2", "auto",
                                        fails=True)
