# SPDX-License-Identifier: GPL-3.0-or-later
"""One simulated link: bits, mapper, channel, detector, counter."""
import threading
from typing import Any

import numpy as np

from .. import mimosm_python as blocks
from .results.counts import Counts
from .frame_channel import Signal
from .receivers import DETECTORS, Bits, coherent_detector

# Beyond this a union bound takes longer than the simulation.
_MOST_BITS_FOR_BOUND = 14
_MOST_BITS_FOR_BOUND_WITH_SLOTS = 10
_LARGEST_BATCH = 32768
_CHANNEL_ENTRIES_PER_BATCH = 1 << 19

Channel = blocks.channel_stats | Signal


__all__ = ["Channel", "DETECTORS", "Link", "describe_codebook", "largest_batch", "send_flat"]


def largest_batch(entries_per_codeword: int) -> int:
    """Codewords whose channel matrices fit in the cache."""
    return min(_LARGEST_BATCH, max(64, _CHANNEL_ENTRIES_PER_BATCH // entries_per_codeword))


def send_flat(
    channel: Channel, tx: Signal, noise_var: float, hold: int, seed: int, first: int
) -> tuple[Signal, Signal]:
    """rx and csi. Measured matrices are used from number `first` on."""
    if isinstance(channel, blocks.channel_stats):
        rx, csi = blocks.kronecker_channel(channel, noise_var, hold, seed).process(tx)
        return rx, csi
    csi = channel[np.arange(first, first + tx.shape[1] // hold) % len(channel)]
    replay = blocks.apply_channel(len(tx), channel.shape[1], noise_var, hold, seed)
    return replay.process(tx, csi), csi


def describe_codebook(book: blocks.codebook, detector: str, n_rx: int) -> dict[str, Any]:
    return {
        "codebook": book.name,
        "detector": detector,
        "n_tx": book.n_tx,
        "n_rx": n_rx,
        "bits_per_codeword": book.bits,
        "slots": book.slots,
    }


class Link:
    """A codebook over a channel that is new for each codeword, and known to the detector.

    `channel` is flat-fading statistics, or matrices [item, n_rx, n_tx] to use in turn.
    """

    no_counts = Counts()
    per_trial = 1

    def __init__(
        self, codebook: blocks.codebook, channel: Channel, detector: str = "ml", soft: bool = False
    ) -> None:
        self.codebook = codebook
        self.channel = channel
        self.detector, self._soft = detector, soft
        if isinstance(channel, blocks.channel_stats):
            self.n_rx, self.cycle = channel.n_rx, 1
        else:
            self.n_rx, self.cycle = channel.shape[1], len(channel)
        self.largest_batch = largest_batch(codebook.slots * codebook.n_tx * self.n_rx)
        self._per_thread = threading.local()
        self._own_blocks()  # reports a wrong parameter before the run

    @property
    def name(self) -> str:
        return self.codebook.name + ("" if self.detector == "ml" else f" {self.detector}")

    def _own_blocks(self) -> tuple[blocks.mapper, blocks.detector | blocks.large_detector]:
        """The blocks that are worth keeping between batches."""
        own = self._per_thread
        if not hasattr(own, "detector"):
            book = self.codebook
            own.mapper = blocks.mapper(book)
            own.detector = coherent_detector(self.detector, book, self.n_rx, book.slots, self._soft)
        return own.mapper, own.detector

    def transfer(self, snr_db: float, seed: int, first: int, codewords: int) -> tuple[Bits, Any]:
        book, noise_var = self.codebook, 10 ** (-snr_db / 10)
        mapper, detector = self._own_blocks()
        sent = blocks.bit_source(seed).process(codewords * book.bits)
        tx = mapper.process(sent)
        rx, csi = send_flat(self.channel, tx, noise_var, book.slots, seed, first)
        detector.set_noise_var(noise_var)
        return sent, detector.process(rx, csi)

    def run(self, snr_db: float, seed: int, first: int, codewords: int) -> Counts:
        counter = blocks.error_rate(self.codebook.bits)
        counter.process(*self.transfer(snr_db, seed, first, codewords))
        return Counts(**counter.counts())

    def describe(self) -> dict[str, Any]:
        return {
            "name": self.name,
            **describe_codebook(self.codebook, self.detector, self.n_rx),
            "points": [],
        }

    def bounds(self, snrs_db: list[float]) -> list[dict[str, float]]:
        """More fields for each point: the union bound, where one applies."""
        book, stats = self.codebook, self.channel
        independent_rayleigh = (
            isinstance(stats, blocks.channel_stats)
            and stats.k_factor == 0
            and np.all(stats.link_powers == 1)
            and np.count_nonzero(stats.tx_corr) == stats.n_tx
            and np.count_nonzero(stats.rx_corr) == stats.n_rx
        )
        most_bits = _MOST_BITS_FOR_BOUND if book.slots == 1 else _MOST_BITS_FOR_BOUND_WITH_SLOTS
        if (
            not independent_rayleigh
            or self.detector not in ("ml", "combiner", "sphere")
            or book.bits > most_bits
        ):
            return [{} for _ in snrs_db]
        return [{"cer_bound": float(b)} for b in blocks.union_bound(book, self.n_rx, snrs_db)]
