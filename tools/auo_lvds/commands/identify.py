# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds identify: what panel an EDID belongs to."""

import re
import shlex
from pathlib import Path

from .. import Misuse
from ..edid.block import DISPLAYPORT, Edid, likely_links
from ..edid.read import ON_A_BUS, load, refuse_edp
from ..hardware import boards
from . import arguments

USAGE = """\
Usage: auo-lvds identify FILE
       auo-lvds identify --bus N

Say what panel an EDID belongs to, and what to run next. FILE is binary, or any
text that has the bytes in hex; "-" is the standard input.

  --bus N              read the panel's EEPROM on /dev/i2c-N instead
  --help               print this text
"""
RUNNING_COMPATIBLE = Path("/sys/firmware/devicetree/base/compatible")


def _links(panel: Edid) -> str:
    if panel.model:
        return str(panel.model.links)
    khz = panel.modes[0].khz
    likely = likely_links(khz)
    if len(likely) == 1:
        return f"probably {likely[0]}, going by the pixel clock"
    return (f"1 or 2; {khz / 1000:g} MHz does not tell one link from two, so "
            "count the pairs in the cable: 4 or 5 for one, 8 or 10 for two")


def _depth(panel: Edid) -> str:
    if bpc := panel.model.bpc if panel.model else panel.bpc:
        return f"{bpc} bits, {panel.mapping}"
    return f"not stated; taken as 6 bits, {panel.mapping}"


def _board() -> str:
    try:
        names = RUNNING_COMPATIBLE.read_text().split("\0")
    except OSError:
        return "BOARD"
    board = boards.for_compatibles(names)
    return board.key if board else "this"


def _next_commands(panel: Edid, source: str) -> list[str]:
    start = f"auo-lvds overlay {_board()}"
    if panel.model:
        return [f"{start} {panel.model.key}"]
    file = "FILE" if source == "-" else shlex.quote(source)
    if ON_A_BUS.fullmatch(source):
        start = f"sudo {start}"
    return [f"{start} {'auto' if links == 1 else 'auto-dual'} --edid {file}"
            for links in likely_links(panel.modes[0].khz)]


def report(panel: Edid, source: str) -> None:
    def say(what: str, text: object) -> None:
        print(f"{what + ':':11}{text}")

    say("Panel", f"{panel.name or 'no name'} ({panel.vendor} "
        f"{panel.code:#06x})")
    for mode in panel.modes:
        say("Mode", mode)
    if panel.interface == DISPLAYPORT:
        say("Interface", "eDP")
    refuse_edp(panel)

    say("Model", f"known: the {panel.model.name}, {panel.model.compatible}"
        if panel.model else "unknown; it gets cautious delays")
    say("Depth", _depth(panel))
    say("Links", _links(panel))
    say("Interface", f"{panel.interface}; is this a monitor's EDID?"
        if panel.interface else "LVDS" if panel.model
        else "not stated, as is usual for LVDS; the connector will tell")
    for number, command in enumerate(_next_commands(panel, source)):
        say("Or" if number else "Next", command)


def main(line: list[str]) -> None:
    words, options = arguments.parse(USAGE, line)
    if bus := options.get("--bus"):
        number = re.fullmatch(r"(?:/dev/)?(?:i2c-?)?([0-9]+)", bus, re.I)
        if not number:
            raise Misuse(f'--bus: "{bus}" is not the number of an I2C bus')
        words.append(f"/dev/i2c-{int(number[1])}")
    if len(words) != 1:
        raise Misuse("give one file, or --bus")

    panel = load(words[0])
    if panel.note:
        print(panel.note)
    report(panel, words[0])
