# SPDX-License-Identifier: GPL-2.0-only
"""EDIDs, and the forms in which programs and people write them down."""

import base64
import json
import re
import subprocess
import textwrap

from machines.datasheets import sheets


def changed(edid, old, new):
    assert old in edid
    body = edid[:127].replace(old, new)
    return body + bytes([-sum(body) % 256])


def patched(edid, at, new):
    body = edid[:at] + new + edid[at + len(new):127]
    return body + bytes([-sum(body) % 256])


EDID = sheets()["b101ew05"].edid
DUAL = sheets()["b140rw03"].edid
DAMAGED = EDID[:-1] + b"\0"
CTA_BLOCK = b"\x02\x03" + bytes(125) + b"\xfb"
EXTENDED = patched(EDID, 126, b"\1") + CTA_BLOCK
DISPLAYPORT = patched(EDID, 19, b"\x04\x95")


def rows(edid, width=16):
    return [edid[start:start + width] for start in range(0, len(edid), width)]


def gutter(row):
    return re.sub(rb"[^ -~]", b".", row).decode()


def table(line, byte="{:02x}", between=" ", width=16, head="", tail=""):
    """A line may have its row's {hex}, {text}, offset {at} and number {n}."""
    def form(edid):
        return head + "".join(
            line.format(hex=between.join(map(byte.format, row)), n=n,
                        text=gutter(row), at=n * width, later=97 + n,
                        sum=-(sum(row) + len(row) + n * width) % 256) + "\n"
            for n, row in enumerate(rows(edid, width))) + tail
    return form


def tool(*command):
    return lambda edid: subprocess.run(
        command, input=edid, stdout=subprocess.PIPE).stdout.decode()


def xrandr(edid, output="LVDS-1"):
    return (f"{output} connected 1280x800+0+0 (0x47) normal\n"
            "\tIdentifier: 0x42\n\tEDID: \n"
            + "".join(f"\t\t{row.hex()}\n" for row in rows(edid))
            + "\tscaling mode: Full aspect \n"
            "  1280x800 (0x48) 68.930MHz -HSync -VSync *current +preferred\n"
            "        h: width  1280 start 1288 end 1298 total 1464\n")


def xorg(edid, output="LVDS-1"):
    start = "[    20.100] (II) modeset(0): "
    return (f"{start}EDID for output {output}\n{start}Year: 2010  Week: 10\n"
            + table(start + "\t{hex}", between="")(edid)
            + f'{start}Modeline "1280x800"x60.0   71.20  1280 1288 1298\n')


def old_edid_decode(edid):
    parts = {"header": 8, "serial number": 18, "version": 20,
             "basic params": 25, "chroma info": 35, "established": 38,
             "standard": 54, "descriptor 1": 72, "descriptor 2": 90,
             "descriptor 3": 108, "descriptor 4": 126, "extensions": 127,
             "checksum": 128}
    starts = [0, *parts.values()]
    return "Extracted contents:\n" + "".join(
        f"{name + ':':17}{edid[start:end].hex(' ')}\n"
        for start, (name, end) in zip(starts, parts.items()))


def registry(edid):
    lines = textwrap.wrap('"EDID"=hex:' + edid.hex(",").replace(",", ", "), 99)
    return ("Windows Registry Editor Version 5.00\n\n[HKEY_LOCAL_MACHINE\\"
            "DISPLAY\\AUO51D4\\4&2abf&0&12\\Device Parameters]\n"
            + "\\\n  ".join(line.replace(" ", "") for line in lines))


def datasheet(edid):
    return "Address FUNCTION Value Value Value\n" + "".join(
        f"{at:02X} Timing #{at % 3} {at * 7 % 90} bits {byte:02X} {byte:08b} "
        f"{byte}\n" for at, byte in enumerate(edid))


def noisy_log(edid):
    return "".join(
        f"[{97 + n:5}.{n * 111111:06}] \t[00] BAD  {row.hex(' ')}\n"
        + "[   99.100000] usb 1-1: device 12 at 1d:6b, speed 12\n" * (n % 2)
        for n, row in enumerate(rows(edid)))


