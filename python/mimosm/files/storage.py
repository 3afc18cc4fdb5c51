# SPDX-License-Identifier: GPL-3.0-or-later
"""Arrays that stay on the disk and are read a slice at a time, whatever format holds them."""
import io
import math
import tempfile
import weakref
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import accumulate
from pathlib import Path
from typing import IO, Any, Literal

import numpy as np
from numpy.typing import NDArray

MOST_ANTENNAS = 64
MOST_VALUES = 1 << 28  # of an array that must be held in memory
MOST_UNPACKED = 1 << 32  # bytes of one file
BLOCK = 1 << 20  # bytes that are copied at a time
_PAIRS = (("real", "imag"), ("real", "imaginary"), ("re", "im"), ("r", "i"), ("i", "q"))

Shape = tuple[int, ...]


class Refusal(ValueError):
    """A message of our own, as against one from a library's parser. It follows the file's name."""


class _Handle:
    """Closes its file when the last array in it has gone."""

    def __init__(self, file: IO[bytes]) -> None:
        self.file = file
        weakref.finalize(self, file.close)


class Bytes:
    """Pieces of an open file, each a start and a size, that count as one run of bytes."""

    def __init__(self, handle: _Handle, pieces: list[tuple[int, int]]) -> None:
        self._handle, self._starts = handle, [start for start, _ in pieces]
        self._places = [0, *accumulate(size for _, size in pieces)]
        self.size = self._places[-1]

    @classmethod
    def of(cls, source: Path | bytes) -> "Bytes":
        file = open(source, "rb") if isinstance(source, Path) else io.BytesIO(source)
        return cls(_Handle(file), [(0, file.seek(0, io.SEEK_END))])

    def _pieces(self, start: int, size: int) -> Iterator[tuple[int, int]]:
        if start < 0 or size < 0 or start + size > self.size:
            raise Refusal(f"is damaged: it ends {start + size - self.size} bytes too early")
        index, stop = bisect_right(self._places, start) - 1, start + size
        while start < stop:
            end = min(self._places[index + 1], stop)
            yield self._starts[index] + start - self._places[index], end - start
            index, start = index + 1, end

    def parts(self, wanted: Iterable[tuple[int, int]]) -> "Bytes":
        return Bytes(self._handle, [piece for part in wanted for piece in self._pieces(*part)])

    def part(self, start: int, size: int) -> "Bytes":
        return self.parts([(start, size)])

    def read(self, start: int, size: int) -> bytes:
        file, found = self._handle.file, []
        for place, count in self._pieces(start, size):
            file.seek(place)
            found.append(file.read(count))
            if len(found[-1]) < count:
                raise OSError(f"{file.name} became shorter while it was being read")
        return b"".join(found)

    def head(self, most: int, start: int = 0) -> bytes:
        return self.read(start, min(most, self.size - start)) if start < self.size else b""

    def blocks(self) -> Iterator[bytes]:
        return (self.head(BLOCK, start) for start in range(0, self.size, BLOCK))


class Scratch:
    """Where a file is unpacked to: one temporary file without a name, so that no name in an archive
    can reach the file system, and nothing is left behind."""

    def __init__(self, most: float = MOST_UNPACKED) -> None:
        self._handle = _Handle(tempfile.SpooledTemporaryFile(BLOCK))
        self._size, self._most = 0, most

    def expect(self, size: int) -> None:
        if self._size + size > self._most:
            raise Refusal(
                f"unpacks to more than the limit of {MOST_UNPACKED >> 30} GiB; raw samples, .npy "
                "and uncompressed SigMF may have any length"
            )

    def add(self, blocks: Iterable[bytes], size: int = 0) -> Bytes:
        """`size` is what the file declares, so that too much is refused before the work."""
        self.expect(size)
        start, file = self._size, self._handle.file
        for block in blocks:
            self.expect(len(block))
            file.seek(self._size)
            self._size += file.write(block)
        return Bytes(self._handle, [(start, self._size - start)])

    def everything(self) -> Bytes:
        return Bytes(self._handle, [(0, self._size)])

    def copy(self, stream: IO[bytes], size: int) -> Bytes:
        return self.add(iter(lambda: stream.read(BLOCK), b""), size)


