# SPDX-License-Identifier: GPL-3.0-or-later
"""The bit source and the mapper. BLOCKS holds them to what every block promises."""
import numpy as np
import pytest
from gnuradio import mimosm
from stream_cases import bits
from support import Block, assert_mean, gaussian, to_bits

BLOCKS = [
    Block(
        mimosm.bit_source,
        valid={},
        streams={"bit_source": (lambda: mimosm.bit_source(3), lambda rng: [70001])},
        draw=lambda seed, count: 2.0 * mimosm.bit_source(seed).process(count) - 1,
    ),
    Block(
        mimosm.mapper,
        valid={"codebook": "ssk-2tx"},
        wrong={"codebook": [None, "qam", "sm-3tx-qpsk", mimosm.channel_stats(2, 2)]},
        streams={
            "mapper": (lambda: mimosm.mapper("esm-4tx11b"), bits(11 * 9001 + 5)),
            "mapper, two slots": (lambda: mimosm.mapper("esm-type3-10"), bits(20 * 5001 + 19)),
            "mapper, largest": (lambda: mimosm.mapper("smx-64tx-1024qam"), bits(640 * 300 + 1)),
        },
    ),
]


def test_random_bits_are_fair_and_independent():
    signs = 1 - 2.0 * mimosm.bit_source(7).process(1 << 20)
    other = 1 - 2.0 * mimosm.bit_source(8).process(1 << 20)
    products = [signs, signs * other] + [signs * np.roll(signs, 1 << shift) for shift in range(13)]
    assert_mean(np.transpose(products), 0)


@pytest.mark.parametrize("shape", [(4,), (8, 3), (16, 3, 2)])
def test_own_points_are_scaled_and_mapped(shape, rng, isa):
    given = 1e5 * gaussian(rng, *shape)
    book = mimosm.codebook(points=given.tolist())
    full = given.reshape(shape[0], book.slots, book.n_tx)
    expected = full / np.sqrt(np.mean(np.sum(np.abs(full) ** 2, axis=2)))
    np.testing.assert_allclose(book.points(), expected, rtol=1e-5)
    labels = rng.integers(shape[0], size=101)
    tx = mimosm.mapper(book).process(to_bits(labels, book.bits).ravel())
    np.testing.assert_allclose(tx.T, expected[labels].reshape(-1, book.n_tx), rtol=1e-5)


def test_the_largest_multiplex_interleaves_its_bits(rng, isa):
    indices = rng.integers(1024, size=(21, 64))
    bits = to_bits(indices.ravel(), 10).reshape(21, 64, 10)[:, ::-1].transpose(0, 2, 1)
    qam = mimosm.codebook("sm-1tx-1024qam").points().ravel()
    np.testing.assert_allclose(
        mimosm.mapper("smx-64tx-1024qam").process(bits.ravel()), qam[indices].T / 8, rtol=1e-6
    )
