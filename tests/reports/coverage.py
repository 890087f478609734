# SPDX-License-Identifier: GPL-2.0-only
"""Runs a command that boots the board, and reports the driver's coverage."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from machines import OUT, ROOT, Error, main, module, run
from machines.kernel import UML

LEAST_PERCENT = 95
SOURCES = ("panel-auo-lvds.c", "driver/*.c", "out-of-tree/*.c")


def lines_run(boots: Path, build: Path) -> dict[str, dict[int, bool]]:
    """For each of the driver's files, which lines any boot has run."""
    sources = [path.relative_to(ROOT) for pattern in SOURCES
               for path in ROOT.glob(pattern)]
    ours = {str(build / path): str(path) for path in sources}
    files: dict[str, dict[int, bool]] = {}
    for boot in boots.iterdir():
        for path in sources:
            shutil.copy(build / path.with_suffix(".gcno"), boot)
        for report in run("gcov", "--json-format", "--stdout",
                          *boot.glob("*.gcda")).splitlines():
            for file in json.loads(report)["files"]:
                if not (name := ours.get(file["file"])):
                    continue
                lines = files.setdefault(name, {})
                for line in file["lines"]:
                    number = line["line_number"]
                    lines[number] = lines.get(number) or line["count"] > 0
    return files


def report() -> int:
    with tempfile.TemporaryDirectory() as boots:
        os.environ["AUO_LVDS_COVERAGE"] = boots
        build = module.build(UML)
        if subprocess.run(sys.argv[1:]).returncode:
            raise Error("the tests failed")
        files = lines_run(Path(boots), build)

    OUT.mkdir(exist_ok=True)
    (OUT / "uncovered.txt").write_text("".join(
        f"{name}:{number}: {text}\n" for name in sorted(files)
        for number, text in enumerate(
            (ROOT / name).read_text().splitlines(), 1)
        if files[name].get(number) is False))

    rows = {name: list(files[name].values()) for name in sorted(files)}
    rows["total"] = sum(rows.values(), [])
    for name, hits in rows.items():
        percent = 100 * sum(hits) / len(hits)
        print(f"{name:28}{sum(hits):4} of {len(hits):4} lines {percent:6.1f}%")
    print("The lines that did not run are in out/uncovered.txt")
    if percent < LEAST_PERCENT:
        raise Error(f"less than {LEAST_PERCENT}% of the lines ran")
    return 0


if __name__ == "__main__":
    main(report)
