# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest
from anchors import ANCHORS
from gnuradio import mimosm
from support import assert_mean, gaussian, to_bits


def pairwise_errors(differences, n_rx, snr_db):
    """By Craig's integral over the eigenvalues, for differences [pair, slot, n_tx]."""
    eigenvalues = np.linalg.eigvalsh(differences @ differences.conj().transpose(0, 2, 1))
    nodes, weights = np.polynomial.legendre.leggauss(40)
    gains = 10 ** (snr_db / 10) / (4 * np.sin((nodes + 1) * np.pi / 4) ** 2)
    return sum(
        weight / 4 * np.prod(1 + gain * eigenvalues, axis=1) ** -n_rx
        for gain, weight in zip(gains, weights)
    )


@pytest.mark.parametrize(
    "name, n_rx, snr_db, bound", [(*row[:3], row[6]) for row in ANCHORS if row[6]]
)
def test_reference_bounds(name, n_rx, snr_db, bound):
    assert mimosm.union_bound(name, n_rx, snr_db) == pytest.approx(bound, abs=0.5e-6)


def test_one_pair():
    assert mimosm.union_bound("sm-1tx-bpsk", 4, 0) == pytest.approx(0.01110195, abs=0.5e-8)


@pytest.mark.parametrize("given", ["esm-2tx4b", "sm-4tx-8psk", (64, 1, 3), (16, 2, 2), (8, 3, 4)])
@pytest.mark.parametrize("n_rx", [1, 5])
def test_bounds_equal_the_sum_over_pairs(given, n_rx, rng):
    book = mimosm.codebook(given if isinstance(given, str) else gaussian(rng, *given))
    points, size = book.points().astype(complex), 2**book.bits
    a, b = np.nonzero(~np.eye(size, dtype=bool))
    errors = np.array([pairwise_errors(points[a] - points[b], n_rx, snr) for snr in (15, 40)])
    wrong_bits = to_bits(a ^ b, book.bits).mean(axis=1)
    np.testing.assert_allclose(
        mimosm.union_bound(book, n_rx, [15, 40]), errors.sum(1) / size, rtol=1e-5
    )
    np.testing.assert_allclose(
        mimosm.union_bound(book, n_rx, [15, 40], "bit"), errors @ wrong_bits / size, rtol=1e-5
    )


def test_type3_equals_the_sum_from_sampled_codewords(rng):
    book = mimosm.codebook("esm-type3-10")
    points = book.points()
    flat = points.reshape(len(points), -1).view(np.float32)
    energies, columns = np.sum(flat**2, axis=1), np.ascontiguousarray(flat.T)
    sums = []
    for sent in rng.integers(len(points), size=400):
        squared = (energies + energies[sent] - 2 * flat[sent] @ columns) * book.grid_energy
        near = np.flatnonzero((squared > 1) & (squared < 21))  # the rest add under 0.1%
        sums.append(pairwise_errors((points[near] - points[sent]).astype(complex), 8, 13).sum())
    assert_mean(sums, mimosm.union_bound(book, 8, 13))


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (("smx-4tx-64qam", 4, 10), "at most 16"),
        (("esm-type3-10", 4, 10, "bit"), "codeword error rate only"),
        (("ssk-2tx", 0, 10), "n_rx"),
        (("ssk-2tx", 1, np.nan), "snr_db"),
        (("ssk-2tx", 1, 1, "ser"), "kind"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        mimosm.union_bound(*arguments)
