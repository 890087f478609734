# SPDX-License-Identifier: GPL-2.0-only
"""
A kernel with the driver in its tree: KUnit, and a boot built in and as a
module. They share one build, which the cache keeps.
"""

import os
import re
import sys
from types import SimpleNamespace

import pytest

from board import FALLBACK, levels
from machines import CACHE, ROOT, kernel, run, simulator, trees, uml

DRIVER = "drivers/gpu/drm/panel/auo-lvds"
# What a boot needs beyond KUnit. "make test" has run the suites under KASAN.
OPTIONS = ["KASAN=n", "PROVE_LOCKING=n", "MODULES=y", "BINFMT_ELF=y",
           "BINFMT_SCRIPT=y", "HOSTFS=y", "DEVTMPFS=y", "NULL_CHAN=y",
           "PRINTK_TIME=y", "DRM_PANEL_LVDS=y"]
LIGHT = "await_host; driver_of panel; step on; on; step off; off; settle"


@pytest.fixture(scope="module")
def tree():
    folder = CACHE / f"in-tree-{kernel.digest(kernel.source())}"
    with kernel.locked(folder):
        if not (folder / ".copied").exists():
            run("cp", "-aT", kernel.source(), folder)
            (folder / ".copied").touch()
        run(ROOT / "packaging/add-to-kernel", folder)
        yield folder


def kunit(tree, command, *arguments, options=()):
    return run(sys.executable, "tools/testing/kunit/kunit.py", command,
               f"--kunitconfig={DRIVER}/kunit", f"--jobs={os.cpu_count()}",
               *(f"--kconfig_add=CONFIG_{option}"
                 for option in (*OPTIONS, *options)), *arguments, cwd=tree)


def light(tree, monkeypatch, script, changes="", options=()):
    build = tree / ".kunit"
    monkeypatch.setattr(uml, "modules", lambda _: build / DRIVER)
    trace = uml.boot(script + LIGHT, trees.panel_tree("b101ew05", changes),
                     simulator.arguments("b101ew05"),
                     SimpleNamespace(path=build),
                     options=["auo_lvds_sim.panel=b101ew05", *options])
    print(trace.log, trace.out)
    assert "panel is bound to [panel-auo-lvds]" in trace.out
    assert levels(trace.step("on")) >= {"VDD", "video", "VLED", "PWM",
                                        "LED_EN"}
    assert levels(trace) == set()
    assert trace.breaches == trace.warnings == []
    assert trace.intervals.keys() == trace.limits.keys()


@pytest.mark.parametrize("changes, options", [
    ("", []), (FALLBACK, []),
    (FALLBACK, ["driver_async_probe=panel-auo-lvds"])],
    ids=["plain", "fallback", "in the background"])
def test_built_in_lights_the_panel(tree, monkeypatch, changes, options):
    kunit(tree, "build")
    light(tree, monkeypatch, "", changes, options)


def test_kunit_passes(tree):
    said = kunit(tree, "run", "--kernel_args=time-travel=inf-cpu",
                 "--timeout=900")
    print(said)
    assert len(re.findall(r"= \[PASSED\] auo_lvds_", said)) == len(
        list(ROOT.glob("kunit/test-*.c")))


def test_module_lights_the_panel(tree, monkeypatch):
    kunit(tree, "build", options=["DRM_PANEL_AUO_LVDS=m",
                                  "DRM_PANEL_AUO_LVDS_KUNIT_TEST=m"])
    light(tree, monkeypatch, """
        insmod $KERNEL/drivers/gpu/drm/drm_kms_helper.ko
        insmod $KERNEL/drivers/gpu/drm/drm_shmem_helper.ko
        load_sim; load_driver
    """)
