# SPDX-License-Identifier: GPL-2.0-only
"""What the tests of the recipe and of the package share."""

import shutil
from pathlib import Path

from board import START, boot
from machines import ROOT, run

OVERLAY = "dts/boards/imx8mp-evk.dtso"
BUILT = shutil.ignore_patterns(".git", "out", "*.o", "*.ko", "*.mod*", "*.cmd")


def copy_source(folder, names=(".",)):
    folder.mkdir()
    for name in names:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, folder / name, ignore=BUILT,
                            dirs_exist_ok=True)
        else:
            shutil.copy(ROOT / name, folder)
    return folder


def headers(kernel):
    """Debian keeps a kernel's source and its build apart, as Yocto does."""
    make = kernel.make()
    build = Path(make[make.index("-C") + 1])
    source, = build.parent.glob("linux-headers-*-common")
    return source, build


def panel_of(dtbo):
    """The compatible of the overlay's panel."""
    node = run("fdtget", dtbo, "/__symbols__", "auo_panel").strip()
    return run("fdtget", dtbo, node, "compatible").strip()


def check_on_a_board(root):
    """What an image's command says of a lit panel, with only busybox."""
    return boot(f"""{START} on; settle
        mkdir applets; $BUSYBOX --install -s applets
        step check
        PATH=$WORK/applets $BUSYBOX sh {root}/usr/bin/auo-lvds check
        echo "status $?"
        step end""").step("check").out
