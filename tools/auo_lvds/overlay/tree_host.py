# SPDX-License-Identifier: GPL-2.0-only
"""For "this": fits the old panel's host to the new one."""

from ..devicetree.source import Changes
from ..devicetree.tree import Node
from ..hardware import graph
from .settings import Settings

IMX8MP_CLK_MEDIA_LDB, IMX8MP_VIDEO_PLL1 = 174, 20


def adapt(old: Node, chosen: Settings, changes: Changes) -> None:
    output = graph.outputs(old)[0]
    if not output.enabled:
        chosen.cautions.append(f"{output.path} is disabled in the tree; the "
                               "overlay enables it")
    for each in graph.outputs(old):
        changes.enable(each)

    # On the i.MX6 these outrank the panel's own mapping.
    if {"fsl,data-mapping", "fsl,data-width"} & set(output.props):
        order = "jeida" if chosen.mapping == "jeida-24" else "spwg"
        changes.set(output, f'fsl,data-mapping = "{order}";',
                    f"fsl,data-width = <{chosen.mapping[-2:]}>;")
    if chosen.host.pll_in_tree and (clk := output.follow("clocks")):
        label = changes.label(clk)
        changes.set(
            output, "/* The video PLL runs at seven times the pixel clock. */",
            f"assigned-clocks = <&{label} {IMX8MP_CLK_MEDIA_LDB}>, "
            f"<&{label} {IMX8MP_VIDEO_PLL1}>;",
            f"assigned-clock-rates = <0>, <{7000 * chosen.khz}>;")
        chosen.cautions.append("the overlay sets the video PLL; a display on "
                               "DSI shares it, and would retune it")

    if chosen.host.mapping_is_wired:
        was = "".join(old.strings("data-mapping"))
        if not was or (was == "vesa-24") != (chosen.mapping == "vesa-24"):
            chosen.cautions.append(
                "the board's wiring sets the mapping"
                + (f", which was {was} for the old panel" if was else "")
                + f"; the colours are right only if it suits {chosen.mapping}")
