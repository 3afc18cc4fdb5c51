# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads a scenario: tables of options, whose lists and ranges are swept."""
import math
import re
from argparse import ArgumentTypeError
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from itertools import product
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from ...files.document import MOST_DEPTH, Node, load_document, nearest, normal_key
from ...files.text import numbers
from ..own import OwnLink
from .recipe import OPTIONS, Recipe
from ..spec import Spec

FORMAT = 1
MOST_CURVES, MOST_POINTS = 1000, 10000
GROUPS = ("channel", "sweep", "stop")  # only for the reader's eye
_OWN_LINK_KEYS = ("link", "coding", "coding_block", "snr", "errors", "max_codewords", "seed")
_NUMBERS = re.compile(r"[-+.\de]+([: ]+[-+.\de]+)+", re.IGNORECASE)

Source = str | PathLike[str] | Mapping[str, Any]


@dataclass(frozen=True)
class Entry:
    """One item of `links`, with the scenario's other keys filled in."""

    name: str | None
    place: str
    fixed: dict[str, Any]
    swept: dict[str, list[Any]]
    own: dict[str, OwnLink]

    def recipes(self) -> list[Recipe]:
        return [
            Recipe(self.fixed | dict(zip(self.swept, values)), self.own)
            for values in product(*self.swept.values())
        ]


@dataclass(frozen=True)
class Scenario:
    entries: list[Entry]
    axis: str  # the option that differs along a curve
    title: str | None
    record: dict[str, Any]  # as it was written, with the overrides in place


def _spec_text(node: Node) -> str:
    """{kbest: {k: 8}} and {name: kbest, k: 8} mean kbest:k=8."""
    if not isinstance(node.value, dict):
        return node.text()
    table = node.table()
    if "name" in table:
        name = table.pop("name").text()
    elif len(table) == 1 and isinstance(next(iter(table.values())).value, dict):
        ((name, options),) = table.items()
        name, table = name.replace("_", "-"), options.table()
    else:
        raise node.fail("must be written as NAME:OPTION=VALUE, with no space after the colon")
    return f"{name}:" + ",".join(f"{key}={value.text()}" for key, value in table.items())


def _texts(key: str, node: Node) -> list[str]:
    """A comma starts a new value, unless an option of the last one follows."""
    texts: list[str] = []
    many = OPTIONS[key].many
    for item in node.items():
        text = _spec_text(item)
        if not many and key not in ("n_rx", "sir"):
            if re.fullmatch(r"-?\d+,\d+(e.*)?", text):
                raise node.fail(f"write {text.replace(',', '.')}, or a list with a space after ,")
        for part in map(str.strip, text.split(",")):
            if texts and "=" in part and ":" not in part:
                texts[-1] += f",{part}"
            elif not many and key != "ofdm" and _NUMBERS.fullmatch(part):
                texts += map(str, Node(part, node.place, node.key).read(numbers))
            else:
                texts += part.split() if many and ":" not in part else [part]
    return texts


def _values(key: str, node: Node, own: dict[str, OwnLink]) -> list[Any]:
    option = OPTIONS[key]

    def read_link(text: str) -> Spec:
        if not own:
            raise ValueError("a link of your own needs its Python file, as --plugin FILE")
        return Spec.parse(text, tuple(own))

    read: Callable[[str], Any] = read_link if key == "link" else option.read
    if key in ("channel_file", "code") and not any(isinstance(n.value, dict) for n in node.items()):
        texts = [item.text() for item in node.items()]  # these may have spaces
    else:
        texts = [node.joined()] if option.whole else _texts(key, node)
    try:
        values = [read(text) for text in texts]
    except (ValueError, ArgumentTypeError) as error:
        raise node.fail(error) from None
    return values if option.many else [v for i, v in enumerate(values) if v not in values[:i]]


def flatten(node: Node, more: Iterable[str]) -> dict[str, Node]:
    keys = node.table((*OPTIONS, *GROUPS, *more))
    for group in GROUPS:
        for key, value in keys.pop(group, Node({})).table(OPTIONS).items():
            if key in keys:
                raise value.fail(f"it is also given at {keys[key].place}")
            keys[key] = value
    return keys


def _entry(keys: dict[str, Node], place: str, own: dict[str, OwnLink]) -> Entry:
    name = keys.pop("name").text() if "name" in keys else None
    if "snr" not in keys:
        raise Node("", place).fail(
            "snr is required, as in snr: 10:2:20" if place else "--snr is required"
        )
    fixed, swept = {}, {}
    for key, node in keys.items():
        values = _values(key, node, own)
        if OPTIONS[key].many or len(values) == 1:
            fixed[key] = values if OPTIONS[key].many else values[0]
        else:
            swept[key] = values
    return Entry(name, place, fixed, swept, {s.name: own[s.name] for s in fixed.get("link", [])})


