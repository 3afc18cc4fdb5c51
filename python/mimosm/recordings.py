# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds and equalises the frames of a recording, with the modem's blocks."""
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import mimosm_python as blocks
from .files.arrays import Recording, Signal
from .files.frame_description import FrameDescription
from .modem import FrontEnd

_CHUNK = 1 << 17  # samples of all antennas that are searched at a time
_KEPT_RECEIVERS = 32  # for as many lengths of frame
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

    def equalise(self, burst: Signal) -> tuple[Signal, Signal, Signal, dict[str, float]]:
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
        self._detector = blocks.burst_detector(
            self._shortest, self._n_rx, threshold, max_offset, self.samp_rate
        )
        try:
            self._book = blocks.codebook(f"smx-{self._shortest.n_tx}tx-{modulation}")
        except ValueError:
            raise ValueError(
                f"modulation must be a constellation, such as qpsk or 16qam, not {modulation!r}"
            ) from None
        self._receiver = lru_cache(_KEPT_RECEIVERS)(self._make_receiver)

    def _make_receiver(self, symbols: int) -> _Receiver:
        return _Receiver(self._frame.format(symbols), self._n_rx, self._frame.independent)

    def _bursts(self) -> Iterator[dict[str, Any]]:
        self._detector.reset()
        length, step = len(self._recording), _CHUNK // self._n_rx
        for start in range(0, length, step):
            stop = min(start + step, length)
            self._detector.process(self._recording.take(start, stop), stop == length)
            yield from self._detector.found()

    def _cut(self, burst: dict[str, Any], length: int) -> Signal:
        samples = np.nan_to_num(
            self._recording.take(burst["first"], burst["first"] + length), posinf=0, neginf=0
        )
        samples *= 10 ** (-burst["power_db"] / 20)
        shift = blocks.frequency_shift([-burst["frequency_offset"]] * self._n_rx, self.samp_rate)
        return np.asarray(shift.process(samples))

    def _count_symbols(self, burst: dict[str, Any], end: int) -> int:
        """Up to where the power falls from that of the first data towards that of the noise."""
        short = self._shortest
        step = short.fft_size + short.prefixes[-1]
        head = short.length - step
        most = min((end - burst["first"] - head) // step, 1024 - (short.grid.symbols - 1))
        if most < 2:
            return 1
        samples = self._cut(burst, head + most * step)
        csi = self._receiver(1).front_end.process(samples[:, : short.length]).grid_csi
        data = samples[:, head:].reshape(self._n_rx, most, step)
        powers: NDArray[np.float32] = data.var(axis=2).mean(axis=0)
        signal = np.mean(np.abs(csi) ** 2) * short.grid.n_subcarriers / short.fft_size
        level = powers[:2].mean()
        return int(np.argmax(np.cumsum(powers - (level - min(signal, level) / 2)))) + 1

    def _decode(self, burst: dict[str, Any], symbols: int) -> Frame:
        receiver, book = self._receiver(symbols), self._book
        rx, csi, channel, measured = receiver.equalise(self._cut(burst, receiver.format.length))
        equalised, variances = blocks.linear_detector(book, self._n_rx, symbols=True).process(
            rx, csi
        )
        nearest = blocks.mapper(book).process(blocks.demapper(book).process(equalised, variances))
        errors = book.n_tx * np.mean(np.abs(equalised - nearest) ** 2, axis=1)
        report = {
            "start": burst["start"],
            "evm_db": [round(float(10 * np.log10(max(error, 1e-10))), 2) for error in errors],
            "data_symbols": symbols,
            "frequency_offset": float(f"{burst['frequency_offset']:.5g}"),
            **{name: round(float(value), 2) for name, value in measured.items()},
        }
        # The burst was scaled, and cut early to leave room for echoes. Neither is the channel's.
        bins, early = receiver.format.grid.subcarriers, burst["start"] - burst["first"]
        turns = np.exp(2j * np.pi * early / receiver.format.fft_size * np.array(bins))
        channel = channel * (10 ** (burst["power_db"] / 20) * turns[:, None, None])
        return Frame(report, equalised * book.n_tx**0.5, channel.astype(np.complex64), bins)

    def frames(self) -> Iterator[Frame]:
        for burst, following in pairwise(chain(self._bursts(), [{"start": len(self._recording)}])):
            symbols = self._frame.data_symbols or self._count_symbols(burst, following["start"])
            yield self._decode(burst, symbols)
