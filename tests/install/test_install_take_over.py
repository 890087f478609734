# SPDX-License-Identifier: GPL-2.0-only
"""What an upgrade says on a board whose panel was taken from panel-lvds."""

import os
import subprocess

import pytest

from install_machine import ROOT, bind_panel

LINE = "panel-lvds panel: taken over from panel-lvds"


def said(root, **logs):
    for tool in "dmesg", "journalctl":
        (root / tool).write_text(
            f"#!/bin/sh\necho '{logs[tool]}'\n" if tool in logs
            else "#!/bin/sh\necho denied >&2; exit 1\n")
        (root / tool).chmod(0o755)
    return subprocess.run(
        [ROOT / "packaging/check-take-over", root], text=True, check=True,
        env={"PATH": f"{root}:{os.defpath}"}, capture_output=True).stderr


@pytest.mark.parametrize("tool", ["dmesg", "journalctl"])
def test_the_log_shows_it(tmp_path, tool):
    bind_panel(tmp_path, built_in=False)
    text = said(tmp_path, **{tool: LINE})
    assert 'took the device "panel"' in text
    assert "auo-lvds enable this b101ew05" in text


def test_a_built_in_panel_lvds_shows_it_once_the_log_has_rotated(tmp_path):
    bind_panel(tmp_path)
    assert "has probably taken" in said(tmp_path, dmesg="eth0: link up")


@pytest.mark.parametrize("board", [
    dict(built_in=False), dict(fallback=""), dict(has_size=False),
    dict(driver="panel-lvds")], ids=str)
def test_a_board_that_does_not_depend_on_it_hears_nothing(tmp_path, board):
    bind_panel(tmp_path, **board)
    assert said(tmp_path) == ""


def test_a_pc_hears_nothing(tmp_path):
    assert said(tmp_path) == ""
