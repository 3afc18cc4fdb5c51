# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes decoded frames as .npz or .mat. They wait on the disk, and take little memory."""
import math
import struct
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import matlab
from .storage import BLOCK, Scratch, Shape
from .variables import SAVED_MARK

SUFFIXES = (".npz", ".mat")
_FORMAT = 1
_MOST_MAT_BYTES = (1 << 31) - 1024  # of one variable, with its header


@dataclass
class _Column:
    """One value of each frame. Their last axes may differ, and are filled up with NaN."""

    dtype: np.dtype[Any]
    each: Shape
    lengths: list[int] = field(default_factory=list)
    scratch: Scratch = field(default_factory=lambda: Scratch(math.inf))

    @property
    def shape(self) -> Shape:
        return (len(self.lengths), *self.each)

    def add(self, value: NDArray[Any]) -> None:
        self.each = max(self.each, value.shape)
        self.lengths.append(value.size)
        self.scratch.add([value.astype(self.dtype).tobytes()])

    def blocks(self) -> Iterator[NDArray[Any]]:
        """[frame, ...], some frames at a time."""
        data = self.scratch.everything()
        step, place = max(4 * BLOCK // (math.prod(self.each) * self.dtype.itemsize), 1), 0
        for first in range(0, len(self.lengths), step):
            lengths = self.lengths[first : first + step]
            shape = (len(lengths), *(self.each or (1,)))
            block = np.full(shape, np.nan if self.dtype.kind == "c" else 0, self.dtype)
            for row, length in zip(block, lengths):
                values = np.frombuffer(data.read(place, length * self.dtype.itemsize), self.dtype)
                values = values.reshape(*row.shape[:-1], -1)
                row[..., : values.shape[-1]] = values
                place += values.nbytes
            yield block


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
        start, frame = file.tell(), 0
        for block in column.blocks():
            runs = np.ascontiguousarray(take(block).T, part).reshape(-1, len(block))
            for index, run in enumerate(runs):
                file.seek(start + (index * shape[0] + frame) * part.itemsize)
                file.write(run.tobytes())
            frame += len(block)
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
                self._columns[name] = _Column(value.dtype, value.shape)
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
                    for block in column.blocks():
                        member.write(block.tobytes())
