# SPDX-License-Identifier: GPL-2.0-only
"""
Reads a user's EDID dump. Whether the EDID in it is sound is for the driver to
say, so damaged bytes pass as they are.
"""

import re
from dataclasses import dataclass
from pathlib import Path

from machines import Error

HEADER = bytes.fromhex("00ffffffffffff00")
BLOCK = 128
EEPROM = 256        # all that can be read without a segment pointer
LARGEST_FILE = 1 << 20

PLAIN_ROW = re.compile(r"(?:[0-9a-f]{2}\s*){16,}", re.I)
I2CDUMP_ROW = re.compile(r"([0-9a-f]0):((?:\s+[0-9a-fx]{2}){16})(?:\s.*)?",
                         re.I)
COLOUR = re.compile(r"\x1b\[[0-9;]*[mK]")
XRANDR_OUTPUT = re.compile(r"(\S+) (?:connected|disconnected|unknown conn)")


@dataclass
class Rows:
    """Rows of hex digits with nothing but empty lines between them."""

    line: int
    output: str         # the xrandr output that they belong to
    digits: str = ""    # with "xx" for a byte that i2cdump could not read

    def decode(self) -> bytes:
        good, unread, _ = self.digits.partition("x")
        if unread and len(good) < 2 * BLOCK:
            raise Error(f"i2cdump could not read byte {len(good) // 2:#04x} "
                        "(XX); check the bus number and the EEPROM's supply")
        return bytes.fromhex(good[:len(good) // 2 * 2])


def has_header(data: bytes) -> bool:
    """Allow for two damaged bytes, as the kernel does."""
    return sum(a == b for a, b in zip(data, HEADER)) >= len(HEADER) - 2


def as_text(data: bytes) -> str:
    """
    All that matters is ASCII. Dropping zero bytes and blanking the rest copes
    with UTF-16, byte-order marks and no-break spaces alike.
    """
    text = data.replace(b"\0", b"").decode("ascii", errors="replace")
    return COLOUR.sub("", text).replace("\ufffd", " ")


def find_rows(text: str) -> list[Rows]:
    found: list[Rows] = []
    rows, output = None, ""
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        i2cdump = I2CDUMP_ROW.fullmatch(line)
        if i2cdump or PLAIN_ROW.fullmatch(line):
            digits = "".join((i2cdump[2] if i2cdump else line).lower().split())
            if not rows or digits.startswith(HEADER.hex()):
                found.append(rows := Rows(number, output))
            offset = len(rows.digits) // 2 % BLOCK
            if i2cdump and int(i2cdump[1], 16) % BLOCK != offset:
                raise Error(f"line {number}: the row before {i2cdump[1]}: is "
                            "missing or cut short")
            rows.digits += digits
        elif line:
            rows = None
            if named := XRANDR_OUTPUT.match(line):
                output = named[1]
    return found


def from_text(text: str) -> bytes:
    found = find_rows(text)
    edids = ([rows for rows in found if rows.digits.startswith(HEADER.hex())]
             or [rows for rows in found if len(rows.digits) >= 2 * BLOCK])
    edids = [rows for rows in edids if "LVDS" in rows.output.upper()] or edids
    if len({rows.digits[:2 * BLOCK] for rows in edids}) > 1:
        places = ", ".join(f"line {rows.line} {rows.output}".strip()
                           for rows in edids)
        raise Error(f"it holds several EDIDs ({places}); keep only the "
                    "panel's")
    return edids[0].decode() if edids else b""


def parse(data: bytes) -> bytes:
    """What the panel's EEPROM holds, by a dump in any of the known forms."""
    if not data:
        raise Error("the file is empty")

    # Without a header, only its size tells a blank or damaged binary dump.
    binary = has_header(data) or (len(data) in (BLOCK, EEPROM)
                                  and (0x00 in data or 0xff in data))
    edid = data if binary else from_text(as_text(data))
    if not edid:
        raise Error("no EDID found; give one as binary, or as the hex text "
                    "that edid-decode, xrandr --verbose or i2cdump print")
    if len(edid) < BLOCK:
        raise Error(f"the EDID breaks off after {len(edid)} of {BLOCK} bytes")
    return edid[:EEPROM if len(edid) >= EEPROM else BLOCK]


def read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return parse(file.read(LARGEST_FILE))
    except OSError as error:
        raise Error(f"{path}: {error.strerror}") from None
    except Error as error:
        raise Error(f"{path}: {error}") from None
