# SPDX-License-Identifier: GPL-3.0-or-later
"""Error counts and their confidence intervals."""
from dataclasses import astuple, dataclass

from scipy.special import betaincinv

CONFIDENCE = 0.95


def binomial_interval(errors: float, trials: float) -> tuple[float, float]:
    """Clopper and Pearson's interval."""
    tail = (1 - CONFIDENCE) / 2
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
        return Counts(*(a + b for a, b in zip(astuple(self), astuple(other))))

    def cer_interval(self) -> tuple[float, float]:
        return binomial_interval(self.codeword_errors, self.codewords)

    def ber_interval(self) -> tuple[float, float]:
        """Bit errors come in clusters, one per wrong codeword, so they count as fewer trials.

        The cluster size Σe²/Σe makes the binomial variance equal to the one over codewords.
        With no error to measure it from, it is taken as a whole codeword.
        """
        cluster = (
            self.bit_errors_squared / self.bit_errors
            if self.bit_errors
            else self.bits / self.codewords
        )
        return binomial_interval(self.bit_errors / cluster, self.bits / cluster)
