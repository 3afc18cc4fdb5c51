# SPDX-License-Identifier: GPL-3.0-or-later
"""The LMMSE estimator against the dense Gaussian model."""
import numpy as np
import pytest
from gaussian_model import LTE, M1, M2, M3, A, B, Model, coloured, data_of, fade, random_grid, send
from gnuradio import mimosm
from support import assert_mean, gaussian

Grid = mimosm.pilot_grid
RICE = mimosm.channel_stats(
    3,
    5,
    0.4 + 0.3j,
    0.6j,
    2,
    300,
    mimosm.delay_profile([2e-6, 1e-6], [0, -2]),
    los=np.exp(1j * np.arange(15).reshape(5, 3)),
    los_doppler=0.6,
)


def noise_matrix(rng, n, level):
    mixing = gaussian(rng, n, n + 1).astype(complex)
    return level * mixing @ mixing.conj().T / n


def assert_exact(model, rx, outputs, targets, frames_used, frame):
    """Compares one frame of an estimator's output."""
    _, csi, variance = outputs
    own = slice(frame * len(targets), (frame + 1) * len(targets))
    h, error = model.estimate(rx, model.pilots_in(frames_used), targets + frame * model.grid.size)
    expected = np.diag(error).real.reshape(h.shape)
    np.testing.assert_allclose(variance[own], expected, rtol=2e-5)
    # Float rounding, which the weights amplify at high SNR, stays far below the estimate's error.
    assert np.all(np.abs(csi[own] - h) < 1e-5 + 1e-3 * np.sqrt(expected))


CASES = {
    "lte": lambda rng: (LTE, A, 0.01),
    "lte at 60 dB": lambda rng: (LTE, A, 1e-6),
    "lte, coloured": lambda rng: (LTE, B, coloured(0.01, 0.9)),
    "lte, one antenna": lambda rng: (
        Grid.lte(1, 2, 7),
        mimosm.channel_stats(1, 1, profile="etu"),
        0.1,
    ),
    "lte, four": lambda rng: (
        Grid.lte(4, null_dc=True),
        mimosm.channel_stats(4, 3, "high", 1, doppler=300, profile="epa"),
        1e-3,
    ),
    "wifi": lambda rng: (
        Grid.wifi(2, 2),
        mimosm.channel_stats(2, 1, profile="tdl-d", doppler=50),
        0.03,
    ),
    "preamble": lambda rng: (Grid.preamble(5, 3, 1, 2, True), mimosm.channel_stats(5, 7, 0.5), 1),
    "own, Rician": lambda rng: (
        random_grid(rng, 3, 5, 7, 13, 19),
        RICE,
        noise_matrix(rng, 5, 0.02),
    ),
    "own, in time": lambda rng: (
        random_grid(rng, 3, 9, 3, 8, 17, order="time", subcarriers=[-9, 2, 3]),
        RICE,
        0.1,
    ),
}


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("keep_pilots", [False, True])
def test_it_equals_the_dense_solution(case, keep_pilots, rng, isa):
    grid, stats, noise = CASES[case](rng)
    model = Model(grid, stats, noise)
    rx = model.receive(rng, model.channels(rng, 3), send(f"smx-{grid.n_tx}tx-qpsk", grid, 3)[1])
    outputs = mimosm.lmmse_estimator(grid, stats, noise, keep_pilots).process(rx)
    assert np.array_equal(outputs[0], rx if keep_pilots else data_of(grid, rx.T).T)
    for frame in (0, 2):
        targets = np.arange(grid.size) if keep_pilots else grid.data_elements
        assert_exact(model, rx, outputs, targets, [frame], frame)


def variances(grid, stats, noise_var, frames=1, **options):
    estimator = mimosm.lmmse_estimator(grid, stats, noise_var, **options)
    return estimator.process(np.ones((stats.n_rx, frames * grid.size)))[2]


def test_rows_d1_and_d2():
    for stats, expected in (
        (A, ["4.354e-02", "7.652e-03", "1.149e-03"]),
        (B, ["9.649e-02", "2.006e-02", "5.796e-03"]),
    ):
        assert [f"{variances(LTE, stats, v).mean():.3e}" for v in (0.1, 0.01, 0.001)] == expected
    at_6_5 = variances(LTE, A, 0.01, keep_pilots=True)[6 * 12 + 5]
    assert [f"{v:.4e}" for v in at_6_5.ravel()] == ["2.8848e-03", "2.9159e-03"] * 2


