# SPDX-License-Identifier: GPL-2.0-only
"""What to do with an overlay, for each way of booting."""

import shlex
from pathlib import Path

from . import merge


def _recipe(title: str, dtbo: Path, folder: str, where: str,
            line: str) -> str:
    return (f"\n{title}, run:\n  sudo install -D -m 644 -t {folder} "
            f"{shlex.quote(str(dtbo))}\nand add to {where}:\n  {line}\n")


def for_raspberry_pi(dtbo: Path) -> str:
    return _recipe("On Raspberry Pi OS", dtbo, "/boot/firmware/overlays",
                   "the end of /boot/firmware/config.txt",
                   f"dtoverlay={dtbo.stem}")


def for_u_boot(dtbo: Path) -> str:
    return (
        _recipe("On Armbian", dtbo, "/boot/overlay-user",
                "/boot/armbianEnv.txt", f"user_overlays={dtbo.stem}")
        + _recipe("With extlinux", dtbo, "/boot/dtbo",
                  "the kernel's entry in /boot/extlinux/extlinux.conf",
                  f"fdtoverlays /boot/dtbo/{dtbo.name}")
        + f"""\
Leave "/boot" out of that line if /boot is a partition.

Where u-boot-menu writes that file, do not edit it. Add to /etc/default/u-boot
U_BOOT_FDT_OVERLAYS={dtbo.name}
or it loads every overlay in the folder; if /boot is a partition, also add
U_BOOT_FDT_OVERLAYS_DIR=/dtbo
Then run "sudo u-boot-update".
""")


def for_merging(source: Path) -> str:
    return f"""
The tree lacks the symbols by which a bootloader would apply this overlay, and
the .dtb fits only the kernel that the tree came with. To have the overlay
merged into the tree of each kernel, now and at every update, run:
  sudo install -D -m 644 {shlex.quote(str(source))} /{merge.SOURCE}
  sudo auo-lvds merge
"""
