# SPDX-License-Identifier: GPL-2.0-only
"""What no binding checks. Each function yields the faults of a merged tree."""

import re
from collections import defaultdict
from functools import cache

from machines.kernel import source
from overlay_build import DETECTED_KHZ, PARTS, descriptor
from overlay_tree import PANEL

# The ports where each driver looks for the odd and the even link
ENCODERS = {
    "allwinner,sun7i-a20-tcon0": [1],
    "fsl,imx6q-ldb": [4],
    "fsl,imx8mp-ldb": [1, 2],
    "rockchip,rk3288-lvds": [1, 1],
    "ti,sn65dsi83": [2],
    "ti,sn65dsi84": [2, 3],
}
CONTROLLERS = {
    "allwinner,sun7i-a20-display-backend", "brcm,bcm2711-dsi1",
    "fsl,imx6q-ipu", "fsl,imx8mp-lcdif", "raspberrypi,rp1dsi",
    "rockchip,rk3288-vop",
}
NAME_TABLES = "/aliases", "/__overrides__", "/__symbols__"
GPIO_PROPERTY = re.compile(r"(.*-)?(?<!nr-)gpios?")


def far_end(endpoint):
    """The other end of a link that is enabled and leads both ways."""
    far = endpoint.follow("remote-endpoint")
    if far and far.enabled and far.follow("remote-endpoint") is endpoint:
        return far


def graph(tree):
    ends = tree[PANEL].endpoints()
    outputs = [far_end(end) for end in ends]
    if not outputs or None in outputs:
        yield "a link of the panel does not lead to an enabled output and back"
        return

    encoder = outputs[0].device
    ports = ENCODERS.get(encoder.compatible, [])
    if [end.parent.cell("reg") for end in outputs] != ports[:len(ends)]:
        yield f"the panel is not on the outputs of {encoder.compatible}"
    if len(ends) == 2 and "dual-lvds-odd-pixels" not in ends[0].parent.props:
        yield "the first link does not carry the odd pixels"
    inputs = [far_end(end) for end in encoder.endpoints()
              if end.parent.cell("reg") not in ports]
    if not CONTROLLERS & {end.device.compatible for end in inputs if end}:
        yield f"no enabled controller feeds {encoder.path}"


def suppliers(tree):
    panel = tree[PANEL]
    for name in panel.props:
        if re.search("-supply$|-gpios$|^pwms$|-bus$", name):
            if not panel.follow(name).enabled:
                yield f"the supplier of {name} is disabled"
            if "regulator-boot-on" in panel.follow(name).props:
                yield f"{name} is on at boot"
    if "pinctrl-0" not in panel.follow("pwms").props:
        yield "the PWM has no pin"

    bus = panel.follow("ddc-i2c-bus")
    for node in tree.values():
        if node is not panel and node.enabled and (
                node.follow("ddc-i2c-bus") is bus
                or node.parent is bus and node.cell("reg") == 0x50):
            yield f"{node.path} has the EDID's address"


def rows(cells, width):
    return [cells[at:at + width] for at in range(0, len(cells), width)]


def gpios(node):
    """A name for the first pin of each GPIO property."""
    for name in filter(GPIO_PROPERTY.fullmatch, node.props):
        chip, cells = node.follow(name), node.cells(name)
        if chip and "gpio-controller" in chip.props:
            if "pio" in chip.labels:
                yield f"P{chr(ord('A') + cells[1])}{cells[2]}"
            else:
                yield f"{(chip.labels or [chip.path])[0]} {cells[1]}"


def muxed(node):
    """The pins of the default state; an i.MX pad with how it is set."""
    for group in map(node.tree.phandles.get, node.cells("pinctrl-0")):
        for part in (group, *group.children):
            yield from part.strings("pins")
            yield from (f"gpio {pin}" for pin in part.cells("brcm,pins"))
            for row in rows(part.cells("rockchip,pins"), 4):
                yield f"gpio{row[0]} {row[1]}"
            for row in rows(part.cells("fsl,pins"), 6):
                yield f"pad {row[0]:#x}"
                yield tuple(row[:5])


def claims(tree):
    owners = defaultdict(set)
    for node in tree.values():
        if node.enabled and node.path not in NAME_TABLES:
            for pin in (*gpios(node), *muxed(node)):
                owners[pin].add(node.path)
            if pwm := node.follow("pwms"):
                owners[f"{pwm.path} {node.cells('pwms')[1]}"].add(node.path)
    return owners


