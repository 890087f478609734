# SPDX-License-Identifier: GPL-2.0-only
"""Nodes that both this driver and panel-lvds match, as on the A20."""

import re
from itertools import permutations

import pytest

from board import FALLBACK, boot, guarded, levels, not_on_debian
from machines import trees

pytestmark = guarded

OURS = "panel is bound to [panel-auo-lvds]"
THEIRS = "load_mainline panel-lvds"
ORDERS = list(permutations(["load_sim", "load_driver", THEIRS]))
OVERRIDE = "/sys/bus/platform/devices/panel/driver_override"


# In the others, panel-lvds has its supplies before this driver is loaded.
@pytest.mark.parametrize("order", [
    order for order in ORDERS if order[-1] != "load_driver"], ids=", ".join)
def test_this_driver_wins_a_node_that_is_not_bound_yet(order):
    trace = boot("; settle; ".join(order) + "; on; driver_of panel; step end",
                 changes=FALLBACK)
    assert OURS in trace.out
    assert trace.times("LED_EN", 1)


@not_on_debian
def test_this_driver_wins_a_node_that_an_overlay_brings():
    overlay = trees.compile_tree('/dts-v1/; /plugin/;\n'
                                 '#include "panels/b101ew05.dtsi"\n'
                                 f'#include "panel.dtsi"\n{FALLBACK}')
    trace = boot(f"load_sim; {THEIRS}; load_driver\n"
                 "cat panel.dtbo >$DEBUG/sim/overlay; settle; driver_of panel",
                 tree='#include "board.dtsi"', files={"panel.dtbo": overlay},
                 options=["fw_devlink=permissive"])
    assert OURS in trace.out


@pytest.mark.parametrize("client", ["on", "settle"], ids=["open", "closed"])
def test_node_that_panel_lvds_has_stays_with_it(client):
    trace = boot(f"""load_sim; {THEIRS}; {client}
        step load; load_driver; settle; driver_of panel; driver_of host
        cat {OVERRIDE}; step end""", changes=FALLBACK, strict=False)
    load = trace.step("load")
    assert load.out == ("panel is bound to [panel-lvds]\n"
                        "host is bound to [sim-host]\n(null)\n")
    assert trace.log.count("left to panel-lvds") == 1
    assert load.edges == [] and "Initialized" not in load.log


def test_panel_lvds_can_have_the_node_after_rmmod():
    trace = boot("load_sim; load_driver; settle; unbind sim-host host\n"
                 f"rmmod panel_auo_lvds; {THEIRS}; settle; driver_of panel",
                 changes=FALLBACK)
    assert "[panel-lvds]" in trace.out
    assert levels(trace) == set()


# Refused at the node, and refused only once the suppliers are asked for.
WRONG_SIZE = "&panel { panel-timing { hactive = <1024>; }; };"
NO_SUCH_PWM = "&panel { pwms = <&board 9 1000000 0>; };"
# Not refused, but waited for without end.
DISABLED = '&vled { status = "disabled"; };'


@pytest.mark.parametrize("fault", [WRONG_SIZE, NO_SUCH_PWM, DISABLED],
                         ids=["node", "supplier", "disabled"])
@pytest.mark.parametrize("order", ORDERS, ids=", ".join)
def test_panel_lvds_gets_a_node_that_this_driver_refuses(order, fault):
    trace = boot("; settle; ".join(order) + "; on; driver_of panel; step end",
                 changes=FALLBACK + fault, strict=False)
    assert "panel is bound to [panel-lvds]" in trace.out
    assert trace.times("video", 1)
    assert fault == DISABLED or order[-1] == "load_driver" or re.search(
        "panel-timing: 1024|pwms: cannot get", trace.log)


@pytest.mark.parametrize("fault", ["", WRONG_SIZE], ids=["taken", "refused"])
@pytest.mark.parametrize("before, after", [
    (f"echo panel-auo-lvds >{OVERRIDE}", ""),
    ("", f"echo another >{OVERRIDE}")], ids=["ours", "another"])
def test_users_override_is_never_cleared(before, after, fault):
    trace = boot(f"""{before}
        load_driver
        {after}
        load_sim; {THEIRS}; settle; unbind sim-host host; rmmod panel_auo_lvds
        step left; cat {OVERRIDE}; driver_of panel""",
                 changes=FALLBACK + fault)
    assert trace.step("left").out == (f"{(before or after).split()[1]}\n"
                                      "panel is bound to []\n")
