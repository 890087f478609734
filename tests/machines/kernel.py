# SPDX-License-Identifier: GPL-2.0-only
"""Kernel sources and builds, made once and kept in the cache."""

import fcntl
import hashlib
import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Iterator

from . import CACHE, Error, main, run, say

CROSS = {"arm": "arm-linux-gnueabihf-", "arm64": "aarch64-linux-gnu-",
         "x86_64": "x86_64-linux-gnu-", "um": ""}


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:10]


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keep other processes away from a directory of the cache."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{path}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


@cache
def source(version: str = "6.12") -> Path:
    """The tree that KSRC (for 6.1, KSRC_6_1) names, or else Debian's."""
    variable = "KSRC" if version == "6.12" else "KSRC_6_1"
    if named := os.environ.get(variable):
        if not Path(named, "Kbuild").exists():
            raise Error(f"{variable}={named} is not a kernel source tree")
        return Path(named).resolve()

    archive = Path(f"/usr/src/linux-source-{version}.tar.xz")
    if not archive.exists():
        raise Error(f"no source of Linux {version}: install Debian's "
                    f"linux-source-{version}, or name a tree with {variable}=")
    tree = CACHE / f"source-{version}-{digest(archive.stat().st_size)}"
    with locked(tree):
        if not (tree / ".unpacked").exists():
            say(f"Unpacking {archive.name} into {CACHE}")
            shutil.rmtree(tree, ignore_errors=True)
            tree.mkdir()
            run("tar", "-C", tree, "--strip-components=1", "-xf", archive,
                "--exclude=*/drivers/gpu/drm/amd/include")
            (tree / ".unpacked").touch()
    return tree


@dataclass(frozen=True)
class Kernel:
    """A version, an architecture and fragments from tests/machines/configs."""

    version: str
    arch: str
    fragments: tuple[str, ...]

    @property
    def name(self) -> str:
        return f"{self.arch}-{self.version}"

    def options(self) -> dict[str, str]:
        configs = Path(__file__).with_name("configs")
        lines = [line for name in self.fragments for line in
                 (configs / f"{name}.config").read_text().split()
                 if line.startswith("CONFIG_") and "=" in line]
        return {line.split("=")[0]: line for line in lines}

    @property
    def path(self) -> Path:
        return CACHE / f"{self.name}-{digest(source(self.version))}"

    def make(self) -> list[str]:
        """The command that runs make on this kernel."""
        return ["make", "-C", str(source(self.version)), f"O={self.path}",
                f"ARCH={self.arch}", f"CROSS_COMPILE={CROSS[self.arch]}",
                f"-j{os.cpu_count()}", "--no-print-directory"]

    def build(self) -> Path:
        """Build the kernel unless the cache has it; return its directory."""
        wanted = "\n".join(self.options().values()) + "\n"
        state = wanted + run(CROSS[self.arch] + "gcc", "--version")
        stamp = self.path / ".built"
        with locked(self.path):
            if not stamp.exists() or stamp.read_text() != state:
                stamp.unlink(missing_ok=True)
                self._configure(wanted)
                self._compile()
                stamp.write_text(state)
        return self.path

    def _configure(self, wanted: str) -> None:
        self.path.mkdir(exist_ok=True)
        (self.path / "wanted.config").write_text(wanted)
        run(*self.make(), f"KCONFIG_ALLCONFIG={self.path}/wanted.config",
            "allnoconfig")
        got = (self.path / ".config").read_text().split()
        if lost := [line for line in wanted.split() if line not in got]:
            raise Error(f"kernel {self.name} cannot have {' '.join(lost)}")

    def _compile(self) -> None:
        say(f"Building the {self.name} test kernel, once, in {self.path}")
        image = "zImage" if self.arch == "arm" else "vmlinux"
        log = self.path / "build.log"
        start = time.monotonic()
        with log.open("w") as out, subprocess.Popen(
                [*self.make(), image, "modules"], stdin=subprocess.DEVNULL,
                stdout=out, stderr=out) as make:
            while make.returncode is None:
                try:
                    make.wait(20)
                except subprocess.TimeoutExpired:
                    pass
                say(f"  {log.read_text().count('  CC ')} files in "
                    f"{time.monotonic() - start:.0f} s")
        if make.returncode:
            raise Error(f"the build failed:\n{log.read_text()[-4000:]}")


UML = Kernel("6.12", "um", ("uml", "uml-debug", "uml-kunit"))
UML_6_1 = Kernel("6.1", "um", ("uml", "uml-debug"))
EXYNOS = Kernel("6.12", "arm", ("driver", "exynos"))


def build_named() -> int:
    """Build the kernels named on the command line, such as um-6.12."""
    kernels = {kernel.name: kernel for kernel in (UML, UML_6_1, EXYNOS)}
    for name in sys.argv[1:]:
        kernels[name].build()
    return 0


if __name__ == "__main__":
    main(build_named)
