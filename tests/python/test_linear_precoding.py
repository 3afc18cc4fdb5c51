# SPDX-License-Identifier: GPL-3.0-or-later
"""The precoders that are a matrix, and the switch, against NumPy."""
from itertools import product

import numpy as np
import pytest
from gnuradio import mimosm
from scipy.linalg import sqrtm, toeplitz
from support import assert_mean, gaussian, ring


def adjoint(matrices):
    return matrices.conj().swapaxes(-1, -2)


def water_filling(correlation, snr):
    values, vectors = np.linalg.eigh(correlation)
    floors = 1 / (snr * np.maximum(values, 1e-30))
    level = np.min((len(values) + np.cumsum(np.sort(floors))) / np.arange(1, len(values) + 1))
    return vectors * np.sqrt(np.maximum(level - floors, 0)) @ adjoint(vectors)


@pytest.mark.parametrize("n_tx, n_rx", [(1, 1), (4, 4), (7, 3), (40, 16)])
@pytest.mark.parametrize("method", ["zf", "mmse"])
def test_channel_inversion(n_tx, n_rx, method, rng, isa):
    csi, streams = gaussian(rng, 21, n_rx, n_tx), gaussian(rng, n_rx, 63)
    tx, ours = mimosm.linear_precoder(n_tx, n_rx, method, 3, 0.1).process(streams, csi)
    h = csi.astype(complex)
    w = adjoint(h) @ np.linalg.inv(h @ adjoint(h) + (method == "mmse") * n_rx * 0.1 * np.eye(n_rx))
    w *= np.sqrt(n_rx) / np.linalg.norm(w, axis=(1, 2), keepdims=True)
    np.testing.assert_allclose(ours, w, atol=1e-4)
    np.testing.assert_allclose(tx, np.einsum("uts,su->tu", np.repeat(w, 3, 0), streams), atol=3e-4)
    np.testing.assert_allclose(
        mimosm.effective_channel(n_tx, n_rx, n_rx).process(csi, ours), h @ ours, atol=1e-5
    )


@pytest.mark.parametrize(
    "n_tx, n_rx, streams", [(1, 3, 1), (4, 4, 4), (5, 2, 2), (6, 9, 3), (16, 16, 16)]
)
def test_svd_takes_the_strongest_modes(n_tx, n_rx, streams, rng, isa):
    csi = gaussian(rng, 37, n_rx, n_tx)
    w = mimosm.linear_precoder(n_tx, n_rx, "svd", streams=streams, design_only=True).process(csi)
    values = np.linalg.svd(csi.astype(complex), compute_uv=False)[:, :streams]
    np.testing.assert_allclose(adjoint(w) @ w - np.eye(streams), 0, atol=2e-5)
    np.testing.assert_allclose(
        adjoint(csi @ w) @ csi @ w, values[:, None] ** 2 * np.eye(streams), atol=1e-3
    )


DISTANCES = {
    "projection": lambda s: np.sqrt(1 - s.min(axis=-1) ** 2),
    "chordal": lambda s: np.sqrt(np.sum(1 - s**2, axis=-1)),
    "fubini-study": lambda s: np.arccos(s.prod(axis=-1)),
}


@pytest.mark.parametrize(
    "n_tx, size, best",
    [
        (3, 64, [0.3415, 0.3415, 0.3485]),
        (4, 16, [0.8265, 1, 1.0472]),
        (4, 32, [0.7170, 0.7949, 0.8640]),
        (4, 64, [0.6301, 0.6862, 0.7167]),
    ],
)
def test_the_search_finds_the_tabulated_distances(n_tx, size, best):
    for (name, distance), expected in zip(DISTANCES.items(), best):
        book = mimosm.precoder_codebook(n_tx, 2, size, name)
        i, v, c = np.ogrid[:size, :n_tx, :2]
        words = (
            np.exp(2j * np.pi * (i * np.array(book.phases)[v] / size + v * c / n_tx)) / n_tx**0.5
        )
        np.testing.assert_allclose(book.words(), words, atol=1e-6)
        p, q = np.triu_indices(size, 1)
        least = distance(np.linalg.svd(adjoint(words[p]) @ words[q], compute_uv=False)).min()
        assert [book.distance, least] == pytest.approx([expected] * 2, abs=6e-5)


