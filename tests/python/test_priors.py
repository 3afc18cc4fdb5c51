# SPDX-License-Identifier: GPL-3.0-or-later
"""Priors in the ML and robust detectors, and MMSE-PIC."""
import numpy as np
import pytest
from gaussian_model import LTE, A, Model, fade, send
from gnuradio import mimosm
from scipy.special import softmax
from stream_cases import signals
from support import Block, distances, gaussian, margins, ports, run_block, to_bits, transmit
from test_robust import CASES as ROBUST_CASES

BLOCKS = [
    Block(
        mimosm.mmse_pic_detector,
        valid={"codebook": "smx-2tx-qpsk", "n_rx": 2, "soft": True},
        streams={
            "mmse-pic": (
                lambda: mimosm.mmse_pic_detector("smx-3tx-16qam", 2, hold=50, soft=True),
                signals(2, 9001, 181, 2, 3),
            )
        },
    )
]
BOOKS = """smx-1tx-bpsk smx-1tx-1024qam smx-2tx-16qam smx-2tx-32qam smx-2tx-64qam smx-3tx-8psk
smx-3tx-8qam smx-3tx-qpsk-16qam-qpsk smx-7tx-bpsk ssk-8tx sm-4tx-64qam sm-2tx-128qam qsm-4tx-16qam
qsm-2tx-32qam gsm-5tx-3-qpsk pairs-5tx-bpsk esm-2tx4b esm-4tx6b esm-4tx8b esm-4tx11b esm-8tx11b
esm-type2-10 esm-tf-10 alamouti-8psk stbcsm-4tx-qpsk""".split()


def posterior(metrics, priors):
    bits = priors.shape[1]
    return margins(metrics - priors @ to_bits(np.arange(2**bits), bits).T)


def every_isa(monkeypatch):
    for isa in mimosm.available_isas():
        monkeypatch.setenv("MIMOSM_ISA", isa)
        yield isa


@pytest.mark.parametrize("name", BOOKS)
def test_ml_equals_brute_force(name, rng, monkeypatch):
    book, noise_var = mimosm.codebook(name), 0.3
    _, y, csi, h = transmit(rng, book, 3, 21, noise_var, 3)
    priors = 4 * rng.standard_normal((21, book.bits), np.float32)
    expected = posterior(distances(book.points(), y, h) / noise_var, priors)
    for _ in every_isa(monkeypatch):
        hard, soft = (
            mimosm.ml_detector(book, 3, noise_var, 3, form, priors=True).process(
                y, csi, priors.ravel()
            )
            for form in (False, True)
        )
        np.testing.assert_allclose(soft, (expected - priors).ravel(), rtol=1e-4, atol=1e-3)
        assert np.array_equal(hard, expected.ravel() > 0)


def test_an_ordered_pair_equals_brute_force(rng, monkeypatch):
    book = mimosm.codebook("esm-type3-10")
    _, y, csi, h = transmit(rng, book, 1, 3, 0.5)
    priors = 3 * rng.standard_normal((3, book.bits), np.float32)
    costs = np.zeros((3, 1))
    for prior in priors.T[::-1]:
        costs = np.hstack([costs, costs - prior[:, None]])
    expected = margins(distances(book.points(), y, h) / 0.5 + costs) - priors
    for _ in every_isa(monkeypatch):
        soft = mimosm.ml_detector(book, 1, 0.5, soft=True, priors=True).process(
            y, csi, priors.ravel()
        )
        np.testing.assert_allclose(soft, expected.ravel(), atol=1e-3)


@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
def test_ml_has_the_conventions_of_the_sphere_decoder(scale, rng):
    book = mimosm.codebook("smx-3tx-16qam")
    _, y, csi, _ = transmit(rng, book, 3, 99, 0.1)
    priors = rng.choice(np.float32([np.nan, np.inf, -np.inf, 1e9, -2, 0, 3]), 99 * 12)
    y[0, 5], y[:, 7] = np.nan, 0
    ml, sphere = (
        make(book, 3, 0.1 * scale**2, 1, True, 0.5, 20, True).process(
            y * scale, csi * scale, priors
        )
        for make in (mimosm.ml_detector, mimosm.sphere_detector)
    )
    np.testing.assert_allclose(ml, sphere, atol=5e-3)
    assert not ml.reshape(99, 12)[[5, 7]].any() and np.abs(ml).max() == 20
    with pytest.raises(ValueError, match="priors are weighed"):
        mimosm.ml_detector(book, 3, 0, priors=True)


