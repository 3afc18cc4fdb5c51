# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes decoded frames as .npz or .mat. They wait on the disk, and take little memory."""
import math
import struct
import zipfile
from array import array
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import matlab
from .storage import Scratch, Shape
from .variables import SAVED_MARK

SUFFIXES = (".npz", ".mat")
_FORMAT = 1
_TILE_FRAMES, _TILE_VALUES = 512, 1 << 18  # that are transposed at a time
_MOST_MAT_BYTES = (1 << 31) - 1024  # of one variable, with its header


class _Column:
    """One value of each frame. They are kept in column order, so where their last axes differ, the
    NaN that fills up the shorter ones comes at the end."""

    def __init__(self, dtype: np.dtype[Any]) -> None:
        self.dtype, self._scratch, self._places = dtype, Scratch(math.inf), array("q", [0])
        self.each: Shape = ()

    @property
    def shape(self) -> Shape:
        return (len(self._places) - 1, *self.each)

    def add(self, value: NDArray[Any]) -> None:
        self.each = max(self.each, value.shape)
        self._places.append(self._places[-1] + value.size)
        self._scratch.add([value.astype(self.dtype).tobytes("F")])

    def tile(self, frames: range, values: range) -> NDArray[Any]:
        """[frame, value]"""
        data, size = self._scratch.everything(), self.dtype.itemsize
        filling = complex(math.nan, math.nan) if self.dtype.kind == "c" else 0
        tile = np.full((len(frames), len(values)), filling, self.dtype)
        for row, frame in zip(tile, frames):
            start = self._places[frame] + values.start
            count = max(min(len(values), self._places[frame + 1] - start), 0)
            row[:count] = np.frombuffer(data.head(count * size, start * size), self.dtype)
        return tile


def _cut(count: int, most: int) -> Iterator[range]:
    return (range(first, min(first + most, count)) for first in range(0, count, most))


def _element(kind: int, content: bytes) -> bytes:
    return struct.pack("=II", kind, len(content)) + content + bytes(-len(content) % 8)


def _append_to_mat(file: IO[bytes], name: str, column: _Column) -> None:
    """SciPy would need the whole array in memory. Frames are its fastest axis in the file."""
    is_complex, shape = column.dtype.kind == "c", (*column.shape, 1)[: max(len(column.shape), 2)]
    part = np.dtype(np.float32 if is_complex else np.float64)
    flags = matlab.SINGLE_CLASS | matlab.COMPLEX if is_complex else matlab.DOUBLE_CLASS
    head = (
        _element(matlab.UINT32, struct.pack("=II", flags, 0))
        + _element(matlab.INT32, struct.pack(f"={len(shape)}i", *shape))
        + _element(matlab.INT8, name.encode())
    )
    size, takes = math.prod(shape) * part.itemsize, (np.real, np.imag)[: 1 + is_complex]
    padded = size + -size % 8
    file.write(struct.pack("=II", matlab.MATRIX, len(head) + len(takes) * (8 + padded)) + head)
    for take in takes:
        file.write(struct.pack("=II", matlab.SINGLE if is_complex else matlab.DOUBLE, size))
        start = file.tell()
        for frames in _cut(shape[0], _TILE_FRAMES):
            for values in _cut(math.prod(column.each), _TILE_VALUES // len(frames)):
                runs = np.ascontiguousarray(take(column.tile(frames, values)).T, part)
                # Runs of all frames follow each other in the file.
                runs = runs.reshape(1, -1) if len(frames) == shape[0] else runs
                for value, run in zip(values, runs):
                    file.seek(start + (value * shape[0] + frames.start) * part.itemsize)
                    file.write(run.tobytes())
        file.seek(start + size)
        file.write(bytes(padded - size))


class SavedFrames:
    """Each name of a frame's values becomes an array, with frames as its first axis."""

    def __init__(self, path: Path) -> None:
        if path.suffix.lower() not in SUFFIXES:
            raise ValueError(f"the file to save, {path}, must end in {' or '.join(SUFFIXES)}")
        self._is_mat = path.suffix.lower() == ".mat"
        self._columns: dict[str, _Column] = {}

    def add(self, values: dict[str, ArrayLike]) -> None:
        for name, given in values.items():
            value = np.asarray(given)
            if name not in self._columns:
                self._columns[name] = _Column(value.dtype)
            column = self._columns[name]
            column.add(value)
            if self._is_mat and 8 * math.prod(column.shape) > _MOST_MAT_BYTES:
                raise ValueError(f"{name} exceeds a .mat file's limit of 2 GiB; save a .npz file")

    def write(self, path: Path, common: dict[str, Any]) -> None:
        """`common` has what is the same for all frames."""
        common = common | {SAVED_MARK: _FORMAT}
        with open(path, "wb") as file:
            (self._write_mat if self._is_mat else self._write_npz)(file, common)

    def _write_mat(self, file: IO[bytes], common: dict[str, Any]) -> None:
        from scipy.io import savemat  # slow to import

        # MATLAB's integers would turn whatever they are multiplied with into integers.
        savemat(file, {k: v if isinstance(v, str) else np.double(v) for k, v in common.items()})
        for name, column in self._columns.items():
            _append_to_mat(file, name, column)

    def _write_npz(self, file: IO[bytes], common: dict[str, Any]) -> None:
        npy: Any = np.lib.format
        with zipfile.ZipFile(file, "w") as archive:
            for name, value in common.items():
                with archive.open(f"{name}.npy", "w") as member:
                    np.save(member, value)
            for name, column in self._columns.items():
                about = {"descr": column.dtype.str, "fortran_order": False, "shape": column.shape}
                with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                    npy.write_array_header_1_0(member, about)
                    values = range(math.prod(column.each))
                    for frames in _cut(column.shape[0], max(_TILE_VALUES // len(values), 1)):
                        tile = column.tile(frames, values)
                        member.write(tile.reshape((len(frames), *column.each), order="F").tobytes())