def test_a_correlated_codebook_is_weighted_by_the_root():
    stats = mimosm.channel_stats(4, 2, 0.6 + 0.3j)
    plain, weighted = (
        mimosm.precoder_codebook(4, 3, 16, phases=[0, 1, 3, 7], stats=s).words()
        for s in (None, stats)
    )
    expected = sqrtm(stats.tx_corr.conj()) @ plain  # E[HᴴH] is n_rx times this conjugate
    np.testing.assert_allclose(
        weighted,
        expected * 3**0.5 / np.linalg.norm(expected, axis=(1, 2), keepdims=True),
        atol=1e-5,
    )


RULES = {
    "mmse": lambda values, rho: -np.sum(1 / (1 + rho * values), axis=-1),
    "msv": lambda values, rho: values.min(axis=-1),
    "mmi": lambda values, rho: np.log1p(rho * values).sum(axis=-1),
    "ostbc": lambda values, rho: values.sum(axis=-1),
}


def score(rule, h, w, noise_var):
    g = h.astype(complex) @ w
    return RULES[rule](np.linalg.eigvalsh(adjoint(g) @ g), 1 / (w.shape[-1] * noise_var))


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("n_tx, n_rx, streams, size", [(2, 1, 1, 4), (4, 2, 2, 64), (6, 5, 3, 37)])
def test_each_rule_takes_its_best_word(n_tx, n_rx, streams, size, rule, rng, isa):
    book, csi = mimosm.precoder_codebook(n_tx, streams, size), gaussian(rng, 200, n_rx, n_tx)
    chosen = mimosm.csi_feedback(n_tx, n_rx, codebook=book, rule=rule, noise_var=0.2).process(csi)
    best = score(rule, csi[:, None], book.words(), 0.2).max(axis=1)
    np.testing.assert_allclose(score(rule, csi, chosen, 0.2), best, rtol=1e-4)


def test_groups_hold_or_interpolate_their_words(rng):
    book = mimosm.precoder_codebook(4, 2)
    csi = np.fft.fft(gaussian(rng, 4, 2, 4), 32, axis=0)
    alone, held, smooth = (
        mimosm.csi_feedback(4, 2, subcarriers=32, codebook=book, noise_var=0.1, **options).process(
            csi
        )
        for options in ({}, {"group": 8}, {"group": 8, "interpolate": True})
    )
    assert np.array_equal(held, np.repeat(alone[4::8], 8, axis=0))
    share = np.arange(8)[:, None, None] / 8
    for group, first in enumerate(range(4, 32, 8)):
        places = np.arange(first, first + 8) % 32
        q, r = np.linalg.qr(
            [
                (1 - share) * alone[first] + share * 1j**turn * alone[(first + 8) % 32]
                for turn in range(4)
            ]
        )
        choices = q * np.sign(r.diagonal(axis1=-2, axis2=-1).real)[..., None, :]
        best = np.argmax(score("mmse", csi[places], choices, 0.1).sum(axis=1))
        np.testing.assert_allclose(
            smooth[places], choices[best], atol=1e-4, err_msg=f"group {group}"
        )


def test_the_covariance_example():
    stats = mimosm.channel_stats(2, 2, ring(2, 0.25))
    (e,) = mimosm.covariance_precoder("alamouti-qpsk", stats, 0.1).precoders()
    np.testing.assert_allclose(np.linalg.eigvalsh(e @ e), [0.7571, 1.2429], atol=1e-4)


