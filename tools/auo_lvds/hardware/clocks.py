# SPDX-License-Identifier: GPL-2.0-only
"""The rates that a tree assigns to the clocks on the way to a panel."""

from __future__ import annotations

from ..devicetree.tree import Node
from . import graph

RATES = "assigned-clock-rates"
IMX8MP_CLK_MEDIA_LDB, IMX8MP_VIDEO_PLL1 = 174, 20
# LVDS sends seven bits on each pair for a pixel.
BITS = 7


def divides(hz: int, khz: float) -> bool:
    """Whether a whole divider makes the second of the first, to 0.3%."""
    divider = hz / 1000 / khz
    return abs(divider - round(divider)) < 0.003 * divider


def setters(panel: Node) -> list[Node]:
    """Of its host and the controllers behind it, those that assign a rate."""
    nodes = [*graph.outputs(panel), *(far for _, far in graph.feed(panel))]
    return [node for node in dict.fromkeys(node.device for node in nodes)
            if any(node.cells(RATES))]


def pinned(panel: Node) -> tuple[Node, int] | None:
    """NXP's trees for the i.MX93 set a pixel clock, and a PLL at seven."""
    for node in setters(panel):
        for hz in filter(None, node.cells(RATES)):
            if any(abs(pll / hz - BITS) < 0.01 for pll in node.cells(RATES)):
                return node, hz // 1000
    return None


def imx8mp_pll(panel: Node) -> list[tuple[Node, int]]:
    """
    Each node that sets the video PLL, and which of its rates that is. The
    host's own comes first, as it is likely to be the last to probe.
    """
    unit = graph.outputs(panel)[0].device.follow("clocks")
    nodes = [*setters(panel),
             *(node for node in panel.tree.values() if node.enabled)]
    return [(node, place) for node in dict.fromkeys(nodes)
            for place, (clock, hz) in enumerate(zip(
                node.specifiers("assigned-clocks", "#clock-cells"),
                node.cells(RATES)))
            if hz and clock == (unit, [IMX8MP_VIDEO_PLL1])]
