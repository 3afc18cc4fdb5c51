# SPDX-License-Identifier: GPL-3.0-or-later
"""What GNU Radio's File Meta Sink writes: segments of samples, each after a header.

A header is a serialised PMT dictionary of a fixed size, and then one of extras. Detached headers
follow each other in a second file, whose name ends in .hdr.
"""
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pmt

from . import raw
from .notes import note
from .storage import Array, Bytes, Choices, Refusal, Stored

_HEADER_BYTES = 149
_MOST_SEGMENTS = 1 << 20
_KEYS = ("strt", "bytes", "size", "type", "cplx", "rx_rate")
_SYMBOLS = [b"\x02" + len(key).to_bytes(2, "big") + key.encode() for key in _KEYS]
# By gr::blocks::gr_file_types.
_TYPES = ("i8", "i16", "i32", "i64", "i64", "f32", "f64")


def is_header(head: bytes) -> bool:
    return head[:1] in (b"\x07", b"\x09") and all(key in head[:_HEADER_BYTES] for key in _SYMBOLS)


def detached_headers(path: Path) -> Path | None:
    beside = path.with_name(f"{path.name}.hdr")
    return beside if beside.is_file() and is_header(Bytes.of(beside).head(_HEADER_BYTES)) else None


def _headers(data: Bytes, inline: bool) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each with the place where it ends. One that was cut off ends the file."""
    place, missing = 0, pmt.PMT_NIL
    for _ in range(_MOST_SEGMENTS):
        head = data.head(_HEADER_BYTES, place)
        if len(head) < _HEADER_BYTES:
            return
        if not is_header(head):
            raise Refusal(f"is damaged: the File Meta Sink header at byte {place} is missing")
        stored = pmt.deserialize_str(head)
        header = {k: pmt.to_python(pmt.dict_ref(stored, pmt.intern(k), missing)) for k in _KEYS}
        if header["strt"] < _HEADER_BYTES or header["bytes"] < 0:
            raise Refusal(f"is damaged: the File Meta Sink header at byte {place} is too short")
        place += header["strt"]
        # The sink fills in a segment's size only when it ends, so a killed flowgraph leaves 0.
        if inline and not header["bytes"] and not is_header(data.head(_HEADER_BYTES, place)):
            header["bytes"] = data.size
        header["bytes"] = min(header["bytes"], max(data.size - place, 0)) if inline else 1
        yield place, header
        place += header["bytes"] if inline else 0
    raise Refusal(f"has more than the limit of {_MOST_SEGMENTS} File Meta Sink headers")


def open_meta_sink(path: Path, headers: Path | None, choices: Choices) -> Stored:
    choices.refuse_variable()
    data, pieces, kinds = Bytes.of(path), [], set()
    rates: dict[float, None] = {}
    for place, header in _headers(Bytes.of(headers) if headers else data, not headers):
        if header["bytes"]:
            pieces += [] if headers else [(place, header["bytes"])]
            kinds.add((header["size"], header["type"], header["cplx"]))
            rates[header["rx_rate"]] = None
    if len(kinds) != 1:
        raise Refusal("has headers for several types of item" if kinds else "holds no samples")
    if len(rates) > 1:
        note(f"{path} changes its sample rate; the first, {next(iter(rates)):g}, is used.")
    data, ((size, code, is_complex),) = data if headers else data.parts(pieces), kinds
    form = f"GNU Radio's File Meta Sink with {'detached' if headers else 'inline'} headers"
    part, rate = _TYPES[code], next(iter(rates))
    if choices.datatype or is_complex and part != "i64":
        datatype = choices.datatype or f"c{part}"
        channels = choices.channels or max(size // raw.sample_bytes(datatype), 1)
        return raw.stream(raw.samples(data, datatype, channels), f"{form}, {datatype}", rate)
    dtype = np.dtype(f"<{part[0]}{int(part[1:]) // 8}")
    width = max(size // dtype.itemsize, 1)
    count = data.size // (width * dtype.itemsize)
    array = Array(((data, dtype),), (count, width) if width > 1 else (count,))
    return Stored(array, f"{form}, real {part}", samp_rate=raw.stream(array, "", rate).samp_rate)
