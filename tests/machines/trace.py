# SPDX-License-Identifier: GPL-2.0-only
"""Reads what the simulated panel wrote to the kernel's log."""

import re
from dataclasses import dataclass
from typing import NamedTuple

PINS = ("VDD", "video", "VLED", "PWM", "LED_EN", "DCR_EN")
FORMATS = {0x1010: "jeida-18", 0x1011: "vesa-24", 0x1012: "jeida-24"}
WARNING = re.compile(r"^.*(WARNING:|BUG:|Kernel panic|Call Trace|\*ERROR\*|"
                     r"OF: ERROR|unbalanced|Skipping \w+ of|INFO: ).*$", re.M)
# UML 6.1 walks a new process's memory map without its lock, in every boot.
UML_6_1_BUG = re.compile(r"WARNING: suspicious RCU usage\n.* 6\.1\..*\n.*\n"
                         r".*lib/maple_tree\.c(?s:.*?)Call Trace")


class Edge(NamedTuple):
    us: int
    pin: str
    level: int


class Mode(NamedTuple):
    khz: int
    h: tuple[int, ...]      # active, sync start, sync end, total
    v: tuple[int, ...]
    flags: int
    mapping: str
    bpc: int
    bus_flags: int

    def __str__(self) -> str:
        hz = self.khz * 1000 / self.h[3] / self.v[3]
        return (f"{self.h[0]}x{self.v[0]} at {hz:.2f} Hz, {self.khz} kHz, "
                f"total {self.h[3]}x{self.v[3]}, {self.mapping}, "
                f"{self.bpc} bpc")


@dataclass
class Trace:
    """A kernel log and a script's output, or one step of them."""

    log: str
    out: str

    def step(self, name: str) -> "Trace":
        def part(text: str) -> str:
            found = re.search(rf"step: {re.escape(name)}\n(.*?)(step: |\Z)",
                              text, re.S)
            return found[1] if found else ""
        if f"step: {name}\n" not in self.log:
            raise KeyError(name)
        return Trace(part(self.log), part(self.out))

    def find(self, pattern: str) -> list[re.Match[str]]:
        return list(re.finditer(f"sim: {pattern}$", self.log, re.M))

    @property
    def edges(self) -> list[Edge]:
        return [Edge(int(m[1]), m[2], int(m[3]))
                for m in self.find(r"edge (\d+) (\S+) (\d)")]

    def times(self, pin: str, level: int) -> list[int]:
        return [e.us for e in self.edges if (e.pin, e.level) == (pin, level)]

    @property
    def commits(self) -> list[int]:
        return [int(m[1]) for m in self.find(r"commit (\d+)")]

    @property
    def duties(self) -> list[tuple[int, float]]:
        """When the duty changed, and to how many percent."""
        return [(int(m[1]), 100 * int(m[2]) / int(m[3]))
                for m in self.find(r"duty (\d+) (\d+) (\d+)")]

    @property
    def limits(self) -> dict[str, tuple[int, int]]:
        """Each interval's least and greatest time in us; 0 for no greatest."""
        return {m[1]: (int(m[2]), int(m[3]))
                for m in self.find(r"limit (.*): (\d+) (\d+) us")}

    @property
    def intervals(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for m in self.find(r"interval (.*): (\d+) us"):
            found.setdefault(m[1], []).append(int(m[2]))
        return found

    @property
    def breaches(self) -> list[str]:
        return [m[1] for m in self.find("BREACH (.*)")]

    @property
    def broken_rules(self) -> set[str]:
        return {breach.split(":")[0] for breach in self.breaches}

    @property
    def modes(self) -> list[Mode]:
        return [Mode(int(m[1]), tuple(map(int, m[2].split())),
                     tuple(map(int, m[3].split())), int(m[4], 0),
                     FORMATS.get(int(m[5], 0), m[5]), int(m[6]), int(m[7], 0))
                for m in self.find(r"mode (\d+) kHz, h (.*), v (.*), flags "
                                   r"(\S+), format (\S+), (\d+) bpc, "
                                   r"bus flags (\S+)")]

    @property
    def said(self) -> list[str]:
        """The driver's messages, without the driver core's verdict."""
        return re.findall(r"panel-auo-lvds \S+: (?!probe with driver)(.*)",
                          self.log)

    @property
    def warnings(self) -> list[str]:
        log = UML_6_1_BUG.sub("", self.log)
        return [found[0] for found in WARNING.finditer(log)]