def pair_names(names: Iterable[str]) -> tuple[str, str] | None:
    """The real and the imaginary part, if two fields are named so."""
    given = {name.lower(): name for name in names}
    for real, imaginary in _PAIRS:
        if set(given) == {real, imaginary}:
            return given[real], given[imaginary]
    return None


def _fields(dtype: np.dtype[Any]) -> tuple[str, str] | None:
    names = dtype.names or ()
    if [name.lower()[:1] for name in names] in (["r", "i"], ["i", "q"]):
        return names[0], names[1]
    return pair_names(names)


def holds_numbers(dtype: np.dtype[Any]) -> bool:
    if fields := _fields(dtype):
        return all(dtype[name].kind in "iuf" for name in fields)
    return dtype.kind in "iufc"


@dataclass(frozen=True)
class Array:
    """It has two planes if the real and imaginary parts are stored apart."""

    planes: tuple[tuple[Bytes, np.dtype[Any]], ...]
    shape: Shape
    order: Literal["C", "F"] = "C"
    zero: float = 0  # of unsigned samples

    def __post_init__(self) -> None:
        for data, dtype in self.planes:
            if not holds_numbers(dtype):
                raise Refusal(f"is not an array of numbers, but of {str(dtype)[:60]}")
            if min(self.shape, default=0) < 0 or data.size < self.size * dtype.itemsize:
                raise Refusal(f"is damaged: {data.size} bytes do not fill the shape {self.shape}")

    @classmethod
    def of(cls, values: NDArray[Any]) -> "Array":
        return cls(((Bytes.of(values.tobytes()), values.dtype),), values.shape)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def is_complex(self) -> bool:
        return len(self.planes) == 2 or self.planes[0][1].kind in "cV"

    def _stored(self, plane: int, axis: int, start: int, stop: int) -> NDArray[Any]:
        (data, dtype), shape = self.planes[plane], self.shape or (1,)
        slower, faster = (shape[:axis], shape[axis + 1 :])[:: 1 if self.order == "C" else -1]
        step, rows = math.prod(faster) * dtype.itemsize, math.prod(slower)
        if stop - start == shape[axis]:
            step, rows = step * rows, 1
        starts = ((row * shape[axis] + start) * step for row in range(rows))
        values = np.frombuffer(b"".join(data.read(s, (stop - start) * step) for s in starts), dtype)
        return values.reshape((*shape[:axis], stop - start, *shape[axis + 1 :]), order=self.order)

    def read(self, axis: int, start: int, stop: int, dtype: Any = np.complex128) -> NDArray[Any]:
        """A slice of one axis. Pairs become complex numbers of `dtype`, and others keep theirs."""
        parts = [self._stored(plane, axis, start, stop) for plane in range(len(self.planes))]
        if fields := _fields(parts[0].dtype):
            parts = [parts[0][name] for name in fields]
        if len(parts) == 1:
            return parts[0]
        values = np.empty_like(parts[0], dtype)
        with np.errstate(over="ignore", invalid="ignore"):
            values.real, values.imag = parts
            values -= self.zero * (1 + 1j)
        return values

    def whole(self) -> NDArray[Any]:
        require_fits_memory(self.shape)
        return self.read(0, 0, (self.shape or (1,))[0]).reshape(self.shape)

    def reshape(self, shape: Shape, order: Literal["C", "F"]) -> "Array":
        if order == self.order or sum(length > 1 for length in self.shape) < 2:
            return replace(self, shape=shape, order=order)
        return Array.of(self.whole().reshape(shape, order=order))


def require_fits_memory(shape: Shape) -> None:
    if math.prod(shape) > MOST_VALUES:
        raise Refusal(f"has the shape {shape}, and the limit is 2^28 values")


@dataclass(frozen=True)
class Stored:
    """An array, and what its file says about it."""

    array: Array
    form: str  # how it was read, in the user's terms
    axes: str | None = None  # if the format fixes them
    from_matlab: bool = False  # so sizes count in column order
    cell_axes: int = 0  # the first so many axes count cells
    samp_rate: float | None = None


@dataclass(frozen=True)
class Choices:
    """What the user has said about a file."""

    variable: str | None = None
    datatype: str | None = None
    channels: int | None = None

    def refuse_variable(self) -> None:
        if self.variable is not None:
            raise Refusal("holds one array, so leave out --variable")
