# SPDX-License-Identifier: GPL-2.0-only
"""A model is in every place that it has to be, or in none."""

import re

import pytest

from machines import ROOT, models
from machines.datasheets import sheets

BINDING = "Documentation/devicetree/bindings/display/panel/auo,lvds-panel.yaml"


@pytest.mark.parametrize("files, pattern", [
    ("panels/table.c", r'"auo,(\w+)", .data = &auo_lvds_\1 '),
    (BINDING, r"- auo,(\w+)$"),
], ids=["table", "binding"])
def test_each_descriptor_has_its_entry(files, pattern):
    text = "".join(path.read_text() for path in ROOT.glob(files))
    assert sorted(set(re.findall(pattern, text, re.M))) == models()


def test_each_descriptor_has_a_datasheet():
    assert sorted(sheets()) == models()
