# SPDX-License-Identifier: GPL-3.0-or-later
"""Multilevel coding: its sizes, its encoder and its receiver."""
import zlib
from functools import cache

import numpy as np
import pytest
from gnuradio import mimosm
from scipy.optimize import brentq
from scipy.special import logsumexp
from stream_cases import bits, signals
from support import SIGMAS, Block, distances, gaussian

Code = mimosm.multilevel_code
SMALL = Code.from_sizes("esm-2tx4b", 70, [0, 20, 40, 55])
STATS = mimosm.channel_stats(2, 2)

BLOCKS = [
    Block(
        Code,
        valid={"codebook": "ssk-2tx", "rate": 0.5, "uses": 64, "stats": STATS},
        wrong={
            "codebook": [None, "qam", "smx-2tx-1024qam", "ssk-4tx"],
            "rate": [0, 0.95, np.nan, "1/2"],
            "uses": [63, 8193, 99.5],
            "stats": [None, "eva", np.ones((2, 2)), np.ones((1, 2, 3)), np.full((1, 2, 2), np.nan)],
        },
    ),
    Block(
        mimosm.multilevel_encoder,
        valid={"code": SMALL},
        streams={"multilevel_encoder": (lambda: mimosm.multilevel_encoder(SMALL), bits(30011))},
    ),
    Block(
        mimosm.multilevel_receiver,
        valid={"code": SMALL, "n_rx": 2, "noise_var": 1},
        wrong={"noise_var": [0, -1, np.nan], "iterations": [0, 256], "verdict": ["no"]},
        streams={
            "multilevel": (
                lambda: mimosm.multilevel_receiver(SMALL, 2, 0.3, iterations=2, verdict=True),
                signals(2, 7011, 7011, 2, 2),
            ),
            "multilevel, hold": (
                lambda: mimosm.multilevel_receiver(SMALL, 3, 0.3, 33, 2),
                signals(3, 3011, 92, 3, 2),
            ),
        },
    ),
]


@cache
def designed(name, rate, uses, n_rx):
    return Code(name, rate, uses, mimosm.channel_stats(mimosm.codebook(name).n_tx, n_rx))


def send(code, n_rx, snr_db, blocks, hold=1):
    data, noise_var = mimosm.bit_source(1).process(blocks * code.k), 10 ** (-snr_db / 10)
    tx = mimosm.mapper(code.codebook).process(mimosm.multilevel_encoder(code).process(data))
    channel = mimosm.kronecker_channel(mimosm.channel_stats(len(tx), n_rx), noise_var, hold)
    return data.reshape(blocks, -1), noise_var, *channel.process(tx)


def failures(data, found):
    return np.any(data != found.reshape(data.shape), axis=1)


