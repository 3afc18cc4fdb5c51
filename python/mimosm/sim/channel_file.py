# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads measured channel matrices."""
from pathlib import Path

import numpy as np
from numpy.typing import NDArray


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
    peak = np.abs(matrices).max()
    if peak == 0:
        raise ValueError(f"{path} holds only zeros")
    matrices /= peak  # first, so that the squares cannot overflow
    matrices /= np.sqrt(np.mean(np.abs(matrices) ** 2))
    return matrices.astype(np.complex64)
