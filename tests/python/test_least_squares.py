# SPDX-License-Identifier: GPL-3.0-or-later
"""The least-squares baseline."""
import numpy as np
import pytest
from gaussian_model import LTE, A, data_of, fade, send
from gnuradio import mimosm
from support import assert_mean, gaussian

Grid = mimosm.pilot_grid


def interpolate(points, places, values, method):
    if method == "mean":
        return np.full(len(points), np.mean(values))
    if method == "nearest":
        return values[np.argmin(np.abs(np.subtract.outer(points, places)), axis=1)]
    return np.interp(points, places, values)


def by_numpy(grid, y, antenna, method):
    """One link of a grid whose antennas take turns. y is [symbol, subcarrier]."""
    pilots, bins = np.tile(grid.pilots[..., antenna], (len(y) // grid.symbols, 1)), np.array(
        grid.subcarriers
    )
    columns, times = np.flatnonzero(pilots.any(axis=0)), np.arange(len(y))
    in_time = []
    for k in columns:
        t = np.flatnonzero(pilots[:, k])
        in_time.append(interpolate(times, t, y[t, k] / pilots[t, k], method))
    across = "nearest" if method == "nearest" else "linear"
    return np.array(
        [interpolate(bins, bins[columns], row, across) for row in np.transpose(in_time)]
    )


@pytest.mark.parametrize("method", ["linear", "nearest", "mean"])
@pytest.mark.parametrize(
    "grid",
    [LTE, Grid.lte(4, 30, 5, null_dc=True), Grid.comb(3, 41, 7, 2), Grid.preamble(2, 5, 3, 4)],
    ids=str,
)
def test_it_equals_plain_interpolation(grid, method, rng, isa):
    rx = gaussian(rng, 3, grid.size)
    csi = mimosm.ls_estimator(grid, 3, keep_pilots=True, interpolation=method).process(rx)[1]
    for r, a in np.ndindex(3, grid.n_tx):
        expected = by_numpy(grid, rx[r].reshape(grid.symbols, -1), a, method)
        np.testing.assert_allclose(csi[:, r, a], expected.ravel(), atol=3e-6)


def test_psam_interpolates_across_frames(rng):
    grid, rx = Grid.psam(2, 7, 5), gaussian(rng, 1, 70)
    csi = mimosm.ls_estimator(grid, 1, keep_pilots=True).process(rx)[1]
    for a in (0, 1):
        np.testing.assert_allclose(csi[:, 0, a], by_numpy(grid, rx.T, a, "linear")[:, 0], atol=1e-6)


def covered_in_frequency():
    """Two antennas share pairs of neighbouring subcarriers."""
    pilots = np.zeros((3, 8, 2))
    pilots[1, :, 0], pilots[1, :, 1] = 1, [1, -1] * 4
    return Grid(pilots, ~pilots.any(axis=2))


@pytest.mark.parametrize(
    "grid",
    [
        LTE,
        *(Grid.wifi(n, 9) for n in (1, 2, 3, 4)),
        Grid.preamble(5, 4, 2, 2, True),
        covered_in_frequency(),
    ],
    ids=str,
)
def test_on_a_constant_channel_the_error_is_the_stated_noise(grid):
    stats = mimosm.channel_stats(grid.n_tx, 2)
    rx, h = fade(grid, stats, 1e-4, send(f"smx-{grid.n_tx}tx-qpsk", grid, 500)[1])
    _, csi, variance = mimosm.ls_estimator(grid, 2, 1e-4).process(rx)
    ratios = np.abs(csi - data_of(grid, h)) ** 2 / variance
    assert_mean(ratios.reshape(500, grid.n_data, -1).mean(axis=1), 1)


def test_all_training_fields_of_wifi_count():
    variance = mimosm.ls_estimator(Grid.wifi(3, 1), 1).process(np.ones(5 * 56))[2]
    np.testing.assert_allclose(variance, 3 / 4, rtol=1e-6)


def test_lmmse_is_better():
    rx, h = fade(LTE, A, 0.1, send("smx-2tx-qpsk", LTE, 300)[1])
    plain, best = (
        np.mean(np.abs(block.process(rx)[1] - data_of(LTE, h)) ** 2)
        for block in (mimosm.ls_estimator(LTE, 2), mimosm.lmmse_estimator(LTE, A, 0.1))
    )
    assert best < plain / 2