def places(count):
    step = next(s for s in range(count * 382 // 1000, count) if np.gcd(s, count) == 1)
    return np.arange(count) * step % count


def scrambling(code):
    zeros = np.zeros(code.k, np.uint8)
    return mimosm.multilevel_encoder(code).process(zeros).reshape(-1, code.codebook.bits)


@pytest.mark.parametrize(
    "name, rate, uses", [("esm-4tx8b", 0.5, 1024), ("sm-2tx-16qam", 0.75, 999)]
)
def test_the_rates_follow_the_information(name, rate, uses):
    code = designed(name, rate, uses, 4)
    stats = mimosm.channel_stats(code.codebook.n_tx, 4)
    snr_db = mimosm.snr_limit(name, stats, rate) + 1.5
    known = mimosm.label_information(name, stats, snr_db)["levels"]
    spread = np.sqrt(known * (1 - known))
    c = brentq(lambda c: np.mean(known - c * spread) - rate, -1, 1)
    assert code.k == sum(code.sizes) == round(rate * code.sent)
    np.testing.assert_allclose(code.sizes, (known - c * spread) * uses, atol=2)


def test_the_sizes_and_the_format_are_the_same_everywhere(isa):
    """Both ends of a link rely on these, so they must not change."""
    code = Code("esm-4tx8b", 0.5, 1024, mimosm.channel_stats(4, 4))
    assert code.sizes == [133, 217, 396, 525, 659, 677, 740, 749]
    labels = mimosm.multilevel_encoder(code).process(mimosm.bit_source().process(code.k))
    assert zlib.crc32(labels) == 0x113B29F0


@pytest.mark.parametrize("name", ["smx-1tx-bpsk", "esm-2tx6b"])
@pytest.mark.parametrize("rate", [0.05, 0.843])
def test_the_shortest_blocks_have_the_extreme_rates(name, rate):
    code = designed(name, rate, 64, 2)
    data, noise_var, *inputs = send(code, 2, 35, 9)
    assert code.k == round(rate * code.sent)
    assert not failures(data, mimosm.multilevel_receiver(code, 2, noise_var).process(*inputs)).any()


def test_each_level_is_an_ldpc_codeword(rng):
    data = rng.integers(2, size=(3, SMALL.k), dtype=np.uint8)
    labels = mimosm.multilevel_encoder(SMALL).process(data.ravel()).reshape(3, 70, 4) ^ scrambling(
        SMALL
    )
    assert 100 < scrambling(SMALL).sum() < 180 and not labels[..., 0].any()
    for level, own in enumerate(np.hsplit(data, [20, 60]), 1):
        coded = mimosm.ldpc_encoder(mimosm.ldpc_code(own.shape[1], 70)).process(own.ravel())
        assert np.array_equal(labels[..., level], coded.reshape(3, 70)[:, places(70)])


def decode_in_numpy(code, y, h, noise_var):
    count = code.uses // code.codebook.slots
    chances = -distances(code.codebook.points(), y, h) / noise_var
    order, data = places(count), []
    for size, signs in zip(code.sizes, scrambling(code).T):
        zero, one = np.hsplit(chances, 2)
        soft = np.empty((len(chances) // count, count), np.float32)
        soft[:, order] = (logsumexp(one, 1) - logsumexp(zero, 1)).reshape(soft.shape) * (
            1 - 2.0 * signs
        )
        level = mimosm.ldpc_code(size, count)
        found = mimosm.ldpc_decoder(level, 40).process(soft.ravel())
        sent = mimosm.ldpc_encoder(level).process(found).reshape(soft.shape)[:, order] ^ signs
        chances = np.where(sent.reshape(-1, 1), one, zero)
        data.append(found.reshape(len(soft), -1))
    return np.hstack(data)


@pytest.mark.parametrize(
    "name, n_rx, snr_db",
    [("esm-4tx6b", 3, 3.5), ("alamouti-8psk", 1, 7), ("sm-8tx-64qam", 2, 12)],
)
def test_it_decodes_the_blocks_that_exact_soft_bits_do(name, n_rx, snr_db, monkeypatch):
    """About half of them, so any loss shows. Soft bits that round the other way change a few."""
    slots = mimosm.codebook(name).slots
    code = designed(name, 0.5, 90 * slots, n_rx)
    data, noise_var, y, csi = send(code, n_rx, snr_db, 60, slots)
    expected = failures(data, decode_in_numpy(code, y, csi.repeat(slots, 0), noise_var))
    assert 12 < expected.sum() < 48
    for isa in mimosm.available_isas():
        monkeypatch.setenv("MIMOSM_ISA", isa)
        receiver = mimosm.multilevel_receiver(code, n_rx, noise_var, slots, verdict=True)
        found, verdict = receiver.process(y, csi)
        assert np.sum(failures(data, found) != expected) <= 4
        assert np.sum(verdict != ~failures(data, found)) <= 6


def test_esm_needs_less_than_3_2_db():
    code = designed("esm-4tx8b", 0.5, 1024, 4)
    data, noise_var, *inputs = send(code, 4, 3.2, 400)
    errors = failures(data, mimosm.multilevel_receiver(code, 4, noise_var).process(*inputs)).sum()
    assert errors + SIGMAS * np.sqrt(errors) < 0.1 * 400


@pytest.mark.parametrize("scale", [1e-12, 1, 1e12])
@pytest.mark.parametrize("snr_db", [12, 100])
def test_it_has_no_floor_at_any_scale(scale, snr_db):
    code = designed("esm-4tx8b", 0.5, 1024, 4)
    data, noise_var, y, csi = send(code, 4, snr_db, 5, 7)
    receiver = mimosm.multilevel_receiver(
        code, 4, max(noise_var * scale**2, 1e-30), 7, verdict=True
    )
    found, verdict = receiver.process(y * scale, csi * scale)
    assert verdict.all() and not failures(data, found).any()


def test_faults_are_erasures_and_an_erased_block_is_no_success():
    code = designed("esm-4tx8b", 0.5, 1024, 4)
    data, noise_var, y, csi = send(code, 4, 8, 3)
    y[0, :50], y[:, 50:100], csi[100:150, 1, 2], y[:, 1024:2048] = np.nan, 0, np.inf, 0
    found, verdict = mimosm.multilevel_receiver(code, 4, noise_var, verdict=True).process(y, csi)
    assert verdict.tolist() == [1, 0, 1] and failures(data, found).tolist() == [0, 1, 0]


def test_the_error_of_an_estimate_counts_as_noise(rng):
    code = designed("esm-4tx8b", 0.5, 1024, 4)
    data, noise_var, y, csi = send(code, 4, 20, 4)
    variances = np.zeros(csi.shape, np.float32)
    variances[::5] = 0.7
    csi[::5] = 0.3 * csi[::5] + np.sqrt(0.3 * 0.7) * gaussian(rng, *csi[::5].shape)
    weighted = mimosm.multilevel_receiver(code, 4, noise_var, weighted=True)
    assert not failures(data, weighted.process(y, csi, variances)).any()
    assert failures(data, mimosm.multilevel_receiver(code, 4, noise_var).process(y, csi)).all()


@pytest.mark.slow
def test_the_longest_label():
    code = designed("smx-4tx-16qam", 0.5, 128, 4)
    data, noise_var, *inputs = send(code, 4, 13, 2)
    assert not failures(data, mimosm.multilevel_receiver(code, 4, noise_var).process(*inputs)).any()


@pytest.mark.parametrize(
    "attempt, cause",
    [
        (lambda: Code.from_sizes("ssk-4tx", 64, [9]), "each of the 2 bits"),
        (lambda: Code.from_sizes("ssk-4tx", 64, [0, 0]), "not all be 0"),
        (lambda: Code.from_sizes("ssk-4tx", 64, [9, 60]), "sizes must be from 0 to 54"),
        (lambda: Code("ssk-2tx", 0.9, 64, STATS), "at most 0.843 with 64 uses"),
        (lambda: Code("alamouti-qpsk", 0.5, 201, STATS), "such as 200 or 202"),
        (lambda: Code("ssk-2tx", 0.5, 64, np.ones((1, 1, 2))), "cannot tell"),
        (lambda: mimosm.multilevel_receiver(SMALL, 2, 1, 8, weighted=True), "hold must be 1"),
    ],
)
def test_wrong_arguments_are_named(attempt, cause):
    with pytest.raises(ValueError, match=cause):
        attempt()
