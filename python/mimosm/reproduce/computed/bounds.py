# SPDX-License-Identifier: GPL-3.0-or-later
"""Closed forms and statistics of ESM, CB-DFB, interference rejection and precoding."""
import numpy as np

from ... import complexity, mimosm_python as blocks
from ...sim.parts.channels import correlation_of
from ..links import fed_back
from .registry import Figures, computed, mean_of, snr_for

# Receive antennas and SNR.
_ANCHORS = {
    "esm-2tx4b": (4, 11),
    "esm-2tx6b": (4, 15),
    "esm-2tx8b": (4, 20),
    "esm-2tx9b": (4, 22),
    "esm-4tx6b": (4, 13),
    "esm-4tx8b": (4, 16),
    "esm-4tx10b": (4, 20),
    "esm-4tx11b": (4, 22),
    "sm-4tx-64qam": (4, 22),
    "smx-2tx-16qam": (4, 19),
    "qsm-4tx-16qam": (4, 19),
    "msm-10": (8, 14),
    "esm-type1-10": (8, 13),
    "esm-type2-10": (8, 12),
    "msm-14": (16, 16),
    "esm-type1-14": (16, 15),
    "esm-type2-14": (16, 14),
}


@computed
def esm_bounds(quick: bool) -> Figures:
    for name, link in _ANCHORS.items():
        yield name, blocks.union_bound(name, *link), 0


@computed
def esm_gains(quick: bool) -> Figures:
    for names in (("esm-2tx4b", "sm-2tx-8psk"), ("esm-4tx6b", "sm-4tx-16qam")):
        for n_rx in (8, 16, 64):
            ours, other = (
                snr_for(lambda db: blocks.union_bound(name, n_rx, db), 1e-3) for name in names
            )
            yield f"{names[0]}, {n_rx} antennas", other - ours, 0


@computed
def sm_bounds(quick: bool) -> Figures:
    for label, name, *link in (
        ("SSK 2x2, 10 dB", "ssk-2tx", 2, 10, 0),
        ("with an error of N0", "ssk-2tx", 2, 10, 0.1),
        ("SM 2x2, 10 dB", "sm-2tx-bpsk", 2, 10, 0),
        ("SM 4x4, 8 dB", "sm-4tx-bpsk", 4, 8, 0),
    ):
        yield label, blocks.union_bound(str(name), int(link[0]), link[1], "bit", link[2]), 0
    yield "SSK with that error, thesis's form", blocks.union_bound(
        "ssk-2tx", 2, 10, "bit", 0.1, True
    ), 0


def _cluster_error(name: str, n_rx: int, snr_db: float, frames: int) -> tuple[float, float]:
    """The clustering's squared error per entry, over the noise variance."""
    book, noise_var = blocks.codebook(name), 10 ** (-snr_db / 10)
    grid, stats = blocks.pilot_grid.preamble(book.n_tx), blocks.channel_stats(book.n_tx, n_rx)
    tx = blocks.mapper(book).process(blocks.bit_source().process(frames * 64 * book.bits))
    channel = blocks.kronecker_channel(stats, noise_var, grid.size)
    rx, true = channel.process(blocks.pilot_insert(grid).process(tx))
    found = blocks.cbdfb_receiver(book, n_rx, mode="cluster").process(rx)[1]
    return mean_of(np.mean(np.abs(found - true) ** 2, axis=(1, 2)) / noise_var)


@computed
def cluster_errors(quick: bool) -> Figures:
    for name in ("sm-2tx-qpsk", "sm-2tx-bpsk"):
        yield f"{name}, 4 antennas, 10 dB", *_cluster_error(name, 4, 10, 4000 if quick else 100000)
    for n_tx in (2, 4):
        yield f"floor, {n_tx} transmit antennas", complexity.cluster_error_var(n_tx), 0


@computed
def cluster_bounds(quick: bool) -> Figures:
    for n_tx, n_rx, snr_db in ((2, 1, 20), (4, 2, 15), (2, 2, 20)):
        name = f"sm-{n_tx}tx-bpsk"
        error, spread = _cluster_error(name, n_rx, snr_db, 4000 if quick else 100000)
        bound, more = (
            blocks.union_bound(name, n_rx, snr_db, "bit", e * 10 ** (-snr_db / 10))
            for e in (error, error + spread)
        )
        yield f"{n_tx}x{n_rx}, {snr_db} dB", bound, more - bound


@computed
def cluster_operations(quick: bool) -> Figures:
    for n, order in ((2, 2), (4, 2), (4, 4), (8, 2)):
        yield f"{n}x{n}, {order}-PSK", complexity.cbdfb(n, n, order), 0


@computed
def window_errors(quick: bool) -> Figures:
    for window in (2, 4):
        for snr_db in (0, 10, 30):
            grid = blocks.pilot_grid.comb(1, 1024, 6)
            receiver = blocks.irc_receiver(grid, 2, 10 ** (-snr_db / 10), window)
            yield f"window {window}, {snr_db} dB", receiver.mse(1, 8 / 21), 0


@computed
def mean_snr_ratios(quick: bool) -> Figures:
    book, stats = "alamouti-qpsk", blocks.channel_stats(2, 2, correlation_of("ring@0.25", 2))
    (fixed,) = blocks.covariance_precoder(book, stats, 0.1).precoders()
    plain = stats.n_rx * np.trace(fixed.conj().T @ stats.tx_corr @ fixed).real
    for correlation in (0.5, 0.8, 0.9, 1):
        true, known = fed_back(stats, correlation, 0, 200000)
        beams = blocks.mean_feedback_precoder(
            book, stats, 0.1, correlation, 0, "beam", design_only=True
        ).process(known)
        gains = np.sum(np.abs(true @ beams) ** 2, axis=(1, 2))
        yield f"correlation {correlation}", *mean_of(gains / plain)
