# SPDX-License-Identifier: GPL-2.0-only
"""Lights each LVDS dump in EDID_CORPUS, and compares with edid-decode."""

import os
import re
import subprocess
from functools import cache
from pathlib import Path

import pytest

from auo_lvds.edid import read
from machines import simulator, trees, uml
from board import KERNEL, fields

CORPUS = os.environ.get("EDID_CORPUS")
# Half way between the fastest single link and the slowest dual one on record.
DUAL_LINK_KHZ = 87000
BATCH = 32

SCRIPT = """
    load_sim; load_driver; settle
    judge_by() { echo "$1" >/sys/module/auo_lvds_sim/parameters/panel; }
    for dump in *.edid; do
        unbind sim-host host; unbind panel-auo-lvds panel
        step "${dump%.edid}"
        cat "$dump" >$DEBUG/sim/eeprom
        judge_by any
        bind panel-auo-lvds panel && bind sim-host host || continue
        cat $STATE
        read -r _ model <$STATE
        [ "$model" = "unknown panel" ] || judge_by "$model"
        on; cat $CONNECTOR/edid >"$dump.published"; off; settle
    done
"""


def decode(path):
    """The first detailed timing, or None if this is no LVDS panel's EDID."""
    text = subprocess.run(["edid-decode", "-s", "-X", path], text=True,
                          errors="replace", capture_output=True).stdout
    line = re.search(r'Detailed Timing.*?Modeline "\S+" ([\d.]+)((?: +\d+){8})'
                     r'([^\n]*)', text, re.S)
    if not line or "DisplayPort interface" in text:
        return None
    figures = tuple(map(int, line[2].split()))
    return round(float(line[1]) * 1000), figures[:4], figures[4:], line[3]


@cache
def dumps():
    """Those that an index.tsv calls LVDS, or else all that do not deny it."""
    if not CORPUS:
        return {}
    index = Path(CORPUS, "index.tsv")
    paths = sorted(filter(Path.is_file, Path(CORPUS).iterdir()))
    if index.exists():
        paths = [Path(CORPUS, name) for name in
                 re.findall(r"^(.*)\tlvds\b", index.read_text(), re.M)]
    found = {path: decode(path) for path in paths}
    found = {path: mode for path, mode in found.items()
             if mode or index.exists()}
    assert found, f"EDID_CORPUS={CORPUS} holds no EDID of an LVDS panel"
    return found


def batches():
    """A boot has one tree, so the dumps in it have the same link count."""
    for include in "auto", "auto-dual":
        paths = [path for path, mode in dumps().items()
                 if (mode[0] > DUAL_LINK_KHZ) == (include == "auto-dual")]
        for start in range(0, len(paths), BATCH):
            yield include, tuple(paths[start:start + BATCH])


@cache
def light(include, paths):
    files = {}
    return files, uml.boot(
        SCRIPT, trees.panel_tree(include), simulator.arguments("any"), KERNEL,
        keep=files,
        files={f"{n}.edid": raw(path) for n, path in enumerate(paths)})


def raw(path):
    return subprocess.run(["edid-decode", "-o", "raw", path, "-"],
                          capture_output=True).stdout[:256]


def check_identify_agrees(path, state):
    panel = read.load(str(path))
    driver = fields(state)
    assert driver["model"] == (panel.model.name if panel.model
                               else "unknown panel")
    assert driver["edid"] == f'{panel.vendor} {panel.code:#06x} "{panel.name}"'
    assert driver["format"].startswith(f"{panel.mapping},")
    assert re.findall("(?m)^mode: (.*)", state) == [
        "{}, {} kHz, h {} {} {}, v {} {} {}".format(
            mode.size, mode.khz, *mode.h[1:], *mode.v[1:])
        for mode in panel.modes]


@pytest.mark.skipif(not CORPUS, reason="EDID_CORPUS is not set")
@pytest.mark.parametrize("batch, n", [
    pytest.param(batch, n, id=path.name,
                 marks=pytest.mark.xdist_group(f"corpus{number}"))
    for number, batch in enumerate(batches())
    for n, path in enumerate(batch[1])])
def test_dump_lights_with_its_own_mode(batch, n):
    files, trace = light(*batch)
    trace, path = trace.step(str(n)), batch[1][n]
    print(trace.log, trace.out)
    khz, h, v, polarities = dumps()[path]

    assert trace.warnings == trace.breaches == []
    assert trace.times("LED_EN", 1)
    mode, = trace.modes
    assert mode.khz == khz
    # A sync pulse that runs past the total is no valid mode, and is trimmed.
    assert mode.h == (*h[:2], min(h[2:]), h[3])
    assert mode.v == (*v[:2], min(v[2:]), v[3])
    assert bool(mode.flags & 1) == ("+HSync" in polarities)
    assert bool(mode.flags & 4) == ("+VSync" in polarities)
    assert files[f"{n}.edid.published"][:126] == raw(path)[:126]
    for name in re.findall(r"detected a (\w+)", " ".join(trace.said)):
        assert name[:6].encode() in raw(path)
    check_identify_agrees(path, trace.out)
