# SPDX-License-Identifier: GPL-3.0-or-later
"""The mutual information of label bits."""
import numpy as np
import pytest
from gnuradio import mimosm
from support import SIGMAS, distances, gaussian

AWGN = np.ones((1, 1, 1))
ERROR = 0.5 / np.sqrt(32768)  # of one bit's information, at most


@pytest.mark.parametrize(
    "name, snr_db, rate",
    [
        ("qpsk", 0, 0.9719),
        ("16qam", 5, 1.9316),
        ("16qam", 10, 3.1636),
        ("64qam", 15, 4.678),
        ("256qam", 20, 6.2441),
    ],
)
def test_one_pass_in_awgn_is_the_rate_by_quadrature(name, snr_db, rate):
    found = mimosm.label_information(f"smx-1tx-{name}", AWGN, snr_db)
    assert abs(found["one_pass"] - rate) < SIGMAS * ERROR * np.sqrt(len(found["alone"]))
    assert found["capacity"] < np.log2(1 + 10 ** (snr_db / 10))


@pytest.mark.parametrize(
    "name, stats",
    [
        ("esm-4tx6b", mimosm.channel_stats(4, 3, 0.7j, 0.5, 1.5)),
        ("esm-2tx4b", mimosm.channel_stats(2, 2, link_powers=[[1, 9], [2, 5]])),
        ("alamouti-qpsk", mimosm.channel_stats(2, 1, 0.9)),
    ],
)
def test_it_equals_the_surprise_of_the_sent_bits(name, stats, rng):
    book, count, noise_var = mimosm.codebook(name), 6000, 0.4
    labels = rng.integers(2**book.bits, size=count)
    h = mimosm.fading_source(stats).process(count).repeat(book.slots, 0)
    x = book.points(labels).reshape(-1, book.n_tx)
    y = np.einsum("urt,ut->ru", h, x) + np.sqrt(noise_var) * gaussian(rng, stats.n_rx, len(x))
    chances = np.exp(-distances(book.points(), y, h) / noise_var)
    differs = labels[:, None] ^ np.arange(2**book.bits)
    found = mimosm.label_information(book, stats, -10 * np.log10(noise_var))
    for bit, shift in enumerate(range(book.bits - 1, -1, -1)):
        for kind, right, possible in (
            ("levels", differs >> shift == 0, differs >> shift <= 1),
            ("alone", differs >> shift & 1 == 0, True),
        ):
            gained = 1 + np.log2(np.sum(chances * right, 1) / np.sum(chances * possible, 1))
            error = np.hypot(gained.std() / np.sqrt(count), ERROR)
            assert abs(found[kind][bit] - gained.mean()) < SIGMAS * error
    assert found["capacity"] == pytest.approx(found["levels"].sum() / book.slots)
    assert found["one_pass"] == pytest.approx(found["alone"].sum() / book.slots)


def test_every_instruction_set_gives_the_same_bits(monkeypatch, rng):
    cases = [
        ("esm-4tx8b", mimosm.channel_stats(4, 3, 0.3, "high", 2)),
        ("smx-2tx-8psk", gaussian(rng, 77, 3, 2)),
    ]
    results = set()
    for isa in mimosm.available_isas():
        monkeypatch.setenv("MIMOSM_ISA", isa)
        found = [mimosm.label_information(*case, 7, 999) for case in cases]
        results.add(tuple(x for one in found for x in (*one["levels"], *one["alone"])))
    assert len(results) == 1


@pytest.mark.parametrize(
    "name, limit, one_pass",
    [
        ("esm-4tx8b", 1.4, 5.6),
        ("smx-2tx-16qam", 3.0, 3.6),
        ("sm-4tx-64qam", 2.5, 4.25),
        ("smx-4tx-qpsk", 1.4, 2.4),
    ],
)
def test_the_limits_at_half_rate(name, limit, one_pass):
    """The references are from NumPy, good to 0.1 dB, and most are rounded to that."""
    book = mimosm.codebook(name)
    stats = mimosm.channel_stats(book.n_tx, 4)
    found = [mimosm.snr_limit(book, stats, 0.5, kind) for kind in (False, True)]
    np.testing.assert_allclose(found, [limit, one_pass], atol=0.15)


@pytest.mark.parametrize(
    "attempt, cause",
    [
        (
            lambda: mimosm.label_information("smx-3tx-64qam", np.ones((1, 1, 3)), 0),
            "at most 16 bits",
        ),
        (lambda: mimosm.label_information("ssk-2tx", AWGN, 0), "2 transmit antennas"),
        (lambda: mimosm.label_information("ssk-4tx", mimosm.channel_stats(2, 2), 0), "stats has 2"),
        (lambda: mimosm.label_information("smx-1tx-qpsk", AWGN * np.nan, 0), "finite"),
        (lambda: mimosm.label_information("smx-1tx-qpsk", np.ones((1, 1)), 0), "stats must be"),
        (lambda: mimosm.label_information("smx-1tx-qpsk", AWGN, np.nan), "snr_db"),
        (lambda: mimosm.snr_limit("smx-1tx-qpsk", AWGN, 1), "rate must be"),
        (lambda: mimosm.snr_limit("ssk-2tx", np.ones((1, 1, 2)), 0.5), "cannot tell"),
    ],
)
def test_wrong_arguments_are_named(attempt, cause):
    with pytest.raises(ValueError, match=cause):
        attempt()
