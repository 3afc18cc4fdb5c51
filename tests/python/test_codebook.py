# SPDX-License-Identifier: GPL-3.0-or-later
import itertools
import zlib

import numpy as np
import pytest
from gnuradio import mimosm
from scipy.spatial import cKDTree

# name, bits, energy, least squared distance, mean neighbours there, CRC of the int8 table
SCHEMES = [
    ("esm-2tx4b", 4, 2, 2, 4, 0x35E3B36F),
    ("esm-4tx6b", 6, 2, 2, 12, 0x89CEAB12),
    ("esm-2tx6b", 6, 11, 4, 2, 0xF1F821AF),
    ("esm-4tx8b", 8, 11.5, 4, 1.5, 0x5305B602),
    ("esm-2tx8b", 8, 33, 4, 1.88, 0xF9A30BAA),
    ("esm-4tx10b", 10, 28.5, 4, 1.06, 0x1473F950),
    ("esm-2tx9b", 9, 59.5, 4, 0.938, 0x10970F50),
    ("esm-4tx11b", 11, 51.75, 4, 0.531, 0xE4D7EFF7),
    ("msm-10", 10, 20, 4, 8, 0x788DE9F5),
    ("esm-type1-10", 10, 16, 4, 14, 0x70A63AD0),
    ("esm-type2-10", 10, 13, 4, 15.2, 0xC455072F),
    ("esm-tf-10", 9, 11, 4, 9.5, 0x7E97D7D1),
    ("msm-14", 14, 84, 4, 7.5, 0xCA54D8B4),
    ("esm-type1-14", 14, 64, 4, 14.8, 0xA5E834D0),
    ("esm-type2-14", 14, 49.5, 4, 19.1, 0x9B9EA03D),
    ("esm-tf-14", 13, 37.5, 4, 16.9, 0x50611136),
]


def grid(book, labels=None):
    return book.points(labels).astype(complex) * np.sqrt(book.grid_energy)


def coordinates(points):
    return points.reshape(len(points), -1).view(float)


def least_distance(points):
    flat = coordinates(points)
    return cKDTree(flat).query(flat, k=2)[0][:, 1].min() ** 2


@pytest.mark.parametrize("name, bits, energy, distance, neighbours, crc", SCHEMES)
def test_published_tables(name, bits, energy, distance, neighbours, crc):
    book = mimosm.codebook(name.upper())
    table = np.rint(coordinates(grid(book)))
    assert (book.name, book.bits, book.slots, book.grid_energy) == (name, bits, 1, energy)
    assert zlib.crc32(table.astype(np.int8).tobytes()) == crc
    assert np.mean(np.sum(np.abs(book.points()) ** 2, axis=2)) == pytest.approx(1, abs=1e-6)
    assert least_distance(table) == pytest.approx(distance)
    pairs = len(cKDTree(table).query_pairs(np.sqrt(distance) + 1e-6))
    assert 2 * pairs / 2**bits == pytest.approx(neighbours, rel=4e-3)  # given to three digits


@pytest.mark.parametrize(
    "name, label, codeword",
    [
        ("esm-type2-10", 0x155, [[-2 - 2j, 0, 0, -1 + 3j]]),
        ("esm-type1-14", 0x2ABC, [[0, 4 - 2j, 7 - 5j, 0]]),
        ("esm-type3-10", 0xABCDE, [[0, 0, -3, -1j], [2, 0, 0, 1 - 3j]]),
        ("qsm-4tx-qpsk", 0b10_01_01, [[0, 1j, -1, 0]]),
        ("smx-2tx-qpsk", 0b0110, [[1 - 1j, -1 + 1j]]),
        ("gsm-4tx-2-bpsk", 0b11_01, [[0, -1, 1, 0]]),
        ("ssk-4tx", 2, [[0, 0, 1, 0]]),
    ],
)
def test_worked_examples(name, label, codeword):
    np.testing.assert_allclose(grid(mimosm.codebook(name), [label])[0], codeword, atol=1e-5)


@pytest.mark.parametrize("size, energy", [(10, 12), (14, 43.5)])
def test_type3_is_an_order_bit_and_two_parts(size, energy, rng):
    book, first, second = (
        mimosm.codebook(f"esm-{kind}-{size}") for kind in ("type3", "type2", "tf")
    )
    assert (book.bits, book.slots, book.grid_energy) == (2 * size, 2, energy)
    order, p, t = (rng.integers(2**bits, size=500) for bits in (1, size, size - 1))
    slots = np.concatenate([grid(first, p), grid(second, t)], axis=1)
    expected = np.where(order[:, None, None], slots[:, ::-1], slots)
    np.testing.assert_allclose(
        grid(book, order << 2 * size - 1 | p << size - 1 | t), expected, atol=1e-5
    )
    # A wrong order spoils both slots, so 2 between the parts makes 4.
    apart = cKDTree(coordinates(grid(first))).query(coordinates(grid(second)))[0].min() ** 2
    assert apart == pytest.approx(2, rel=1e-5)


