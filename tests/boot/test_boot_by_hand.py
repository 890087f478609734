# SPDX-License-Identifier: GPL-2.0-only
"""The recipes in the manual's appendix, as they are printed."""

import re
import textwrap

from boot_systems import (ARMBIAN, LIME2, NEW, boot, command, model_in, put,
                          scripted, snapshot)
from machines import ROOT, run

PAGE = (ROOT / "Documentation/boot-by-hand.rst").read_text()
START = re.search(r"::\n\n(.*\n)", PAGE)[1]
SCRIPT = "An overlay in a boot script of your own"
ENTRY = f"label a\nlinux /boot/vmlinuz-{NEW}\n"


def steps(title):
    section = PAGE.split(f"\n{title}\n=")[1].split("\n=")[0]
    return [textwrap.dedent(block) for block in
            re.findall(r"::\n\n((?: {5}.*\n)+)", section)]


def follow(root, *commands):
    """After the command with which every recipe starts."""
    script = "".join([START, *commands])
    run("sh", "-ec", f'PATH="{ROOT}/tools:$PATH"\n'
        + script.replace("sudo ", "").replace(" /boot/", " boot/"), cwd=root)


def assert_the_panel_boots_until_disabled(root):
    assert model_in(boot(root).tree) == "b101ew05"
    assert "goes without the panel" in command(root, "disable")
    tree = boot(root).tree
    assert tree.root.compatible.endswith("lime2") and not model_in(tree)


def test_every_recipe_has_a_test():
    assert len(re.findall(r"(?m)^1\. ", PAGE)) == 4


def test_a_merged_tree(tmp_path):
    scripted(tmp_path, ARMBIAN, "")
    *commands, line = steps("A merged tree, for any loader")
    follow(tmp_path, *commands)
    put(tmp_path / "boot/extlinux/extlinux.conf", ENTRY + line)
    assert_the_panel_boots_until_disabled(tmp_path)


def test_an_overlay_in_extlinux_conf(tmp_path):
    scripted(tmp_path, ARMBIAN, "")
    commands, line = steps("An overlay in extlinux.conf")
    follow(tmp_path, commands)
    put(tmp_path / "boot/extlinux/extlinux.conf",
        f"{ENTRY}fdt /boot/dtb/{LIME2}\n{line}")
    assert_the_panel_boots_until_disabled(tmp_path)


def test_an_overlay_in_a_boot_script(tmp_path):
    scripted(tmp_path, ARMBIAN | dict(loops="HERE"), "")
    commands, lines, compile_it = steps(SCRIPT)
    source = tmp_path / "boot/boot.cmd"
    source.write_text(source.read_text().replace("HERE", lines))
    follow(tmp_path, commands, compile_it)
    assert_the_panel_boots_until_disabled(tmp_path)


def test_an_overlay_on_armbian(tmp_path):
    commands, line = steps("An overlay on Armbian")
    scripted(tmp_path, ARMBIAN, line)
    follow(tmp_path, commands)
    assert_the_panel_boots_until_disabled(tmp_path)


def test_disable_leaves_another_panels_files_of_those_names(tmp_path):
    scripted(tmp_path, ARMBIAN | dict(loops=steps(SCRIPT)[1]), "")
    run("cp", f"dtb/{LIME2}", "panel.dtb", cwd=tmp_path / "boot")
    run("cp", "overlays/m.dtbo", "panel.dtbo", cwd=tmp_path / "boot")
    put(tmp_path / "boot/extlinux/extlinux.conf",
        f"{ENTRY}fdt /boot/panel.dtb\n")
    before = snapshot(tmp_path)
    assert "not enabled" in command(tmp_path, "disable")
    assert snapshot(tmp_path) == before
