# SPDX-License-Identifier: GPL-3.0-or-later
"""Puts gr-fec's convolutional code around any link."""
import math
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from .. import mimosm_python as blocks
from .results.counts import TrialCounts
from .receivers import Bits
from .running.sweep import AnyLink

_HARD_SIZE = np.float32(2)  # the soft bit that stands for a hard decision


class InnerLink(AnyLink, Protocol):
    per_trial: int  # codewords

    def transfer(
        self, snr_db: float, seed: int, first: int, codewords: int
    ) -> tuple[Bits, NDArray[Any]]:
        """What run() compares: the sent bits, and the decisions or soft bits."""


class FecLink:
    """A block of the code is one codeword. Its size fits the inner link's trials: a long trial has
    several blocks, and short ones share a block.

    The inner link sends its own random bits. They differ from the coded ones by a random word,
    which thus is a scrambler's, and the receiver takes it out.
    """

    no_counts = TrialCounts()

    def __init__(self, inner: InnerLink, coding: str, size: int) -> None:
        self._inner, self._coding, curve = inner, coding, inner.describe()
        trials = -(-size // (inner.per_trial * curve["bits_per_codeword"]))
        self._inner_words = trials * inner.per_trial
        bits = self._inner_words * curve["bits_per_codeword"]
        self._blocks = bits // size
        self._size = bits // self._blocks
        self.name = f"{inner.name}, rate {coding}"
        self.cycle = self._blocks * inner.cycle // math.gcd(inner.cycle, self._inner_words)
        self.largest_batch = self._blocks * max(1, inner.largest_batch // self._inner_words)
        self._curve = curve | {
            "name": self.name,
            "coding": coding,
            "bits_per_codeword": blocks.fec_encoder(self._size, coding).bits,
            "slots": curve["slots"] * self._inner_words / self._blocks,
        }

    def run(self, snr_db: float, seed: int, first: int, codewords: int) -> TrialCounts:
        trials, words = codewords // self._blocks, self._inner_words
        sent, received = (
            part.reshape(trials, -1)[:, : self._blocks * self._size].ravel()
            for part in self._inner.transfer(
                snr_db, seed, first // self._blocks * words, trials * words
            )
        )
        if received.dtype.kind != "f":
            received = np.where(received, _HARD_SIZE, -_HARD_SIZE)
        encoder = blocks.fec_encoder(self._size, self._coding)
        data = blocks.bit_source(seed ^ 1).process(codewords * encoder.bits)
        signs = 1 - np.float32(2) * (encoder.process(data) ^ sent)
        decoded = blocks.fec_decoder(self._size, self._coding).process(received * signs)
        return TrialCounts.of((decoded != data).reshape(trials, self._blocks, -1))

    def describe(self) -> dict[str, Any]:
        return self._curve | {"points": []}

    def bounds(self, snrs_db: list[float]) -> list[dict[str, float]]:
        return [{} for _ in snrs_db]
