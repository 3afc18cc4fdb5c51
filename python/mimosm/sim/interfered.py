# SPDX-License-Identifier: GPL-3.0-or-later
"""Links under co-channel interference."""
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from .. import mimosm_python as blocks
from ..interference import interferer
from .frame_channel import FrameChannel, Signal
from .frame_link import Ends, FrameLink, framed_mapper
from .link import describe_codebook
from .receivers import Bits, Receiver, coherent_detector
from .spec import Spec

_WITH_CSI = ("outputs", "words")
REJECTERS = {
    "moving": ("window", "loading", *_WITH_CSI),
    "blocks": ("window", "loading", *_WITH_CSI),
    "all": _WITH_CSI,
    "none": _WITH_CSI,
    "rb": ("method", "n_tx", "width"),
}


@dataclass(frozen=True)
class Interferers:
    """Each has this SIR. They send the frames of `grid`."""

    grid: blocks.pilot_grid
    stats: blocks.channel_stats
    sir_db: float
    modulation: str = "16qam"
    count: int = 1
    delay: int = 0
    data: bool = True

    @property
    def power(self) -> float:
        return float(10 ** (-self.sir_db / 10))

    def make(self, seed: int, **options: Any) -> interferer:
        return interferer(
            self.stats,
            self.sir_db,
            self.modulation,
            grid=self.grid,
            seed=seed,
            data=self.data,
            **options,
        )


def only_data(grid: blocks.pilot_grid) -> blocks.pilot_grid:
    """The same elements for one antenna, with data on all of them."""
    shape = grid.data_mask.shape
    return blocks.pilot_grid(
        np.zeros((*shape, 1)),
        np.ones(shape, bool),
        grid.subcarrier_spacing,
        grid.symbol_time,
        grid.subcarriers,
    )


@dataclass(frozen=True, kw_only=True)
class InterferedChannel(FrameChannel):
    others: Interferers

    def send(
        self, tx: Signal, noise_var: float, seed: int, frames: int, first: int
    ) -> tuple[Signal, Signal | None]:
        rx, csi = super().send(tx, noise_var, seed, frames, first)
        draws = tx.shape[1] // (frames * self.grid.size)
        for own in (
            np.random.SeedSequence(seed).generate_state(self.others.count, np.uint32).tolist()
        ):
            if not self.ofdm:
                rx = self.others.make(own, hold=frames).process(rx)
            elif self.stats.doppler:
                rx = rx + np.hstack([self._late(own + (i << 32), frames, 1) for i in range(draws)])
            else:
                rx = rx + self._late(own, frames, draws)
        return rx, csi

    def _late(self, seed: int, frames: int, draws: int) -> Signal:
        """One interferer in the time domain. It starts a draw before us, so it can be early."""
        assert self.ofdm
        size, prefix = self.ofdm.fft_size, self.ofdm.prefix
        start, demodulator = self.window(self.ofdm)
        length = frames * self.grid.symbols * (size + prefix)
        block = self.others.make(
            seed,
            delay=(self.others.delay - start) % length,
            fft_size=size,
            prefix=prefix,
            hold=1 if self.stats.doppler else length,
        )
        return np.asarray(
            demodulator.process(
                block.process(np.zeros((self.n_rx, (draws + 1) * length), np.complex64))[:, length:]
            )
        )


_packed = cache(blocks.pack_subspaces)


def _estimation(
    channel: InterferedChannel, estimator: Spec
) -> Callable[[Signal, Signal | None, float], Signal]:
    """The csi of every element. To the estimator the interference is white noise."""
    if estimator.name == "perfect" and not channel.ofdm:
        estimator.check(())
        return lambda _, csi, __: np.asarray(csi)
    if estimator.name != "lmmse":
        raise ValueError(
            "interference rejection takes the estimator lmmse, or without OFDM perfect"
        )
    block = estimator.call(
        blocks.lmmse_estimator, channel.grid, channel.stats, 1, True, allowed=("window",)
    )

    def estimate(rx: Signal, _: Signal | None, noise_var: float) -> Signal:
        block.reset()
        block.set_noise_var(noise_var + channel.others.count * channel.others.power)
        return np.asarray(block.process(rx)[1])

    return estimate