@cache
def imx_gpio_settings(soc):
    """For each GPIO, the settings that bring it to a pad."""
    header = next(source().glob(f"arch/*/boot/dts/**/{soc}-pinfunc.h"))
    settings = defaultdict(set)
    for bank, line, cells in re.findall(r"__GPIO(\d)_IO(\d+)\s+(.*)",
                                        header.read_text()):
        settings[f"gpio{bank} {int(line)}"].add(
            tuple(int(cell, 0) for cell in cells.split()))
    return settings


def pins(tree, base):
    before, after = claims(base), claims(tree)
    vendor, soc = tree["/"].strings("compatible")[-1].split(",")
    for pin, owners in after.items():
        if owners <= before.get(pin, set()):
            continue
        if len(owners) > 1:
            yield f"{pin} is claimed by {' and '.join(sorted(owners))}"
        # Only on i.MX does asking for a GPIO leave its pad as it was.
        if vendor == "fsl" and str(pin).startswith("gpio"):
            if not imx_gpio_settings(soc)[pin] & after.keys():
                yield f"{pin} reaches no pad"


def mode(tree):
    """The mode that the driver will use, or None for a detected panel."""
    model = tree[PANEL].compatible.removeprefix("auo,")
    if model == "lvds-panel":
        return None
    fields = descriptor(model)
    if node := tree.get(f"{PANEL}/panel-timing"):
        fields |= {name.replace("-", "_"): node.cell(name)
                   for name in node.props}
        fields["pixelclock"] = node.cell("clock-frequency")
    return fields


def totals(m):
    return [sum(m[axis + part] for part in PARTS) for axis in "hv"]


def timing(tree):
    if not (m := mode(tree)):
        return
    own = descriptor(tree[PANEL].compatible.removeprefix("auo,"))
    htotal, vtotal = totals(m)
    hz = 10**9 / tree[PANEL].cells("pwms")[2]
    for name, value in (("clock", m["pixelclock"] / 10**4), ("pwm_hz", hz),
                        ("htotal", htotal), ("vtotal", vtotal)):
        if name in m and not m[name][0] <= value <= m[name][1]:
            yield f"{name} {value} is outside the datasheet's {m[name]}"
    if (m["hactive"], m["vactive"]) != (own["hactive"], own["vactive"]):
        yield "the active size is not the panel's"
    if not any(abs(m["pixelclock"] / htotal * totals(own)[0] / own[clock] - 1)
               < 0.005 for clock in ("pixelclock", "low_rate_clock")
               if clock in own):
        yield "the line rate is not the panel's"


def bridge_quirks(bridge, m):
    dsi = bridge.endpoints()[0]
    lane_hz = m["pixelclock"] * 24 / len(dsi.cells("data-lanes"))
    if lane_hz > 10**9:
        yield "the DSI lanes are too few"
    if max(m["hback_porch"], m["hfront_porch"] // m["links"]) > 255:
        yield "a porch overflows its register"
    if "bcm2711" in far_end(dsi).device.compatible:
        if not 0 <= 3e9 / lane_hz % 1 < 0.001:
            yield "the DSI clock does not divide 3 GHz"


def host_quirks(tree):
    panel, m = tree[PANEL], mode(tree)
    encoder = panel.endpoints()[0].follow("remote-endpoint").device
    host = encoder.compatible

    if "tcon" in host:
        if "panel-lvds" not in panel.strings("compatible"):
            yield "the TCON would send parallel RGB"
        if f"{PANEL}/panel-timing" in tree:
            yield "panel-lvds could light the panel"
        if "PD0" not in muxed(encoder):
            yield "LVDS has no pins"
    if "rockchip" in host:
        output = ["lvds", "duallvds"][len(panel.endpoints()) - 1]
        if encoder.strings("rockchip,output") != [output]:
            yield f"rockchip,output is not {output}"
        if "data-mapping" not in panel.props:
            yield "the host finds no data-mapping"
    if host == "fsl,imx8mp-ldb":
        hz = m["pixelclock"] if m else DETECTED_KHZ * 1000
        if encoder.cells("assigned-clock-rates")[-1:] != [7 * hz]:
            yield "the video PLL is not at seven times the pixel clock"
    if "sn65dsi8" in host and m:
        yield from bridge_quirks(encoder, m)


def faults(tree, base):
    return list(graph(tree)) or [*suppliers(tree), *pins(tree, base),
                                 *timing(tree), *host_quirks(tree)]
