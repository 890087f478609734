# SPDX-License-Identifier: GPL-2.0-only
"""A mode, from the text that programs print of it."""

import re

from .. import Error
from .mode import Axis, Mode

MODELINE = re.compile(r"(?<![\w.,-])(\d+(?:[.,]\d+)?)((?:\s+\d+){8})(?!\s*\d)")
EXAMPLE = "69.3 1366 1414 1446 1456 768 771 777 793 -hsync -vsync"


def parse(text: str) -> Mode:
    """As X, cvt and edid-decode print it, with or without its name."""
    def refusal(why: str) -> Error:
        return Error(f'--modeline: "{" ".join(text.split())}" {why}')

    found = MODELINE.findall(re.sub(r'"[^"\s]*"\S*', " ", text))
    if len(found) != 1:
        raise refusal("is not one modeline; give the clock in MHz and eight "
                      f'figures, such as "{EXAMPLE}"')
    if re.search("interlace|doublescan", text, re.I):
        raise refusal("is not progressive; give the panel's own mode")

    clock = float(found[0][0].replace(",", "."))
    edges = [int(figure) for figure in found[0][1].split()]
    # modetest prints the clock in kHz.
    mode = Mode(round(clock if clock > 1000 else clock * 1000),
                Axis.from_edges(*edges[:4]), Axis.from_edges(*edges[4:]),
                "+hsync" in text.lower(), "+vsync" in text.lower())
    for axis in mode.h, mode.v:
        if min(axis) < 0 or not axis.sync or axis.active < 64 \
                or axis.total > 8191:
            raise refusal("is not valid; each axis needs its size, the start "
                          "and end of its sync and its total, in rising order "
                          "from 64 to 8191")
    if mode.khz < 10000:
        raise refusal("is too slow for LVDS; give a clock of 10 MHz or more")
    return mode
