# SPDX-License-Identifier: GPL-3.0-or-later
"""The module as a user of the documentation, or of an installed copy, meets it."""
import os
import re
import sys

import pytest
from support import ROOT, command

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def snippets(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    command("cmake", "--install", os.environ["MIMOSM_BUILD"], "--prefix", folder)
    return folder


def test_an_installed_copy_runs_without_the_build_tree(prefix):
    (package,) = prefix.glob("**/gnuradio/mimosm/__init__.py")
    environment = {"PYTHONPATH": str(package.parents[2]), "HOME": str(prefix)}
    # The module comes first, before anything else of GNU Radio.
    script = "from gnuradio import mimosm; print(open('/proc/self/maps').read())"
    loaded = command(sys.executable, "-c", script, env=environment).stdout
    assert "libmimosm-core" in loaded and os.environ["MIMOSM_BUILD"] not in loaded
    words = "sim --codebook ssk-2tx --n-rx 1 --snr 0".split()
    assert "ssk-2tx" in command(prefix / "bin/mimosm", *words, env=environment).stdout
    assert {path.name for path in prefix.glob("share/gnuradio/grc/blocks/*")} == set(
        os.listdir(ROOT / "grc")
    )


def test_the_c_example_builds_on_the_installed_core(prefix, tmp_path):
    (tmp_path / "main.c").write_text(*snippets(ROOT / "docs/architecture.md", "c"))
    (library,) = prefix.glob("**/libmimosm-core.so")
    command(
        "cc",
        "-std=c11",
        "-pedantic-errors",
        "main.c",
        f"-I{prefix}/include",
        library,
        f"-Wl,-rpath,{library.parent}",
        cwd=tmp_path,
    )
    assert command(tmp_path / "a.out").stdout == "0.707 -0.707\n"


@pytest.mark.parametrize(
    "page", [page for page in PAGES if snippets(page, "python")], ids=lambda page: page.name
)
def test_python_examples_print_what_they_say(page, tmp_path):
    script = "\n".join(snippets(page, "python"))
    printed = command(sys.executable, "-c", script, cwd=tmp_path).stdout
    assert printed.splitlines() == re.findall(r"^print\(.*\)  # (.*)$", script, re.MULTILINE)
