# SPDX-License-Identifier: GPL-2.0-only
"""A Raspberry Pi's ready overlay, which has a parameter for each model."""

from ..devicetree import source
from ..devicetree.source import block
from ..hardware import boards
from ..hardware.boards import Board
from . import for_board, panel
from .settings import Settings

# The fragments of auo-rpi-ready.dtsi, as a parameter switches them
SECOND_LINK, NO_EDID = "+22+23", "-24"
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


def ready_overlay(board: Board) -> str:
    choices = [for_board.defaults(board, each) for each in panel.every()]
    return source.join(
        source.flatten(board.overlay(1)),
        *(_model(chosen, fragment) for fragment, chosen
          in enumerate(choices, FIRST_MODEL_FRAGMENT)
          if isinstance(chosen, Settings)),
        *(source.flatten(boards.FOLDER / name) for name in board.ready_dtsi),
        source.root(board.compatibles[0], "", {}, ""))
