# SPDX-License-Identifier: GPL-2.0-only
"""Device trees for the simulated board."""

import tempfile
from pathlib import Path
from typing import Sequence

from . import ROOT, run
from .datasheets import sheets

PARTS = ("ACTIVE", "FRONT_PORCH", "SYNC_LEN", "BACK_PORCH")
# As the overlays have it for a laptop panel
OFF_ON_DELAY = "&vdd { off-on-delay-us = <510000>; };"


def _panel_macros() -> dict[str, dict[str, object]]:
    """What each panels/NAME.dtsi defines, with PANEL_ before each name."""
    auto = dict(COMPATIBLE='"auo,lvds-panel"', LINKS=1, HAS_DCR=1,
                DATA_MAPPING='"jeida-18"', PWM_PERIOD_NS=1000000)
    found = {"auto": auto, "auto-dual": auto | dict(LINKS=2)}
    for model, sheet in sheets().items():
        found[model] = auto | dict(
            COMPATIBLE=f'"auo,{model}"', LINKS=sheet.links,
            HAS_DCR=int(sheet.has_dcr), DATA_MAPPING=f'"{sheet.mapping}"',
            CLOCK_HZ=sheet.khz[0] * 1000)
        for axis, values in ("H", sheet.h), ("V", sheet.v):
            found[model].update(zip((axis + part for part in PARTS), values))
    return found


def compile_tree(text: str, *includes: Path) -> bytes:
    """
    Turn device-tree source into a blob, as the kernel's build does. It may
    include kunit/sim/*.dtsi, and panels/MODEL.dtsi for a model's figures.
    """
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        (work / "panels").mkdir()
        for model, macros in _panel_macros().items():
            (work / f"panels/{model}.dtsi").write_text("".join(
                f"#define PANEL_{key} {macros[key]}\n" for key in macros))

        paths = [f"-I{path}" for path in (work, ROOT / "kunit/sim", *includes)]
        run("dtc", "-q", "-@", "-o", work / "tree.dtb", "-", stdin=run(
            "cpp", "-nostdinc", "-undef", "-D__DTS__", "-x",
            "assembler-with-cpp", *paths, "-", stdin=text))
        return (work / "tree.dtb").read_bytes()


def panel_tree(model: str, changes: str = "") -> str:
    """The simulated board with a model, "auto" or "auto-dual" on it."""
    return (f'#include "board.dtsi"\n#include "panels/{model}.dtsi"\n'
            f'#include "panel.dtsi"\n{changes}\n')


def pi_tree(board: str, model: str, changes: str = "",
            options: Sequence[str] = ()) -> bytes:
    """The simulated Raspberry Pi, with the overlay that a user would get."""
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        (work / "base.dtb").write_bytes(
            compile_tree(f'#include "pi.dtsi"\n{changes}'))
        run(ROOT / "tools/auo-lvds", "overlay", board, model, "--no-try",
            *options, cwd=work)
        run("fdtoverlay", "-i", "base.dtb", "-o", "tree.dtb",
            *work.glob("*.dtbo"), cwd=work)
        return (work / "tree.dtb").read_bytes()
