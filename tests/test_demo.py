# SPDX-License-Identifier: GPL-2.0-only
"""make demo: its report, its drawings, and the dumps that it reads."""

import re
import subprocess
from xml.etree import ElementTree

import pytest

from machines import Error
from machines.datasheets import sheets
from machines.trace import Trace
from reports import demo, dump


def changed(edid, old, new):
    body = edid[:127].replace(old, new)
    return body + bytes([-sum(body) % 256])


def rows(edid):
    return [edid[start:start + 16] for start in range(0, len(edid), 16)]


def edid_decode(edid):
    return subprocess.run(["edid-decode"], input=edid,
                          stdout=subprocess.PIPE).stdout.decode()


def xrandr(edid, output="LVDS-1"):
    return (f"{output} connected 1280x800+0+0 (0x47) normal\n"
            "\tIdentifier: 0x42\n\tEDID: \n"
            + "".join(f"\t\t{row.hex()}\n" for row in rows(edid))
            + "\tscaling mode: Full aspect \n")


def i2cdump(edid):
    return ("No size specified (using byte-data access)\n   "
            + "".join(f"  {n:x}" for n in range(16)) + "    0123456789abcdef\n"
            + "".join(f"{16 * n:02x}: {row.hex(' ')}    "
                      + re.sub(rb"[^ -~]", b"?", row).decode() + "\n"
                      for n, row in enumerate(rows(edid))))


EDID = sheets()["b101ew05"].edid
DUAL = sheets()["b140rw03"].edid
DAMAGED = EDID[:-1] + b"\0"
CTA_BLOCK = b"\x02\x03" + bytes(125) + b"\xfb"
EXTENDED = changed(EDID, b" \n\0", b" \n\1") + CTA_BLOCK


@pytest.mark.parametrize("form", [edid_decode, xrandr, i2cdump, bytes.hex])
@pytest.mark.parametrize("edid", [EDID, DAMAGED, EXTENDED],
                         ids=["sound", "damaged", "extended"])
def test_text_dumps_give_their_bytes(form, edid):
    assert dump.parse(form(edid).encode()) == edid


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_text_saved_on_windows(encoding):
    text = "Größe\n" + edid_decode(EDID).upper()
    assert dump.parse(text.replace("\n", "\r\n").encode(encoding)) == EDID


@pytest.mark.parametrize("edid", [EDID, EXTENDED, bytes(128), b"\xff" * 256,
                                  b"\x55" * 8 + EDID[8:]],
                         ids=["sound", "extended", "00", "ff", "header"])
def test_binary_is_left_for_the_driver_to_judge(edid):
    assert dump.parse(edid) == edid


def test_the_lvds_output_is_picked_from_xrandr():
    text = xrandr(DUAL, "HDMI-1") + xrandr(EDID) + xrandr(DUAL, "VGA-1")
    assert dump.parse(text.encode()) == EDID


def test_i2cdump_may_fail_beyond_the_edid():
    text = i2cdump(EDID + b"\xab" * 128).replace(" ab", " XX")
    assert dump.parse(text.encode()) == EDID


REFUSALS = {
    "the file is empty": b"",
    "no EDID found": b"x" * 127 + b"\n",
    "no EDID found; give one as binary": b"\x89PNG\r\n\x1a\n" + bytes(999),
    "after 100 of 128 bytes": EDID[:100],
    "after 112 of 128 bytes": xrandr(EDID[:112]).encode(),
    "could not read byte 0x09": i2cdump(EDID).replace("af", "XX").encode(),
    "row before 40: is missing": re.sub(
        "\n30:.*", "", i2cdump(EXTENDED)).encode(),
    "several EDIDs .line 4 eDP-1, line 16 DP-1.": (
        xrandr(EDID, "eDP-1") + xrandr(DUAL, "DP-1")).encode(),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_anything_else_is_refused(message):
    with pytest.raises(Error, match=message):
        dump.parse(REFUSALS[message])


@pytest.mark.parametrize("arguments, message", [
    (["--panel=b999"], "no model b999; choose from .*b101ew05"),
    (["--edid=missing.bin"], "missing.bin: No such file"),
    (["--panel=b101ew05", "--edid=edid.bin"], "not both")])
def test_wrong_arguments_are_named(arguments, message, tmp_path):
    with pytest.raises(Error, match=message):
        demo.demo([*arguments, f"--out={tmp_path}"])


@pytest.fixture(scope="module")
def lit():
    return demo.play("b101ew02", "panel=b101ew02")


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
    trace = demo.play("b101ew05", "panel=b101ew05 video_delay_ms=60")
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
