# SPDX-License-Identifier: GPL-3.0-or-later
"""Error counts and their confidence intervals."""
import operator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import betaincinv, stdtrit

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


class Sums(dict[str, list[float]]):
    """For each metric, which is a ratio Σa/Σb over trials: the sums of 1, a, b, a², ab and b²."""

    @staticmethod
    def of(samples: dict[str, tuple[Any, Any]]) -> "Sums":
        sums = Sums()
        for name, pair in samples.items():
            a, b = np.broadcast_arrays(*pair)
            sums[name] = [len(a), *(float(np.sum(x)) for x in (a, b, a * a, a * b, b * b))]
            if not np.all(np.isfinite(sums[name])):
                raise ValueError(f"--metric {name} is not finite: the link gives NaN or infinity")
        return sums

    def __add__(self, other: "Sums") -> "Sums":
        both = {
            name: list(map(operator.add, self[name], other[name])) for name in self.keys() & other
        }
        return Sums(self | other | both)

    def estimate(self, name: str) -> tuple[float, tuple[float, float] | None]:
        """The ratio, and Student's interval from the spread of a − ratio·b. One trial has none."""
        trials, a, b, aa, ab, bb = self[name]
        ratio = a / b if b else 0.0
        if trials < 2 or not b:
            return ratio, None
        variance = max(aa - 2 * ratio * ab + ratio**2 * bb, 0) * trials / (trials - 1) / b**2
        half = float(stdtrit(trials - 1, (1 + CONFIDENCE) / 2) * variance**0.5)
        return ratio, (ratio - half, ratio + half)


@dataclass(frozen=True)
class Counts:
    bits: int = 0
    bit_errors: int = 0
    codewords: int = 0
    codeword_errors: int = 0
    bit_errors_squared: int = 0
    sums: Sums = field(default_factory=Sums, kw_only=True)

    def __add__(self, other: "Counts") -> "Counts":
        return type(self)(**{key: v + getattr(other, key) for key, v in vars(self).items()})

    @staticmethod
    def counted_by(counter: Any) -> "Counts":
        """The totals of an error_rate block."""
        return Counts(**counter.counts())

    def whole_numbers(self) -> dict[str, int]:
        return {key: value for key, value in vars(self).items() if key != "sums"}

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
