# SPDX-License-Identifier: GPL-2.0-only
"""A compiled device tree, as objects."""

import struct

import libfdt

PANEL = "/panel-auo-lvds"


class Node:
    def __init__(self, tree, fdt, offset, parent):
        self.tree, self.parent, self.name = tree, parent, fdt.get_name(offset)
        self.path = f"{parent.path.rstrip('/')}/{self.name}" if parent else "/"
        tree[self.path] = self

        self.props = {}
        at = fdt.first_property_offset(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            prop = fdt.get_property_by_offset(at)
            self.props[prop.name] = bytes(prop)
            at = fdt.next_property_offset(at, libfdt.QUIET_NOTFOUND)
        if "phandle" in self.props:
            tree.phandles[self.cell("phandle")] = self

        self.children = []
        at = fdt.first_subnode(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            self.children.append(Node(tree, fdt, at, self))
            at = fdt.next_subnode(at, libfdt.QUIET_NOTFOUND)

    def cells(self, name):
        value = self.props.get(name, b"")
        return list(struct.unpack_from(f">{len(value) // 4}I", value))

    def cell(self, name):
        """The first cell; 0 if there is none."""
        return (self.cells(name) or [0])[0]

    def strings(self, name):
        return self.props.get(name, b"").decode().split("\0")[:-1]

    def follow(self, name):
        """The node that the first cell points to, or None."""
        return self.tree.phandles.get(self.cell(name))

    @property
    def enabled(self):
        return (self.strings("status") in ([], ["okay"])
                and (not self.parent or self.parent.enabled))

    @property
    def device(self):
        """The nearest node, going up, that has a compatible."""
        return self if "compatible" in self.props else self.parent.device

    @property
    def compatible(self):
        return self.strings("compatible")[0]

    @property
    def labels(self):
        symbols = self.tree["/__symbols__"]
        return [label for label in symbols.props
                if symbols.strings(label) == [self.path]]

    def endpoints(self):
        """The device's own, in the order of their ports."""
        return sorted((node for node in self.tree.values()
                       if "remote-endpoint" in node.props
                       and node.device is self),
                      key=lambda node: node.parent.cell("reg"))


class Tree(dict):
    """Nodes by their paths."""

    def __init__(self, file):
        self.file, self.phandles = file, {}
        Node(self, libfdt.Fdt(file.read_bytes()), 0, None)

    def labelled(self, label):
        return self[self["/__symbols__"].strings(label)[0]]

    def changed_from(self, base):
        return [node for path, node in self.items() if path != "/__symbols__"
                and (path not in base or base[path].props != node.props)]
