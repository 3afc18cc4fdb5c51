# SPDX-License-Identifier: GPL-3.0-or-later
"""Names the axes of a stored array, as the user says or where its shape leaves no doubt.

The names come in order, with commas between them. "part" is real and imaginary. A size, as in
"item,rx=3,tx=2", gives a flat array that shape.
"""
import math
from itertools import accumulate
from operator import mul

from .storage import MOST_ANTENNAS, Array, Refusal, Shape, Stored

UNUSED = ""  # the name of an axis of length 1 that the user has left out

_SYNONYMS = {
    **dict.fromkeys(("ri", "iq", "reim", "parts", "complex"), "part"),
    **dict.fromkeys(("antennas", "ant", "channel", "channels"), "antenna"),
    **dict.fromkeys(("sample", "samples"), "time"),
    **dict.fromkeys(("receive", "n_rx"), "rx"),
    **dict.fromkeys(("transmit", "n_tx"), "tx"),
}
_USUAL_ANTENNAS = 16  # an axis up to this long could well count antennas


def _parse(axes: str) -> list[tuple[str, int | None]]:
    entries = [entry.partition("=") for entry in axes.lower().replace(" ", "").split(",")]
    names = [_SYNONYMS.get(name, name) for name, _, _ in entries]
    if not all(names) or any(names.count(name) > 1 for name in ("rx", "tx", "part", "antenna")):
        raise ValueError(f"the axes {axes} must each have a name, and rx, tx and part only once")
    if any(mark and not (size.isdecimal() and int(size)) for _, mark, size in entries):
        raise ValueError(f"the sizes in the axes {axes} must be whole numbers from 1 up")
    sizes = [int(size) if size else None for _, _, size in entries]
    return list(zip(names, sizes))


