# SPDX-License-Identifier: GPL-3.0-or-later
"""Measured channel matrices, and smaller ones cut from them."""
import math
from itertools import combinations, product

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..files.arrays import load_channels, report_empty, with_unit_power

__all__ = ["SPACINGS", "load_channels", "submatrices"]

SPACINGS = ("adjacent", "spread", "all")
_MOST_ENTRIES = 1 << 27


def _antenna_sets(total: int, size: int, spacing: str) -> list[tuple[int, ...]]:
    if spacing == "all":
        return list(combinations(range(total), size))
    count = total // size
    antennas = np.arange(count * size)
    sets = antennas.reshape(count, size) if spacing == "adjacent" else antennas.reshape(size, -1).T
    return list(map(tuple, sets))


def submatrices(
    matrices: ArrayLike, n_rx: int, n_tx: int, spacing: str = "adjacent"
) -> NDArray[np.complex64]:
    """Cuts each matrix into smaller ones, and scales the set to unit mean power.

    "adjacent" and "spread" use no antenna twice: of 8, pairs are (0, 1), (2, 3), ... or (0, 4),
    (1, 5), ... "all" takes every choice. The transmit antennas vary fastest.
    """
    whole = np.asarray(matrices, np.complex128)
    if spacing not in SPACINGS:
        raise ValueError(f"spacing must be one of {', '.join(SPACINGS)}, not {spacing}")
    if whole.ndim < 2 or not (1 <= n_rx <= whole.shape[-2] and 1 <= n_tx <= whole.shape[-1]):
        raise ValueError(f"{n_rx}x{n_tx} submatrices do not fit in the shape {whole.shape}")
    whole = whole.reshape(-1, *whole.shape[-2:])
    count, rows, columns = whole.shape
    choices = math.comb(rows, n_rx) * math.comb(columns, n_tx)
    if spacing == "all" and count * choices * n_rx * n_tx > _MOST_ENTRIES:
        raise ValueError(f"all {choices} choices of antennas give more than 2^27 entries")
    sets = product(_antenna_sets(rows, n_rx, spacing), _antenna_sets(columns, n_tx, spacing))
    parts = np.stack([whole[:, rx][:, :, tx] for rx, tx in sets], axis=1)
    name = "the set of submatrices"
    scaled = with_unit_power(parts.reshape(-1, n_rx, n_tx), name)
    report_empty(scaled, name)
    return scaled
