# SPDX-License-Identifier: GPL-2.0-only
"""Nodes that both this driver and panel-lvds match, as on the A20."""

import re
from itertools import permutations

import pytest

from board import FALLBACK, boot, guarded, levels
from machines import trees

pytestmark = guarded

OURS = "panel is bound to [panel-auo-lvds]"
THEIRS = "load_mainline panel-lvds"


@pytest.mark.parametrize("order", list(permutations(
    ["load_sim", "load_driver", THEIRS])), ids=", ".join)
def test_this_driver_wins_in_any_load_order(order):
    trace = boot("; settle; ".join(order) + "; on; driver_of panel; step end",
                 changes=FALLBACK)
    assert OURS in trace.out
    assert trace.times("LED_EN", 1)


def test_this_driver_wins_a_node_that_an_overlay_brings():
    overlay = trees.compile_tree('/dts-v1/; /plugin/;\n'
                                 '#include "panels/b101ew05.dtsi"\n'
                                 f'#include "panel.dtsi"\n{FALLBACK}')
    trace = boot(f"load_sim; {THEIRS}; load_driver\n"
                 "cat panel.dtbo >$DEBUG/sim/overlay; settle; driver_of panel",
                 tree='#include "board.dtsi"', files={"panel.dtbo": overlay},
                 options=["fw_devlink=permissive"])
    assert OURS in trace.out


@pytest.mark.parametrize("host", ["", "host-no-bridge"])
def test_open_display_is_left_to_panel_lvds(host):
    trace = boot(f"load_sim; {THEIRS}; on; step load; load_driver; settle\n"
                 "driver_of panel; step end", changes=FALLBACK, quirks=host,
                 strict=False)
    assert "[panel-lvds]" in trace.out
    assert "load panel_auo_lvds earlier" in trace.step("load").log
    assert trace.step("load").edges == []


def test_panel_lvds_can_have_the_node_after_rmmod():
    trace = boot(f"load_sim; load_driver; settle; rmmod panel_auo_lvds\n"
                 f"{THEIRS}; settle; driver_of panel", changes=FALLBACK)
    assert "[panel-lvds]" in trace.out
    assert levels(trace) == set()


# Refused at the node, and refused only once the suppliers are asked for.
WRONG_SIZE = "&panel { panel-timing { hactive = <1024>; }; };"
PIN_TWICE = "&panel { enable-gpios = <&board 4 0>; };"
# Not refused, but waited for without end.
DISABLED = '&vled { status = "disabled"; };'


@pytest.mark.parametrize("fault", [WRONG_SIZE, PIN_TWICE, DISABLED],
                         ids=["node", "supplier", "disabled"])
@pytest.mark.parametrize("order", list(permutations(
    ["load_sim", "load_driver", THEIRS])), ids=", ".join)
def test_panel_lvds_gets_a_node_that_this_driver_refuses(order, fault):
    trace = boot("; settle; ".join(order) + "; on; driver_of panel; step end",
                 changes=FALLBACK + fault, strict=False)
    assert "panel is bound to [panel-lvds]" in trace.out
    assert trace.times("video", 1)
    assert fault == DISABLED or re.search(
        "panel-timing: 1024|gpios: cannot get", trace.log)


def test_host_is_not_disturbed_for_a_node_that_would_be_refused():
    trace = boot(f"load_sim; {THEIRS}; settle; step load; load_driver; settle",
                 changes=FALLBACK + WRONG_SIZE)
    assert "left to panel-lvds" in trace.step("load").log
    assert "Initialized" not in trace.step("load").log


def test_node_without_a_supply_is_taken_over_and_lit():
    trace = boot(f"load_sim; {THEIRS}; settle; load_driver; settle; on\n"
                 "driver_of panel; step end", quirks="vdd-tied",
                 changes=FALLBACK + "&panel { /delete-property/ power-supply;"
                 " /delete-property/ ddc-i2c-bus; };")
    assert OURS in trace.out
    assert trace.times("LED_EN", 1)
