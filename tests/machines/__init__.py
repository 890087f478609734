# SPDX-License-Identifier: GPL-2.0-only
"""Builds kernels and the module, and boots them in virtual machines."""

import os
import subprocess
import sys
from pathlib import Path
from typing import Callable, NoReturn

ROOT = Path(__file__).resolve().parents[2]
OUT = ROOT / "out"
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache",
             "panel-auo-lvds")

# What was said to the make that started us is not meant for the kernel's.
for _name in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "ARCH", "CROSS_COMPILE"):
    os.environ.pop(_name, None)


class Error(Exception):
    """A failure whose message is all that the user needs."""


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def run(*command: object, stdin: str = "", cwd: Path = ROOT) -> str:
    """Run a command that must succeed, and return all that it printed."""
    words = [str(word) for word in command]
    done = subprocess.run(words, input=stdin, cwd=cwd, text=True,
                          errors="replace", stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT)
    if done.returncode:
        raise Error(f"{' '.join(words)} failed:\n{done.stdout[-6000:]}")
    return done.stdout


def models() -> list[str]:
    """The models that have a descriptor, such as "b101ew05"."""
    return sorted(path.stem for path in ROOT.glob("panels/*.c")
                  if path.stem not in ("table", "unknown"))


def main(function: Callable[[], int]) -> NoReturn:
    try:
        sys.exit(function())
    except Error as error:
        sys.exit(f"error: {error}")
