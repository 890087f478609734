# SPDX-License-Identifier: GPL-2.0-only
"""The source of the overlay that turns a tree's own LVDS panel into ours."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace

from .. import Error
from ..devicetree import source
from ..devicetree.source import Changes, block, cells, strings
from ..devicetree.tree import Node, Tree
from ..edid.block import likely_links
from ..hardware import clocks, description, graph
from ..hardware.mode import from_node
from . import settings, tree_host, tree_power
from .options import Options
from .panel import Panel
from .settings import Settings, Unfit

# The properties of the old node that are the board's, with their cell counts
WIRING = {
    "power-supply": "", "led-supply": "", "backlight": "",
    "enable-gpios": "#gpio-cells", "enable-gpio": "#gpio-cells",
    "reset-gpios": "#gpio-cells", "ddc-i2c-bus": "",
}
OTHER_NAMES_OF_VDD = "vdd-supply", "vcc-supply", "panel-supply"
PINCTRL = re.compile(r"pinctrl-\d+")
HARMLESS = {"compatible", "status", "phandle", "linux,phandle", "name",
            "label", "rotation", "pinctrl-names", "data-mapping"}
SIZE = {"width-mm", "height-mm"}
# What a new timing overwrites in an old one
REWRITTEN = re.compile(r"clock-frequency|[hv](active|(front|back)-porch|"
                       r"sync-len|sync-active)|de-active|(linux,)?phandle")
ONE_CELL = "#address-cells = <1>;", "#size-cells = <0>;"


def candidates(tree: Tree) -> list[Node]:
    """The enabled panels, or else all; in the order of their outputs."""
    found = [node for node in graph.panels(tree) if graph.outputs(node)]
    return sorted([node for node in found if node.enabled] or found,
                  key=lambda node: (graph.is_bare_channel(node),
                                    graph.outputs(node)[0].path))


def _choose(tree: Tree, wanted: str | None) -> tuple[Node, list[str]]:
    found = candidates(tree)
    paths = " and ".join(node.path for node in found)
    if wanted:
        node = tree.get(tree.symbols.get(wanted, "/" + wanted.strip("/")))
        if not node or not graph.outputs(node):
            raise Error(f'--panel: "{wanted}" is no panel that is linked to '
                        f"an output; the tree has {paths or 'no LVDS panel'}")
        return node, []
    if len(found) == 1:
        return found[0], []
    return found[0], [f"the tree has {paths}; this is for the first, and "
                      "--panel chooses another"]


def _kept(old: Node, panel: Panel) -> dict[str, str]:
    """Each name in the new node, with the name that it has in the old."""
    kept = {name: name for name in old.props
            if name in WIRING or PINCTRL.fullmatch(name)}
    for name in OTHER_NAMES_OF_VDD:
        if name in old.props:
            kept.setdefault("power-supply", name)
    if not panel.has_edid:
        kept.pop("ddc-i2c-bus", None)
    return kept


def _can_overwrite(old: Node, kept: dict[str, str], chosen: Settings) -> bool:
    """Whether its node would keep nothing that is wrong for the new panel."""
    panel, timing = chosen.panel, old.child("panel-timing")
    props = set(old.props) - HARMLESS - kept.keys()
    children = {child.name for child in old.children} - {"port", "ports"}
    if timing and (timing is panel.own_timing or chosen.mode
                   and all(map(REWRITTEN.fullmatch, timing.props))):
        children.remove(timing.name)
    if panel.own_timing:
        props.discard("data-mirror")
    # With the fallback and a size, panel-lvds could still take the node.
    if all(panel.size_mm) and not chosen.host.fallback:
        props -= SIZE
    return (not children and not props
            and all(name == was for name, was in kept.items())
            and (bool(chosen.mode) or chosen.has_mapping
                 or "data-mapping" not in old.props)
            and bool(old.parent) and "reg" not in old.props)


def _endpoint(number: int, label: str) -> str:
    return block(f"auo_link{number}_in: endpoint",
                 cells("remote-endpoint", f"&{label}"))


def _ports(ends: list[Node], changes: Changes) -> str:
    """Links to where the old panel's endpoints lead, with their marks."""
    ports = []
    for number, end in enumerate(ends):
        assert end.remote and end.parent
        changes.set(end.remote,
                    cells("remote-endpoint", f"&auo_link{number}_in"))
        endpoint = _endpoint(number, changes.label(end.remote))
        if len(ends) == 1:
            return block("port", endpoint)
        marks = [f"{name};" for name in end.parent.props
                 if name.startswith("dual-lvds-")]
        ports.append(block(f"port@{number}", cells("reg", number), *marks,
                           endpoint))
    return block("ports", *ONE_CELL, *ports) if ports else ""


def _new_node(chosen: Settings, wiring: list[str], ports: str) -> str:
    compatible, *others = chosen.properties()
    return block("&{/}", block("auo_panel: panel-auo-lvds", compatible,
                               *wiring, *others, chosen.timing_node(),
                               ports))


def _for_channel(channel: Node, kept: dict[str, str], chosen: Settings,
                 changes: Changes) -> str:
    """The host ignores the channel's display-timings once it has a panel."""
    port = graph.output_port(channel)
    changes.set(channel, *ONE_CELL, block(
        f"port@{port}", cells("reg", port),
        block("auo_link0_out: endpoint",
              cells("remote-endpoint", "&auo_link0_in"))))
    bus = channel.follow("ddc-i2c-bus") if "ddc-i2c-bus" in kept else None
    wiring = [cells("ddc-i2c-bus", f"&{changes.label(bus)}")] if bus else []
    return _new_node(chosen, wiring,
                     block("port", _endpoint(0, "auo_link0_out")))


