# SPDX-License-Identifier: GPL-2.0-only
"""What is known of each board, beside its overlays in dts/boards."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from pathlib import Path

from .. import TOP
from .hosts import HOSTS, Host
from .models import squeezed

FOLDER = TOP / "dts/boards"
MAINLINE = "mainline Linux 6.12 or later"


@dataclass(frozen=True)
class Board:
    # Its name in commands. Its overlays are KEY.dtso and KEY-dual.dtso.
    key: str
    title: str
    # Those of its tree's root: its own first, then its siblings'
    compatibles: tuple[str, ...]
    # The name of its .dts in the kernel's source
    tree: str
    host: Host
    # The pad that its overlays route the PWM to, as the maker names it
    pwm_pad: str
    # A regular expression for its other names, in lower case without spaces
    names: str = ""
    # The kernel whose tree its overlays are written for
    kernel: str = MAINLINE
    # For a tree without symbols: how the path ends of each label that the
    # overlays or the pin options use
    paths: dict[str, str] = field(default_factory=dict)

    # How pins are spelt: "allwinner", "broadcom" or "rockchip"; or "fixed" if
    # moving one takes a change to its pad as well
    pin_names: str = "fixed"
    # The number of lines in each GPIO bank
    bank_sizes: tuple[int, ...] = ()
    # The pins that its overlays use for the PWM, the bus and the like
    taken: tuple[str, ...] = ()

    # An included file that is left out for a panel without an EDID
    edid_dtsi: str = ""
    # One that is left out for a named model, and the host that it makes
    auto_dtsi: str = ""
    auto_host: Host | None = None
    # The label of the node whose assigned-clock-rates set the video PLL
    pll_label: str = ""
    # The files that make a Raspberry Pi's ready overlay of its own
    ready_dtsi: tuple[str, ...] = ()

    @property
    def is_raspberry_pi(self) -> bool:
        return self.pin_names == "broadcom"

    def overlay(self, links: int) -> Path:
        return FOLDER / f"{self.key}{'-dual' if links == 2 else ''}.dtso"

    def host_for(self, auto: bool) -> Host:
        """With no more links than the board has an overlay for."""
        host = self.auto_host if auto and self.auto_host else self.host
        return host if self.overlay(2).exists() else replace(host, links=1)


LIME2 = Board(
    key="a20-olinuxino-lime2",
    title="Olimex A20-OLinuXino-LIME2",
    names="(olimex)?(sun7i)?(a20)?(olinuxino)?lime2(emmc)?",
    compatibles=("olimex,a20-olinuxino-lime2",
                 "olimex,a20-olinuxino-lime2-emmc"),
    tree="sun7i-a20-olinuxino-lime2",
    host=HOSTS["allwinner"],
    pwm_pad="PB2",
    pin_names="allwinner",
    bank_sizes=(18, 24, 25, 28, 12, 6, 12, 28, 22),
    taken=("PB2", "PB20", "PB21", *(f"PD{line}" for line in range(10))),
    paths={
        "pio": "pinctrl@1c20800",
        "pwm": "pwm@1c20e00",
        "i2c2": "i2c@1c2b400",
        "tcon0": "lcd-controller@1c0c000",
        "tcon0_out": "lcd-controller@1c0c000/ports/port@1",
    })

BANANA_PI = replace(
    LIME2,
    key="bananapi-m1",
    title="Banana Pi M1",
    names="(lemaker|sun7ia20)?(bananapi(bpi)?(m1)?|bpim1|bananapro)",
    compatibles=("lemaker,bananapi", "lemaker,bananapro"),
    tree="sun7i-a20-bananapi")

BEAGLEPLAY = Board(
    key="beagleplay",
    title="BeaglePlay",
    names="(beagleboardorg)?(k3)?(am625)?beagleplay",
    compatibles=("beagle,am625-beagleplay",),
    tree="k3-am625-beagleplay",
    kernel="Linux 7.1 or later",
    host=HOSTS["am62"],
    pwm_pad="ECAP2",
    edid_dtsi="auo-beagleplay-edid.dtsi",
    paths={
        "main_gpio1": "gpio@601000",
        "main_i2c3": "i2c@20030000",
        "ecap2": "pwm@23120000",
        "dss_ports": "dss@30200000/ports",
        "oldi0": "oldi@0",
        "oldi0_port0": "oldi@0/ports/port@0",
        "oldi0_port1": "oldi@0/ports/port@1",
        "oldi1": "oldi@1",
        "oldi1_port0": "oldi@1/ports/port@0",
        "oldi1_port1": "oldi@1/ports/port@1",
    })

SABRE_LITE = Board(
    key="imx6q-sabrelite",
    title="Boundary Devices i.MX6 Quad SABRE Lite",
    names="(freescale|boundarydevices)?(imx6(q|quad)?)?sabrelite(board)?",
    compatibles=("fsl,imx6q-sabrelite",),
    tree="imx6q-sabrelite",
    host=HOSTS["imx6-usb-pll"],
    pwm_pad="SD1_CMD",
    auto_dtsi="auo-imx6q-video-pll.dtsi",
    auto_host=HOSTS["imx6"],
    paths={
        "gpio1": "gpio@209c000",
        "gpio2": "gpio@20a0000",
        "pwm1": "pwm@2080000",
        "pwm4": "pwm@208c000",
        "pinctrl_pwm4": "pwm4grp",
        "i2c3": "i2c@21a8000",
        "clks": "clock-controller@20c4000",
        "lvds0_out": "lvds-channel@0/port@4/endpoint",
        "backlight_lvds": "backlight-lvds",
        "backlight_lcd": "backlight-lcd",
        "lcd_display": "disp0",
    })

IMX8MP_EVK = Board(
    key="imx8mp-evk",
    title="NXP i.MX8M Plus EVK",
    names="(nxp)?imx8m(p|plus)evk(board)?",
    compatibles=("fsl,imx8mp-evk",),
    tree="imx8mp-evk",
    host=HOSTS["imx8mp"],
    pwm_pad="GPIO1_IO11",
    edid_dtsi="auo-imx8mp-evk-edid.dtsi",
    pll_label="lvds_bridge",
    paths={
        "gpio1": "gpio@30200000",
        "gpio5": "gpio@30240000",
        "reg_per_12v": "regulator-per-12v",
        "pwm2": "pwm@30670000",
        "pinctrl_pwm2": "pwm2grp",
        "i2c5": "i2c@30ad0000",
        "flexcan1": "can@308c0000",
        "pca6416": "i2c@30a40000/gpio@20",
        "clk": "clock-controller@30380000",
        "lcdif1": "display-controller@32e80000",
        "lcdif2": "display-controller@32e90000",
        "mipi_dsi": "dsi@32e60000",
        "lvds_bridge": "bridge@5c",
        "ldb_lvds_ch0": "bridge@5c/ports/port@1/endpoint",
        "ldb_lvds_ch1": "bridge@5c/ports/port@2/endpoint",
    })

FIREFLY = Board(
    key="rk3288-firefly",
    title="Firefly-RK3288",
    names="(rk3288)?firefly(rk3288)?",
    compatibles=("firefly,firefly-rk3288",),
    tree="rk3288-firefly",
    host=HOSTS["rk3288"],
    pwm_pad="GPIO7_A1",
    pin_names="rockchip",
    bank_sizes=(24, 32, 32, 32, 32, 32, 32, 32, 16),
    taken=("GPIO7_A1", "GPIO7_C1", "GPIO7_C2"),
    paths={
        "gpio0": "gpio@ff750000",
        "gpio1": "gpio@ff780000",
        "gpio2": "gpio@ff790000",
        "gpio3": "gpio@ff7a0000",
        "gpio4": "gpio@ff7b0000",
        "gpio5": "gpio@ff7c0000",
        "gpio6": "gpio@ff7d0000",
        "gpio7": "gpio@ff7e0000",
        "gpio8": "gpio@ff7f0000",
        "pwm1": "pwm@ff680010",
        "i2c4": "i2c@ff160000",
        "lvds": "lvds@ff96c000",
        "vdd10_lcd": "regulators/REG6",
        "vcca_33": "regulators/REG8",
        "vcc18_lcd": "regulators/REG12",
    })

PI_4 = Board(
    key="rpi4",
    title="Raspberry Pi 4, or CM4 on two DSI lanes, with an SN65DSI83/84",
    names="(r|raspberry)?pi4(b|modelb.*)?",
    compatibles=("brcm,bcm2711",),
    tree="bcm2711-rpi-4-b",
    kernel="Raspberry Pi's own kernel",
    host=HOSTS["sn65dsi8x-bcm2711-2"],
    pwm_pad="GPIO 12",
    pin_names="broadcom",
    taken=("12", "23"),
    ready_dtsi=("auo-rpi-ready.dtsi",))

CM4 = replace(
    PI_4,
    key="rpi-cm4",
    title="Raspberry Pi CM4 on four DSI lanes, with an SN65DSI83/84",
    names="((r|raspberry)?pi)?(cm|computemodule)4(rev.*)?",
    compatibles=("raspberrypi,4-compute-module",),
    tree="bcm2711-rpi-cm4-io",
    host=HOSTS["sn65dsi8x-bcm2711-4"])

PI_5 = replace(
    PI_4,
    key="rpi5",
    title="Raspberry Pi 5 or CM5, with an SN65DSI83/84",
    names="(r|raspberry)?pi5(b|modelb.*)?"
          "|((r|raspberry)?pi)?(cm|computemodule)5(rev.*)?",
    compatibles=("brcm,bcm2712",),
    tree="bcm2712-rpi-5-b",
    host=HOSTS["sn65dsi8x-rp1"],
    edid_dtsi="auo-rpi5-edid.dtsi",
    ready_dtsi=("auo-rpi-ready.dtsi", "auo-rpi5-ready.dtsi"))

BOARDS = {board.key: board for board in (
    LIME2, BANANA_PI, BEAGLEPLAY, SABRE_LITE, IMX8MP_EVK, FIREFLY, CM4, PI_4,
    PI_5)}


def by_name(name: str) -> Board | None:
    text = squeezed(name)
    return next((board for board in BOARDS.values()
                 if text == squeezed(board.key)
                 or board.names and re.fullmatch(board.names, text)), None)


def for_compatibles(names: list[str]) -> Board | None:
    """By the compatibles of a tree's root, the most specific first."""
    return next((board for name in names for board in BOARDS.values()
                 if name in board.compatibles), None)
