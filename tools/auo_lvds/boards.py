# SPDX-License-Identifier: GPL-2.0-only
"""The boards in dts/boards, and the names of their pins."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from . import Error, template
from .hosts import HOSTS, Host
from .models import squeezed


@dataclass(frozen=True)
class Board:
    path: Path
    settings: dict[str, str]

    @classmethod
    def read(cls, path: Path) -> Board:
        return cls(path, template.settings(path))

    @property
    def key(self) -> str:
        return self.path.stem

    @property
    def compatibles(self) -> list[str]:
        """Its own first, and then those of siblings with the same wiring."""
        return self.settings.get("compatibles", "").split()

    @property
    def pin_names(self) -> str:
        return self.settings.get("pin_names", "fixed")

    @property
    def is_raspberry_pi(self) -> bool:
        return self.pin_names == "broadcom"

    def host(self, auto: bool) -> Host:
        kind = self.settings["host"]
        host = HOSTS[self.settings.get("host_for_auto", kind) if auto
                     else kind]
        return replace(host, links=int(self.settings.get("links", host.links)))

    def _has_line(self, bank: int, line: int) -> bool:
        sizes = self.settings.get("bank_sizes")
        return not sizes or line < int(sizes.split()[bank])

    def gpio(self, pin: str) -> str:
        """A pin as its maker spells it, as controller and line."""
        name = squeezed(pin)
        if self.pin_names == "broadcom":
            match = re.fullmatch(r"(?:bcm)?(?:gpio|gp|io)?([0-9]{1,2})", name)
            # Neither "-5" nor "1_7" is the number that its digits make.
            if match and int(match[1]) <= 27 and match[1] in pin \
                    and not pin.startswith("-"):
                return f"&gpio {int(match[1])}"
            remedy = "a GPIO number from 0 to 27"
        elif self.pin_names == "allwinner":
            if match := re.fullmatch(r"p([a-i])([0-2]?[0-9])", name):
                bank, line = ord(match[1]) - ord("a"), int(match[2])
                if self._has_line(bank, line):
                    return f"&pio {bank} {line}"
            remedy = "one that the SoC has, by a name such as PH8"
        elif self.pin_names == "rockchip":
            if match := re.fullmatch(r"gpio([0-8])p?([a-d])([0-7])", name):
                line = 8 * (ord(match[2]) - ord("a")) + int(match[3])
                if self._has_line(int(match[1]), line):
                    return f"&gpio{match[1]} {line}"
            remedy = "one that the SoC has, by a name such as GPIO7_A3"
        else:
            raise Error(f'on {self.key}, pin "{pin}" needs its pad set up as '
                        "well; leave the option out, edit the GPIO and its "
                        "pad (on i.MX, fsl,pins) in the .dts, and use --try")
        raise Error(f'no pin "{pin}"; use {remedy}')


@cache
def every() -> dict[str, Board]:
    return {path.stem: Board.read(path) for path in
            sorted(template.DTS.glob("boards/*.dtso"), key=lambda p: p.stem)}


def by_name(name: str) -> Board | None:
    text = squeezed(name)
    return next((board for board in every().values()
                 if text == squeezed(board.key)
                 or re.fullmatch(board.settings.get("names", "-"), text)),
                None)


def for_compatibles(names: list[str]) -> Board | None:
    """By the compatibles of a tree's root, the most specific first."""
    return next((board for name in names for board in every().values()
                 if name in board.compatibles), None)


def kernel_of(board: Board | None) -> str:
    """The kernel whose tree the board's overlay is written for."""
    return board and board.settings.get("kernel") \
        or "mainline Linux 6.12 or later"
