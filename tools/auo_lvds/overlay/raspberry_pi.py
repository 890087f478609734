# SPDX-License-Identifier: GPL-2.0-only
"""A Raspberry Pi's ready overlay, which has a parameter for each model."""

from ..devicetree import source
from ..devicetree.source import block, strings
from ..hardware import boards
from ..hardware.boards import Board
from . import for_board, panel
from .panel import Panel
from .settings import Settings, Unfit

# The fragments of auo-rpi-ready.dtsi, as a parameter switches them
SECOND_LINK, NO_EDID, ALL_OFF = "+22+23", "-24", "+25+26+27+28"
FIRST_MODEL_FRAGMENT = 100


def _model(chosen: Settings, fragment: int) -> str:
    wanted = chosen.panel
    switches = (f"+{fragment}" + SECOND_LINK * (wanted.links == 2)
                + NO_EDID * (not wanted.has_edid))
    return block(
        "/",
        block(f"fragment@{fragment}", "target = <&auo_panel>;",
              block("__dormant__", *chosen.properties(),
                    chosen.timing_node())),
        block("__overrides__",
              f'{wanted.key} = <0>, "{switches}",',
              f'<&auo_vdd>, "off-on-delay-us:0=", <{wanted.off_on_delay_us}>,',
              f'<&auo_panel>, "pwms:8=", <{wanted.limits.pwm_period_ns}>;'))


def _refusal(board: Board, wanted: Panel, reason: Unfit, fragment: int) -> str:
    """
    The firmware ignores a parameter that an overlay lacks, and the panel would
    be detected and driven. So this one leaves it off, and says why.
    """
    why = str(for_board.cannot_drive(board.key, wanted, reason))
    return block(
        "/",
        block(f"fragment@{fragment}", "target = <&auo_panel>;",
              block("__dormant__", strings("compatible", wanted.compatible),
                    strings("status", "fail"), strings("label", why))),
        block("__overrides__",
              f'{wanted.key} = <0>, "+{fragment}{ALL_OFF}";'))


def ready_overlay(board: Board) -> str:
    models = []
    for fragment, each in enumerate(panel.every(), FIRST_MODEL_FRAGMENT):
        chosen = for_board.defaults(board, each)
        models.append(_refusal(board, each, chosen, fragment)
                      if isinstance(chosen, Unfit)
                      else _model(chosen, fragment))
    return source.join(
        source.flatten(board.overlay(1)), *models,
        *(source.flatten(boards.FOLDER / name) for name in board.ready_dtsi),
        source.root(board.compatibles[0], "", {}, ""))
