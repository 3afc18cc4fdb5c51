# SPDX-License-Identifier: GPL-3.0-or-later
"""Cheng's reduced-rank estimator, beam choice, LMMSE errors and pairwise error probabilities."""
from functools import cache
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import erfc, j0

from ... import mimosm_python as blocks
from ...sim.link import Signal
from ..links import gaussians
from .registry import Figures, computed, mean_of, snr_for

Grid = blocks.pilot_grid
# The rays of 3GPP's spatial channel model for a spread of 2 degrees.
_RAYS = np.outer(
    [1, -1], [0.0894, 0.2826, 0.4984, 0.7431, 1.0257, 1.3594, 1.7688, 2.2961, 3.0389, 4.3101]
).ravel()
_DOPPLER, _BLOCKS = 0.02844, 7
_SOUNDING = Grid.preamble(8, 1, 128, orthogonal=True, subcarrier_spacing=1 / 128, symbol_time=1 / 9)
_LTE = Grid.lte(2, pilot_power=0.5)
_EVA, _ETU = (
    blocks.channel_stats(2, 2, 0.215, -0.304, 0, *link) for link in ((100, "eva"), (556, "etu"))
)


def _steering(angle: float) -> NDArray[np.complex128]:
    return np.asarray(np.exp(-1j * np.pi * np.outer(np.sin(np.radians(angle + _RAYS)), range(8))))


@cache
def _array() -> blocks.channel_stats:
    rays, profile = _steering(30), blocks.delay_profile(range(8), [0] * 8)
    return blocks.channel_stats(8, 8, rays.T @ rays.conj() / 20, doppler=_DOPPLER, profile=profile)


def _window(seed: int, angle: float, noise_var: float) -> tuple[Signal, Signal]:
    """rx, and the channel as [block, subcarrier, rx, tx]."""
    lags = np.subtract.outer(range(_BLOCKS), range(_BLOCKS))
    values, vectors = np.linalg.eigh(j0(2 * np.pi * _DOPPLER * lags))
    rays = gaussians(seed, _BLOCKS, 8, 8, 20) @ _steering(angle) / np.sqrt(160)
    taps = np.tensordot(vectors * np.sqrt(np.maximum(values, 0)), rays, 1)
    response = np.exp(-2j * np.pi * np.outer(_SOUNDING.subcarriers, range(8)) / 128)
    h = (response @ taps.reshape(_BLOCKS, 8, 64)).reshape(_BLOCKS, 128, 8, 8).astype(np.complex64)
    tx = blocks.pilot_insert(_SOUNDING).process(np.zeros((8, _BLOCKS * 128)))
    csi = np.repeat(h, _SOUNDING.symbols, axis=0).reshape(-1, 8, 8)
    return blocks.apply_channel(8, 8, noise_var, 1, seed).process(tx, csi), h


def _estimator(
    tx_order: int, time_order: int, taps: int = 8, **more: Any
) -> blocks.reduced_rank_estimator:
    return blocks.reduced_rank_estimator(_SOUNDING, 8, taps, tx_order, _BLOCKS, time_order, **more)


def _squared_error(block: blocks.reduced_rank_estimator, rx: Signal, h: Signal) -> float:
    return float(np.mean(np.abs(block.process(rx)[1].reshape(h.shape) - h) ** 2))


@computed
def reduced_rank_errors(quick: bool) -> Figures:
    for snr_db, *orders in (
        (10, 1, 4),
        (10, 2, 4),
        (10, 3, 4),
        (10, 4, 4),
        (0, 2, 2),
        (20, 3, 3),
        (30, 4, 4),
    ):
        block, noise_var = _estimator(*orders), 10 ** (-snr_db / 10)
        label, seeds = f"{snr_db} dB, orders {orders[0]} and {orders[1]}", range(
            20 if quick else 200
        )
        mean, error = mean_of([_squared_error(block, *_window(i, 30, noise_var)) for i in seeds])
        yield f"{label}, simulated", 10 * np.log10(mean), 10 * np.log10(1 + error / mean)
        yield f"{label}, formula", 10 * np.log10(block.mse(_array(), noise_var, 0.25)), 0


@computed
def reduced_rank_gains(quick: bool) -> Figures:
    for taps in (8, 16):
        every = [_estimator(*orders, taps) for orders in product(range(1, 9), range(1, 8))]
        for snr_db in (0, 10, 20, 30):
            least = min(block.mse(_array(), 10 ** (-snr_db / 10), 0.25) for block in every)
            yield f"{taps} taps, {snr_db} dB", -10 * np.log10(least) - snr_db, 0


