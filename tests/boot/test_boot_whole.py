# SPDX-License-Identifier: GPL-2.0-only
"""From Debian's U-Boot to a lit panel, on QEMU's SABRE Lite."""

import shutil

import boot_u_boot
from board import fields
from boot_systems import SABRE, command, put
from machines import guest, module, run, sabrelite
from machines.debian import ARMHF_6_12 as KERNEL

SCRIPT = """mount -t debugfs debugfs /sys/kernel/debug
    cat /run/state-at-prompt; auo-lvds check; echo "status: $?" """
# Its header is for the SoC's boot ROM, which QEMU lacks.
IMX_HEADER = 3072


def make_system(work):
    root = sabrelite._make_root(work, SCRIPT)
    release = KERNEL.release
    driver = module.build_for_debian(KERNEL) / "panel_auo_lvds.ko"
    shutil.copytree(KERNEL.modules, root / "lib/modules" / release,
                    symlinks=True)
    put(root / f"lib/modules/{release}/updates/{driver.name}",
        driver.read_bytes())
    put(root / f"boot/vmlinuz-{release}", KERNEL.image.read_bytes())
    put(root / f"boot/initrd.img-{release}",
        sabrelite._initramfs().read_bytes())
    tree = put(root / f"usr/lib/linux-image-{release}/{SABRE}",
               (KERNEL.dtbs / SABRE).read_bytes())
    for node in sabrelite.NOT_EMULATED:
        run("fdtput", "-t", "s", tree, node, "status", "disabled")
    put(root / "boot/extlinux/extlinux.conf", f"""label debian
        linux /boot/vmlinuz-{release}
        initrd /boot/initrd.img-{release}
        fdtdir /usr/lib/linux-image-{release}/
        append {sabrelite.OPTIONS} root=LABEL=root rw\n""")
    return root


def test_the_panel_is_lit_by_a_u_boot_that_cannot_apply_overlays(tmp_path):
    root = make_system(tmp_path)
    command(root, "enable", "sabrelite", "b101ew05")
    boot_u_boot.make_card(tmp_path / "card", root, 1024)
    put(tmp_path / "u-boot", boot_u_boot.binary(
        "mx6qsabrelite/u-boot-dtb.imx").read_bytes()[IMX_HEADER:])

    # U-Boot cannot read QEMU's SD card, and the initramfs has no USB.
    card = f"if=none,format=raw,snapshot=on,file={tmp_path}/card"
    with boot_u_boot.console(
            tmp_path, *sabrelite.MACHINE[1:], "-device",
            f"loader,file={tmp_path}/u-boot,addr=0x17800000,cpu-num=0,"
            "force-raw=on", "-drive", f"id=stick,{card}", "-device",
            "usb-storage,bus=usb-bus.1,port=1,drive=stick", "-drive",
            f"id=card,{card}", "-device", "sd-card,drive=card") as board:
        board.stop_autoboot()
        board.type("run bootcmd_usb0\n")
        board.wait(guest.END, guest.TIMEOUT_S)
        said = board.text.replace("\r", "")

    print(said)
    assert f"/boot/auo-lvds/{KERNEL.release}/auo-lvds.dtb" in said
    output = said.partition(guest.OUTPUT)[2]
    state = fields(output)
    assert (state["model"], state["state"]) == ("B101EW05", "enabled")
    for line in "power-supply", "led-supply", "led-enable-gpios", "pwms":
        assert state[line] == "on"
    assert "ok: the backlight is on" in output
