# SPDX-License-Identifier: GPL-2.0-only
"""The subcommands of auo-lvds that set a panel up."""

import os
import sys
from pathlib import Path
from typing import Callable, NoReturn

# Where dts/ and panels/ are: beside this package once it is installed, and
# above tools/ in a checkout.
_HERE = Path(__file__).resolve().parents[1]
TOP = _HERE if (_HERE / "panels").is_dir() else _HERE.parent
MANUAL = (TOP.parent / "doc" / TOP.name if TOP == _HERE
          else TOP) / "Documentation"


class Error(Exception):
    """A refusal whose message is all that the user needs."""


class Misuse(Error):
    """A wrong command line."""


def run(name: str, command: Callable[[list[str]], None]) -> NoReturn:
    """Run a subcommand, and turn its refusals into an exit status."""
    # A file's name goes back out as the bytes that came in.
    sys.stdout = open(sys.stdout.fileno(), "w", 1, closefd=False,
                      errors="surrogateescape")
    try:
        command(sys.argv[1:])
    except Misuse as error:
        print(f'auo-lvds {name}: {error}; see "auo-lvds {name} --help"',
              file=sys.stderr)
        sys.exit(2)
    except Error as error:
        sys.exit(f"auo-lvds {name}: {error}")
    except (BrokenPipeError, KeyboardInterrupt):
        os._exit(1)
    sys.exit(0)
