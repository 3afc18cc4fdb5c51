# SPDX-License-Identifier: GPL-3.0-or-later
"""Logs of the Linux 802.11n CSI Tool for the Intel 5300 (Halperin, Hu, Sheth and Wetherall, 2011).

A record is a big-endian length of 16 bits, a code, and its content. That of a channel report is a
header and then, for each tone, three unused bits and a pair of signed bytes for each link.
"""
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .notes import counted, note
from .storage import MOST_VALUES, Array, Bytes, Choices, Refusal, Stored

_REPORT, _FRAME = 0xBB, 0xC1  # the codes of a channel report, and of a received frame
_HEADER, _N_RX, _N_TX, _PERMUTATION, _LENGTH = 20, 8, 9, 15, 16  # its size, and places in it
_TONES, _UNUSED_BITS, _MOST_ANTENNAS = 30, 3, 3


def _records(log: bytes) -> Iterator[tuple[int, bytes]]:
    """Each code, and its content. One that was cut off comes with the code -1."""
    place = 0
    while place < len(log):
        end = place + 2 + int.from_bytes(log[place : place + 2], "big")
        if end == place + 2 or end > len(log):
            yield -1, log[place:]
            return
        yield log[place + 2], log[place + 3 : end]
        place = end


def _report_bytes(n_rx: int, n_tx: int) -> int:
    return _HEADER + (_TONES * (16 * n_rx * n_tx + _UNUSED_BITS) + 7) // 8


def _antennas(report: bytes) -> tuple[int, int] | None:
    """None unless its lengths agree with them."""
    if len(report) < _HEADER:
        return None
    n_rx, n_tx = report[_N_RX], report[_N_TX]
    stated = _HEADER + int.from_bytes(report[_LENGTH : _LENGTH + 2], "little")
    possible = 1 <= min(n_rx, n_tx) <= max(n_rx, n_tx) <= _MOST_ANTENNAS
    return (n_rx, n_tx) if possible and len(report) >= stated == _report_bytes(n_rx, n_tx) else None


def is_log(head: bytes) -> bool:
    """Samples may look like one report by chance, but not like a chain of records."""
    records = list(_records(head))
    reports = sum(code == _REPORT and bool(_antennas(content)) for code, content in records)
    whole = sum(len(content) for code, content in records if code in (_REPORT, _FRAME))
    return reports > 2 or reports > 0 and whole > len(head) // 2


def _matrices(reports: NDArray[np.uint8], n_rx: int, n_tx: int) -> NDArray[np.int8]:
    """[packet, tone, chain, tx, part]. The bits run from each byte's least significant one."""
    count = 2 * n_rx * n_tx
    parts = np.empty((len(reports), _TONES, count), np.uint8)
    for tone in range(_TONES):
        first, shift = divmod(8 * _HEADER + tone * (8 * count + _UNUSED_BITS) + _UNUSED_BITS, 8)
        held = reports[:, first : first + count + 1].astype(np.uint16)
        parts[:, tone] = ((held[:, :-1] | held[:, 1:] << 8) >> shift).astype(np.uint8)
    return parts.view(np.int8).reshape(len(reports), _TONES, n_rx, n_tx, 2)


def _in_antenna_order(path: Path, reports: NDArray[np.uint8], n_rx: int, n_tx: int) -> Array:
    """The card sorts its receive chains by strength, and each report names their antennas."""
    antennas = reports[:, _PERMUTATION, None] >> 2 * np.arange(n_rx) & 3
    used = np.sort(antennas, axis=1)
    unknown = np.any(np.diff(used, axis=1) == 0, axis=1)
    if unknown.any():
        note(
            f"{path}: {counted(unknown.sum(), 'report')} name an antenna twice, and stay as stored."
        )
    if len(np.unique(used[~unknown], axis=0)) > 1:
        note(f"{path}: the reports do not all come from the same {n_rx} of the card's antennas.")
    chains = np.where(unknown[:, None], np.arange(n_rx), np.argsort(antennas, axis=1))
    parts = np.take_along_axis(_matrices(reports, n_rx, n_tx), chains[:, None, :, None, None], 2)
    return Array.of(np.ascontiguousarray(parts).view([("re", "i1"), ("im", "i1")])[..., 0])


def open_log(path: Path, data: Bytes, choices: Choices) -> Stored:
    """One array has one number of antennas: the commonest, or that which the variable names."""
    if data.size > 2 * MOST_VALUES:
        raise Refusal(f"is an Intel 5300 log of more than the limit of {MOST_VALUES >> 19} MiB")
    by_name: dict[str, list[bytes]] = {}
    damaged = 0
    for code, content in _records(data.read(0, data.size)):
        if code == -1:
            note(f"{path}: the last {len(content)} bytes are no whole record, and are left out.")
        elif code == _REPORT and (shape := _antennas(content)):
            by_name.setdefault("{}x{}".format(*shape), []).append(content[: _report_bytes(*shape)])
        else:
            damaged += code == _REPORT
    if damaged:
        note(f"{path}: left out {counted(damaged, 'damaged report')}.")
    name = (choices.variable or max(by_name, key=lambda name: len(by_name[name]))).lower()
    if name not in by_name:
        raise Refusal(f"has no reports of {name!r}, but of {' and '.join(by_name)} antennas")
    for other in (other for other in by_name if other != name):
        note(
            f"{path}: left out {counted(len(by_name[other]), 'report')} of {other} antennas; "
            f"--variable {other} reads those instead."
        )
    reports = np.frombuffer(b"".join(by_name[name]), np.uint8).reshape(len(by_name[name]), -1)
    array = _in_antenna_order(path, reports, *map(int, name.split("x")))
    return Stored(array, "an Intel 5300 log", "packet,tone,rx,tx")
