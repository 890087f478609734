# SPDX-License-Identifier: GPL-2.0-only
"""What a user may choose, besides the board and the model."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path

from ..edid.block import Edid
from ..hardware.mode import Mode


class Signal(Enum):
    """A line whose pin can be moved, with its node's label and property."""

    VDD = "auo_vdd", "gpio"
    VLED = "auo_vled", "gpio"
    LED_EN = "auo_panel", "led-enable-gpios"
    DCR = "auo_panel", "dcr-gpios"

    @property
    def option(self) -> str:
        return f"--{self.name.lower().replace('_', '-')}-gpio"


@dataclass(frozen=True)
class Options:
    edid: Edid | None = None
    mode: Mode | None = None
    # The board's tree; None for the one that is running
    base: Path | None = None
    no_try: bool = False
    # For "this": the label or the path of the panel to replace
    panel: str | None = None
    rotation: int | None = None
    mapping: str | None = None
    pixel_clock_khz: int | None = None
    boot_on: bool = False
    # As the board's maker spells them
    pins: dict[Signal, str] = field(default_factory=dict)
