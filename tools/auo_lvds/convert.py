# SPDX-License-Identifier: GPL-2.0-only
"""The source of the overlay that turns a tree's own LVDS panel into ours."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import replace
from functools import cache

from . import Error, checks, compose, edid, hosts, plan, template
from .panel import Panel
from .plan import Options, Plan
from .tree import Node, Tree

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
TIMING = re.compile(r"clock-frequency|[hv](active|(front|back)-porch|"
                    r"sync-len|sync-active)|de-active|(linux,)?phandle")
VDD_MICROVOLTS = 3300000


@cache
def _lvds_compatibles() -> set[str]:
    text = (template.DTS / "lvds-panels.list").read_text(encoding="utf-8")
    return {"panel-lvds", *re.findall(r"(?m)^[^#\n]+", text)}


def is_lvds_panel(node: Node) -> bool:
    if _lvds_compatibles() & set(node.strings("compatible")) \
            or checks.model_of(node):
        return True
    # Any other is known by having only LVDS outputs, which port 0 is not.
    ends = [end.remote for end in node.endpoints() if end.remote]
    return (bool(ends) and "reg" not in node.props
            and not node.fits(".*(connector|coder|lvd1024)")
            and all(end.port and hosts.kind(end.owner)
                    and not end.device.fits(hosts.NOT_ONLY_LVDS)
                    for end in ends))


def _is_bare_channel(node: Node) -> bool:
    """An i.MX's LVDS channel may have a timing in place of a panel."""
    return (node.device.fits(hosts.IMX6.compatible) and node.enabled
            and bool(node.child("display-timings"))
            and all(end.port != _output_port(node)
                    for end in node.endpoints()))


def _output_port(channel: Node) -> int:
    return 4 if channel.device.fits("fsl,imx6q-ldb") else 2


def _outputs(old: Node) -> list[Node]:
    return [old] if _is_bare_channel(old) else checks.outputs(old)


def lvds_panels(tree: Tree) -> list[Node]:
    """Those that are enabled, or else all; in the order of their outputs."""
    found = [node for node in tree.values() if _is_bare_channel(node)
             or is_lvds_panel(node) and checks.outputs(node)]
    return sorted([node for node in found if node.enabled] or found,
                  key=lambda node: (_is_bare_channel(node),
                                    _outputs(node)[0].path))


def _choose(tree: Tree, wanted: str | None) -> tuple[Node, list[str]]:
    found = lvds_panels(tree)
    paths = " and ".join(node.path for node in found)
    if wanted:
        node = tree.get(tree.symbols.get(wanted, "/" + wanted.strip("/")))
        if not node or not _outputs(node):
            raise Error(f'--panel: "{wanted}" is no panel that is linked to '
                        f"an output; the tree has {paths or 'no LVDS panel'}")
        return node, []
    if len(found) == 1:
        return found[0], []
    return found[0], [f"the tree has {paths}; this is for the first, and "
                      "--panel chooses another"]


class Changes:
    """What the overlay sets in nodes of the tree."""

    def __init__(self) -> None:
        self.lines: dict[Node, list[str]] = defaultdict(list)
        self.paths: dict[str, str] = {}

    def label(self, node: Node) -> str:
        """One is made up where the tree has none."""
        name = node.owner.name + node.path.removeprefix(node.owner.path)
        label = (node.labels or ["base_" + re.sub(r"\W+", "_", name)])[0]
        while self.paths.setdefault(label, node.path) != node.path:
            label += "_"
        return label

    def target(self, node: Node) -> str:
        """A path needs no symbols, but a label outlasts a renamed bus."""
        if node.labels:
            return f"&{self.label(node)}"
        return f"&{{{node.path}}}"

    def cells(self, node: Node, name: str, count: str) -> str:
        return ", ".join(
            "<" + " ".join([f"&{self.label(supplier)}", *map(str, cells)])
            + ">" for supplier, cells in node.specifiers(name, count)) or "<>"

    def set(self, node: Node, *lines: str) -> None:
        self.lines[node] += [line for line in lines
                             if line not in self.lines[node]]

    def enable(self, node: Node | None) -> None:
        while node:
            if not node.okay:
                self.set(node, 'status = "okay";')
            node = node.parent

    def source(self) -> str:
        return "".join("\n".join([f"{self.target(node)} {{", *lines, "};\n\n"])
                       for node, lines in self.lines.items())


def _volts(regulator: Node) -> tuple[int, int] | None:
    """A switch passes on the voltage of its input."""
    for _ in range(8):
        if high := regulator.cell("regulator-max-microvolt"):
            return regulator.cell("regulator-min-microvolt"), high
        regulator = regulator.follow("vin-supply") or regulator
    return None


def _users(supplier: Node) -> list[Node]:
    return [node for node in supplier.tree.values() if node.enabled
            and any(name.endswith("-supply") and node.follow(name) is supplier
                    for name in node.props)]


