# SPDX-License-Identifier: GPL-3.0-or-later
"""The packet modem's parts as a simulated link."""
from typing import Any

import numpy as np

from .. import mimosm_python as blocks
from ..modem import ReceiveChain
from .results.counts import TrialCounts
from .frame_channel import Signal
from .link import describe_codebook, largest_batch
from .receivers import coherent_detector
from .spec import Spec

_FORMAT = ("data_symbols", "fft_size", "prefix", "repeats")
_RADIO = ("frequency_offset", "clock_ppm", "phase_noise", "iq_gain_db", "iq_phase")
_PADDING, _CRC_BYTES, _BACKOFF_DB = 64, 4, 20


class ModemLink:
    """A codeword is a packet that fills one burst. All bits of a lost one count as wrong."""

    no_counts = TrialCounts()
    cycle = 1

    def __init__(
        self,
        book: blocks.codebook,
        stats: blocks.channel_stats,
        modem: Spec,
        coding: str,
        detector: str,
    ) -> None:
        modem.check(_FORMAT + _RADIO)
        sizes, self._radio = (
            {key: value for key, value in modem.options.items() if key in keys}
            for keys in (_FORMAT, _RADIO)
        )
        self.name = f"{book.name} {modem} {coding} {detector}"
        self._book, self._stats, self._detector = book, stats, detector
        self._format = form = blocks.burst_format.ofdm(book.n_tx, **sizes)
        self._code = form.payload // book.slots * book.bits, coding
        self._bytes = blocks.packet_framer(*self._code, 1).bytes_per_burst - _CRC_BYTES
        if self._bytes < 4 or form.payload % book.slots:
            raise ValueError("a burst must hold whole codewords, and 8 bytes; add data_symbols")
        self.largest_batch = max(1, largest_batch(stats.n_tx * stats.n_rx) * 4 // form.length)
        self.run(0, 0, 0, 1)  # reports a wrong parameter before the run

    def _send(self, packets: list[bytes]) -> Signal:
        form, framer = self._format, blocks.packet_framer(*self._code, self._bytes)
        bits, header = map(np.concatenate, zip(*map(framer.process, packets)))
        data = blocks.header_insert(form).process(blocks.mapper(self._book).process(bits), header)
        modulator = blocks.ofdm_modulator(form.n_tx, form.fft_size, form.prefixes, form.grid)
        shaper = blocks.burst_shaper(form.n_tx, form.length, _BACKOFF_DB, _PADDING)
        return np.asarray(
            shaper.process(modulator.process(blocks.pilot_insert(form.grid).process(data)))
        )

    def _receive(self, rx: Signal) -> list[bytes]:
        book, n_rx = self._book, len(rx)
        detector = coherent_detector(self._detector, book, n_rx, 1, soft=True)
        chain = ReceiveChain(
            book, n_rx, self._format, self._code[1], self._bytes, detector=detector
        )
        return chain.process(rx, True)

    def run(self, snr_db: float, seed: int, first: int, codewords: int) -> TrialCounts:
        stats, rng = self._stats, np.random.default_rng(seed)
        packets = [rng.bytes(self._bytes) for _ in range(codewords)]
        tx = self._send(packets)
        hold = 16 if stats.doppler else tx.shape[1] // codewords
        air = blocks.kronecker_channel(stats, 10 ** (-(snr_db + _BACKOFF_DB) / 10), hold, seed)
        radio = blocks.impairments(stats.n_rx, samp_rate=stats.samp_rate, seed=seed, **self._radio)
        rx = radio.process(air.process(np.pad(tx, ((0, 0), (0, stats.latency + _PADDING))))[0])
        arrived, bits = set(self._receive(rx)), 8 * self._bytes
        lost = np.array([data not in arrived for data in packets])
        return TrialCounts.of(np.repeat(lost, bits).reshape(-1, 1, bits))

    def describe(self) -> dict[str, Any]:
        return {
            "name": self.name,
            **describe_codebook(self._book, self._detector, self._stats.n_rx),
            "bits_per_codeword": 8 * self._bytes,
            "slots": self._format.payload,
            "coding": self._code[1],
            "points": [],
        }

    def bounds(self, snrs_db: list[float]) -> list[dict[str, float]]:
        return [{} for _ in snrs_db]
