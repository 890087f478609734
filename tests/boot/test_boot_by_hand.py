# SPDX-License-Identifier: GPL-2.0-only
"""The recipes in the manual's appendix, as they are printed."""

import re
import textwrap

from boot_systems import ARMBIAN, LIME2, NEW, boot, model_in, put, scripted
from machines import ROOT, run

PAGE = (ROOT / "Documentation/boot-by-hand.rst").read_text()
START = re.search(r"::\n\n(.*\n)", PAGE)[1]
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


def test_every_recipe_has_a_test():
    assert len(re.findall(r"(?m)^1\. ", PAGE)) == 4


def test_a_merged_tree(tmp_path):
    scripted(tmp_path, ARMBIAN, "")
    *commands, line = steps("A merged tree, for any loader")
    follow(tmp_path, *commands)
    put(tmp_path / "boot/extlinux/extlinux.conf", ENTRY + line)
    assert model_in(boot(tmp_path).tree) == "b101ew05"


def test_an_overlay_in_extlinux_conf(tmp_path):
    scripted(tmp_path, ARMBIAN, "")
    commands, line = steps("An overlay in extlinux.conf")
    follow(tmp_path, commands)
    put(tmp_path / "boot/extlinux/extlinux.conf",
        f"{ENTRY}fdt /boot/dtb/{LIME2}\n{line}")
    assert model_in(boot(tmp_path).tree) == "b101ew05"


def test_an_overlay_in_a_boot_script(tmp_path):
    scripted(tmp_path, ARMBIAN | dict(loops="HERE"), "")
    commands, lines, compile_it = steps(
        "An overlay in a boot script of your own")
    source = tmp_path / "boot/boot.cmd"
    source.write_text(source.read_text().replace("HERE", lines))
    follow(tmp_path, commands, compile_it)
    assert model_in(boot(tmp_path).tree) == "b101ew05"


def test_an_overlay_on_armbian(tmp_path):
    commands, line = steps("An overlay on Armbian")
    scripted(tmp_path, ARMBIAN, line)
    follow(tmp_path, commands)
    assert model_in(boot(tmp_path).tree) == "b101ew05"
