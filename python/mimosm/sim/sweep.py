# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a link in batches until it has enough errors."""
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from itertools import islice

import numpy as np

from .counts import Counts
from .link import Link

_FIRST_ROUND = 1024
_LARGEST_BATCH = 32768
_CHANNEL_ENTRIES_PER_BATCH = 1 << 19


@dataclass(frozen=True)
class StopRule:
    errors: int  # wrong codewords
    max_codewords: int

    def progress(self, counts: Counts) -> float:
        return min(
            1, max(counts.codeword_errors / self.errors, counts.codewords / self.max_codewords)
        )


def _batches(link: Link, max_codewords: int) -> Iterator[tuple[int, int]]:
    """The first codeword and the size of each batch. They depend on nothing but the link."""
    entries = link.codebook.slots * link.codebook.n_tx * link.n_rx
    largest = min(_LARGEST_BATCH, max(64, _CHANNEL_ENTRIES_PER_BATCH // entries))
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
    link: Link,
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
    total = Counts()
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
