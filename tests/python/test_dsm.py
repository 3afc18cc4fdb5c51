# SPDX-License-Identifier: GPL-3.0-or-later
"""Differential SM and STBC-SM."""
from itertools import islice, permutations
from math import factorial

import numpy as np
import pytest
from gnuradio import mimosm
from support import assert_near, distances, gaussian, margins, to_bits, to_labels, transmit

CASES = [
    (1, "8psk"),
    (2, "bpsk-qpsk"),
    (3, "4psk-1024psk-bpsk"),
    (4, "QPSK"),
    (5, "bpsk"),
    (6, "16psk"),
    (7, "qpsk"),
    (8, "8psk"),
]


def parts(n_tx, modulation):
    """The permitted permutations, and each slot's symbols."""
    names = modulation.split("-") * (1 if "-" in modulation else n_tx)
    count = 1 << factorial(n_tx).bit_length() - 1
    sets = [mimosm.codebook(f"smx-1tx-{name}").points().ravel() for name in names]
    return np.array(list(islice(permutations(range(n_tx)), count))), sets


def width(values):
    return len(values).bit_length() - 1


@pytest.mark.parametrize("n_tx, modulation", CASES)
def test_the_encoder_multiplies_matrices(n_tx, modulation, rng):
    orders, sets = parts(n_tx, modulation)
    encoder = mimosm.dsm_encoder(n_tx, modulation, 50)
    fields = [rng.integers(len(values), size=100) for values in (orders, *sets)]
    bits = np.hstack(
        [to_bits(field, width(values)) for field, values in zip(fields, (orders, *sets))]
    )
    assert bits.shape[1] == encoder.bits
    expected = []
    for k, (rank, *symbols) in enumerate(zip(*fields)):
        if k % 50 == 0:
            expected.append(np.eye(n_tx))
        c = np.zeros((n_tx, n_tx), complex)
        c[orders[rank], range(n_tx)] = [values[i] for values, i in zip(sets, symbols)]
        expected.append(expected[-1] @ c)
    np.testing.assert_allclose(encoder.process(bits.ravel()), np.hstack(expected), atol=1e-5)


@pytest.mark.parametrize("n_tx, modulation", CASES)
@pytest.mark.parametrize("scale", [1e-6, 1e6])
def test_the_detector_is_exact_ml(n_tx, modulation, scale, rng, isa):
    """On noise alone, where forbidden permutations would often win."""
    orders, sets = parts(n_tx, modulation)
    y = gaussian(rng, 3, 2, 20, n_tx)
    detector = mimosm.dsm_detector(n_tx, 3, modulation, 19)
    bits = detector.process(scale * y.reshape(3, -1)).reshape(38, -1)
    v = np.einsum("rfki,rfkj->fkji", y[:, :, :-1].conj().astype(complex), y[:, :, 1:]).reshape(
        38, n_tx, n_tx
    )
    scores = [(v[:, j, :, None] * values.conj()).real for j, values in enumerate(sets)]
    best = sum(score.max(axis=2)[:, orders[:, j]] for j, score in enumerate(scores)).max(axis=1)
    rank, *symbols = np.split(
        bits, np.cumsum([width(values) for values in (orders, *sets)])[:-1], axis=1
    )
    chosen = orders[to_labels(rank, rank.shape[1]) if rank.size else np.zeros(38, int)]
    reached = sum(
        score[range(38), chosen[:, j], to_labels(symbol, symbol.shape[1])]
        for j, (score, symbol) in enumerate(zip(scores, symbols))
    )
    np.testing.assert_allclose(reached, best, atol=2e-5)


def test_a_bad_sample_spoils_two_codewords(rng, isa):
    encoder = mimosm.dsm_encoder(8, "qpsk", 40)
    bits = mimosm.bit_source().process(40 * encoder.bits)
    rx = gaussian(rng, 2, 8) @ encoder.process(bits)
    rx[0, 8 * 5 + 1], rx[1, 8 * 20], rx[:, 8 * 30 : 8 * 31] = np.nan, np.inf, 0
    detected = mimosm.dsm_detector(8, 2, "qpsk", 40).process(rx)
    wrong = np.flatnonzero(np.any((detected != bits).reshape(40, -1), axis=1))
    assert detected.max() == 1 and set(wrong) <= {4, 5, 19, 20, 29, 30}


@pytest.mark.parametrize(
    "n_tx, modulation, n_rx, snr_db, expected, interval",
    [
        (2, "bpsk-qpsk", 1, 20, 1.27e-2, 2),
        (2, "bpsk-qpsk", 2, 10, 2.02e-2, 2),
        (2, "bpsk-qpsk", 4, 8, 3.63e-3, 4),
        (4, "qpsk", 2, 15, 6.2e-3, 5),
        (4, "qpsk", 4, 8, 8.0e-3, 4),
    ],
)
def test_dsm_anchors(n_tx, modulation, n_rx, snr_db, expected, interval):
    encoder, frames = mimosm.dsm_encoder(n_tx, modulation, 4), 100000
    bits = mimosm.bit_source().process(frames * 4 * encoder.bits)
    channel = mimosm.kronecker_channel(
        mimosm.channel_stats(n_tx, n_rx), 10 ** (-snr_db / 10), 5 * n_tx
    )
    detected = mimosm.dsm_detector(n_tx, n_rx, modulation, 4).process(
        channel.process(encoder.process(bits))[0]
    )
    assert_near((detected != bits).reshape(frames, -1).mean(axis=1), expected, interval / 196)


@pytest.mark.parametrize(
    "constellation, determinant",
    [("bpsk", 12), ("qpsk", 2.86), ("4psk", 2.86), ("8psk", 0.34), ("16qam", 0.09)],
)
def test_stbcsm_has_full_diversity(constellation, determinant):
    points = mimosm.codebook(f"stbcsm-4tx-{constellation}").points().astype(complex) * np.sqrt(2)
    gaps = (points[:, None] - points)[np.triu_indices(len(points), 1)]
    assert round(np.linalg.det(gaps @ gaps.conj().swapaxes(1, 2)).real.min(), 2) == determinant
    used = ["".join(map(str, np.flatnonzero(word[0]))) for word in points[:: len(points) // 4]]
    assert used == ["01", "23", "12", "03"] and np.mean(np.abs(points) ** 2) == pytest.approx(0.5)


@pytest.mark.parametrize("constellation", ["bpsk", "qpsk", "8psk", "16qam"])
def test_the_combiner_is_ml_for_stbcsm(constellation, rng, isa):
    book = mimosm.codebook(f"stbcsm-4tx-{constellation}")
    _, y, csi, h = transmit(rng, book, 3, 37, 0.3, 2)
    expected = margins(distances(book.points(), y, h)).ravel() / 0.3
    soft, hard = (mimosm.ostbc_combiner(book, 3, 0.3, 2, s).process(y, csi) for s in (True, False))
    np.testing.assert_allclose(soft, expected, rtol=1e-5, atol=1e-4)
    assert np.array_equal(hard, expected > 0)


def test_the_stbcsm_anchor(rng):
    book = mimosm.codebook("stbcsm-4tx-bpsk")
    labels, y, csi, _ = transmit(rng, book, 2, 300000, 10**-0.8, 2)
    bits = mimosm.ostbc_combiner(book, 2, hold=2).process(y, csi).reshape(-1, 4)
    assert_near(np.mean(bits != to_bits(labels, 4), axis=1), 3.87e-3, 5 / 196)
