# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes the frames of a wifi_rx as a pcap file with radiotap headers, which Wireshark reads."""
import struct
import zlib
from typing import IO, Any

_MAGIC, _VERSION, _SNAP_LENGTH, _RADIOTAP = 0xA1B2C3D4, (2, 4), 1 << 17, 127
_SAMPLES_PER_MICROSECOND = 20
# The bits of radiotap's fields, and the flags within them.
_TIME, _FLAGS, _RATE, _MCS, _AMPDU = 1 << 0, 1 << 1, 1 << 2, 1 << 19, 1 << 20
_HAS_FCS, _ALL_KNOWN, _SHORT_GUARD, _STBC_STEP = 0x10, 0x3F, 0x04, 0x20
_LAST_IS_KNOWN, _IS_LAST = 0x04, 0x08


class PcapWriter:
    """Times count from the first sample."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file, self._frames = file, 0
        file.write(struct.pack("<IHHiIII", _MAGIC, *_VERSION, 0, 0, _SNAP_LENGTH, _RADIOTAP))

    def add(self, frame: dict[str, Any]) -> None:
        """`frame` is one of those that wifi_rx.process returns."""
        self._frames += 1
        microseconds = max(frame["start"], 0) // _SAMPLES_PER_MICROSECOND
        for number, packet in enumerate(frame["packets"], 1):
            header = self._radiotap(frame, microseconds, number == len(frame["packets"]))
            record = header + packet + struct.pack("<I", zlib.crc32(packet))
            sizes = len(record), len(record)
            self._file.write(struct.pack("<IIII", *divmod(microseconds, 10**6), *sizes) + record)

    def _radiotap(self, frame: dict[str, Any], microseconds: int, last: bool) -> bytes:
        present, fields = _TIME | _FLAGS, struct.pack("<QB", microseconds, _HAS_FCS)
        if frame["mcs"] is None:
            present |= _RATE
            fields += bytes([round(2 * frame["rate_mbps"])])
        else:
            present |= _MCS
            flags = _SHORT_GUARD * frame["short_guard"] + _STBC_STEP * frame["stbc"]
            fields += bytes([_ALL_KNOWN, flags, frame["mcs"]])
        if frame["aggregate"]:  # the fields so far end on a multiple of 4, as this one needs
            present |= _AMPDU
            flags = 0 if frame["bad"] else _LAST_IS_KNOWN | _IS_LAST * last
            fields += struct.pack("<IHH", self._frames % 2**32, flags, 0)
        return struct.pack("<HHI", 0, 8 + len(fields), present) + fields
