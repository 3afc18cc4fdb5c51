# SPDX-License-Identifier: GPL-3.0-or-later
"""Check the installation, and print the versions and the instruction set."""
# It imports nothing of the package, and tries each import in a new interpreter, as a user's own
# program would.
import shlex
import shutil
import subprocess
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path

Finding = tuple[str, str]  # its kind, and its text

_PACKAGE = Path(__file__).absolute().parent
_NEEDED = ("numpy", "scipy", "matplotlib", "yaml", "tqdm")
_OPTIONAL = {"h5py": "MATLAB v7.3 files", "distributed": "--scheduler"}
_SELF_TEST = """
from gnuradio import mimosm
bits = mimosm.bit_source().process(8000)
tx = mimosm.mapper("esm-4tx8b").process(bits)
rx, csi = mimosm.kronecker_channel(mimosm.channel_stats(4, 4)).process(tx)
found = mimosm.ml_detector("esm-4tx8b", 4).process(rx, csi)
assert (found == bits).all(), "a link without noise has errors"
others = ", ".join(mimosm.available_isas())
print(f"{mimosm.__version__}, instruction set {mimosm.isa()} of {others}")
"""
_COPIES = """
import gnuradio, os
paths = [path + "/mimosm" for path in gnuradio.__path__]
print(*(path for path in paths if os.path.exists(path + "/__init__.py")), sep=":")
"""
_BLOCK_PATHS = """
from gnuradio import gr
from gnuradio.grc.core.Config import Config
print(*Config(gr.version(), prefs=gr.prefs()).block_paths, sep=":")
"""


def _ask(script: str, python: str = sys.executable, ours_first: bool = False) -> tuple[bool, str]:
    """Whether it worked, and the last line that it printed."""
    start = f"import sys; sys.path.insert(0, {str(_PACKAGE.parents[1])!r})\n" * ours_first
    try:
        done = subprocess.run(
            [python, "-c", start + script], capture_output=True, text=True, cwd="/", timeout=120
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        return False, str(error)
    lines = (done.stderr if done.returncode else done.stdout).splitlines()
    return (
        done.returncode == 0,
        (lines or [f"exit status {done.returncode}" * bool(done.returncode)])[-1],
    )


def _export(variable: str, folder: Path) -> str:
    return f"export {variable}={shlex.quote(str(folder))}${{{variable}:+:${variable}}}"


def _environment() -> Iterator[Finding]:
    yield "ok", f"Python {sys.version.split()[0]} at {sys.executable}"
    works, text = _ask("from gnuradio import gr; print(gr.version())")
    if works and text.lstrip("v").startswith("3.10"):
        yield "ok", f"GNU Radio {text}"
    else:
        yield "FAULT", f"this Python needs GNU Radio 3.10, and has: {text}"
    first = shutil.which("python3")
    if works and first and not _ask("from gnuradio import gr", first)[0]:
        yield "note", f"{first} comes first on PATH, but has no GNU Radio; use {sys.executable}"
    for name in (*_NEEDED, *_OPTIONAL):
        works, text = _ask(f"import {name}; print({name}.__version__)")
        if works:
            yield "ok", f"{name} {text}"
        elif name in _OPTIONAL:
            yield "note", f"{_OPTIONAL[name]} would need python3-{name}"
        else:
            yield "FAULT", f"{name} does not import ({text}); install python3-{name}"


def _remedy(problem: str) -> str:
    if "MIMOSM_ISA" in problem:
        return "unset MIMOSM_ISA"
    if "shared object" in problem:
        return "a library is missing or was upgraded; build and install the module again"
    if "mimosm_python" in problem:
        return "it was built for another Python; build and install it again"
    if "unknown base type" in problem or "undefined symbol" in problem:
        return "it was built with another GNU Radio, pybind11 or compiler; build it again"
    return "build and install it again"


def _module() -> Iterator[Finding]:
    works, text = _ask(_SELF_TEST, ours_first=True)
    if works:
        yield "ok", f"gr-mimosm {text}"
    else:
        yield "FAULT", f"gr-mimosm does not run: {text}\nRemedy: {_remedy(text)}"
    works, text = _ask(_COPIES)
    copies = list(dict.fromkeys(Path(path).resolve() for path in text.split(":") if works and path))
    if copies[:1] == [_PACKAGE.resolve()]:
        yield "ok", f"Python finds it in {_PACKAGE}"
    else:
        problem = (
            f"Python finds another copy first, in {copies[0]}"
            if copies
            else "Python does not find it"
        )
        yield "FAULT", f"{problem}\nRemedy: {_export('PYTHONPATH', _PACKAGE.parents[1])}"
    for copy in copies[1:]:
        yield "note", f"there is also a copy in {copy}"


def _companion() -> Iterator[Finding]:
    name = "mimosm_mapper.block.yml"
    works, text = _ask(_BLOCK_PATHS)
    found = [path for path in text.split(":") if works and Path(path, name).exists()]
    beside = [prefix / "share/gnuradio/grc/blocks" for prefix in _PACKAGE.parents]
    own = [folder for folder in beside if (folder / name).exists()]
    if found:
        yield "ok", f"Companion finds the blocks in {found[0]}"
    else:
        remedy = _export("GRC_BLOCKS_PATH", own[0]) if own else "install the module again"
        yield "FAULT", f"Companion does not find the blocks\nRemedy: {remedy}"
    if len({Path(path).resolve() for path in found}) > 1:
        yield "note", f"it also finds them in {', '.join(found[1:])}"
    if not _ask("import gi; gi.require_version('Gtk', '3.0')")[0]:
        yield "FAULT", "Companion and grcc cannot start; install gir1.2-gtk-3.0"


def add_arguments(parser: ArgumentParser) -> None:
    """It has none."""


def run(arguments: Namespace) -> None:
    faults = 0
    for check in (_environment, _module, _companion):
        for kind, text in check():
            print(f"{kind:6} {text}".replace("\n", "\n       "), flush=True)
            faults += kind == "FAULT"
    if faults:
        sys.exit(1)


if __name__ == "__main__":
    run(Namespace())
