# SPDX-License-Identifier: GPL-2.0-only
"""The module on Debian's arm64 kernels, with the simulated board."""

import pytest

from board import START, fields, levels
from machines import debian, models, simulator, trees, virt
from machines.datasheets import sheets

DETECTED = '&panel { compatible = "auo,lvds-panel"; };'
SCRIPT = f"""
    step load; uname -r; {START}
    step on; on; cat $STATE
    step off; off; settle
    step unload; unbind sim-host host; settle; rmmod panel_auo_lvds
    grep -c ^panel_auo_lvds /proc/modules
    step reload; load_driver; settle; bind sim-host host
    step on-again; on; cat $STATE
    step off-again; off; settle
"""


@pytest.mark.parametrize("model, chosen_by", [
    *((model, "compatible") for model in models()), ("b101ew05", "EDID")])
@pytest.mark.parametrize("kernel", debian.ARM64, ids=lambda k: k.series)
def test_panel_is_lit_before_and_after_a_reload(kernel, model, chosen_by,
                                                tmp_path):
    tree = trees.panel_tree(model, DETECTED if chosen_by == "EDID" else "")
    trace = virt.boot(kernel, SCRIPT, tree, simulator.arguments(model),
                      tmp_path)
    trace.log = trace.log[trace.log.index("step: load"):]
    print(trace.log, trace.out)

    assert trace.step("load").out == f"{kernel.release}\n"
    assert trace.warnings == []
    assert trace.breaches == []
    assert trace.intervals.keys() == trace.limits.keys()
    assert trace.step("unload").out == "0\n"

    sheet = sheets()[model]
    for step in trace.step("on"), trace.step("on-again"):
        mode, = step.modes
        assert (mode.h[0], mode.v[0], mode.khz) == (sheet.h[0], sheet.v[0],
                                                    sheet.khz[0])
        assert levels(step) >= {"VDD", "video", "VLED", "PWM", "LED_EN"}
        assert fields(step.out)["chosen by"] == chosen_by
    assert levels(trace) == set()
