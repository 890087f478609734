# SPDX-License-Identifier: GPL-2.0-only
"""Writes and removes files, with errors that a user can act on."""

import os
from pathlib import Path

from . import Error


def users_path(name: str) -> Path:
    """No shell expands the ~ in --output=~/x, or in EDID=~/file."""
    return Path(os.path.expanduser(name))


def remove(path: Path) -> None:
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        raise Error(f"cannot remove {path}: {error.strerror}") from None


def write(path: Path, data: bytes) -> None:
    """All of it or nothing, as a board may boot from it."""
    new = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with new.open("xb") as file:
            try:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
                new.replace(path)
            finally:
                new.unlink(missing_ok=True)
    except OSError as error:
        raise Error(f"cannot write to {path.parent}: {error.strerror}"
                    ) from None
