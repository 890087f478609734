# SPDX-License-Identifier: GPL-2.0-only
"""Builds the overlays and their boards' trees, and puts the two together."""

import os
import re
import subprocess
import tempfile
from functools import cache
from pathlib import Path

from machines import ROOT, run
from machines.kernel import source
from overlay_tree import Tree

STAND_INS = Path(__file__).with_name("stand-ins")
BOARDS = sorted(path.stem for path in ROOT.glob("dts/boards/*.dtso"))
MODELS = sorted(path.stem for path in ROOT.glob("dts/panels/*.dtsi"))
DETECTED_KHZ = 69300
PARTS = ("active", "front_porch", "sync_len", "back_porch")
SCRATCH = tempfile.TemporaryDirectory(prefix="auo-lvds-overlays-")


def scratch():
    return Path(tempfile.mkdtemp(dir=SCRATCH.name))


def macros(path):
    """The plain #defines of one file, as numbers where they are numbers."""
    found = re.findall(r"(?m)^#define\s+(\w+)[ \t]+(.*)", path.read_text())
    return {name: int(value) if value.isdigit() else value.strip('"')
            for name, value in found}


def panel_macros(model):
    return macros(ROOT / f"dts/panels/{model}.dtsi")


def descriptor(model):
    """The fields of the driver's descriptor that fit on a line."""
    text = (ROOT / f"panels/{model}.c").read_text()
    text = re.sub(r"\.clock = (\d)", r".pixelclock = \1", text)
    text = re.sub(r"\.(\w+)\[AUO_LVDS_([HV])\]",
                  lambda match: f".{match[2].lower()}{match[1]}", text)
    fields = dict(re.findall(r"\.(\w+) = (\w+),", text))
    fields = {name: int(value) if value.isdigit() else value
              for name, value in fields.items()}
    for name, limits in re.findall(r"\.(\w+) = \{ ([\d *,]+) \}", text):
        fields[name] = eval(limits)
    for axis in "hv":
        fields.update(zip((axis + part for part in PARTS),
                          fields.pop(f"{axis}axis")))
    return fields


@cache
def built():
    out = scratch()
    run(ROOT / "dts/build", out)
    return out


def pairings():
    return [(board, model) for board in BOARDS for model in MODELS
            if (built() / f"boards/{board}/{model}.dts").exists()]


def command(*words, overlays=None, cwd=None):
    """Run "auo-lvds overlay" as its dispatcher does."""
    return subprocess.run(
        [ROOT / "tools/auo-lvds-overlay", *words], cwd=cwd or scratch(),
        env={**os.environ, "AUO_LVDS_OVERLAYS": str(overlays or built())},
        text=True, capture_output=True)


def compiled(text, flags=("-@",)):
    dtb = scratch() / "compiled.dtb"
    run("dtc", "-q", *flags, "-I", "dts", "-O", "dtb", "-o", dtb, stdin=text)
    return dtb


def tree_source(board, version):
    """The board's .dts in a kernel, or None if that kernel has none."""
    name = macros(ROOT / f"dts/boards/{board}.dtso")["BOARD_TREE"]
    return next((path for arch in ("arm", "arm64") for path in
                 source(version).glob(f"arch/{arch}/boot/dts/**/{name}.dts")),
                None)


@cache
def base(board, version="6.12", stand_in=True):
    dts = tree_source(board, version)
    files = [dts, *STAND_INS.glob(f"{dts.stem}.dtsi")][:1 + stand_in]
    return Tree(compiled(run(
        "cpp", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp",
        "-I", source(version) / "scripts/dtc/include-prefixes", "-",
        stdin="".join(f'#include "{file}"\n' for file in files))))


def applied(tree, dtbo):
    merged = scratch() / "merged.dtb"
    run("fdtoverlay", "-i", tree.file, "-o", merged, dtbo)
    return Tree(merged)


@cache
def written(board, model, *options):
    """The .dts that the command writes; its .dtbo lies beside it."""
    out = scratch()
    if "PANEL_CLOCK" in (built() / f"boards/{board}/{model}.dts").read_text():
        options += ("--pixel-clock", str(DETECTED_KHZ))
    done = command(board, model, "--base", base(board).file, *options, cwd=out)
    assert (done.returncode, done.stderr) == (0, "")
    return out / f"auo-lvds-{board}-{model}.dts"


@cache
def merged(board, model, *options):
    dtbo = written(board, model, *options).with_suffix(".dtbo")
    return applied(base(board), dtbo)
