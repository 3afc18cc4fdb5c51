# SPDX-License-Identifier: GPL-3.0-or-later
"""YAML that people write. Every value stays text until its key says what it is, so 1e-4 is a
number, 10:2:20 a range and "no" a word. Each knows its line, for messages."""
import difflib
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar, Union

import yaml

from .text import plain, read_text

T = TypeVar("T")

MOST_DEPTH, MOST_VALUES = 12, 20000
_TRUTHS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def normal_key(key: str) -> str:
    """In lower case, with _ between its words."""
    return re.sub(r"(?<=[a-z])[ -]+", "_", key.strip().lower())


def nearest(word: str, valid: Iterable[str]) -> str:
    return difflib.get_close_matches(word[:100], list(valid), 1, 0)[0]


@dataclass(frozen=True)
class Node:
    value: Union[str, list["Node"], dict[str, "Node"]]
    place: str = ""  # the file and the line
    key: str = ""

    def fail(self, problem: object) -> ValueError:
        return ValueError(": ".join(filter(None, (self.place, self.key, str(problem)))))

    def text(self) -> str:
        if not isinstance(self.value, str):
            raise self.fail("must be one value, not a list or a table")
        if not self.value:
            raise self.fail("has no value")
        return self.value

    def items(self) -> list["Node"]:
        """One value counts as a list of one."""
        listed = self.value if isinstance(self.value, list) else [self]
        if not listed:
            raise self.fail("is an empty list")
        return [Node(item.value, item.place, self.key) for item in listed]

    def joined(self) -> str:
        """A list as text: commas between its values, and slashes between its lists."""
        if not isinstance(self.value, list):
            return self.text()
        nested = any(isinstance(item.value, list) for item in self.value)
        return ("/" if nested else ",").join(item.joined() for item in self.items())

    def table(self, valid: Iterable[str] | None = None) -> dict[str, "Node"]:
        if not isinstance(self.value, dict):
            raise self.fail("must be a table of keys, each as `key: value` with a space")
        keys = None if valid is None else list(valid)
        for key, node in self.value.items():
            if keys is not None and key not in keys:
                hint = f"; did you mean {nearest(key, keys)}?" if keys else ""
                raise Node("", node.place).fail(f"unknown key {key[:60]!r}{hint}")
        return dict(self.value)

    def read(self, reader: Callable[[str], T]) -> T:
        text = self.joined()
        try:
            return reader(text)
        except ValueError as error:
            raise self.fail(error) from None

    def truth(self) -> bool:
        if self.text().lower() not in _TRUTHS:
            raise self.fail(f"must be true or false, not {self.text()[:40]!r}")
        return _TRUTHS[self.text().lower()]

    def as_data(self) -> Any:
        if isinstance(self.value, dict):
            return {key: node.as_data() for key, node in self.value.items()}
        return self.value if isinstance(self.value, str) else [n.as_data() for n in self.value]


class _Composer:
    """An alias counts with all that it stands for, so a small file cannot become a huge one."""

    def __init__(self, events: Iterator[Any], name: str) -> None:
        self._events, self._name, self._count = events, name, 0
        self._anchors: dict[str, tuple[Node, int]] = {}

    def _children(self, depth: int) -> Iterator[Node]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield self.node(event, depth + 1)

    def _table(self, depth: int) -> dict[str, Node]:
        own: dict[str, Node] = {}
        merged: dict[str, Node] = {}
        children = self._children(depth)
        for name, value in zip(children, children):
            key = normal_key(name.text())
            if key in own:
                raise name.fail(f"the key {key[:60]} comes twice")
            if key == "<<":
                merged = {k: v for part in value.items()[::-1] for k, v in part.table().items()}
            else:
                own[key] = Node(value.value, name.place, key)
        return merged | own

    def node(self, event: Any, depth: int) -> Node:
        here, before = Node("", f"{self._name}, line {event.start_mark.line + 1}"), self._count
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise here.fail(f"*{event.anchor} has no anchor before it")
            node, size = self._anchors[str(event.anchor)]
            self._count += size
        elif event.tag and not re.fullmatch(
            r"tag:yaml.org,2002:(str|int|float|bool|map|seq)", event.tag
        ):
            raise here.fail("YAML tags are not allowed; the file is data, and never code")
        elif isinstance(event, yaml.ScalarEvent):
            node = Node(event.value.strip(), here.place)
        elif depth >= MOST_DEPTH:
            raise here.fail(f"it is nested deeper than the limit of {MOST_DEPTH} levels")
        elif isinstance(event, yaml.SequenceStartEvent):
            node = Node(list(self._children(depth)), here.place)
        else:
            node = Node(self._table(depth), here.place)
        self._count += 1
        if self._count > MOST_VALUES:
            raise here.fail(f"it has more than the limit of {MOST_VALUES} values")
        if event.anchor and not isinstance(event, yaml.AliasEvent):
            self._anchors[event.anchor] = node, self._count - before
        return node


def parse_document(text: str, name: str) -> Node:
    # YAML forbids tabs where editors and spreadsheets like to put them.
    events = iter(yaml.parse(plain(text).expandtabs(2), yaml.BaseLoader))
    found = []
    try:
        for event in events:
            if isinstance(event, yaml.NodeEvent):
                node = _Composer(events, name).node(event, 0)
                found += [node] if node.value != "" else []
            if len(found) > 1:
                raise found[1].fail("a second document starts here, and only one is allowed")
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise ValueError(f"{name}{line}: this is not valid YAML: {error.problem}") from None
    except yaml.YAMLError as error:
        raise ValueError(f"{name} is not valid YAML: {error}") from None
    if not found:
        raise ValueError(f"{name} is empty")
    return found[0]


def load_document(path: Path) -> Node:
    return parse_document(read_text(path), str(path))
