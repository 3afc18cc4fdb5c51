# SPDX-License-Identifier: GPL-3.0-or-later
"""The robust detector and model selection, against the dense model and Cheng's results."""
import numpy as np
import pytest
from gaussian_model import (
    LTE,
    M1,
    M2,
    M3,
    A,
    B,
    Model,
    coloured,
    data_of,
    fade,
    random_grid,
    send,
)
from gnuradio import mimosm
from support import assert_mean, assert_near, gaussian, margins
from test_lmmse import RICE, noise_matrix

Grid = mimosm.pilot_grid
QPSK = mimosm.codebook("smx-2tx-qpsk")


def fast(n_tx, n_rx, **options):
    return mimosm.channel_stats(n_tx, n_rx, doppler=900, profile="etu", **options)


CASES = {
    "qpsk": lambda rng: ("smx-2tx-qpsk", LTE, B, 0.01),
    "40 dB": lambda rng: ("smx-2tx-16qam", LTE, B, coloured(1e-4, 0.9)),
    "esm": lambda rng: (
        "esm-4tx6b",
        random_grid(rng, 4, 4, 9, 11, 21),
        fast(4, 3, tx_corr=0.5j),
        0.03,
    ),
    "sm": lambda rng: ("sm-4tx-16qam", random_grid(rng, 4, 4, 9, 9, 17), fast(4, 7), 0.1),
    "4096 codewords": lambda rng: (
        "smx-2tx-64qam",
        random_grid(rng, 2, 3, 4, 5, 3),
        fast(2, 1),
        1e-3,
    ),
    "alamouti": lambda rng: ("alamouti-8psk", Grid.lte(2, order="time"), B, coloured(0.02, -0.4)),
    "rate 3/4, Rician": lambda rng: (
        "ostbc-3tx-r34-qpsk",
        random_grid(rng, 3, 6, 5, 7, 20),
        RICE,
        noise_matrix(rng, 5, 0.05),
    ),
    "rate 1/2": lambda rng: (
        "ostbc-4tx-r12-bpsk",
        random_grid(rng, 4, 5, 7, 9, 24),
        fast(4, 2),
        0.1,
    ),
    "own points": lambda rng: (
        gaussian(rng, 8, 3, 2) * (np.arange(8) > 0)[:, None, None],
        random_grid(rng, 2, 6, 5, 6, 21),
        fast(2, 2, rx_corr=0.7),
        0.01,
    ),
}


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("metric", ["robust", "opt", "mismatched", "whitened"])
def test_soft_bits_equal_the_gaussian_likelihood(case, metric, rng, monkeypatch):
    name, grid, stats, noise = CASES[case](rng)
    book, model = mimosm.codebook(name), Model(grid, stats, noise)
    rx = model.receive(rng, model.channels(rng, 2), send(book, grid, 2)[1])
    words = grid.data_elements.reshape(-1, book.slots) + grid.size
    chosen = rng.permutation(len(words))[:4]
    metrics = np.array(
        [
            model.likelihoods(rx, 1, words[i], book.points())
            if metric == "robust"
            else model.metrics(rx, 1, words[i], book.points(), metric)
            for i in chosen
        ]
    )
    expected = margins(metrics)
    # Float errs by a share of the terms that cancel, which the spread of the metrics measures.
    allowed = 1e-5 * np.ptp(metrics, axis=1, keepdims=True) + 1e-4
    for isa in mimosm.available_isas():
        monkeypatch.setenv("MIMOSM_ISA", isa)
        soft, hard = (
            mimosm.robust_ml_detector(book, grid, stats, noise, metric, kind)
            .process(rx)
            .reshape(2, len(words), -1)[1, chosen]
            for kind in (True, False)
        )
        assert np.all(np.abs(soft - expected) < allowed)
        assert np.all((hard == (expected > 0)) | (np.abs(expected) < allowed))


def test_soft_bits_are_scaled_and_limited():
    rx = fade(LTE, A, 0.1, send(QPSK, LTE, 3)[1])[0]
    plain = mimosm.robust_ml_detector(QPSK, LTE, A, 0.1, soft=True).process(rx)
    scaled = mimosm.robust_ml_detector(QPSK, LTE, A, 0.1, "Robust", True, 0.25, 2.6).process(rx)
    assert np.array_equal(scaled, np.clip(plain / 4, -2.6, 2.6)) and np.abs(plain).max() > 11


