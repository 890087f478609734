# SPDX-License-Identifier: GPL-2.0-only
"""Draws the pins of a trace: as a timing diagram, and for a logic analyser."""

from html import escape

from machines.trace import PINS, Edge, Trace

LEFT, COLUMN, RIGHT = 110, 56, 40
TOP, LANE, SWING, ROW = 78, 34, 20, 24
PULSE = COLUMN / 4
BACKLIGHT = ("VLED", "PWM", "LED_EN")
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


def _events(trace: Trace) -> tuple[list[Edge], dict[str, tuple[int, ...]]]:
    """
    The edges and changes of duty up to the second power-up, and for each
    interval the numbers of its two events and its length.
    """
    events: list[Edge] = []
    spans: dict[str, tuple[int, ...]] = {}
    level = dict.fromkeys(PINS, 0)
    for m in trace.find(r"(?:edge (\d+) (\S+) (\d)|duty (\d+) [1-9].*|"
                        r"interval ((\S+) (on|off) to .*): (\d+) us)"):
        if m[2] in PINS:
            if "video off to VDD off" in spans and level["VDD"]:
                break
            level[m[2]] = int(m[3])
            events.append(Edge(int(m[1]), m[2], int(m[3])))
        elif m[4] and level["PWM"]:
            events.append(Edge(int(m[4]), "PWM", 1))
        elif m[5]:
            pins = BACKLIGHT if m[6] == "backlight" else (m[6],)
            for start, event in enumerate(events[:-1]):
                if event.pin in pins and event.level == (m[7] == "on"):
                    spans[m[5]] = (start, len(events) - 1, int(m[8]))
    return events, spans


def _x(number: int) -> int:
    return LEFT + COLUMN * number


def _text(x: float, y: float, text: str, kind: str,
          anchor: str = "start") -> str:
    return (f'<text class="{kind}" x="{x:g}" y="{y:g}" '
            f'text-anchor="{anchor}">{escape(text)}</text>')


def _wave(trace: Trace, events: list[Edge], pin: str, low: int) -> str:
    path, level = f"M{LEFT - 30} {low}H{LEFT}", 0
    for number, event in enumerate(events):
        if event.pin == pin:
            level = event.level
            path += f"V{low - SWING * level}"
        end = min(_x(number + 1), _x(len(events) - 1) + 30)
        if pin == "PWM" and level:
            duty = [percent for us, percent in trace.duties
                    if us <= event.us and percent][-1]
            high = round(PULSE * duty / 100, 1)
            path += (f"V{low - SWING}h{high:g}V{low}h{PULSE - high:g}"
                     * int(COLUMN / PULSE))
        path += f"H{end}"
    return f'<path class="pin" d="{path}"/>'


def svg(trace: Trace, title: str) -> str:
    """As in a datasheet, events are evenly spaced, whatever their times."""
    events, spans = _events(trace)
    names = [name for name in trace.limits if name in spans]
    rows = TOP + LANE * len(PINS) + 18
    width, height = _x(len(events) - 1) + RIGHT, rows + ROW * len(names)

    grid = []
    parts = [_text(16, 26, title, "title"),
             _text(16, 46, "Simulated. Times are in ms; neither the time axis "
                   "nor the PWM's period is to scale.", "time")]
    for number, event in enumerate(events):
        x, ms = _x(number), (event.us - events[0].us) / 1000
        grid.append(f"M{x} {TOP}V{rows - 18}")
        parts.append(_text(x, TOP - 8, f"{ms:.1f}", "time", "middle"))

    for lane, pin in enumerate(PINS):
        low = TOP + LANE * lane + SWING + 6
        parts += [_text(16, low - 4, pin, "name"),
                  _wave(trace, events, pin, low)]

    for row, name in enumerate(names):
        start, end, us = spans[name]
        left, right, y = _x(start), _x(end), rows + ROW * row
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
