# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest
from gnuradio import mimosm
from support import assert_mean, distances, gaussian, margins, transmit


def equalise(book, y, h, noise_var, method):
    """Unit-gain symbols and their variances [use, n_tx], from the filter's own definition."""
    h = h.astype(complex)
    points = book.points() if book.bits <= 20 else None
    power = (
        np.full(book.n_tx, 1 / book.n_tx)
        if points is None
        else np.mean(np.abs(points.astype(complex)) ** 2, axis=(0, 1))
    )
    if method == "zf":
        weights = np.linalg.pinv(h)
    else:
        adjoint = h.conj().transpose(0, 2, 1)
        weights = (
            power[:, None]
            * adjoint
            @ np.linalg.inv(h * power @ adjoint + noise_var * np.eye(len(y)))
        )
    weights /= np.einsum("utr,urt->ut", weights, h)[..., None]
    leakage = np.abs(weights @ h - np.eye(book.n_tx)) ** 2 @ power
    return np.einsum("utr,ru->ut", weights, y), leakage + noise_var * np.sum(
        np.abs(weights) ** 2, axis=2
    )


CASES = [
    ("smx-1tx-1024qam", 1),
    ("smx-2tx-qpsk", 2),
    ("smx-2tx-16qam", 2),
    ("smx-2tx-64qam", 2),
    ("smx-2tx-256qam", 2),
    ("smx-2tx-16qam", 5),
    ("smx-3tx-16qam", 3),
    ("smx-2tx-qpsk-128qam", 3),
    ("smx-3tx-8psk", 4),
    ("smx-7tx-bpsk", 9),
    ("esm-4tx8b", 4),
    ("esm-2tx4b", 2),
    ("qsm-2tx-32qam", 3),
]


@pytest.mark.parametrize("name, n_rx", CASES)
@pytest.mark.parametrize("method, hold", [("zf", 1), ("mmse", 1), ("MMSE", 7), ("zf", 0)])
def test_equals_numpy(name, n_rx, method, hold, rng, monkeypatch):
    book, noise_var, count = mimosm.codebook(name), 0.02, 53
    _, y, csi, h = transmit(rng, book, n_rx, count, noise_var, hold)
    symbols, variances = equalise(book, y, h, noise_var, method)
    weights = variances**-0.5
    metrics = distances(
        book.points(), (symbols * weights).T, weights[:, :, None] * np.eye(book.n_tx)
    )
    expected, rounding = margins(metrics), 2e-5 * metrics.max(axis=1, keepdims=True)
    for isa in mimosm.available_isas():
        monkeypatch.setenv("MIMOSM_ISA", isa)

        def detect(**output):
            return mimosm.linear_detector(
                book, n_rx, noise_var, hold, method=method, **output
            ).process(y, csi)

        estimates = detect(symbols=True)
        np.testing.assert_allclose(estimates[0].T, symbols, rtol=1e-4, atol=1e-4)
        np.testing.assert_allclose(estimates[1].T, variances, rtol=1e-4)
        assert np.all(np.abs(detect(soft=True).reshape(count, -1) - expected) <= rounding)
        assert np.all(
            (detect().reshape(count, -1) == (expected > 0)) | (np.abs(expected) <= rounding)
        )


@pytest.mark.parametrize(
    "name, n_rx", [("smx-4tx-qpsk", 2), ("smx-40tx-qpsk", 64), ("esm-type3-10", 3)]
)
def test_mmse_symbols_in_other_shapes(name, n_rx, rng, isa):
    book = mimosm.codebook(name)
    bits = rng.integers(2, size=21 * book.bits)
    y, csi = mimosm.kronecker_channel(mimosm.channel_stats(book.n_tx, n_rx), 1e-5).process(
        mimosm.mapper(book).process(bits)
    )
    symbols, variances = mimosm.linear_detector(book, n_rx, 1e-5, symbols=True).process(y, csi)
    expected = equalise(book, y, csi, 1e-5, "mmse")
    np.testing.assert_allclose(symbols.T, expected[0], atol=2e-4)
    np.testing.assert_allclose(variances.T, expected[1], rtol=1e-3)


@pytest.mark.parametrize("method", ["zf", "mmse"])
def test_the_stated_variance_is_the_measured_one(method, rng):
    book = mimosm.codebook("smx-3tx-qpsk-16qam-64qam")
    labels, y, csi, _ = transmit(rng, book, 3, 50000, 0.1)
    symbols, variances = mimosm.linear_detector(book, 3, 0.1, method=method, symbols=True).process(
        y, csi
    )
    assert_mean(np.abs(symbols.T - book.points(labels)[:, 0]) ** 2 / variances.T, 1)


def test_zero_forcing_has_the_closed_form_error_rate(rng):
    book, noise_var = mimosm.codebook("smx-4tx-qpsk"), 0.02
    sent = mimosm.bit_source().process(200000 * book.bits)
    channel = mimosm.kronecker_channel(mimosm.channel_stats(4, 4), noise_var)
    received = mimosm.linear_detector(book, 4, method="zf").process(
        *channel.process(mimosm.mapper(book).process(sent))
    )
    per_bit = 1 / (book.bits * noise_var)
    assert_mean(
        (sent != received).reshape(-1, book.bits).mean(axis=1),
        (1 - np.sqrt(per_bit / (1 + per_bit))) / 2,
    )


def test_the_largest_multiplex(rng, isa):
    sent = rng.integers(2, size=640 * 19, dtype=np.uint8)
    csi = np.linalg.qr(gaussian(rng, 19, 64, 64))[0]
    y = mimosm.apply_channel(64, 64, 1e-7).process(
        mimosm.mapper("smx-64tx-1024qam").process(sent), csi
    )
    assert np.array_equal(
        mimosm.linear_detector("smx-64tx-1024qam", 64, 1e-7).process(y, csi), sent
    )


def test_an_ill_conditioned_channel_keeps_its_precision(rng, isa):
    left, _, right = np.linalg.svd(gaussian(rng, 100, 4, 4))
    csi = (left * [1, 1, 0.01, 1e-4] @ right).astype(np.complex64)
    y = np.einsum("urt,ut->ru", csi, gaussian(rng, 100, 4))
    symbols, _ = mimosm.linear_detector("smx-4tx-qpsk", 4, method="zf", symbols=True).process(
        y, csi
    )
    # The normal equations would err by 1e4² × 1e-7.
    np.testing.assert_allclose(
        symbols.T, np.linalg.solve(csi.astype(complex), y.T[..., None])[..., 0], atol=1e4 * 1e-6
    )


@pytest.mark.parametrize("name", ["smx-2tx-16qam", "smx-2tx-8psk", "esm-2tx6b"])
def test_zero_forcing_erases_a_singular_channel(name, rng, isa):
    csi = gaussian(rng, 300, 2, 1) * gaussian(rng, 300, 1, 2)
    y = gaussian(rng, 2, 300)
    assert not mimosm.linear_detector(name, 2, method="zf", soft=True).process(y, csi).any()
    symbols, variances = mimosm.linear_detector(name, 2, method="zf", symbols=True).process(y, csi)
    assert not symbols.any() and np.all(variances == np.inf)


def test_mmse_loses_only_the_dead_stream(isa):
    detector = mimosm.linear_detector("smx-2tx-qpsk", 2, 0.1, symbols=True)
    symbols, variances = detector.process([[1], [1]], [[[1, 0], [1, 0]]])
    np.testing.assert_allclose(symbols.ravel(), [1, 0], rtol=1e-6)
    np.testing.assert_allclose(variances.ravel(), [0.05, np.inf], rtol=1e-6)
