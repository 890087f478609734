# SPDX-License-Identifier: GPL-2.0-only
"""
The overlay for a board in dts/boards: the board's own text, and a closing
section with what was chosen for the panel.
"""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path
from typing import Collection

from .. import MANUAL, Error
from ..devicetree import dtc, source
from ..devicetree.source import block, cells
from ..devicetree.tree import Node, Tree
from ..hardware import boards, pin_names
from ..hardware.boards import Board
from . import settings
from .options import Options, Signal
from .panel import Panel
from .settings import Settings, Unfit

CLOSING = """\
/*
 * What auo-lvds chose. Each line here takes the place of any line above that
 * sets the same property of the same node.
 */"""
# It stands for a clock that only --pixel-clock can give.
ANY_CLOCK = "PANEL_CLOCK_HZ"
ADDING_A_BOARD = f'"Adding a board" in {MANUAL / "command.rst"}'


def choose(board: Board, panel: Panel, options: Options) -> Settings:
    return settings.choose(panel, board.host_for(panel.auto), options)


def defaults(board: Board, panel: Panel) -> Settings | Unfit:
    """The settings without any option, or the reason why there are none."""
    needs_clock = not panel.modes and board.host_for(panel.auto).pll_in_tree
    try:
        return choose(board, panel,
                      Options(pixel_clock_khz=20000 if needs_clock else None))
    except Unfit as reason:
        return reason


def cannot_drive(board: str, wanted: Panel, reason: Unfit) -> Error:
    """The refusal, with the boards that can."""
    able = [key for key, other in boards.BOARDS.items()
            if isinstance(defaults(other, wanted), Settings)]
    what = wanted.modes[0].size if wanted.needs_timing else wanted.key
    return Error(f"{board} cannot drive {what}: {reason}; "
                 + (f"these boards can: {', '.join(able)}" if able
                    else "nor can any board in --list"))


@cache
def compiled(text: str) -> Tree:
    """A board's text, to look its wiring up in. Raises ValueError."""
    overlay = Tree(dtc.compile_source(text.encode()))
    if not {"auo_panel", "auo_vdd"} <= overlay.symbols.keys():
        raise ValueError("it lacks the label auo_panel or auo_vdd")
    return overlay


def _read(path: Path, without: Collection[str] = ()) -> str:
    """A board's text, which compiles."""
    if not path.exists():
        raise Error(f"{path} is missing; write it as {ADDING_A_BOARD} says")
    text = ""
    try:
        text = source.flatten(path, without)
        compiled(text)
    except (OSError, ValueError) as error:
        # The number counts the included files too, so it would mislead.
        at = re.search(r"<stdin>:(\d+)", str(error))
        lines = text.splitlines()[int(at[1]) - 1:] if at else []
        why = f'at "{lines[0].strip()}"' if lines else str(error)
        raise Error(
            f"{path} is not an overlay that dtc compiles ({why}). Write "
            "numbers, and no macros. If it is a board file for version 1.0.0 "
            "or 1.1.0, move it out of that folder, or write it anew as "
            f"{ADDING_A_BOARD} says") from None
    return text


def check_folder() -> None:
    """That each overlay in dts/boards is plain source, and has its record."""
    known = {board.overlay(links) for board in boards.BOARDS.values()
             for links in (1, 2)}
    needed = {board.overlay(1) for board in boards.BOARDS.values()}
    for path in sorted({*boards.FOLDER.glob("*.dtso"), *needed}):
        _read(path)
        if path not in known:
            raise Error(f"{path} has no entry in BOARDS, in {boards.__file__};"
                        f" add one as {ADDING_A_BOARD} says, or move the file "
                        "out of that folder")


