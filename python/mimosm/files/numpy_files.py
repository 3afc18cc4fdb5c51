# SPDX-License-Identifier: GPL-3.0-or-later
"""NumPy's .npy and .npz. Only their headers are parsed, so no pickle is ever loaded."""
import io
import re
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import IO, Any

import numpy as np

from .archives import zip_members
from .storage import Array, Bytes, Choices, Shape, Stored, holds_numbers
from .variables import Fields, Leaf, Node, pick

_START = re.compile(rb"\x93NUMPY[\1\2\3]\0.{2,4}\{", re.DOTALL)
_MOST_HEADER = 1 << 16  # bytes


def is_npy(head: bytes) -> bool:
    return bool(_START.match(head))


def _header(file: IO[bytes]) -> tuple[Shape, bool, np.dtype[Any]]:
    npy: Any = np.lib.format
    read = getattr(npy, f"read_array_header_{min(npy.read_magic(file)[0], 2)}_0")
    shape, by_columns, dtype = read(file)
    return shape, by_columns, dtype


def npy_array(data: Bytes) -> Array:
    head = io.BytesIO(data.head(_MOST_HEADER))
    shape, by_columns, dtype = _header(head)
    values = data.part(head.tell(), data.size - head.tell())
    return Array(((values, dtype),), shape, "F" if by_columns else "C")


def open_npz(path: Path, archive: zipfile.ZipFile, choices: Choices) -> Stored:
    def node(name: str, unpack: Callable[[], Bytes]) -> Node:
        with archive.open(name) as file:
            shape, _, dtype = _header(io.BytesIO(file.read(_MOST_HEADER)))
        return Leaf(shape, lambda: npy_array(unpack())) if holds_numbers(dtype) else None

    children: dict[str, Callable[[], Node]] = {
        name.removesuffix(".npy"): partial(node, name, unpack)
        for name, unpack in zip_members(archive).items()
        if name.endswith(".npy")
    }
    return pick(path, Fields(children), choices.variable, "a NumPy archive", False)
