# SPDX-License-Identifier: GPL-2.0-only
"""Takes an overlay from the directory that AUO_LVDS_OVERLAYS names."""

from __future__ import annotations

import os
import re
from pathlib import Path

from . import Error, boards, build, compose, panel, plan, template
from .boards import Board
from .hosts import Host
from .plan import Options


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


def _set(text: str, label: str, name: str, value: str) -> str:
    """In place of the node's own property, if it has one."""
    text = re.sub(rf"(\t{label}: [^{{]*{{\n[^{{}}]*?)\t+{name}\b[^;]*;\n",
                  r"\1", text)
    return re.sub(rf"\t{label}: [^{{]*{{\n.*\n",
                  lambda node: f"{node[0]}{name}{value};\n", text)


def source(board_key: str, model: str,
           options: Options) -> tuple[Board, str, list[str]] | None:
    """With its board and cautions; None if the directory lacks it."""
    folder, row = _folder(), table("boards").get(board_key)
    path = Path(folder or "", "boards", board_key, f"{model}.dts")
    if not row or not path.is_file() \
            or {"--edid", "--modeline"} & options.keys():
        return None
    text = path.read_text()
    board = boards.every().get(board_key) or Board(path.parent, dict(
        pin_names=row[0],
        compatibles="".join(re.findall(r'compatible = "(.*?)"', text)[:1])))

    # A board or a model that only the directory has is taken on trust.
    known = panel.by_name(model)
    if known and board_key in boards.every():
        made = compose.make_plan(board, known, options)
    else:
        known = next(each for each in panel.every() if each.key == "auto-dual")
        made = plan.make(known, Host("", pll_in_tree=build.CLOCK in text),
                         options)
    pins = compose.pins(board, known, options)

    text = text.replace(build.CLOCK, str(1000 * made.khz))
    for option, label, name, value in (
            ("--rotation", "auo_panel", "rotation", f"<{made.rotation}>"),
            ("--data-mapping", "auo_panel", "data-mapping",
             f'"{made.mapping}"'),
            ("--vdd-gpio", "auo_vdd", "gpio", f"<{pins.get('vdd')} 0>"),
            ("--vled-gpio", "auo_vled", "gpio", f"<{pins.get('vled')} 0>"),
            ("--led-en-gpio", "auo_panel", "led-enable-gpios",
             f"<{pins.get('led_en')} 0>"),
            ("--dcr-gpio", "auo_panel", "dcr-gpios", f"<{pins.get('dcr')} 0>"),
            ("--boot-on", "auo_vdd", "regulator-boot-on", ""),
            ("--boot-on", "auo_vled", "regulator-boot-on", "")):
        if option in options:
            text = _set(text, label, name, value and f" = {value}")
    text = re.sub(r"(?m)^(// SPDX|/\* panel-auo-lvds:).*", "", text)
    return board, template.tidy(text), made.cautions
