# SPDX-License-Identifier: GPL-2.0-only
"""
Combines every board with every model, and leaves in a directory:

    boards.txt, models.txt      their tables
    boards/BOARD/MODEL.dts      the overlay
    boards/BOARD/MODEL.refused  or else why there is none
    rpi/auo-lvds-BOARD.dtbo     a Raspberry Pi's overlay for all its models
"""

from __future__ import annotations

import shutil
from pathlib import Path

from . import Misuse, boards, compose, dtc, files, panel, run, template
from .boards import Board
from .plan import Plan, Unfit

# It stands for the clock where detection needs one; see built.py.
CLOCK = "PANEL_CLOCK_HZ"
FIRST_MODEL_FRAGMENT = 100


def plans(board: Board) -> dict[str, Plan | Unfit]:
    found: dict[str, Plan | Unfit] = {}
    for each in panel.every():
        any_clock = not each.modes and board.host(each.auto).pll_in_tree
        try:
            found[each.key] = compose.make_plan(
                board, each, {"--pixel-clock": "20000"} if any_clock else {})
        except Unfit as reason:
            found[each.key] = reason
    return found


def _source(board: Board, made: Plan) -> str:
    values = compose.values(board, made, {})
    if not made.mode:
        values["pll_hz"] = f"({CLOCK} * 7)"
    return files.LICENCE + compose.source(board, values)


def _ready_source(board: Board, made: list[Plan]) -> str:
    """The overlay for detection, and a parameter for each model."""
    models = "".join(
        template.fill(template.DTS / "parts/rpi-model.dtsi",
                      compose.values(board, each, {}) | dict(fragment=number))
        for number, each in enumerate(made, FIRST_MODEL_FRAGMENT))
    values = compose.values(board, made[0], {}) | dict(
        ports=True, ddc=None, ddc_node="auo_ddc", models=models)
    return (compose.source(board, values)
            + template.fill(template.DTS / "parts/rpi-ready.dtsi", values))


def main(line: list[str]) -> None:
    if len(line) != 1:
        raise Misuse("give one directory")
    out = Path(line[0])
    for folder in "boards", "rpi":
        shutil.rmtree(out / folder, ignore_errors=True)

    def write(name: str, text: str) -> None:
        files.write(out / name, text.encode())

    write("models.txt", "".join(
        f"{each.key}|{int(each.auto or each.limits.has_dcr)}|{each.title}\n"
        for each in panel.every()))
    write("boards.txt", "".join(
        f"{key}|{board.pin_names}|{board.settings['title']}\n"
        for key, board in boards.every().items()))

    for key, board in boards.every().items():
        made = []
        for model, result in plans(board).items():
            if isinstance(result, Unfit):
                write(f"boards/{key}/{model}.refused", f"{result}\n")
            else:
                write(f"boards/{key}/{model}.dts", _source(board, result))
                made.append(result)
        if board.is_raspberry_pi:
            files.write(out / f"rpi/auo-lvds-{key}.dtbo", dtc.compile_source(
                _ready_source(board, made).encode()))


if __name__ == "__main__":
    run("build", main)