def _check_size(entries: list[Entry]) -> None:
    curves = points = 0
    for entry in entries:
        lists = [v for key, v in entry.fixed.items() if OPTIONS[key].many and key != "offsets"]
        links = math.prod(map(len, [*lists, *entry.swept.values()]))
        curves, points = curves + links, points + links * len(entry.fixed["snr"])
    if curves > MOST_CURVES or points > MOST_POINTS:
        raise ValueError(
            f"the sweep has {curves} links and {points} points, and the limits are "
            f"{MOST_CURVES} and {MOST_POINTS}"
        )


def _axis(node: Node | None, entries: list[Entry]) -> str:
    """With one SNR, a lone swept number takes its place."""

    def is_number(key: str) -> bool:
        values = [v for entry in entries for v in entry.swept.get(key, [entry.fixed.get(key)])]
        return all(isinstance(v, (int, float, complex)) and not v.imag for v in values)

    swept = {key for entry in entries for key in entry.swept if is_number(key)}
    if node is None:
        swept = {"sir"} if "sir" in swept else swept
        lone = len(swept) == 1 and all(len(entry.fixed["snr"]) == 1 for entry in entries)
        return swept.pop() if lone else "snr"
    key = normal_key(node.text()).removesuffix("_db")
    if key not in (*swept, "snr"):
        hint = nearest(key, (*swept, "snr"))
        raise node.fail(f"must be a swept number that every link has, such as {hint}")
    return key


def _beside(folder: Path, keys: dict[str, Node]) -> dict[str, Node]:
    """A scenario's files lie relative to it."""
    if node := keys.get("channel_file"):
        paths = [Node(str(folder / Path(item.text()).expanduser())) for item in node.items()]
        return keys | {"channel_file": Node(paths, node.place, node.key)}
    return keys


def _without(data: Any, keys: Mapping[str, Node]) -> Any:
    if isinstance(data, list):
        return [_without(item, keys) for item in data]
    if not isinstance(data, dict):
        return data
    nested = (*GROUPS, "links")
    return {k: _without(v, keys) if k in nested else v for k, v in data.items() if k not in keys}


def read_scenario(
    root: Node,
    overrides: Mapping[str, Node] | None = None,
    own_links: Iterable[OwnLink] = (),
    folder: Path = Path(),
) -> Scenario:
    """`overrides` replace their keys in every link."""
    shared, overrides = flatten(root, ("format", "title", "axis", "links", "name")), dict(
        overrides or {}
    )
    version, title, axis, listed = (
        shared.pop(k, None) for k in ("format", "title", "axis", "links")
    )
    if version and version.text() != str(FORMAT):
        raise version.fail(f"this version of gr-mimosm reads the format {FORMAT} only")
    Node(overrides).table((*OPTIONS, "axis"))
    axis, own, entries = overrides.pop("axis", axis), {link.name: link for link in own_links}, []
    for item in listed.items() if listed else [Node({}, root.place)]:
        keys = {"codebook": item} if isinstance(item.value, str) else flatten(item, ("name",))
        inherited = shared | overrides
        if "link" in keys:  # it brings its own channel
            inherited = {key: node for key, node in inherited.items() if key in _OWN_LINK_KEYS}
        keys = _beside(folder, {k: n for k, n in shared.items() if k in inherited} | keys)
        keys |= {key: node for key, node in overrides.items() if key in inherited}
        entries.append(_entry(keys, item.place, own))
        _check_size(entries)
    record = _without(root.as_data(), overrides) | {k: n.as_data() for k, n in overrides.items()}
    return Scenario(entries, _axis(axis, entries), title.text() if title else None, record)


def as_node(value: Any, found: list[OwnLink], key: str = "", depth: int = 0) -> Node:
    """Python's values, as if a file had them. Links of the user's own go to `found`."""
    if depth > MOST_DEPTH:
        raise ValueError(f"the scenario is nested deeper than the limit of {MOST_DEPTH} levels")
    if isinstance(value, OwnLink):
        found.append(value)
        name = Node(value.name, "scenario", "link")
        return Node({"link": name}, "scenario") if key == "links" else name
    if isinstance(value, Mapping):
        keys = {normal_key(str(k)): v for k, v in value.items() if v is not None}
        return Node({k: as_node(v, found, k, depth + 1) for k, v in keys.items()}, "scenario", key)
    if isinstance(value, (list, tuple, range)) or (isinstance(value, np.ndarray) and value.ndim):
        if len(value) > MOST_POINTS:
            raise ValueError(f"{key} has more than the limit of {MOST_POINTS} values")
        return Node([as_node(item, found, key, depth + 1) for item in value], "scenario", key)
    return Node(str(value), "scenario", key)


def load_scenario(
    source: Source, overrides: Mapping[str, Node] | None = None, own_links: Iterable[OwnLink] = ()
) -> Scenario:
    own = list(own_links)
    if isinstance(source, Mapping):
        return read_scenario(as_node(source, own), overrides, own)
    return read_scenario(load_document(Path(source)), overrides, own, Path(source).parent)