def test_the_fixed_vector(isa):
    """In the thesis's own scale: symbols and pilots of energy 1 per antenna."""
    grid, noise = Grid.lte(2), coloured(0.02, 0.9)
    t, k, a = np.indices(grid.pilots.shape)
    rx = np.array(
        [
            (grid.pilots * np.exp(1j * (0.02 * t + 0.03 * k + a + 0.5 * r))).sum(2).ravel()
            for r in (0, 1)
        ]
    )
    estimator = mimosm.lmmse_estimator(grid, A, noise, keep_pilots=True)
    expected = [0.9379 + 0.2495j, 0.6949 + 0.6734j, 0.2992 + 0.9311j, -0.1879 + 0.9569j]
    assert np.array_equal(
        np.round(estimator.process(rx)[1][77].T.ravel().astype(complex), 4), expected
    )
    estimator.set_stats([A, M1, M2, M3])
    estimator.process(rx)
    state = estimator.state()
    np.testing.assert_allclose(state["costs"], [-93.537, -46.171, -92.404, -94.671], atol=5e-4)
    assert state["model"] == 3

    # In ours: samples and pilots are smaller by √2, which changes no difference of metrics.
    rx[:, 77] = 1j, -0.5 + 1j
    book = mimosm.codebook("smx-2tx-qpsk")
    detector = mimosm.robust_ml_detector(book, LTE, A, noise / 2, soft=True)
    soft = detector.process(rx / np.sqrt(2)).reshape(-1, 4)[list(LTE.data_elements).index(77)]
    best, second = (
        book.points([int(bits @ [8, 4, 2, 1])])[0, 0] * 2
        for bits in (soft > 0, (soft > 0) ^ (np.abs(soft) == np.abs(soft).min()))
    )
    assert np.allclose(best, [-1 + 1j, 1 - 1j]) and np.allclose(second, [1 - 1j, 1 + 1j])
    assert np.abs(soft).min() == pytest.approx(62.728 + 4.345, abs=1e-3)


@pytest.mark.parametrize("snr_db", [0, 20, 40])
@pytest.mark.parametrize(
    "grid, stats, frames",
    [
        (LTE, A, 2000),
        (Grid.lte(2, 25, null_dc=True), B, 300),
        (Grid.comb(3, 200, 5, 20, subcarrier_spacing=15e3, symbol_time=7e-5), RICE, 150),
        (Grid.wifi(4, 30), mimosm.channel_stats(4, 2, 0.5, doppler=900, profile="tdl-a"), 300),
        (Grid.comb(1, 2, 2, 700), mimosm.channel_stats(1, 2, doppler=0.02), 300),
    ],
    ids=["lte", "wide", "comb", "wifi", "long"],
)
def test_the_stated_variance_is_the_measured_one(grid, stats, frames, snr_db):
    noise_var = 10 ** (-snr_db / 10)
    rx, h = fade(grid, stats, noise_var, send(f"smx-{grid.n_tx}tx-qpsk", grid, frames)[1])
    _, csi, variance = mimosm.lmmse_estimator(grid, stats, noise_var).process(rx)
    ratios = np.abs(csi - data_of(grid, h)) ** 2 / variance
    # By quarters of the frame, and by link.
    parts = np.array_split(ratios.reshape(frames, grid.n_data, -1), 4, axis=1)
    assert_mean(np.hstack([part.mean(axis=1) for part in parts]), 1)


@pytest.mark.parametrize("stats", [A, B])
def test_a_window_is_as_good_as_the_nearest_pilots(stats, rng):
    grid = Grid.lte(2, 20)
    small, default, whole = (variances(grid, stats, 0.01, window=n) for n in (8, 0, 1000))
    assert np.all(whole < default) and default.mean() < small.mean()
    model, pilots, losses = Model(grid, stats, 0.01), grid.pilot_elements, []
    for item in rng.integers(grid.n_data, size=30):
        element = grid.data_elements[item]
        nearest = pilots[np.argsort(np.abs(pilots % 240 - element % 240))[:64]]
        error = model.estimate(np.zeros((2, grid.size)), nearest, np.array([element]))[1]
        losses.append(10 * np.log10(default[item].sum() / np.trace(error).real))
    assert np.mean(losses) < 0.2


def test_psam_has_the_published_filter():
    """Li 2006: two antennas, spacing 8, length 6, Doppler 0.05, 15 dB."""
    grid, stats = Grid.psam(2), mimosm.channel_stats(2, 1, doppler=0.05)
    estimator = mimosm.lmmse_estimator(grid, stats, 10**-1.5 / 0.75)  # pilots are paid for
    background = np.tile(np.eye(8)[1], 13)
    _, csi, variance = estimator.process(background + np.eye(104)[48])
    taps = csi[::6, 0, 0][[9, 8, 7, 6, 5, 4]]
    expected = [-0.04297, 0.08534, -0.18089, 0.87956, 0.25901, -0.10053]
    np.testing.assert_allclose(taps, expected, atol=6e-6)
    np.testing.assert_allclose(variance[36, 0], [0.04214, 0.04110], atol=6e-6)


