# SPDX-License-Identifier: GPL-2.0-only
"""Lights a simulated panel, and shows what reached its pins."""

import argparse
import os
import re
from pathlib import Path

import auo_lvds
from auo_lvds.edid import dump
from machines import OUT, Error, main, models, simulator, trees, uml
from machines.datasheets import sheets
from machines.trace import Trace

from . import diagram

LOAD = """
load_sim
[ ! -e edid ] || cat edid >$DEBUG/sim/eeprom
load_driver
cat $STATE
"""

# The second round comes too soon for the panel, so the driver has to wait.
PLAY = """
on
echo $(($(cat $BACKLIGHT/max_brightness) / 4)) >$BACKLIGHT/brightness
settle
off
sleep 0.1
on
off
settle
"""


def play(include: str, sim: str, edid: bytes | None = None) -> Trace:
    return uml.boot(LOAD + PLAY, trees.panel_tree(include), sim=sim,
                    files={"edid": edid} if edid else {})


def play_edid(edid: bytes) -> tuple[Trace, str]:
    """Let the driver probe once, to learn how to wire and judge the panel."""
    probe = uml.boot(LOAD, trees.panel_tree("auto"),
                     simulator.arguments("any"),
                     files={"edid": edid})
    named = re.search(r"^model: (.*)", probe.out, re.M)
    if not named:
        raise Error("\n  ".join(["the driver refuses this EDID:", *probe.said,
                                 *probe.breaches, *probe.warnings]))

    dual = any(line.startswith("ports:") for line in probe.said)
    known = next((model for model, sheet in sheets().items()
                  if sheet.name == named[1]), None)
    print(f"Links: {2 if dual else 1}, going by the "
          + ("model" if known else "pixel clock; no EDID gives the count"))
    print(f"Judged by: the {named[1]}'s datasheet" if known else
          "Judged by: all the datasheets at once, as the model is unknown")
    sim = simulator.arguments(known or "any")
    return play("auto-dual" if dual else "auto", sim, edid), named[1]


def duties(trace: Trace) -> list[str]:
    return list(dict.fromkeys(f"{percent:.1f}%"
                              for _, percent in trace.duties if percent))


def faults(trace: Trace) -> list[str]:
    return ([f"breach: {breach}" for breach in trace.breaches]
            + [f"kernel warning: {warning}" for warning in trace.warnings]
            + [f"never measured: {name}" for name in trace.limits
               if name not in trace.intervals]
            + ["the backlight did not dim"] * (len(duties(trace)) < 2))


def show(trace: Trace) -> None:
    for mode in dict.fromkeys(trace.modes):
        print(f"Mode: {mode}")
    print(f"Backlight duty: {', then '.join(duties(trace)) or 'never lit'}")
    for line in trace.said or ["nothing"]:
        print(f"The driver says: {line}")

    print(f"\n{'Interval':28}{'measured, ms':>16}   limits, ms")
    for name, limits in trace.limits.items():
        times = sorted(trace.intervals.get(name, []))
        ends = dict.fromkeys(f"{us / 1000:.1f}"
                             for us in times[:1] + times[-1:])
        verdict = ("BREACH" if name in trace.broken_rules
                   else "ok" if times else "")
        print(f"{name:28}{' to '.join(ends) or '-':>16}   "
              f"{diagram.limits_text(*limits):15}{verdict}")


def report(trace: Trace, model: str, out: Path) -> int:
    show(trace)
    files = {"demo.log": trace.log + trace.out}
    if trace.edges:
        files["demo.svg"] = diagram.svg(trace, f"{model}: on, dim, off and on")
        files["demo.vcd"] = diagram.vcd(trace)
    out.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (out / name).write_text(text)
    print("\nWrote", ", ".join(os.path.relpath(out / name) for name in files))

    for fault in faults(trace):
        print(f"FAILED, {fault}")
    if faults(trace):
        return 1
    print("Every interval is within its limits, and the kernel did not warn.")
    return 0


def demo(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="reports.demo", description=__doc__)
    parser.add_argument("--panel", help="a model; by default b101ew05")
    parser.add_argument("--edid", help="a dump to detect it from")
    parser.add_argument("--out", type=Path, default=OUT)
    args = parser.parse_args(arguments)

    # Or a run that fails would seem to have drawn them.
    for suffix in ("log", "svg", "vcd"):
        (args.out / f"demo.{suffix}").unlink(missing_ok=True)

    if args.edid and args.panel:
        raise Error("give PANEL or EDID, not both")
    if args.edid:
        try:
            found = dump.read(args.edid)
        except auo_lvds.Error as error:
            raise Error(str(error)) from None
        if found.note:
            print(found.note)
        return report(*play_edid(found.data), args.out)

    model = (args.panel or "b101ew05").lower()
    if model not in models():
        raise Error(f"no model {args.panel}; choose from {', '.join(models())}"
                    ", or give the panel's EDID with EDID=FILE")
    trace = play(model, simulator.arguments(model))
    name = sheets()[model].name
    print(f"Judged by: the {name}'s datasheet")
    return report(trace, name, args.out)


if __name__ == "__main__":
    main(demo)
