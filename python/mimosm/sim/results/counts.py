# SPDX-License-Identifier: GPL-3.0-or-later
"""Error counts and their confidence intervals."""
import operator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import betaincinv

CONFIDENCE = 0.95
# Fewer say too little about the spread between trials.
_LEAST_TRIALS = 30


def binomial_interval(
    errors: float, trials: float, confidence: float = CONFIDENCE
) -> tuple[float, float]:
    """Clopper and Pearson's interval."""
    tail = (1 - confidence) / 2
    low = betaincinv(errors, trials - errors + 1, tail) if errors > 0 else 0
    high = betaincinv(errors + 1, trials - errors, 1 - tail) if errors < trials else 1
    return float(low), float(high)


@dataclass(frozen=True)
class Counts:
    bits: int = 0
    bit_errors: int = 0
    codewords: int = 0
    codeword_errors: int = 0
    bit_errors_squared: int = 0

    def __add__(self, other: "Counts") -> "Counts":
        return type(self)(*map(operator.add, vars(self).values(), vars(other).values()))

    def independent_errors(self) -> float:
        """As many independent wrong codewords would give the same precision."""
        return self.codeword_errors

    def cer_interval(self, confidence: float = CONFIDENCE) -> tuple[float, float]:
        return binomial_interval(self.codeword_errors, self.codewords, confidence)

    def ber_interval(self, confidence: float = CONFIDENCE) -> tuple[float, float]:
        """Bit errors come in clusters, one per wrong codeword, so they count as fewer trials.

        The cluster size Σe²/Σe makes the binomial variance equal to the one over codewords.
        With no error to measure it from, it is taken as a whole codeword.
        """
        cluster = (
            self.bit_errors_squared / self.bit_errors
            if self.bit_errors
            else self.bits / self.codewords
        )
        return binomial_interval(self.bit_errors / cluster, self.bits / cluster, confidence)


@dataclass(frozen=True)
class TrialCounts(Counts):
    """For codewords that share a channel. Only whole trials are independent, so the intervals come
    from the spread between them."""

    trials: int = 0
    trial_bit_errors_squared: int = 0
    trial_codeword_errors_squared: int = 0

    @staticmethod
    def of(wrong: NDArray[np.bool_]) -> "TrialCounts":
        """`wrong` is [trial, codeword, bit]."""
        trials, per_trial, bits = wrong.shape
        words, errors = np.unique(np.flatnonzero(wrong) // bits, return_counts=True)
        wrong_words = np.bincount(words // per_trial)
        wrong_bits = np.bincount(words // per_trial, errors).astype(np.int64)
        return TrialCounts(
            wrong.size,
            int(errors.sum()),
            trials * per_trial,
            len(words),
            int(errors @ errors),
            trials,
            int(wrong_bits @ wrong_bits),
            int(wrong_words @ wrong_words),
        )

    def _cluster(self, errors: int, squares: int, total: int) -> float:
        """The variance of the errors, over that of as many independent ones."""
        most = total / self.trials
        if errors in (0, total) or self.trials < _LEAST_TRIALS:
            return most
        variance = (squares - errors**2 / self.trials) * self.trials / (self.trials - 1)
        return min(max(variance / (errors * (1 - errors / total)), 1), most)

    def _codeword_cluster(self) -> float:
        return self._cluster(
            self.codeword_errors, self.trial_codeword_errors_squared, self.codewords
        )

    def independent_errors(self) -> float:
        return self.codeword_errors and self.codeword_errors / self._codeword_cluster()

    def cer_interval(self, confidence: float = CONFIDENCE) -> tuple[float, float]:
        cluster = self._codeword_cluster()
        return binomial_interval(
            self.codeword_errors / cluster, self.codewords / cluster, confidence
        )

    def ber_interval(self, confidence: float = CONFIDENCE) -> tuple[float, float]:
        cluster = self._cluster(self.bit_errors, self.trial_bit_errors_squared, self.bits)
        return binomial_interval(self.bit_errors / cluster, self.bits / cluster, confidence)
