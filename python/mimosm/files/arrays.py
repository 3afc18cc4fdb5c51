# SPDX-License-Identifier: GPL-3.0-or-later
"""Gives a stored array its meaning, as a recording or as channel matrices, and says how."""
from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import raw
from .axes import UNUSED, channel_axes, named, recording_axes
from .formats import naming, open_arrays
from .notes import counted, note
from .storage import MOST_ANTENNAS, Array, Choices, Refusal, Stored, require_fits_memory

Signal = NDArray[np.complex64]
AnyPath = str | PathLike[str]


def _choices(axes: Any, variable: Any, datatype: Any, channels: int | None = None) -> Choices:
    for name, text in (("axes", axes), ("variable", variable), ("datatype", datatype)):
        if not isinstance(text, str | None):
            raise ValueError(f"{name} must be text, not {text!r}")
    if datatype and not raw.datatype_name(datatype):
        raise ValueError(
            f"datatype must be {raw.DATATYPES}, or another complex type of SigMF such as ci16_be, "
            f"not {datatype!r}"
        )
    return Choices(variable or None, raw.datatype_name(datatype or ""), channels)


def _ordered(values: NDArray[Any], names: list[str], last: list[str], dtype: Any) -> NDArray[Any]:
    """Complex values, with the axes of these names at the end."""
    last = [name for name in (*last, "part") if name in names]
    values = np.moveaxis(values, [names.index(name) for name in last], range(-len(last), 0))
    with np.errstate(over="ignore", invalid="ignore"):
        if "part" not in names:
            return np.array(values, dtype, order="C")
        parts = np.array(values, np.finfo(dtype).dtype, order="C")
    return np.asarray(parts.view(dtype)[..., 0])


def _tell(path: Path, stored: Stored, axes: str, meaning: str) -> None:
    order = ", in MATLAB's column order" if stored.from_matlab and "=" in axes else ""
    shape = f"the shape {stored.array.shape} with --axes {axes.replace(' ', '')}{order}"
    note(f"Read {path} as {stored.form}: {shape} gives {meaning}.")


@dataclass(frozen=True)
class _Source:
    """The antennas of one array."""

    array: Array
    names: list[str]

    def length(self, name: str) -> int:
        return self.array.shape[self.names.index(name)] if name in self.names else 1

    def take(self, start: int, stop: int) -> Signal:
        values = self.array.read(self.names.index("time"), start, stop, np.complex64)
        samples = _ordered(values, self.names, ["antenna", "time"], np.complex64)
        return samples.reshape(self.length("antenna"), stop - start)


@dataclass(frozen=True)
class Recording:
    """It stays on the disk."""

    sources: list[_Source]
    antennas: list[int]  # those in use, counted through the sources
    samp_rate: float | None

    def __len__(self) -> int:
        return min(source.length("time") for source in self.sources)

    def take(self, start: int, stop: int) -> Signal:
        """[antenna, time], with zeros beyond the ends."""
        first, end = max(start, 0), min(stop, len(self))
        samples = np.zeros((len(self.antennas), stop - start), np.complex64)
        if first < end:
            rows = [row for source in self.sources for row in source.take(first, end)]
            for to, antenna in zip(samples, self.antennas):
                to[first - start : end - start] = rows[antenna]
        return samples


def _source(path: Path, stored: Stored, axes: str | None, channels: int | None) -> _Source:
    axes = axes or recording_axes(stored, channels)
    source = _Source(*named(stored, axes))
    used, shape = [name for name in source.names if name != UNUSED], stored.array.shape
    if not set(used) <= {"antenna", "time", "part"} or used.count("time") != 1:
        raise ValueError(f"a recording's axes are time, and perhaps antenna and part, not {axes}")
    if not source.array.is_complex and "part" not in used:
        raise Refusal(f"is real, so one of its axes {shape} must be part")
    antennas = source.length("antenna")
    if not 1 <= antennas <= MOST_ANTENNAS:
        raise Refusal(
            f"has {antennas} antennas in the shape {shape}, and the limit is {MOST_ANTENNAS}; "
            "--axes or --channels says how else to read it"
        )
    if channels not in (None, antennas):
        raise Refusal(f"has {counted(antennas, 'antenna')}, but --channels is {channels}")
    rate = f" at {stored.samp_rate:g} samples per second" if stored.samp_rate else ""
    size = f"{counted(source.length('time'), 'sample')} of {counted(antennas, 'antenna')}"
    _tell(path, stored, axes, size + rate)
    return source


