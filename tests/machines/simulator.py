# SPDX-License-Identifier: GPL-2.0-only
"""The parameters of the simulator's module."""


def arguments(model: str, quirks: str = "", more: str = "") -> str:
    """Quirks are names from kunit/sim/module.c, with commas between them."""
    return f"panel={model} {quirks and 'quirks=' + quirks} {more}"
