# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs ninja behind one line of progress, and keeps all that it prints in build.log.

usage: progress.py FOLDER TARGET...
"""
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

MARK = "[step] "
# A step's rough share of the time, by the first of these that its description has.
COSTS = {"Building CXX": 90, "_kernel.c.o": 5, "": 1}


def cost(line: str) -> int:
    steps = (share for words, share in COSTS.items() if words in line)
    return next(steps) if line.startswith(MARK) else 0


def ninja(folder: Path, *arguments: str) -> "subprocess.Popen[str]":
    return subprocess.Popen(
        ["ninja", *arguments],
        cwd=folder,
        env={**os.environ, "NINJA_STATUS": MARK},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )


def planned(folder: Path, targets: list[str]) -> int:
    """Under its own name, a dry run of the build file would stop at looking for new sources."""
    shutil.copyfile(folder / "build.ninja", folder / "plan.ninja")
    plan = ninja(folder, "-f", "plan.ninja", "-n", *targets).communicate()[0].splitlines()
    return sum(cost(line) for line in plan if "globbed" not in line)


def shown(lines: Iterator[str], total: int) -> Iterator[str]:
    from tqdm import tqdm  # most runs have nothing to build, and should not wait for it

    form = "run: building {percentage:3.0f}% |{bar:20}| {elapsed} so far, about {remaining} left"
    pause, form = (0.2, form) if sys.stderr.isatty() else (30, form + "\n")  # a log gets few lines
    bar = tqdm(total=total, bar_format=form, smoothing=0, mininterval=pause, miniters=1, delay=1)
    with closing(bar):
        for line in lines:
            bar.update(min(cost(line), total - bar.n))
            yield line


def build(folder: Path, targets: list[str]) -> int:
    log, said, status = folder / "build.log", [], 0
    for wanted in (["build.ninja"], targets):  # the first finds new sources
        total = planned(folder, wanted) if wanted is targets else 0
        if wanted is targets and not total:
            break
        with ninja(folder, *wanted) as process, log.open("a", buffering=1) as file:
            assert process.stdout
            for line in shown(process.stdout, total) if total else process.stdout:
                if "globbed" not in line and "no work to do" not in line:
                    file.write(line)
                if not line.startswith((MARK, "ninja: no work", "-- ")):
                    said.append(line)  # a warning or an error
        if status := process.returncode:
            said.append(f"run: the build failed; its full log is {log}\n")
            break
    sys.stderr.writelines(said)
    return status


if __name__ == "__main__":
    try:
        sys.exit(build(Path(sys.argv[1]), sys.argv[2:]))
    except KeyboardInterrupt:
        sys.exit(130)
