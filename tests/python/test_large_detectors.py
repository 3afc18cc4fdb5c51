# SPDX-License-Identifier: GPL-3.0-or-later
"""Sphere decoding, K-best and expectation propagation."""
import numpy as np
import pytest
from gnuradio import mimosm
from support import SIGMAS, distances, gaussian, margins, to_bits, transmit

SMALL = [
    ("smx-1tx-1024qam", 1),
    ("smx-2tx-16qam", 2),
    ("smx-2tx-32qam", 3),
    ("smx-3tx-8psk", 5),
    ("smx-3tx-8qam", 2),
    ("smx-3tx-qpsk-16qam-qpsk", 3),
    ("smx-5tx-qpsk", 64),
    ("smx-7tx-bpsk", 4),
]
ALL = [mimosm.sphere_detector, mimosm.kbest_detector, mimosm.ep_detector]


def exhaustive(make):
    """K-best with as many paths as these codebooks have."""
    return {"k": 1024, "llr_clip": None} if make is mimosm.kbest_detector else {}


def link(name, n_rx, count, snr_db, seed=0):
    book, noise_var = mimosm.codebook(name), 10 ** (-snr_db / 10)
    bits = mimosm.bit_source(seed).process(count * book.bits)
    channel = mimosm.kronecker_channel(mimosm.channel_stats(book.n_tx, n_rx), noise_var, 1, seed)
    return book, noise_var, bits, channel.process(mimosm.mapper(book).process(bits))


@pytest.mark.parametrize("make", ALL[:2])
@pytest.mark.parametrize("name, n_rx", SMALL)
@pytest.mark.parametrize("spread", [0, 4])
def test_the_tree_searches_equal_brute_force(make, name, n_rx, spread, isa, rng):
    book, noise_var = mimosm.codebook(name), 0.2
    _, y, csi, h = transmit(rng, book, n_rx, 53, noise_var, 3)
    priors = spread * rng.standard_normal((53, book.bits), np.float32)
    metrics = distances(book.points(), y, h) / noise_var
    expected = margins(metrics - priors @ to_bits(np.arange(2**book.bits), book.bits).T)
    inputs = (y, csi, priors.ravel())[: 3 if spread else 2]
    hard, soft = (
        make(book, n_rx, noise_var, 3, form, priors=spread > 0, **exhaustive(make)).process(*inputs)
        for form in (False, True)
    )
    np.testing.assert_allclose(soft, (expected - priors).ravel(), rtol=1e-4, atol=2e-3)
    assert np.array_equal(hard, expected.ravel() > 0)


@pytest.mark.parametrize(
    "name, n_rx",
    [("smx-4tx-16qam", 4), ("smx-4tx-64qam", 4), ("smx-8tx-qpsk", 6), ("smx-16tx-bpsk", 9)],
)
@pytest.mark.parametrize("snr_db", [0, 20, 45])
def test_the_sphere_equals_ml_detector(name, n_rx, snr_db):
    book, noise_var, _, inputs = link(name, n_rx, 160, snr_db)
    for options in ({}, {"soft": True}, {"soft": True, "llr_scale": 0.5, "llr_clip": 3}):
        sphere = mimosm.sphere_detector(book, n_rx, noise_var, **options)
        expected = mimosm.ml_detector(book, n_rx, noise_var, **options).process(*inputs)
        margin = 2e-5 * n_rx / noise_var if options else 0
        np.testing.assert_allclose(sphere.process(*inputs), expected, rtol=0, atol=margin)
        assert sphere.truncated == 0


def test_the_sphere_stops_at_its_limit():
    book, noise_var, bits, inputs = link("smx-16tx-64qam", 16, 40, 10)
    sphere = mimosm.sphere_detector(book, 16, noise_var, soft=True, max_nodes=500)
    soft = sphere.process(*inputs)
    assert sphere.truncated == 40 and np.all(np.isfinite(soft) & (soft != 0))
    assert np.mean((soft > 0) != bits) < 0.48