def _ends_with_csi(
    book: blocks.codebook,
    channel: InterferedChannel,
    rejecter: Spec,
    estimator: Spec,
    detector: str,
    soft: bool,
) -> Ends:
    grid, options, stage = channel.grid, dict(rejecter.options), None
    size, inputs = options.pop("words", 0), options.pop("outputs", 0)
    if size or inputs:
        inputs = inputs or 2
        stage = blocks.irc_preprocessor(
            grid, channel.n_rx, 1, inputs, _packed(channel.n_rx, inputs, size) if size else None
        )
    inputs, whiten = inputs or channel.n_rx, detector != "demapper"
    irc = blocks.irc_receiver(grid, inputs, 1, method=rejecter.name, whiten=whiten, **options)
    decide = (
        coherent_detector(detector, book, inputs, 1, soft)
        if whiten
        else blocks.demapper(book, soft)
    )
    estimate = _estimation(channel, estimator)

    def receive(rx: Signal, true: Signal | None, noise_var: float) -> Bits:
        csi = estimate(rx, true, noise_var)
        if stage:
            stage.set_noise_var(noise_var)
            rx, csi, _ = stage.process(rx, csi)
        irc.set_noise_var(noise_var)
        return np.asarray(decide.process(*irc.process(rx, csi)[:2]))

    return Ends(framed_mapper(book, grid), Receiver(receive))


def _block_ends(
    book: blocks.codebook, channel: InterferedChannel, rejecter: Spec, soft: bool
) -> Ends:
    if book.n_tx != 1:
        raise ValueError(f"rb receives one precoded stream, such as smx-1tx-qpsk, not {book.name}")
    grid, others = channel.grid, channel.others
    options = {key: value for key, value in rejecter.options.items() if key != "n_tx"}
    block = blocks.rb_receiver(
        grid, others.grid, channel.n_rx, 1, interferer_var=others.count * others.power, **options
    )
    mapper, insert, demapper = (
        blocks.mapper(book),
        blocks.pilot_insert(grid),
        blocks.demapper(book, soft),
    )
    beam, spread = np.full((grid.n_tx, 1), grid.n_tx**-0.5), blocks.matrix_precoder(
        grid.n_tx, 1, 0
    )

    def receive(rx: Signal, _: Signal | None, noise_var: float) -> Bits:
        block.set_noise_var(noise_var)
        return np.asarray(
            demapper.process(*block.process(rx, np.tile(beam, (rx.shape[1] // grid.size, 1, 1))))
        )

    return Ends(
        lambda bits: np.asarray(insert.process(spread.process(mapper.process(bits), beam))),
        Receiver(receive, uses_span=False),
    )


def interfered_link(
    book: blocks.codebook,
    channel: InterferedChannel,
    rejecter: Spec,
    estimator: Spec,
    detector: str | None = None,
    soft: bool = False,
) -> FrameLink:
    """Without a detector, multiplexing is demapped, and any other codebook whitened for ML."""
    rejecter.check(REJECTERS[rejecter.name])
    alone = rejecter.name == "rb"
    name = (
        "demapper" if alone else detector or ("demapper" if book.name.startswith("smx") else "ml")
    )
    curve = {
        "name": f"{book.name} {rejecter}" + ("" if alone else f" {estimator} {name}"),
        **describe_codebook(book, name, channel.n_rx),
        "n_tx": channel.grid.n_tx,
        "estimator": "ls" if alone else str(estimator),
        "irc": str(rejecter),
        "sir_db": channel.others.sir_db,
    }
    if alone:
        return FrameLink(curve, channel, lambda: _block_ends(book, channel, rejecter, soft))
    return FrameLink(
        curve, channel, lambda: _ends_with_csi(book, channel, rejecter, estimator, name, soft)
    )
