# SPDX-License-Identifier: GPL-3.0-or-later
"""Gives a stored array its meaning: a recording, or channel matrices.

`axes` names the axes in order, with commas between them. "part" is real and imaginary. A size, as
in "item,rx=3,tx=2", gives a flat array that shape.
"""
import math
from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .formats import MOST_BYTES, Stored, open_array

Signal = NDArray[np.complex64]
AnyPath = str | PathLike[str]

_MOST_ANTENNAS = 64
_SYNONYMS = {
    **dict.fromkeys(("ri", "iq", "reim", "parts", "complex"), "part"),
    **dict.fromkeys(("antennas", "ant", "channel", "channels"), "antenna"),
    **dict.fromkeys(("sample", "samples"), "time"),
    **dict.fromkeys(("receive", "n_rx"), "rx"),
    **dict.fromkeys(("transmit", "n_tx"), "tx"),
}


def _named(array: NDArray[Any], axes: str, path: Path) -> tuple[NDArray[Any], list[str]]:
    entries = [entry.partition("=") for entry in axes.lower().replace(" ", "").split(",")]
    names = [_SYNONYMS.get(name, name) for name, _, _ in entries]
    misfit = ValueError(f"the axes {axes} do not fit {path}, which has the shape {array.shape}")
    if not all(names) or any(names.count(name) > 1 for name in ("rx", "tx", "part", "antenna")):
        raise ValueError(f"the axes {axes} must each have a name, and rx, tx and part only once")
    if any(size for _, _, size in entries):
        try:
            sizes = [
                int(size or (2 if n == "part" else -1)) for n, (*_, size) in zip(names, entries)
            ]
            array = array.reshape(sizes) if len(sizes) != array.ndim else array
        except ValueError:
            raise misfit from None
        if any(size not in (-1, length) for size, length in zip(sizes, array.shape)):
            raise misfit
    if len(names) != array.ndim:
        raise misfit
    if "part" in names and (array.shape[names.index("part")] != 2 or array.dtype.kind == "c"):
        raise misfit
    return array, names


def _as_complex(array: NDArray[Any], paired: bool, dtype: Any, zero: float = 0) -> NDArray[Any]:
    """With `paired`, the last axis has the parts."""
    if not paired:
        return np.array(array, dtype, order="C")
    parts = np.array(array, np.finfo(dtype).dtype, order="C")
    parts -= zero
    return np.asarray(parts.view(dtype)[..., 0])


def _ambiguous(path: Path, shape: tuple[int, ...], example: str) -> ValueError:
    return ValueError(
        f"{path} has the shape {shape}, which does not show which axis is which; "
        f"name them, as in --axes {example}"
    )


@dataclass(frozen=True)
class Recording:
    """It stays on the disk, where the format allows that."""

    antennas: list[NDArray[Any]]  # each [time] or [time, part]
    samp_rate: float | None
    zero: float

    def __len__(self) -> int:
        return min(map(len, self.antennas))

    def take(self, start: int, stop: int) -> Signal:
        """[antenna, time], with zeros beyond the ends."""
        first, end = min(max(start, 0), len(self)), max(min(stop, len(self)), 0)
        samples = np.zeros((len(self.antennas), stop - start), np.complex64)
        with np.errstate(over="ignore", invalid="ignore"):
            for row, stored in zip(samples, self.antennas):
                part = _as_complex(stored[first:end], stored.ndim == 2, np.complex64, self.zero)
                row[first - start : first - start + len(part)] = part
        return samples


def _guess_recording(array: NDArray[Any], path: Path) -> str:
    real, shape = array.dtype.kind != "c", array.shape
    names = ["time" if length > _MOST_ANTENNAS else "antenna" for length in shape]
    if real and shape.count(2) == 1:
        names[shape.index(2)] = "part"
    if names.count("time") != 1 or names.count("antenna") > 1 or (real and "part" not in names):
        raise _ambiguous(path, shape, "antenna,time" + ",part" * real)
    return ",".join(names)


def _antennas(stored: Stored, axes: str | None, path: Path) -> list[NDArray[Any]]:
    array, names = _named(
        stored.array, axes or stored.axes or _guess_recording(stored.array, path), path
    )
    order = [name for name in ("antenna", "time", "part") if name in names]
    if sorted(order) != sorted(names) or "time" not in names:
        raise ValueError(f"a recording's axes are time, and perhaps antenna and part, not {axes}")
    if array.dtype.kind != "c" and "part" not in names:
        raise ValueError(f"{path} is real, so one of its axes {array.shape} must be part")
    array = array.transpose([names.index(name) for name in order])
    if "antenna" in names and not 1 <= len(array) <= _MOST_ANTENNAS:
        raise ValueError(f"{path} has {len(array)} antennas in the shape {stored.array.shape}")
    return list(array) if "antenna" in names else [array]


