# SPDX-License-Identifier: GPL-3.0-or-later
"""What follows from a declaration is current, and agrees with the code behind it."""
import inspect
import pydoc
import re

import generate
import pytest
from argument_cases import VALID
from declarations import ROOT, declarations
from gnuradio import mimosm

EXPORTED = [declared for declared in declarations().values() if declared.is_exported]
each = pytest.mark.parametrize("declared", EXPORTED, ids=lambda declared: declared.name)


def test_the_generated_files_are_current():
    files = generate.tree_files()
    stale = [path for path, text in files.items() if path.read_text() != text]
    assert not stale and set(ROOT.glob("grc/*")) <= set(files), "run ./run record"


def test_help_shows_types_defaults_and_ranges():
    page = pydoc.render_doc(mimosm.kbest_detector, renderer=pydoc.plaintext)
    # Python 3.13 gives each argument a line, behind the margin.
    text = " ".join(re.sub(r"(?m)^ \|", "", page).split()).replace("( ", "(")
    assert "kbest_detector(codebook: codebook | str, n_rx: int, noise_var: float = 1," in text
    assert "set_noise_var(self, noise_var: float) -> None" in text
    assert "k: The paths that are kept." in text and "range is 1 to 1024" in text


@each
def test_no_argument_shows_as_an_object(declared):
    value = getattr(mimosm, declared.name)
    texts = [pydoc.render_doc(value)] if declared.is_function else []
    for member in [] if declared.is_function else vars(value).values():
        texts.append(getattr(member, "__doc__", None) or "")
    assert value.__doc__ and not re.search(r"\w: object\b", "".join(texts))


@pytest.mark.parametrize("name", [d.name for d in EXPORTED if "module" in d.keys])
def test_a_block_in_python_has_its_declared_signature(name):
    found = inspect.signature(getattr(mimosm, name)).parameters.values()
    assert [(p.name, p.default) for p in found] == [
        (p["name"], p.get("default", inspect.Parameter.empty))
        for p in declarations()[name].arguments
    ]


def test_the_headers_have_the_declared_defaults():
    compared = 0
    for declared in EXPORTED:
        header = ROOT / "include/gnuradio/mimosm" / f"{declared.name}.h"
        makes = re.findall(r"sptr make\(([^;]*)\);", header.read_text()) if header.exists() else []
        given = dict(re.findall(r'(\w+) = ("[^"]*"|true|false|[\d.]+)(?=,|$)', ",".join(makes)))
        for parameter in declared.arguments:
            if parameter["name"] in given:
                value = eval(given[parameter["name"]], {"true": True, "false": False})
                assert value == parameter["default"], (declared.name, parameter["name"])
                compared += 1
    assert compared > 150


@pytest.mark.parametrize("make", VALID, ids=lambda make: make.__name__)
def test_the_core_refuses_what_is_outside_a_declared_range(make):
    for parameter in declarations()[make.__name__].arguments:
        if limits := parameter.get("range"):
            step = 1 if parameter["type"]["python"] == "int" else 0.001
            for value in (limits[0] - step, limits[1] + step):
                with pytest.raises(ValueError, match=parameter["name"]):
                    make(**{**VALID[make], parameter["name"]: value})


def test_a_missing_or_unknown_argument_is_named():
    with pytest.raises(TypeError, match="n_rx"):
        mimosm.ml_detector("ssk-2tx")
    with pytest.raises(TypeError, match="holds"):
        mimosm.ml_detector("ssk-2tx", 1, holds=2)
