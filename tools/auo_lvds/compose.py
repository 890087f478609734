# SPDX-License-Identifier: GPL-2.0-only
"""The source of the overlay for a board in dts/boards."""

import re

from . import Error, plan, template
from .boards import Board
from .panel import Panel
from .plan import Options, Plan

PIN_OPTIONS = {"vdd": "--vdd-gpio", "vled": "--vled-gpio",
               "led_en": "--led-en-gpio", "dcr": "--dcr-gpio"}


def make_plan(board: Board, panel: Panel, options: Options) -> Plan:
    return plan.make(panel, board.host(panel.auto), options)


def pins(board: Board, panel: Panel, options: Options) -> dict[str, str]:
    """Each signal's controller and line."""
    if "--dcr-gpio" in options and not panel.auto and not panel.limits.has_dcr:
        raise Error(f"--dcr-gpio: {panel.key} has no DCR_EN to wire to "
                    f"\"{options['--dcr-gpio']}\"; leave it out")

    found = {}
    for signal, option in PIN_OPTIONS.items():
        own = board.settings.get(signal, "")
        if option in options:
            try:
                found[signal] = board.gpio(options[option])
            except Error as error:
                raise Error(f"{option}: {error}") from None
        elif own:
            found[signal] = own if own.startswith("&") else board.gpio(own)

    used = [*found.values(),
            *map(board.gpio, board.settings.get("taken", "").split())]
    for signal, pin in found.items():
        if PIN_OPTIONS[signal] in options and used.count(pin) > 1:
            raise Error(f'{PIN_OPTIONS[signal]}: pin '
                        f'"{options[PIN_OPTIONS[signal]]}", <{pin}>, would '
                        "carry two signals; give each its own pin")
    return found


def values(board: Board, made: Plan, options: Options) -> dict[str, object]:
    dual = made.panel.links == 2
    found: dict[str, object] = dict(
        link0="auo_link0_out", link1="auo_link1_out", vled_supply="auo_vled",
        vled=None, dcr=None, ports=dual, two_ports=dual, ddc_node="auo_panel",
        board_compatible=board.compatibles[0], board_model=None)
    found |= board.settings | made.values() | pins(board, made.panel, options)
    if not made.panel.has_edid:
        found |= dict(ddc=None, ddc_node=None)
    return found


def label_paths(source: str, paths: dict[str, str]) -> str:
    """The table that stands in for a tree's symbols."""
    rows = [f'{label} = "{path}";' for label, path in sorted(paths.items())
            if re.search(rf"&{label}\b", source)]
    return template.fill(template.DTS / "parts/label-paths.dtsi",
                         dict(label_paths="\n".join(rows))) if rows else ""


def source(board: Board, filled_in: dict[str, object]) -> str:
    text = template.fill(board.path, filled_in)
    return template.tidy(text + label_paths(text, {
        name[1:]: path for name, path in board.settings.items()
        if name.startswith("&")}))
