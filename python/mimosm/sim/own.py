# SPDX-License-Identifier: GPL-3.0-or-later
"""Links that users write."""
import runpy
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..mimosm_python import bit_source
from .results.counts import TrialCounts
from .link import largest_batch
from .receivers import Bits
from .spec import Spec

Function = Callable[..., ArrayLike]


@dataclass(frozen=True)
class OwnLink:
    function: Function
    bits: int
    per_trial: int
    about: dict[str, int]
    options: dict[str, Any] = field(default_factory=dict)
    no_counts = TrialCounts()

    @property
    def name(self) -> str:
        return str(Spec(self.function.__name__.lower(), self.options))

    @property
    def cycle(self) -> int:
        return self.per_trial

    @property
    def largest_batch(self) -> int:
        entries = max(self.bits, self.about["n_tx"] * self.about["n_rx"] * self.about["slots"])
        return self.per_trial * max(1, largest_batch(entries) // self.per_trial)

    def with_options(self, options: dict[str, Any]) -> "OwnLink":
        link = replace(self, options=options)
        link.run(0, 0, 0, self.per_trial)  # reports a mistake before the run
        return link

    def transfer(
        self, snr_db: float, seed: int, first: int, codewords: int
    ) -> tuple[Bits, NDArray[Any]]:
        sent = bit_source(seed).process(codewords * self.bits)
        received = np.asarray(
            self.function(sent.copy(), 10 ** (-snr_db / 10), seed, **self.options)
        )
        if received.size != sent.size or received.dtype.kind not in "buif":
            raise ValueError(
                f"the link {self.name} got {sent.size} bits, and must return as many bits or soft "
                f"bits, not {received.dtype} in the shape {received.shape}"
            )
        return sent, received.ravel()

    def run(self, snr_db: float, seed: int, first: int, codewords: int) -> TrialCounts:
        sent, received = self.transfer(snr_db, seed, first, codewords)
        return TrialCounts.of(((received > 0) != sent).reshape(-1, self.per_trial, self.bits))

    def describe(self) -> dict[str, Any]:
        return {"name": self.name, "bits_per_codeword": self.bits, **self.about, "points": []}

    def bounds(self, snrs_db: list[float]) -> list[dict[str, float]]:
        return [{} for _ in snrs_db]


def own_link(
    bits: int, per_trial: int = 1, n_tx: int = 1, n_rx: int = 1, slots: int = 1
) -> Callable[[Function], OwnLink]:
    """Makes a link of function(bits, noise_var, seed), which returns bits or soft bits.

    bits: per codeword. per_trial: the codewords that share a channel. The others describe it.
    Several workers call the function at once, and all its randomness must come from the seed.
    """
    about = {"n_tx": n_tx, "n_rx": n_rx, "slots": slots}
    for name, value in {"bits": bits, "per_trial": per_trial, **about}.items():
        if not isinstance(value, (int, np.integer)) or not 1 <= value <= 1 << 24:
            raise ValueError(f"{name} must be a whole number from 1 to 2^24, not {value!r}")
    return lambda function: OwnLink(
        function, int(bits), int(per_trial), {name: int(n) for name, n in about.items()}
    )


def load_plugin(path: Path) -> list[OwnLink]:
    """Runs a Python file, and returns the links that it defines."""
    links = [value for value in runpy.run_path(str(path)).values() if isinstance(value, OwnLink)]
    if not links:
        raise ValueError(f"{path} defines no link; mark a function with @sim.own_link(bits=...)")
    return links