@pytest.mark.parametrize(
    "name, snr", [("smx-3tx-qpsk", 2 / 3), ("ostbc-3tx-r12-16qam", 1 / (0.5 * 10 * 3))]
)
def test_correlated_paths_give_each_subcarrier_its_precoder(name, snr, rng):
    profile = mimosm.delay_profile([0, 1, 3], [0, -2, -5])
    stats = mimosm.channel_stats(3, 2, 0.7j, profile=profile, path_corr=0.9)
    roots = np.exp(-2j * np.pi * np.outer(range(8), [0, 1, 3]) / 8) * np.sqrt(stats.powers)
    gains = np.einsum("kl,lm,km->k", roots, toeplitz(0.9 ** np.arange(3)), roots.conj()).real
    drawn = mimosm.fading_source(stats, fft_size=8).process(20000).reshape(-1, 8, 2, 3)
    assert_mean(np.mean(np.abs(drawn) ** 2, axis=(2, 3)), gains)

    block = mimosm.covariance_precoder(name, stats, 0.05, 2, 8)
    expected = np.array([water_filling(stats.tx_corr.conj(), snr / 0.05 * gain) for gain in gains])
    np.testing.assert_allclose(block.precoders(), expected, atol=1e-5)
    streams = gaussian(rng, 3, 50)
    tx = np.hstack([block.process(part)[0] for part in np.hsplit(streams, [7])])
    np.testing.assert_allclose(
        tx, np.einsum("uts,su->tu", expected[np.arange(50) // 2 % 8], streams), atol=1e-5
    )


@pytest.mark.parametrize("rule", ["beam", "snr", "chernoff"])
@pytest.mark.parametrize("name, snr", [("alamouti-qpsk", 2.5), ("ostbc-4tx-r34-qpsk", 10 / 6)])
def test_mean_feedback_follows_its_rule(name, snr, rule, rng, isa):
    n, n_rx, j, omega = mimosm.codebook(name).n_tx, 2, 0.8, 0.1
    stats = mimosm.channel_stats(n, n_rx, 0.3 + 0.2j)
    csi, r = gaussian(rng, 200, n_rx, n), stats.tx_corr.conj()
    ours = mimosm.mean_feedback_precoder(
        name, stats, 0.1, j, omega, rule, design_only=True
    ).process(csi)
    k = np.linalg.solve(r + omega * np.eye(n), r)
    c, broad, beams = r - j**2 * r @ k, water_filling(r, snr), 0

    def bound(mean, e):
        y = np.eye(n) + snr * adjoint(e) @ c @ e
        return (
            n_rx * np.log(np.linalg.det(y))
            + snr * np.trace(mean @ e @ np.linalg.solve(y, adjoint(mean @ e)))
        ).real

    for mean, e in zip(j * csi @ k, ours):
        vectors = np.linalg.svd(mean)[2].conj()
        gains = np.einsum(
            "vi,ij,vj->v", vectors.conj(), adjoint(mean) @ mean + n_rx * c, vectors
        ).real
        if np.argmax(gains) >= n_rx:  # the null space of the mean has no particular basis
            continue
        v = vectors[np.argmax(gains)]
        beam = n**0.5 * np.outer(v, v.conj())
        wanted = {
            "beam": True,
            "snr": n * gains.max() > n_rx * np.trace(broad @ r @ broad).real,
            "chernoff": bound(mean, beam) > bound(mean, broad),
        }[rule]
        np.testing.assert_allclose(e, beam if wanted else broad, atol=1e-3)
        beams += wanted
    assert beams > 0


@pytest.mark.parametrize("rule", ["exact", "cheap"])
@pytest.mark.parametrize("n_rx", [1, 2, 5])
def test_the_switch_takes_the_larger_distance(n_rx, rule, rng, isa):
    stats = mimosm.channel_stats(2, n_rx, ring(2, 0.25))
    csi, sent = gaussian(rng, 700, n_rx, 2), rng.integers(2, size=8 * 700)
    tx, modes = mimosm.switch_precoder(stats, 0.04, 2, rule).process(sent, csi)
    multiplexed, coded = (
        csi @ water_filling(stats.tx_corr, 25 * snr) for snr in (n_rx / 2, 1 / 20)
    )
    steps = [2**0.5 * complex(*pair) for pair in product([-1, 0, 1], repeat=2)]
    gaps = np.transpose([gap for gap in product(steps, repeat=2) if any(gap)])
    least = {
        "exact": np.sum(np.abs(multiplexed @ gaps) ** 2, axis=1).min(axis=1),
        "cheap": 2 * np.linalg.eigvalsh(adjoint(multiplexed) @ multiplexed)[:, 0],
    }[rule]
    assert np.array_equal(modes, least >= 0.4 * np.linalg.norm(coded, axis=(1, 2)) ** 2)
    present = gaussian(rng, 700, n_rx, 2)
    rx = mimosm.apply_channel(2, n_rx, 0, 2).process(tx, present)
    soft = mimosm.switch_receiver(stats, 0.04, 2, rule, True, known_hold=2).process(
        rx, present, csi
    )
    assert np.array_equal(soft > 0, sent)
