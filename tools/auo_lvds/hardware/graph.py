# SPDX-License-Identifier: GPL-2.0-only
"""The LVDS panels in a tree, the outputs that feed them, and their links."""

from __future__ import annotations

import re
from functools import cache

from .. import TOP
from ..devicetree.tree import Node, Tree
from . import hosts, models

PIXEL_ORDERS = "dual-lvds-odd-pixels", "dual-lvds-even-pixels"


@cache
def _lvds_compatibles() -> set[str]:
    text = (TOP / "dts/lvds-panels.list").read_text(encoding="utf-8")
    return {"panel-lvds", *re.findall(r"(?m)^[^#\n]+", text)}


def model_of(node: Node) -> models.Model | None:
    """If the node has a compatible of this driver."""
    if node.compatible == models.ANY_PANEL:
        return models.unknown()
    return next((model for model in models.known().values()
                 if model.compatible == node.compatible), None)


def output_port(channel: Node) -> int:
    return 4 if channel.device.fits("fsl,imx6q-ldb") else 2


def is_bare_channel(node: Node) -> bool:
    """An i.MX's LVDS channel may have a timing in place of a panel."""
    return (node.device.fits(hosts.IMX6.compatible) and node.enabled
            and bool(node.child("display-timings"))
            and all(end.port != output_port(node) for end in node.endpoints()))


def _is_panel(node: Node) -> bool:
    if _lvds_compatibles() & set(node.strings("compatible")) \
            or model_of(node) or is_bare_channel(node):
        return True
    # Any other is known by having only LVDS outputs, which port 0 is not.
    ends = [end.remote for end in node.endpoints() if end.remote]
    return (bool(ends) and "reg" not in node.props
            and not node.fits(".*(connector|coder|lvd1024)")
            and all(end.port and hosts.kind(end.owner)
                    and not end.device.fits(hosts.NOT_ONLY_LVDS)
                    for end in ends))


def panels(tree: Tree) -> list[Node]:
    """Every LVDS panel, whoever drives it, and enabled or not."""
    return [node for node in tree.values() if _is_panel(node)]


def our_panels(tree: Tree) -> list[Node]:
    return [node for node in panels(tree) if node.enabled and model_of(node)]


def outputs(panel: Node) -> list[Node]:
    """The nodes that send it video. Tegra's point to it without ports."""
    if is_bare_channel(panel):
        return [panel]
    return [end.remote.owner for end in panel.endpoints() if end.remote] or [
        node for node in panel.tree.values()
        if node.follow("nvidia,panel") is panel]


def links(panel: Node) -> int:
    """The i.MX6 splits one output in two by a property."""
    found = outputs(panel)
    if any("fsl,dual-channel" in output.device.props for output in found):
        return 2
    return len(found)
