# SPDX-License-Identifier: GPL-2.0-only
"""An overlay that has been compiled and tried, from options or from a file."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from pathlib import Path

from .. import Error
from ..devicetree import dtc
from ..devicetree.tree import Tree
from ..hardware import boards, graph
from ..hardware.boards import BOARDS, Board
from . import (board_tree, findings, for_board, for_tree, panel, prebuilt,
               stamp)
from .board_tree import BoardTree
from .options import Options
from .settings import Settings, Unfit

THIS = "this"


@dataclass(frozen=True)
class Overlay:
    # That of its files, without a suffix
    name: str
    source: bytes
    blob: bytes
    # The tree that it was tried on, before and after
    base: BoardTree | None
    merged: Tree | None
    is_for_a_pi: bool
    # Their keys; neither is known of a user's file
    board: str = ""
    model: str = ""
    # What the panel will get
    summary: str = ""
    notes: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    # Those of the cautions that may destroy the panel
    hazards: list[str] = field(default_factory=list)

    @property
    def needs_merging(self) -> bool:
        """The tree lacks the symbols by which a bootloader would apply it."""
        return bool(self.base and dtc.missing_labels(self.base.tree,
                                                     Tree(self.blob)))

    def bootable(self) -> bytes:
        """The merged tree, of an overlay that has been tried."""
        assert self.base and self.merged
        return dtc.bootable(self.merged, self.base.tree)


def _hazards(merged: Tree | None) -> list[str]:
    return [text for node in (graph.our_panels(merged) if merged else ())
            for text in findings.hazards(node)]


def _summary_of(merged: Tree | None) -> str:
    return " ".join(map(findings.summary_of,
                        graph.our_panels(merged) if merged else ()))


def _with_clock_cautions(overlay: Overlay) -> Overlay:
    """For a tree that no entry in BOARDS vouches for."""
    assert overlay.base and overlay.merged
    return replace(overlay, cautions=overlay.cautions + [
        text for node in graph.our_panels(overlay.merged)
        for text in findings.clock_cautions(node, overlay.base.tree)])


def _checked(board: str, chosen: Settings, text: str, base: BoardTree | None,
             is_for_a_pi: bool, options: Options) -> Overlay:
    model = chosen.panel.key
    source = stamp.stamped(f"{model} on {board}", text)
    try:
        blob = dtc.compile_source(source)
    except ValueError as error:
        raise Error(f"the overlay does not compile: {error}") from None
    merged = board_tree.try_overlay(base, Tree(blob)) if base else None
    hazards = _hazards(merged)
    note = options.edid.note if options.edid else ""
    mapping = chosen.mapping if chosen.mode or chosen.has_mapping else ""
    return Overlay(
        name=f"auo-lvds-{board}-{model}", source=source, blob=blob, base=base,
        merged=merged, is_for_a_pi=is_for_a_pi, board=board, model=model,
        summary=findings.summary(chosen.mode, mapping, chosen.panel.links,
                                 chosen.host),
        notes=list(filter(None, (note, *chosen.notes))),
        cautions=hazards + chosen.cautions, hazards=hazards)


def _for_this(model: str, options: Options) -> Overlay:
    wanted = panel.wanted(model, options)
    base = board_tree.read(options.base)
    if base.is_used:
        raise Error(f"{base.path} may have an overlay of ours in it already; "
                    "name the board's own .dtb with --base")
    if not options.panel and not for_tree.candidates(base.tree):
        likely = [node.path for node in graph.parallel_panels(base.tree)]
        raise Error(
            f"{base.path} has no LVDS panel that is linked to an output; "
            + (f"if an LVDS transmitter feeds {' or '.join(likely)}, add "
               f"--panel {likely[0]}" if likely
               else board_tree.way_forward(base.tree)))
    try:
        chosen, text = for_tree.overlay(base.tree, wanted, options)
    except Unfit as reason:
        raise for_board.cannot_drive("this board", wanted, reason) from None
    return _with_clock_cautions(_checked(
        THIS, chosen, text, base, base.tree.root.fits("raspberrypi,.*"),
        options))


def _tree_of(board: Board, options: Options) -> BoardTree | None:
    if options.no_try:
        return None
    try:
        base = board_tree.read(options.base)
    except Error as error:
        raise Error(f"{error}, or use --no-try") from None
    board_tree.check_board(base, board)
    if vendor := board_tree.vendor_of(base.tree):
        raise Error(f"{board.key} is for the tree of {board.kernel}, and "
                    f"{base.path} is for {vendor}'s kernel; it has an LVDS "
                    f'panel, so use "{THIS}" as the board')
    return base


def _for_board(key: str, model: str, options: Options) -> Overlay:
    if options.panel:
        raise Error(f'--panel: only "{THIS}" has a use for "{options.panel}"; '
                    "leave it out")
    known = panel.by_name(model)
    if path := prebuilt.find(key, known.key if known else model.lower(),
                             options):
        board, chosen, text = prebuilt.overlay(path, options)
        found = _checked(key, chosen, text, _tree_of(board, options),
                         board.is_raspberry_pi, options)
        # The file may have been edited, so only a tree tells what it gives.
        return replace(found, summary=_summary_of(found.merged))
    if key not in BOARDS:
        raise Error(f'AUO_LVDS_OVERLAYS has no "{model}" for {key}; use one '
                    f"of the models in its boards/{key}")

    board, wanted = BOARDS[key], panel.wanted(model, options)
    try:
        chosen = for_board.choose(board, wanted, options)
    except Unfit as reason:
        raise for_board.cannot_drive(key, wanted, reason) from None
    text = for_board.overlay(board, chosen, options)
    base = _tree_of(board, options)
    # "auo-lvds merge" finds a sibling's own tree by its compatible.
    if base and (base.tree.root.compatible in board.compatibles
                 or not base.tree.symbols):
        text = for_board.overlay(board, chosen, options,
                                 base.tree.root.compatible)
    return _checked(key, chosen, text, base, board.is_raspberry_pi, options)


def make(board: str | None, model: str, options: Options) -> Overlay:
    """Without a board's key, it is for the board that the tree is of."""
    if not board:
        tree = board_tree.read(options.base).tree
        found = boards.for_compatibles(tree.root.strings("compatible"))
        board = found.key if found and not options.panel \
            and not board_tree.vendor_of(tree) else THIS
    if board == THIS:
        return _for_this(model, options)
    return _for_board(board, model, options)


def from_file(path: Path, base_path: Path | None) -> Overlay:
    """A source that the user has edited, or what it was compiled to."""
    data = dtc.read_file(path)
    compiled = dtc.tree_in(data, path)
    base = board_tree.read(base_path)
    board, merged = base.tree.root, board_tree.try_overlay(base, compiled)
    if slips := [text for node in graph.our_panels(merged)
                 for text in findings.slips(node, base.tree)]:
        raise Error(f"with the overlay in {base.path}, "
                    + ". Also, ".join(slips))
    hazards = _hazards(merged)
    result = _with_clock_cautions(Overlay(
        name=path.stem, source=data, blob=compiled.original, base=base,
        merged=merged, is_for_a_pi=board.fits("raspberrypi,.*"),
        summary=_summary_of(merged), cautions=hazards, hazards=hazards))
    if result.needs_merging and compiled.root.compatible != board.compatible:
        raise Error(f'{path} is for "{compiled.root.compatible}", by which '
                    "the tree to boot would be chosen; set the "
                    f'compatible of its root node to "{board.compatible}"')
    return result
