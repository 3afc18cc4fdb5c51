# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds an array in a file that holds several, perhaps within groups, structs and cells.

A name is written as in MATLAB or HDF5: data.H, Data/H, csi{3}. Without an index, the arrays of all
cells are stacked along new first axes.
"""
import math
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

import numpy as np

from .notes import counted, note
from .storage import Array, Refusal, Shape, Stored, pair_names, require_fits_memory

MOST_CELLS = 1 << 20
_MOST_DEPTH, _MOST_LISTED = 12, 10000
_INDEX = re.compile(r"[{(](\d+)[})]")

# What `mimosm decode --save` adds to its files, and what that says of them.
SAVED_MARK, SAVED_CHANNEL, SAVED_AXES = "mimosm_frames", "channel", "frame,subcarrier,rx,tx"


@dataclass(frozen=True)
class Leaf:
    shape: Shape
    load: Callable[[], Array]


@dataclass(frozen=True)
class Fields:
    children: dict[str, Callable[[], "Node"]]
    joint: str = "."


@dataclass(frozen=True)
class Cells:
    shape: Shape
    cell: Callable[[int], "Node"]  # counted in column order

    def __post_init__(self) -> None:
        if self.count > MOST_CELLS:
            raise Refusal(f"has {self.count} cells in one array, and the limit is {MOST_CELLS}")

    @property
    def count(self) -> int:
        return math.prod(self.shape)


Node = Leaf | Fields | Cells | None  # None: text, a date, a table and the like


def _is_empty(node: Node) -> bool:
    return isinstance(node, Leaf) and 0 in node.shape


def _paired(node: Node) -> Node:
    """Two fields that are named as real and imaginary parts count as one array."""
    if not isinstance(node, Fields) or not (names := pair_names(node.children)):
        return node
    real, imaginary = (node.children[name]() for name in names)
    if (
        not (isinstance(real, Leaf) and isinstance(imaginary, Leaf))
        or real.shape != imaginary.shape
    ):
        return node
    loaders = real.load, imaginary.load

    def load() -> Array:
        first, second = (loader() for loader in loaders)
        if first.is_complex or second.is_complex:
            raise Refusal("has complex numbers as a real or imaginary part; choose with --variable")
        if first.order != second.order:
            first, second = Array.of(first.whole()), Array.of(second.whole())
        return replace(first, planes=first.planes + second.planes)

    return Leaf(real.shape, load)


def _walk(node: Node, name: str = "", depth: int = 0) -> Iterator[tuple[str, Node, int]]:
    """Every node, with its name and how many cells share that. One cell stands for the others."""
    node = _paired(node)
    yield name, node, 1
    if depth < _MOST_DEPTH and isinstance(node, Fields):
        for key, child in node.children.items():
            yield from _walk(child(), f"{name}{node.joint}{key}" if name else key, depth + 1)
    elif depth < _MOST_DEPTH and isinstance(node, Cells):
        filled = (
            cell for cell in map(node.cell, range(node.count)) if cell and not _is_empty(cell)
        )
        for inner, found, count in _walk(next(filled, None), name, depth + 1):
            yield inner, found, count * node.count


def _listing(root: Node) -> dict[str, tuple[int, int]]:
    """The values in one of each name's arrays, and in all of them."""
    return {
        name: (math.prod(node.shape), math.prod(node.shape) * count)
        for name, node, count in islice(_walk(root), _MOST_LISTED)
        if isinstance(node, Leaf) and not _is_empty(node)
    }


def _only_array(root: Fields) -> str:
    """Single numbers count as notes, and so do smaller arrays in structs beside a plain one."""
    sizes = _listing(root)
    names = [name for name, (each, _) in sizes.items() if each > 1] or list(sizes)
    plain = [name for name in names if name in root.children]
    if len(plain) == 1 and all(sizes[n][1] < sizes[plain[0]][1] for n in names if n != plain[0]):
        return plain[0]
    if len(names) != 1:
        choice = f"; choose one of {', '.join(names[:20])} with --variable" if names else ""
        raise Refusal(f"has {len(names)} arrays of numbers{choice}")
    return names[0]


def _select(node: Node, name: str) -> Node:
    name = name.lstrip("./")
    if not name:
        return _paired(node)
    if index := _INDEX.match(name):
        number, rest = int(index[1]) - 1, name[index.end() :]
        if isinstance(node, Cells):
            return _select(node.cell(number), rest) if 0 <= number < node.count else None
        return _select(node, rest) if isinstance(node, Fields) and number == 0 else None
    if isinstance(node, Cells):
        cell = node.cell
        return Cells(node.shape, lambda i: n if _is_empty(n := cell(i)) else _select(n, name))
    if isinstance(node, Fields):
        ends = [len(name), *(mark.start() for mark in re.finditer(r"[./{(]", name))]
        for end in sorted(ends, reverse=True):
            if name[:end] in node.children:
                return _select(node.children[name[:end]](), name[end:])
    return None


def _stacked(node: Node, path: Path, name: str, depth: int = 0) -> tuple[Leaf, int] | None:
    """One array, and how many of its axes count cells."""
    node = _paired(node)
    if not isinstance(node, Cells) or depth == _MOST_DEPTH:
        return (node, 0) if isinstance(node, Leaf) else None
    cells = [_stacked(node.cell(index), path, name, depth + 1) for index in range(node.count)]
    filled = [cell for cell in cells if cell and not _is_empty(cell[0])]
    if not filled:
        return None
    shapes = Counter(leaf.shape for leaf, _ in filled)
    if len(shapes) > 1:
        found = ", ".join(f"{count} of {shape}" for shape, count in shapes.most_common(4))
        raise Refusal(
            f"has arrays of several shapes in the cells of {name}: {found}. Choose one cell, with "
            "an index such as {1} in --variable"
        )
    outer = tuple(length for length in node.shape if length != 1)
    if len(filled) < len(cells):
        note(f"{path}: left out {counted(len(cells) - len(filled), 'empty cell')} of {name}.")
        outer = (len(filled),)
    if not outer:
        return filled[0]
    shape = outer + filled[0][0].shape
    require_fits_memory(shape)

    def load() -> Array:
        values = np.stack([leaf.load().whole() for leaf, _ in filled])
        return Array.of(values.reshape(shape, order="F"))

    return Leaf(shape, load), len(outer) + filled[0][1]


def pick(path: Path, root: Fields, variable: str | None, form: str, from_matlab: bool) -> Stored:
    saved = SAVED_MARK in root.children
    name = variable or (SAVED_CHANNEL if saved else _only_array(root))
    node = _select(root, name)
    if isinstance(node, Fields):
        name += node.joint + _only_array(node)
        node = _select(root, name)
    if not (found := _stacked(node, path, name or "it")):
        others = ", ".join(list(_listing(root))[:20]) or "none at all"
        raise Refusal(f"has no array of numbers {name!r}, but {others}")
    axes = SAVED_AXES if saved and name == SAVED_CHANNEL else None
    return Stored(found[0].load(), f"{name or 'the parts'} of {form}", axes, from_matlab, found[1])
