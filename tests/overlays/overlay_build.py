# SPDX-License-Identifier: GPL-2.0-only
"""Builds the overlays and their boards' trees, and puts the two together."""

import os
import subprocess
import tempfile
from functools import cache
from pathlib import Path

from auo_lvds.devicetree import tree
from auo_lvds.hardware import boards
from machines import ROOT, models, run
from machines.kernel import source

PANEL = "/panel-auo-lvds"
STAND_INS = Path(__file__).with_name("stand-ins")
BOARDS = sorted(boards.BOARDS)
MODELS = sorted(["auto", "auto-dual", *models()])
DETECTED_KHZ = 69300
SCRATCH = tempfile.TemporaryDirectory(prefix="auo-lvds-overlays-")


class Tree(tree.Tree):
    def __init__(self, file):
        super().__init__(file.read_bytes())
        self.file = file

    def changed_from(self, base):
        return [node for path, node in self.items() if path != "/__symbols__"
                and (path not in base or base[path].props != node.props)]


def scratch():
    return Path(tempfile.mkdtemp(dir=SCRATCH.name))


@cache
def built():
    out = scratch()
    run(ROOT / "dts/build", out)
    return out


def pairings():
    return [(board, model) for board in BOARDS for model in MODELS
            if (built() / f"boards/{board}/{model}.dts").exists()]


def command(*words, overlays="", cwd=None, name="overlay"):
    return subprocess.run(
        [ROOT / "tools/auo-lvds", name, *words], cwd=cwd or scratch(),
        env={**os.environ, "AUO_LVDS_OVERLAYS": str(overlays)},
        text=True, capture_output=True)


def said(done):
    """What a run that must succeed printed, on one line."""
    assert (done.returncode, done.stderr) == (0, "")
    return " ".join(done.stdout.split())


def refusal(*words, **keywords):
    """The one line of a run that fails and writes nothing."""
    cwd = scratch()
    done = command(*words, cwd=cwd, **keywords)
    assert done.returncode in (1, 2)
    assert not done.stdout and not list(cwd.iterdir())
    assert done.stderr.count("\n") == 1
    return done.stderr


def compiled(text, flags=("-@",)):
    dtb = scratch() / "compiled.dtb"
    run("dtc", "-q", *flags, "-I", "dts", "-O", "dtb", "-o", dtb, stdin=text)
    return dtb


@cache
def tree_sources(version="6.12"):
    return {path.stem: path for arch in ("arm", "arm64") for path in
            source(version).glob(f"arch/{arch}/boot/dts/**/*.dts")}


@cache
def kernel_tree(name, version="6.12", stand_in=True, symbols=True, more=""):
    dts = tree_sources(version)[name]
    files = [dts, *STAND_INS.glob(f"{name}.dtsi")][:1 + stand_in]
    return Tree(compiled(run(
        "cpp", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp",
        "-I", source(version) / "scripts/dtc/include-prefixes", "-",
        stdin="".join(f'#include "{file}"\n' for file in files) + more),
        ["-i", dts.parent, *["-@"] * symbols]))


def base(board, version="6.12", **keywords):
    return kernel_tree(boards.BOARDS[board].tree, version, **keywords)


def applied(tree, dtbo):
    merged = scratch() / "merged.dtb"
    run("fdtoverlay", "-i", tree.file, "-o", merged, dtbo)
    return Tree(merged)


def needed_options(board, model):
    text = (built() / f"boards/{board}/{model}.dts").read_text()
    return ("--pixel-clock", str(DETECTED_KHZ)) * ("PANEL_CLOCK" in text)


@cache
def written(board, model, *options):
    """The .dts that the command writes; its .dtbo lies beside it."""
    out = scratch()
    if not {"--edid", "--modeline"} & set(options):
        options += needed_options(board, model)
    said(command(board, model, "--base", base(board).file, *options, cwd=out))
    return out / f"auo-lvds-{board}-{model}.dts"


@cache
def merged(board, model, *options):
    dtbo = written(board, model, *options).with_suffix(".dtbo")
    return applied(base(board), dtbo)
