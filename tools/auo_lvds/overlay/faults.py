# SPDX-License-Identifier: GPL-2.0-only
"""What is wrong with the panel in a tree that has taken an overlay."""

from __future__ import annotations

import re
from typing import Iterator

from ..devicetree import pins
from ..devicetree.tree import Node, Tree
from ..edid import ddc
from ..hardware import graph, models
from ..hardware.mode import from_node
from . import timing

SUPPLIER = re.compile(r".*-supply|.*-gpios?|pwms|backlight|ddc-i2c-bus")


def _far_end(end: Node) -> Node | None:
    """The other end of a link that is enabled and leads both ways."""
    far = end.remote
    return far if far and far.enabled and far.remote is end else None


def of_graph(panel: Node) -> Iterator[str]:
    ends, found = panel.endpoints(), graph.outputs(panel)
    model = graph.model_of(panel)
    if not found or not all(map(_far_end, ends)) or not found[0].enabled:
        yield ("a link of the panel does not lead to an enabled output and "
               "back; see to each remote-endpoint, and to the output's status")
        return

    output, host = found[0], graph.host_of(panel)
    if host.unusable:
        yield f"{output.path} cannot drive the panel: {host.unusable}"
    ports = [end.remote.port for end in ends if end.remote]
    if host.ports and tuple(sorted(ports) if host.swaps_links else ports) \
            != host.ports[:len(ports)]:
        yield (f"the panel is not on the outputs of {output.path}; use its "
               f"port@{host.ports[0]} for the first link")
    # Two ports without any mark are one link, cloned.
    if len(ends) == 2 and graph.links(panel) == 1 and (
            graph.pixel_orders(panel) or model and model.links == 2):
        yield ("the ports do not say which has the odd pixels; give one "
               "dual-lvds-odd-pixels, and the other dual-lvds-even-pixels")
    inputs = graph.inputs(panel, output)
    if inputs and not any(end.enabled and _far_end(end) for end in inputs):
        yield (f"no enabled controller feeds {output.path}; enable one, and "
               "the endpoints between them")


def _of_suppliers(panel: Node) -> Iterator[str]:
    for name in filter(SUPPLIER.fullmatch, panel.props):
        supplier = panel.follow(name)
        if not supplier or not supplier.enabled:
            yield f"the supplier of {name} is disabled; enable it"

    bus = panel.follow("ddc-i2c-bus")
    for node in panel.tree.values() if bus else ():
        if node is not panel and node.enabled and (
                node.follow("ddc-i2c-bus") is bus
                or node.parent is bus and node.cell("reg") == ddc.ADDRESS):
            yield (f"{node.path} has the EDID's address on the bus of "
                   "ddc-i2c-bus; choose another bus")


def _of_pins(tree: Tree, base: Tree) -> Iterator[str]:
    """Only the overlay's own doing: some trees share a pin on purpose."""
    before = pins.claims(base)
    for pin, users in pins.claims(tree).items():
        if len(users) > max(1, len(before.get(pin, ()))):
            yield (f"{pins.name(tree, pin)} is claimed by "
                   f"{' and '.join(sorted(users))}; give each its own pin")


def _of_video(panel: Node, model: models.Model) -> Iterator[str]:
    host, count = graph.host_of(panel), graph.links(panel)
    if host.fallback and not panel.fits(host.fallback):
        yield (f'without "{host.fallback}" as a second compatible the host '
               "would send parallel RGB; add it")
    if model.links and model.links != count:
        split = graph.split_by(panel)
        yield (f"the panel has {count} of the {model.links} links of a "
               f"{model.name}; correct " + (split or "its ports"))
    for mapping in panel.strings("data-mapping"):
        if mapping not in host.mappings:
            yield (f'the host has no data-mapping "{mapping}"; use '
                   + " or ".join(host.mappings))
    if host.reads_mapping and "data-mapping" not in panel.props:
        yield "the host finds no data-mapping in the panel's node; add it"

    node = panel.child("panel-timing")
    if not node and not model.modes:
        return
    mode = from_node(node) if node else model.modes[0]
    if mode.khz > host.limit_khz(count):
        yield (f"a pixel clock of {mode.khz} kHz is beyond the link's "
               f"{host.limit_khz(count)}; give a slower panel-timing")
    if model.modes and mode.size != model.modes[0].size:
        yield (f"the panel-timing is {mode.size}, and the {model.name} "
               f"{model.modes[0].size}; correct its active size")
    if why := timing.objection(mode, model):
        yield f"the panel-timing has {why}; correct it"


def find(tree: Tree, base: Tree) -> list[str]:
    panels = graph.our_panels(tree)
    if not panels:
        return ["it has no enabled panel with a compatible of this driver; "
                'see "auo-lvds overlay --list" for the models']
    found: list[str] = []
    for panel in panels:
        if model := graph.model_of(panel):
            found += list(of_graph(panel)) or [*_of_suppliers(panel),
                                               *_of_video(panel, model)]
    return [*found, *_of_pins(tree, base)]
