# SPDX-License-Identifier: GPL-2.0-only
"""
A directory of overlays, as "make overlays" leaves it and AUO_LVDS_OVERLAYS
names it:

    boards.txt, models.txt      their tables
    boards/BOARD/MODEL.dts      the overlay
    boards/BOARD/MODEL.refused  or else why there is none
    rpi/auo-lvds-BOARD.dtbo     a Raspberry Pi's overlay for all its models
"""

from __future__ import annotations

import os
import re
import shutil
from dataclasses import replace
from pathlib import Path

from .. import Error, files
from ..devicetree import dtc, source
from ..devicetree.source import block, cells, strings
from ..hardware.boards import BOARDS, Board
from ..hardware.hosts import Host
from . import for_board, panel, raspberry_pi, settings, stamp
from .for_board import ANY_CLOCK
from .options import Options
from .settings import Settings, Unfit

HEADING = re.compile(r"(?m)^(// SPDX|/\* panel-auo-lvds:).*\n")


def build(out: Path) -> None:
    def write(name: str, text: str) -> None:
        files.write(out / name, text.encode())

    for_board.check_folder()
    for folder in "boards", "rpi":
        shutil.rmtree(out / folder, ignore_errors=True)
    write("models.txt", "".join(
        f"{each.key}|{int(each.auto or each.limits.has_dcr)}|{each.title}\n"
        for each in panel.every()))
    write("boards.txt", "".join(f"{key}|{board.pin_names}|{board.title}\n"
                                for key, board in BOARDS.items()))

    for key, board in BOARDS.items():
        for each in panel.every():
            chosen = for_board.defaults(board, each)
            if isinstance(chosen, Unfit):
                write(f"boards/{key}/{each.key}.refused", f"{chosen}\n")
            else:
                write(f"boards/{key}/{each.key}.dts", stamp.LICENCE
                      + for_board.overlay(board, chosen, Options()))
        if board.ready_dtsi:
            files.write(out / f"rpi/auo-lvds-{key}.dtbo", dtc.compile_source(
                raspberry_pi.ready_overlay(board).encode()))


def _folder() -> Path | None:
    if not (name := os.environ.get("AUO_LVDS_OVERLAYS")):
        return None
    if not Path(name, "boards.txt").exists():
        raise Error(f'no overlays in {name}; run "make overlays", or unset '
                    "AUO_LVDS_OVERLAYS")
    return Path(name)


def table(kind: str) -> dict[str, list[str]]:
    """The rows of boards.txt or models.txt, by their first column."""
    folder = _folder()
    rows = (folder / f"{kind}.txt").read_text().splitlines() if folder else []
    return {row.split("|")[0]: row.split("|")[1:] for row in rows}


def find(key: str, model: str, options: Options) -> Path | None:
    """The directory's overlay, unless the options ask for a new timing."""
    path = Path(_folder() or "", "boards", key, f"{model}.dts")
    if options.edid or options.mode or key not in table("boards"):
        return None
    return path if path.is_file() else None


def overlay(path: Path, options: Options) -> tuple[Board, Settings, str]:
    """The file's text, and a closing section with the options."""
    key, text = path.parent.name, HEADING.sub("", path.read_text())
    wanted = panel.by_name(path.stem)
    if wanted and key in BOARDS:
        chosen = for_board.choose(BOARDS[key], wanted, options)
    else:
        # A board or a model that only the directory has is taken on trust.
        chosen = settings.choose(
            replace(panel.wanted("auto-dual", options), key=path.stem),
            Host("", pll_in_tree=ANY_CLOCK in text), options)

    text = text.replace(ANY_CLOCK, str(1000 * chosen.khz))
    try:
        wiring = for_board.compiled(text)
    except ValueError as error:
        raise Error(f"{path} does not compile: {error}") from None
    board = BOARDS.get(key) or Board(
        key, key, (wiring.root.compatible,), "", chosen.host, pwm_pad="",
        pin_names=table("boards")[key][0])

    lines = for_board.rewired(board, wiring, chosen.panel, options)
    if options.rotation is not None:
        lines["&auo_panel"].append(cells("rotation", options.rotation))
    if options.mapping:
        lines["&auo_panel"].append(strings("data-mapping", options.mapping))
    blocks = [block(label, *lines[label]) for label in lines if lines[label]]
    if blocks:
        blocks.insert(0, for_board.CLOSING)
    return board, chosen, source.join(text, *blocks)
