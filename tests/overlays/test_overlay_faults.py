# SPDX-License-Identifier: GPL-2.0-only
"""Each check fails on an overlay that is broken on purpose."""

import pytest

import overlay_schema
import overlay_wiring
from overlay_build import applied, base, compiled, written

A20 = "a20-olinuxino-lime2", "b101ew05"
IMX6 = "imx6q-sabrelite", "b101ew05"
IMX8 = "imx8mp-evk", "b140rw03"
RK = "rk3288-firefly", "b140rw03"
PI4 = "rpi4", "b101ew05"
PI5 = "rpi5", "b140rw03"
OFF = 'status = "disabled";'


def broken(pairing, node, change):
    text = f"{written(*pairing).read_text()}&{node} {{ {change} }};"
    return applied(base(pairing[0]), compiled(text)), base(pairing[0])


def retimed(name, value):
    return "auo_panel", f"panel-timing {{ {name} = <{value}>; }};"


@pytest.mark.parametrize("pairing, node, change, fault", [
    (IMX6, "lvds0_out", "remote-endpoint = <&panel_in>;", "and back"),
    (IMX8, "lvds_bridge", OFF, "enabled output"),
    (IMX8, "lcdif2", OFF, "no enabled controller"),
    (PI4, "dsi1", OFF, "no enabled controller"),
    (PI5, "auo_panel", "ports { port@0 { reg = <2>; }; };", "not on the"),
    (PI5, "auo_panel", "ports { port@0 { /delete-property/ "
     "dual-lvds-odd-pixels; }; };", "odd pixels"),
    (A20, "pwm", OFF, "supplier of pwms"),
    (A20, "auo_vdd", "regulator-boot-on;", "on at boot"),
    (A20, "auo_panel", "ddc-i2c-bus = <&i2c1>;", "EDID's address"),
    (RK, "auo_panel", "ddc-i2c-bus = <&i2c5>;", "EDID's address"),
    (IMX6, "auo_panel", "pwms = <&pwm2 0 1000000 0>;", "PWM has no pin"),
    (IMX6, "backlight_lvds", 'status = "okay";', "claimed by /backlight"),
    (A20, "auo_vdd", "gpio = <&pio 7 2 0>;", "PH2 is claimed"),
    (RK, "auo_vdd", "gpio = <&gpio8 3 0>;", "gpio8 3 is claimed"),
    (PI4, "auo_vdd", "gpio = <&gpio 14 0>;", "gpio 14 is claimed"),
    (IMX8, "auo_vdd", "gpio = <&gpio5 12 0>;", "reaches no pad"),
    (IMX6, *retimed("clock-frequency", 60000000), "clock 6000.0 is outside"),
    (IMX6, *retimed("hfront-porch", 200), "line rate"),
    (IMX6, *retimed("vactive", 801), "active size"),
    (A20, "auo_panel", "pwms = <&pwm 0 10000000 0>;", "pwm_hz 100.0"),
    (A20, "auo_panel", 'compatible = "auo,b101ew05";', "parallel RGB"),
    (A20, *retimed("clock-frequency", 71200000), "panel-lvds could"),
    (A20, "tcon0", "pinctrl-0 = <&lcd_lvds1_pins>;", "LVDS has no pins"),
    (RK, "lvds", 'rockchip,output = "lvds";', "not duallvds"),
    (RK, "auo_panel", "/delete-property/ data-mapping;", "no data-mapping"),
    (IMX8, "lvds_bridge", "assigned-clock-rates = <0 1039500000>;", "PLL"),
    (PI5, "auo_dsi_in", "data-lanes = <1 2>;", "lanes are too few"),
    (PI5, "auo_panel", "/delete-node/ panel-timing;", "porch overflows"),
    (PI4, "auo_panel", "/delete-node/ panel-timing;", "divide 3 GHz"),
])
def test_bad_wiring_is_found(pairing, node, change, fault):
    found = overlay_wiring.faults(*broken(pairing, node, change))
    assert fault in "\n".join(found)


@pytest.mark.parametrize("pairing, node, change, fault", [
    (A20, "auo_panel", "/delete-property/ power-supply;", "'power-supply'"),
    (A20, "auo_panel", "rotation = <45>;", "rotation"),
    (A20, "auo_panel", "backlight = <&auo_vled>;", "False schema"),
    (A20, "auo_panel", 'compatible = "auo,b101ew06";', "auo,b101ew06"),
    (A20, "auo_vdd", "enable-active-hihg;", "enable-active-hihg"),
    (PI5, "auo_panel", "dcr-gpios = <&gpio 5 0>;", "False schema"),
    (PI5, "auo_panel", "panel-timing { /delete-property/ hactive; };",
     "'hactive'"),
    (PI4, "auo_bridge", "reg = <0x2e>;", "46 is not one of"),
    (PI4, "auo_dsi_in", "data-lanes = <2 1>;", "data-lanes"),
    (RK, "lvds", 'rockchip,output = "dual";', "rockchip,output"),
    (IMX8, "lvds_bridge", "fsl,dual-channel;", "fsl,dual-channel"),
])
def test_a_breach_of_a_binding_is_found(pairing, node, change, fault):
    found = overlay_schema.faults(*broken(pairing, node, change))
    assert fault in "\n".join(found)
