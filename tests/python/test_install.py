# SPDX-License-Identifier: GPL-3.0-or-later
"""The module as a user of the documentation, or of an installed copy, meets it."""
import os
import re
import shutil
import site
import sys
from pathlib import Path

import pytest
from gnuradio import mimosm
from support import ROOT, command

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def snippets(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)


BUILD = Path(os.environ["MIMOSM_BUILD"])
# They share the build's list of installed files.
together = pytest.mark.xdist_group("install")


def install(prefix, **variables):
    """As a component, so that the manifest of a real installation stays."""
    words = "cmake", "--install", BUILD, "--component", "Unspecified", "--prefix", prefix
    command(*words, env=os.environ | variables)


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """One that Python searches: .local, in a new home."""
    home = tmp_path_factory.mktemp("home")
    install(home / ".local", HOME=str(home))
    return home / ".local"


@together
def test_an_installed_copy_runs_in_an_empty_environment(prefix, tmp_path):
    empty = {"HOME": str(prefix.parent)}
    # The module comes first, before anything else of GNU Radio.
    script = "from gnuradio import mimosm; print(open('/proc/self/maps').read())"
    loaded = command(sys.executable, "-c", script, env=empty).stdout
    assert str(prefix) in loaded and str(BUILD) not in loaded
    assert (
        "ssk-2tx"
        in command(
            prefix / "bin/mimosm", *"sim --codebook ssk-2tx --n-rx 1 --snr 0".split(), env=empty
        ).stdout
    )
    assert "agrees" in command(prefix / "bin/mimosm", "reproduce", "sttc-r1", env=empty).stdout
    blocks = prefix / "share/gnuradio/grc/blocks"
    assert sorted(os.listdir(blocks)) == sorted(os.listdir(ROOT / "grc"))
    empty["GRC_BLOCKS_PATH"] = str(blocks)
    example = prefix / "share/gnuradio/examples/mimosm/esm_link.grc"
    command(sys.executable, shutil.which("grcc"), "-o", tmp_path, example, env=empty)
    assert "(ber . " in command(sys.executable, tmp_path / "esm_link.py", env=empty).stdout


@together
@pytest.mark.parametrize("system", ["/usr", "/usr/local"])
def test_a_system_prefix_gets_a_folder_that_python_searches_and_is_uninstalled(system, tmp_path):
    install(system, DESTDIR=str(tmp_path))
    (package,) = tmp_path.glob("**/gnuradio/mimosm/__init__.py")
    assert f"/{package.parents[2].relative_to(tmp_path)}" in site.getsitepackages()
    command(f"{tmp_path}{system}/bin/mimosm", "list", env={})
    manifest = f"-DMANIFEST={BUILD}/install_manifest_Unspecified.txt"
    command(
        "cmake",
        manifest,
        "-P",
        ROOT / "cmake/Uninstall.cmake",
        env=os.environ | {"DESTDIR": str(tmp_path)},
    )
    assert [
        path for path in tmp_path.rglob("*") if not path.is_dir() or "mimosm" in path.name
    ] == []


@together
def test_the_doctor_finds_the_usual_faults(tmp_path):
    def report(status, **variables):
        environment = {"HOME": str(tmp_path), **variables}
        return command(tmp_path / "p/bin/mimosm", "doctor", status=status, env=environment).stdout

    install(tmp_path / "p")
    remedies = dict(re.findall(r"export (\w+)=([^$]+)", report(1)))
    assert set(remedies) == {"PYTHONPATH", "GRC_BLOCKS_PATH"}
    assert f"instruction set {mimosm.isa()}" in report(0, **remedies, MIMOSM_ISA=mimosm.isa())
    for library in tmp_path.glob("p/lib*/**/libmimosm-core*"):
        library.unlink()
    text = report(1, PYTHONPATH=str(BUILD / "site"))
    assert "a library is missing" in text and "another copy first" in text


@together
@pytest.mark.parametrize(
    "source, compiler, library",
    [("core.c", "cc", "mimosm-core"), ("blocks.cc", "c++", "gnuradio-mimosm")],
)
def test_outside_programs_build_with_cmake_and_pkg_config(
    source, compiler, library, prefix, tmp_path
):
    folder, options = ROOT / "tests/outside", (
        f"-DBLOCKS={int(compiler == 'c++')}",
        f"-DCMAKE_PREFIX_PATH={prefix}",
    )
    command("cmake", "-G", "Ninja", "-S", folder, "-B", tmp_path, *options)
    command("cmake", "--build", tmp_path)
    (found,) = prefix.glob("lib*/**/pkgconfig")
    flags = command(
        "pkg-config",
        "--cflags",
        "--libs",
        library,
        env=os.environ | {"PKG_CONFIG_PATH": str(found)},
    )
    command(
        compiler, folder / source, *flags.stdout.split(), f"-Wl,-rpath,{found.parent}", cwd=tmp_path
    )
    assert [command(tmp_path / name, env={}).stdout for name in ("program", "a.out")] == [
        "8 bits\n"
    ] * 2


@together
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
