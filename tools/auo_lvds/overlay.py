# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds overlay: writes and tries the overlay for a board and a panel."""

from __future__ import annotations

import textwrap
from dataclasses import dataclass
from pathlib import Path

from . import (Error, Misuse, advice, arguments, base, boards, build, built,
               compose, convert, dtc, files, identify, mode, panel)
from .base import Base
from .boards import Board
from .panel import Panel
from .plan import Options, Unfit
from .tree import Tree

USAGE = """\
Usage: auo-lvds overlay [OPTION]... BOARD MODEL
       auo-lvds overlay [OPTION]... --try FILE
       auo-lvds overlay --list

Write auo-lvds-BOARD-MODEL.dts and .dtbo, try the overlay on the board's device
tree, and print the line of boot configuration. No boot file is changed.

BOARD may be "this", for any board whose tree has an LVDS panel already.
MODEL may be "auto" or "auto-dual", for any panel with one link or two.

  --list               list the boards and the models
  --edid FILE          for "auto": fit the mode in this EDID to the board
  --modeline TEXT      the same, for a panel without an EDID
  --base TREE          try it on this .dtb or directory, not the running tree
  --no-try             do not try it on any tree
  --try FILE           compile and try a .dts that you have edited
  --output DIR         write the files there, not in the current directory
  --panel NODE         for "this": which of the tree's panels to replace
  --rotation DEGREES   how the panel is mounted: 0, 90, 180 or 270
  --data-mapping NAME  jeida-18, jeida-24 or vesa-24, if not the model's own
  --pixel-clock KHZ    the panel's clock, for detection on a board that asks
  --boot-on            keep VDD and VLED on for a bootloader's picture
  --vdd-gpio PIN       the pin that switches VDD
  --vled-gpio PIN      the pin that switches VLED
  --led-en-gpio PIN    the pin wired to LED_EN
  --dcr-gpio PIN       the pin wired to DCR_EN; there is none by default
  --help               print this text

Spell names as they are printed: "B101EW05 V.1" or B101XAN01.3; "GPIO 17" on a
Raspberry Pi, PH8 on Allwinner, GPIO7_A3 on Rockchip.
"""
THIS = "this"


@dataclass(frozen=True)
class Draft:
    board: str
    model: str
    source: str
    cautions: list[str]
    is_for_a_pi: bool


def show_list() -> None:
    titles = {key: row[1] for key, row in built.table("boards").items()}
    print("Boards:")
    for key, board in boards.every().items():
        titles.pop(key, None)
        print(f"  {key:21} {board.settings['title']}")
        if refused := [model for model, result in build.plans(board).items()
                       if isinstance(result, Unfit)]:
            print(f"{'':24}not: {', '.join(refused)}")
    for key, title in titles.items():
        print(f"  {key:21} {title}")
    print(f'or "{THIS}", for any board whose tree has an LVDS panel already.')

    print("Models:")
    for key, title in ({key: row[1] for key, row in
                        built.table("models").items()}
                       | {each.key: each.title
                          for each in panel.every()}).items():
        print(f"  {key:21} {title}")


def _board_key(name: str) -> str | None:
    if name.lower() == THIS or name.lower() in built.table("boards"):
        return name.lower()
    board = boards.by_name(name)
    return board.key if board else None


def _split(words: list[str]) -> tuple[str, str]:
    """The board's key and the model's name, either of several words."""
    if len(words) < 2:
        raise Misuse("name a board and a model")
    splits = [(key, words[at:]) for at in range(len(words) - 1, 0, -1)
              if (key := _board_key(" ".join(words[:at])))]
    for key, rest in splits:
        if panel.by_name(" ".join(rest)):
            return key, " ".join(rest)
    if not splits:
        raise Error(f'no board "{words[0]}"; use one of '
                    f'{", ".join(boards.every())}, or "{THIS}" if its tree '
                    f"has an LVDS panel, or else {base.ANOTHER_BOARD}")
    key, rest = splits[0]
    if len(rest) > 1 and panel.by_name(" ".join(rest[:-1])):
        raise Misuse(f'"{rest[-1]}" is one word too many')
    return key, " ".join(rest)


def _panel(name: str, options: Options) -> Panel:
    if not (found := panel.by_name(name)):
        raise Error(f'no model "{name}"; use "auto", best with --edid FILE, '
                    "for any panel but "
                    + ", ".join(each.key for each in panel.every()
                                if not each.auto))
    if "--edid" in options:
        read, note = identify.load(options["--edid"])
        identify.refuse_edp(read)
        found = panel.with_edid(found, read)
        if note:
            print(note)
    if "--modeline" in options:
        found = panel.with_modeline(found,
                                    mode.from_modeline(options["--modeline"]))
    return found


def _cannot_drive(board: str, wanted: Panel, reason: Unfit) -> Error:
    able = []
    for key, other in boards.every().items():
        try:
            compose.make_plan(other, wanted, {})
        except Unfit:
            continue
        except Error:
            pass
        able.append(key)
    what = wanted.modes[0].size if wanted.needs_timing else wanted.key
    return Error(f"{board} cannot drive {what}: {reason}; "
                 + (f"these boards can: {', '.join(able)}" if able
                    else "nor can any board in --list"))


