# SPDX-License-Identifier: GPL-2.0-only
"""The part of Raspberry Pi's dtoverlay= parameters that our overlays use."""

import re
import struct

import libfdt

from overlay_build import Tree, scratch

TARGET = re.compile(r"(?P<name>[^:\[?]+)(?P<kind>:\d+|\[|\?)?"
                    r"(=(?P<literal>.*)|\{(?P<table>.*)\})?")


class Overlay:
    def __init__(self, dtbo, base):
        self.tree, self.base = Tree(dtbo), base
        self.fdt = libfdt.Fdt(dtbo.read_bytes())
        self.fdt.resize(2 * self.fdt.totalsize())
        self.resolve_labels()

    def put(self, path, name, value, at=None):
        node = self.fdt.path_offset(path)
        if at is not None:
            old = self.get(path, name)
            value = old[:at] + struct.pack(">I", value) + old[at + 4:]
        self.fdt.setprop(node, name, value)

    def get(self, path, name):
        value = self.fdt.getprop(self.fdt.path_offset(path), name,
                                 libfdt.QUIET_NOTFOUND)
        return b"" if isinstance(value, int) else bytes(value)

    def resolve_labels(self):
        """The firmware does this first, so a parameter can replace one."""
        fixups = self.tree["/__fixups__"]
        for label in fixups.props:
            for place in fixups.strings(label):
                path, name, at = place.split(":")
                self.put(path, name, self.base.labelled(label).cell("phandle"),
                         int(at))
        for path in "/__fixups__", "/__symbols__":
            self.fdt.del_node(self.fdt.path_offset(path))

    def set(self, parameter, value):
        data = self.get("/__overrides__", parameter)
        assert data, f"no parameter {parameter}"
        while data:
            phandle = int.from_bytes(data[:4], "big")
            text, _, data = data[4:].partition(b"\0")
            if not phandle:
                self.switched += re.findall(r"([+-])(\d+)", text.decode())
                continue
            target, new = TARGET.fullmatch(text.decode()), value
            if target["literal"] == "":
                new, data = str(int.from_bytes(data[:4], "big")), data[4:]
            elif target["literal"]:
                new = target["literal"]
            elif target["table"]:
                new = dict(re.findall(r"(\w+)=(\w+)", target["table"]))[value]

            where = self.tree.phandles[phandle].path, target["name"]
            if not target["kind"]:
                self.put(*where, f"{new}\0".encode())
            elif target["kind"] == "?":
                self.put(*where, b"")
            elif target["kind"] == "[":
                self.put(*where, bytes.fromhex(new))
            else:
                self.put(*where, int(new, 0), int(target["kind"][1:]))

    def with_parameters(self, parameters):
        """A .dtbo that fdtoverlay can apply."""
        self.switched = []
        for word in parameters:
            name, _, value = word.partition("=")
            self.set(name, value or "on")
        for sign, fragment in self.switched:
            old, new = ("__dormant__", "__overlay__")[::int(f"{sign}1")]
            for top in "", "/__local_fixups__":
                path = f"{top}/fragment@{fragment}/{old}"
                if path in self.tree:
                    self.fdt.set_name(self.fdt.path_offset(path), new)
        out = scratch() / "set.dtbo"
        out.write_bytes(self.fdt.as_bytearray())
        return out
