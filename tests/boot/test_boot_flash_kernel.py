# SPDX-License-Identifier: GPL-2.0-only
"""Debian's flash-kernel writes the boot script, and U-Boot runs it."""

import pytest

from auo_lvds.devicetree.tree import Tree
from boot_systems import (DRIVERS, LIME2, NEW, NEWER, OLD, command, gets,
                          model_in, running)

OWN = f"/etc/flash-kernel/dtbs/{LIME2}"


def copies(board):
    """Whose tree each kernel has in /boot, and with which panel."""
    trees = {path.parent.name: Tree.read(path)
             for path in board.root.glob(f"boot/dtbs/*/{LIME2}")}
    return {release: (tree.root.strings("release")[0], model_in(tree))
            for release, tree in trees.items()}


@pytest.mark.parametrize("is_a_partition", [False, True])
def test_enable_update_and_disable(is_a_partition):
    with running("flash-kernel", is_a_partition) as board:
        before = board.snapshot()
        board.run("auo-lvds enable b101ew05; auo-lvds disable")
        assert board.snapshot() == before

        board.run("auo-lvds enable b101ew05")
        assert gets(board.boot()) == (NEW, "b101ew05")

        board.install_kernel(NEWER)
        board.install_kernel(OLD)
        board.run(f"run-parts --arg={NEW} /etc/initramfs/post-update.d")
        assert copies(board) == {release: (release, "b101ew05")
                                 for release in (OLD, NEW, NEWER)}
        assert gets(board.boot()) == (NEWER, "b101ew05")

        board.remove_kernel(NEWER)
        board.run("flash-kernel")
        assert copies(board)[NEW] == (NEW, "b101ew05")
        board.run("auo-lvds disable")
        assert gets(board.boot()) == (NEW, None)
        board.run("flash-kernel")
        assert copies(board) == {OLD: (OLD, None), NEW: (NEW, None)}


@pytest.fixture
def board():
    with running("flash-kernel") as machine:
        yield machine


def test_a_kernel_that_cannot_have_the_panel_gets_its_own_tree(board):
    board.run("auo-lvds enable b101ew05")
    assert f"{NEWER} gets no panel" in board.install_kernel(NEWER, DRIVERS[1:])
    assert copies(board) == {OLD: (OLD, "b101ew05"), NEW: (NEW, "b101ew05"),
                             NEWER: (NEWER, None)}


def test_a_tree_of_the_users_own_is_built_on_and_given_back(board):
    board.run(f"""cp /usr/lib/linux-image-{NEW}/{LIME2} {OWN}
        fdtput -t s {OWN} / release mine
        flash-kernel {OLD}""")
    before = board.snapshot()
    board.run("auo-lvds enable b101ew02; auo-lvds enable b101ew05")
    assert copies(board)[NEW] == ("mine", "b101ew05")
    board.run("auo-lvds disable")
    assert board.snapshot() == before


def test_what_merge_set_up_is_undone(board):
    board.run(f"""cd $(mktemp -d)
        auo-lvds overlay lime2 b101ew05 --base /boot/dtb
        install -D -m 644 *.dts /etc/auo-lvds/overlay.dts
        auo-lvds merge
        flash-kernel {OLD}""")
    assert copies(board)[OLD] == (NEW, "b101ew05")
    board.run("auo-lvds disable")
    assert copies(board) == {OLD: (OLD, None), NEW: (NEW, None)}
    assert [name for name in board.snapshot() if "auo-lvds." in name] == []
    assert not (board.root / OWN[1:]).exists()


def test_a_board_whose_tree_is_appended_to_the_kernel_has_the_tool_run(board):
    board.run(f"""rm /boot/boot.scr*; printf '%s\\n' \
        'Machine: Appending' 'DTB-Id: {LIME2}' 'DTB-Append: yes' \
        'Boot-Kernel-Path: /boot/zImage' '' >>/etc/flash-kernel/db
        echo Appending >/etc/flash-kernel/machine; flash-kernel""")
    image = board.root / "boot/zImage"
    assert "Ran flash-kernel" in board.run("auo-lvds enable b101ew05")
    assert b"auo,b101ew05" in image.read_bytes()
    board.run("auo-lvds disable")
    assert b"auo," not in image.read_bytes()


def test_the_card_is_rescued_in_another_computer(board, tmp_path):
    board.run("""auo-lvds enable b101ew05; mkdir /card; cd /
        cp -a --parents boot etc/auo-lvds etc/flash-kernel \
            usr/lib/linux-image-* /card
        auo-lvds disable --root /card; rm -r /boot; mv /card/boot /""")
    assert copies(board) == {OLD: (OLD, None), NEW: (NEW, None)}
    assert "not enabled" in command(tmp_path, "disable")


def test_the_rescue_that_it_prints_works(board):
    said = " ".join(board.run("auo-lvds enable b101ew05").split())
    source, _, target = said.split(", or copy ")[1].split()[:3]
    board.run(f"cp {source} {target.rstrip('.')}")
    assert copies(board)[NEW] == (NEW, None)