@pytest.mark.parametrize("case", ["esm", "alamouti", "own points"])
def test_the_robust_detector_equals_the_gaussian_likelihood(case, rng, monkeypatch):
    name, grid, stats, noise = ROBUST_CASES[case](rng)
    book, model = mimosm.codebook(name), Model(grid, stats, noise)
    rx = model.receive(rng, model.channels(rng, 2), send(book, grid, 2)[1])
    words = grid.data_elements.reshape(-1, book.slots) + grid.size
    chosen = rng.permutation(len(words))[:4]
    metrics = np.array([model.likelihoods(rx, 1, words[i], book.points()) for i in chosen])
    priors = 30 * rng.standard_normal((2, len(words), book.bits), np.float32)
    expected = posterior(metrics, priors[1, chosen])
    allowed = 1e-5 * np.ptp(metrics, axis=1, keepdims=True) + 1e-4
    for _ in every_isa(monkeypatch):
        soft, hard = (
            mimosm.robust_ml_detector(book, grid, stats, noise, soft=form, priors=True)
            .process(rx, priors.ravel())
            .reshape(priors.shape)[1, chosen]
            for form in (True, False)
        )
        assert np.all(np.abs(soft + priors[1, chosen] - expected) < allowed)
        assert np.array_equal(hard, expected > 0)


def test_priors_keep_in_step_in_a_flowgraph(rng):
    grid = mimosm.pilot_grid.lte(2, span=3)
    frames = fade(grid, A, 0.1, send("smx-2tx-qpsk", grid, 40)[1])[0]
    wide = mimosm.pilot_grid.lte(2, 30)
    for block, inputs, count in (
        (
            mimosm.ml_detector("alamouti-qpsk", 2, 0.1, 7, True, priors=True),
            [gaussian(rng, 2, 7000), gaussian(rng, 1000, 2, 2)],
            14000,
        ),
        (
            mimosm.robust_ml_detector("smx-2tx-qpsk", grid, A, 0.1, soft=True, priors=True),
            [frames],
            160 * LTE.n_data,
        ),
    ):
        inputs.append(9 * rng.standard_normal(count, np.float32))
        expected = block.process(*inputs)
        block.reset()
        (sink,) = run_block(block, ports(inputs), [expected], max_items=999)
        assert np.array_equal(sink.data(), expected)
    # On a wide grid the tiles take their bits out of order.
    bits, tx = send("smx-2tx-qpsk", wide, 2)
    detector = mimosm.robust_ml_detector("smx-2tx-qpsk", wide, A, 1, priors=True)
    opposite = np.where(bits, -1000, 1000).astype(np.float32).ravel()
    assert np.array_equal(detector.process(fade(wide, A, 1, tx)[0], opposite), opposite > 0)


def mmse_pic(points, y, h, noise_var, priors):
    """Studer, Fateh and Seethaler's equations for one vector; priors are [stream, bit]."""
    labels = to_bits(np.arange(len(points)), priors.shape[1])
    chances = softmax(priors @ labels.T, axis=1)
    means = chances @ points
    variances = chances @ np.abs(points) ** 2 - np.abs(means) ** 2
    gram = h.conj().T @ h
    w = np.linalg.inv(gram * variances + noise_var * np.eye(len(gram)))
    gains = np.diag(w @ gram).real
    z = means + w @ (h.conj().T @ y - gram @ means) / gains
    metrics = np.abs(z[:, None] - points) ** 2 / (1 / gains - variances)[:, None]
    return posterior(metrics, priors) - priors


@pytest.mark.parametrize(
    "n_tx, name, n_rx",
    [(1, "bpsk", 1), (4, "16qam", 16), (3, "8psk", 2), (5, "32qam", 5), (16, "qpsk", 20)],
)
@pytest.mark.parametrize("spread", [0, 3, 50])
def test_mmse_pic_equals_its_equations(n_tx, name, n_rx, spread, rng, monkeypatch):
    book = mimosm.codebook(f"smx-{n_tx}tx-{name}")
    points = mimosm.codebook(f"smx-1tx-{name}").points().ravel().astype(complex) / np.sqrt(n_tx)
    _, y, csi, _ = transmit(rng, book, n_rx, 19, 0.1)
    priors = spread * rng.standard_normal((19, book.bits // n_tx, n_tx), np.float32)
    expected = [
        mmse_pic(points, one_y, h.astype(complex), 0.1, prior[:, ::-1].T.astype(float)).T[:, ::-1]
        for one_y, h, prior in zip(y.T, csi, priors)
    ]
    for _ in every_isa(monkeypatch):
        detector = mimosm.mmse_pic_detector(book, n_rx, 0.1, soft=True, priors=spread > 0)
        soft = detector.process(*(y, csi, priors.ravel())[: 3 if spread else 2])
        np.testing.assert_allclose(soft, np.ravel(expected), rtol=1e-3, atol=2e-3)


@pytest.mark.parametrize("noise_var", [0, 1e-7, 1e-4])
def test_mmse_pic_has_no_floor(noise_var, rng):
    book = mimosm.codebook("smx-4tx-256qam")
    labels, y, csi, _ = transmit(rng, book, 8, 500, noise_var)
    found = mimosm.mmse_pic_detector(book, 8, noise_var).process(y, csi)
    assert np.array_equal(found, to_bits(labels, 32).ravel())
