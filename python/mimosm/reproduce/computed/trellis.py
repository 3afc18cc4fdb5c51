# SPDX-License-Identifier: GPL-3.0-or-later
"""Yan's filters, bounds and searches. SNRs are per antenna, and the pilots take their share."""
from itertools import product
from typing import Any

import numpy as np

from ... import design, mimosm_python as blocks
from ..links import gaussians
from .registry import Figures, computed, mean_of, snr_for


def _stats(first_power: float = 1, doppler: float = 0.05, n_rx: int = 1) -> blocks.channel_stats:
    return blocks.channel_stats(
        2, n_rx, doppler=doppler, link_powers=[first_power, 2 - first_power]
    )


def _link(
    stats: blocks.channel_stats, snr_db: float, spacing: int = 8, length: int = 6, alpha: float = 1
) -> tuple[blocks.channel_stats, float, Any]:
    """A pilot has `alpha` times a data symbol's energy. Without Doppler the channel is known."""
    noise_var = 10 ** (-snr_db / 10) / 2
    if not stats.doppler:
        return stats, noise_var, 0
    noise_var *= (
        (spacing - 2 + 2 * alpha) / (spacing - 2) if alpha != 1 else spacing / (spacing - 2)
    )
    return stats, noise_var, design.psam(stats, noise_var, spacing, length, alpha / 2).error_vars


def _snr(code: str, stats: blocks.channel_stats, level: float = 1e-4, **psam: Any) -> float:
    return snr_for(lambda db: design.union_bound(code, *_link(stats, db, **psam)), level, 8, 35)


def _snrs(stats: blocks.channel_stats, *codes: str) -> Figures:
    return ((code, _snr(f"qpsk-{code}", stats), 0) for code in codes)


@computed
def trellis_bounds(quick: bool) -> Figures:
    for code, stats, snr_db in (
        ("qpsk-8-tsc", _stats(doppler=0), 15),
        ("qpsk-8-tsc", _stats(), 15),
        ("qpsk-8-tsc", _stats(), 20),
        ("qpsk-8-icsi05", _stats(), 15),
        ("qpsk-8-pcsi", _stats(), 15),
        ("qpsk-32-icsi05", _stats(), 15),
        ("8psk-8-icsi05", _stats(), 20),
        ("qpsk-8-icsi37", _stats(0.6), 18),
        ("qpsk-8-pcsi", _stats(n_rx=2), 10),
    ):
        label = f"{code}, {snr_db} dB" + ", known channel" * (not stats.doppler)
        yield label, design.union_bound(code, *_link(stats, snr_db)), 0


@computed
def wiener_filter(quick: bool) -> Figures:
    found = design.psam(*_link(_stats(), 15)[:2], pilot_power=0.5)
    yield from ((f"tap {i}", tap, 0) for i, tap in enumerate(found.taps[0, 0]))
    yield from ((f"error, antenna {i}", error, 0) for i, error in enumerate(found.error_vars[0]))


@computed
def pilot_spacings(quick: bool) -> Figures:
    for spacing, length in ((8, 6), (8, 10), (8, 12), (10, 10)):
        errors = _link(_stats(), 15, spacing, length)[2]
        yield f"spacing {spacing}, length {length}", errors.mean(), 0


@computed
def truncated_sums(quick: bool) -> Figures:
    for longest in (2, 3, 4, 0):
        total = design.union_bound("qpsk-8-tsc", *_link(_stats(), 20), longest, True)
        yield f"events up to {longest} steps" if longest else "all events", total, 0


@computed
def slow_fading_losses(quick: bool) -> Figures:
    known = _snr("qpsk-8-fvy", _stats(doppler=0))
    for doppler in (0.001, 0.005):
        snr_db = _snr("qpsk-8-fvy", _stats(doppler=doppler), spacing=16, length=12)
        yield f"Doppler {doppler}", snr_db - known, 0


@computed
def error_spreads(quick: bool) -> Figures:
    for doppler, n_tx in product((0.05, 0.1), (2, 3, 4)):
        errors = design.psam(blocks.channel_stats(n_tx, 1, doppler=doppler), 1e-3).error_vars
        yield f"Doppler {doppler}, {n_tx} antennas", float(np.ptp(errors)) / 2, 0


@computed
def qpsk_ranking(quick: bool) -> Figures:
    codes = ("8-icsi05", "8-zqwl", "8-tsc", "8-pcsi", "8-fvy", "32-icsi05", "32-tsc", "32-zqwl")
    return _snrs(_stats(), *codes)


