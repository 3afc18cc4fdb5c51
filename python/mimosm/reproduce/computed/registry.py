# SPDX-License-Identifier: GPL-3.0-or-later
"""The functions by name, and what they share."""
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

Figures = Iterator[tuple[str, float, float]]
Function = Callable[[bool], Figures]

FUNCTIONS: dict[str, Function] = {}


def computed(function: Function) -> Function:
    FUNCTIONS[function.__name__] = function
    return function


def snr_for(
    rate: Callable[[float], Any], level: float, low: float = -10, high: float = 45
) -> float:
    """In dB. The rate may be infinite at a low SNR."""

    def excess(db: float) -> Any:
        return np.log(np.clip(np.asarray(rate(db), float), 1e-300, 1) / level)

    return float(brentq(excess, low, high, xtol=1e-4))


def mean_of(samples: ArrayLike) -> tuple[float, float]:
    """With its standard error."""
    values = np.asarray(samples)
    return float(values.mean()), float(values.std(ddof=1) / np.sqrt(values.size))
