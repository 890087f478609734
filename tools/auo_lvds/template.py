# SPDX-License-Identifier: GPL-2.0-only
"""
Fills in the files in dts/. They are device-tree source, and besides:

    // name: value      a setting; one in the including file wins
    // anything else    a comment that stays out of the overlay
    $name               a value; if that is None, the line is left out
    %if [not] name, %else, %end
    %include FILE       from the top of dts/

A board's settings, besides values for its own lines:

    title, names        for --list; a pattern for its name, without spaces
    compatibles         of its tree's root, and then of its siblings'
    tree, kernel        the name of its .dts; whose it is, if not mainline's
    host, host_for_auto a key of hosts.HOSTS; "links" if it wires fewer
    pin_names           broadcom, allwinner or rockchip, if pins can be moved
    bank_sizes, taken   the lines of each GPIO bank; the pins of its own lines
    vdd, vled, led_en   a pin by its name, or as "&controller line"
    pwm, ddc            "&controller channel"; the label of the EDID's bus
    &label              how that node's path ends, for a tree without symbols
"""

import re
from pathlib import Path
from string import Template
from typing import Iterator, Mapping

from . import TOP

DTS = TOP / "dts"


def _lines(path: Path) -> Iterator[str]:
    for line in path.read_text(encoding="utf-8").splitlines():
        if line.startswith("%include "):
            yield from _lines(DTS / line.split()[1])
        else:
            yield line


def settings(path: Path) -> dict[str, str]:
    found = re.findall(r"(?m)^// (&?[a-z0-9_]+): (.*)",
                       "\n".join(_lines(path)))
    return dict(reversed(found))


def fill(path: Path, values: Mapping[str, object]) -> str:
    out: list[str] = []
    conditions: list[bool] = []
    for line in _lines(path):
        words = line.split()
        if line.startswith("%if "):
            conditions.append(all(conditions)
                              and bool(values[words[-1]]) != ("not" in words))
        elif line == "%else":
            conditions[-1] = not conditions[-1]
        elif line == "%end":
            conditions.pop()
        elif all(conditions) and not line.startswith("//") and all(
                values[name] is not None
                for name in re.findall(r"\$(\w+)", line)):
            out.append(Template(line).substitute(values))
    return "\n".join(out) + "\n"


def tidy(source: str) -> str:
    """Indent by the braces, and keep single empty lines."""
    out, depth, continued = [], 0, False
    for line in map(str.strip, source.splitlines()):
        depth -= line.startswith("}")
        indent = "\t" * (depth + continued) + " " * line.startswith("*")
        out.append(line and indent + line)
        depth += line.endswith("{")
        continued = bool(re.search(r"^[^/*].*[=,]( /\*.*)?$", line))
    return re.sub(r"\n{3,}", "\n\n", "\n".join(out)).strip() + "\n"
