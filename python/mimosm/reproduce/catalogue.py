# SPDX-License-Identifier: GPL-3.0-or-later
"""The results that ship with the module."""
import re
from dataclasses import dataclass
from pathlib import Path

from ..files.document import Node, load_document, nearest

SUBJECTS = ("esm", "estimation", "irc", "cbdfb", "precoding", "sttc", "optimum")
_KEYS = ("about", "claim", "holds", "scenario", "compute", "expect", "error", "slow")
# For a scenario: the rate; the level at which to find the SNR; whether curves after the first give
# their gaps to it; and what turns the thesis's SNR into ours.
_SCENARIO_KEYS = ("rate", "at", "gaps", "offset")


@dataclass(frozen=True)
class Result:
    name: str
    keys: dict[str, Node]

    def text(self, key: str, default: str = "") -> str:
        return self.keys[key].text() if key in self.keys else default

    def texts(self, key: str, count: int, default: str = "0") -> list[str]:
        """One value serves all."""
        node = self.keys.get(key, Node(default))
        values = [item.text() for item in node.items()]
        if len(values) not in (1, count):
            raise node.fail(f"must have {count} values, not {len(values)}")
        return values * (count // len(values))


@dataclass(frozen=True)
class Subject:
    name: str
    title: str
    source: str
    results: list[Result]
    left_out: dict[str, str]


def load_subject(name: str) -> Subject:
    keys = load_document(Path(__file__).with_name(f"{name}.yaml")).table(
        ("title", "source", "results", "left_out")
    )
    results = [
        Result(re.sub("[_ ]", "-", f"{name}-{key}"), node.table((*_KEYS, *_SCENARIO_KEYS)))
        for key, node in keys["results"].table().items()
    ]
    left_out = [item.table(("what", "why")) for item in keys["left_out"].items()]
    reasons = {item["what"].text(): item["why"].text() for item in left_out}
    return Subject(name, keys["title"].text(), keys["source"].text(), results, reasons)


def select(subjects: list[Subject], names: list[str]) -> list[Result]:
    """A name is a result's, or its first words."""
    results = [result for subject in subjects for result in subject.results]

    def named(name: str) -> list[Result]:
        return [result for result in results if f"{result.name}-".startswith(f"{name.lower()}-")]

    for name in names:
        if not named(name):
            hint = nearest(name.lower(), [*SUBJECTS, *(result.name for result in results)])
            raise ValueError(f"no result is called {name}; did you mean {hint}? See --list")
    return [r for r in results if not names or any(r in named(name) for name in names)]
