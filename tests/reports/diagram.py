# SPDX-License-Identifier: GPL-2.0-only
"""Draws the pins of a trace: as a timing diagram, and for a logic analyser."""

from html import escape
from math import sqrt

from machines.trace import PINS, Edge, Trace

LEFT, RIGHT = 110, 40
# Edges this close share a column. Columns are further apart the longer it is.
SAME_US, LEAST_GAP, GAP_PER_ROOT_MS = 50, 32, 4.4
LONGEST_MS = 500
TOP, LANE, SWING, ROW = 78, 34, 20, 24
PULSE = 12
STYLE = """
text { font: 13px sans-serif; fill: #1f2328 }
.title { font-size: 16px; font-weight: bold }
.label { stroke: white; stroke-width: 7; paint-order: stroke }
.time { font-size: 11px; fill: #59636e }
path { fill: none }
.grid { stroke: #d8dee4 }
.pin { stroke: #0550ae; stroke-width: 1.8 }
.kept { stroke: #1a7f37; stroke-width: 2 }
.broken { stroke: #cf222e; stroke-width: 2 }
"""


def limits_text(least: int, greatest: int) -> str:
    """Limits in us, as words in ms."""
    return (f"{least / 1000:g} to {greatest / 1000:g}" if greatest
            else f"at least {least / 1000:g}")


def _one_cycle(trace: Trace) -> Trace:
    """From the first power-up to the second, and the off time between."""
    second = trace.find(r"interval VDD off to VDD on: .*")[1:2]
    return Trace(trace.log[:second[0].end()] + "\n", "") if second else trace


def _ramps(trace: Trace) -> list[Edge]:
    """When a rail that takes time has reached its level."""
    return [Edge(int(m[1]), m[2], int(m[3]))
            for m in trace.find(r"settles (\d+) (\S+) (\d)")]


def _spans(trace: Trace) -> dict[str, tuple[int, int]]:
    """When each interval last began and ended."""
    spans, now = {}, 0
    for m in trace.find(r"(?:edge (\d+) .*|interval (.*): (\d+) us)"):
        if m[1]:
            now = int(m[1])
        else:
            spans[m[2]] = (now - int(m[3]), now)
    return spans


class Axis:
    """A column for each moment at which something happens."""

    def __init__(self, times: list[int]) -> None:
        last = min(times)
        self.columns = {last: LEFT}
        for us in sorted(times):
            if us - last > SAME_US:
                ms = min((us - last) / 1000, LONGEST_MS)
                gap = LEAST_GAP + GAP_PER_ROOT_MS * sqrt(ms)
                self.columns[us] = self.columns[last] + round(gap)
                last = us
        self.start, self.right = min(times), self.columns[last]

    def x(self, us: int) -> int:
        return self.columns[min(self.columns, key=lambda t: abs(t - us))]


def _text(x: float, y: float, text: str, kind: str,
          anchor: str = "start") -> str:
    return (f'<text class="{kind}" x="{x:g}" y="{y:g}" '
            f'text-anchor="{anchor}">{escape(text)}</text>')


