# SPDX-License-Identifier: GPL-2.0-only
"""Systems to enable the panel on: as a folder, or running."""

import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import boot_u_boot
from auo_lvds.devicetree.tree import Tree
from install.install_machine import throw_away
from machines import ROOT, run, sabrelite
from machines.archive import DEBIAN_12
from machines.debian import ARMHF_6_12
from overlays.overlay_build import base

LIME2, SABRE = "sun7i-a20-olinuxino-lime2.dtb", "imx6q-sabrelite.dtb"
OLD, NEW, NEWER = "6.12.9-armmp", "6.12.10-armmp", "6.12.11-armmp"
DRIVERS = "panel_auo_lvds", "sun4i-tcon", "imx-ldb", "ti-sn65dsi83", "fsl-ldb"

# The steps of Armbian's and Toradex's boot scripts
SCRIPT = """
setenv get "load mmc 0:1"
${{get}} 0x45000000 /boot/{file} && env import -t 0x45000000 ${{filesize}}
${{get}} ${{fdt_addr_r}} /boot/{trees}${{fdtfile}}
fdt addr ${{fdt_addr_r}}; fdt resize 65536
{loops}
${{get}} ${{kernel_addr_r}} /boot/zImage
bootz ${{kernel_addr_r}} - ${{fdt_addr_r}}
"""
LOOP = """for each in ${{{}}}; do
    ${{get}} 0x45000000 /boot/{} && fdt apply 0x45000000
done
"""
ARMBIAN = dict(file="armbianEnv.txt", trees="dtb/", loops=(
    LOOP.format("overlays", "dtb/overlay/${overlay_prefix}-${each}.dtbo")
    + LOOP.format("user_overlays", "overlay-user/${each}.dtbo")))
TORADEX = dict(file="overlays.txt", trees="",
               loops=LOOP.format("fdt_overlays", "overlays/${each}"))
# The maker's overlay switches off what ours needs, so the order shows.
MAKERS = '&{/} { maker; }; &pwm { status = "disabled"; };'


def put(path, data):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data if isinstance(data, bytes) else data.encode())
    return path


def add_modules(root, release, drivers=DRIVERS):
    for name in drivers:
        put(root / f"usr/lib/modules/{release}/kernel/{name}.ko.xz", "")


def add_kernel(root, release, drivers=DRIVERS):
    """With Debian's own trees, each marked with the release."""
    put(root / f"boot/vmlinuz-{release}", boot_u_boot.KERNEL)
    put(root / f"boot/initrd.img-{release}", "initrd")
    add_modules(root, release, drivers)
    for name in LIME2, SABRE, "sun7i-a20-olinuxino-lime2-emmc.dtb":
        tree = Tree.read(ARMHF_6_12.dtbs / name)
        tree.root.props["release"] = f"{release}\0".encode()
        put(root / f"usr/lib/linux-image-{release}/{name}", tree.blob())


def run_on(root, dtb):
    """Lay the tree's root out as sysfs does; that tells the board."""
    for name, value in Tree.read(dtb).root.props.items():
        put(root / "sys/firmware/devicetree/base" / name, value)


def makers_overlay(path, source='&{/} { maker = "first"; };'):
    path.parent.mkdir(parents=True, exist_ok=True)
    run("dtc", "-q", "-@", "-O", "dtb", "-o", path, "-",
        stdin=f"/dts-v1/; /plugin/; {source}")


def model_in(tree):
    """Of this driver's panel, if the tree has one."""
    return next((node.compatible.removeprefix("auo,") for node in tree.values()
                 if node.compatible.startswith("auo,") and node.enabled), None)


def gets(booted):
    """Whose tree the kernel gets, and with which panel."""
    return booted.tree.root.strings("release")[0], model_in(booted.tree)


def snapshot(root, *folders):
    return {str(path.relative_to(root)): (path.lstat().st_mode, (
        path.readlink() if path.is_symlink()
        else path.is_file() and path.read_bytes()))
        for folder in folders or [""] for path in (root / folder).rglob("*")}


