# SPDX-License-Identifier: GPL-3.0-or-later
"""Links that differ in power and speed, in the channels and in the estimator."""
import numpy as np
import pytest
from gnuradio import mimosm
from scipy.special import j0
from support import assert_mean, gaussian

POWERS, SPEEDS = np.array([[0.2, 1], [2, 0.8]]), np.array([[1, 0.2], [0.5, 0.2]])
UNEQUAL = mimosm.channel_stats(2, 2, doppler=0.05, link_powers=POWERS * 7, link_dopplers=SPEEDS)
PSAM = mimosm.pilot_grid.psam(2, 8, 6)


@pytest.mark.parametrize("source", ["stream", "grid"])
def test_each_link_has_its_power_and_speed(source, isa):
    if source == "stream":
        h = mimosm.fading_source(UNEQUAL).process(400 * 4000).reshape(400, -1, 2, 2)
    else:
        h = mimosm.grid_fading_source(PSAM, UNEQUAL, frames=8).process(8 * 4000)
        h = h.reshape(4000, -1, 2, 2)
    for lag in (0, 5, 30):
        products = (h[:, lag:] * h[:, : h.shape[1] - lag].conj()).real.mean(axis=1)
        assert_mean(products, POWERS * j0(2 * np.pi * 0.05 * SPEEDS * lag))


def test_the_channel_applies_what_the_source_draws(rng):
    tx = gaussian(rng, 2, 999)
    channel = mimosm.kronecker_channel(UNEQUAL.with_doppler(0))
    channel.set_doppler(0.05)
    rx, csi = channel.process(tx)
    assert np.array_equal(csi, mimosm.fading_source(UNEQUAL).process(999))
    np.testing.assert_allclose(rx, np.einsum("urt,tu->ru", csi, tx), atol=1e-5)


@pytest.mark.parametrize(
    "stats",
    [
        UNEQUAL,
        mimosm.channel_stats(2, 3, 0.5j, 0.6, 2, 0.03, link_powers=np.outer([1, 2, 9], [3, 1])),
        mimosm.channel_stats(2, 2, 0, 0.6, 0, 0.03, link_powers=[3, 1], link_dopplers=[1, 0.3]),
        mimosm.channel_stats(2, 2, 0.7, 0, 1, 0.03, link_powers=POWERS, link_dopplers=[[1], [0.3]]),
    ],
)
def test_lmmse_equals_the_dense_solution(stats, rng, isa):
    n_rx, noise_var, scatter = stats.n_rx, 0.05, 1 / (1 + stats.k_factor)
    rx = gaussian(rng, n_rx, 8 * 9)
    _, csi, variances = mimosm.lmmse_estimator(PSAM, stats, noise_var).process(rx)
    gains, speeds = np.sqrt(stats.link_powers).ravel(), stats.link_dopplers.ravel()
    space = scatter * np.kron(stats.rx_corr, stats.tx_corr) * np.outer(gains, gains)
    mean = np.sqrt(1 - scatter) * stats.los.ravel()
    links = np.tile(np.arange(2 * n_rx), 6)
    times = 8 * np.repeat(np.arange(1, 7), 2 * n_rx) + links % 2

    def between(rows, at):
        lags = np.subtract.outer(at, times) * speeds[links]
        return space[np.ix_(rows, links)] * j0(2 * np.pi * stats.doppler * lags)

    cross = between(np.arange(2 * n_rx), np.full(2 * n_rx, 4 * 8 + 5))
    weights = cross @ np.linalg.inv(between(links, times) + noise_var * np.eye(len(links)))
    expected = mean + weights @ (rx[links // 2, times] - mean[links])
    np.testing.assert_allclose(csi[4 * 6 + 3].ravel(), expected, atol=1e-5)
    errors = np.diag(space - weights @ cross.conj().T).real
    np.testing.assert_allclose(variances[4 * 6 + 3].ravel(), errors, rtol=1e-4)


def test_the_bessel_profile_has_its_frequency_correlation():
    stats = mimosm.channel_stats(1, 1, profile="bessel", delay_spread=1 / (2 * np.pi * 32))
    lags = np.arange(117)
    found = np.exp(-2j * np.pi * np.outer(lags, stats.delays - stats.delays[63])) @ stats.powers
    np.testing.assert_allclose(found, 1 / np.sqrt(1 + (lags / 32) ** 2), atol=1e-3)


@pytest.mark.parametrize(
    "attempt, cause",
    [
        (lambda: mimosm.channel_stats(2, 2, link_powers=[1, 2, 3]), "link_powers must be real"),
        (lambda: mimosm.channel_stats(2, 2, link_powers=[1, 0]), "link_powers must be from"),
        (lambda: mimosm.channel_stats(2, 2, link_dopplers=[70, 10]), "shares of doppler"),
        (lambda: mimosm.channel_stats(2, 2, 0.5, link_dopplers=[1, 0.5]), "tx_corr correlates"),
        (lambda: mimosm.channel_stats(20, 1, link_dopplers=1 / np.arange(1, 21)), "at most 16"),
        (lambda: mimosm.lmmse_estimator(PSAM, UNEQUAL, None), "a number as noise_var"),
        (lambda: mimosm.lmmse_estimator(PSAM, [UNEQUAL] * 2, 1), "one model"),
        (lambda: mimosm.lmmse_estimator(PSAM, UNEQUAL, 1).set_noise_var([1, 2]), "a number as"),
        (lambda: mimosm.robust_ml_detector("ssk-2tx", PSAM, UNEQUAL, 1), "Only lmmse_estimator"),
        (lambda: mimosm.precoder_codebook(2, 1, stats=UNEQUAL), "equal links"),
    ],
)
def test_what_cannot_work_names_its_cause(attempt, cause):
    with pytest.raises(ValueError, match=cause):
        attempt()
