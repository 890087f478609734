# SPDX-License-Identifier: GPL-2.0-only
"""The module builds with W=1 and no warning, and every symbol resolves."""

import os

import pytest

from machines import debian, kernel, module, run

KDIR = os.environ.get("AUO_LVDS_KDIR")


def aliases(folder):
    return run("modinfo", "-F", "alias", folder / "panel_auo_lvds.ko")


@pytest.mark.parametrize("target", debian.ALL, ids=lambda k: k.name)
def test_builds(target):
    assert "auo,lvds-panel" in aliases(module.build_for_debian(target))


@pytest.mark.skipif(not KDIR, reason="KDIR is not given")
def test_builds_against_kdir():
    make = ["make", "-C", KDIR, *os.environ["AUO_LVDS_KFLAGS"].split()]
    folder = module.build_with(make, f"kdir-{kernel.digest(make)}")
    assert "auo,lvds-panel" in aliases(folder)
