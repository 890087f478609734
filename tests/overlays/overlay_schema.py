# SPDX-License-Identifier: GPL-2.0-only
"""Validates the nodes that an overlay adds or changes, with dt-validate."""

import os
import re
import shutil
from functools import cache
from pathlib import Path

import pytest

from machines import ROOT, run
from machines.kernel import source
from overlay_build import base, merged, pairings, scratch

BINDINGS = "Documentation/devicetree/bindings"
# It selects any node with that fallback, and wants the panel-timing that the
# A20's node leaves out on purpose.
LEFT_OUT = "panel-lvds.yaml"
# vc4_dsi finds its bridge through a port that its binding does not list.
BINDING_GAP = re.compile(r"dsi@7e700000.*\('port' was unexpected\)")


def references(file):
    for name in re.findall(r"\$ref: *[\"']?([^#\s\"']+)", file.read_text()):
        here = str(file.parent).partition(BINDINGS)[2]
        name = os.path.join(here, name.removeprefix("/schemas"))
        if (path := source() / BINDINGS / name.lstrip("/")).exists():
            yield path.resolve()


@cache
def schema():
    """Only the bindings in use: all of the kernel's take many minutes."""
    if not shutil.which("dt-validate"):
        pytest.skip('no dt-schema; install it with "pipx install dtschema"')
    compatibles = {name for board, model in pairings()
                   for node in merged(board, model).changed_from(base(board))
                   for name in node.device.strings("compatible")}
    pattern = "|".join(map(re.escape, compatibles))
    found = run("grep", "-rlE", "--include=*.yaml", f"--exclude={LEFT_OUT}",
                rf"^ +(- |- const: |const: )({pattern})( +#.*)?$",
                source() / BINDINGS)
    files = [*map(Path, found.splitlines()),
             *(ROOT / BINDINGS).rglob("*.yaml")]
    for file in files:
        files += set(references(file)) - set(files)

    out = scratch() / "schema.json"
    said = run("dt-mk-schema", "-j", "-o", out, *files)
    assert "ignoring, " not in said, said
    return out


@cache
def complaints(file):
    said = run("dt-validate", "-m", "-s", schema(), file)
    said = re.sub(rf"\S*{file.name}[:0-9]* ", "", said)
    return set(re.split(r"\n(?=\S)", said.strip()))


def faults(tree, before):
    """What dt-validate says of the merged tree and not of the base tree."""
    new = complaints(tree.file) - complaints(before.file)
    return sorted(text for text in new if text and not BINDING_GAP.match(text))