def load_recording(
    paths: AnyPath | Sequence[AnyPath], axes: str | None = None, variable: str | None = None
) -> Recording:
    """One file, or several whose antennas are put together."""
    files = [Path(path) for path in ([paths] if isinstance(paths, (str, PathLike)) else paths)]
    opened = [open_array(path, variable) for path in files]
    if len({stored.zero for stored in opened}) != 1:
        raise ValueError("a recording needs one or more files, with one kind of sample")
    rows = [row for stored, path in zip(opened, files) for row in _antennas(stored, axes, path)]
    return Recording(rows, opened[0].samp_rate, opened[0].zero)


def _guess_channels(stored: Stored, path: Path) -> str:
    """NumPy users put the antennas last, and MATLAB users first."""
    array, shape = stored.array, stored.array.shape
    if len(shape) < 2 or array.size == 0:
        raise ValueError(
            f"{path} has the shape {shape}, but must hold one or more matrices, with receive and "
            "transmit antennas as its last two axes, or as --axes says"
        )
    first, last = (max(pair) <= _MOST_ANTENNAS for pair in (shape[:2], shape[-2:]))
    items, real = ["item"] * (len(shape) - 2), array.dtype.kind != "c"
    if real and len(shape) > 3 and shape[-1] == 2 and shape[-3] <= _MOST_ANTENNAS:
        raise _ambiguous(path, shape, ",".join([*items[1:], "rx,tx,part"]))
    if not (first or last) or (items and first and last and stored.from_matlab):
        raise _ambiguous(path, shape, ",".join(["rx,tx", *items]))
    return ",".join([*items, "rx,tx"] if last else ["rx,tx", *items])


def with_unit_power(matrices: NDArray[np.complex128], name: str) -> Signal:
    peak = np.abs(matrices).max()
    if peak == 0:
        raise ValueError(f"{name} holds only zeros")
    matrices /= peak  # first, so that the squares cannot overflow
    matrices /= np.sqrt(np.mean(np.abs(matrices) ** 2))
    return matrices.astype(np.complex64)


def _stored(file: AnyPath | ArrayLike, variable: str | None) -> tuple[Stored, Path]:
    if isinstance(file, (str, PathLike)):
        return open_array(Path(file), variable), Path(file)
    array = np.asarray(file)
    if array.dtype.kind not in "iufc":
        raise ValueError(f"file must be a path or an array of numbers, not {file!r:.40}")
    return Stored(array), Path("the array")


def load_channels(
    path: AnyPath | ArrayLike,
    axes: str | None = None,
    variable: str | None = None,
    normalise: bool = True,
) -> Signal:
    """Matrices [item, n_rx, n_tx], scaled once to unit mean power. All other axes become items."""
    for name, text in (("axes", axes), ("variable", variable)):
        if not isinstance(text, str | None):
            raise ValueError(f"{name} must be text, not {text!r}")
    stored, path = _stored(path, variable or None)
    array = stored.array
    if array.size * 16 > MOST_BYTES:
        raise ValueError(f"{path} has the shape {array.shape}, and the limit is 2^28 values")
    if stored.axes:  # a stream of samples, with each matrix in its channels
        array = _as_complex(array, "part" in stored.axes, np.complex128, stored.zero)
        if not axes:
            raise _ambiguous(path, array.shape, "item,rx=2,tx=2")
    array, names = _named(array, axes or _guess_channels(stored, path), path)
    last = [name for name in ("rx", "tx", "part") if name in names]
    if last[:2] != ["rx", "tx"]:
        raise ValueError(
            f"the axes {axes} must include rx and tx; {path} has the shape {array.shape}"
        )
    array = np.moveaxis(array, [names.index(name) for name in last], range(-len(last), 0))
    matrices = _as_complex(array, "part" in names, np.complex128)
    if matrices.size == 0 or max(matrices.shape[-2:]) > _MOST_ANTENNAS:
        raise ValueError(f"{path} gives matrices of the shape {matrices.shape}; the limit is 64x64")
    matrices = matrices.reshape(math.prod(matrices.shape[:-2]), *matrices.shape[-2:])
    spoilt = np.flatnonzero(~np.isfinite(matrices).all(axis=(1, 2)))
    if spoilt.size:
        raise ValueError(
            f"{path} has NaN or infinity in {spoilt.size} of its {len(matrices)} "
            f"matrices, first in number {spoilt[0]}"
        )
    return with_unit_power(matrices, str(path)) if normalise else matrices.astype(np.complex64)
