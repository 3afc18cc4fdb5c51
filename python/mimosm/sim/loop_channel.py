# SPDX-License-Identifier: GPL-3.0-or-later
"""The channel of a precoded link, and what each end knows of it."""
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import j0

from .. import mimosm_python as blocks
from .frame_channel import Ofdm, Signal


@dataclass(frozen=True)
class Draw:
    """Matrices [trial x subcarrier, n_rx, n_tx], and the way through the true ones.

    `send` takes and returns [antenna, trial, subcarrier, symbol].
    """

    known: Signal  # to the transmitter
    estimate: Signal  # the receiver's
    send: Callable[[Signal], Signal]


@dataclass(frozen=True)
class LoopChannel:
    """Block fading from `stats`, or measured `matrices` in turn."""

    stats: blocks.channel_stats
    staleness: float = 0  # Doppler frequency x feedback delay
    csi_error: float = 0  # variance per entry, in every estimate of the receiver
    feedback_error: float = 0  # the same, added on the way back
    ofdm: Ofdm | None = None
    offsets: tuple[float, ...] = ()  # per receive antenna, in subcarrier spacings
    matrices: Signal | None = None

    def __post_init__(self) -> None:
        if self.staleness and (self.matrices is not None or self.stats.k_factor):
            raise ValueError("a feedback delay needs Rayleigh fading")
        if self.offsets and len(self.offsets) != self.stats.n_rx:
            raise ValueError(
                f"offsets must have one number for each of the {self.stats.n_rx} receive antennas"
            )

    @property
    def subcarriers(self) -> int:
        return self.ofdm.fft_size if self.ofdm else 1

    @property
    def correlation(self) -> float:
        """Between the channel that was fed back and the present one."""
        return float(j0(2 * np.pi * self.staleness))

    def _settings(self, symbols: int) -> dict[str, Any]:
        if not self.ofdm:
            return {"hold": symbols}
        size = self.ofdm.fft_size
        return {"hold": symbols * (size + self.ofdm.prefix), "fft_size": size}

    def draw(self, noise_var: float, seed: int, first: int, trials: int, symbols: int) -> Draw:
        stats, settings = self.stats, self._settings(symbols)
        seeds = iter(np.random.SeedSequence(seed).generate_state(4, np.uint64))

        def fading(own_seed: int) -> Signal:
            return np.asarray(
                blocks.fading_source(stats, seed=own_seed, **settings).process(trials)
            )

        def noisy(matrices: Signal, variance: float) -> Signal:
            errors = blocks.fading_source(
                blocks.channel_stats(stats.n_tx, stats.n_rx), seed=next(seeds)
            )
            if not variance:
                return matrices
            return np.asarray(matrices + variance**0.5 * errors.process(len(matrices)))

        def send(tx: Signal) -> Signal:
            if self.ofdm:
                return self._through_time(self.ofdm, tx, noise_var, seed)
            channel = blocks.apply_channel(stats.n_tx, stats.n_rx, noise_var, symbols, seed)
            return np.reshape(channel.process(tx.reshape(len(tx), -1), true), (-1, *tx.shape[1:]))

        if self.matrices is None:
            true = fading(seed)
        else:
            true = self.matrices[(first + np.arange(trials)) % len(self.matrices)]
        known = estimate = noisy(true, self.csi_error)
        if self.staleness:
            old = self.correlation * true + (1 - self.correlation**2) ** 0.5 * fading(next(seeds))
            known = noisy(old, self.csi_error)
        return Draw(noisy(known, self.feedback_error), estimate, send)

    def _through_time(self, ofdm: Ofdm, tx: Signal, noise_var: float, seed: int) -> Signal:
        """Each receive antenna has its own offset, and takes it out before its FFT."""
        n_tx, trials, size, symbols = tx.shape
        samples = blocks.ofdm_modulator(n_tx, size, ofdm.prefix, range(size)).process(
            tx.swapaxes(2, 3).reshape(n_tx, -1)
        )
        channel = blocks.kronecker_channel(
            self.stats, noise_var, seed=seed, **self._settings(symbols)
        )
        samples = channel.process(samples)[0]
        for sign in (1, -1) if self.offsets else ():
            samples = blocks.frequency_shift(sign * np.array(self.offsets), size).process(samples)
        rx: Signal = blocks.ofdm_demodulator(
            self.stats.n_rx, size, ofdm.prefix, range(size)
        ).process(samples)
        return rx.reshape(-1, trials, symbols, size).swapaxes(2, 3)
