# SPDX-License-Identifier: GPL-3.0-or-later
"""Orthogonal codes and their combiner."""
import numpy as np
import pytest
from gnuradio import mimosm
from scipy.special import comb
from support import assert_mean, distances, gaussian, margins, to_bits, transmit

CODES = ["alamouti", "ostbc-3tx-r12", "ostbc-4tx-r12", "ostbc-3tx-r34", "ostbc-4tx-r34"]


def printed_matrix(code, c):
    """Fu 2009, equations 1.4 to 1.6."""
    k = np.conj(c)
    if code == "alamouti":
        return np.array([[c[0], c[1]], [-k[1], k[0]]])
    if code.endswith("r12"):
        a, b, d, e = c
        top = np.array([[a, b, d, e], [-b, a, -e, d], [-d, e, a, -b], [-e, -d, b, a]])
        return np.vstack([top, top.conj()])[:, : int(code[6])]
    t, u = c[2] / np.sqrt(2), k[2] / np.sqrt(2)
    rows = [
        [c[0], c[1], t, t],
        [-k[1], k[0], t, -t],
        [u, u, (-c[0] - k[0] + c[1] - k[1]) / 2, (-c[1] - k[1] + c[0] - k[0]) / 2],
        [u, -u, (c[1] + k[1] + c[0] - k[0]) / 2, -(c[0] + k[0] + c[1] - k[1]) / 2],
    ]
    return np.array(rows)[:, : int(code[6])]


def symbols_of(book, constellation, labels):
    single = mimosm.codebook(f"smx-1tx-{constellation}")
    bits = to_bits(labels, book.bits).ravel()
    return mimosm.mapper(single).process(bits).reshape(len(labels), -1)


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("constellation", ["bpsk", "8psk", "32qam", "1024qam"])
def test_codewords_are_the_printed_ones(code, constellation, rng):
    book = mimosm.codebook(f"{code}-{constellation}")
    labels = rng.integers(2**book.bits, size=20)
    sent = (
        mimosm.mapper(book)
        .process(to_bits(labels, book.bits).ravel())
        .T.reshape(20, book.slots, -1)
    )
    scale = np.sqrt(book.n_tx * (0.75 if code.endswith("r34") else 1))
    for word, symbols in zip(sent, symbols_of(book, constellation, labels)):
        np.testing.assert_allclose(word * scale, printed_matrix(code, symbols), atol=1e-6)
        gram = word.conj().T @ word
        np.testing.assert_allclose(gram, gram[0, 0] * np.eye(book.n_tx), atol=1e-6)
    if book.bits <= 12:
        assert np.mean(np.abs(book.points()) ** 2) * book.n_tx == pytest.approx(1)


@pytest.mark.parametrize(
    "name",
    [f"{code}-qpsk" for code in CODES]
    + [
        "alamouti-64qam",
        "alamouti-32qam",
        "ostbc-3tx-r34-8psk",
        "ostbc-4tx-r34-16qam",
        "ostbc-3tx-r12-bpsk",
    ],
)
@pytest.mark.parametrize("n_rx", [1, 3])
def test_the_combiner_is_ml_on_a_constant_channel(name, n_rx, rng, isa):
    book = mimosm.codebook(name)
    _, y, csi, h = transmit(rng, book, n_rx, 37, 0.1, 2 * book.slots)
    expected = margins(distances(book.points(), y, h)).ravel() / 0.1
    for make in (mimosm.ostbc_combiner, mimosm.ml_detector):
        soft, hard = (
            make(book, n_rx, 0.1, 2 * book.slots, s).process(y, csi) for s in (True, False)
        )
        np.testing.assert_allclose(soft, expected, rtol=1e-5, atol=1e-3)
        assert np.array_equal(hard, expected > 0)


@pytest.mark.parametrize("code", CODES)
def test_symbols_have_unit_gain_and_the_stated_variance(code, rng, isa):
    book = mimosm.codebook(f"{code}-256qam")
    labels, y, csi, _ = transmit(rng, book, 2, 3000, 0.01, book.slots)
    y[0, 0] = np.nan
    symbols, variances = mimosm.ostbc_combiner(book, 2, 0.01, book.slots, symbols=True).process(
        y, csi
    )
    errors, first = symbols - symbols_of(book, "256qam", labels).ravel(), book.code_symbols
    assert not symbols[:first].any() and np.all(variances[:first] == np.inf)
    assert_mean(np.abs(errors[first:]) ** 2 / variances[first:], 1)


@pytest.mark.parametrize("code", CODES)
def test_the_gain_is_right_on_a_varying_channel(code, rng):
    """A symbol that is sent alone meets no interference."""
    book = mimosm.codebook(f"{code}-qpsk")
    alone = np.vstack([np.eye(book.code_symbols), 1j * np.eye(book.code_symbols)])
    x = np.vstack([printed_matrix(code, symbols) for symbols in alone])
    x /= np.sqrt(book.n_tx * (0.75 if code.endswith("r34") else 1))
    csi = gaussian(rng, len(x), 2, book.n_tx)
    symbols, _ = mimosm.ostbc_combiner(book, 2, symbols=True).process(
        np.einsum("urt,ut->ru", csi, x), csi
    )
    np.testing.assert_allclose(
        np.sum(symbols.reshape(alone.shape) * alone.conj(), 1).real, 1, atol=1e-5
    )


@pytest.mark.parametrize("code", CODES)
def test_the_error_rate_is_that_of_full_diversity(code, rng):
    book = mimosm.codebook(f"{code}-qpsk")
    labels, y, csi, _ = transmit(rng, book, 1, 40000, 0.2, book.slots)
    bits = mimosm.ostbc_combiner(book, 1, hold=book.slots).process(y, csi).reshape(-1, book.bits)
    branches, snr = np.arange(book.n_tx), book.slots / (0.2 * book.n_tx * book.bits)
    p = (1 - np.sqrt(snr / (1 + snr))) / 2
    exact = p**book.n_tx * np.sum(comb(book.n_tx - 1 + branches, branches) * (1 - p) ** branches)
    assert_mean(np.mean(bits != to_bits(labels, book.bits), axis=1), exact)
