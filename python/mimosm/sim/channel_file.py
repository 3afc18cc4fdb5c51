# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads measured channel matrices."""
import math
from itertools import combinations, product
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

SPACINGS = ("adjacent", "spread", "all")
_MOST_ENTRIES = 1 << 27


def load_channels(path: Path) -> NDArray[np.complex64]:
    """The matrices [item, n_rx, n_tx] of a .npy file, scaled once to unit mean power."""
    with open(path, "rb") as file:
        if file.read(len(np.lib.format.MAGIC_PREFIX)) != np.lib.format.MAGIC_PREFIX:
            raise ValueError(f"{path} is not a .npy file; write one with numpy.save")
    try:
        # Mapping refuses pickles, and a header that promises more than the file holds.
        stored = np.load(path, mmap_mode="r", allow_pickle=False)
    except Exception as error:  # NumPy's header parser raises many types
        raise ValueError(f"{path} is damaged, or is not an array of numbers: {error}") from None
    if stored.dtype.kind not in "iufc":
        raise ValueError(f"{path} must hold numbers, not {stored.dtype}")
    if stored.ndim < 2 or stored.size == 0:
        raise ValueError(
            f"{path} has the shape {stored.shape}, but must hold one or more "
            "matrices, with receive and transmit antennas as its last two axes"
        )

    matrices = np.array(stored, np.complex128, order="C").reshape(-1, *stored.shape[-2:])
    spoilt = np.flatnonzero(~np.isfinite(matrices).all(axis=(1, 2)))
    if spoilt.size:
        raise ValueError(
            f"{path} has NaN or infinity in {spoilt.size} of its {len(matrices)} "
            f"matrices, first in number {spoilt[0]}"
        )
    return _with_unit_power(matrices, str(path))


def _with_unit_power(matrices: NDArray[np.complex128], name: str) -> NDArray[np.complex64]:
    peak = np.abs(matrices).max()
    if peak == 0:
        raise ValueError(f"{name} holds only zeros")
    matrices /= peak  # first, so that the squares cannot overflow
    matrices /= np.sqrt(np.mean(np.abs(matrices) ** 2))
    return matrices.astype(np.complex64)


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
    return _with_unit_power(parts.reshape(-1, n_rx, n_tx), "the set of submatrices")
