# SPDX-License-Identifier: GPL-2.0-only
"""
Boots Debian's armhf kernel on the boards of QEMU's whose real display drivers
bind, with the console on a panel that both this driver and panel-lvds match.
"""

import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from . import ROOT, guest, module, run, sabrelite
from .debian import ARMHF_6_12 as KERNEL
from .debian import cached
from .kernel import source
from .trace import Trace
from .trees import compile_tree

NO_VBLANK = re.compile(r"\*ERROR\* .*(flip_done|commit wait) timed out|"
                       r"WARNING: .*\n.* vblank wait timed out")


@dataclass(frozen=True)
class Board:
    name: str                   # of its tree in tests/distro
    folder: str                 # of mainline's tree, which that includes
    machine: tuple[str, ...]
    options: str
    drivers: tuple[str, ...]    # of the display


SABRE_LITE = Board("sabrelite", "nxp/imx", sabrelite.MACHINE,
                   sabrelite.OPTIONS, ("imx-ipu-v3", "imxdrm", "imx-ldb"))
CUBIEBOARD = Board(
    "cubieboard", "allwinner",
    ("qemu-system-arm", "-M", "cubieboard", "-serial", "stdio"),
    "console=ttyS0 cma=64M cryptomgr.notests",
    ("sun4i-drm", "sun4i-frontend", "sun4i-backend", "sun4i-tcon"))
ALL = (SABRE_LITE, CUBIEBOARD)


def _build_panel_lvds(folder: Path) -> None:
    """Debian's armhf kernel leaves it out."""
    shutil.copy(source() / "drivers/gpu/drm/panel/panel-lvds.c", folder)
    (folder / "Kbuild").write_text("obj-m := panel-lvds.o\n")
    run(*KERNEL.make(), f"M={folder}", "modules")


def warnings(trace: Trace) -> list[str]:
    """All but those of a display whose frames QEMU never ends."""
    log = NO_VBLANK.sub("", trace.log)
    return Trace(log, "").warnings


def boot(board: Board, script: str, work: Path, options: str = "") -> Trace:
    """Run a script after init.sh, with the board's own drivers loaded."""
    root = work / "root"
    guest.add_panel_lvds(cached("panel-lvds-arm", KERNEL.release,
                                _build_panel_lvds) / "panel-lvds.ko", root)
    shutil.copy(module.build_for_debian(KERNEL) / "panel_auo_lvds.ko", root)
    run("cp", "-a", f"{sabrelite.installed()}/.", root)

    init = guest.init_script(
        guest.add_modules(KERNEL, root, "gpio-mxc", "fixed", *board.drivers),
        script)
    busybox = guest.userland("armhf", "busybox-static") / "bin/busybox"
    (work / "board.dtb").write_bytes(compile_tree(
        f'#include "{board.name}.dts"', ROOT / "tests/distro",
        source() / "include", source() / "arch/arm/boot/dts" / board.folder))
    return guest.boot([*board.machine, *guest.STEADY_CLOCK], KERNEL,
                      work / "board.dtb",
                      guest.make_initramfs(root, busybox, init),
                      f"{board.options} slub_debug=FZP {options}")
