# SPDX-License-Identifier: GPL-2.0-only
"""Each check fails on an overlay that is broken on purpose."""

import pytest

import overlay_schema
import overlay_wiring
from overlay_build import applied, base, compiled, refusal, scratch, written

A20 = "a20-olinuxino-lime2", "b101ew05"
IMX6 = "imx6q-sabrelite", "b101ew05"
IMX8 = "imx8mp-evk", "b140rw03"
RK = "rk3288-firefly", "b140rw03"
PI4 = "rpi4", "b101ew05"
PI5 = "rpi5", "b140rw03"
PLAY = "beagleplay", "b140rw03"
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
    (A20, "auo_vdd", "gpio = <&pio 1 20 0>;", "PB20 is claimed"),
    (PLAY, "auo_vdd", "gpio = <&main_gpio0 36 0>;", "gpio0 36 is claimed"),
    (IMX8, "flexcan1", 'status = "okay";', "pad 0x1d8 is claimed"),
    (IMX8, "auo_panel", "led-enable-gpios = <&pca6416 2 0>;", "i2c5-hog"),
    (IMX8, "lcdif1", 'status = "okay";', "retune"),
    (IMX8, "auo_panel", "/delete-node/ panel-timing;", "retune"),
    (IMX6, "lcd_display", 'status = "okay";', "phantom"),
    (RK, "auo_vdd", "gpio = <&gpio8 3 0>;", "gpio8 3 is claimed"),
    (PI4, "auo_vdd", "gpio = <&gpio 14 0>;", "gpio 14 is claimed"),
    (IMX8, "auo_vdd", "gpio = <&gpio5 12 0>;", "reaches no pad"),
    (IMX6, *retimed("clock-frequency", 60000000), "60000.0 is outside"),
    (IMX6, *retimed("hfront-porch", 200), "line rate"),
    (IMX6, *retimed("vactive", 801), "active size"),
    (A20, "auo_panel", "pwms = <&pwm 0 10000000 0>;", "pwm_hz 100.0"),
    (A20, "auo_panel", 'compatible = "auo,b101ew05";', "parallel RGB"),
    (A20, "auo_panel", 'width-mm = <217>; data-mapping = "jeida-18"; '
     "panel-timing { clock-frequency = <71200000>; hactive = <1280>; };",
     "panel-lvds could"),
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
    (IMX6, "lvds0_out", "remote-endpoint = <&panel_in>;", "and back"),
    (PLAY, "oldi1", OFF, "enabled output"),
    (IMX8, "lcdif2", OFF, "no enabled controller"),
    (PI5, "auo_link0_out", "}; &auo_bridge { ports { port@2 { reg = <1>; }; "
     "};", "not on the outputs"),
    (PI5, "auo_panel", "ports { port@0 { /delete-property/ "
     "dual-lvds-odd-pixels; }; };", "odd pixels"),
    (A20, "pwm", OFF, "supplier of pwms"),
    (A20, "auo_panel", "ddc-i2c-bus = <&i2c1>;", "EDID's address"),
    (A20, "auo_vdd", "gpio = <&pio 7 2 0>;", "PH2 is claimed"),
    (A20, "auo_vdd", "gpio = <&pio 7 9 0>;", "PH9 is claimed"),
    (A20, "auo_panel", 'data-mapping = "jeida-24";', "no data-mapping"),
    (A20, "auo_panel", 'compatible = "auo,b101ew06";', "no enabled panel"),
    (A20, "auo_panel", 'compatible = "auo,b140rw03";', "1 of the 2 links"),
    (IMX6, *retimed("clock-frequency", 86000000), "beyond the link"),
    (IMX6, *retimed("vback-porch", 300), "a frame of 1104 lines"),
    (IMX6, "auo_panel", "rotation = <90>", "line "),
    (IMX6, "auo_panel", "pwms = <&pwm9 0 1 0>;", "lacks the labels pwm9"),
])
def test_try_guards_an_edited_overlay(pairing, node, change, fault):
    dts = scratch() / "mine.dts"
    dts.write_text(f"{written(*pairing).read_text()}&{node} {{ {change} }};")
    assert fault in refusal("--try", dts, "--base", base(pairing[0]).file)
    assert list(dts.parent.iterdir()) == [dts]


@pytest.mark.parametrize("pairing, node, change, fault", [
    (A20, "auo_panel", "power-supply = <&auo_vdd 1>;", "power-supply"),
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