@pytest.mark.parametrize("length, bad", [(2, []), (5, []), (6, [4]), (4, [0, 3, 5])])
def test_a_span_uses_the_frames_that_are_there(length, bad, rng, isa):
    grid = Grid.psam(2, 5, length)
    stats = mimosm.channel_stats(2, 3, 0.3, 0.5, 1, 0.03, los_doppler=-0.5)
    rx = gaussian(rng, 3, 10 * grid.size)
    rx[1, [grid.size * frame + 1 for frame in bad]] = np.nan
    outputs = mimosm.lmmse_estimator(grid, stats, 0.05).process(rx)
    for frame in set(range(10)) - set(bad):
        first = max([frame - length // 2, 0] + [b + 1 for b in bad if b < frame])
        last = min([frame + (length - 1) // 2, 9] + [b - 1 for b in bad if b > frame])
        model = Model(grid, stats, 0.05)
        assert_exact(model, rx, outputs, grid.data_elements, range(first, last + 1), frame)
    for frame in bad:
        assert not outputs[1][3 * frame : 3 * frame + 3].any()
        assert np.all(outputs[2][3 * frame : 3 * frame + 3] == np.inf)


def test_a_later_call_keeps_the_earlier_pilots(rng):
    grid, stats = Grid.psam(2), mimosm.channel_stats(2, 2, doppler=0.01)
    rx, estimator = gaussian(rng, 2, 160), mimosm.lmmse_estimator(grid, stats, 0.1)
    whole = estimator.process(rx)[1]
    estimator.reset()
    pieces = np.vstack([estimator.process(part)[1] for part in np.hsplit(rx, 2)])
    differs = np.any((pieces != whole).reshape(20, -1), axis=1)
    assert np.flatnonzero(differs).tolist() == [8, 9]


def test_setters_give_what_a_new_block_gives(rng, isa):
    rx, estimator = gaussian(rng, 2, 2 * LTE.size), mimosm.lmmse_estimator(LTE, B, 1)
    steps = [
        (B, 1e-4),
        (B, coloured(0.1, 0.5)),
        (M3, coloured(0.1, -0.5)),
        (M3, 0.1),
        ([A, M2], [1, 2]),
    ]
    for stats, noise in steps:
        estimator.set_noise_var(noise)
        estimator.set_stats(stats)
        for refused in ([[1, 2], [2, 1]], -1):
            with pytest.raises(ValueError, match="noise_var"):
                estimator.set_noise_var(refused)
        with pytest.raises(ValueError, match="receive antennas"):
            estimator.set_stats(mimosm.channel_stats(2, 3))
        expected = mimosm.lmmse_estimator(LTE, stats, noise).process(rx)
        assert all(map(np.array_equal, estimator.process(rx), expected))


@pytest.mark.parametrize("noise", [0, 1e-30, [[1e-9, 1e-9], [1e-9, 1e-9]]])
def test_a_noiseless_channel(noise):
    rx, h = fade(LTE, A, 0, send("smx-2tx-qpsk", LTE, 50)[1])
    _, csi, variance = mimosm.lmmse_estimator(LTE, A, noise).process(rx)
    assert np.mean(np.abs(csi - data_of(LTE, h)) ** 2) < 2 * variance.mean() < 1e-4


@pytest.mark.parametrize("snr_db", [0, 20, 45])
@pytest.mark.parametrize(
    "grid, stats",
    [
        (LTE, A),
        (Grid.lte(2, 25), B),
        (Grid.preamble(2, 9, repeats=3), mimosm.channel_stats(2, 4, k_factor=3)),
    ],
    ids=["lte", "wide", "preamble"],
)
def test_the_noise_estimate_has_no_bias(grid, stats, snr_db, isa):
    noise_var, frames = 10 ** (-snr_db / 10), 4000 if grid.size < 1000 else 400
    rx, h = fade(grid, stats, noise_var, send("smx-2tx-qpsk", grid, frames)[1])
    estimator = mimosm.lmmse_estimator(grid, stats, None, noise_frames=8, reports=True)
    _, csi, _, _, estimates = estimator.process(rx)
    # Estimates five time constants apart are as good as independent.
    assert_mean(estimates[39::40] / noise_var, 1)
    known = mimosm.lmmse_estimator(grid, stats, noise_var).process(rx)[1]
    errors = [np.mean(np.abs(guess - data_of(grid, h)) ** 2) for guess in (csi, known)]
    assert errors[0] < 1.02 * errors[1] and estimator.state()["noise_var"] == estimates[-1]


def test_the_noise_estimate_follows_a_step_and_skips_bad_frames():
    tx = send("smx-2tx-qpsk", LTE, 200)[1]
    rx = np.hstack([fade(LTE, A, noise_var, tx)[0] for noise_var in (1e-4, 0.1, 1e-3)])
    rx[:, 100 * LTE.size : 150 * LTE.size], rx[0, 190 * LTE.size] = 0, np.inf
    estimates = mimosm.lmmse_estimator(LTE, A, None, reports=True).process(rx)[-1]
    assert len(set(estimates[99:150])) == 1
    np.testing.assert_allclose(np.log10(estimates[[0, 199, 260, 599]]), [-4, -4, -1, -3], atol=0.5)


def test_misfit_shows_wrong_assumptions():
    rx = fade(LTE, A, 1e-3, send("smx-2tx-qpsk", LTE, 100)[1])[0]
    misfits = []
    for scale, stats in ((1, A), (5, A), (1, mimosm.channel_stats(2, 2))):
        estimator = mimosm.lmmse_estimator(LTE, stats, 1e-3)
        estimator.process(scale * rx)
        misfits.append(estimator.state()["misfit"])
    assert 0.85 < misfits[0] < 1.15 and min(misfits[1:]) > 10