def _pulse_train(width: int, percent: float, low: int) -> str:
    high = round(PULSE * percent / 100, 1)
    return (f"V{low - SWING}h{high:g}V{low}h{PULSE - high:g}"
            * (width // PULSE))


def _pwm_wave(trace: Trace, axis: Axis, low: int) -> str:
    ends = [axis.x(us) for us, _ in trace.duties[1:]] + [axis.right]
    return "".join(
        f"H{axis.x(us)}" + _pulse_train(end - axis.x(us), percent, low)
        for (us, percent), end in zip(trace.duties, ends) if percent)


def _level_wave(trace: Trace, axis: Axis, pin: str, low: int) -> str:
    path = ""
    for edge in (edge for edge in trace.edges if edge.pin == pin):
        reached = min((ramp.us for ramp in _ramps(trace)
                       if ramp[1:] == edge[1:] and ramp.us > edge.us),
                      default=edge.us)
        path += (f"H{axis.x(edge.us)}"
                 f"L{axis.x(reached)} {low - SWING * edge.level}")
    return path


def svg(trace: Trace, title: str) -> str:
    trace = _one_cycle(trace)
    spans = _spans(trace)
    axis = Axis([edge.us for edge in trace.edges + _ramps(trace)]
                + [us for us, _ in trace.duties])
    names = [name for name in trace.limits
             if name in spans and spans[name][0] >= axis.start]
    rows = TOP + LANE * len(PINS) + 18
    width, height = axis.right + RIGHT, rows + ROW * len(names)

    grid = []
    parts = [_text(16, 26, title, "title"),
             _text(16, 46, "Simulated. Times are in ms; neither the time axis "
                   "nor the PWM's period is to scale.", "time")]
    for us, x in axis.columns.items():
        grid.append(f"M{x} {TOP}V{rows - 18}")
        parts.append(_text(x, TOP - 8, f"{(us - axis.start) / 1000:.1f}",
                           "time", "middle"))

    for lane, pin in enumerate(PINS):
        low = TOP + LANE * lane + SWING + 6
        wave = (_pwm_wave(trace, axis, low) if pin == "PWM"
                else _level_wave(trace, axis, pin, low))
        parts += [_text(16, low - 4, pin, "name"),
                  f'<path class="pin" d="M{LEFT - 30} {low}{wave}'
                  f'H{axis.right + 30}"/>']

    for row, name in enumerate(names):
        start, end = spans[name]
        left, right, y = axis.x(start), axis.x(end), rows + ROW * row
        us = end - start
        kind = "broken" if name in trace.broken_rules else "kept"
        label = f"{name}: {us / 1000:.1f} ({limits_text(*trace.limits[name])})"
        grid.append(f"M{left} {TOP}V{y}M{right} {TOP}V{y}")
        parts += [f'<path class="{kind}" d="M{left} {y - 5}v10m0 -5H{right}'
                  'm0 -5v10"/>',
                  _text(right + 8, y + 4, label, "label")
                  if left + right < width
                  else _text(left - 8, y + 4, label, "label", "end")]

    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" '
        f'height="{height}" viewBox="0 0 {width} {height}">',
        f"<title>{escape(title)}</title>", f"<style>{STYLE}</style>",
        '<rect width="100%" height="100%" fill="white"/>',
        f'<path class="grid" d="{"".join(grid)}"/>', *parts, "</svg>\n"])


def _pulses(trace: Trace) -> list[Edge]:
    """The simulator logs only the PWM's settings; these are its edges."""
    settings = [(int(m[1]), int(m[2]) // 1000, int(m[3]) // 1000)
                for m in trace.find(r"duty (\d+) (\d+) (\d+)")]
    ends = [setting[0] for setting in settings[1:]] + [trace.edges[-1].us]
    edges = []
    for (start, duty, period), end in zip(settings, ends):
        for rise in range(start, end, period) if duty else ():
            edges += [Edge(rise, "PWM", 1),
                      Edge(min(rise + duty, end), "PWM", 0)]
    return edges


def vcd(trace: Trace) -> str:
    """One-bit wires only, which is all that sigrok and PulseView take."""
    code = {pin: chr(ord("A") + number) for number, pin in enumerate(PINS)}
    changes = {0: dict.fromkeys(PINS, 0)}
    for edge in [e for e in trace.edges if e.pin != "PWM"] + _pulses(trace):
        if edge.pin in PINS:
            changes.setdefault(edge.us, {})[edge.pin] = edge.level

    lines = ["$timescale 1 us $end", "$scope module panel $end",
             *(f"$var wire 1 {code[pin]} {pin} $end" for pin in PINS),
             "$upscope $end", "$enddefinitions $end"]
    for us, levels in sorted(changes.items()):
        lines += [f"#{us}", *(f"{levels[pin]}{code[pin]}" for pin in levels)]
    return "\n".join([*lines, f"#{max(changes) + 100000}\n"])
