# SPDX-License-Identifier: GPL-3.0-or-later
"""The channel of a link with frames, as independent draws of some frames each."""
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .. import mimosm_python as blocks

Signal = NDArray[np.complex64]


@dataclass(frozen=True)
class Ofdm:
    """Takes a link through the time domain."""

    fft_size: int
    prefix: int

    def __str__(self) -> str:
        return f"{self.fft_size}:{self.prefix}"

    def samp_rate(self, grid: blocks.pilot_grid) -> float:
        if not grid.subcarrier_spacing:
            raise ValueError("OFDM needs a grid with a subcarrier_spacing")
        return self.fft_size * grid.subcarrier_spacing

    def timed(self, grid: blocks.pilot_grid) -> blocks.pilot_grid:
        """The grid, with the symbol time that this prefix gives."""
        symbol_time = (self.fft_size + self.prefix) / self.samp_rate(grid)
        return blocks.pilot_grid(
            grid.pilots,
            grid.data_mask,
            grid.subcarrier_spacing,
            symbol_time,
            grid.subcarriers,
            grid.span,
            grid.order,
        )


def _ramped(tx: Signal, grid: blocks.pilot_grid, degrees: float) -> Signal:
    """The phase grows by `degrees` from the first symbol of each frame to its last."""
    if not degrees:
        return tx
    turns = np.exp(1j * np.radians(np.linspace(0, degrees, grid.symbols))).astype(np.complex64)
    return np.reshape(tx.reshape(-1, grid.symbols, grid.n_subcarriers) * turns[:, None], tx.shape)


@dataclass(frozen=True)
class MeasuredChannel:
    """One of the matrices [item, n_rx, n_tx] for each frame, in turn."""

    grid: blocks.pilot_grid
    matrices: Signal
    phase_ramp: float = 0

    @property
    def n_rx(self) -> int:
        return self.matrices.shape[1]

    @property
    def cycle(self) -> int:
        return len(self.matrices)

    def send(
        self, tx: Signal, noise_var: float, seed: int, frames: int, first: int
    ) -> tuple[Signal, Signal]:
        """rx, and the matrix of each draw."""
        grid = self.grid
        csi = self.matrices[(first + np.arange(tx.shape[1] // (frames * grid.size))) % self.cycle]
        channel = blocks.apply_channel(grid.n_tx, self.n_rx, noise_var, frames * grid.size, seed)
        return channel.process(_ramped(tx, grid, self.phase_ramp), csi), csi


@dataclass(frozen=True)
class FrameChannel:
    """The noise has the correlation noise_corr^|i-j| between the receive antennas."""

    grid: blocks.pilot_grid
    stats: blocks.channel_stats
    noise_corr: float = 0
    ofdm: Ofdm | None = None
    phase_ramp: float = 0
    cycle = 1

    @property
    def n_rx(self) -> int:
        return self.stats.n_rx

    def noise_covariance(self, noise_var: float) -> NDArray[np.float64]:
        antennas = np.arange(self.stats.n_rx)
        lags = np.abs(np.subtract.outer(antennas, antennas))
        return np.asarray(noise_var * float(self.noise_corr) ** lags)

    def send(
        self, tx: Signal, noise_var: float, seed: int, frames: int, first: int
    ) -> tuple[Signal, Signal | None]:
        """rx, with a new draw every `frames` frames; and in the frequency domain, the true csi."""
        grid, n_rx = self.grid, self.n_rx
        tx = _ramped(tx, grid, self.phase_ramp)
        if self.ofdm:
            csi, clean = None, self._through_time(self.ofdm, tx, seed, frames)
        else:
            csi = blocks.grid_fading_source(grid, self.stats, seed, frames).process(
                tx.shape[1] // grid.size
            )
            white = 0 if self.noise_corr else noise_var
            clean = blocks.apply_channel(grid.n_tx, n_rx, white, 1, seed).process(tx, csi)
            if white:
                return clean, csi
        noise = blocks.apply_channel(1, n_rx, noise_var, 0, seed).process(
            np.zeros_like(tx[0]), np.zeros((n_rx, 1))
        )
        colour = np.linalg.cholesky(self.noise_covariance(1))
        return clean + blocks.apply_channel(n_rx, n_rx, hold=0).process(noise, colour), csi

    def _through_time(self, ofdm: Ofdm, tx: Signal, seed: int, frames: int) -> Signal:
        """The channel moves from sample to sample, so there is interference between subcarriers."""
        grid, stats = self.grid, self.stats
        samples = blocks.ofdm_modulator(grid.n_tx, ofdm.fft_size, ofdm.prefix, grid).process(tx)
        draws = np.hsplit(samples, tx.shape[1] // (frames * grid.size))
        hold = 1 if stats.doppler else 0
        faded = [
            blocks.kronecker_channel(stats, 0, hold, (seed + i) % 2**64).process(
                np.pad(draw, ((0, 0), (0, stats.latency)))
            )[0]
            for i, draw in enumerate(draws)
        ]
        start, demodulator = self.window(ofdm)
        aligned = np.hstack([draw[:, start : start + draws[0].shape[1]] for draw in faded])
        return np.asarray(demodulator.process(aligned))

    def window(self, ofdm: Ofdm) -> tuple[int, blocks.ofdm_demodulator]:
        """The part of the latency for which the prefix has no room, and the demodulator."""
        stats = self.stats
        room = (ofdm.prefix - int(np.ceil(stats.delays.max() * stats.samp_rate))) // 2
        early = min(max(room, 0), stats.latency)
        block = blocks.ofdm_demodulator(stats.n_rx, ofdm.fft_size, ofdm.prefix, self.grid, early)
        return stats.latency - early, block