def _moved_pins(board: Board, wiring: Tree, panel: Panel,
                options: Options) -> dict[Signal, str]:
    if Signal.DCR in options.pins and not panel.auto \
            and not panel.limits.has_dcr:
        raise Error(f"--dcr-gpio: {panel.key} has no DCR_EN to wire to "
                    f'"{options.pins[Signal.DCR]}"; leave it out')

    def pin_cells(pin: str) -> str:
        if board.pin_names not in pin_names.MAKERS:
            raise Error(f'on {board.key}, pin "{pin}" needs its pad set up as '
                        "well; leave the option out, edit the GPIO and its "
                        "pad (on i.MX, fsl,pins) in the .dts, and use --try")
        return pin_names.cells(board.pin_names, pin, board.bank_sizes)

    moved, used = {}, [pin_cells(pin) for pin in board.taken]
    for signal in Signal:
        label, name = signal.value
        if signal in options.pins:
            try:
                moved[signal] = pin_cells(options.pins[signal])
            except Error as error:
                raise Error(f"{signal.option}: {error}") from None
            used.append(moved[signal])
        elif label in wiring.symbols:
            own = dtc.reference(wiring, wiring.labelled(label), name)
            used.append(" ".join(own[:-1]))

    for signal, pin in moved.items():
        if used.count(pin) > 1:
            raise Error(f'{signal.option}: pin "{options.pins[signal]}", '
                        f"<{pin}>, would carry two signals; give each its own "
                        "pin")
    return moved


def rewired(board: Board, wiring: Tree, panel: Panel,
            options: Options) -> dict[str, list[str]]:
    """The lines for the pin options and --boot-on, by their nodes' labels."""
    lines: dict[str, list[str]] = {"&auo_panel": [], "&auo_vdd": []}
    for signal, pin in _moved_pins(board, wiring, panel, options).items():
        label, name = signal.value
        lines.setdefault(f"&{label}", []).append(cells(name, pin, 0))
    vled = dtc.reference(wiring, wiring.labelled("auo_panel"), "led-supply")
    for rail in ("&auo_vdd", *vled) if options.boot_on else ():
        lines.setdefault(rail, []).append("regulator-boot-on;")
    return lines


def _deletions(node: Node, chosen: Settings) -> list[str]:
    """Of what the board's text says about a panel, and this one lacks."""
    wanted = {"ddc-i2c-bus": chosen.panel.has_edid,
              "data-mapping": chosen.has_mapping,
              "width-mm": chosen.has_size, "height-mm": chosen.has_size}
    lines = [f"/delete-property/ {name};" for name in wanted
             if name in node.props and not wanted[name]]
    if node.child("panel-timing") and not chosen.has_timing:
        lines.append("/delete-node/ panel-timing;")
    return lines


def overlay(board: Board, chosen: Settings, options: Options,
            compatible: str = "") -> str:
    """The compatible is that of the tree, if it is not the board's first."""
    panel = chosen.panel
    text = _read(board.overlay(panel.links), without=[
        "" if panel.has_edid else board.edid_dtsi,
        "" if panel.auto else board.auto_dtsi])
    wiring = compiled(text)
    node = wiring.labelled("auo_panel")

    lines = rewired(board, wiring, panel, options)
    lines["&auo_panel"][:0] = chosen.properties()
    if len(pwm := dtc.reference(wiring, node, "pwms")) > 2:
        pwm[2] = str(panel.limits.pwm_period_ns)
        lines["&auo_panel"].append(cells("pwms", *pwm))
    lines["&auo_panel"] += [*_deletions(node, chosen), chosen.timing_node()]
    lines["&auo_vdd"].append(cells("off-on-delay-us", panel.off_on_delay_us))
    if board.pll_label:
        known = chosen.mode or options.pixel_clock_khz
        hz = 7000 * chosen.khz if known else f"({ANY_CLOCK} * 7)"
        lines[f"&{board.pll_label}"] = [f"assigned-clock-rates = <0>, <{hz}>;"]

    text = source.join(text, CLOSING,
                       *(block(label, *lines[label]) for label in lines))
    return source.join(text, source.root(compatible or board.compatibles[0],
                                         "", board.paths, text))