edid_decode = tool("edid-decode")
i2cdump = table(
    "{at:02x}: {hex}    {text}", head="No size specified (using byte-data "
    "access)\n   " + "".join(f"  {n:x}" for n in range(16))
    + "    0123456789abcdef\n")
hexdump = table("{at:08x}  {hex}  |{text}|")
COLUMNS = " ".join(f"{n:02X}" for n in range(16))

FORMS = {
    "edid-decode": edid_decode,
    "edid-decode, old": old_edid_decode,
    "edid-decode as C": tool("edid-decode", "-o", "carray", "-", "-"),
    "edid-decode as XML": tool("edid-decode", "-o", "xml", "-", "-"),
    "xrandr": xrandr,
    "Xorg": xorg,
    "i2cdump": i2cdump,
    "i2cget": table("{hex}", "0x{:02x}", width=1),
    "i2cget, numbered": table("{at:#04x}: {hex}", "0x{:02x}", width=1),
    "i2cget, counted": table("{at} {hex}", "0x{:02x}", width=1),
    "i2ctransfer": table("{hex}", "0x{:02x}", width=256,
                         head="$ i2ctransfer -y 1 w1@0x50 0x00 r128\n"),
    "hexdump -C": hexdump,
    "od": tool("od", "-tx1"),
    "od, with text": tool("od", "-Ax", "-tx1z"),
    "od, decimal offsets": tool("od", "-Ad", "-tx1"),
    "od, no offsets": tool("od", "-An", "-v", "-tx1"),
    "od, 4 to a row": tool("od", "-v", "-w4", "-tx1"),
    "od -x": tool("od", "-x"),
    "od -tx4": tool("od", "-Ax", "-tx4"),
    "od -tx8": tool("od", "-tx8"),
    "od, in decimal": tool("od", "-tu1"),
    "od, over its letters": tool("od", "-v", "-tx1", "-c"),
    "xxd": lambda edid: "".join(
        f"{16 * n:08x}: {row.hex(' ', -2)}  {gutter(row)}\n"
        for n, row in enumerate(rows(edid))),
    "xxd -g4": lambda edid: "".join(
        f"{16 * n:08x}: {row.hex(' ', -4)}  {gutter(row)}\n"
        for n, row in enumerate(rows(edid))),
    "xxd -p": table("{hex}", between="", width=30),
    "xxd -c 24": table("{at:08x}: {hex}  {text}", width=24),
    "xxd -b": table("{at:08x}: {hex}  {text}", "{:08b}", width=6),
    "xxd -i": table("  {hex},", "0x{:02x}", ", ", 12,
                    "unsigned char ab[] = {\n", "};\nint ab_len = 128;\n"),
    "C, with offsets": table("/* 0x{at:02x} */ {hex},", "0x{:02X}", ",", 8),
    "C, with comments": table("{hex}, // {at:02x} {text}", "{:#x}", ", ", 8),
    "C string": table('"{hex}"', "\\x{:02x}", ""),
    "assembler": table("db {hex}", "0{:02X}h", ", ", 8),
    "Pascal": table("{hex},", "${:02X}", ","),
    "Basic": table("DATA {hex}", "&H{:X}", ", "),
    "Verilog": table("rom[{at}] = {hex};", "8'h{:02x}", width=1),
    "device tree bytes": table("edid = [{hex}];", width=256),
    "device tree cells": lambda edid: "edid = <%s>;" % " ".join(
        hex(int.from_bytes(row, "big")) for row in rows(edid, 4)),
    "dmesg": table("[    2.100001] \t[00] GOOD {hex}"),
    "dmesg, as time passes": table("[{later:5}.100001]  \t{hex}"),
    "dmesg, with other lines": noisy_log,
    "syslog": table("Dec 19 22:04:{n:02} pi5 kernel: [ 2.10] {hex}"),
    "journal": table("2024-12-19T22:04:59+01:00 pc Xorg[{later}]: {hex}",
                     between=""),
    "print_hex_dump": table("[ 12.34] edid: {at:08x}: {hex}  {text}"),
    "U-Boot": table("{at:04x}: {hex}    {text}", head="=> i2c md 50 0 80\n"),
    "xprop": table("EDID(INTEGER) = {hex}", "{:#x}", ", ", 256),
    "ioreg": table('| "IODisplayEDID" = <{hex}>', between="", width=256),
    "registry": registry,
    "reg query": table("EDID    REG_BINARY    {hex}", "{:02X}", "", 256),
    "monitor INF": table('HKR,EDID_OVERRIDE,"0",0x01,{hex}', "0x{:02X}", ",",
                         128),
    "Format-Hex": table("{at:016X} {hex} {text}", "{:02X}",
                        head=f"Offset Bytes\n       {COLUMNS}\n"),
    "BitConverter": table("{hex}", "{:02X}", "-", 256),
    "PowerShell": table("{hex}", "{}", width=1),
    "Phoenix": table("{at:02X} | {hex}", "{:02X}",
                     head=f"EDID BYTES:\n0x   {COLUMNS}\n    ------\n"),
    "ten to a row": table("{at:03} | {hex}", "{:02X}", width=10),
    "offsets that grow": table("{at:3}  {hex}", width=20),
    "bare x": table("{hex}", "x{:02X}"),
    "URL": lambda edid: "?edid=" + edid.hex(" ").replace(" ", "%20"),
    "Intel HEX": table(":10{at:04X}00{hex}{sum:02X}", "{:02X}", "",
                       tail=":00000001FF\n"),
    "S-records": table("S113{at:04X}{hex}{sum:02X}", "{:02X}", ""),
    "datasheet": datasheet,
    "address and value": table("{at:02X}\t{hex}", "{:02X}", width=1),
    "one line": bytes.hex,
    "one number": lambda edid: f"0x{edid.hex()}",
    "colons": lambda edid: edid.hex(":"),
    "without zeros": table("{hex}", "{:x}"),
    "CSV": table('"{at}";{hex}', '"{:02X}"', ";"),
    "Markdown": table("| {at:02x} | {hex} |", between=" | "),
    "HTML": table("<tr><td>{at:02x}</td><td>{hex}</td></tr>",
                  between="</td><td>"),
    "web page": lambda edid: hexdump(edid).replace(" ", "&nbsp;").replace(
        "\n", "<br>"),
    "blog": table("{hex}", "0\u00d7{:02x}", ", "),
    "PDF": lambda edid: xrandr(edid).replace("ff", "\ufb00"),
    "JSON": lambda edid: json.dumps({"log": xrandr(edid)}),
    "JSON array": lambda edid: json.dumps({"edid": list(edid)}, indent=1),
    "Python": repr,
    "base64": lambda edid: base64.encodebytes(edid).decode(),
    "mail": lambda edid: textwrap.indent(i2cdump(edid), "> > "),
    "mail, refilled": lambda edid: textwrap.fill(
        edid.hex(" "), 61, initial_indent="> Be a dab: ",
        subsequent_indent="> "),
    "mail, folded": lambda edid: "=\n".join(textwrap.wrap(edid.hex(), 75)),
    "chat, on one line": lambda edid: table("{at:02x}: {hex}")(edid).replace(
        "\n", " "),
    "cat -n": table("{later:6}\t{at:08x}  {hex}  |{text}|"),
    "grep -n": table("dmesg.10:{later}:[ 2.10] {hex}"),
    "diff": table("+{hex}", between="", head="@@ -0,0 +1,8 @@\n"),
    "colour": table("\x1b[32m{at:02x}\x1b[0m {hex}", "\x1b[1;31m{:02x}\x1b[m"),
    "double spaced": table("{at:08x}  {hex}  |{text}|\n"),
}