def kbest(y, h, noise_var, k):
    """For 16-QAM: sorted MMSE QR, then Re and Im of each stream in turn."""
    n = h.shape[1]
    loading, levels = n * noise_var, np.array([-3, -1, 1, 3]) / np.sqrt(10 * n)
    stack, order = np.vstack([h, np.sqrt(loading) * np.eye(n)]), []
    while len(order) < n:
        left = [a for a in range(n) if a not in order]
        order.append(min(left, key=lambda a: abs(np.linalg.qr(stack[:, order + [a]])[1][-1, -1])))
    q, r = np.linalg.qr(stack[:, order])
    r, target = r / np.sign(r.diagonal().real)[:, None], q[: len(y)].conj().T @ y
    target = target / np.sign(np.linalg.qr(stack[:, order])[1].diagonal().real)
    paths, metrics = np.zeros((1, n), complex), np.zeros(1)
    for i in range(n - 1, -1, -1):
        for axis in (1, 1j):
            paths, steps = np.repeat(paths, 4, 0), np.tile(levels, len(paths))
            paths[:, i] += axis * steps
            miss = ((target[i] - paths @ r[i]) / axis).real
            metrics = np.repeat(metrics, 4) + miss**2 - loading * steps**2
            kept = np.argsort(metrics)[:k]
            paths, metrics = paths[kept], metrics[kept]
    return paths[0][np.argsort(order)]


@pytest.mark.parametrize("n, n_rx, k", [(4, 4, 1), (4, 3, 5), (6, 7, 16), (11, 11, 3), (5, 5, 37)])
def test_kbest_equals_its_description(n, n_rx, k, isa):
    book, noise_var, _, (y, csi) = link(f"smx-{n}tx-16qam", n_rx, 35, 12)
    found = mimosm.kbest_detector(book, n_rx, noise_var, k=k).process(y, csi)
    expected = [kbest(one, h, noise_var, k) for one, h in zip(y.T, csi.astype(complex))]
    np.testing.assert_allclose(mimosm.mapper(book).process(found).T, expected, atol=1e-6)


@pytest.mark.parametrize("snr_db, ber", [(6, 0.2), (11, 0.1), (16, 3e-2), (21, 2e-3), (26, 4e-5)])
def test_kbest_is_within_a_factor_of_two_of_commpy(snr_db, ber):
    book, noise_var, bits, inputs = link("smx-4tx-16qam", 4, int(100 / ber), snr_db)
    found = mimosm.kbest_detector(book, 4, noise_var).process(*inputs)
    assert ber / 2 < np.mean(found != bits) < 2 * ber


def test_a_bit_without_a_rival_is_at_the_limit():
    book, noise_var, bits, inputs = link("smx-4tx-16qam", 8, 50, 30)
    for clip, size in ((7, 7), (None, 4)):
        soft = mimosm.kbest_detector(book, 8, noise_var, 1, True, 0.5, clip, k=1).process(*inputs)
        assert np.median(np.abs(soft)) == pytest.approx(size) and np.array_equal(soft > 0, bits)


def propagate(y, h, noise_var, priors, iterations, damping):
    """For 16-QAM, in the real form. `priors` and the result are [bit of an axis, axis, stream]."""
    n, signs = h.shape[1], np.array([[0, 0, 1, 1], [0, 1, 0, 1]])
    x = np.array([1, 3, -1, -3]) / np.sqrt(10 * n)
    real = np.block([[h.real, -h.imag], [h.imag, h.real]]) / np.sqrt(noise_var / 2)
    z = real.T @ np.r_[y.real, y.imag] / np.sqrt(noise_var / 2)
    known = priors.reshape(2, -1).T @ signs
    precision, shift, sites = np.zeros(2 * n), np.zeros(2 * n), np.zeros((2, 2 * n))
    for step in range(iterations + 1):
        score = known + np.outer(shift, x) - np.outer(precision, x**2 / 2)
        if step == iterations:
            break
        p = np.exp(score - score.max(1, keepdims=True))
        p /= p.sum(1, keepdims=True)
        mean = p @ x
        variance = np.sum(p * (x - mean[:, None]) ** 2, 1)
        sure = 1 / np.maximum(variance, 1e-3 / (precision + 1 / x[1] ** 2))
        new = np.array([sure - precision, mean * sure - shift])
        sites += (new[0] > 0) * (new - sites) * (1 - damping * (step > 0))
        covariance = np.linalg.inv(real.T @ real + np.diag(sites[0]))
        precision = 1 / covariance.diagonal() - sites[0]
        shift = covariance @ (z + sites[1]) / covariance.diagonal() - sites[1]
    found = [score[:, bit == 1].max(1) - score[:, bit == 0].max(1) for bit in signs]
    return np.reshape(found, priors.shape) - priors