def _draft_for_this(name: str, options: Options) -> tuple[Draft, Base]:
    wanted = _panel(name, options)
    tree = base.read(options.get("--base"))
    if tree.is_used:
        raise Error(f"{tree.path} may have an overlay of ours in it already; "
                    "name the board's own .dtb with --base")
    if "--panel" not in options and not convert.lvds_panels(tree.tree):
        raise Error(f"{tree.path} has no LVDS panel that is linked to an "
                    f"output; {base.way_forward(tree.tree)}")
    try:
        source, made = convert.source(tree.tree, wanted, options)
    except Unfit as reason:
        raise _cannot_drive("this board", wanted, reason) from None
    is_a_pi = tree.tree.root.fits("raspberrypi,.*")
    return Draft(THIS, wanted.key, source, made.cautions, is_a_pi), tree


def _tree_of(board: Board, options: Options) -> Base | None:
    if "--no-try" in options:
        return None
    try:
        tree = base.read(options.get("--base"))
    except Error as error:
        raise Error(f"{error}, or use --no-try") from None
    base.check_board(tree, board)
    return tree


def _draft_for_board(key: str, name: str,
                     options: Options) -> tuple[Draft, Base | None]:
    if "--panel" in options:
        raise Error(f'--panel: only "{THIS}" has a use for '
                    f"\"{options['--panel']}\"; leave it out")
    known = panel.by_name(name)
    model = known.key if known else name.lower()
    if found := built.source(key, model, options):
        board, source, cautions = found
        return (Draft(key, model, source, cautions, board.is_raspberry_pi),
                _tree_of(board, options))
    if key not in boards.every():
        raise Error(f'AUO_LVDS_OVERLAYS has no "{name}" for {key}; use one of '
                    f"the models in its boards/{key}")

    board, wanted = boards.every()[key], _panel(name, options)
    try:
        made = compose.make_plan(board, wanted, options)
    except Unfit as reason:
        raise _cannot_drive(key, wanted, reason) from None
    values = compose.values(board, made, options)
    tree = _tree_of(board, options)
    # "auo-lvds merge" finds a sibling's own tree by this.
    if tree and (tree.tree.root.compatible in board.compatibles
                 or not tree.tree.symbols):
        values["board_compatible"] = tree.tree.root.compatible
    return Draft(key, model, compose.source(board, values), made.cautions,
                 board.is_raspberry_pi), tree


def _result(dtbo: Path, overlay: Tree,
            tree: Base | None) -> tuple[Path, bytes]:
    """Try the overlay. What is to boot is that, or else a merged tree."""
    path, data = dtbo, overlay.original
    if tree:
        merged = base.try_overlay(tree, overlay)
        if dtc.missing_labels(tree.tree, overlay):
            path = dtbo.with_suffix(".dtb")
            data = dtc.bootable(merged, tree.tree)
        if path.resolve() == tree.path.resolve():
            raise Error(f"the result would overwrite {tree.path}; name "
                        "another directory with --output")
    return path, data


def _write(path: Path, data: bytes) -> None:
    try:
        files.write(path, data)
    except Error as error:
        raise Error(f"{error}; name another directory with --output") from None


def _advise(dts: Path, result: Path, is_for_a_pi: bool) -> None:
    if result.suffix == ".dtb":
        print(advice.for_merging(dts), end="")
    elif is_for_a_pi:
        print(advice.for_raspberry_pi(result), end="")
    else:
        print(advice.for_u_boot(result), end="")


def write_overlay(words: list[str], options: Options) -> None:
    key, name = _split(words)
    draft, tree = _draft_for_this(name, options) if key == THIS \
        else _draft_for_board(key, name, options)
    source = files.stamped(f"{draft.model} on {draft.board}", draft.source)
    try:
        overlay = Tree(dtc.compile_source(source))
    except ValueError as error:
        raise Error(f"the overlay does not compile: {error}") from None

    dts = Path(options.get("--output", ""),
               f"auo-lvds-{draft.board}-{draft.model}.dts")
    dtbo = dts.with_suffix(".dtbo")
    result, data = _result(dtbo, overlay, tree)
    had_source = dts.is_file()
    if note := files.make_way(dts, dtbo):
        print(note)
    _write(dts, source)
    _write(result, data)
    # It came from the source that has just been replaced.
    if had_source and result != dtbo:
        files.remove(dtbo)

    print(f"Wrote {dts} and {result.suffix}.")
    print(f"The overlay applies to {tree.path}." if tree
          else "The overlay has not been tried on a device tree.")
    for caution in draft.cautions:
        print(textwrap.fill(f"Warning: {caution}.", 79, break_on_hyphens=False,
                            break_long_words=False))
    _advise(dts, result, draft.is_for_a_pi)


def try_edited(words: list[str], options: Options) -> None:
    if extra := words + sorted(set(options) - {"--try", "--base", "--output"}):
        raise Misuse("--try takes the file as it is, so leave "
                     f'"{extra[0]}" out')
    dts = Path(options["--try"])
    overlay, tree = dtc.read_overlay(dts), base.read(options.get("--base"))
    dtbo = Path(options.get("--output", dts.parent), f"{dts.stem}.dtbo")
    result, data = _result(dtbo, overlay, tree)

    board = tree.tree.root
    if result != dtbo and overlay.root.compatible != board.compatible:
        raise Error(f'{dts} is for "{overlay.root.compatible}", by which '
                    '"auo-lvds merge" would choose the tree to boot; set the '
                    f'compatible at its top to "{board.compatible}"')
    if result.resolve() != dts.resolve():
        _write(result, data)
        print(f"Wrote {result}.")
    print(f"The overlay applies to {tree.path}.")
    _advise(dts, result, board.fits("raspberrypi,.*"))


def main(line: list[str]) -> None:
    words, options = arguments.parse(USAGE, line)
    if "--list" in options:
        show_list()
    elif "--try" in options:
        try_edited(words, options)
    else:
        write_overlay(words, options)
