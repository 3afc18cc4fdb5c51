# SPDX-License-Identifier: GPL-3.0-or-later
"""A simulated link whose receiver knows only the pilots."""
import threading
from typing import Any

from .. import mimosm_python as blocks
from .counts import TrialCounts
from .frame_channel import FrameChannel
from .link import describe_codebook, largest_batch
from .receivers import Receiver, pilot_receiver
from .spec import Spec


class PilotLink:
    """A trial is one draw of the channel: a frame, or as many as the receiver needs together."""

    no_counts = TrialCounts()

    def __init__(
        self, codebook: blocks.codebook, channel: FrameChannel, estimator: Spec, detector: str
    ) -> None:
        self.codebook, self.channel = codebook, channel
        self.estimator, self.detector = estimator, detector
        self.name = f"{codebook.name} {estimator} {detector}"
        self._per_thread = threading.local()
        grid, frames = channel.grid, self._own_blocks()[2].frames
        if grid.n_data % codebook.slots:
            raise ValueError(
                f"the grid's {grid.n_data} data elements are no whole number of codewords of "
                f"{codebook.name}, which has {codebook.slots} slots"
            )
        self._frames, self._counted = frames, range(frames)
        # Where pilots serve other frames, a silent frame parts the draws, and the frames at their
        # ends do not count.
        self._parted = grid.span > 1 and estimator.name != "reduced-rank"
        if self._parted:
            first = 1 + grid.span // 2
            self._frames, self._counted = 5 * grid.span, range(first, first + 4 * grid.span)
        self.cycle = len(self._counted) * grid.n_data // codebook.slots
        entries = self._frames * grid.size * codebook.n_tx * channel.stats.n_rx
        self.largest_batch = self.cycle * max(1, largest_batch(entries // self.cycle) // self.cycle)
        self.run(0, 0, 0, self.cycle)  # reports a wrong parameter before the run

    def _own_blocks(self) -> tuple[blocks.mapper, blocks.pilot_insert, Receiver]:
        own = self._per_thread
        if not hasattr(own, "receiver"):
            own.mapper, own.insert = blocks.mapper(self.codebook), blocks.pilot_insert(
                self.channel.grid
            )
            own.receiver = pilot_receiver(
                self.codebook, self.channel, self.estimator, self.detector
            )
        return own.mapper, own.insert, own.receiver

    def run(self, snr_db: float, seed: int, first: int, codewords: int) -> TrialCounts:
        book, grid, noise_var = self.codebook, self.channel.grid, 10 ** (-snr_db / 10)
        mapper, insert, receiver = self._own_blocks()
        trials = codewords // self.cycle
        sent = blocks.bit_source(seed).process(
            trials * self._frames * grid.n_data // book.slots * book.bits
        )
        rx, csi = self.channel.send(
            insert.process(mapper.process(sent)), noise_var, seed, self._frames
        )
        if self._parted:
            rx.reshape(len(rx), trials, -1)[..., : grid.size] = 0
        wrong = (receiver.receive(rx, csi, noise_var) != sent).reshape(trials, self._frames, -1)
        return TrialCounts.of(
            wrong[:, self._counted.start : self._counted.stop].reshape(trials, -1, book.bits)
        )

    def describe(self) -> dict[str, Any]:
        grid = self.channel.grid
        return {
            "name": self.name,
            **describe_codebook(self.codebook, self.detector, self.channel.stats.n_rx),
            "estimator": str(self.estimator),
            "data_share": grid.n_data / grid.size,
            "points": [],
        }

    def bounds(self, snrs_db: list[float]) -> list[dict[str, float]]:
        return [{} for _ in snrs_db]
