# SPDX-License-Identifier: GPL-3.0-or-later
"""A point of a curve, and the batches that it runs in."""
import hashlib
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...mimosm_python import isa
from ..link import Link
from ..results.counts import Counts

if TYPE_CHECKING:
    from ..scenario.recipe import Recipe

_FIRST_ROUND = 1024

Batch = tuple[int, int]  # its first codeword, and its size


@dataclass(frozen=True)
class StopRule:
    errors: int  # wrong codewords, counted as independent ones
    max_codewords: int

    def progress(self, counts: Counts) -> float:
        return min(
            1, max(counts.independent_errors() / self.errors, counts.codewords / self.max_codewords)
        )


@dataclass
class Point:
    link: Link
    recipe: "Recipe"
    index: int  # of the link among the recipe's
    snr_db: float
    rule: StopRule
    seed: int
    fields: dict[str, float]  # more for its entry in a result
    counts: Counts = field(init=False)

    def __post_init__(self) -> None:
        self.counts = self.link.no_counts

    @property
    def done(self) -> bool:
        """Only after a whole pass through measured matrices, which gives them equal weight."""
        return self.rule.progress(self.counts) >= 1 and self.counts.codewords % self.link.cycle == 0

    @cached_property
    def key(self) -> str:
        """Points with one key have the same counts."""
        sizes = self.link.cycle, self.link.largest_batch, self.rule.errors, self.rule.max_codewords
        parts = self.recipe.fingerprint, self.index, self.snr_db, self.seed, sizes
        return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]


class Outcome(NamedTuple):
    counts: list[Counts]  # of each batch
    seconds: float
    isa: str


def batches_of(link: Link, max_codewords: int, start: int = 0) -> Iterator[Batch]:
    """Those from the codeword `start` on. They depend on nothing but the link."""
    largest = link.largest_batch
    done = 0
    while done < max_codewords:
        wanted = min(max(done, _FIRST_ROUND), largest, max_codewords - done)
        end = done + -(-wanted // link.cycle) * link.cycle
        for first in range(done, end, largest):
            if first >= start:
                yield first, min(largest, end - first)
        done = end


def _batch_seed(seed: int, snr_db: float, first: int) -> int:
    key = (int(np.float64(snr_db).view(np.uint64)), first)
    return int(np.random.SeedSequence(seed, spawn_key=key).generate_state(1, np.uint64)[0])


@cache
def _keep_freed_memory() -> None:
    """glibc hands large freed arrays back to the system, so every batch would fault their pages in
    again, which can take ten times as long as its work. It stops for arrays up to the size of the
    largest that it has freed, if that is under 32 MiB. This one is never touched."""
    np.empty(30 << 20, np.uint8)


def run_batches(link: Link, snr_db: float, seed: int, batches: list[Batch]) -> Outcome:
    """Links of one shape get the same bits, channels and noise."""
    _keep_freed_memory()
    start = time.perf_counter()
    counts = [link.run(snr_db, _batch_seed(seed, snr_db, b[0]), *b) for b in batches]
    return Outcome(counts, max(time.perf_counter() - start, 1e-6), isa())
