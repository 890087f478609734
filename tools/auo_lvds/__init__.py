# SPDX-License-Identifier: GPL-2.0-only
"""
The subcommands of auo-lvds that set a panel up. Each folder imports only from
those after it: commands, boot, overlay, edid, hardware, devicetree.
"""

from pathlib import Path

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
