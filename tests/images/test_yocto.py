# SPDX-License-Identifier: GPL-2.0-only
"""
The calls of Yocto's module class, as of releases 5.0 to 6.0, each followed by
what our recipe adds to it.
"""

import os
import re
import shutil
import subprocess
from functools import cache

import pytest

from image_build import (OVERLAY, check_on_a_board, copy_source, headers,
                         panel_of)
from machines import ROOT, debian, kernel, run

RECIPE, = ROOT.glob("packaging/yocto/recipes-*/*/*.bb")
# A task's PATH has few of the host's programs. These are among them.
HOSTTOOLS = """awk basename bash cat cmp cp cpp cut dirname echo env expr false
    find getconf grep head id install ln ls make mkdir mktemp mv od perl printf
    readlink realpath rm sed sh sort tail touch tr true uname uniq wc xargs"""
# The recipe's DEPENDS, and what only Debian's kernels need
OTHER_TOOLS = "dtc pahole qemu-arm xz"
MACHINES = {"arm": "ARM", "arm64": "AArch64"}

CLASS = """
oe_runmake() {
    make -j "$JOBS" KERNEL_SRC="$STAGING_KERNEL_DIR" "$@"
}

kernel_make() {
    oe_runmake CC="$KERNEL_CC" LD="${CROSS_COMPILE}ld.bfd " \
        OBJCOPY="${CROSS_COMPILE}objcopy " STRIP="${CROSS_COMPILE}strip" \
        O="$KBUILD_OUTPUT" KBUILD_EXTRA_SYMBOLS= "$@"
}

do_configure() {
    oe_runmake clean
}

do_compile() {
    kernel_make KERNEL_PATH="$STAGING_KERNEL_DIR" \
        KERNEL_VERSION="$KERNEL_VERSION" AR="${CROSS_COMPILE}ar "
}

do_install() {
    kernel_make DEPMOD=echo MODLIB="$D/lib/modules/$KERNEL_VERSION" \
        INSTALL_FW_PATH="$D/lib/firmware" modules_install
}

do_deploy() {
    :
}
"""


class Build:
    """The recipe's work folder, for one kernel."""

    def __init__(self, work, target):
        self.target = target
        self.image, self.deploy = work / "image", work / "deploy"
        self.deploy.mkdir()
        files = re.search(r'AUO_LVDS_FILES = "(.*?)"', RECIPE.read_text(),
                          re.S)[1]
        self.source = copy_source(work / "source",
                                  files.replace("\\", "").split())

        source, build = headers(target)
        cross = kernel.CROSS[target.arch]
        own_tools = build.parents[1] / "bin"
        gcc = next(own_tools.glob(f"{cross}gcc-[0-9]*"), f"{cross}gcc-12")
        tools = work / "hosttools"
        tools.mkdir()
        for name in (*HOSTTOOLS.split(), *OTHER_TOOLS.split(), *(
                cross + name for name in
                "ar gcc-12 ld.bfd nm objcopy objdump readelf strip".split())):
            (tools / name).symlink_to(shutil.which(name))

        self.env = dict(
            PATH=f"{own_tools}:{tools}", JOBS=str(os.cpu_count()),
            ARCH=target.arch, CROSS_COMPILE=cross, KBUILD_OUTPUT=build,
            KERNEL_VERSION=target.release, STAGING_KERNEL_DIR=source,
            KERNEL_CC=f"{gcc} -fuse-ld=bfd -fdebug-prefix-map={work}=/usr/src",
            D=self.image, DEPLOYDIR=self.deploy, BPN="panel-auo-lvds",
            prefix="/usr", sysconfdir="/etc", AUO_LVDS_OVERLAY=OVERLAY)

    def task(self, name, **variables):
        ours = re.search(rf"^{name}(?::append)?\(\) {{\n(.*?)^}}",
                         RECIPE.read_text(), re.S | re.M)
        done = subprocess.run(
            ["/bin/sh", "-ec", f"{CLASS}\n{name}\n{ours[1] if ours else ''}"],
            cwd=self.source, env=self.env | variables, text=True,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        print(done.stdout)
        return done

    def bake(self, **variables):
        for name in "do_compile", "do_install", "do_deploy":
            done = self.task(name, **variables)
            assert done.returncode == 0
            assert "not found" not in done.stdout


@pytest.fixture(scope="module")
def baked(tmp_path_factory):
    @cache
    def bake(target):
        build = Build(tmp_path_factory.mktemp("yocto"), target)
        assert build.task("do_configure").returncode == 0
        build.bake()
        return build
    return bake


@pytest.fixture
def build(baked):
    return baked(debian.ARMHF_6_12)


@pytest.mark.parametrize("target", [debian.ARMHF_6_12, debian.ARM64_NEWEST],
                         ids=lambda target: target.name)
def test_module_is_built_and_installed(baked, target):
    build = baked(target)
    module, = build.image.glob(f"lib/modules/{target.release}/*/*.ko*")
    assert module.name.startswith("panel_auo_lvds.ko")
    assert "auo,lvds-panel" in run("modinfo", "-F", "alias", module)
    assert re.search(rf"Machine: +{MACHINES[target.arch]}\n", run(
        "readelf", "-h", build.source / "panel_auo_lvds.ko"))
    # The class warns without it.
    assert (build.source / "Module.symvers").exists()


def test_overlay_is_installed_and_deployed(build):
    assert panel_of(build.image / "boot/auo-lvds.dtbo") == "auo,lvds-panel"
    assert panel_of(build.deploy / "auo-lvds.dtbo") == "auo,lvds-panel"


def test_overlay_is_optional(build, tmp_path):
    build.bake(AUO_LVDS_OVERLAY="", D=tmp_path, DEPLOYDIR=tmp_path)
    assert (tmp_path / "usr/bin/auo-lvds").exists()
    assert not list(tmp_path.rglob("*.dtbo"))


def test_check_runs_from_the_image(build):
    assert re.search("Nothing is wrong.*\nstatus 0\n",
                     check_on_a_board(build.image))


def test_image_needs_no_python(build):
    assert {path.read_bytes().partition(b"\n")[0]
            for path in build.image.rglob("*")
            if path.is_file() and os.access(path, os.X_OK)} == {b"#!/bin/sh"}


def test_kernel_without_an_option_is_named(build, tmp_path):
    """The options are those of O, not those of KERNEL_SRC."""
    for name in ("Makefile", "include/generated/utsrelease.h",
                 "include/config/auto.conf"):
        text = (build.env["KBUILD_OUTPUT"] / name).read_text()
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(
            text.replace("CONFIG_VIDEOMODE_HELPERS=y\n", ""))
    done = build.task("do_compile", KBUILD_OUTPUT=tmp_path)
    assert done.returncode != 0
    assert "lacks CONFIG_VIDEOMODE_HELPERS;" in done.stdout


def test_recipe_has_the_licence_and_the_version():
    assert f"md5={run('md5sum', 'LICENSE').split()[0]}" in RECIPE.read_text()

    def numbers(text):
        return [int(number) for number in re.findall(r"\d+", text)]
    assert numbers(RECIPE.stem) >= numbers(
        run("tools/auo-lvds", "--version")), "rename the recipe"
