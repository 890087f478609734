# SPDX-License-Identifier: GPL-2.0-only
"""Debian's U-Boot under QEMU, and the tree that it hands to the kernel."""

import json
import re
import socket
import struct
import subprocess
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from auo_lvds.devicetree.tree import Tree
from machines import Error, run
from machines.archive import DEBIAN_12, Archive
from machines.debian import cached

TIMEOUT_S = 300
MIB = 1 << 20
# A zImage that only branches to itself, and so keeps the tree's address in r2
KERNEL = struct.pack("<12I", *[0xeafffffe] * 9, 0x016f2818, 0, 48)


def unpacked(suites, *packages):
    return cached(f"{packages[0]}-{suites[0]}", "-".join(packages), lambda to:
                  Archive(suites, "armhf").unpack(list(packages), to))


def binary(name):
    root = unpacked(DEBIAN_12, "u-boot-sunxi", "u-boot-imx")
    return root / "usr/lib/u-boot" / name


def make_card(card, folder, mib):
    """One ext4 partition, which holds the folder."""
    with card.open("wb") as file:
        file.truncate(mib * MIB)
        file.seek(446)
        file.write(struct.pack("<B3xB3xII48xH", 0x80, 0x83, MIB // 512,
                               (mib - 1) * MIB // 512, 0xaa55))
    run("/sbin/mke2fs", "-q", "-t", "ext4", "-b", "4096", "-L", "root", "-E",
        f"offset={MIB}", "-d", folder, card, f"{mib - 1}M")


class Console:
    def __init__(self, qemu, log, monitor):
        self.qemu, self.log, self.monitor, self.seen = qemu, log, monitor, 0

    @property
    def text(self):
        return self.log.read_text(errors="replace")

    def wait(self, pattern, timeout=TIMEOUT_S):
        deadline = time.monotonic() + timeout
        while not (found := re.compile(pattern).search(self.text, self.seen)):
            if self.qemu.poll() is not None or time.monotonic() > deadline:
                raise Error(f'never "{pattern}" in:\n{self.text[-6000:]}')
            time.sleep(0.02)
        self.seen = found.end()
        return found[0]

    def type(self, text):
        """A key at a time, since the UART holds only a few."""
        for key in text:
            self.qemu.stdin.write(key.encode())
            self.wait(re.escape(key))

    def stop_autoboot(self):
        self.wait("stop autoboot")
        self.qemu.stdin.write(b" ")
        self.wait("=> ")

    def ask(self, command, **arguments):
        print(json.dumps({"execute": command, "arguments": arguments}),
              file=self.monitor, flush=True)
        return next(reply for reply in map(json.loads, self.monitor)
                    if "return" in reply or "error" in reply)["return"]


@contextmanager
def console(work, *machine):
    ours, theirs = socket.socketpair()
    command = ["qemu-system-arm", *map(str, machine), "-nic", "none",
               "-display", "none", "-no-reboot", "-mon", "qmp,mode=control",
               "-chardev", f"socket,id=qmp,fd={theirs.fileno()}"]
    with ours, ours.makefile("rw") as monitor, \
            (work / "console").open("w") as out, subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=out, stderr=out,
                bufsize=0, pass_fds=[theirs.fileno()]) as qemu:
        theirs.close()
        try:
            found = Console(qemu, work / "console", monitor)
            found.ask("qmp_capabilities")
            yield found
        finally:
            qemu.kill()


@dataclass
class Booted:
    log: str
    tree: Tree


def _tree(board, work):
    while True:
        registers = dict(re.findall(r"R(\d\d)=(\w+)", board.ask(
            "human-monitor-command", **{"command-line": "info registers"})))
        # U-Boot itself runs at the top of the memory.
        if 0x42000000 <= int(registers["15"], 16) < 0x42000100:
            break
    board.ask("pmemsave", val=int(registers["02"], 16), size=MIB // 4,
              filename=str(work / "tree"))
    return Tree.read(work / "tree")


def boot(folder, fdtfile, before="", choice=""):
    """
    Boot from a partition with these files, as the board of that tree would.
    This U-Boot is an Orange Pi's, but passes on any tree.
    """
    with TemporaryDirectory() as name:
        work = Path(name)
        make_card(work / "card", folder, 32)
        with (work / "card").open("r+b") as card:
            card.seek(8192)
            card.write(binary("orangepi_plus/u-boot-sunxi-with-spl.bin")
                       .read_bytes())
        with console(work, "-M", "orangepi-pc", "-serial", "stdio", "-drive",
                     f"if=sd,format=raw,file={work}/card") as board:
            board.stop_autoboot()
            board.type(f"setenv fdtfile {fdtfile};{before}run bootcmd_mmc0\n")
            while (said := board.wait("Enter choice: |Starting kernel|=> ")
                   ) == "Enter choice: ":
                if choice:
                    board.type(re.search(rf"(\d+):\t.*{choice}",
                                         board.text)[1] + "\n")
            assert said == "Starting kernel", board.text
            return Booted(board.text, _tree(board, work))