def _adapt_vdd(old: Node, vdd: Node | None, made: Plan,
               changes: Changes) -> None:
    if not vdd:
        made.cautions.append(
            "the tree does not say what supplies the panel; measure VDD "
            "before you plug it in, as it must be 3.3 V")
    elif (volts := _volts(vdd)) != (VDD_MICROVOLTS, VDD_MICROVOLTS):
        stated = " to ".join(f"{uv / 1e6:g}" for uv in dict.fromkeys(volts)) \
            + " V" if volts else "a voltage that the tree does not state"
        made.cautions.append(
            f"{vdd.path} supplies {stated}, and VDD must be 3.3 V; measure it "
            "before you plug the panel in")

    switched = vdd and "regulator-always-on" not in vdd.props and (
        not vdd.fits("regulator-fixed") or {"gpio", "gpios"} & set(vdd.props))
    if not switched and not {"enable-gpios", "enable-gpio"} & set(old.props):
        made.cautions.append("the board cannot switch VDD, so the driver "
                             "cannot keep the intervals that start or end "
                             "with it")
    if vdd and switched and vdd.fits("regulator-fixed") \
            and _users(vdd) in ([], [old]):
        delay = max(made.panel.off_on_delay_us, vdd.cell("off-on-delay-us"))
        changes.set(vdd, f"off-on-delay-us = <{delay}>;")


def _adapt_backlight(light: Node, made: Plan, changes: Changes) -> None:
    """pwm-backlight keeps its pins, and gets the model's rate and range."""
    limits = made.panel.limits
    pwm, cells = light.follow("pwms"), light.cells("pwms")[1:]
    if not pwm or len(cells) < 2 or not light.fits("pwm-backlight"):
        return
    changes.enable(pwm)
    if not cells[1] or not limits.pwm_hz.holds(1e9 / cells[1]):
        cells[1] = limits.pwm_period_ns
        changes.set(light, f"pwms = <&{changes.label(pwm)} "
                    f"{' '.join(map(str, cells))}>;")

    least = limits.least_duty(1e9 / cells[1])
    levels = light.cells("brightness-levels")
    # The first level is "off", unless the steps above it are interpolated.
    dimmest = 0 if light.cell("num-interpolated-steps") else 1
    if levels != sorted(levels):
        made.cautions.append(
            f"the brightness-levels of {light.path} do not rise, so they stay "
            f"as they are; see that none is below {least}% duty")
    elif len(levels) < 2 or 100 * levels[dimmest] < least * levels[-1]:
        changes.set(light, f"/* The panel takes no less than {least}%. */",
                    f"brightness-levels = <{least} 100>;",
                    f"num-interpolated-steps = <{100 - least}>;",
                    f"default-brightness-level = <{(100 - least) * 3 // 4}>;")

    for name, delay in (("post-pwm-on-delay-ms", "pwm_to_led_en"),
                        ("pwm-off-delay-ms", "led_en_to_pwm_off")):
        ms = limits.delay_us[delay].min // 1000
        if "enable-gpios" in light.props and light.cell(name) < ms:
            changes.set(light, f"{name} = <{ms}>;")


def _adapt_host(old: Node, made: Plan, changes: Changes) -> None:
    output = _outputs(old)[0]
    if not output.enabled:
        made.cautions.append(f"{output.path} is disabled in the tree; the "
                             "overlay enables it")
    for each in _outputs(old):
        changes.enable(each)

    # On the i.MX6 these outrank the panel's own mapping.
    if {"fsl,data-mapping", "fsl,data-width"} & set(output.props):
        order = "jeida" if made.mapping == "jeida-24" else "spwg"
        changes.set(output, f'fsl,data-mapping = "{order}";',
                    f"fsl,data-width = <{made.mapping[-2:]}>;")
    if made.host.pll_in_tree and (clk := output.follow("clocks")):
        changes.set(output, template.fill(
            template.DTS / "hosts/imx8mp-pll.dtsi",
            made.values() | dict(clk=changes.label(clk))).strip())
        made.cautions.append("the overlay sets the video PLL; a display on "
                             "DSI shares it, and would retune it")

    if made.host.mapping_is_wired:
        was = "".join(old.strings("data-mapping"))
        if not was or (was == "vesa-24") != (made.mapping == "vesa-24"):
            made.cautions.append(
                "the board's wiring sets the mapping"
                + (f", which was {was} for the old panel" if was else "")
                + f"; the colours are right only if it suits {made.mapping}")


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


def _can_overwrite(old: Node, kept: dict[str, str], made: Plan) -> bool:
    """Whether nothing of the old panel would be left in its node."""
    props = set(old.props) - HARMLESS - kept.keys()
    children = {child.name for child in old.children} - {"port", "ports"}
    timing = old.child("panel-timing")
    if timing and made.mode and all(map(TIMING.fullmatch, timing.props)):
        children.remove(timing.name)
    return (not children and props <= (SIZE if all(made.panel.size_mm)
                                       else set())
            and all(name == was for name, was in kept.items())
            and (bool(made.mode) or "data-mapping" not in old.props)
            and bool(old.parent) and "reg" not in old.props)