@computed
def stalled_iterations(quick: bool) -> Figures:
    windows = [_window(angle + 60, angle, 0.1) for angle in range(-60, 61, 3 if quick else 1)]
    for order in (2, 3, 4):
        iterated, direct = _estimator(order, 4, iterations=10, start=0), _estimator(order, 4)
        worse = [
            _squared_error(iterated, *w) > 10**0.1 * _squared_error(direct, *w) for w in windows
        ]
        yield f"order {order}", *mean_of(worse)


def _snr_with(gains: NDArray[np.complex128]) -> tuple[float, float]:
    """For zero forcing and QPSK. A few deep fades carry the mean, so resampling gives the error."""
    inverse = np.linalg.inv(gains.conj().swapaxes(1, 2) @ gains)
    snrs, rng = 1 / (gains.shape[2] * np.diagonal(inverse, 0, 1, 2).real), np.random.default_rng(0)
    found = [
        snr_for(
            lambda db: np.mean(1 - np.prod(1 - erfc(np.sqrt(own * 10 ** (db / 10) / 2)), 1)),
            1e-3,
            -30,
        )
        for own in (snrs, *(rng.choice(snrs, len(snrs)) for _ in range(30)))
    ]
    return found[0], float(np.std(found[1:]))


@computed
def beam_choices(quick: bool) -> Figures:
    block, directions, channels = _estimator(3, 4), [], []
    for seed, angle in enumerate(np.linspace(-60, 60, 300 if quick else 3000)):
        rx, h = _window(seed, angle, 0.1)
        directions.append(block.process(rx)[2][0])
        channels.append(h[3, 64])
    for streams, offset in ((1, None), (2, 0), (2, None)):
        selector = blocks.beam_selector(8, 64, streams, n_rx=8)
        words = np.array([selector.precoder(i) for i in range(64)])
        searched = selector.process(channels).astype(int)
        rounded = blocks.beam_selector(8, 64, streams, offset).process(directions).astype(int)
        label = ("one stream", "two streams")[streams - 1] + ", no offset" * (offset == 0)
        if offset is None:
            yield f"{label}, searched, dB", *_snr_with(np.array(channels) @ words[searched])
        yield f"{label}, rounded, dB", *_snr_with(np.array(channels) @ words[rounded])
        yield f"{label}, index error", *mean_of(np.abs((searched - rounded + 32) % 64 - 32))


@computed
def lmmse_errors(quick: bool) -> Figures:
    rx = np.ones((2, _LTE.size))
    for stats, snr_db in product((_EVA, _ETU), (10, 20, 30)):
        variances = blocks.lmmse_estimator(_LTE, stats, 10 ** (-snr_db / 10)).process(rx)[2]
        yield f"{stats.profile}, {snr_db} dB", float(variances.mean()), 0
    variances = blocks.lmmse_estimator(_LTE, _EVA, 0.01, True).process(rx)[2]
    for antenna in (0, 1):
        yield f"eva, 20 dB, element (6, 5), antenna {antenna}", float(variances[77, 0, antenna]), 0


def _alamouti(digits: str) -> NDArray[np.complex128]:
    a, b = np.exp(0.25j * np.pi * (2 * np.array(list(digits), int) + 1)).reshape(-1, 2).T
    return np.asarray(np.transpose([a, b, -b.conj(), a.conj()]).reshape(-1, 2) / np.sqrt(2))


def _pairwise(symbols: list[int], power: float, stats: blocks.channel_stats, rival: str) -> Figures:
    pilots = Grid.lte(2, pilot_power=power).pilots * np.isin(range(14), symbols)[:, None, None]
    grid = Grid(pilots, _LTE.data_mask, _LTE.subcarrier_spacing, _LTE.symbol_time)
    words = _alamouti("21310131011013"), _alamouti("21333331011013")

    def chance(snr_db: float, metric: str) -> float:
        return blocks.pairwise_error_probability(
            grid, stats, 10 ** (-snr_db / 10), range(5, _LTE.size, 12), *words, metric
        )

    for metric in (rival, "robust"):
        yield f"{metric} at 5 dB", chance(5, metric), 0
    other, robust = (snr_for(lambda db: chance(db, m), 1e-3, 0, 15) for m in (rival, "robust"))
    yield "gain at 1e-3, dB", other - robust, 0


@computed
def pairwise_12_pilots(quick: bool) -> Figures:
    return _pairwise([0, 4, 7], 0.5, _EVA, "mismatched")


@computed
def pairwise_8_pilots(quick: bool) -> Figures:
    return _pairwise([0, 7], 0.5, _EVA, "mismatched")


@computed
def pairwise_weak_pilots(quick: bool) -> Figures:
    return _pairwise([0, 4, 7], 0.25, _EVA, "mismatched")


@computed
def pairwise_fast(quick: bool) -> Figures:
    return _pairwise([0, 7], 0.5, _ETU, "opt")
