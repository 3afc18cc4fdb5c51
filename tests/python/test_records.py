# SPDX-License-Identifier: GPL-3.0-or-later
"""What is recorded about the module is true of it."""
import re

import public_api
import pytest
import yaml
from gnuradio import mimosm
from gnuradio.mimosm import cli
from support import ROOT, command


def test_the_public_api_is_kept_and_recorded():
    present = public_api.entries()
    assert public_api.lost(present) == []
    assert present <= public_api.recorded(), "run ./run record"


@pytest.mark.parametrize(
    "now, kept",
    [
        ("Python f(a, b=1)", True),
        ("Python f(a, b=1, c='x', d=None)", True),
        ("Python f(a, b=1, c)", False),
        ("Python f(a, b=10)", False),
        ("Python f(a, b=10, c=1)", False),
        ("Python f(a, c=1)", False),
        ("Python f(a)", False),
        ("Python g(a, b=1)", False),
    ],
)
def test_only_new_defaults_keep_an_entry(now, kept):
    assert public_api.is_kept("Python f(a, b=1)", {now}) == kept


def test_a_declaration_may_move_only_to_an_included_header():
    assert public_api.is_kept("C++ thp.h class a", {"C++ vblast_detector.h class a"})
    assert not public_api.is_kept("C++ thp.h class a", {"C++ mapper.h class a"})


def test_the_man_page_has_every_command():
    done = command("man", "--warnings", "-l", ROOT / "docs" / "mimosm.1")
    assert not done.stderr and all(
        re.search(rf"^ +{name}\b", done.stdout, re.M) for name in cli._COMMANDS
    )


def test_the_citation_and_the_manifest_parse():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == mimosm.__version__
    assert (
        yaml.safe_load((ROOT / "MANIFEST.md").read_text().split("---")[0])["title"] == "gr-mimosm"
    )


def test_the_links_of_the_manual_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for name, anchor in re.findall(r"\]\((?!http)([^)# ]*)#?([^) ]*)\)", page.read_text()):
            target = page.parent / name if name else page
            assert target.exists(), (page, name)
            if anchor:
                titles = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
                assert anchor in [re.sub(r"[^\w -]", "", t).replace(" ", "-") for t in titles], (
                    page,
                    anchor,
                )