@pytest.mark.parametrize("name", ["smx-2tx-16qam", "alamouti-16qam"])
def test_a_wide_grid_agrees_with_the_estimator(name):
    grid = Grid.lte(2, 30)
    rx = fade(grid, B, 0.01, send(name, grid, 2)[1])[0]
    data, csi, _ = mimosm.lmmse_estimator(grid, B, 0.01).process(rx)
    expected = mimosm.ml_detector(name, 2, 0.01, soft=True).process(data, csi)
    soft = mimosm.robust_ml_detector(name, grid, B, 0.01, "mismatched", True).process(rx)
    np.testing.assert_allclose(soft, expected, rtol=1e-4, atol=2e-3)


def test_a_codeword_across_the_edge_of_a_wide_band():
    """Each symbol has 300 or 200 data elements, so codewords of 8 slots run on into the next."""
    grid, stats = Grid.lte(4, 25), mimosm.channel_stats(4, 2, doppler=5, profile="epa")
    bits, tx = send("ostbc-4tx-r12-qpsk", grid, 6)
    detector = mimosm.robust_ml_detector("ostbc-4tx-r12-qpsk", grid, stats, 1e-3, soft=True)
    soft = detector.process(fade(grid, stats, 1e-3, tx)[0])
    assert np.array_equal(soft > 0, bits) and np.abs(soft).min() > 100


@pytest.mark.parametrize("name", ["smx-2tx-qpsk", "alamouti-qpsk"])
def test_bad_samples_spoil_only_their_codeword_or_frame(name, isa):
    book = mimosm.codebook(name)
    rx = fade(LTE, A, 0.01, send(book, LTE, 6)[1])[0]
    soft, hard = (
        mimosm.robust_ml_detector(book, LTE, [A, M3], 0.01, soft=s) for s in (True, False)
    )
    expected = soft.process(rx).reshape(6, -1, 4)
    frames, places = rx.reshape(2, 6, -1), LTE.data_elements.reshape(-1, book.slots)
    frames[0, 0, places[3, 0]], frames[1, 0, places[9, -1]], frames[:, 0, places[20]] = (
        np.nan,
        1e30,
        0,
    )
    frames[1, 1, 0], frames[:, 3], frames[0, 4, 3] = np.nan, 0, -np.inf
    expected[0, [3, 9, 20]] = expected[[1, 3, 4]] = 0
    assert np.array_equal(soft.process(rx), expected.ravel())
    bits = hard.process(rx).reshape(expected.shape)
    assert bits.max() == 1 and np.array_equal(bits[expected != 0], expected[expected != 0] > 0)


def test_each_frame_picks_the_likeliest_model(rng, isa):
    noise, models = coloured(0.003, 0.5), [M1, M2, M3, A, fast(2, 2, k_factor=4)]
    channels = np.vstack([Model(LTE, stats, noise).channels(rng, 3) for stats in models])
    rx = Model(LTE, A, noise).receive(rng, channels, send(QPSK, LTE, 15)[1])
    costs = np.array(
        [[Model(LTE, m, noise).cost(rx, frame) for m in models] for frame in range(15)]
    )
    alone = [mimosm.robust_ml_detector(QPSK, LTE, m, noise, soft=True).process(rx) for m in models]
    for memory in (1, 4):
        detector = mimosm.robust_ml_detector(
            QPSK, LTE, models, noise, soft=True, model_frames=memory, reports=True
        )
        soft, chosen, _ = detector.process(rx)
        ages = np.subtract.outer(np.arange(15), np.arange(15))
        best = np.argmin(np.tril((1 - 1 / memory) ** np.abs(ages)) @ costs, axis=1)
        assert np.array_equal(chosen, best) and len(set(best)) > 2
        assert np.array_equal(soft, np.reshape(alone, (5, 15, -1))[best, np.arange(15)].ravel())
        assert detector.state()["counts"] == np.bincount(best, minlength=5).tolist()
        np.testing.assert_allclose(detector.state()["costs"], costs[-1], rtol=1e-5, atol=1e-3)