def _resized(shape: Shape, sizes: list[int | None], by_columns: bool) -> Shape | None:
    """Sizes may split axes or join them. To do both at once would scramble the values."""
    known, total = math.prod(filter(None, sizes)), math.prod(shape)
    new = tuple(size or total // known for size in sizes)
    if sizes.count(None) > 1 or math.prod(new) != total:
        return None
    old_ends, new_ends = (
        {1, *accumulate(lengths[:: 1 if by_columns else -1], mul)} for lengths in (shape, new)
    )
    return new if old_ends <= new_ends or new_ends <= old_ends else None


def named(stored: Stored, axes: str) -> tuple[Array, list[str]]:
    """The array in the shape that `axes` asks for, and a name for each of its axes."""
    array, entries = stored.array, _parse(axes)
    if stored.axes and array.is_complex and entries[-1] in (("part", None), ("part", 2)):
        entries.pop()  # a stream of I and Q, whose parts are already paired
        if [name for name, _ in entries] == ["time", "antenna"] and len(array.shape) == 1:
            entries[1] = "antenna", entries[1][1] or 1
    names = [name for name, _ in entries]
    sizes = [size or (2 if name == "part" else None) for name, size in entries]
    if "part" in names and (array.is_complex or sizes[names.index("part")] != 2):
        raise Refusal(
            f"has the shape {array.shape} and is {'complex' if array.is_complex else 'real'}, so "
            f"the axes {axes} do not fit: part is a real array's axis of length 2"
        )
    kept = [axis for axis, length in enumerate(array.shape) if length != 1]
    for places in (range(len(array.shape)), kept):
        if len(places) == len(names) and all(
            size in (None, array.shape[axis]) for size, axis in zip(sizes, places)
        ):
            by_place = dict(zip(places, names))
            return array, [by_place.get(axis, UNUSED) for axis in range(len(array.shape))]
    sized = any(size for _, size in entries)
    if not sized or not (shape := _resized(array.shape, sizes, stored.from_matlab)):
        raise Refusal(f"has the shape {array.shape}, which the axes {axes} do not fit")
    return array.reshape(shape, "F" if stored.from_matlab else "C"), names


def _doubt(shape: Shape, reason: str, readings: list[str]) -> Refusal:
    lines = " or ".join(f"--axes {reading}" for reading in list(dict.fromkeys(readings))[:4])
    return Refusal(f"has the shape {shape}, {reason}; name the axes, as in {lines}")


def recording_axes(stored: Stored, channels: int | None) -> str:
    shape, real = stored.array.shape, not stored.array.is_complex
    lengths = [length for length in shape if length != 1]
    if stored.axes and "time" not in stored.axes:
        raise Refusal("holds channel matrices and no samples; it suits mimosm sim --channel-file")
    if channels and (len(lengths) == 1 or real and lengths[1:] == [2 * channels]):
        order = ["time", f"antenna={channels}", *["part"] * real]
        return ",".join(order[::-1] if stored.from_matlab and len(lengths) == 1 else order)
    if stored.axes:
        return stored.axes
    if not lengths or 0 in shape:
        raise Refusal(f"has the shape {shape}, and so holds no samples")
    time = lengths.index(max(lengths))
    readings = [
        ["time" if a == time else "part" if a == part else "antenna" for a in range(len(lengths))]
        for part in ([a for a, n in enumerate(lengths) if n == 2 and a != time] if real else [-1])
    ]
    lines = [",".join(names) for names in readings[::-1] if names.count("antenna") < 2]
    if len(lines) == 1 and sum(length > MOST_ANTENNAS for length in lengths) == 1:
        return lines[0]
    if lines:
        raise _doubt(shape, "which does not show which axis is which", lines)
    if real and len(lengths) == 1:
        pairs = "part=2,time" if stored.from_matlab else "time,part=2"
        raise _doubt(shape, "and is real. If I and Q alternate in it", [pairs])
    if real and len(lengths) == 2 and lengths[1] % 2 == 0 and time == 0:
        splits = [f"antenna={lengths[1] // 2},part", f"part,antenna={lengths[1] // 2}"]
        raise _doubt(shape, "and is real", [f"time,{split}" for split in splits])
    raise Refusal(
        f"has the shape {shape}{' and is real' * real}, but a recording has the axes time, "
        "perhaps antenna, and if it is real, a part of length 2; name them with --axes"
    )


def _line(count: int, names: dict[int, str]) -> str:
    return ",".join(names.get(axis, "item") for axis in range(count))


def _pairs(shape: Shape, stored: Stored, without: int = -1) -> list[tuple[int, int]]:
    """The axes that could be the antennas, the likeliest first: short, together, and at an end."""
    axes = [a for a, length in enumerate(shape) if length <= MOST_ANTENNAS and a != without]
    end = -1 if stored.from_matlab else 1
    return sorted(
        ((a, b) for a in axes for b in axes if a < b),
        key=lambda pair: (
            min(shape[pair[0]], shape[pair[1]]) == 1,
            max(shape[pair[0]], shape[pair[1]], _USUAL_ANTENNAS),
            pair[1] - pair[0],
            -end * pair[0],
        ),
    )


def _flat_reading(stored: Stored) -> str:
    """Sizes that fit an array whose matrices have been flattened."""
    lengths = [length for length in stored.array.shape if length != 1] or [1]
    parts = not stored.array.is_complex and min(lengths) % 2 == 0
    entries = min(lengths) // (2 if parts else 1)
    if len(lengths) == 1:
        entries = next(size for size in (4, 6, 9, 2, 1) if entries % size == 0)
    n_tx = max(size for size in range(1, math.isqrt(entries) + 1) if entries % size == 0)
    matrix = [f"rx={entries // n_tx}", f"tx={n_tx}", *["part"] * parts]
    items_last = stored.from_matlab if len(lengths) == 1 else lengths[0] < lengths[-1]
    return ",".join([*matrix, "item"] if items_last else ["item", *matrix])


def _has_rival(shape: Shape, pair: tuple[int, int]) -> bool:
    """Whether another axis is as short as the antennas', or a short one lies beside them."""
    most = max(shape[axis] for axis in pair)
    return any(
        1 < length <= max(most, _USUAL_ANTENNAS if len(shape) > 3 and beside else 0)
        for axis, length in enumerate(shape)
        for beside in [axis in (pair[0] - 1, pair[1] + 1)]
        if axis not in pair
    )


def channel_axes(stored: Stored, from_file: bool) -> str:
    """NumPy users put the antennas last, and MATLAB users first. An array in a program has them
    last by the module's convention, so only its parts can be in doubt."""
    shape, count = stored.array.shape, len(stored.array.shape)
    if stored.axes and "rx" in stored.axes:
        return stored.axes
    if 0 in shape:
        raise Refusal(f"has the shape {shape}, and so holds no matrices")
    if stored.axes or not _pairs(shape, stored):
        raise _doubt(shape, "which shows no receive and transmit antennas", [_flat_reading(stored)])
    lines = [_line(count, {a: "rx", b: "tx"}) for a, b in _pairs(shape, stored)]
    if not stored.array.is_complex and 2 in shape and (from_file or count > 3):
        twos = sorted((a for a in range(count) if shape[a] == 2), key=lambda a: a != count - 1)
        paired = [
            _line(count, {a: "rx", b: "tx", part: "part"})
            for part in twos
            for a, b in _pairs(shape, stored, part)[:1]
        ]
        reason = "and is real, so an axis of length 2 may hold real and imaginary parts, or not"
        raise _doubt(shape, reason, [*paired[:3], lines[0]])
    last, first = (count - 2, count - 1), (0, 1)
    ends = [pair for pair in dict.fromkeys((last, first)) if pair in _pairs(shape, stored)]
    in_cells = stored.cell_axes == 1 and count == 3 and last in ends
    if ends and (in_cells or not from_file):
        return _line(count, dict(zip(ends[0], ("rx", "tx"))))
    if not ends or stored.from_matlab and len(ends) > 1 or _has_rival(shape, ends[0]):
        raise _doubt(shape, "which leaves a doubt about the receive and transmit antennas", lines)
    return _line(count, dict(zip(ends[0], ("rx", "tx"))))
