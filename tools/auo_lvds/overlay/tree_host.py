# SPDX-License-Identifier: GPL-2.0-only
"""For "this": fits the old panel's host, and what feeds it, to the new one."""

from __future__ import annotations

from ..devicetree.source import Changes, cells, strings
from ..devicetree.tree import Node
from ..hardware import clocks, description, graph
from ..hardware.clocks import BITS, RATES
from .settings import Settings

# The nodes without which these makers' controllers make no DRM device
SUBSYSTEMS = "allwinner,.*-display-engine|rockchip,display-subsystem"


def _enable(node: Node, chosen: Settings, changes: Changes) -> None:
    """A host or a controller, with the PHYs and the IOMMU that it needs."""
    caution = f"{node.path} is disabled in the tree; the overlay enables it"
    if not node.enabled and caution not in chosen.cautions:
        chosen.cautions.append(caution)
    changes.enable(node)
    for name, count in ("phys", "#phy-cells"), ("iommus", "#iommu-cells"):
        for part in node.up_to_device():
            for supplier, _ in part.specifiers(name, count):
                changes.enable(supplier)


def _enable_path(old: Node, chosen: Settings, changes: Changes) -> None:
    for output in graph.outputs(old):
        _enable(output, chosen, changes)
    for end, far in graph.feed(old):
        # In Rockchip's trees, an input has a status of its own.
        if not end.okay and (rivals := graph.rivals(end)):
            chosen.cautions.append(
                f"the overlay feeds the panel from {far.path}, whose port "
                f"feeds {rivals[0].path} too; only one of them can be lit")
        _enable(far.owner, chosen, changes)
        changes.enable(end)
        changes.enable(far)
    for node in old.tree.values():
        if node.fits(SUBSYSTEMS):
            changes.enable(node)

    output = graph.outputs(old)[0]
    phy = output.follow("phys") if output.fits("rockchip,.*") else None
    for node in old.tree.values() if phy else ():
        if node is not output and node.enabled and node.follow("phys") is phy:
            chosen.cautions.append(
                f"{node.path} is enabled, and has the same PHY and pins as "
                "LVDS; disable it in the .dts")


def _leave_routes(old: Node, chosen: Settings, changes: Changes) -> None:
    for route in graph.logo_routes(old):
        changes.set(route, 'status = "disabled";')
        chosen.notes.append(
            f"The overlay disables {route.path}, which works only with "
            "panel-simple, so the panel shows no boot logo.")


def _set_imx8mp_pll(old: Node, chosen: Settings, changes: Changes) -> None:
    output, hz = graph.outputs(old)[0], 1000 * BITS * chosen.khz
    if not (clk := output.follow("clocks")):
        return
    label = changes.label(clk)
    changes.set(
        output, "/* The video PLL runs at seven times the pixel clock. */",
        f"assigned-clocks = <&{label} {clocks.IMX8MP_CLK_MEDIA_LDB}>, "
        f"<&{label} {clocks.IMX8MP_VIDEO_PLL1}>;", f"{RATES} = <0>, <{hz}>;")
    # Any node but its parent may probe later, and put the old rate back.
    for node, place in clocks.imx8mp_pll(old):
        if node not in (output, output.parent):
            rates = node.cells(RATES)
            rates[place] = hz
            changes.set(node, cells(RATES, *rates))
    chosen.cautions.append("the overlay sets the video PLL; a display on DSI "
                           "shares it, and would retune it")


def _adapt_mapping(old: Node, chosen: Settings, changes: Changes) -> None:
    output, was = graph.outputs(old)[0], description.mapping(old)
    # On an i.MX these outrank the panel's own mapping.
    if {"fsl,data-mapping", "fsl,data-width"} & set(output.props):
        order = "jeida" if chosen.mapping == "jeida-24" else "spwg"
        changes.set(output, strings("fsl,data-mapping", order),
                    cells("fsl,data-width", chosen.mapping[-2:]))

    if chosen.host.mapping_is_wired and (
            not was or (was == "vesa-24") != (chosen.mapping == "vesa-24")):
        chosen.cautions.append(
            "the board's wiring sets the mapping"
            + (f", which was {was} for the old panel" if was else "")
            + f"; the colours are right only if it suits {chosen.mapping}")
    elif was and was != chosen.mapping:
        chosen.notes.append(f"The tree's old panel had {was}.")
    if chosen.host.mapping_is_wired and "bus-format" in old.props and not was:
        chosen.cautions.append(
            f"the old panel's bus-format, {old.cell('bus-format'):#x}, told "
            "the host which pins to use; this driver has only LVDS formats, "
            "so the host will use its default")


def adapt(old: Node, chosen: Settings, changes: Changes) -> None:
    _enable_path(old, chosen, changes)
    _leave_routes(old, chosen, changes)
    _adapt_mapping(old, chosen, changes)
    if chosen.host.pll_in_tree and not chosen.panel.own_timing:
        _set_imx8mp_pll(old, chosen, changes)
