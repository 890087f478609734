# SPDX-License-Identifier: GPL-2.0-only
"""The checksum that tells a file of ours from one that has been edited."""

from __future__ import annotations

import hashlib
import re
from pathlib import Path

from .. import Error, files
from ..devicetree import dtc
from ..devicetree.tree import Tree

LICENCE = "// SPDX-License-Identifier: GPL-2.0-only OR MIT\n"
STAMP = re.compile(rb"// Checksum (\w+): .*\n")
# How version 1.0.0, which had no checksum, began its files
OLD_START = re.compile(rb"// SPDX.*\n/\* panel-auo-lvds: \S+ on (\S+) \*/\n")
# By board: a line of such a file, and what its owner has to rewire
MOVED_PINS = {
    b"imx6q-sabrelite": (b"gpio = <&gpio2 7 0>;", "move the VLED switch from "
                         "GPIO2_IO07 to GPIO1_IO21"),
    b"imx8mp-evk": (b"ddc-i2c-bus = <&i2c2>;", "move the EDID's wires from "
                    "I2C2 to I2C5, on J22"),
}


def _checksum(text: bytes) -> str:
    return hashlib.sha256(text).hexdigest()[:16]


def stamped(title: str, source: str) -> bytes:
    head = f"{LICENCE}// {title}, from auo-lvds overlay\n"
    checksum = _checksum(f"{head}\n{source}".encode())
    return (f"{head}// Checksum {checksum}: once you edit this file, auo-lvds "
            f"does not overwrite it.\n\n{source}").encode()


def _contents(blob: bytes) -> object:
    return {path: node.props for path, node in Tree(blob).items()}


def is_edited(text: bytes) -> bool:
    stamp = STAMP.search(text)
    return not stamp or stamp[1].decode() != _checksum(STAMP.sub(b"", text, 1))


def _edited(dts: Path, dtbo: Path) -> Path | None:
    text = dts.read_bytes()
    if is_edited(text):
        return dts
    try:
        if not dtbo.exists() or _contents(dtbo.read_bytes()) == _contents(
                dtc.compile_source(text)):
            return None
    except ValueError:
        pass
    return dtbo


def moved_pins(earlier: bytes) -> str:
    """A warning, if that is a source of 1.0.0's whose pins have moved."""
    start = OLD_START.match(earlier)
    line, change = MOVED_PINS.get(start[1] if start else b"", (b"", ""))
    if not change or line not in earlier:
        return ""
    return ("the earlier overlay, from version 1.0.0, had other pins; "
            f"{change}")


def make_way(dts: Path, dtbo: Path) -> str:
    """Returns what the user should know of an earlier file."""
    if not dts.is_file():
        return ""
    try:
        if OLD_START.match(earlier := dts.read_bytes()):
            kept = dts
            while kept.exists():
                kept = kept.with_name(f"{kept.name}.old")
            files.write(kept, earlier)
            note = f"The earlier {dts.name} may have your edits: see {kept}."
            moved = moved_pins(earlier)
            return f"{note}\nWarning: {moved}." if moved else note
        edited = _edited(dts, dtbo)
    except OSError as error:
        raise Error(f"cannot read {error.filename}: {error.strerror}; name "
                    "another directory with --output") from None
    if edited:
        raise Error(f"{edited} has been edited, and stays as it is; give it "
                    "to --try, move it away, or name another directory with "
                    "--output")
    return ""
