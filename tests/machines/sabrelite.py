# SPDX-License-Identifier: GPL-2.0-only
"""
Boots Debian's armhf kernel on QEMU's SABRE Lite, from an SD card and with an
initramfs that the board has made for itself after "make install".
"""

import shutil
import tempfile
from functools import cache
from pathlib import Path

from . import ROOT, Error, guest, module, run, say
from .debian import ARMHF_6_12 as KERNEL
from .debian import cached
from .kernel import digest, source
from .trace import Trace
from .trees import compile_tree

MACHINE = ("qemu-system-arm", "-M", "sabrelite", "-m", "1024",
           "-serial", "null", "-serial", "stdio")
OPTIONS = "console=ttymxc1 cma=64M maxcpus=1 cryptomgr.notests"
# Besides initramfs-tools, those that every Debian system has.
PACKAGES = ("busybox-static", "initramfs-tools-core", "dash", "grep", "sed",
            "findutils", "mawk", "diffutils", "util-linux", "mount", "gzip",
            "libc-bin", "bash")
TO_MOUNT_ROOT = ("sdhci-esdhc-imx", "mmc_block", "crc32c_generic", "ext4")
# QEMU has no HDMI transmitter, and no picture for the parallel output.
NOT_EMULATED = ("/soc/hdmi@120000", "/disp0")
PROMPT = ROOT / "tests/distro/prompt"

SCRATCH = tempfile.TemporaryDirectory(prefix="auo-lvds-")


@cache
def installed() -> Path:
    """What "make install" installs."""
    folder = Path(SCRATCH.name, "installed")
    run("make", "install", f"DESTDIR={folder}", "PREFIX=/usr")
    return folder


def tree_with_symbols(work: Path) -> Path:
    """The board's tree from the kernel's source. Debian's has no symbols."""
    (work / "base.dtb").write_bytes(compile_tree(
        '#include "imx6q-sabrelite.dts"', source() / "include",
        source() / "arch/arm/boot/dts/nxp/imx"))
    return work / "base.dtb"


def with_overlay(base: Path, work: Path, *words: str) -> Path:
    """Apply what "auo-lvds overlay WORDS" writes, as a boot loader would."""
    run(installed() / "usr/bin/auo-lvds", "overlay", *words, "--base", base,
        "--output", work / "overlay")
    run("fdtoverlay", "-i", base, "-o", work / "merged.dtb",
        *work.glob("overlay/*.dtbo"))
    return work / "merged.dtb"


def _make_root(work: Path, script: str) -> Path:
    root = work / "root"
    run("cp", "-a", guest.userland("armhf", *PACKAGES), root)
    run("cp", "-a", f"{installed()}/.", root)
    for name in "dev", "proc", "run", "sys", "tmp", "var/tmp":
        (root / name).mkdir(exist_ok=True)
    (root / "usr/bin/awk").symlink_to("mawk")
    (root / "sbin/init").write_text(f"""#!/bin/sh
        export PATH=/usr/sbin:/usr/bin
        exec >stdout 2>&1 </dev/null
        {script}
        {guest.FINISH}""")
    (root / "sbin/init").chmod(0o755)
    return root


def _boot(tree: Path, initramfs: Path, work: Path, *devices: str) -> Trace:
    run("/sbin/mke2fs", "-q", "-t", "ext4", "-L", "root", "-d", work / "root",
        work / "card", "512M")
    shutil.rmtree(work / "root")
    shutil.copy(tree, work / "board.dtb")
    for node in NOT_EMULATED:
        run("fdtput", "-t", "s", work / "board.dtb", node, "status",
            "disabled")
    return guest.boot(
        [*MACHINE, *devices, "-device", "sd-card,drive=card", "-drive",
         f"id=card,if=none,format=raw,cache=unsafe,file={work}/card"],
        KERNEL, work / "board.dtb", initramfs,
        f"{OPTIONS} root=LABEL=root rw")


def _run_mkinitramfs(driver: Path, out: Path) -> None:
    """As at installation, the board runs its own tree, without an overlay."""
    say("Running mkinitramfs on the emulated SABRE Lite")
    work = Path(tempfile.mkdtemp(dir=SCRATCH.name))
    root = _make_root(work, "mkinitramfs -o /initrd.img; sync")

    modules = root / "lib/modules" / KERNEL.release
    shutil.copytree(KERNEL.modules, modules, symlinks=True)
    run("install", "-D", "-t", modules / "updates/dkms", driver)
    run("/sbin/depmod", "-b", root, KERNEL.release)
    run("install", "-D", "-t", root / "boot",
        KERNEL.root / f"boot/config-{KERNEL.release}")

    # With MODULES=list, the display's drivers can only come from the hook.
    settings = root / "etc/initramfs-tools"
    (settings / "conf.d/test").write_text(
        "MODULES=list\nCOMPRESS=gzip\nCOMPRESSLEVEL=1\nRESUME=none\n")
    (settings / "modules").write_text("\n".join(TO_MOUNT_ROOT) + "\n")
    run("install", "-D", "-t", settings / "scripts/local-top", PROMPT)

    first = work / "first"
    first.mkdir()
    script = guest.add_modules(KERNEL, first, "gpio-mxc", *TO_MOUNT_ROOT) + """
        mount -t devtmpfs devtmpfs /dev
        until mount -t ext4 /dev/mmcblk? /mnt 2>/dev/null; do sleep 1; done
        mount --move /dev /mnt/dev
        mount -t proc proc /mnt/proc
        mount -t sysfs sysfs /mnt/sys
        exec switch_root /mnt /sbin/init"""
    trace = _boot(KERNEL.dtbs / "imx6q-sabrelite.dtb", guest.make_initramfs(
        first, root / "bin/busybox", script), work)

    image = out / "initrd.img"
    run("/sbin/debugfs", "-R", "dump /initrd.img initrd.img", work / "card",
        cwd=out)
    if not image.exists() or not image.stat().st_size:
        raise Error(f"mkinitramfs failed:\n{trace.out}")


def _initramfs() -> Path:
    """Made anew whenever anything that goes into it has changed."""
    driver = module.build_for_debian(KERNEL) / "panel_auo_lvds.ko"
    parts = [driver, PROMPT, Path(__file__), *sorted(
        path for folder in ("usr/lib", "usr/share/initramfs-tools")
        for path in (installed() / folder).rglob("*") if path.is_file())]
    return cached(f"initramfs-{digest(ROOT)}",
                  digest([path.read_bytes() for path in parts]),
                  lambda out: _run_mkinitramfs(driver, out)) / "initrd.img"


def boot(tree: Path, script: str, work: Path, edid: bytes = b"") -> Trace:
    """Run a script as the init of the root, with an EDID on I2C3 if given."""
    initramfs = _initramfs()
    _make_root(work, f"mount -t debugfs debugfs /sys/kernel/debug\n{script}")
    devices = list(guest.STEADY_CLOCK)
    if edid:
        # QEMU's EEPROM has 16-bit addresses, and shifts the one byte that it
        # is sent into the last. So every page of it is the EDID.
        (work / "eeprom").write_bytes(edid.ljust(256, b"\xff") * 256)
        devices += ["-drive", f"id=edid,if=none,format=raw,file={work}/eeprom",
                    "-device", "at24c-eeprom,bus=i2c-bus.2,address=0x50,"
                    "rom-size=65536,drive=edid"]
    return _boot(tree, initramfs, work, *devices)