@pytest.mark.parametrize(
    "name, bits, energy, distance",
    [
        ("esm-8tx8b", 8, 2, 2),
        ("esm-8tx10b", 10, 11.75, 4),
        ("esm-8tx12b", 12, 26.25, 4),
        ("esm-16tx12b", 12, 11.875, 4),
        ("esm-8tx11b", 11, 4, 2),
        ("esm-8tx13b", 13, 4, 2),
        # The lowest energies: 70 × VVVV, 28 × PP, 30 × UUUU; and 70, 168 × PVV, 28, 246 × UUVV.
        ("esm-8tx15b", 15, (70 * 16 + 28 * 20 + 30 * 32) / 128, 4),
        ("esm-8tx17b", 17, (70 * 16 + 168 * 18 + 28 * 20 + 246 * 24) / 512, 4),
        # These keep only sets of four secondary symbols, which lie further apart than 64-QAM.
        ("esm-8tx19b", 19, 48, 8),
        ("esm-8tx21b", 21, 48, 8),
    ],
)
def test_generalisations(name, bits, energy, distance):
    book = mimosm.codebook(name)
    assert (book.bits, book.grid_energy) == (bits, energy)
    # Each combination is a product of one set per antenna, so least distances add over antennas.
    index_bits = {11: 7, 15: 7, 19: 7, 13: 9, 17: 9, 21: 9}.get(bits, 2 * int(np.log2(book.n_tx)))
    size, sets = 2 ** (bits - index_bits), []
    for first in range(0, 2**bits, size):
        vectors = np.rint(grid(book, range(first, first + size))[:, 0])
        sets.append([tuple(np.unique(column)) for column in vectors.T])
        assert len(set(map(bytes, vectors + 0))) == size == np.prod([len(one) for one in sets[-1]])
    kinds = list({one for row in sets for one in row})
    gaps = [[np.abs(np.subtract.outer(a, b)) ** 2 for b in kinds] for a in kinds]
    least = np.array([[gap.min() for gap in row] for row in gaps])
    ids = np.array([[kinds.index(one) for one in row] for row in sets])
    between = least[ids[:, None], ids[None]].sum(axis=2)[np.triu_indices(len(ids), 1)].min()
    within = min(
        gap[gap > 0].min(initial=np.inf) for gap in (gaps[k][k] for k in range(len(kinds)))
    )
    assert min(between, within) == pytest.approx(distance)


@pytest.mark.parametrize(
    "name, ratio",
    [
        ("sm-2tx-8psk", 0.5858),
        ("sm-2tx-32qam", 4 / 20),
        ("sm-2tx-128qam", 4 / 82),
        ("sm-2tx-256qam", 4 / 170),
        ("sm-4tx-16qam", 4 / 10),
        ("sm-4tx-64qam", 4 / 42),
        ("sm-4tx-512qam", 4 / 330),
        ("sm-1tx-1024qam", 4 / 682),
        ("sm-1tx-8qam", 4 / 6),
        ("smx-2tx-qpsk", 1),
        ("smx-2tx-8psk", 0.2929),
        ("smx-2tx-16qam", 4 / 20),
        ("smx-2tx-16qam-32qam", 4 / 30),
        ("smx-2tx-32qam", 4 / 40),
        ("smx-2tx-32qam-64qam", 4 / 62),
        ("qsm-2tx-qpsk", 1),
        ("qsm-2tx-16qam", 2 / 10),
        ("qsm-4tx-64qam", 2 / 42),
        ("qsm-4tx-128qam", 2 / 82),
        ("ssk-64tx", 2),
        ("gsm-5tx-2-qpsk", 1),
    ],
)
def test_baseline_distances(name, ratio):
    assert least_distance(mimosm.codebook(name).points().astype(complex)) == pytest.approx(
        ratio, rel=1e-4
    )


@pytest.mark.parametrize("name", ["bpsk", "4psk", "8psk", "1024psk", "qpsk", "16qam", "1024qam"])
def test_neighbours_differ_in_one_bit(name):
    points = mimosm.codebook(f"sm-1tx-{name}").points().astype(complex)
    pairs = cKDTree(coordinates(points)).query_pairs(1.01 * np.sqrt(least_distance(points)))
    assert {bin(a ^ b).count("1") for a, b in pairs} == {1}
    if name.endswith("psk") and name != "qpsk":
        assert points[0, 0, 0] == 1


def test_gsm_takes_the_first_patterns():
    active = mimosm.codebook("gsm-7tx-3-bpsk").points()[::8, 0] != 0
    assert [tuple(np.flatnonzero(row)) for row in active] == list(
        itertools.combinations(range(7), 3)
    )[:32]


@pytest.mark.parametrize(
    "argument, cause",
    [
        ("esm-4tx7b", "esm-4tx{6,8,10,11}b"),
        ("ofdm", "names look like"),
        ("sm-4tx", "sm-4tx-16qam"),
        ("sm-3tx-qpsk", "power of two"),
        ("smx-65tx-qpsk", "1 to 64"),
        ("sm-4tx-2048qam", "up to 1024"),
        ("qsm-4tx-bpsk", "on an axis"),
        ("gsm-4tx-5-qpsk", "1 to 4"),
        ("gsm-64tx-9-qpsk", "16 bits"),
        ("smx-3tx-qpsk-bpsk", "1 or 3"),
        ("sm\N{EN DASH}4tx-qpsk", "ASCII"),
        ("ssk-2tx\0", "ASCII"),
        ([1, 2, 3], "power of two"),
        ([1, 2, 1, 4], "distinct"),
        ([1, np.nan], "finite"),
        ([1e200, 0], "energy"),
        ([], "points"),
        (None, "points"),
        ([[1, 2], [3]], "points"),
        (np.eye(2, 65), "1 to 64"),
        (np.ones((2, 1, 1, 1)), "points"),
    ],
)
@pytest.mark.filterwarnings("ignore:Creating an ndarray from ragged")
def test_wrong_codebooks_name_the_cause(argument, cause):
    with pytest.raises(ValueError) as caught:
        mimosm.codebook(argument)
    assert cause in str(caught.value)


def test_points_refuses_what_it_cannot_list():
    with pytest.raises(ValueError, match="too many"):
        mimosm.codebook("esm-type3-14").points()
    for labels in ([256], [-1], [0.5]):
        with pytest.raises(ValueError, match="labels"):
            mimosm.codebook("esm-4tx8b").points(labels)
