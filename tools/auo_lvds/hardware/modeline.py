# SPDX-License-Identifier: GPL-2.0-only
"""A mode, from the text in which a program prints it or takes it."""

from __future__ import annotations

import re
from typing import Iterator, Sequence

from .. import Error
from .mode import Axis, Mode, timing_names

EXAMPLE = "69.3 1366 1414 1446 1456 768 771 777 793 -hsync -vsync"
CLOCK = r"(?<![\w.,-])(\d{1,9}(?:[.,]\d+)?)"
EDGES = r"((?:\s+\d{1,9}){8})"
# The bits of a DRM mode's flags
PHSYNC, PVSYNC, INTERLACE, DOUBLESCAN = 0x1, 0x4, 0x10, 0x20
# cvt and gtf make a width a multiple of eight.
ROUNDED_WIDTHS = {856: 854, 1360: 1366, 1368: 1366}


class _Interlaced(Exception):
    """The mode is interlaced or double-scanned."""


def _from_edges(clock: str, edges: Sequence[str], text: str) -> Mode:
    """The clock is in MHz or in kHz."""
    number, figures = float(clock.replace(",", ".")), list(map(int, edges))
    return Mode(round(number if number > 1000 else number * 1000),
                Axis.from_edges(*figures[:4]), Axis.from_edges(*figures[4:]),
                bool(re.search(r"[+p]hsync", text)),
                bool(re.search(r"[+p]vsync", text)))


def _modetest(text: str) -> Iterator[Mode]:
    """The size, the refresh rate, the edges, and the clock last."""
    for edges, clock in re.findall(
            rf"\dx\d+\s+[\d.]{{1,7}}{EDGES}\s+(\d{{5,7}})(?!\s*\d+\s)", text):
        yield _from_edges(clock, edges.split(), text)


def _kernel(text: str) -> Iterator[Mode]:
    """The clock, the edges, and then the type and the flags in hex."""
    for clock, edges, flags in re.findall(
            rf"{CLOCK}{EDGES}\s+0x[0-9a-f]+\s+(0x[0-9a-f]+)", text):
        bits = int(flags, 16)
        if bits & (INTERLACE | DOUBLESCAN):
            raise _Interlaced
        yield _from_edges(clock, edges.split(),
                          "+hsync" * bool(bits & PHSYNC)
                          + "+vsync" * bool(bits & PVSYNC))


def _xrandr(text: str) -> Iterator[Mode]:
    """With --verbose."""
    axis = r"\s+(\d+)\s+start\s+(\d+)\s+end\s+(\d+)\s+total\s+(\d+)"
    for clock, flags, *edges in re.findall(
            rf"(?s){CLOCK}mhz(.*?)width{axis}.*?height{axis}", text):
        yield _from_edges(clock, edges, flags)


def _settings(text: str) -> dict[str, int]:
    return {name: int(value, 16 if "x" in value else 10) for name, value
            in re.findall(r"([a-z_-]+)\s*[:=]\s*<?(0x[0-9a-f]+|\d+)", text)}


def _u_boot(text: str) -> Iterator[Mode]:
    """Its pclk is the time of a pixel, in picoseconds."""
    found, names = _settings(text), "x ri hs le y lo vs up".split()
    khz = found.get("pclk_khz") or 10**9 // (found.get("pclk") or 10**10)
    if khz and found.keys() >= set(names):
        if found.get("vmode"):
            raise _Interlaced
        figures, sync = [found[name] for name in names], found.get("sync", 0)
        yield Mode(khz, Axis(*figures[:4]), Axis(*figures[4:]),
                   bool(sync & 1), bool(sync & 2))


def _dpi_parameters(text: str) -> Iterator[Mode]:
    """Those of vc4-kms-dpi-generic in config.txt; a sync is high at first."""
    found = _settings(text)
    names = "hactive hfp hsync hbp vactive vfp vsync vbp".split()
    if found.keys() >= {"clock-frequency", *names}:
        figures = [found[name] for name in names]
        yield Mode(found["clock-frequency"] // 1000, Axis(*figures[:4]),
                   Axis(*figures[4:]), "hsync-invert" not in text,
                   "vsync-invert" not in text)


def _dpi_timings(text: str) -> Iterator[Mode]:
    """The older line in config.txt."""
    for line in re.findall(r"(?:dpi|hdmi)_timings[=\s]+((?:\d+\s+){15}\d+)",
                           text):
        n = list(map(int, line.split()))
        if n[14]:
            raise _Interlaced
        yield Mode(n[15] // 1000, Axis(n[0], *n[2:5]), Axis(n[5], *n[7:10]),
                   bool(n[1]), bool(n[6]))


def _panel_timing(text: str) -> Iterator[Mode]:
    found = _settings(text)
    if found.keys() >= {"clock-frequency", *timing_names("h"),
                        *timing_names("v")}:
        h, v = (Axis(*(found[name] for name in timing_names(axis)))
                for axis in "hv")
        yield Mode(found["clock-frequency"] // 1000, h, v,
                   bool(found.get("hsync-active")),
                   bool(found.get("vsync-active")))


def _xorg(text: str) -> Iterator[Mode]:
    """As X, cvt and edid-decode print it, with or without its name."""
    for clock, edges in re.findall(rf"{CLOCK}{EDGES}(?!\s*\d)",
                                   re.sub(r'"[^"\s]*"\S*', " ", text)):
        yield _from_edges(clock, edges.split(), text)


# The first that finds anything is right. The last would misread some others.
FORMS = (_kernel, _modetest, _xrandr, _u_boot, _dpi_parameters, _dpi_timings,
         _panel_timing, _xorg)


def _modes(text: str) -> set[Mode]:
    if re.search("interlace|doublescan|dblscan", text):
        raise _Interlaced
    return next(filter(None, (set(form(text)) for form in FORMS)), set())


def parse(text: str) -> Mode:
    def refusal(why: str) -> Error:
        return Error(f'--modeline: "{" ".join(text.split())}" {why}')

    try:
        found = _modes(text.lower())
    except _Interlaced:
        raise refusal("is not progressive; give the panel's own mode"
                      ) from None
    if len(found) != 1:
        raise refusal("is not one modeline; give the clock in MHz and eight "
                      f'figures, such as "{EXAMPLE}", or one whole mode as '
                      "modetest, the kernel's log, xrandr --verbose, U-Boot "
                      "or config.txt has it")

    mode = found.pop()
    for axis in mode.h, mode.v:
        if min(axis) < 0 or not 64 <= axis.active < axis.total <= 8191:
            raise refusal("is not valid; each axis needs its size, the start "
                          "and end of its sync and its total, in rising order "
                          "from 64 to 8191")
    if mode.khz < 10000:
        raise refusal("is too slow for LVDS; give a clock of 10 MHz or more")
    return mode


def mapping(text: str) -> str | None:
    """Of all these forms only U-Boot's, on Allwinner, has the depth."""
    depth = _settings(text.lower()).get("depth", 0)
    return {18: "jeida-18", 24: "vesa-24"}.get(depth)
