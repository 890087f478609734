# SPDX-License-Identifier: GPL-2.0-only
"""The module, loaded, lights each panel for modetest."""

import re

import pytest

from machines import kernel, trees
from machines.datasheets import sheets
from board import FALLBACK, PWM_BACKLIGHT, START, boot, fields, levels

LIT = {"VDD", "video", "VLED", "PWM", "LED_EN"}
SHOW = """
    on; off; settle
    step on; on; cat $STATE
    echo detect >$CONNECTOR/status
    cat $CONNECTOR/edid >published; cat $DEBUG/sim/eeprom >eeprom
    step dim; echo 1 >$BACKLIGHT/brightness
    step off; off; settle; cat $STATE
"""


@pytest.mark.parametrize("model, chosen_by", [
    (model, chosen_by) for model, sheet in sheets().items()
    for chosen_by in ["compatible", "EDID"][:1 + bool(sheet.edid)]])
def test_panel_is_lit_dimmed_and_switched_off(model, chosen_by):
    files = {}
    changes = '&panel { compatible = "auo,lvds-panel"; };'
    trace = boot(START + SHOW, model, changes if chosen_by == "EDID" else "",
                 keep=files)

    assert levels(trace.step("on")) >= LIT
    assert trace.step("dim").duties[0][1] < trace.step("on").duties[0][1]
    assert levels(trace) == set()
    assert trace.intervals.keys() == trace.limits.keys()
    assert files["published"] == files["eeprom"] == sheets()[model].edid

    state = fields(trace.step("on").out)
    mode, = trace.step("on").modes
    assert state["model"] == sheets()[model].name
    assert state["chosen by"] == chosen_by
    assert state["format"] == f"{mode.mapping}, {mode.bpc} bpc"
    assert f"{mode.h[0]}x{mode.v[0]}, {mode.khz} kHz" in trace.step("on").out
    assert state["power-supply"] == state["led-supply"] == "on"

    state = fields(trace.step("off").out)
    assert state["power-supply"] == state["led-supply"] == "off"
    for name, seen in trace.intervals.items():
        told = re.match(r"([\d.]+) ms, ok \(min ([\d.]+)", state[name])
        assert float(told[1]) == pytest.approx(seen[-1] / 1000, abs=0.5)
        assert float(told[2]) == trace.limits[name][0] / 1000


def test_change_from_60_to_40_hz_keeps_vdd():
    trace = boot(START + "on 0 1; off; settle", "b140rw03")
    assert [mode.khz for mode in trace.modes] == [114400, 76270]
    assert len(trace.times("LED_EN", 1)) == 2
    assert len(trace.times("VDD", 1)) == 1


def test_state_file_needs_no_host():
    trace = boot("load_sim; load_driver; settle; cat $STATE", changes="""
        &host { status = "disabled"; }; &panel { label = "dashboard"; };""")
    state = fields(trace.out)
    assert (state["model"], state["state"]) == ("B101EW05", "off")
    assert state["label"] == "dashboard"
    assert state["VDD on to video on"].startswith("not measured")


def test_state_file_shows_a_slow_host():
    trace = boot(START + "on; cat $STATE", sim="video_delay_ms=80",
                 strict=False)
    assert trace.broken_rules == {"VDD on to video on"}
    assert re.fullmatch(r"80\.\d ms, OUT OF LIMITS \(min 0\.0, max 50\)",
                        fields(trace.out)["VDD on to video on"])


@pytest.mark.parametrize("prop, value", [
    ("power-supply", ""), ("led-supply", ""), ("edid-supply", ""),
    ("pwms", "0 1000000 0"), ("led-enable-gpios", "0 0"), ("ddc-i2c-bus", "")])
def test_missing_supplier_is_named_in_devices_deferred(prop, value):
    trace = boot("load_sim; load_driver; sleep 60; cat $DEBUG/devices_defer*",
                 changes=f"""
        / {{ absent: absent {{ compatible = "test,absent"; gpio-controller;
                               #gpio-cells = <2>; #pwm-cells = <3>; }}; }};
        &panel {{ compatible = "auo,lvds-panel";
                  {prop} = <&absent {value}>; }};""")
    assert re.search(r"^panel\t.*absent", trace.out, re.M)
    assert trace.edges == []


@pytest.mark.parametrize("tablet", ["acer-a500-picasso", "asus-tf101"])
def test_tablets_node_works_unchanged(tablet):
    source, = kernel.source().glob(f"arch/arm/boot/**/tegra20-{tablet}.dts")
    node = re.search(r"\tdisplay-panel \{.*?\n\t\};", source.read_text(), re.S)
    label = dict(re.findall(r"([\w-]+) = <&(\w+)>", node[0]))
    trace = boot(START + "on; driver_of display-panel; off; settle", tree=f"""
        #include "board.dtsi"
        {PWM_BACKLIGHT}
        {label["power-supply"]}: &vdd {{ }};
        {label["ddc-i2c-bus"]}: &ddc {{ }};
        &lvds0 {{ remote-endpoint = <&encoder_input>; }};
        / {{
            {node[0]}
            encoder {{
                compatible = "ti,sn75lvds83", "lvds-encoder";
                power-supply = <&vedid>;
                ports {{
                    #address-cells = <1>;
                    #size-cells = <0>;
                    port@0 {{ reg = <0>; encoder_input: endpoint {{
                        remote-endpoint = <&lvds0>; }}; }};
                    port@1 {{ reg = <1>; {label["remote-endpoint"]}: endpoint
                        {{ remote-endpoint = <&panel_input>; }}; }};
                }};
            }};
        }};""", strict=False)

    assert "display-panel is bound to [panel-auo-lvds]" in trace.out
    assert trace.said == []
    assert trace.modes[0][:3] == (71200, (1280, 1288, 1472, 1490),
                                  (800, 804, 807, 815))
    assert trace.times("LED_EN", 1) and levels(trace) == set()
    # The order of the backlight's own lines is up to pwm-backlight.
    assert trace.broken_rules <= {"VLED on to PWM on", "PWM off to VLED off"}


def test_simulated_panel_catches_panel_lvds_breaking_five_intervals():
    tree = trees.panel_tree("b101ew05", FALLBACK + PWM_BACKLIGHT +
                            "&panel { backlight = <&backlight>; };")
    trace = boot("load_sim; load_mainline panel-lvds; on; off; on; off",
                 tree=tree, strict=False)
    assert trace.broken_rules & trace.limits.keys() == {
        "video on to backlight on", "VLED on to PWM on", "PWM off to VLED off",
        "backlight off to video off", "VDD off to VDD on"}


def test_warnings_outlast_the_log():
    trace = boot(START + "dmesg -c >/dev/null; cat $STATE", strict=False,
                 changes="""&panel { data-mapping = "vesa-24";
                                     pwms = <&board 0 1000 0>; };""")
    assert len(trace.said) == 2
    assert re.findall("^warning: (.*)", trace.out, re.M) == trace.said
