# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds and equalises the frames of a recording, with the modem's blocks."""
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import Any

import numpy as np

from . import mimosm_python as blocks
from .files.arrays import Recording, Signal
from .files.frame_description import FrameDescription
from .files.notes import note
from .modem import FrontEnd
from .sounded_frames import SoundedReceiver, without_sounding

_CHUNK = 1 << 17  # samples of all antennas that are searched at a time
_KEPT_RECEIVERS = 32  # for as many lengths of frame
_AROUND = 4096  # samples on either side of a frame, for its DC
_FIRST_LOOK, _MOST_SYMBOLS = 64, 1024  # the latter is burst_format's limit
_RIVAL_QUALITY = 0.6  # against a frame's, for a training within it to count as another frame
_MOST_WHITENED = 16  # antennas


@dataclass(frozen=True)
class Frame:
    """`report` is what `mimosm decode --json` prints of it."""

    report: dict[str, Any]
    symbols: Signal  # [stream, element], with unit mean energy
    channel: Signal  # [subcarrier, n_rx, n_tx], at the scale of the recording
    subcarriers: list[int]


class _Receiver:
    """For frames of one length."""

    def __init__(self, form: blocks.burst_format, n_rx: int, independent: bool) -> None:
        phase = "independent" if independent else "common"
        self.format = form
        self.front_end = FrontEnd(
            form, n_rx, phase, whiten=2 <= n_rx <= _MOST_WHITENED, steady=True
        )

    def equalise(
        self, burst: Signal, _early: int
    ) -> tuple[Signal, Signal, Signal, dict[str, float]]:
        """The payload's samples and csi at a noise of 1, the channel, and what was measured."""
        got, first = self.front_end.process(burst), self.format.header
        measured = {"snr_db": got.snr_db[0], "clock_ppm": got.clock_ppm[0]}
        channel = got.grid_csi[: self.format.grid.n_subcarriers]
        return got.rx[:, first:], got.csi[first:], channel, measured


class Decoder:
    def __init__(
        self,
        recording: Recording,
        frame: FrameDescription,
        modulation: str,
        threshold: float = 0.3,
        max_offset: float | None = None,
        samp_rate: float | None = None,
    ) -> None:
        self._recording, self._frame, self._n_rx = recording, frame, len(recording.antennas)
        self.samp_rate = samp_rate or recording.samp_rate or frame.samp_rate or 1
        self._shortest = frame.format(frame.data_symbols or 1)
        n_tx = frame.sounding.n_tx if frame.sounding else self._shortest.n_tx
        self._sounded = frame.sounding.length if frame.sounding else 0  # samples beyond the format
        self._detector = blocks.burst_detector(
            self._shortest, self._n_rx, threshold, max_offset, self.samp_rate
        )
        try:
            self._book = blocks.codebook(f"smx-{n_tx}tx-{modulation}")
        except ValueError:
            raise ValueError(
                f"modulation must be a constellation, such as qpsk or 16qam, not {modulation!r}"
            ) from None
        self._equaliser = blocks.linear_detector(self._book, self._n_rx, symbols=True)
        self._demapper, self._mapper = blocks.demapper(self._book), blocks.mapper(self._book)
        self._receiver = lru_cache(_KEPT_RECEIVERS)(self._make_receiver)

    def _make_receiver(self, symbols: int) -> _Receiver | SoundedReceiver:
        form = self._frame.format(symbols)
        if self._frame.sounding:
            return SoundedReceiver(form, self._frame.sounding, self._n_rx)
        return _Receiver(form, self._n_rx, self._frame.independent)

    def _bursts(self) -> Iterator[dict[str, Any]]:
        self._detector.reset()
        length, step = len(self._recording), _CHUNK // self._n_rx
        for start in range(0, length, step):
            stop = min(start + step, length)
            self._detector.process(self._recording.take(start, stop), stop == length)
            yield from self._detector.found()

    def _cut(self, burst: dict[str, Any], length: int) -> Signal:
        samples = self._recording.take(burst["first"] - _AROUND, burst["first"] + length + _AROUND)
        offset = burst["frequency_offset"] / self.samp_rate
        return blocks.cut_burst(self._shortest, samples, _AROUND, length, offset, burst["power_db"])

    def _count_symbols(self, burst: dict[str, Any], end: int) -> int:
        """`end` is where the next frame starts. Most frames are short, so it looks at few first."""
        short, early = self._shortest, max(burst["start"] - burst["first"], 0)
        step = short.fft_size + short.prefixes[-1]
        head, limit = self._length(0), _MOST_SYMBOLS - (short.grid.symbols - 1)
        # The end of the last symbol may be missing, as far as its prefix makes up for that.
        most, seen = min((end - burst["first"] - head) // step, limit + 1), _FIRST_LOOK
        while True:
            seen = max(min(seen, most), 1)
            cut = self._cut(burst, early + head + seen * step)
            plain = without_sounding(cut, short, self._sounded, early)
            count = blocks.burst_symbols(short, plain, early)
            if seen >= most or count <= seen // 2:
                break
            seen *= 4
        if count > limit:
            note(
                f"The power of the frame at {burst['start']} does not fall within the limit of "
                f"{limit} data symbols, so the rest is left out."
            )
        return min(count, limit)

    def _decode(self, burst: dict[str, Any], symbols: int) -> Frame:
        receiver, book = self._receiver(symbols), self._book
        cut, early = self._cut(burst, self._length(symbols)), burst["start"] - burst["first"]
        rx, csi, channel, measured = receiver.equalise(cut, early)
        equalised, variances = self._equaliser.process(rx, csi)
        nearest = self._mapper.process(self._demapper.process(equalised, variances))
        errors = book.n_tx * np.mean(np.abs(equalised - nearest) ** 2, axis=1)
        report = {
            "start": burst["start"],
            "evm_db": [round(float(10 * np.log10(max(error, 1e-10))), 2) for error in errors],
            "data_symbols": symbols,
            "frequency_offset": float(f"{burst['frequency_offset']:.5g}"),
            **{name: round(float(value), 2) for name, value in measured.items()},
        }
        # The burst was scaled, and cut early to leave room for echoes. Neither is the channel's.
        bins = receiver.format.grid.subcarriers
        turns = np.exp(2j * np.pi * early / receiver.format.fft_size * np.array(bins))
        channel = channel * (10 ** (burst["power_db"] / 20) * turns[:, None, None])
        return Frame(report, equalised * book.n_tx**0.5, channel.astype(np.complex64), bins)

    def _length(self, symbols: int) -> int:
        short = self._shortest
        more = symbols - (self._frame.data_symbols or 1)
        return short.length + self._sounded + more * (short.fft_size + short.prefixes[-1])

    def frames(self) -> Iterator[Frame]:
        """Data can look a little like training. The detector disregards that within the format that
        it knows, which for frames of any length is only the shortest."""
        bursts, reach = self._bursts(), self._length(self._frame.data_symbols or _MOST_SYMBOLS)
        ahead = deque(islice(bursts, 1))
        while ahead:
            burst = ahead.popleft()
            while not ahead or ahead[-1]["start"] < burst["start"] + reach:
                if (following := next(bursts, None)) is None:
                    break
                ahead.append(following)
            least = _RIVAL_QUALITY * burst["quality"]
            rivals = (other["start"] for other in ahead if other["quality"] >= least)
            end = next(rivals, len(self._recording))
            symbols = self._frame.data_symbols or self._count_symbols(burst, end)
            yield self._decode(burst, symbols)
            end = min(end, burst["first"] + self._length(symbols) - self._shortest.fft_size)
            while ahead and ahead[0]["start"] < end:
                ahead.popleft()