@computed
def psk8_gains(quick: bool) -> Figures:
    for doppler in (0, 0.01, 0.05):
        ours, other = (
            _snr(f"8psk-8-{c}", _stats(1, doppler), 10**-3.5) for c in ("icsi05", "fvy")
        )
        yield f"Doppler {doppler}" if doppler else "known channel", other - ours, 0


@computed
def code_search(quick: bool) -> Figures:
    for label, link in (
        ("known channel", _link(_stats(doppler=0), 20)),
        ("PSAM", _link(_stats(), 20)),
    ):
        found = design.search("qpsk", 8, *link, periodic=False)
        yield from ((f"{label}, {steps} steps", left, 0) for steps, left, _ in found.rounds)
    yield "admissible generators", found.admissible, 0


@computed
def pairwise_bounds(quick: bool) -> Figures:
    found = design.pairwise_error([[0, 2], [2, 0]], *_link(_stats(0.6), 20))
    return ((name, value, 0) for name, value in found._asdict().items())


@computed
def mildly_unequal(quick: bool) -> Figures:
    yield "gain, dB", _snr("qpsk-8-tsc", _stats(0.6)) - _snr("qpsk-8-icsi37", _stats(0.6)), 0


@computed
def very_unequal(quick: bool) -> Figures:
    return _snrs(_stats(0.2), "8-tsc", "8-icsi19", "8-icsi46", "8-icsi37", "8-icsi19-repaired")


@computed
def barely_unequal(quick: bool) -> Figures:
    return _snrs(_stats(0.8), "8-icsi46", "8-icsi37", "8-icsi19")


@computed
def pilot_powers(quick: bool) -> Figures:
    for power in (1, 0.6, 0.2):
        link = "qpsk-8-tsc", _stats(power), 10**-1.5 / 2
        best = design.best_pilot_power(*link, longest=4, chernoff=True, radiated=False)
        yield f"powers {power:g} and {2 - power:g}", 2 * best, 0


@computed
def pilot_power_gain(quick: bool) -> Figures:
    equal, best = (_snr("qpsk-8-tsc", _stats(0.6), 1e-3, alpha=alpha) for alpha in (1, 2.434))
    yield "gain, dB", equal - best, 0


def _estimates(first_power: float, count: int) -> tuple[Any, Any, Any]:
    """For pilots at 15 dB: estimates, their errors' variances, and true channels."""
    stats = _stats(first_power, n_rx=2)
    errors, draws = design.psam(stats, 10**-1.5).error_vars, gaussians(0, count, 2, 2)
    return (
        draws * np.sqrt(stats.link_powers - errors),
        errors[0],
        draws * np.sqrt(stats.link_powers),
    )


@computed
def capacities(quick: bool) -> Figures:
    estimates, errors, true = _estimates(0.6, 500 if quick else 20000)
    for label, h, variances, allocate in (
        ("equal", estimates, errors, False),
        ("optimum", estimates, errors, True),
        ("known channel", true, 0, True),
    ):
        for snr_db in (0, 10, 20, 30):
            bits = design.capacity_bound(h, 10 ** (-snr_db / 10), variances, allocate).bits
            yield f"{label}, {snr_db} dB", *mean_of(bits)


@computed
def unequal_capacities(quick: bool) -> Figures:
    estimates, errors, _ = _estimates(0.2, 500 if quick else 20000)
    for label, allocate in (("equal", False), ("optimum", True)):
        yield label, *mean_of(design.capacity_bound(estimates, 0.01, errors, allocate).bits)


@computed
def one_capacity(quick: bool) -> Figures:
    bits, covariance = design.capacity_bound(np.array([[1, 0.5j], [0.2, -0.8]]), 0.1, [0.05, 0.3])
    first, second = 10 * covariance[0]
    values = {"bits": bits, "Q11": first.real, "Re Q12": second.real, "Im Q12": second.imag}
    return ((name, float(value), 0) for name, value in values.items())


@computed
def weight_gains(quick: bool) -> Figures:
    estimates, errors, _ = _estimates(1, 20000)
    variances, gains = np.broadcast_to(errors, estimates.shape), {}
    for method in ("equal", "estimate", "statistics"):
        block = blocks.antenna_weights(_stats(n_rx=2), 0.1, method)
        _, seen, noise = block.process(estimates, variances)
        gains[method] = np.sum(np.abs(seen.sum(2)) ** 2, 1) / (noise[:, 0].sum(1) + 0.2)
    for method in ("estimate", "statistics"):
        ratio = gains[method].mean() / gains["equal"].mean()
        error = mean_of(gains[method] - ratio * gains["equal"])[1] / gains["equal"].mean()
        yield method, ratio, error
