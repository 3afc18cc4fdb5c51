# SPDX-License-Identifier: GPL-3.0-or-later
"""HDF5 files, among them MATLAB's -v7.3. Links and external storage are ignored, since they could
read other files."""
import math
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from .storage import BLOCK, Array, Bytes, Choices, Refusal, Scratch, Stored, holds_numbers
from .variables import Cells, Fields, Leaf, Node, pick

# The signature, and a version of the superblock with possible sizes of offsets and lengths.
_SUPERBLOCK = re.compile(rb"\x89HDF\r\n\x1a\n([\0\1]....|[\2\3])[\2\4\x08\x10]{2}", re.DOTALL)
_NUMERIC = re.compile(r"double|single|u?int\d+")


def is_hdf5(head: bytes) -> bool:
    """A user block, such as MATLAB's, may come first."""
    return any(_SUPERBLOCK.match(head, place) for place in (0, *(512 << n for n in range(7))))


def _blocks(dataset: Any, index: tuple[int, ...] = ()) -> Iterator[bytes]:
    """Its bytes in order, in whole chunks where they fit a block, as each read unpacks those."""
    axis = len(index)
    row = math.prod(dataset.shape[axis + 1 :]) * dataset.dtype.itemsize
    chunk = dataset.chunks[axis] if dataset.chunks else 1
    if row > BLOCK and dataset.shape[axis] <= dataset.shape[axis + 1]:
        for place in range(dataset.shape[axis]):
            yield from _blocks(dataset, (*index, place))
    else:
        step = max(BLOCK // (row * chunk), 1) * chunk
        for start in range(0, dataset.shape[axis], step):
            yield dataset[(*index, slice(start, start + step))].tobytes()


class _Reader:
    def __init__(self, h5py: Any, file: Any, data: Bytes) -> None:
        self._h5py, self._file, self._data, self._scratch = h5py, file, data, Scratch()
        classes = (item.attrs.get("MATLAB_class") for _, item in zip(range(8), self._items(file)))
        self.from_matlab = data.head(6) == b"MATLAB" or any(c is not None for c in classes)

    def _names(self, group: Any) -> Iterator[str]:
        for name in group:
            if isinstance(group.get(name, getlink=True), self._h5py.HardLink):
                yield name

    def _items(self, group: Any) -> Iterator[Any]:
        return (group[name] for name in self._names(group))

    def _load(self, dataset: Any) -> Array:
        size, start = math.prod(dataset.shape) * dataset.dtype.itemsize, dataset.id.get_offset()
        if size <= BLOCK:
            data = Bytes.of(np.asarray(dataset[()]).tobytes())
        elif (
            start
            and dataset.id.get_storage_size() == size
            and dataset.id.get_type() == self._h5py.h5t.py_create(dataset.dtype)
        ):
            data = self._data.part(start, size)
        else:
            data = self._scratch.add(_blocks(dataset), size)
        if self.from_matlab:  # it stores column by column, so HDF5 shows the axes in reverse
            return Array(((data, dataset.dtype),), dataset.shape[::-1], "F")
        return Array(((data, dataset.dtype),), dataset.shape)

    def _child(self, group: Any, name: Any) -> Node:
        return self.node(group[name])

    def node(self, item: Any) -> Node:
        kind = item.attrs.get("MATLAB_class", "")
        kind = kind.decode() if isinstance(kind, bytes) else str(kind)
        if "MATLAB_empty" in item.attrs:
            return Leaf((0, 0), lambda: Array.of(np.zeros((0, 0))))
        if isinstance(item, self._h5py.Group) and kind in ("", "struct"):
            names = [n for n in self._names(item) if n not in ("#refs#", "#subsystem#")]
            children = {name: partial(self._child, item, name) for name in names}
            return Fields(dict(children), "." if self.from_matlab else "/")
        if not isinstance(item, self._h5py.Dataset) or item.external or item.is_virtual:
            return None
        if item.shape is None:
            return None
        shape = item.shape[::-1] if self.from_matlab else item.shape
        if self.from_matlab and self._h5py.check_ref_dtype(item.dtype) and kind in ("", "cell"):
            cells = Cells(shape, lambda index: self._child(self._file, references[index]))
            references = item[()].ravel()
            return cells
        if holds_numbers(item.dtype) and (not kind or _NUMERIC.fullmatch(kind)):
            return Leaf(shape, partial(self._load, item))
        return None


def open_hdf5(path: Path, data: Bytes, choices: Choices) -> Stored:
    try:
        import h5py
    except ImportError:
        raise Refusal("is an HDF5 or MATLAB v7.3 file, which needs python3-h5py") from None

    with h5py.File(path, "r") as file:
        reader = _Reader(h5py, file, data)
        root = reader.node(file)
        if not isinstance(root, Fields):
            raise Refusal("has 0 arrays of numbers")
        form = "a MATLAB v7.3 file" if reader.from_matlab else "an HDF5 file"
        return pick(path, root, choices.variable, form, reader.from_matlab)
