# SPDX-License-Identifier: GPL-3.0-or-later
"""A link whose transmitter knows something of the channel."""
from collections.abc import Callable
from typing import Any

from .. import mimosm_python as blocks
from .results.counts import TrialCounts
from .link import describe_codebook, largest_batch
from .loop_channel import LoopChannel
from .precoders import PRECODERS, SCHEMES, WITH_A_DETECTOR, Setting
from .receivers import Bits
from .spec import Spec


class PrecodedLink:
    """A trial is one draw of the channel, with a codeword or a frame on each subcarrier.

    `channel_for` takes the number of transmit antennas.
    """

    no_counts = TrialCounts()

    def __init__(
        self,
        book: blocks.codebook,
        precoder: Spec,
        channel_for: Callable[[int], LoopChannel],
        detector: str | None = None,
        soft: bool = False,
    ) -> None:
        precoder.check(PRECODERS[precoder.name])
        options = dict(precoder.options)
        self.channel = channel = channel_for(options.pop("n_tx", book.n_tx))
        n_tx, n_rx = channel.stats.n_tx, channel.stats.n_rx
        if precoder.name in ("downlink", "zf", "mmse") and n_rx != book.n_tx:
            raise ValueError(
                f"{precoder.name} sends one stream to each of the {n_rx} receive antennas, "
                f"but {book.name} has {book.n_tx}"
            )
        detector = detector if precoder.name in WITH_A_DETECTOR else None
        self.scheme = scheme = SCHEMES[precoder.name](
            Setting(book, channel, detector, soft), **options
        )
        self.name = f"{book.name} {precoder}" + (f" {detector}" if detector else "")
        self._symbols = scheme.pilots + scheme.codewords * scheme.slots
        self.per_trial = channel.subcarriers * scheme.codewords
        self.cycle = self.per_trial * (1 if channel.matrices is None else len(channel.matrices))
        self.largest_batch = (
            max(largest_batch(n_tx * n_rx * scheme.slots) // self.per_trial, 1) * self.per_trial
        )
        self._curve = describe_codebook(book, scheme.detector, n_rx) | {
            "precoder": str(precoder),
            "n_tx": n_tx,
            "bits_per_codeword": scheme.bits,
            "slots": scheme.slots,
            "data_share": 1 - scheme.pilots / self._symbols,
        }
        self.run(0, 0, 0, self.per_trial)  # reports a wrong parameter before the run

    def transfer(self, snr_db: float, seed: int, first: int, codewords: int) -> tuple[Bits, Bits]:
        noise_var, size = 10 ** (-snr_db / 10), self.per_trial
        sent = blocks.bit_source(seed).process(codewords * self.scheme.bits)
        draw = self.channel.draw(noise_var, seed, first // size, codewords // size, self._symbols)
        return sent, self.scheme.run(sent, draw, noise_var)

    def wrong_bits(self, snr_db: float, seed: int, first: int, trials: int) -> Any:
        """[trial, codeword, bit]"""
        sent, received = self.transfer(
            snr_db, seed, first * self.per_trial, trials * self.per_trial
        )
        return (received != sent).reshape(trials, self.per_trial, -1)

    def run(self, snr_db: float, seed: int, first: int, codewords: int) -> TrialCounts:
        return TrialCounts.of(
            self.wrong_bits(snr_db, seed, first // self.per_trial, codewords // self.per_trial)
        )

    def describe(self) -> dict[str, Any]:
        return {"name": self.name, **self._curve, "points": []}

    def bounds(self, snrs_db: list[float]) -> list[dict[str, float]]:
        return [{} for _ in snrs_db]