def _in_place(old: Node, chosen: Settings, changes: Changes) -> str:
    changes.enable(old)
    chosen.has_timing |= bool(old.child("panel-timing"))
    chosen.has_mapping |= "data-mapping" in old.props
    chosen.has_size |= bool(SIZE & set(old.props))
    # Its polarity may have to be edited.
    reset = changes.suppliers(old, "reset-gpios", "#gpio-cells")
    return block(changes.target(old), *chosen.properties(),
                 f"reset-gpios = {reset};" if "reset-gpios" in old.props
                 else "", chosen.timing_node())


def _beside(old: Node, kept: dict[str, str], chosen: Settings,
            changes: Changes) -> str:
    """An overlay can delete nothing, so the old node makes way for ours."""
    wiring = [f"{name} = {changes.suppliers(old, was, WIRING.get(name, ''))};"
              for name, was in kept.items()]
    if names := old.strings("pinctrl-names"):
        wiring.append(strings("pinctrl-names", *names))
    if chosen.panel.own_timing and "data-mirror" in old.props:
        wiring.append("data-mirror;")
    if chosen.rotation is None and "rotation" in old.props:
        chosen.rotation = old.cell("rotation")
    if lost := [name for name in old.props if name not in kept.values()
                and re.search("-supply$|gpios?$", name)]:
        chosen.cautions.append(f"the driver has no use for {', '.join(lost)} "
                               "of the old panel; see that yours needs none")

    changes.set(old, 'status = "disabled";')
    for node in old.tree.values():
        for name in "nvidia,panel", "panel":
            if node.follow(name) is old:
                changes.set(node, cells(name, "&auo_panel"))
    ends = sorted(old.endpoints(), key=lambda end: bool(
        end.parent and "dual-lvds-even-pixels" in end.parent.props))
    return _new_node(chosen, wiring, _ports(ends, changes))


def _fill_in(panel: Panel, old: Node) -> Panel:
    """An "auto" takes from the tree what the user has not told of it."""
    links = graph.links(old)
    # Plain "auto" follows the tree, unless the panel is known to differ.
    if panel.key == "auto" and not panel.limits.links and (
            not panel.modes or links in likely_links(panel.modes[0].khz)):
        panel = replace(panel, links=links, links_caution="")
    if not panel.modes and (timing := description.timing(old)):
        panel = replace(panel, modes=(from_node(timing),), own_timing=timing,
                        needs_mapping=True, size_mm=description.size_mm(old))
    if panel.mapping_is_a_guess and (mapping := description.mapping(old)):
        panel = replace(panel, mapping=mapping, mapping_is_a_guess=False,
                        needs_mapping=True)
    if "ddc-i2c-bus" in old.props:
        return panel
    if not panel.modes:
        raise Error(f"{old.path} has no timing, and no ddc-i2c-bus on which "
                    "to detect a panel; name the model, or give --edid or "
                    "--modeline, which takes the mode as modetest prints it")
    return panel.without_edid_bus()


def _check_wiring(old: Node, panel: Panel) -> None:
    if panel.links != (links := graph.links(old)):
        split = graph.split_by(old)
        raise Unfit(f"the panel has {panel.links} LVDS link"
                    f"{'s' * (panel.links > 1)}, and {old.path} is wired for "
                    f"{links}" + (f", by {split}" if split else ""))
    if "dual-lvds-left-pixels" in graph.pixel_orders(old) \
            and not panel.own_timing:
        raise Unfit(f"the links of {old.path} carry the left and the right "
                    "half, and not the odd and the even pixels")
    if "power-invert" in old.props:
        raise Unfit(f"{old.path} has power-invert, and this driver would "
                    "switch its supply the wrong way round")


def _settings(old: Node, panel: Panel, options: Options) -> Settings:
    for signal in options.pins:
        raise Error(f'{signal.option}: "this" keeps the pins of the tree; '
                    "leave it out, edit the .dts, and use --try")
    host = graph.host_of(old)
    if host.unusable:
        raise Unfit(host.unusable)
    if panel.auto:
        panel = _fill_in(panel, old)
    _check_wiring(old, panel)

    # Such a PLL takes only the rates in a table, so the mode has to move.
    if not host.clock_is_known and panel.modes and not panel.own_timing \
            and (pinned := clocks.pinned(old)):
        with suppress(Unfit):
            chosen = settings.choose(panel, replace(
                host, clock_is_known=True, fixed_khz=pinned[1] // panel.links
            ), options)
            chosen.notes.append(
                f"The {clocks.RATES} of {pinned[0].path} fix the pixel clock, "
                "so the mode is fitted to that.")
            return chosen
    return settings.choose(panel, host, options)


def overlay(tree: Tree, panel: Panel,
            options: Options) -> tuple[Settings, str]:
    old, cautions = _choose(tree, options.panel)
    chosen, changes = _settings(old, panel, options), Changes()
    chosen.cautions += cautions
    kept = _kept(old, chosen.panel)
    if chosen.panel.own_timing and chosen.host.fallback \
            and all(chosen.panel.size_mm):
        chosen.notes.append("The node gets no size in millimetres, as with "
                            "one panel-lvds could take it.")

    tree_host.adapt(old, chosen, changes)
    tree_power.adapt(old, {name: old.follow(was) for name, was in kept.items()
                           if name in WIRING}, chosen, changes)
    if graph.is_bare_channel(old):
        node = _for_channel(old, kept, chosen, changes)
    elif _can_overwrite(old, kept, chosen):
        node = _in_place(old, chosen, changes)
    else:
        node = _beside(old, kept, chosen, changes)

    text = source.join("/dts-v1/;\n/plugin/;", node, *changes.blocks())
    return chosen, source.join(text, source.root(
        tree.root.compatible, "".join(tree.root.strings("model")),
        changes.paths, text))
