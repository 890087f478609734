# SPDX-License-Identifier: GPL-2.0-only
"""A compiled device tree, as objects."""

from __future__ import annotations

import re
import struct
from pathlib import Path
from typing import Iterator

MAGIC = b"\xd0\x0d\xfe\xed"
HEADER = struct.Struct(">4s9I")
BEGIN_NODE, END_NODE, PROPERTY, NOP, END = 1, 2, 3, 4, 9


class Node:
    def __init__(self, tree: Tree, parent: Node | None, name: str) -> None:
        self.tree, self.parent, self.name = tree, parent, name
        self.path: str = (f"{parent.path.rstrip('/')}/{name}" if parent
                          else "/")
        self.props: dict[str, bytes] = {}
        self.children: list[Node] = []
        tree[self.path] = self
        if parent:
            parent.children.append(self)

    def cells(self, name: str) -> list[int]:
        value = self.props.get(name, b"")
        return list(struct.unpack_from(f">{len(value) // 4}I", value))

    def cell(self, name: str) -> int:
        """The first cell; 0 if there is none."""
        return (self.cells(name) or [0])[0]

    def strings(self, name: str) -> list[str]:
        value = self.props.get(name, b"")
        return value.decode(errors="replace").split("\0")[:-1]

    def follow(self, name: str) -> Node | None:
        """The node that the first cell points to."""
        return self.tree.phandles.get(self.cell(name))

    def specifiers(self, name: str,
                   count: str) -> Iterator[tuple[Node, list[int]]]:
        """Each supplier in a list, with as many cells as its "count" says."""
        cells = self.cells(name)
        while cells:
            supplier = self.tree.phandles.get(cells.pop(0))
            if supplier:
                length = supplier.cell(count)
                yield supplier, cells[:length]
                del cells[:length]

    def child(self, name: str) -> Node | None:
        return self.tree.get(f"{self.path.rstrip('/')}/{name}")

    def walk(self) -> Iterator[Node]:
        yield self
        for child in self.children:
            yield from child.walk()

    @property
    def okay(self) -> bool:
        return self.strings("status") in ([], ["okay"], ["ok"])

    @property
    def enabled(self) -> bool:
        return self.okay and (not self.parent or self.parent.enabled)

    @property
    def device(self) -> Node:
        """The nearest node, going up, that has a compatible."""
        if "compatible" in self.props or not self.parent:
            return self
        return self.parent.device

    def up_to_device(self) -> Iterator[Node]:
        """Itself, and each parent as far as its device."""
        yield self
        if self is not self.device and self.parent:
            yield from self.parent.up_to_device()

    @property
    def compatible(self) -> str:
        return (self.strings("compatible") or [""])[0]

    def fits(self, pattern: str) -> bool:
        """Whether any of its compatibles matches a regular expression."""
        return any(re.fullmatch(pattern, name)
                   for name in self.strings("compatible"))

    @property
    def labels(self) -> list[str]:
        return [label for label, path in self.tree.symbols.items()
                if path == self.path]

    @property
    def port(self) -> int:
        """The number of an endpoint's port."""
        return self.parent.cell("reg") if self.parent else 0

    @property
    def remote(self) -> Node | None:
        return self.follow("remote-endpoint")

    @property
    def owner(self) -> Node:
        """The node whose port an endpoint is in."""
        if self.parent and re.fullmatch(r"(endpoint|ports?)(@.*)?", self.name):
            return self.parent.owner
        return self

    def endpoints(self) -> list[Node]:
        """Its own that lead somewhere, in the order of their ports."""
        return sorted((node for node in self.walk()
                       if node.remote and node.owner is self),
                      key=lambda node: node.port)


class Tree(dict[str, Node]):
    """Nodes by their paths. A damaged blob raises ValueError."""

    def __init__(self, blob: bytes) -> None:
        self.original = blob
        try:
            self._parse(blob)
            self.root = self["/"]
        except (struct.error, KeyError):
            raise ValueError("not a device tree") from None

        self.phandles = {node.cell(name): node for node in self.values()
                         for name in ("linux,phandle", "phandle")
                         if name in node.props}
        table = self.get("/__symbols__")
        self.symbols = {label: "".join(table.strings(label))
                        for label in table.props} if table else {}

    def _parse(self, blob: bytes) -> None:
        magic, _, at, names, start, _, _, self._boot_cpu, _, _ = \
            HEADER.unpack_from(blob)
        if magic != MAGIC:
            raise ValueError("not a device tree")
        end = start
        while any(struct.unpack_from(">QQ", blob, end)):
            end += 16
        self._reserved_memory = blob[start:end + 16]

        def text(start: int) -> str:
            return blob[start:blob.index(0, start)].decode("latin-1")

        node = None
        while (token := struct.unpack_from(">I", blob, at)[0]) != END:
            at += 4
            if token == BEGIN_NODE:
                node = Node(self, node, text(at))
                at += len(node.name) + 1
            elif token == END_NODE and node:
                node = node.parent
            elif token == PROPERTY and node:
                size, name = struct.unpack_from(">II", blob, at)
                node.props[text(names + name)] = blob[at + 8:at + 8 + size]
                at += 8 + size
            elif token != NOP:
                raise ValueError("not a device tree")
            at += -at % 4

    def blob(self) -> bytes:
        """The tree as it is now."""
        names, body = bytearray(), bytearray()

        def add(*cells: int, data: bytes = b"") -> None:
            body.extend(struct.pack(f">{len(cells)}I", *cells) + data
                        + bytes(-len(data) % 4))

        def flatten(node: Node) -> None:
            add(BEGIN_NODE, data=f"{node.name}\0".encode("latin-1"))
            for name, value in node.props.items():
                if (text := f"{name}\0".encode("latin-1")) not in names:
                    names.extend(text)
                add(PROPERTY, len(value), names.index(text), data=value)
            for child in node.children:
                flatten(child)
            add(END_NODE)

        flatten(self.root)
        add(END)
        at = HEADER.size + len(self._reserved_memory)
        return HEADER.pack(
            MAGIC, at + len(body) + len(names), at, at + len(body),
            HEADER.size, 17, 16, self._boot_cpu, len(names), len(body)
        ) + self._reserved_memory + body + names

    def remove(self, node: Node) -> None:
        if node.parent and node.path in self:
            node.parent.children.remove(node)
            for each in node.walk():
                del self[each.path]
                self.phandles.pop(each.cell("phandle"), None)

    def add_label(self, label: str, node: Node) -> None:
        """As "dtc -@" would have."""
        table = self.get("/__symbols__") or Node(self, self.root,
                                                 "__symbols__")
        table.props[label] = f"{node.path}\0".encode("latin-1")
        self.symbols[label] = node.path
        if node not in self.phandles.values():
            phandle = max(self.phandles, default=0) + 1
            node.props["phandle"] = struct.pack(">I", phandle)
            self.phandles[phandle] = node

    @classmethod
    def read(cls, path: Path) -> Tree:
        return cls(path.read_bytes())

    def labelled(self, label: str) -> Node:
        return self[self.symbols[label]]
