# SPDX-License-Identifier: GPL-2.0-only
"""
Debian's flash-kernel, which copies each kernel's tree to /boot/dtbs.

It prefers a tree in its own folder, and gives that to any kernel. So that
folder has the newest kernel's, and hooks give the others their own back.
"""

from __future__ import annotations

import posixpath
import re

from .. import Error
from ..hardware import graph
from . import kernels, record, trees
from .loader import Loader
from .system import Tool
from .trees import Boot, Identity, Panel

TOOL = "flash-kernel"
PREFERRED = "/etc/flash-kernel/dtbs"
# A tree of the user's own waits here while ours has its place.
KEPT = f"{record.FOLDER}/flash-kernel"
# Each sorts after the hook of flash-kernel's that is beside it.
HOOKS = ("/etc/kernel/postinst.d/zz-panel-auo-lvds",
         "/etc/initramfs/post-update.d/panel-auo-lvds")
HOOK = f"""#!/bin/sh
# Written by "auo-lvds enable": flash-kernel gives every kernel the same tree.
[ ! -x {record.HOOK} ] || exec {record.HOOK} "$1"
"""


class FlashKernel(Loader):
    key = "flash-kernel"
    title = "flash-kernel"
    files = ("/etc/flash-kernel",)

    @property
    def _name(self) -> str:
        """Of the tree that its database has for this board."""
        return posixpath.basename(self.system.resolve("/boot/dtb"))

    def detect(self) -> bool:
        return (self._name.endswith(".dtb")
                and not self.system.has("/sys/firmware/efi"))

    def _copies(self, folder: str, name: str) -> list[str]:
        """Without the links to them."""
        return [each for each in self.system.glob(folder, f"**/{name}")
                if self.system.resolve(each) == self.system.resolve(
                    posixpath.dirname(each)) + each[each.rindex("/"):]]

    def _own_tree(self, release: str, name: str) -> str:
        for place in self._copies(PREFERRED, name):
            if self.system.read(place):
                return place
        return trees.find(self.system, kernels.tree_folders(release),
                          Identity(name=name))

    def next_boot(self, board: Identity) -> Boot:
        release = kernels.newest(self.system)
        return Boot(release, self._own_tree(release, self._name))

    def _boots_the_copies(self) -> bool:
        """Or else it puts the tree into an image, or into flash."""
        return bool(re.search(rb"dtbs?[-/]\$\{\w*kvers\}",
                              self.system.read("/boot/boot.scr")))

    def _run_if_needed(self, preferred: str) -> None:
        """
        Not otherwise: it moves boot.scr away before it writes the new one, so
        on a full /boot it would leave none.
        """
        self.system.tools = [Tool(TOOL)] if (
            self.system.is_running and not self._boots_the_copies()
            and self.system.will_change(preferred)) else []

    def enable(self, panel: Panel) -> None:
        if not self.system.is_running and not self._boots_the_copies():
            raise Error(f"this board needs {TOOL} to be run, which cannot be "
                        "done from outside; enable the panel on the board")
        merged = {release: panel.merge(self.system, Boot(
            release, self._own_tree(release, self._name)))
            for release in kernels.releases(self.system)}

        for hook in HOOKS:
            self.system.write(hook, HOOK.encode(), script=True)
        preferred = [*self._copies(PREFERRED, self._name),
                     f"{PREFERRED}/{self._name}"][0]
        if newest := merged.get(kernels.newest(self.system)):
            if own := self.system.read(preferred):
                self.system.write(preferred.replace(PREFERRED, KEPT), own)
            self.system.write(preferred, newest)
        for release, tree in merged.items():
            for copy in self._copies(f"/boot/dtbs/{release}", self._name):
                if tree:
                    self.system.write(copy, tree)
        self._run_if_needed(preferred)

    def _is_merged(self, name: str) -> bool:
        """And not a tree to which the user has added the panel by hand."""
        tree = b"auo," in self.system.read(name) and trees.parse(self.system,
                                                                 name)
        return bool(tree and graph.our_panels(tree) and (
            self.system.read(record.SOURCE) or "/panel-auo-lvds" in tree))

    def disable(self) -> None:
        ours = list(filter(self._is_merged, self._copies(PREFERRED, "*.dtb")))
        for place in ours:
            self.system.remove(place)
        for kept in self._copies(KEPT, "*.dtb"):
            if not self.system.read(place := kept.replace(KEPT, PREFERRED)):
                self.system.write(place, self.system.read(kept))
        self.system.remove_all(KEPT, "**/*.dtb")
        if ours and self.detect():
            self._run_if_needed(ours[0])
            if not self.system.is_running and not self._boots_the_copies():
                self.system.notes.append(
                    f"This board boots a tree that only {TOOL} can replace; "
                    f'run "sudo {TOOL}" on it.')

        for copy in filter(self._is_merged,
                           self._copies("/boot/dtbs", f"{self._name}*")):
            release = copy.split("/")[3]
            if copy.endswith(".bak"):
                self.system.remove(copy)
            elif own := self.system.read(self._own_tree(release, self._name)):
                self.system.write(copy, own)
            elif release in kernels.releases(self.system):
                raise Error(f"Linux {release} has no {self._name} to put in "
                            f"the place of {copy}; install it again")
        for hook in HOOKS:
            self.system.remove(hook)

    def rescue(self) -> str:
        release = kernels.newest(self.system)
        own = self._own_tree(release, self._name)
        if own.startswith(PREFERRED) or not own:
            own = trees.find(self.system, [KEPT, *kernels.tree_folders(
                release)], Identity(name=self._name))
        return f"copy {own} over {self.system.resolve('/boot/dtb')}"
