# SPDX-License-Identifier: GPL-2.0-only
"""Runs auo-lvds check on the simulated board, and reads what it says."""

import re

from board import boot

# "check" has busybox and nothing else, and "check_with_dash" Debian's tools.
FUNCTIONS = """
    mkdir applets; $BUSYBOX --install -s applets
    check() {
        step "${1:-check}"
        PATH=$WORK/applets $BUSYBOX sh $ROOT/tools/auo-lvds-check
        echo "status $?"
    }
    check_with_dash() {
        step dash
        PATH=/usr/bin:/bin /bin/dash $ROOT/tools/auo-lvds-check
        echo "status $?"
    }
"""
FORM = ("((ok|note): .*\n)*Nothing is wrong.*\nstatus 0\n|"
        "((ok|note): .*\n|FAULT: .*\nremedy: .*\n)+status 1\n")


def run_check(script, dash=False, **board):
    """Boot, and check after a script. Both shells must say the same."""
    trace = boot(f"{FUNCTIONS}\n{script}\nsettle; check\n"
                 f"{'check_with_dash' if dash else ''}\nstep end",
                 **{"strict": False, **board})
    assert not dash or trace.step("dash").out == trace.step("check").out
    return trace


def expect(trace, *faults, step="check"):
    """
    The check must have found just these faults, each a pattern for its text,
    " => " and its remedy. Returns all that it said.
    """
    out = trace.step(step).out
    assert re.fullmatch(FORM, out)
    found = [f"{text} => {remedy}" for text, remedy in
             re.findall("FAULT: (.*)\nremedy: (.*)", out)]
    assert len(found) == len(faults), found
    for fault in faults:
        assert any(re.search(fault, text) for text in found), (fault, found)
    assert out.endswith(f"status {1 if faults else 0}\n")
    return out
