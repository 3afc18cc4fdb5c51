# SPDX-License-Identifier: GPL-3.0-or-later
"""Analysis and design of trellis codes, for Rayleigh fading that is new in every step.

`stats` gives the antennas and their link_powers. `error_vars` are the variances of the channel
estimates' errors: a number, one per transmit antenna, or [n_rx, n_tx]. psam() finds them.

The module also has the EXIT curves detector_exit and decoder_exit.
"""
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import mimosm_python as core
from .exit_chart import decoder_exit, detector_exit
from .mimosm_python import channel_stats, trellis_code

__all__ = [
    "best_pilot_power",
    "capacity_bound",
    "decoder_exit",
    "detector_exit",
    "pairwise_error",
    "psam",
    "search",
    "union_bound",
]

# The union bound costs too much to rank a thousand equivalent codes.
_MOST_RANKED = 64


class Psam(NamedTuple):
    error_vars: NDArray[np.float64]  # [n_rx, n_tx]
    taps: NDArray[np.float64]  # [n_rx, n_tx, length], oldest first, for pilots of 1


class PairwiseError(NamedTuple):
    exact: float
    asymptotic: float  # an upper bound, the thesis's PUB1
    chernoff: float  # an upper bound, PUB2
    lower: float  # PLB


class Capacity(NamedTuple):
    bits: NDArray[np.float64]  # per channel use, for each estimate
    covariance: NDArray[np.complex128]  # of the transmitted vector


@dataclass(frozen=True)
class Found:
    tried: int
    exhaustive: bool
    admissible: int  # the branches that leave a state differ, and those that enter one
    rounds: list[tuple[int, int, float]]  # the longest event, the generators left, their cost
    codes: list[trellis_code]  # the best union bound first
    bounds: list[float]  # of the first 64


def psam(
    stats: channel_stats,
    noise_var: float,
    spacing: int = 8,
    length: int = 6,
    pilot_power: float = 1,
    slot: int | None = None,
) -> Psam:
    """The Wiener filters of pilot_grid.psam, and their errors.

    The Doppler frequency is per symbol: stats.doppler / stats.samp_rate. `slot` is the data's
    place in its frame, by default the first after the pilots.
    """
    return Psam(*core.psam_design(stats, noise_var, spacing, length, pilot_power, slot))


def pairwise_error(
    distances: ArrayLike, stats: channel_stats, noise_var: float, error_vars: ArrayLike = 0
) -> PairwiseError:
    """`distances` is |x - x'|^2 as [step, n_tx], for the samples as they are sent."""
    return PairwiseError(*core.trellis_pairwise_error(distances, stats, noise_var, error_vars))


def union_bound(
    code: trellis_code | str,
    stats: channel_stats,
    noise_var: float,
    error_vars: ArrayLike = 0,
    longest: int = 0,
    chernoff: bool = False,
) -> float:
    """A bound on the weighted decoder's bit error rate, which is infinite where it diverges.

    `longest` limits the error events to that many steps, and the sum then is no bound.
    `chernoff` sums that bound in place of the exact probability.
    """
    return core.trellis_union_bound(code, stats, noise_var, error_vars, longest, chernoff)


def best_pilot_power(
    code: trellis_code | str,
    stats: channel_stats,
    noise_var: float,
    spacing: int = 8,
    length: int = 6,
    slot: int | None = None,
    longest: int = 0,
    chernoff: bool = False,
    radiated: bool = True,
) -> float:
    """The pilot_power of pilot_grid.psam with the least union bound, at a fixed mean power.

    noise_var is relative to the mean power over pilots and data. With radiated=False a pilot is
    charged n_tx times its power, as in the thesis, whose alpha is n_tx times the result.
    """
    return core.best_pilot_power(
        code, stats, noise_var, spacing, length, slot, longest, chernoff, radiated
    )


def capacity_bound(
    estimates: ArrayLike, noise_var: float, error_vars: ArrayLike = 0, allocate: bool = True
) -> Capacity:
    """A lower bound on the capacity, for estimates [..., n_rx, n_tx] and a total power of 1.

    The errors may differ between the transmit antennas only. `allocate` finds the best covariance;
    otherwise all antennas send equally.
    """
    return Capacity(*core.capacity_bound(estimates, noise_var, error_vars, allocate))


def _rows(fixed: Sequence[str] | ArrayLike) -> ArrayLike:
    given = fixed.replace("-", " ").split() if isinstance(fixed, str) else fixed
    if not isinstance(given, (list, tuple)) or not all(isinstance(row, str) for row in given):
        return np.asarray(given)
    try:
        return np.array([[int(d, 16) for d in row] for row in given] or np.empty((0, 0)), int)
    except ValueError:
        raise ValueError(f"fixed must be rows of as many digits each, not {fixed!r}") from None


def search(
    modulation: str,
    states: int,
    stats: channel_stats,
    noise_var: float = 0.005,
    error_vars: ArrayLike = 0,
    fixed: Sequence[str] | ArrayLike = (),
    longest: int = 0,
    periodic: bool = True,
    candidates: int = 2**24,
    seed: int = 0,
    progress: bool = False,
) -> Found:
    """Searches the generators for those whose worst sent path errs least.

    It keeps the best at the shortest error events, then the best of those with one step more, up
    to `longest`. `fixed` gives the rows of the first antennas. If there are more generators than
    `candidates`, that many are drawn. periodic=False rejects codes that need scrambled data.
    `progress` shows a bar.
    """
    from tqdm import tqdm  # Companion imports this module, and needs none

    with tqdm(disable=not progress, unit=" generators", unit_scale=True, leave=False) as bar:

        def report(tried: int, total: int) -> None:
            bar.total = total
            bar.update(tried - bar.n)

        arguments = (error_vars, _rows(fixed), longest, periodic, candidates, seed, report)
        found = core.search_codes(modulation, states, stats, noise_var, *arguments)
    codes = [trellis_code(rows, modulation) for rows in found["generators"]]
    codes.sort(key=lambda code: (code.periodic, code.name))
    ranked = [(union_bound(c, stats, noise_var, error_vars), c) for c in codes[:_MOST_RANKED]]
    ranked.sort(key=lambda pair: float(f"{pair[0]:.6e}"))
    return Found(
        found["tried"],
        found["exhaustive"],
        found["admissible"],
        [
            (found["shortest"] + i, *pair)
            for i, pair in enumerate(zip(found["left"], found["costs"]))
        ],
        [code for _, code in ranked] + codes[_MOST_RANKED:],
        [bound for bound, _ in ranked],
    )
