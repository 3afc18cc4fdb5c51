# SPDX-License-Identifier: GPL-3.0-or-later
"""The LDPC code of TS 38.212 in plain NumPy, from the tables of the standard."""
from functools import cache

import numpy as np
from support import ROOT

SETS = (2, 3, 5, 7, 9, 11, 13, 15)
LIFTINGS = {a << j: index for index, a in enumerate(SETS) for j in range(8) if a << j <= 384}
COLUMNS = {1: (22, 68), 2: (10, 52)}  # of information, and in all
STARTS = {1: (0, 17, 33, 56), 2: (0, 13, 25, 43)}


@cache
def layers(graph, z):
    """For each row, the positions [edge, check] of its bits."""
    path = ROOT / f"tests/tables/ts38212_graph{graph}.csv"
    table = np.loadtxt(path, int, delimiter=",", skiprows=1)
    positions = table[:, 1:2] * z + (np.arange(z) + table[:, 2 + LIFTINGS[z], None]) % z
    return [positions[table[:, 0] == row] for row in range(table[-1, 0] + 1)]


def sent_positions(code):
    """The position in the codeword of each sent bit of a bare code."""
    z, (information, columns) = code.z, COLUMNS[code.graph]
    ring, parts = 2 * z + np.arange(code.n_cb), []
    for rv in np.ravel(code.rv):
        turned = np.roll(ring, -(STARTS[code.graph][rv] * code.n_cb // ((columns - 2) * z) * z))
        selected = np.resize(turned[(turned < code.k) | (turned >= information * z)], code.e)
        parts.append(selected.reshape(code.qm, -1)[np.argsort(code.order)].T.ravel())
    return np.concatenate(parts)


def quantised(code, soft):
    """The sums of soft[block, sent] by position, and those as the decoder's steps."""
    information, columns = COLUMNS[code.graph]
    sums = np.zeros((columns * code.z, len(soft)), np.float32)
    np.add.at(sums, sent_positions(code), soft.T)
    steps = np.clip(np.rint(-4 * sums), -31, 31).astype(np.int16)
    steps[code.k : information * code.z] = 127
    return sums, steps


def decode(code, soft, iterations):
    """Layered offset min-sum over all rows. Returns the bits and the extrinsic soft bits."""
    sums, inputs = quantised(code, soft)
    rows, totals = layers(code.graph, code.z), inputs.copy()
    messages = [0] * len(rows)
    for _ in range(iterations):
        for i, positions in enumerate(rows):
            q = np.clip(totals[positions] - messages[i], -128, 127)
            sizes, signs = np.abs(q), np.where(q < 0, -1, 1).astype(np.int16)
            least, second = np.partition(sizes, 1, axis=0)[:2]
            others = np.where(sizes == least, second, least)
            messages[i] = np.clip(others - 2, 0, 31) * signs * signs.prod(axis=0, dtype=np.int16)
            totals[positions] = np.clip(q + messages[i], -128, 127)
    learnt = np.clip(totals - inputs, -128, 127)
    return (totals[: code.k] < 0).T, (sums - learnt / 4)[sent_positions(code)].T - soft
