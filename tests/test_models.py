# SPDX-License-Identifier: GPL-2.0-only
"""A model is in every place that it has to be, or in none."""

import re

import pytest

from bed import ROOT, models

BINDING = "Documentation/devicetree/bindings/display/panel/auo,lvds-panel.yaml"


@pytest.mark.parametrize("files, pattern", [
    ("panels/table.h", r"^AUO_LVDS_MODEL\((\w+)\)"),
    (BINDING, r"- auo,(\w+)$"),
    ("dts/panels/*.dtsi", r'PANEL_COMPATIBLE\s+"auo,(\w+)"'),
    ("kunit/sim-datasheets.c", r'^\t\t\.model = "(\w+)"'),
], ids=["table", "binding", "include", "datasheet"])
def test_each_descriptor_has_its_entry(files, pattern):
    text = "".join(path.read_text() for path in ROOT.glob(files))
    assert sorted(set(re.findall(pattern, text, re.M))) == models()
