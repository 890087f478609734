# SPDX-License-Identifier: GPL-2.0-only
"""Reads the simulator's datasheets, the source of every expected value."""

import re
from dataclasses import dataclass
from functools import cache

from . import ROOT


@dataclass(frozen=True)
class Sheet:
    """The fields of struct sim_sheet that tests in Python need."""

    model: str
    name: str
    bpc: int
    links: int
    has_dcr: bool
    waits_to_vled: bool
    h: tuple[int, ...]      # active, front porch, sync, back porch
    v: tuple[int, ...]
    khz: tuple[int, ...]    # of each mode
    clock_khz: tuple[int, ...]
    htotal: tuple[int, ...]
    vtotal: tuple[int, ...]
    pwm_hz: tuple[int, ...]
    edid: bytes

    @property
    def mapping(self) -> str:
        return "jeida-18" if self.bpc == 6 else "vesa-24"


def _parse(text: str) -> Sheet:
    def numbers(field: str) -> tuple[int, ...]:
        value = re.findall(rf"\.{field} = (\d+|{{.*?}})", text)[0]
        return tuple(map(int, re.findall(r"\d+", value)))

    return Sheet(
        model=text.split('"')[1], name=text.split('"')[3],
        waits_to_vled=".waits_to_vled = true" in text, bpc=numbers("bpc")[0],
        links=numbers("links")[0], has_dcr=".has_dcr = true" in text,
        h=numbers("h"), v=numbers("v"), khz=numbers("khz"),
        clock_khz=numbers("clock_khz"), htotal=numbers("htotal"),
        vtotal=numbers("vtotal"), pwm_hz=numbers("pwm_hz"),
        edid=bytes.fromhex("".join(re.findall("[0-9a-f]{64}", text))))


@cache
def sheets() -> dict[str, Sheet]:
    text = (ROOT / "kunit/sim/datasheets.c").read_text()
    found = map(_parse, re.findall(r"\n\t{\n(.*?)\n\t},", text, re.S))
    return {sheet.model: sheet for sheet in found}
