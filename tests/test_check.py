# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds check, on boards that really have each fault."""

import re

import pytest

from board import FALLBACK, START, boot

CHECK = "\nsettle; step check; $ROOT/tools/auo-lvds check; echo status $?"
LOAD = "load_sim; load_driver"
FAULTS = {
    "no node": (LOAD, dict(tree='#include "board.dtsi"'),
                "no panel node", "auo-lvds overlay"),
    "node disabled": (LOAD, dict(changes='&panel { status = "disabled"; };'),
                      "node is disabled", "okay"),
    "no module": ("load_sim", {}, "module is not loaded", "modprobe"),
    "another driver": (
        """echo panel-lvds >/sys/bus/platform/devices/panel/driver_override
           load_sim; load_mainline panel-lvds; load_driver""",
        dict(changes=FALLBACK), "another driver is bound: panel-lvds",
        "driver_override"),
    "unknown compatible": (
        LOAD, dict(changes='&panel { compatible = "auo,b999xx01"; };'),
        "no driver is bound", "auo,lvds-panel"),
    "deferred": (LOAD + "; sleep 60", dict(changes="""
        / { absent: absent { compatible = "test,absent"; }; };
        &panel { led-supply = <&absent>; };"""), "deferred.*absent", "driver"),
    "wrong node": (LOAD, dict(changes="&panel { rotation = <45>; };"),
                   "probe failed.*rotation: 45", "message"),
    "no graph": (
        LOAD, dict(changes="&panel0 { /delete-property/ remote-endpoint; };"),
        "leads nowhere", "remote-endpoint"),
    "host disabled": (LOAD, dict(changes='&host { status = "disabled"; };'),
                      "host /host is disabled", "okay"),
    "host unbound": (START + "unbind sim-host host", {},
                     "host /host is unbound", "test,auo-lvds-host"),
    "no mode": (START, {}, "no mode is set", "compositor"),
    "brightness": (START + "on; echo 0 >$BACKLIGHT/brightness", {},
                   "brightness is 0", "echo 1023 >/sys/class/backlight/panel"),
    "bl_power": (START + "on; echo 4 >$BACKLIGHT/bl_power", {},
                 "bl_power", "echo 0 >"),
    "another panel": (
        START + "on", dict(changes="""&panel { compatible = "auo,b101evn02";
        };"""), "another panel.*B101EVN02.*B101EW05", "compatible"),
    "slow host": (START + "on", dict(sim="video_delay_ms=80"),
                  "out of limits: VDD on to video on: 80", "host"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_fault_is_named_with_its_remedy(fault):
    script, board, cause, remedy = FAULTS[fault]
    out = boot(script + CHECK, strict=False, **board).step("check").out
    assert re.fullmatch(f"(ok: .*\n)*FAULT: .*{cause}.*\n"
                        f"remedy: .*{remedy}.*\nstatus 1\n", out)


@pytest.mark.parametrize("model", ["b101ew05", "b140rw03"])
def test_lit_panel_has_no_fault(model):
    out = boot(START + "on" + CHECK, model).step("check").out
    assert re.fullmatch("(ok: .*\n)+Nothing is wrong.*\nstatus 0\n", out)
    assert model.upper() in out
