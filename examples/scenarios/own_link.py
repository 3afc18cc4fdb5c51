# SPDX-License-Identifier: GPL-3.0-or-later
"""A link of your own: mimosm sim own_link.yaml --plugin own_link.py"""
import numpy as np
from gnuradio import mimosm
from gnuradio.mimosm import sim
from numpy.typing import ArrayLike, NDArray


@sim.own_link(bits=4, n_tx=2, n_rx=4)
def selection(bits: NDArray[np.uint8], noise_var: float, seed: int, kept: int = 2) -> ArrayLike:
    """Detects with only the strongest of four receive antennas."""
    channel = mimosm.kronecker_channel(mimosm.channel_stats(2, 4), noise_var, seed=seed)
    rx, csi = channel.process(mimosm.mapper("smx-2tx-qpsk").process(bits))
    best = np.argsort(-np.linalg.norm(csi, axis=2))[:, :kept]
    rx, csi = np.take_along_axis(rx, best.T, 0), np.take_along_axis(csi, best[..., None], 1)
    return mimosm.ml_detector("smx-2tx-qpsk", kept).process(rx, csi)
