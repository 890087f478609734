# SPDX-License-Identifier: GPL-2.0-only
"""dts/build: every board with every model, in a directory."""

from pathlib import Path

from .. import Misuse
from ..overlay import prebuilt
from . import run


def main(line: list[str]) -> None:
    if len(line) != 1:
        raise Misuse("give one directory")
    prebuilt.build(Path(line[0]))


if __name__ == "__main__":
    run("build", main)
