# SPDX-License-Identifier: GPL-2.0-only
"""What to tell of a tree that has taken an overlay, short of its faults."""

from __future__ import annotations

from dataclasses import replace
from typing import Iterator

from ..devicetree.tree import Node, Tree
from ..hardware import clocks, description, graph
from ..hardware.clocks import BITS, RATES
from ..hardware.hosts import HOSTS, Host
from ..hardware.mode import Mode

# The absolute limit of VDD in every datasheet
MOST_VDD_MICROVOLTS = 4000000


def summary(mode: Mode | None, mapping: str, links: int, host: Host) -> str:
    """The sentence on what the panel will get."""
    if mode and host.fixed_khz:
        forced = host.clocks_near(mode.khz, links) or [mode.khz]
        mode = replace(mode, khz=forced[0])
    return (f"The panel will get {mode or 'the mode in its EDID'}, "
            + (f"as {mapping}" if mapping else "at the depth that the driver "
               "finds") + f", on {'two links' if links == 2 else 'one link'}.")


def summary_of(panel: Node) -> str:
    return summary(description.mode(panel), description.mapping(panel),
                   graph.links(panel), graph.host_of(panel))


def hazards(panel: Node) -> Iterator[str]:
    vdd = panel.follow("power-supply")
    volts = description.microvolts(vdd) if vdd else None
    if vdd and volts and volts[0] > MOST_VDD_MICROVOLTS:
        yield (f"{vdd.path} supplies {volts[0] / 1e6:g} V, and more than 4 V "
               "destroys a panel whose VDD is 3.3 V, as that of every model "
               "here is; check the panel's datasheet before you plug it in")


def _mhz(hz: float) -> str:
    return f"{hz / 1e6:.5g} MHz"


def _earlier_khz(panel: Node, base: Tree) -> int:
    """The clock of the panel that the same output had, if the tree says."""
    output = graph.outputs(panel)[0].path
    for old in graph.panels(base):
        if output in [node.path for node in graph.outputs(old)] \
                and (mode := description.mode(old)):
            return mode.khz
    return 0


def _imx8mp_pll(panel: Node, mode: Mode) -> tuple[Node, str] | None:
    """The node that leaves the video PLL at a wrong rate, and what to do."""
    for node, place in clocks.imx8mp_pll(panel)[:1]:
        hz = node.cells(RATES)[place]
        if clocks.divides(hz, BITS * mode.khz / graph.links(panel)):
            return None
        return node, (f"the {RATES} of {node.path} set the video PLL to "
                      f"{_mhz(hz)}, which is not seven times the "
                      f"{_mhz(1000 * mode.khz)} of the mode; make it "
                      f"{1000 * BITS * mode.khz}")
    return None


def _stale_rates(panel: Node, mode: Mode, old_khz: int) -> Iterator[str]:
    """An i.MX's LDB needs its bit clock. Others are known by the old mode."""
    is_ldb = graph.outputs(panel)[0].device.fits(".*-ldb(-nxp)?")
    khz = BITS * mode.khz / graph.links(panel) if is_ldb else mode.khz
    for node in clocks.setters(panel):
        rates = [hz for hz in node.cells(RATES) if hz]
        was_for_old = old_khz and any(clocks.divides(hz, old_khz)
                                      for hz in rates)
        if (is_ldb or was_for_old) \
                and not any(clocks.divides(hz, khz) for hz in rates):
            yield (f"the {RATES} of {node.path} are "
                   f"{', '.join(map(_mhz, rates))}, and none is a multiple of "
                   f"the {_mhz(1000 * khz)} that this mode needs; if one is a "
                   "PLL that was set for the old panel, change it in the .dts")


def clock_cautions(panel: Node, base: Tree) -> Iterator[str]:
    """Of a clock that the host will not make as the mode asks."""
    if not (mode := description.mode(panel)):
        return
    host, old_khz = graph.host_of(panel), _earlier_khz(panel, base)
    if host.fixed_khz:
        for khz in host.clocks_near(mode.khz, graph.links(panel))[:1]:
            if abs(khz / mode.khz - 1) > 0.003:
                yield (f"the host sends {_mhz(1000 * khz)}, although the mode "
                       f"asks for {_mhz(1000 * mode.khz)}")
    if mode.khz == old_khz:
        return
    if host.compatible == HOSTS["imx8mp"].compatible:
        if wrong := _imx8mp_pll(panel, mode):
            yield wrong[1]
    elif not host.fixed_khz:
        yield from _stale_rates(panel, mode, old_khz)


def slips(panel: Node, base: Tree) -> Iterator[str]:
    """
    What --try refuses, besides the faults. An overlay that is in use already
    is not held to these when it is merged for a new kernel.
    """
    for route in graph.logo_routes(panel):
        yield (f"{route.path} is enabled, so Rockchip's kernel would take the "
               "panel for panel-simple's and write into this driver's memory; "
               'set its status to "disabled"')
    mode = description.mode(panel)
    if mode and graph.host_of(panel).pll_in_tree \
            and (wrong := _imx8mp_pll(panel, mode)):
        before = base.get(wrong[0].path)
        if not before or before.cells(RATES) != wrong[0].cells(RATES):
            yield wrong[1]