def load_recording(
    paths: AnyPath | Sequence[AnyPath],
    axes: str | None = None,
    variable: str | None = None,
    datatype: str | None = None,
    channels: int | None = None,
) -> Recording:
    """One file, or several whose antennas are put together. channels: the antennas of each."""
    choices, sources, rates = _choices(axes, variable, datatype, channels), [], set()
    for path in map(Path, [paths] if isinstance(paths, (str, PathLike)) else paths):
        for stored in open_arrays(path, choices):
            with naming(path):
                sources.append(_source(path, stored, axes, channels))
            rates |= {stored.samp_rate} if stored.samp_rate else set()
    antennas = sum(source.length("antenna") for source in sources)
    if not 1 <= antennas <= MOST_ANTENNAS:
        raise ValueError(
            f"a recording must have from 1 to {MOST_ANTENNAS} antennas, not {antennas}"
        )
    if len(rates) > 1:
        found = " and ".join(f"{rate:.10g}" for rate in sorted(rates))
        raise ValueError(f"the antennas of a recording must have one sample rate, not {found}")
    recording = Recording(sources, list(range(antennas)), rates.pop() if rates else None)
    if (longest := max(source.length("time") for source in sources)) > len(recording):
        note(f"Antennas have up to {longest} samples; the {len(recording)} that all have are used.")
    return recording


def with_unit_power(matrices: NDArray[np.complex128], name: str) -> Signal:
    peak = np.abs(matrices).max()
    if peak == 0:
        raise ValueError(f"{name} holds only zeros")
    matrices /= peak  # first, so that the squares cannot overflow
    matrices /= np.sqrt(np.mean(np.abs(matrices) ** 2))
    return matrices.astype(np.complex64)


def _marked(which: NDArray[np.bool_]) -> str:
    return f"{which.sum()} of its {len(which)} matrices, first in number {which.argmax()}"


def report_empty(matrices: NDArray[Any], name: str) -> None:
    empty = ~matrices.any(axis=(1, 2))
    if empty.any():
        note(
            f"Warning: {name} has only zeros in {_marked(empty)}. They are used like the others, "
            f"so {100 * empty.mean():.3g}% of what is sent is lost at any SNR."
        )


def _side_by_side(streams: list[Stored]) -> Stored:
    """The recordings of a collection, as the channels of one."""
    if len(streams) == 1:
        return streams[0]
    if len({stream.array.shape[0] for stream in streams}) > 1:
        raise Refusal("has recordings of several lengths, so they make no matrices")
    require_fits_memory((sum(stream.array.size for stream in streams),))
    array = Array.of(np.column_stack([stream.array.whole() for stream in streams]))
    return raw.stream(array, f"{len(streams)} SigMF recordings")


def _matrices(stored: Stored, axes: str) -> NDArray[np.complex128]:
    require_fits_memory(stored.array.shape)
    array, names = named(stored, axes)
    if "rx" not in names or "tx" not in names:
        raise Refusal(
            f"has the shape {stored.array.shape}, and its axes {axes} must have rx and tx"
        )
    n_rx, n_tx = (array.shape[names.index(name)] for name in ("rx", "tx"))
    if array.size == 0 or max(n_rx, n_tx) > MOST_ANTENNAS:
        raise Refusal(
            f"has the shape {array.shape}, but must hold matrices of 1 to {MOST_ANTENNAS} "
            f"antennas, not {n_rx}x{n_tx}"
        )
    matrices = _ordered(array.whole(), names, ["rx", "tx"], np.complex128).reshape(-1, n_rx, n_tx)
    spoilt, empty = ~np.isfinite(matrices).all(axis=(1, 2)), ~matrices.any(axis=(1, 2))
    if spoilt.any():
        zeros = f", and only zeros in {empty.sum()}" if empty.any() else ""
        raise Refusal(f"has NaN or infinity in {_marked(spoilt)}{zeros}")
    return matrices


def load_channels(
    path: AnyPath | ArrayLike,
    axes: str | None = None,
    variable: str | None = None,
    normalise: bool = True,
    datatype: str | None = None,
) -> Signal:
    """Matrices [item, n_rx, n_tx], scaled once to unit mean power. All other axes become items."""
    choices = _choices(axes, variable, datatype)
    file = Path(path) if isinstance(path, (str, PathLike)) else None
    if not file and np.asarray(path).dtype.kind not in "iufc":
        raise ValueError(f"file must be a path or an array of numbers, not {path!r:.40}")
    name = str(file or "the array")
    found = open_arrays(file, choices) if file else [Stored(Array.of(np.asarray(path)), "")]
    with naming(name):
        stored = _side_by_side(found)
        axes = axes or channel_axes(stored, bool(file))
        exact = _matrices(stored, axes)
    if file:
        count, n_rx, n_tx = exact.shape
        size = f"{counted(count, 'matrix')} of {n_rx} receive by {n_tx} transmit antennas"
        _tell(file, stored, axes, size + ("" if exact.imag.any() else ", all real"))
    with np.errstate(over="ignore"):
        matrices = with_unit_power(exact, name) if normalise else exact.astype(np.complex64)
    if not np.isfinite(matrices).all():
        raise ValueError(f"{name} has values beyond the range of 32-bit floats, so normalise it")
    report_empty(matrices, name)
    return matrices
