# SPDX-License-Identifier: GPL-3.0-or-later
"""MATLAB's files before -v7.3, after "MAT-File Format" by MathWorks.

SciPy loads a variable whole, and cannot list a file that holds an object such as a string. So this
only finds where the numbers lie, and leaves them there.
"""
import math
import struct
import zlib
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from .storage import BLOCK, Array, Bytes, Refusal, Scratch, Shape, require_fits_memory
from .variables import Cells, Fields, Leaf, Node

HEADER_BYTES = 128
# The types of elements, the classes of arrays, and the flags beside a class.
INT8, INT32, UINT32, SINGLE, DOUBLE, MATRIX, _COMPRESSED = 1, 5, 6, 7, 9, 14, 15
_NUMBERS = dict(zip((1, 2, 3, 4, 5, 6, 7, 9, 12, 13), "i1 u1 i2 u2 i4 u4 f4 f8 i8 u8".split()))
_CELL, _STRUCT, DOUBLE_CLASS, SINGLE_CLASS, _NUMERIC = 1, 2, 6, 7, range(6, 16)
COMPLEX, _LOGICAL = 0x800, 0x200
_NAMED_WITHIN = 4096  # bytes from the start of an array

_Elements = Iterator[tuple[int, Bytes]]


def is_level_5(head: bytes) -> bool:
    return head[124:HEADER_BYTES] in (b"\x00\x01IM", b"\x01\x00MI") and 0 not in head[:4]


class _Reader:
    def __init__(self, order: str) -> None:
        self._order, self._scratch = order, Scratch()

    def elements(self, data: Bytes, place: int = 0) -> _Elements:
        while place + 8 <= data.size:
            kind, size = struct.unpack(f"{self._order}II", data.read(place, 8))
            if kind >> 16:  # up to four bytes share the tag
                yield kind & 0xFFFF, data.part(place + 4, kind >> 16)
                place += 8
            else:
                yield kind, data.part(place + 8, size)
                place += 8 + size + (0 if kind == _COMPRESSED else -size % 8)

    def _integers(self, elements: _Elements) -> Shape:
        data = next(elements)[1]
        return struct.unpack(f"{self._order}{data.size // 4}i", data.head(_NAMED_WITHIN))

    def _header(self, elements: _Elements) -> tuple[int, Shape, str] | None:
        """The flags, shape and name, if the array is of a class that can hold numbers."""
        flags = self._integers(elements)[0]
        if flags & _LOGICAL or flags & 0xFF not in (_CELL, _STRUCT, *_NUMERIC):
            return None
        shape = self._integers(elements)
        return flags, shape, next(elements)[1].head(_NAMED_WITHIN).decode("utf-8", "replace")

    def _struct(self, shape: Shape, elements: _Elements) -> Node:
        (width,), text = self._integers(elements), next(elements)[1].head(BLOCK)
        names = [text[i : i + width].split(b"\0")[0].decode() for i in range(0, len(text), width)]

        def one(index: int) -> Node:
            own = fields[index * len(names) : (index + 1) * len(names)]
            return Fields({name: partial(self.node, data) for name, data in zip(names, own)})

        cells = Cells(shape, one)
        fields = [data for _, data in islice(elements, cells.count * len(names))]
        return one(0) if cells.count == 1 else cells

    def node(self, matrix: Bytes) -> Node:
        if not matrix.size:
            return Leaf((0, 0), lambda: Array.of(np.zeros((0, 0))))
        elements = self.elements(matrix)
        if not (header := self._header(elements)):
            return None
        flags, shape, _ = header
        if flags & 0xFF == _STRUCT:
            return self._struct(shape, elements)
        if flags & 0xFF == _CELL:
            cells = Cells(shape, lambda index: self.node(contents[index]))
            contents = [data for _, data in islice(elements, cells.count)]
            return cells
        parts = [next(elements) for _ in range(2 if flags & COMPLEX else 1)]
        planes = tuple((data, np.dtype(self._order + _NUMBERS[kind])) for kind, data in parts)
        return Leaf(shape, partial(Array, planes, shape, "F"))

    def _inflated(self, data: Bytes, size: int) -> Node:
        return self.node(self._scratch.add(_inflate(data), size).part(8, size))

    def variable(self, kind: int, data: Bytes) -> tuple[str, Callable[[], Node]] | None:
        """A compressed array of numbers is unpacked only when it is loaded."""
        if kind == MATRIX:
            header = self._header(self.elements(data))
            return header and (header[2], cache(partial(self.node, data)))
        if kind != _COMPRESSED:
            raise Refusal(f"is damaged: it has an element of the type {kind} among its variables")
        head = zlib.decompressobj().decompress(data.head(_NAMED_WITHIN), _NAMED_WITHIN)
        if not (header := self._header(self.elements(Bytes.of(head), 8))):
            return None
        (flags, shape, name), (_, size) = header, struct.unpack(f"{self._order}II", head[:8])
        whole: Callable[[], Any] = cache(partial(self._inflated, data, size))
        if flags & 0xFF in _NUMERIC:
            return name, partial(Leaf, shape, lambda: whole().load())
        return name, whole


def _inflate(data: Bytes) -> Iterator[bytes]:
    inflater = zlib.decompressobj()
    for block in data.blocks():
        while block and not inflater.eof:
            yield inflater.decompress(block, BLOCK)
            block = inflater.unconsumed_tail
    yield inflater.flush()


def level_5(data: Bytes) -> Fields:
    reader = _Reader("<" if data.read(HEADER_BYTES - 2, 2) == b"IM" else ">")
    variables = (reader.variable(*element) for element in reader.elements(data, HEADER_BYTES))
    # The one without a name holds the file's objects.
    return Fields({name: node for name, node in filter(None, variables) if name})


def level_4(path: Path) -> Fields:
    from scipy.io import loadmat, whosmat  # slow to import

    def load(name: str, shape: Shape) -> Array:
        require_fits_memory(shape)
        return Array.of(loadmat(path, appendmat=False, variable_names=[name])[name])

    found = [(n, shape) for n, shape, kind in whosmat(path, appendmat=False) if kind == "double"]
    return Fields(
        {n: partial(Leaf, shape, partial(load, n, shape)) for n, shape in found if math.prod(shape)}
    )
