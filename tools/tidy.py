# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs clang-tidy on C and C++ sources, with the flags of a build folder.

usage: tidy.py FOLDER SOURCE...

It spends nearly all its time on the headers of GNU Radio and pybind11. So the C++ sources of a
target are copied into one file, which reads those headers once. They are copied, and not included,
because some checks and the static analyser look at the main file alone.
"""
import json
import os
import re
import shlex
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# Every function is analysed by itself, even if it was also followed from another source.
ALL_FUNCTIONS = ["-Xclang", "-analyzer-inlining-mode=all"]
# With this, clang's <immintrin.h> declares only the instruction sets that the flags enable.
FEWER_INTRINSICS = ["-D__SCE__"]


@dataclass
class Job:
    flags: list[str]
    sources: list[Path] = field(default_factory=list)


def members(source: Path, folder: Path) -> list[Path]:
    """The source itself, or ours within a unit that the build wrote."""
    if not source.is_relative_to(folder):
        return [source]
    names = re.findall(r'^#include "(.*\.cc)"', source.read_text("utf-8"), re.M)
    return [m for name in names for m in members(ROOT / "python/mimosm/bindings" / name, folder)]


@cache
def with_conditions(source: Path) -> frozenset[Path]:
    """Of a source and the core's headers that it reads, those whose lines depend on the flags."""
    text = source.read_text("utf-8")
    found = {source} if re.search(r"^#if(?! COMPILED_ONCE)", text, re.M) else set()
    for name in re.findall(r'^#include "(.*)"', text, re.M):
        header = ROOT / "lib/core" / name
        found |= with_conditions(header) if header.exists() else set()
    return frozenset(found)


def jobs(folder: Path, wanted: set[Path]) -> list[Job]:
    """Each kernel is read for the baseline. For another instruction set, only as many are read as
    it takes to see every line. A source outside the build gets plain flags."""
    found: dict[tuple[str, ...], Job] = {}
    seen: dict[str, set[Path]] = defaultdict(set)  # by target
    for entry in json.loads((folder / "compile_commands.json").read_text("utf-8")):
        _, *flags, _, output, _, _ = shlex.split(entry["command"])  # cc ... -o output -c source
        flags = [flag for flag in flags if not flag.startswith("-fsched")]  # only GCC knows them
        for source in wanted.intersection(members(Path(entry["file"]), folder)):
            target = re.findall(r"([^/]+)\.dir/", output)[0]
            if source.name.endswith("_kernel.c") and not target.endswith("baseline"):
                if with_conditions(source) <= seen[target]:
                    continue
                seen[target] |= with_conditions(source)
            job = found.setdefault(
                (str(source), *flags) if source.suffix == ".c" else (target,), Job(flags)
            )
            job.sources = sorted({*job.sources, source})
    rest = wanted.difference(*(job.sources for job in found.values()))
    outside = [
        Job([f"-I{ROOT}/include", f"-std={'c11' if s.suffix == '.c' else 'c++17'}"], [s])
        for s in rest
    ]
    return sorted(
        [*found.values(), *outside],
        key=lambda job: (job.sources[0].suffix == ".c", -len(job.sources)),
    )


def findings(job: Job, joined: Path) -> str:
    path, places = job.sources[0], []
    flags = job.flags + FEWER_INTRINSICS * (path.suffix == ".c")
    if len(job.sources) > 1:
        lines = []
        for source in job.sources:
            # An #undef lets the check for duplicate includes start anew.
            own = ["#undef MIMOSM_NEXT_SOURCE", *source.read_text("utf-8").splitlines()]
            lines += own
            places += [f"{source}:{number}" for number in range(len(own))]
        joined.write_text("\n".join([*lines, ""]), "utf-8")
        path, flags = joined, flags + ALL_FUNCTIONS + [f"-iquote{s.parent}" for s in job.sources]
    command = ["clang-tidy", "--quiet", f"--config-file={ROOT}/.clang-tidy", str(path), "--"]
    done = subprocess.run(command + flags, capture_output=True, text=True, errors="replace")
    text = done.stdout + (done.stderr or f"clang-tidy failed on {path}\n") * bool(done.returncode)
    return re.sub(rf"{re.escape(str(joined))}:(\d+)", lambda at: places[int(at[1]) - 1], text)


if __name__ == "__main__":
    build = Path(sys.argv[1]).resolve()
    work = jobs(build, {Path(name).resolve() for name in sys.argv[2:] if not name.endswith(".h")})
    (build / "tidy").mkdir(exist_ok=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        copies = (build / "tidy" / f"joined_{number}.cc" for number in range(len(work)))
        said = "".join(dict.fromkeys(pool.map(findings, work, copies)))
    sys.exit(said or 0)
