# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a link in batches until it has enough errors."""
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from itertools import islice
from typing import Any, Protocol

import numpy as np

from .counts import Counts

_FIRST_ROUND = 1024


class AnyLink(Protocol):
    cycle: int  # a run has a multiple of this many codewords
    largest_batch: int

    @property
    def name(self) -> str:
        ...

    @property
    def no_counts(self) -> Counts:
        ...

    def run(self, snr_db: float, seed: int, first: int, codewords: int) -> Counts:
        """Simulates `codewords` codewords, of which the first is number `first` of its point."""

    def describe(self) -> dict[str, Any]:
        """Its curve in a result, still without points."""

    def bounds(self, snrs_db: list[float]) -> list[dict[str, float]]:
        """More fields for each point."""


@dataclass(frozen=True)
class StopRule:
    errors: int  # wrong codewords, counted as independent ones
    max_codewords: int

    def progress(self, counts: Counts) -> float:
        return min(
            1, max(counts.independent_errors() / self.errors, counts.codewords / self.max_codewords)
        )


def _batches(link: AnyLink, max_codewords: int) -> Iterator[tuple[int, int]]:
    """The first codeword and the size of each batch. They depend on nothing but the link."""
    largest = link.largest_batch
    done = 0
    while done < max_codewords:
        wanted = min(max(done, _FIRST_ROUND), largest, max_codewords - done)
        end = done + -(-wanted // link.cycle) * link.cycle
        for first in range(done, end, largest):
            yield first, min(largest, end - first)
        done = end


def _batch_seed(seed: int, snr_db: float, first: int) -> int:
    key = (int(np.float64(snr_db).view(np.uint64)), first)
    return int(np.random.SeedSequence(seed, spawn_key=key).generate_state(1, np.uint64)[0])


def run_point(
    link: AnyLink,
    snr_db: float,
    rule: StopRule,
    seed: int,
    pool: Executor,
    jobs: int,
    report: Callable[[Counts], None],
) -> Counts:
    """Batches count in their own order, so the result is the same for any number of jobs.

    A run ends only after a whole pass through measured matrices, which gives them equal weight.
    """
    batches = _batches(link, rule.max_codewords)
    running: deque[Future[Counts]] = deque()
    total = link.no_counts
    try:
        while rule.progress(total) < 1 or total.codewords % link.cycle:
            for first, size in islice(batches, 2 * jobs - len(running)):
                running.append(
                    pool.submit(link.run, snr_db, _batch_seed(seed, snr_db, first), first, size)
                )
            total += running.popleft().result()
            report(total)
    finally:
        for future in running:
            future.cancel()
    return total
