# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads a scenario: tables of options, whose lists and ranges are swept."""
import math
import re
from argparse import ArgumentTypeError
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import product
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from ...files.document import MOST_DEPTH, Node, load_document, nearest, normal_key
from ...files.notes import each_once
from ...files.text import numbers
from ..identity import Own
from ..parts.senders import OwnLink
from ..registry import Part, Spec
from .objects import Labels, as_value, is_file, is_table_of_numbers
from .options import CHOOSERS, OPTIONS, OWN_LINK_KEYS
from .recipe import Recipe
from .values import parts_in

FORMAT = 1
MOST_CURVES, MOST_POINTS = 1000, 10000
GROUPS = ("channel", "sweep", "stop")  # only for the reader's eye
LEVELS = ("snr", "ebn0")  # a link has one of them
_WITH_FILES = ("channel_file", "codebook", "tx_corr", "rx_corr")
_NUMBER = re.compile(r"[-+]?[.\d][-+.\de:]*", re.IGNORECASE)
_NUMBERS = re.compile(r"[-+.\de]+([: ]+[-+.\de]+)+", re.IGNORECASE)

Source = str | PathLike[str] | Mapping[str, Any]


@dataclass(frozen=True)
class Entry:
    """One item of `links`, with the scenario's other keys filled in."""

    name: str | None
    place: str
    fixed: dict[str, Any]
    swept: dict[str, list[Any]]

    @property
    def level(self) -> str:
        return "ebn0" if "ebn0" in self.fixed else "snr"

    def recipes(self) -> list[Recipe]:
        return [
            Recipe(self.fixed | dict(zip(self.swept, values)))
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
    lists = {key: value.joined() for key, value in table.items()}
    return f"{name}:" + ",".join(f"{k}=[{v}]" if "," in v else f"{k}={v}" for k, v in lists.items())


def _swept_options(text: str, node: Node) -> list[str]:
    """kbest:k=4,8 means kbest:k=4 and kbest:k=8, and so do k=[4,8] and k=4:4:8."""
    name, _, rest = text.partition(":")
    if "=" not in rest:
        return [text]
    options = []
    for item in re.split(r",(?=[^,=]*=)", rest):
        key, equals, listed = item.partition("=")
        values: list[Any] = []
        for value in map(str.strip, listed.strip().strip("[],").split(",")):
            is_range = ":" in value and _NUMBER.fullmatch(value)
            values += Node(value, node.place, node.key).read(numbers) if is_range else [value]
        options.append([f"{key}{equals}{value}" for value in values])
    if math.prod(map(len, options)) > MOST_CURVES:
        raise node.fail(f"{name} has more than the limit of {MOST_CURVES} combinations")
    return [f"{name}:{','.join(each)}" for each in product(*options)]


def _check_comma(key: str, text: str, node: Node) -> None:
    """In a file, 0,5 may be a half. Elsewhere it is a list, unless that makes no sense."""
    found = re.fullmatch(r"-?\d+,(\d+)(e.*)?", text)
    if not found or OPTIONS[key].many or key in ("n_rx", "sir", "users", "interferers", "packet"):
        return
    senseless = re.match(r"0\d", found[1]) or (key.endswith("_corr") and int(found[1]) > 1)
    if senseless or node.place not in ("", "scenario"):
        listed = text.replace(",", ", ")
        raise node.fail(f"write {text.replace(',', '.')} for one number, or [{listed}] for a list")


def _texts(key: str, node: Node) -> list[str]:
    """A comma starts a new value, unless an option of the last one follows, or a value of that."""
    option, texts = OPTIONS[key], [""]
    names = parts_in(*option.slots)
    for item in node.items():
        text = _spec_text(item)
        is_path = key == "channel_file" or (
            key in _WITH_FILES and is_file(text) and "," not in text
        )
        if isinstance(text, Own) or is_path or key == "code":  # these may have spaces
            texts.append(text)
            continue
        _check_comma(key, text, node)
        for place, part in enumerate(map(str.strip, text.split(","))):
            is_word = (
                place
                and option.slots
                and ":" not in part
                and part.lower().split()[:1] not in [[n] for n in names]
            )
            is_value = "=" in texts[-1] and part and (is_word or _NUMBER.fullmatch(part))
            is_open = texts[-1].count("[") > texts[-1].count("]")
            if texts[-1] and (is_open or is_value or re.match(r"[^:]*=", part)):
                texts[-1] += f",{part}"
            elif not option.many and key != "ofdm" and _NUMBERS.fullmatch(part):
                texts += map(str, Node(part, node.place, node.key).read(numbers))
            else:
                texts += part.split() if option.many and ":" not in part else [part]
    plain = key in ("channel_file", "code")
    return [
        each for text in texts[1:] for each in ([text] if plain else _swept_options(text, node))
    ]


def _values(key: str, node: Node, own: dict[str, Part]) -> list[Any]:
    option = OPTIONS[key]

    def read(text: str) -> Any:
        if isinstance(text, Own):
            return as_value(key, text)
        if key == "link" and not own:
            raise ValueError("a link of your own needs its Python file, as --plugin FILE")
        return Spec.parse(text, own) if key == "link" else option.read(text)

    if key in _WITH_FILES[1:] and is_table_of_numbers(data := node.as_data(), key):
        texts: list[str] = [Own("custom", data)]
    else:
        texts = [node.joined()] if option.whole else _texts(key, node)
    try:
        values = [read(text) for text in texts]
    except (ValueError, ArgumentTypeError, OSError) as error:
        raise node.fail(error) from None
    if not values:
        raise node.fail("has no value")
    return values if option.many else [v for i, v in enumerate(values) if v not in values[:i]]


def flatten(node: Node, more: Iterable[str]) -> dict[str, Node]:
    """`channel` is a group if it holds options, and else itself an option."""
    keys = node.table((*OPTIONS, *GROUPS, *more))
    for group in GROUPS:
        inner = keys.get(group, Node({})).value
        if group in OPTIONS and (not isinstance(inner, dict) or set(inner) & set(parts_in(group))):
            continue
        for key, value in keys.pop(group, Node({})).table(OPTIONS).items():
            if key in keys:
                raise value.fail(f"it is also given at {keys[key].place}")
            keys[key] = value
    return keys


def _merged(outer: Mapping[str, Node], inner: Mapping[str, Node]) -> dict[str, Node]:
    """The inner keys win, and their SNR or Eb/N0 replaces either."""
    replaced = LEVELS if set(LEVELS) & set(inner) else ()
    return {key: node for key, node in outer.items() if key not in replaced} | dict(inner)


def _entry(keys: dict[str, Node], place: str, own: dict[str, Part]) -> Entry:
    name = keys.pop("name").text() if "name" in keys else None
    if not set(LEVELS) & set(keys):
        raise Node("", place).fail(
            "snr is required, as in snr: 10:2:20, or ebn0"
            if place
            else "--snr is required, or --ebn0"
        )
    if set(LEVELS) <= set(keys):
        raise keys["ebn0"].fail("takes the place of the SNR, so give only one of them")
    fixed, swept = {}, {}
    for key, node in keys.items():
        values = _values(key, node, own)
        if OPTIONS[key].many or len(values) == 1:
            fixed[key] = values if OPTIONS[key].many else values[0]
        else:
            swept[key] = values
    return Entry(name, place, fixed, swept)


def _check_size(entries: list[Entry]) -> None:
    curves = points = 0
    for entry in entries:
        lists = [v for key, v in entry.fixed.items() if key in CHOOSERS]
        links = math.prod(map(len, [*lists, *entry.swept.values()]))
        links *= max(entry.swept.get("users", [entry.fixed.get("users", 1)]))
        curves, points = curves + links, points + links * len(entry.fixed[entry.level])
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
        lone = len(swept) == 1 and all(len(entry.fixed[entry.level]) == 1 for entry in entries)
        return swept.pop() if lone else "snr"
    key = normal_key(node.text()).removesuffix("_db").replace("ebn0", "snr")
    values = [
        v
        for e in entries
        for vs in (e.fixed | e.swept).values()
        if isinstance(vs, list)
        for v in vs
    ]
    inner = {k for v in values if isinstance(v, Spec) for k in v.options if k not in OPTIONS}
    if key not in (*swept, *inner, "snr"):
        hint = nearest(key, (*swept, *inner, "snr"))
        raise node.fail(f"must be a swept number that every link has, such as {hint}")
    return key


def _beside(folder: Path, keys: dict[str, Node]) -> dict[str, Node]:
    """A scenario's files lie relative to it."""

    def located(key: str, node: Node) -> Node:
        if isinstance(node.value, list):
            return Node([located(key, item) for item in node.value], node.place, node.key)
        text = node.value
        if type(text) is str and text and (key == "channel_file" or is_file(text)):
            return Node(str(folder / Path(text).expanduser()), node.place, node.key)
        return node

    return {key: located(key, node) if key in _WITH_FILES else node for key, node in keys.items()}


def _without(data: Any, keys: set[str]) -> Any:
    if isinstance(data, list):
        return [_without(item, keys) for item in data]
    if not isinstance(data, dict):
        return data
    nested = {key for key in (*GROUPS, "links") if isinstance(data.get(key), (dict, list))}
    kept = {k: v for k, v in data.items() if k not in keys or (k in nested and k in GROUPS)}
    return {k: _without(v, keys) if k in nested else v for k, v in kept.items()}


@each_once()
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
    axis, labels, entries = overrides.pop("axis", axis), Labels(), []
    own = {str(labels.of(link.name, link)): link.part for link in own_links}
    for item in listed.items() if listed else [Node({}, root.place)]:
        keys = {"codebook": item} if isinstance(item.value, str) else flatten(item, ("name",))
        # A link of one's own brings its channel.
        inherited = OWN_LINK_KEYS if "link" in keys else (*OPTIONS, "name")
        outer, last = ({k: n for k, n in x.items() if k in inherited} for x in (shared, overrides))
        entries.append(
            _entry(_merged(_beside(folder, _merged(outer, keys)), last), item.place, own)
        )
        _check_size(entries)
    replaced = {*overrides, *(LEVELS if set(LEVELS) & set(overrides) else ())}
    record = _without(root.as_data(), replaced) | {k: n.as_data() for k, n in overrides.items()}
    return Scenario(entries, _axis(axis, entries), title.text() if title else None, record)


def as_node(value: Any, labels: Labels, key: str = "", depth: int = 0) -> Node:
    """Python's values, as if a file had them. Objects go as their labels."""
    if depth > MOST_DEPTH:
        raise ValueError(f"the scenario is nested deeper than the limit of {MOST_DEPTH} levels")
    if isinstance(value, Mapping):
        keys = {normal_key(str(k)): v for k, v in value.items() if v is not None}
        keys = {
            "channel" if k == "stats" and "channel" not in keys else k: v for k, v in keys.items()
        }
        return Node({k: as_node(v, labels, k, depth + 1) for k, v in keys.items()}, "scenario", key)
    if own := labels.find(key, value):
        node = Node(own, "scenario", key)
        return (
            Node({"link": node}, "scenario")
            if isinstance(value, OwnLink) and key == "links"
            else node
        )
    if isinstance(value, (list, tuple, range)) or (isinstance(value, np.ndarray) and value.ndim):
        if len(value) > MOST_POINTS:
            raise ValueError(f"{key} has more than the limit of {MOST_POINTS} values")
        return Node([as_node(item, labels, key, depth + 1) for item in value], "scenario", key)
    return Node(str(value), "scenario", key)


def load_scenario(
    source: Source, overrides: Mapping[str, Any] | None = None, own_links: Iterable[OwnLink] = ()
) -> Scenario:
    """`overrides` has nodes, or Python's values."""
    labels, own = Labels(), list(own_links)
    root = as_node(source, labels) if isinstance(source, Mapping) else load_document(Path(source))
    nodes = {key: v for key, v in (overrides or {}).items() if isinstance(v, Node)}
    nodes |= as_node({k: v for k, v in (overrides or {}).items() if k not in nodes}, labels).table()
    outer = {key: nodes.pop(key) for key in ("links", "name", "title") if key in nodes}
    root = Node(root.table() | outer, root.place)
    own += [link for link in labels.values() if isinstance(link, OwnLink)]
    folder = Path() if isinstance(source, Mapping) else Path(source).parent
    return read_scenario(root, nodes, own, folder)
