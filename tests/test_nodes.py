# SPDX-License-Identifier: GPL-2.0-only
"""Nodes as people write them: what panel-lvds lights, this driver lights."""

import random
import re

import pytest

from board import KERNEL, PWM_BACKLIGHT, START, boot, fields
from machines import simulator, uml
from machines.datasheets import sheets

SEEDS = range(24)
SHOW = "on; driver_of panel; pins; modetest -M auo-sim -c"
DE_FLAGS, DE_HIGH = 0x3, 0x2
LINK = "remote-endpoint = <&lvds0>;"
BACK = "&lvds0 { remote-endpoint = <&link>; };"
CELLS = "#address-cells = <1>; #size-cells = <0>;"
END = f"link: endpoint {{ {LINK} }};"

# The panel's half of the graph, and the host's.
GRAPHS = {
    "port": (f"port {{ {END} }};", BACK),
    "numbered port": (f"{CELLS} port@0 {{ reg = <0>; {END} }};", BACK),
    "ports": (f"ports {{ {CELLS} port@0 {{ reg = <0>; {END} }}; }};", BACK),
    "second port": (f"ports {{ {CELLS} port@1 {{ reg = <1>; {END} }}; }};",
                    BACK),
    "spare port": (f"ports {{ {CELLS} port@0 {{ reg = <0>; {END} }};"
                   "port@1 { reg = <1>; endpoint { }; }; };", BACK),
    "bare endpoint": (f"ports {{ {END} }};", BACK),
    "one way": ("port { link: endpoint { }; };", BACK),
    "phandle": ("", "&host { nvidia,panel = <&panel>; };"),
}
# Each way to power the panel, and the board that it takes.
SUPPLIES = [
    ("power-supply = <&vdd>;", ""),
    ("", "vdd-tied"),
    ("enable-gpios = <&board 0 0>;", ""),
    ("enable-gpio = <&board 0 0>;", ""),
    ("power-supply = <&vdd>; enable-gpios = <&board 7 0>;",
     "enable-gates-vdd"),
]
EXTRAS = ["data-mirror;", 'label = "lid";', "rotation = <180>;",
          "reset-gpios = <&board 5 0>;", "ddc-i2c-bus = <&ddc>;",
          "backlight = <&backlight>;", "prepare-delay-ms = <20>;"]


def timing(dice, width, height):
    def cells(value):
        return dice.choice([f"{value}", f"{value // 2} {value} {2 * value}"])

    figures = {"clock-frequency": dice.randrange(30000, 120000) * 1000,
               "hactive": width, "vactive": height}
    for name in "front-porch", "sync-len", "back-porch":
        figures |= {f"h{name}": dice.randrange(1, 200),
                    f"v{name}": dice.randrange(1, 30)}
    return "".join(
        [f"{name} = <{cells(value)}>;" for name, value in figures.items()] +
        [f"{name}-active = <{dice.randrange(2)}>;" for name in
         ("hsync", "vsync", "de", "pixelclk", "syncclk")
         if dice.random() < 0.5])


def generate(seed):
    """A tree, and the board's quirks. The seeds go round the graphs."""
    dice = random.Random(seed)
    model = dice.choice([*sheets(), *["lvds-panel"] * 3])
    size = ((sheets()[model].h[0], sheets()[model].v[0]) if model in sheets()
            else dice.choice([(800, 600), (1280, 800), (1920, 1080)]))
    ours, theirs = list(GRAPHS.values())[seed % len(GRAPHS)]
    supply, quirks = SUPPLIES[seed % len(SUPPLIES)]
    return f"""
        #include "board.dtsi"
        {PWM_BACKLIGHT}
        / {{
            panel: panel {{
                compatible = "auo,{model}", "panel-lvds";
                width-mm = <{dice.randrange(100, 400)}>;
                height-mm = <{dice.randrange(100, 400)}>;
                data-mapping = "{dice.choice(
                    ["jeida-18", "jeida-24", "vesa-24"])}";
                {supply}
                {" ".join(dice.sample(EXTRAS, dice.randrange(len(EXTRAS))))}
                {ours}
                panel-timing {{ {timing(dice, *size)} }};
            }};
        }};
        {theirs}""", quirks


def outcome(trace):
    mode, = trace.modes
    return (re.search(r"bound to \[(.*)\]", trace.out)[1], mode,
            re.search(r"LVDS-1\s+(\d+x\d+)", trace.out)[1],
            int(re.search(r"pins (\d+)", trace.out)[1]))


@pytest.mark.parametrize("seed", SEEDS)
def test_node_gives_what_it_gives_under_panel_lvds(seed):
    tree, quirks = generate(seed)
    print(tree)
    # Not boot(): on Linux 6.1, panel-lvds itself warns of any rotation.
    _, theirs, their_mm, their_pins = outcome(uml.boot(
        f"load_sim; load_mainline panel-lvds; {SHOW}", tree,
        simulator.arguments("any", quirks), KERNEL))
    driver, ours, mm, pins = outcome(boot(
        f"load_sim; load_driver; {SHOW}", "any", tree=tree, quirks=quirks,
        strict=False))

    # panel-lvds gives no depth, leaves an unstated DE open, and holds a reset.
    if not theirs.bus_flags & DE_FLAGS:
        theirs = theirs._replace(bus_flags=theirs.bus_flags | DE_HIGH)
    assert driver == "panel-auo-lvds"
    assert ours._replace(bpc=0) == theirs
    assert mm == their_mm
    assert pins == their_pins & ~(1 << 5) and pins & 3 == 3


@pytest.mark.parametrize("bus", ['status = "disabled";', ""],
                         ids=["disabled", "driverless"])
def test_node_with_a_timing_does_not_wait_for_ever_for_its_bus(bus):
    trace = boot(START + "sleep 30; on; cat $STATE", "industrial", tree=f"""
        #include "board.dtsi"
        / {{
            bus: bus {{ compatible = "test,absent"; {bus} }};
            panel {{
                compatible = "auo,lvds-panel";
                power-supply = <&vdd>;
                ddc-i2c-bus = <&bus>;
                port {{ {END} }};
                panel-timing {{ {timing(random.Random(0), 800, 600)} }};
            }};
        }};
        {BACK}""")
    assert trace.modes[0].h[0] == 800
    assert fields(trace.out)["chosen by"] == "panel-timing"
    assert "warning: ddc-i2c-bus: cannot read the EDID" in trace.out
