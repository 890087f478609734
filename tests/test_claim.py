# SPDX-License-Identifier: GPL-2.0-only
"""Nodes that both this driver and panel-lvds match, as on the A20."""

from itertools import permutations

import pytest

from board import FALLBACK, boot, guarded, levels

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


def test_open_display_is_left_to_panel_lvds():
    trace = boot(f"load_sim; {THEIRS}; on; step load; load_driver; settle\n"
                 "driver_of panel; step end", changes=FALLBACK, strict=False)
    assert "[panel-lvds]" in trace.out
    assert "load panel_auo_lvds earlier" in trace.step("load").log
    assert trace.step("load").edges == []


def test_panel_lvds_can_have_the_node_after_rmmod():
    trace = boot(f"load_sim; load_driver; settle; rmmod panel_auo_lvds\n"
                 f"{THEIRS}; settle; driver_of panel", changes=FALLBACK)
    assert "[panel-lvds]" in trace.out
    assert levels(trace) == set()
