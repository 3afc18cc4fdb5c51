# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads a recording in pieces, at another sample rate."""
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from .arrays import Recording, Signal
from .notes import note

_PIECE = 1 << 20  # samples of all antennas
_REACH = 10  # of the filter on either side, in samples of the lower rate
_STOPBAND_BETA = 8  # Kaiser's, for 80 dB
_LIMITS = (1 << 10, 1 << 13, 1 << 16)  # for the ratio's terms, with which the filter grows
_TOLERANCE = 8e-6  # the last limit always meets it
_LARGEST_RATIO = 4096


class Resampler:
    """Its ratio is a fraction. `excess` is the rate that this gives, over the wanted one."""

    def __init__(self, rate: float, wanted: float) -> None:
        exact = min(rate, wanted) / max(rate, wanted)
        if exact < 1 / _LARGEST_RATIO:
            raise ValueError(f"a sample rate of {rate:g} Hz is too far from {wanted:g} to resample")
        for limit in _LIMITS:
            ratio = Fraction(exact).limit_denominator(limit)
            if abs(ratio / exact - 1) < _TOLERANCE:
                break
        self._up, self._down = (ratio if wanted < rate else 1 / ratio).as_integer_ratio()
        self.rate, self.excess = rate, rate * self._up / self._down / wanted
        if ratio != 1:
            note(f"Resampling by {self._up}/{self._down}, to {wanted:g} samples per second.")

    def pieces(self, recording: Recording) -> Iterator[tuple[Signal, bool]]:
        """Each is [antenna, time], and comes with whether it is the last. They have no delay."""
        up, down, length = self._up, self._down, len(recording)
        step = down * max(_PIECE // len(recording.antennas) // down, 1)
        if up == down:
            for start in range(0, length, step):
                yield recording.take(start, min(start + step, length)), start + step >= length
            return
        from scipy.signal import firwin, resample_poly  # slow to import

        most = max(up, down)
        taps = firwin(2 * _REACH * most + 1, 1 / most, window=("kaiser", _STOPBAND_BETA))
        laps = -(-_REACH * most // (up * down))  # of `down` samples, that the filter reaches over
        for start in range(0, length, step):
            stop = min(start + step, length)
            samples = recording.take(start - laps * down, stop + laps * down)
            result = resample_poly(samples, up, down, axis=1, window=taps.astype(np.float32))
            yield result[:, laps * up : -laps * up], stop == length
