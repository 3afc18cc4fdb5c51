# SPDX-License-Identifier: GPL-3.0-or-later
"""Operation counts and the estimation error of the pilot-free receivers (Karim 2019, corrected).

Counts are complex multiply-adds. `columns` is the number of transmit antennas, or for CB-GDFB the
number of pairs; `order` is that of the PSK.
"""
from math import factorial

import numpy as np


def _check(**values: int) -> None:
    for name, value in values.items():
        if not (1 <= value <= 65536 and value == int(value)):
            raise ValueError(f"{name} must be a whole number from 1 to 65536, not {value!r}")


def cbdfb(columns: int, n_rx: int, order: int, passes: int = 3, mode: str = "cluster") -> int:
    """Per symbol interval, for the mode 'cluster' (equations 3.22 and 4.24) or 'hard'."""
    _check(columns=columns, n_rx=n_rx, order=order, passes=passes)
    if mode == "cluster":
        return n_rx * (columns * passes + order * passes + order * columns)
    if mode == "hard":
        return n_rx * ((columns + 1) * passes + columns)
    raise ValueError(f"mode must be cluster or hard, not {mode!r}")


def dsm_bits(n_tx: int, order: int) -> int:
    """Per codeword of n_tx symbol intervals."""
    _check(n_tx=n_tx, order=order)
    if order & (order - 1):
        raise ValueError(f"order must be a power of two, not {order}")
    return factorial(n_tx).bit_length() - 1 + n_tx * (order.bit_length() - 1)


def dsm_brute_force(n_tx: int, n_rx: int, order: int) -> float:
    """Per bit, if every codeword is tried (equation 3.20)."""
    _check(n_rx=n_rx)
    bits = dsm_bits(n_tx, order)
    if not 1 <= bits <= 1000:
        raise ValueError(f"n_tx and order must give from 1 to 1000 bits, not {bits}")
    return (1 << bits) * n_tx**2 * (n_tx + n_rx) / bits


def dsm(n_tx: int, n_rx: int) -> tuple[int, int]:
    """The multiply-adds and the additions per symbol interval of dsm_detector's exact form."""
    _check(n_tx=n_tx, n_rx=n_rx)
    return n_tx * n_rx, 1 << (n_tx - 1)


def cluster_error_var(columns: int, block: int = 64, noise_var: float = 1) -> float:
    """The error per entry of the clustering's estimate, if all its decisions are right.

    A column with n members has noise_var / n, and an empty one keeps its reference.
    """
    _check(columns=columns, block=block)
    from scipy.stats import binom  # slow to import

    members = np.arange(block + 1)
    return noise_var * float(binom.pmf(members, block, 1 / columns) @ (1 / np.maximum(members, 1)))
