# SPDX-License-Identifier: GPL-2.0-only
"""
Makes a system's planned changes: all of them, or none.

Whatever takes room is written beside its place first, a copy of each old file
too. Then only renames are left, both to go on and to go back. The loaders plan
a tree before the line that names it, so a system boots after any of them.
"""

from __future__ import annotations

import errno
import os
import signal
import subprocess
from contextlib import suppress
from pathlib import Path

from .. import Error
from .system import System, Tool

REMEDIES = {errno.EACCES: "run it with sudo", errno.EPERM: "run it with sudo",
            errno.EROFS: "remount it with \"mount -o remount,rw\"",
            errno.ENOSPC: "make room there, as by removing an old kernel"}
STOPS = {signal.SIGHUP, signal.SIGINT, signal.SIGTERM}


def _beside(path: Path, kind: str) -> Path:
    """No loader or hook takes a file whose name begins with a dot."""
    return path.with_name(f".{path.name}.auo-{kind}")


def _sync(folder: Path) -> None:
    handle = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(handle)
    finally:
        os.close(handle)


def _stage(path: Path, kind: str, data: bytes, mode: int = 0o644) -> None:
    staged = _beside(path, kind)
    staged.unlink(missing_ok=True)
    with staged.open("xb") as file:
        file.write(data)
        file.flush()
        # FAT has neither owners nor modes.
        with suppress(PermissionError):
            if path.exists():
                mode = path.stat().st_mode
                os.chown(staged, path.stat().st_uid, path.stat().st_gid)
            staged.chmod(mode)
        os.fsync(file.fileno())


def _run(system: System, tool: Tool) -> None:
    path = f"{os.environ.get('PATH', os.defpath)}:/usr/sbin:/sbin"
    try:
        done = subprocess.run(
            [tool.name], env=os.environ | {"PATH": path}, text=True,
            errors="replace", stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    except OSError as error:
        raise Error(f"cannot run {tool.name}: {error.strerror}") from None
    if done.returncode or tool.must_hold and (
            tool.must_hold not in System(system.root).read(tool.output)):
        raise Error(f"{done.stdout.strip()}\n{tool.name} "
                    + ("failed" if done.returncode else "left the panel out")
                    + "; mend what it says above, and try again")


def _tidy(system: System, paths: list[Path], made: list[str]) -> None:
    """Also what a run that was killed has left."""
    for path in paths:
        for kind in "new", "old":
            with suppress(OSError):
                _beside(path, kind).unlink()
    for folder in sorted([*made, *system.spare_folders], reverse=True):
        with suppress(OSError):
            system.path(folder).rmdir()


def commit(system: System) -> None:
    changes = system.changes()
    outputs = [system.path(tool.output) for tool in system.tools
               if tool.output and system.has(tool.output)]
    made = list(system.missing_folders())
    # The files to put back on a failure, and whether each was there before
    touched: dict[Path, bool] = {}
    path = system.root

    os.umask(0o022)
    handlers = {stop: signal.signal(stop, signal.default_int_handler)
                for stop in STOPS}
    try:
        for path in outputs:
            _stage(path, "old", path.read_bytes())
            touched[path] = True
        for path, old, new in changes:
            if new is not None:
                path.parent.mkdir(parents=True, exist_ok=True)
                _stage(path, "new", new,
                       0o755 if path in system.scripts else 0o644)
                if old is not None:
                    _stage(path, "old", old)

        for path, old, new in changes:
            touched[path] = old is not None
            if new is None:
                path.replace(_beside(path, "old"))
            else:
                _beside(path, "new").replace(path)
            _sync(path.parent)
        for tool in system.tools:
            _run(system, tool)
            os.sync()
    except BaseException as error:
        _undo(touched)
        if isinstance(error, OSError):
            remedy = REMEDIES.get(error.errno or 0, "check that file system")
            raise Error(f"cannot write {path}: {error.strerror}; {remedy}. "
                        "Nothing was changed.") from None
        if isinstance(error, Error):
            raise Error(f"{error}. The files are as they were.") from None
        raise
    finally:
        _tidy(system, [*system.planned, *outputs], made)
        for stop, handler in handlers.items():
            signal.signal(stop, handler)


def _undo(touched: dict[Path, bool]) -> None:
    for path, was_there in reversed(touched.items()):
        if not was_there:
            path.unlink(missing_ok=True)
        elif os.path.lexists(_beside(path, "old")):
            _beside(path, "old").replace(path)
    if touched:
        os.sync()
