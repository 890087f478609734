# SPDX-License-Identifier: GPL-2.0-only
"""The driver and auo-lvds check on the trees in tests/cases/nodes."""

import re

import pytest

from board import START, fields, levels
from checking import expect, run_check
from machines import ROOT, trees
from machines.trace import Trace

NODES = ROOT / "tests/cases/nodes"
LINKS = ROOT / "tests/cases/links"
DATA_LSB_TO_MSB = 0x20


def unused(name, replacement):
    return f"nothing uses {name} .* => .*{replacement}"


# What check must find, and nothing else. The other cases have no fault.
FAULTS = {
    3: [unused("display-timings", "panel-timing"),
        unused("bus-format", 'data-mapping = "jeida-24"'),
        unused("prepare-delay-ms", "startup-delay-us"),
        unused("enable-delay-ms", "startup-delay-us"),
        unused("disable-delay-ms", "remove"),
        unused("unprepare-delay-ms", "off-on-delay-us")],
    4: [unused("bus-format", 'data-mapping = "vesa-24"')],
    7: [unused("led-en-gpios", "led-enable-gpios")],
    8: [unused("post-prepare-delay-ms", "startup-delay-us"),
        unused("pre-disable-delay-ms", "remove"),
        unused("post-unprepare-delay-ms", "off-on-delay-us")],
    11: ["ddc-i2c-bus: .*going by panel-timing => check the wiring"],
    16: ["ports: 1 given.* => use port@0 and port@1"],
    17: ["DisplayPort.* => .*eDP output"],
    18: ["de-active is 0.* => set it to 1"],
    19: ["/backlight.*/pwm2, which is disabled => .*/pwm2"],
    22: ["/panel .*panel-lvds => .*auo-lvds overlay this MODEL"],
    23: ["pwm-backlight.*41667 ns.*200-20000 Hz"],
    24: [r"pwm-backlight.*duty of 2\.3%.*at least 5%"],
    26: ["reset-gpios has the polarity GPIO_ACTIVE_HIGH.* => .*ACTIVE_LOW"],
    27: ["power-supply: 11000 mV.* 4000 mV at most => .*3.3 V"],
    30: ["/panel .*simple-panel => .*auo-lvds overlay this MODEL"],
}
# What it must say besides.
NOTES = {25: "note: .*20000 Hz.*200-1000 Hz.*only our guess",
         29: "note: /panel/port@1 has no reg.*add reg = <1>"}
# Lines of the state file.
STATE = {
    2: {"enable-gpio": "on"},
    6: {"reset-gpios": "on"},
    9: {"enable-gpios": "on"},
    10: {"chosen by": "panel-timing", "mode": "800x600, 49500 kHz"},
    11: {"chosen by": "panel-timing", "mode": "1280x800, 71200 kHz"},
    12: {"chosen by": "EDID", "model": "B101EW05"},
    13: {"links": "2"},
    15: {"led-supply": "on", "led-enable-gpios": "on", "max_brightness": "1"},
    20: {"VDD on to video on": "not measured"},
    28: {"links": "2"},
    29: {"links": "2"},
}
# These nodes do not drive LED_EN.
WITHOUT_LED_EN = (7, 10, 14, 20)
UNBOUND = (19, 30)


@pytest.mark.parametrize("number", range(1, 31))
def test_case_has_its_right_result(number):
    path, = NODES.glob(f"{number:02}-*.dts")
    tree = path.read_text()
    given = dict(re.findall("^// (sim|edid): (.*)", tree, re.M))

    script, files = "load_sim\n", {}
    if "edid" in given:
        files["edid"] = (b"\xff" if given["edid"] == "none"
                         else bytes.fromhex(given["edid"]))
        script += "cat edid >$DEBUG/sim/eeprom\n"
    script += "load_driver; settle; load_mainline panel-lvds; settle\n"
    if number not in UNBOUND:
        script += """on; step state; cat $STATE
            echo "max_brightness: $(cat $BACKLIGHT/max_brightness)\""""
    trace = run_check(script, tree=tree, sim=given.get("sim", ""), files=files)

    out = expect(trace, *FAULTS.get(number, []))
    assert "edp-panel" not in out
    assert re.search(NOTES.get(number, ""), out)
    if number in UNBOUND:
        assert trace.edges == []
        return

    lit = Trace(trace.log.partition("step: end")[0], "")
    tied = {"VDD"} if "vdd-tied" in given.get("sim", "") else set()
    assert levels(lit) | tied >= ({"video"} if number == 26 else
                                  {"VDD", "video"})
    assert ("LED_EN" in levels(lit)) == (number not in WITHOUT_LED_EN)
    assert bool(trace.modes[-1].bus_flags & DATA_LSB_TO_MSB) == (number == 5)
    state = fields(trace.step("state").out)
    assert state.get("state") == (None if number == 22 else "enabled")
    for line, value in STATE.get(number, {}).items():
        assert state[line].startswith(value)


@pytest.mark.parametrize("case", sorted(LINKS.glob("*.dts")),
                         ids=lambda path: path.stem)
def test_links_are_counted_as_the_command_counts_them(case):
    """tests/overlays holds the command to the same cases."""
    links = re.search(r"^// links: (\d)", case.read_text(), re.M)[1]
    trace = run_check(START + "on; step state; cat $STATE", model="b140rw03",
                      tree=trees.compile_tree(case.read_text(), LINKS))
    assert fields(trace.step("state").out)["links"] == links
    faults = ["ports: 1 given"] if links == "1" else []
    assert f"1600x900, links: {links}\n" in expect(trace, *faults)