@pytest.mark.parametrize("noise_var", [1e-3, None])
def test_a_wide_grid_finds_the_true_model(noise_var):
    grid, models = Grid.lte(2, 25), mimosm.channel_stats.lte_models()
    detector = mimosm.robust_ml_detector(QPSK, grid, models, noise_var, model_frames=8)
    for true in (1, 14, 24):
        detector.reset()
        detector.process(fade(grid, models[true], 1e-3, send(QPSK, grid, 20)[1])[0])
        state = detector.state()
        assert state["model"] == true and state["noise_var"] == pytest.approx(1e-3, rel=0.1)


def error_rates(rng, book, grid, stats, noise, frames, receivers):
    """The bit error rate of each independent frame, for each receiver(rx, h)."""
    model, rates = Model(grid, stats, noise), []
    for part in range(frames // 2000):
        bits, tx = send(book, grid, 2000, part)
        h = model.channels(rng, 2000)
        rx = model.receive(rng, h, tx)
        rates.append([(get(rx, h) != bits).reshape(2000, -1).mean(axis=1) for get in receivers])
    return np.hstack(rates)


def from_pilots(stats, noise, metric="robust", book=QPSK, grid=LTE):
    detector = mimosm.robust_ml_detector(book, grid, stats, noise, metric)
    return lambda rx, h: detector.process(rx)


def from_truth(book=QPSK, grid=LTE):
    detector = mimosm.ml_detector(book, 2)
    return lambda rx, h: detector.process(data_of(grid, rx.T).T, data_of(grid, h))


FRAMES = [8000, pytest.param(128000, marks=pytest.mark.slow)]


@pytest.mark.parametrize("frames", FRAMES)
@pytest.mark.parametrize(
    "snr_db, robust, mismatched, perfect, spread, perfect_spread",
    [
        (15, 1.17e-2, 1.18e-2, 5.07e-3, 0.01, 0.02),
        (20, 1.83e-3, 1.84e-3, 5.71e-4, 0.02, 0.04),
        (25, 2.40e-4, 2.40e-4, 6.2e-5, 0.05, 0.09),
    ],
)
def test_row_d3(snr_db, robust, mismatched, perfect, spread, perfect_spread, frames, rng):
    noise = 10 ** (-snr_db / 10)
    receivers = [from_pilots(A, noise, metric) for metric in ("robust", "opt", "mismatched")]
    rates = error_rates(rng, QPSK, LTE, A, noise, frames, receivers + [from_truth()])
    for measured, expected in zip(rates, (robust, robust, mismatched)):
        assert_near(measured, expected, spread)
    assert_near(rates[3], perfect, perfect_spread)


@pytest.mark.parametrize("frames", FRAMES)
def test_row_d4(frames, rng):
    noise = coloured(10**-1.5, 0.9)
    rows = {"robust": (9.84e-4, 0.03), "opt": (9.84e-4, 0.03)}
    rows |= {"mismatched": (4.28e-3, 0.02), "whitened": (1.02e-3, 0.03)}
    rates = error_rates(rng, QPSK, LTE, A, noise, frames, [from_pilots(A, noise, m) for m in rows])
    for measured, row in zip(rates, rows.values()):
        assert_near(measured, *row)


@pytest.mark.parametrize("frames", FRAMES)
def test_row_d6(frames, rng):
    mask = LTE.data_mask & LTE.data_mask.all(axis=0)
    grid = Grid(LTE.pilots, mask, 15e3, 1e-3 / 14, order="time")
    book = mimosm.codebook("alamouti-qpsk")
    receivers = [from_pilots(A, 0.1, metric, book, grid) for metric in ("robust", "mismatched")]
    rates = error_rates(rng, book, grid, A, 0.1, frames, receivers + [from_truth(book, grid)])
    for measured, row in zip(rates, ((4.06e-3, 0.02), (4.07e-3, 0.02), (1.28e-3, 0.04))):
        assert_near(measured, *row)


@pytest.mark.parametrize("frames", FRAMES)
def test_row_b1(frames, rng):
    noise = 10**-2.5
    selecting = mimosm.robust_ml_detector(QPSK, LTE, [M1, M2, M3], noise)
    receivers = [from_pilots(A, noise), from_pilots(M1, noise), lambda rx, h: selecting.process(rx)]
    rates = error_rates(rng, QPSK, LTE, A, noise, frames, receivers)
    for measured, row in zip(rates, ((2.62e-4, 0.07), (8.82e-3, 0.01), (7.60e-4, 0.04))):
        assert_near(measured, *row)
    assert_near(rates[2], 7.39e-4, 0.04)  # the row's figure for a choice by pilots and data
    never, mostly, sometimes = selecting.state()["counts"]
    assert never < sometimes / 50 and sometimes < mostly / 4


@pytest.mark.parametrize("frames", FRAMES)
def test_row_b5(frames, rng):
    receivers = [from_pilots(stats, 0.01) for stats in (mimosm.channel_stats.lte_models(), A)]
    for measured, row in zip(
        error_rates(rng, QPSK, LTE, A, 0.01, frames, receivers), (2.49e-3, 1.73e-3)
    ):
        assert_near(measured, row, 0.04)


def alamouti(indices):
    first, second = np.exp(0.25j * np.pi * (2 * np.array(list(indices), int) + 1)).reshape(-1, 2).T
    return np.transpose([first, second, -second.conj(), first.conj()]).reshape(-1, 2) / np.sqrt(2)


@pytest.mark.parametrize(
    "symbols, power, stats, expected",
    [
        ([0, 4, 7], 0.5, A, {"mismatched": "1.590e-03", "robust": "6.783e-04", "opt": "6.783e-04"}),
        ([0, 7], 0.5, A, {"mismatched": "2.734e-03", "robust": "7.542e-04"}),
        ([0, 4, 7], 0.25, A, {"mismatched": "4.050e-03", "robust": "8.061e-04"}),
        ([0, 7], 0.5, B, {"robust": "1.138e-03", "opt": "1.332e-03"}),
    ],
    ids=["p1", "p2", "p3", "p4"],
)
def test_pairwise_error_rows(symbols, power, stats, expected):
    pilots = Grid.lte(2, pilot_power=power).pilots * np.isin(np.arange(14), symbols)[:, None, None]
    grid = Grid(pilots, LTE.data_mask, 15e3, 1e-3 / 14)
    words = alamouti("21310131011013"), alamouti("21333331011013")
    for metric, text in expected.items():
        value = mimosm.pairwise_error_probability(
            grid, stats, 10**-0.5, range(5, 168, 12), *words, metric
        )
        assert f"{value:.3e}" == text


@pytest.mark.parametrize("metric", ["robust", "opt", "mismatched", "whitened"])
def test_the_detector_errs_with_the_pairwise_probability(metric, rng):
    grid, stats = random_grid(rng, 2, 6, 5, 4, 3), fast(2, 2, tx_corr=0.4j, rx_corr=0.6)
    book = mimosm.codebook(gaussian(rng, 2, 3, 2) * [[[1]], [[0.4]]])
    noise, frames = coloured(1.5, 0.7), 40000
    model = Model(grid, stats, noise)
    tx = mimosm.pilot_insert(grid).process(mimosm.mapper(book).process(np.zeros(frames)))
    rx = model.receive(rng, model.channels(rng, frames), tx)
    exact = mimosm.pairwise_error_probability(
        grid, stats, noise, grid.data_elements, *book.points(), metric
    )
    assert 0.01 < exact < 0.5
    assert_mean(mimosm.robust_ml_detector(book, grid, stats, noise, metric).process(rx), exact)


@pytest.mark.parametrize("snr_db", [-10, 10, 60])
def test_pairwise_error_has_the_closed_form_of_bpsk(snr_db):
    """With one pilot, BPSK is differential: the probability is 1/(2·(1 + SNR))."""
    snr, grid, stats = 10 ** (snr_db / 10), Grid.preamble(1, 1), mimosm.channel_stats(1, 1)
    value = mimosm.pairwise_error_probability(grid, stats, 1 / snr, [1], [[1]], [[-1]])
    assert value == pytest.approx(0.5 / (1 + snr), rel=1e-8)
