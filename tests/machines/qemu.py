# SPDX-License-Identifier: GPL-2.0-only
"""Boots the module on QEMU's Exynos4210 board, and takes a screenshot."""

import json
import shutil
import socket
import subprocess
import time
from pathlib import Path
from typing import TextIO

from . import ROOT, Error, module, run
from .kernel import CROSS, EXYNOS, source
from .trace import Trace
from .trees import compile_tree

GUEST = ROOT / "tests/arm"
TIMEOUT_S = 120


def _make_tree(overlay: str, work: Path) -> None:
    headers = source() / "include"
    (work / "base.dtb").write_bytes(compile_tree(
        '#include "exynos4210-smdkv310.dts"', headers,
        source() / "arch/arm/boot/dts/samsung"))
    (work / "panel.dtbo").write_bytes(compile_tree(overlay, headers))
    run("fdtoverlay", "-i", "base.dtb", "-o", "board.dtb", "panel.dtbo",
        cwd=work)


def _make_initramfs(work: Path) -> None:
    shutil.copy(module.build(EXYNOS) / "panel_auo_lvds.ko", work)
    run(CROSS["arm"] + "gcc", "-static", "-Os", "-Wall", "-Wextra", "-Werror",
        "-o", work / "init", GUEST / "init.c")
    run("cpio", "-o", "-H", "newc", "-O", "initramfs", cwd=work,
        stdin="init\npanel_auo_lvds.ko\n")


def _ask(monitor: TextIO, command: str, **arguments: str) -> None:
    print(json.dumps({"execute": command, "arguments": arguments}),
          file=monitor, flush=True)
    for line in monitor:
        if "error" in (reply := json.loads(line)):
            raise Error(f"QEMU refuses {command}: {reply['error']['desc']}")
        if "return" in reply:
            return
    raise ConnectionError


def _trace(work: Path) -> Trace:
    return Trace(*((work / name).read_text(errors="replace")
                   for name in ("console", "stdout")))


def _run_until(monitor: TextIO, work: Path, text: str) -> None:
    deadline = time.monotonic() + TIMEOUT_S
    while text not in (said := (trace := _trace(work)).log + trace.out):
        if "Kernel panic" in said or time.monotonic() > deadline:
            raise Error(f'the board never said "{text}":\n{said[-6000:]}')
        # The emulated controller has a vblank only when it is looked at.
        _ask(monitor, "screendump", filename="/dev/null")
        time.sleep(0.01)


def boot(overlay: str, work: Path, options: str = "") -> Trace:
    """
    Apply an overlay's source to the board's tree, and run tests/arm/init.c.
    The screen is left in "work", as screen.ppm and screen.png.
    """
    _make_tree(overlay, work)
    _make_initramfs(work)

    (work / "console").touch()
    ours, theirs = socket.socketpair()
    command = [
        "qemu-system-arm", "-M", "smdkc210", "-smp", "2", "-nic", "none",
        "-display", "none", "-serial", "file:console", "-serial", "stdio",
        "-chardev", f"socket,id=qmp,fd={theirs.fileno()}",
        "-mon", "qmp,mode=control", "-dtb", "board.dtb",
        "-kernel", str(EXYNOS.path / "arch/arm/boot/zImage"),
        "-initrd", "initramfs", "-append", "console=ttySAC0 cma=64M "
        f"cpuidle.off=1 vt.global_cursor_default=0 {options}"]
    with ours, ours.makefile("rw") as monitor, \
            (work / "stdout").open("w") as out, \
            subprocess.Popen(command, cwd=work, stdin=subprocess.PIPE,
                             stdout=out, stderr=out, bufsize=0,
                             pass_fds=[theirs.fileno()]) as qemu:
        theirs.close()
        assert qemu.stdin
        try:
            _ask(monitor, "qmp_capabilities")
            _run_until(monitor, work, "the picture is up")
            for kind in ("ppm", "png"):
                _ask(monitor, "screendump", filename=f"screen.{kind}",
                     format=kind)
            qemu.stdin.write(b"\n")
            _run_until(monitor, work, "reboot: ")
        except ConnectionError:
            raise Error(f"QEMU ended:\n{_trace(work).out}") from None
        finally:
            qemu.kill()
    return _trace(work)
