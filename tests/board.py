# SPDX-License-Identifier: GPL-2.0-only
"""What the end-to-end tests share. AUO_LVDS_KERNEL=6.1 picks that kernel."""

import os
import re

import pytest

from machines import kernel, models, module, trees, uml

KERNEL = (kernel.UML_6_1 if os.environ.get("AUO_LVDS_KERNEL") == "6.1"
          else kernel.UML)
START = "load_sim; load_driver; await_host\n"
BOOT_ON = "&vdd { regulator-boot-on; }; &vled { regulator-boot-on; };"
PWM_BACKLIGHT = """
/ {
    backlight: backlight {
        compatible = "pwm-backlight";
        pwms = <&board 0 1000000 0>;
        power-supply = <&vled>;
        enable-gpios = <&board 4 0>;
        brightness-levels = <0 100 255>;
        default-brightness-level = <1>;
    };
};
"""
FALLBACK = """
&panel {
    compatible = "auo,b101ew05", "panel-lvds";
    width-mm = <217>;
    height-mm = <136>;
    data-mapping = "jeida-18";
    panel-timing {
        clock-frequency = <71200000>;
        hactive = <1280>; hfront-porch = <8>;
        hsync-len = <10>; hback-porch = <166>;
        vactive = <800>; vfront-porch = <3>;
        vsync-len = <1>; vback-porch = <4>;
    };
};
"""
# The first comes with any overlay that adds a property to the base tree.
NOT_OURS = re.compile("memory leak will occur if overlay removed|"
                      "panel-lvds panel: Skipping disable")

each_model = pytest.mark.parametrize("model", models())
guarded = pytest.mark.skipif(not module.GUARDS, reason="about out-of-tree/")


def boot(script, model="b101ew05", changes="", quirks="", sim="", tree=None,
         strict=True, leaks=False, **arguments):
    """
    Boot a panel. Any kernel warning fails, and if strict any breach. Leaks are
    looked for on request, but not on UML 6.1, whose kmemleak misses modules.
    """
    leaks = leaks and KERNEL is kernel.UML
    if leaks:
        script += "\nstep leaks; find_leaks"
        arguments["options"] = ["kmemleak=on"]
    trace = uml.boot(script, tree or trees.panel_tree(model, changes),
                     f"panel={model} {quirks and 'quirks=' + quirks} {sim}",
                     KERNEL, **arguments)
    print(trace.log[trace.log.find("Run /"):], trace.out)
    assert [x for x in trace.warnings if not NOT_OURS.search(x)] == []
    assert not strict or trace.breaches == []
    assert not leaks or trace.step("leaks").out == "leaks []\n"
    return trace


def levels(trace):
    """The pins that the trace leaves high."""
    last = {edge.pin: edge.level for edge in trace.edges}
    return {pin for pin, level in last.items() if level}


def fields(text):
    """The debugfs file as a dictionary."""
    return dict(re.findall(r"^([^:\n]+): (.*)$", text, re.M))