def command(root, name, *words, fails=False):
    """On a system in a folder. Returns all that it prints, as one line."""
    done = subprocess.run(
        [ROOT / "tools/auo-lvds", name, "--root", root, *words], text=True,
        errors="replace", stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert bool(done.returncode) == fails, done.stdout
    assert "Traceback" not in done.stdout, done.stdout
    return " ".join(done.stdout.split())


def boot(root, tree=LIME2, boot_is_a_partition=False, **how):
    if boot_is_a_partition:
        return boot_u_boot.boot(root / "boot", tree, **how)
    with TemporaryDirectory() as card:
        run("sh", "-c", 'cd "$1"; cp -a --parents boot $(ls -d usr/lib/'
            'linux-image-* 2>/dev/null) "$2"', "sh", root, card)
        return boot_u_boot.boot(card, tree, **how)


def scripted(root, kind, text):
    """A LIME2 whose script reads a file with this text."""
    add_kernel(root, NEW)
    (root / "boot/zImage").symlink_to(f"vmlinuz-{NEW}")
    put(root / "boot" / kind["trees"] / LIME2,
        base("a20-olinuxino-lime2").file.read_bytes())
    for name in "dtb/overlay/sun7i-a20-m", "overlay-user/m", "overlays/m":
        makers_overlay(root / f"boot/{name}.dtbo", MAKERS)
    run("mkimage", "-A", "arm", "-T", "script", "-C", "none", "-d",
        put(root / "boot/boot.cmd", SCRIPT.format(**kind)),
        root / "boot/boot.scr")
    return put(root / "boot" / kind["file"], text)


class Running:
    """A copy of this machine that takes itself for a board."""

    def __init__(self, machine, boot_is_a_partition):
        self.run, self.root = machine.run, machine.root
        self.boot_is_a_partition = boot_is_a_partition

    def install_kernel(self, release, drivers=DRIVERS):
        """As its package does, but for DKMS and the initramfs."""
        add_kernel(self.root, release, drivers)
        return self.run(f"""
            [ ! -d /etc/initramfs ] ||
                run-parts --arg={release} /etc/initramfs/post-update.d
            run-parts --exit-on-error --arg={release} /etc/kernel/postinst.d
            """)

    def remove_kernel(self, release):
        return self.run(f"""
            run-parts --arg={release} /etc/kernel/prerm.d
            rm -r /boot/*[zg]-{release} /usr/lib/modules/{release}
            rm /usr/lib/linux-image-{release}/[is]*
            run-parts --exit-on-error --arg={release} /etc/kernel/postrm.d""")

    def snapshot(self):
        return snapshot(self.root, "boot", "etc/auo-lvds", "etc/default",
                        "etc/flash-kernel", "etc/initramfs", "etc/kernel",
                        "etc/u-boot-menu", *(
                            f"usr/lib/linux-image-{release}"
                            for release in (OLD, NEW, NEWER)))

    def boot(self, **how):
        with TemporaryDirectory() as name:
            # Other programs cannot follow the way into its mounts.
            copy = Path(name)
            for folder in [self.root / "boot",
                           *self.root.glob("usr/lib/linux-image-*")]:
                shutil.copytree(folder, copy / folder.relative_to(self.root),
                                symlinks=True)
            return boot(copy, LIME2, self.boot_is_a_partition, **how)


@contextmanager
def running(package, boot_is_a_partition=False, suites=DEBIAN_12, settings=""):
    """A LIME2 with a boot tool of Debian's, our command and two kernels."""
    parts = (boot_u_boot.unpacked(suites, package),
             boot_u_boot.unpacked(DEBIAN_12, "linux-base"),
             sabrelite.installed())
    with throw_away() as machine:
        machine.run("""rm -rf /boot/* /usr/lib/modules/* /etc/kernel \
            /etc/initramfs /usr/lib/linux-image-* /usr/local/bin/auo-lvds""")
        if boot_is_a_partition:
            machine.run("mount -t tmpfs -o size=4m tmpfs /boot")
        for part in parts:
            for folder in "etc", "usr":
                if (part / folder).exists():
                    shutil.copytree(part / folder, machine.root / folder,
                                    dirs_exist_ok=True)
        put(machine.root / "etc/fstab", "LABEL=root / ext4 defaults 0 1\n")
        run_on(machine.root, ARMHF_6_12.dtbs / LIME2)
        if package == "flash-kernel":
            # Reading its other boards would take most of a test's time.
            machine.run(f"""cp /usr/share/{package}/default/* /etc/default
                echo Olimex A20-OLinuXino-LIME2 >/etc/{package}/machine
                sed -i '/^Machine: .*LIME2$/,/^$/!d' \
                    /usr/share/{package}/db/all.db""")
        else:
            machine.run(f"""printf 'U_BOOT_TIMEOUT=20\\n{settings}' \
                >>/etc/default/u-boot""")
        board = Running(machine, boot_is_a_partition)
        board.install_kernel(OLD)
        board.install_kernel(NEW)
        yield board
