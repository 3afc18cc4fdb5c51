# SPDX-License-Identifier: GPL-3.0-or-later
"""A simulated link that works on frames, and whose receiver is not told the channel."""
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import mimosm_python as blocks
from .results.counts import TrialCounts
from .frame_channel import FrameChannel, MeasuredChannel, Signal
from .link import describe_codebook, largest_batch
from .receivers import Bits, Receiver, pilot_receiver
from .spec import Spec


@dataclass(frozen=True)
class Ends:
    transmit: Callable[[Bits], Signal]
    receiver: Receiver


def framed_mapper(book: blocks.codebook, grid: blocks.pilot_grid) -> Callable[[Bits], Signal]:
    if grid.n_data % book.slots:
        raise ValueError(
            f"the grid's {grid.n_data} data elements are no whole number of codewords of "
            f"{book.name}, which has {book.slots} slots"
        )
    mapper, insert = blocks.mapper(book), blocks.pilot_insert(grid)

    def transmit(bits: Bits) -> Signal:
        tx: Signal = insert.process(mapper.process(bits))
        return tx

    return transmit


class FrameLink:
    """A trial is one draw of the channel: a frame, or as many as the receiver needs together.

    `curve` has the fields of a result's curve. Each thread gets its own ends from `make_ends`.
    """

    no_counts = TrialCounts()

    def __init__(
        self,
        curve: dict[str, Any],
        channel: FrameChannel | MeasuredChannel,
        make_ends: Callable[[], Ends],
    ) -> None:
        self.name: str = curve["name"]
        self.channel = channel
        self._curve, self._make_ends, self._per_thread = curve, make_ends, threading.local()
        grid, receiver = channel.grid, self._ends().receiver
        self._frames, self._counted = receiver.frames, range(receiver.frames)
        # Where pilots serve other frames, a silent frame parts the draws, and the frames at their
        # ends do not count.
        self._parted = grid.span > 1 and receiver.uses_span
        if self._parted:
            first = 1 + grid.span // 2
            self._frames, self._counted = 5 * grid.span, range(first, first + 4 * grid.span)
        self._per_frame = grid.n_data // curve["slots"]
        self.per_trial = len(self._counted) * self._per_frame
        self.cycle = self.per_trial * channel.cycle
        entries = self._frames * grid.size * grid.n_tx * curve["n_rx"] // self.per_trial
        self.largest_batch = self.per_trial * max(1, largest_batch(entries) // self.per_trial)
        self.run(0, 0, 0, self.per_trial)  # reports a wrong parameter before the run

    def _ends(self) -> Ends:
        if not hasattr(self._per_thread, "ends"):
            self._per_thread.ends = self._make_ends()
        ends: Ends = self._per_thread.ends
        return ends

    def transfer(self, snr_db: float, seed: int, first: int, codewords: int) -> tuple[Bits, Any]:
        ends, bits, noise_var = self._ends(), self._curve["bits_per_codeword"], 10 ** (-snr_db / 10)
        trials = codewords // self.per_trial
        sent = blocks.bit_source(seed).process(trials * self._frames * self._per_frame * bits)
        rx, csi = self.channel.send(
            ends.transmit(sent), noise_var, seed, self._frames, first // self.per_trial
        )
        if self._parted:
            rx.reshape(len(rx), trials, -1)[..., : self.channel.grid.size] = 0
        sent, received = (
            part.reshape(trials, self._frames, -1)[:, self._counted.start : self._counted.stop]
            for part in (sent, ends.receiver.receive(rx, csi, noise_var))
        )
        return sent, received

    def run(self, snr_db: float, seed: int, first: int, codewords: int) -> TrialCounts:
        wrong = np.not_equal(*self.transfer(snr_db, seed, first, codewords))
        return TrialCounts.of(wrong.reshape(len(wrong), self.per_trial, -1))

    def describe(self) -> dict[str, Any]:
        grid = self.channel.grid
        return {**self._curve, "data_share": grid.n_data / grid.size, "points": []}

    def bounds(self, snrs_db: list[float]) -> list[dict[str, float]]:
        return [{} for _ in snrs_db]


def pilot_link(
    book: blocks.codebook, channel: FrameChannel, estimator: Spec, detector: str, soft: bool = False
) -> FrameLink:
    curve = {
        "name": f"{book.name} {estimator} {detector}",
        **describe_codebook(book, detector, channel.n_rx),
        "estimator": str(estimator),
    }
    return FrameLink(
        curve,
        channel,
        lambda: Ends(
            framed_mapper(book, channel.grid),
            pilot_receiver(book, channel, estimator, detector, soft),
        ),
    )
