# SPDX-License-Identifier: GPL-3.0-or-later
"""Statistics that are learned from pilots, and the receivers that use them."""
import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr, mimosm
from support import assert_mean, finish, gaussian, sink, source

GRID, PLAIN = mimosm.pilot_grid.preamble(2, 4, 1, 2, True), mimosm.channel_stats(2, 3)
TRUE = mimosm.channel_stats(
    2, 3, 0.5j, 0.7, 2, los=[[1, 2], [1j, 1], [0, -1]], link_powers=np.outer([1, 2, 4], [3, 1])
)


def received(grid, stats, noise_var, frames, seed=0):
    tx = mimosm.pilot_insert(grid).process(np.zeros((2, frames * grid.n_data)))
    csi = mimosm.grid_fading_source(grid, stats, seed).process(frames)
    return mimosm.apply_channel(2, stats.n_rx, noise_var, seed=seed).process(tx, csi)


def learn(grid, base, rx, *options):
    estimator = mimosm.stats_estimator(grid, base, *options)
    estimator.process(rx)
    return estimator


def numbers(stats):
    parts = (stats.k_factor, stats.tx_corr, stats.rx_corr, stats.los, stats.link_powers)
    return np.hstack([np.ravel(part) for part in parts]).astype(complex).view(float)


@pytest.mark.parametrize("window", [0, 7])
def test_it_equals_the_sample_moments(window, rng):
    rx = 30 * gaussian(rng, 3, 50 * 8) + 9
    rx[0, 8 * 48], rx[:, 8 * 46 : 8 * 47] = np.nan, 0
    h = rx.reshape(3, 50, 8).swapaxes(0, 1)[:, :, :4] @ np.linalg.pinv(GRID.pilots[:4, 0].T)
    h = np.delete(h, [46, 48], axis=0)[-window:]
    scatter = h - h.mean(axis=0)
    at_rx, at_tx = np.einsum("fra,fsa->rs", scatter, scatter.conj()), np.einsum(
        "fra,frb->ab", scatter, scatter.conj()
    )
    estimator = learn(GRID, PLAIN, rx, 0, window)
    stats, gain = estimator.stats(), estimator.gain()
    gains = np.sqrt(stats.link_powers.ravel() * gain / (1 + stats.k_factor))
    covariance = np.kron(stats.rx_corr, stats.tx_corr) * np.outer(gains, gains)
    np.testing.assert_allclose(covariance, np.kron(at_rx, at_tx) / np.trace(at_rx) / len(h))
    np.testing.assert_allclose(
        stats.los * np.sqrt(gain * stats.k_factor / (1 + stats.k_factor)), h.mean(axis=0)
    )


def test_pilot_noise_shrinks_the_estimates_unless_corrected():
    stats, noise_var = mimosm.channel_stats(2, 2, 0.7, 0.7, 10), 134 / 130 / 20
    runs = [received(GRID, stats, noise_var, 4000, seed) for seed in range(30)]
    for debias, shrink in ((False, 1 + 11 * noise_var / 2), (True, 1)):
        found = [learn(GRID, stats, rx, noise_var, 0, debias).stats() for rx in runs]
        assert_mean(
            [[s.k_factor, s.rx_corr[0, 1].real] for s in found], np.array([10, 0.7]) / shrink
        )


@pytest.mark.parametrize("grid", [GRID, mimosm.pilot_grid.lte(), mimosm.pilot_grid.comb(2, 24)])
def test_it_learns_the_true_statistics(grid):
    runs = [
        learn(grid, PLAIN, received(grid, TRUE, 0.2, 2000, seed), 0.2, 0, True)
        for seed in range(30)
    ]
    assert_mean([numbers(run.stats()) for run in runs], numbers(TRUE))


def test_it_keeps_the_profile_and_the_speed():
    grid = mimosm.pilot_grid.preamble(2, 1, 9, subcarrier_spacing=1e5, symbol_time=1e-6)
    profile = mimosm.delay_profile([1e-6, 3e-6], [0, -3])
    base, true = (mimosm.channel_stats(2, 2, 0, 0, k, 5, profile) for k in (0, 3))
    assert mimosm.stats_estimator(grid, base).stats() is base
    found = [learn(grid, base, received(grid, true, 0, 2000, seed)).stats() for seed in range(30)]
    assert_mean([stats.k_factor for stats in found], 3)
    assert found[0].doppler == 5 and np.array_equal(found[0].delays, base.delays)


@pytest.mark.parametrize(
    "make",
    [
        lambda stats: mimosm.lmmse_estimator(GRID, stats, 0.2),
        lambda stats: mimosm.robust_ml_detector("ssk-2tx", GRID, stats, 0.2, soft=True),
    ],
)
def test_receivers_take_the_message(make):
    rx, graph = received(GRID, TRUE, 0.2, 640), gr.top_block()
    estimator, store = mimosm.stats_estimator(GRID, PLAIN, 0.2), blocks.message_debug()
    for port, samples in enumerate(rx):
        graph.connect(source(samples), (estimator, port))
    graph.msg_connect(estimator, "stats", store, "store")
    graph.start()
    finish(graph)
    assert store.num_messages() == 10
    expected = make(estimator.stats()).process(rx)

    for messages in ([store.get_message(9)], [pmt.intern("x")], [pmt.to_pmt({"k_factor": 1})]):
        receiver, graph = make(PLAIN), gr.top_block()
        receiver.to_basic_block()._post(pmt.intern("stats"), *messages)
        outputs = list(expected[0]) if isinstance(expected, tuple) else [expected]
        for port, samples in enumerate(rx):
            graph.connect(source(samples), (receiver, port))
        for port, array in enumerate(outputs):
            graph.connect((receiver, port), sink(array))
        graph.start()
        finish(graph)
        learned = np.array_equal(receiver.process(rx)[1], expected[1])
        assert learned == (pmt.equal(messages[0], store.get_message(9)))