def _new_node(old: Node, kept: dict[str, str], made: Plan,
              changes: Changes) -> dict[str, object]:
    lines = [f"{name} = {changes.cells(old, was, WIRING.get(name, ''))};"
             for name, was in kept.items()]
    if names := '", "'.join(old.strings("pinctrl-names")):
        lines.append(f'pinctrl-names = "{names}";')
    if made.rotation is None and "rotation" in old.props:
        made.rotation = str(old.cell("rotation"))
    if lost := [name for name in old.props if name not in kept.values()
                and re.search("-supply$|gpios?$", name)]:
        made.cautions.append(f"the driver has no use for {', '.join(lost)} of "
                             "the old panel; see that yours needs none")

    for node in old.tree.values():
        for name in "nvidia,panel", "panel":
            if node.follow(name) is old:
                changes.set(node, f"{name} = <&auo_panel>;")
    ends = sorted(old.endpoints(), key=lambda end: bool(
        end.parent and "dual-lvds-even-pixels" in end.parent.props))
    values: dict[str, object] = dict(kept="\n".join(lines) or None, link0=None,
                                     ports=len(ends) > 1,
                                     two_ports=len(ends) > 1)
    for number, end in enumerate(ends):
        if end.remote:
            values[f"link{number}"] = changes.label(end.remote)
            changes.set(end.remote,
                        f"remote-endpoint = <&auo_link{number}_in>;")
    return values


def _plan(old: Node, panel: Panel, options: Options) -> Plan:
    for option in compose.PIN_OPTIONS.values():
        if option in options:
            raise Error(f'{option}: "this" keeps the pins of the tree; leave '
                        "it out, edit the .dts, and use --try")
    links = checks.links(_outputs(old))
    # Plain "auto" follows the tree, unless the panel is known to differ.
    if panel.key == "auto" and not panel.limits.links and (
            not panel.modes or links in edid.likely_links(panel.modes[0].khz)):
        panel = replace(panel, links=links, cautions=())
    if panel.links != links:
        raise plan.Unfit(f"the panel has {panel.links} LVDS link"
                         f"{'s' * (panel.links > 1)}, and {old.path} is wired "
                         f"for {links}")
    if panel.auto and "ddc-i2c-bus" not in old.props:
        if not panel.modes:
            raise Error(f"{old.path} has no ddc-i2c-bus on which to detect a "
                        "panel; name the model, or give --edid or --modeline")
        panel = panel.without_edid_bus()
    return plan.make(panel, hosts.of(_outputs(old)[0]), options)


def source(tree: Tree, panel: Panel, options: Options) -> tuple[str, Plan]:
    old, cautions = _choose(tree, options.get("--panel"))
    made, changes = _plan(old, panel, options), Changes()
    made.cautions += cautions
    kept = _kept(old, made.panel)
    suppliers = {name: old.follow(was) for name, was in kept.items()}

    _adapt_host(old, made, changes)
    _adapt_vdd(old, suppliers.get("power-supply"), made, changes)
    for name in WIRING:
        changes.enable(suppliers.get(name))
    rails = [suppliers.get("power-supply"), suppliers.get("led-supply")]
    if light := suppliers.get("backlight"):
        _adapt_backlight(light, made, changes)
        rails.append(light.follow("power-supply"))
    elif "led-supply" not in kept:
        made.cautions.append("the old panel has no backlight in the tree, so "
                             "the driver cannot switch or dim yours")
    for rail in filter(None, rails if made.boot_on else ()):
        changes.set(rail, "regulator-boot-on;")

    part = "this"
    values: dict[str, object] = dict(in_place=False)
    if _is_bare_channel(old):
        part = "this-channel"
        bus = suppliers.get("ddc-i2c-bus")
        values |= dict(port=_output_port(old), link0="auo_link0_out",
                       ports=False, ddc=bus and changes.label(bus))
    elif _can_overwrite(old, kept, made):
        values["in_place"] = True
        changes.enable(old)
        made.has_timing |= bool(old.child("panel-timing"))
        made.has_mapping |= "data-mapping" in old.props
        made.has_size |= bool(SIZE & set(old.props))
    else:
        values |= _new_node(old, kept, made, changes)

    model = "".join(tree.root.strings("model"))
    values |= made.values() | dict(
        old_panel=changes.target(old), changes=changes.source(),
        board_compatible=tree.root.compatible,
        board_model=model if re.fullmatch(r'[^"\\]+', model) else None)
    text = template.fill(template.DTS / f"parts/{part}.dtsi", values)
    return template.tidy(text + compose.label_paths(text, changes.paths)), made
