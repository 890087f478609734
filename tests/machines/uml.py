# SPDX-License-Identifier: GPL-2.0-only
"""Boots the simulated board under user-mode Linux and runs a script on it."""

import os
import resource
import shlex
import shutil
import signal
import subprocess
import tempfile
import time
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Mapping, Sequence

from . import ROOT, Error, module
from .kernel import UML, Kernel
from .trace import Trace
from .trees import compile_tree

TIMEOUT_S = 300


@cache
def modules(kernel: Kernel) -> Path:
    return module.build(kernel)


def boot(script: str, tree: str | bytes | None, sim: str = "",
         kernel: Kernel = UML, files: Mapping[str, bytes] = {},
         options: Sequence[str] = (),
         keep: dict[str, bytes] | None = None) -> Trace:
    """
    Run a script after init.sh, with the given files in its directory.
    The files that it leaves there go into "keep".
    """
    busybox = shutil.which("busybox")
    if not busybox:
        raise Error("the simulated board needs busybox; install it")

    with tempfile.TemporaryDirectory(prefix="auo-lvds-") as name:
        work = Path(name)
        (work / "bin").mkdir()
        for applet in "cat insmod poweroff reboot rmmod sh sleep".split():
            (work / "bin" / applet).symlink_to(busybox)
        for file, content in files.items():
            (work / file).write_bytes(content)
        if tree is not None:
            (work / "board.dtb").write_bytes(
                compile_tree(tree) if isinstance(tree, str) else tree)
            options = [*options, f"dtb={work}/board.dtb"]

        variables = dict(BUSYBOX=busybox, WORK=work, KERNEL=kernel.path,
                         MODULES=modules(kernel), SIM=sim, ROOT=ROOT)
        (work / "init").write_text("\n".join([
            f"#!{busybox} sh",
            *(f"{k}={shlex.quote(str(v))}" for k, v in variables.items()),
            (ROOT / "tests/machines/init.sh").read_text(),
            script, "save_coverage", "poweroff -f\n"]))
        (work / "init").chmod(0o755)

        log = _run(kernel, work, options)
        out = work / "stdout"
        trace = Trace(log, out.read_text(errors="replace")
                      if out.exists() else "")
        if "reboot: " not in log:
            raise Error(f"the simulated board died:\n{log[-6000:]}"
                        f"{trace.out[-2000:]}")
        if (work / "gcov").exists():
            shutil.move(work / "gcov",
                        Path(os.environ["AUO_LVDS_COVERAGE"], work.name))
        if keep is not None:
            keep.update((path.name, path.read_bytes())
                        for path in work.iterdir() if path.is_file())
        return trace


def _run(kernel: Kernel, work: Path, options: Sequence[str]) -> str:
    """Run UML until it halts or is about to restart, and return its log."""
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    command = [str(kernel.path / "vmlinux"), "mem=256M", "time-travel=inf-cpu",
               "lpj=1000000", "rootfstype=hostfs", "ro", f"init={work}/init",
               f"uml_dir={work}", "con=null", "con0=null,fd:1",
               "printk.devkmsg=on", "no_console_suspend", "kunit.enable=0",
               *options]
    log = work / "console"
    deadline = time.monotonic() + TIMEOUT_S
    with log.open("w") as console, subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=console, stderr=console,
            start_new_session=True) as uml, log.open(errors="replace") as tail:
        text = ""
        try:
            while (uml.poll() is None and "] reboot: " not in text
                   and time.monotonic() < deadline):
                time.sleep(0.02)
                text += tail.read()
        finally:
            with suppress(ProcessLookupError):
                os.killpg(uml.pid, signal.SIGKILL)
        return text + tail.read()
