# SPDX-License-Identifier: GPL-3.0-or-later
"""The way through the time domain, for --ofdm.

With a grid the channel moves from sample to sample, so there is interference between subcarriers.
Without one, a precoded link uses all FFT bins, and its channel holds still for a trial.
"""
import numpy as np

from ... import mimosm_python as blocks
from ..link import Setup, Signal


def window(setup: Setup) -> tuple[int, blocks.ofdm_demodulator]:
    """The part of the latency for which the prefix has no room, and the demodulator."""
    stats, ofdm = setup.stats, setup.options.ofdm
    room = (ofdm.prefix - int(np.ceil(stats.delays.max() * stats.samp_rate))) // 2
    early = min(max(room, 0), stats.latency)
    block = blocks.ofdm_demodulator(setup.n_rx, ofdm.fft_size, ofdm.prefix, setup.grid, early)
    return stats.latency - early, block


def _seeds(seed: int, trials: int) -> list[int]:
    return [(seed + i) % 2**64 for i in range(trials)]


def response(setup: Setup, seed: int, trials: int) -> Signal:
    """What through_time does to each element: the response in the middle of its FFT window."""
    size, prefix, grid = setup.options.ofdm.fft_size, setup.options.ofdm.prefix, setup.grid
    model = setup.model
    if not grid:
        return np.asarray(model.matrices(setup.hold * (size + prefix), seed, trials, size))
    symbols, period = setup.frames * grid.symbols, size + prefix
    whole, share = divmod((window(setup)[0] + prefix + (size - 1) / 2) / period, 1)
    hold, count = (period, symbols + int(whole) + 1) if model.doppler else (0, 1)
    seeds = _seeds(seed, trials)
    starts = np.stack([model.matrices(hold, own, count, size, grid, True) for own in seeds])
    starts = starts.reshape(trials, count, -1, *starts.shape[-2:])
    if not model.doppler:
        return np.reshape(starts.repeat(symbols, 1), (-1, *starts.shape[-2:]))
    before, after = starts[:, -symbols - 1 : -1], starts[:, -symbols:]
    return np.reshape(before + np.float32(share) * (after - before), (-1, *starts.shape[-2:]))


def _with_offsets(setup: Setup, samples: Signal) -> Signal:
    """Each receive antenna has its own frequency offset, and takes it out before its FFT."""
    offsets, size = np.array(setup.options.offsets or ()), setup.options.ofdm.fft_size
    if len(offsets) not in (0, setup.n_rx):
        raise ValueError(
            f"--offsets must have one number for each of the {setup.n_rx} receive antennas"
        )
    for sign in (1, -1) if len(offsets) else ():
        samples = blocks.frequency_shift(sign * offsets, size).process(samples)
    return samples


def through_time(setup: Setup, tx: Signal, noise_var: float, seed: int) -> Signal:
    size, prefix, grid = setup.options.ofdm.fft_size, setup.options.ofdm.prefix, setup.grid
    model, n_tx, n_rx, hold = setup.model, setup.n_tx, setup.n_rx, setup.hold
    if not grid:  # a subcarrier's symbols come in a row
        symbols = tx.reshape(n_tx, -1, size, hold).swapaxes(2, 3).reshape(n_tx, -1)
        samples = blocks.ofdm_modulator(n_tx, size, prefix, range(size)).process(symbols)
        faded = model.through(samples, noise_var, hold * (size + prefix), seed)
        demodulator = blocks.ofdm_demodulator(n_rx, size, prefix, range(size))
        rx = demodulator.process(_with_offsets(setup, faded))
        return np.reshape(rx.reshape(n_rx, -1, hold, size).swapaxes(2, 3), (n_rx, -1))
    samples = blocks.ofdm_modulator(n_tx, size, prefix, grid).process(tx)
    draws, (start, demodulator) = np.hsplit(samples, tx.shape[1] // setup.uses), window(setup)
    hold, padding = 1 if model.doppler else 0, ((0, 0), (0, model.latency))
    aligned = [
        model.through(np.pad(draw, padding), 0, hold, own)[:, start : start + draw.shape[1]]
        for own, draw in zip(_seeds(seed, len(draws)), draws)
    ]
    return np.asarray(demodulator.process(_with_offsets(setup, np.hstack(aligned))))