@pytest.mark.parametrize(
    "n, n_rx, iterations, spread", [(4, 4, 6, 0), (3, 2, 1, 2), (16, 21, 4, 1)]
)
def test_ep_equals_its_equations(n, n_rx, iterations, spread, isa, rng):
    book, noise_var, _, (y, csi) = link(f"smx-{n}tx-16qam", n_rx, 21, 10)
    priors = spread * rng.standard_normal((21, book.bits), np.float32)
    block = mimosm.ep_detector(book, n_rx, noise_var, 1, True, 1, None, True, iterations, 0.7)
    soft = block.process(y, csi, priors.ravel()).reshape(21, -1)
    for one, h, prior, found in zip(y.T, csi.astype(complex), priors, soft):
        expected = propagate(one, h, noise_var, prior[::-1].reshape(2, 2, n), iterations, 0.7)
        np.testing.assert_allclose(found[::-1], expected.ravel(), rtol=2e-3, atol=2e-3)


@pytest.mark.parametrize(
    "name, n_rx", [("smx-4tx-64qam", 5), ("smx-3tx-8psk", 3), ("smx-2tx-32qam", 2)]
)
def test_one_iteration_of_ep_is_mmse(name, n_rx):
    book, noise_var, _, inputs = link(name, n_rx, 99, 15)
    expected = mimosm.linear_detector(book, n_rx, noise_var, soft=True).process(*inputs)
    found = mimosm.ep_detector(book, n_rx, noise_var, soft=True, iterations=1).process(*inputs)
    np.testing.assert_allclose(found, expected, rtol=1e-3, atol=1e-3)


@pytest.mark.parametrize("make", ALL[1:])
def test_at_16_streams_they_are_far_ahead_of_mmse(make):
    book, noise_var, bits, inputs = link("smx-16tx-16qam", 16, 2000, 22)
    ours, linear = (
        np.mean((block(book, 16, noise_var).process(*inputs) != bits).reshape(2000, -1), 1)
        for block in (make, mimosm.linear_detector)
    )
    lead = linear / 10 - ours
    assert lead.mean() > SIGMAS * lead.std() / np.sqrt(2000)


@pytest.mark.parametrize("make", ALL)
@pytest.mark.parametrize("name", ["smx-16tx-1024qam", "smx-13tx-128qam", "smx-16tx-bpsk"])
@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
def test_the_largest_shapes_at_any_scale(make, name, scale):
    book, noise_var, bits, (y, csi) = link(name, 64, 19, 45)
    for options in (
        {"noise_var": 0},
        {"noise_var": noise_var * scale**2, "soft": True, "llr_clip": 9},
    ):
        assert np.array_equal(make(book, 64, **options).process(y * scale, csi * scale) > 0, bits)


@pytest.mark.parametrize("make", ALL)
def test_a_fault_spoils_only_its_vector(make, isa, rng):
    book, noise_var, _, (y, csi) = link("smx-3tx-16qam", 4, 40, 15)
    priors = gaussian(rng, 40, 12).real.copy()
    priors[9], priors[10, 3] = 0, 1000
    block = make(book, 4, noise_var, soft=True, priors=True)
    expected = block.process(y, csi, priors.ravel()).reshape(40, -1)
    y[1, 2], y[0, 3], y[:, 4], csi[5, 1, 1], csi[6] = np.nan, np.inf, 0, np.nan, 0
    csi[7, :, 1], csi[8, :, 2], priors[9], priors[10, 3] = csi[7, :, 0], 0, np.nan, np.inf
    found = block.process(y, csi, priors.ravel()).reshape(40, -1)
    assert not found[2:7].any() and np.isfinite(found).all()
    assert np.array_equal(np.delete(found, range(2, 9), 0), np.delete(expected, range(2, 9), 0))


@pytest.mark.parametrize("name", ["esm-4tx8b", "alamouti-qpsk", "smx-17tx-bpsk"])
def test_other_codebooks_are_refused(name):
    with pytest.raises(ValueError, match="spatial multiplexing of 1 to 16 streams"):
        mimosm.kbest_detector(name, 4)
