# SPDX-License-Identifier: GPL-2.0-only
"""make demo: its report and its drawings."""

import re
import subprocess
from xml.etree import ElementTree

import pytest

from dumps import DAMAGED, DUAL, EDID, changed, edid_decode
from machines import ROOT, Error, simulator
from machines.trace import Trace
from reports import demo


@pytest.mark.parametrize("name", ["a $b $(shell touch ran) $$ `c`.txt",
                                  "it's \"50%\"; #1, a=b\\.txt"])
def test_make_passes_a_file_name_as_it_is(name, tmp_path):
    (tmp_path / name).touch()
    done = subprocess.run(["make", "-C", ROOT, "demo", "UML_PACKAGES=",
                           f"EDID={tmp_path}/{name}"],
                          text=True, capture_output=True)
    assert f"{tmp_path}/{name}: the file is empty" in done.stderr
    assert not (ROOT / "ran").exists()


@pytest.mark.parametrize("arguments, message", [
    (["--panel=b999"], "no model b999; choose from .*b101ew05"),
    (["--edid=missing.bin"], "missing.bin: No such file"),
    (["--panel=b101ew05", "--edid=edid.bin"], "not both")])
def test_wrong_arguments_are_named(arguments, message, tmp_path):
    with pytest.raises(Error, match=message):
        demo.demo([*arguments, f"--out={tmp_path}"])


@pytest.fixture(scope="module")
def lit():
    return demo.play("b101ew02", simulator.arguments("b101ew02"))


def test_report_has_the_mode_and_the_sheets_limits(lit, tmp_path, capsys):
    assert demo.report(lit, "B101EW02", tmp_path) == 0
    out = capsys.readouterr().out
    assert re.search("Mode: 1280x720 .* 61500 kHz, total 1392x736", out)
    assert re.search(r"VDD off to VDD on +40\d\.\d +at least 400 +ok", out)
    assert re.search(r"video off to VDD off .* 0\.5 to 50 +ok", out)
    assert out.count(" ok\n") == 9


def test_diagram_ties_each_interval_to_its_edges(lit, tmp_path):
    demo.report(lit, "B101EW02", tmp_path)
    svg = ElementTree.parse(tmp_path / "demo.svg")
    times = {e.get("x"): e.text for e in svg.iterfind("*[@class='time']")}
    bars = svg.findall("*[@class='kept']")
    assert len(bars) == 9
    for bar, label in zip(bars, svg.iterfind("*[@class='label']")):
        left, right = re.match(r"M(\d+) .*H(\d+)", bar.get("d")).groups()
        ms = float(re.search(r": (\S+)", label.text)[1])
        assert float(times[right]) - float(times[left]) == pytest.approx(
            ms, abs=0.15)


def test_vcd_has_the_edges_and_the_pulses(lit, tmp_path):
    demo.report(lit, "B101EW02", tmp_path)
    vcd = (tmp_path / "demo.vcd").read_text()
    codes = {pin: code for code, pin in re.findall(r"wire 1 (.) (\S+)", vcd)}

    def times(pin, level):
        return [int(block.split()[0]) for block in vcd.split("#")[2:]
                if f"{level}{codes[pin]}" in block.split()]

    for pin in ("VDD", "video", "VLED", "LED_EN"):
        assert [times(pin, 0), times(pin, 1)] == [lit.times(pin, 0),
                                                  lit.times(pin, 1)]
    rises, falls = times("PWM", 1), times("PWM", 0)
    percent = 100 * (falls[0] - rises[0]) / (rises[1] - rises[0])
    assert percent == pytest.approx(lit.duties[0][1], abs=0.2)


def test_a_slow_host_fails_the_demo(tmp_path, capsys):
    trace = demo.play("b101ew05", simulator.arguments(
        "b101ew05", more="video_delay_ms=60"))
    assert demo.report(trace, "B101EW05", tmp_path) == 1
    assert re.search(r"VDD on to video on +60\.[01] +0 to 50 +BREACH",
                     capsys.readouterr().out)
    assert (tmp_path / "demo.svg").read_text().count('class="broken"') == 1


def test_a_warning_or_a_dark_panel_fails_the_demo(lit, tmp_path, capsys):
    warned = Trace(lit.log + "WARNING: CPU: 0 PID: 1\n", lit.out)
    assert demo.report(warned, "B101EW02", tmp_path) == 1
    assert "kernel warning: WARNING: CPU" in capsys.readouterr().out

    dark = Trace(lit.log.partition("sim: edge")[0], lit.out)
    assert demo.report(dark, "B101EW02", tmp_path) == 1
    assert "never measured: VDD on to video on" in capsys.readouterr().out


def test_a_backlight_that_does_not_dim_fails_the_demo(lit):
    stuck = re.sub(r"(duty \d+) [1-9]\d*", r"\1 500000", lit.log)
    assert demo.faults(Trace(stuck, lit.out)) == ["the backlight did not dim"]


def run_edid(content, folder):
    (folder / "my dump").write_bytes(content)
    return demo.demo([f"--edid={folder}/my dump", f"--out={folder}"])


def test_a_known_edid_is_judged_by_its_sheet(tmp_path, capsys):
    assert run_edid(edid_decode(EDID).encode(), tmp_path) == 0
    out = capsys.readouterr().out
    assert "Links: 1" in out and "the B101EW05's datasheet" in out
    assert re.search("video on to backlight on .* at least 200 +ok", out)


def test_an_unknown_fast_panel_gets_two_links(tmp_path, capsys):
    assert run_edid(changed(DUAL, b"RW03", b"ZZ99"), tmp_path) == 0
    out = capsys.readouterr().out
    assert "Links: 2, going by the pixel clock" in out and "ports:" not in out
    assert "all the datasheets" in out and "Mode: 1600x900" in out
    assert re.search("PWM off to VLED off .* 10 to 200 +ok", out)


def test_a_damaged_edid_shows_the_drivers_refusal(tmp_path):
    (tmp_path / "demo.svg").write_text("from an earlier run")
    with pytest.raises(Error, match=r"(?s)refuses.*damaged \(checksum\)"):
        run_edid(DAMAGED, tmp_path)
    assert not (tmp_path / "demo.svg").exists()
