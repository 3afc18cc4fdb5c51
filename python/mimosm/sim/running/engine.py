# SPDX-License-Identifier: GPL-3.0-or-later
"""Keeps the workers busy with the points of a run.

A point's batches count in their own order, and it ends at the first one that meets its rule. So
how they were grouped into tasks, and where those ran, cannot change the counts.
"""
import math
import queue
import sys
import time
from concurrent.futures import Future

from tqdm import tqdm

from .checkpoint import Checkpoint
from .interrupt import deferred_interrupt
from .sweep import Batch, Outcome, Point, batches_of
from .workers import Workers

_SAVE_SECONDS = 1


class _Dealer:
    """Deals out the batches of one point, as far as it will probably need them."""

    def __init__(self, point: Point) -> None:
        self.point, self._dealt = point, point.counts.codewords
        self._batches = batches_of(point.link, point.rule.max_codewords, self._dealt)
        self._early: dict[int, Outcome] = {}
        self._rate = 0.0  # codewords per second

    def deal(self, seconds: float, workers: int, is_last: bool) -> list[Batch]:
        counts, rule = self.point.counts, self.point.rule
        needed = counts.codewords * rule.errors / (counts.independent_errors() + 2)
        if self.point.done or (self._dealt > counts.codewords and self._dealt >= needed):
            return []
        if is_last:  # its tasks shrink, so that the workers finish together
            needed = min(needed, rule.max_codewords)
        end = self._dealt + min(self._rate * seconds, (needed - self._dealt) / workers)
        batches = []
        for first, size in self._batches:
            batches.append((first, size))
            self._dealt = first + size
            if self._dealt >= end:
                break
        return batches

    def take(self, first: int, outcome: Outcome) -> None:
        point, self._early[first] = self.point, outcome
        self._rate = sum(counts.codewords for counts in outcome.counts) / outcome.seconds
        while not point.done and point.counts.codewords in self._early:
            for counts in self._early.pop(point.counts.codewords).counts:
                point.counts = point.counts if point.done else point.counts + counts


def _progress_bar(total: int, shown: bool) -> tqdm:
    on_terminal = sys.stderr.isatty()
    return tqdm(
        total=total,
        disable=not shown,
        leave=not on_terminal,
        mininterval=0.1 if on_terminal else 5,
        miniters=0,
        smoothing=0,
        bar_format="{l_bar}{bar}| {elapsed}{postfix}",
    )


def _show(bar: tqdm, left: list[_Dealer], workers: int) -> None:
    point, counts = left[0].point, left[0].point.counts
    state = f"{counts.codeword_errors} errors in {counts.codewords}"
    bar.set_description_str(f"{point.link.name} at {point.snr_db:g} dB: ", refresh=False)
    bar.set_postfix_str(state if workers else "waiting for workers", refresh=False)
    bar.update(min(bar.total - len(left) + point.rule.progress(counts), bar.total - 1e-6) - bar.n)


def run_points(
    points: list[Point], workers: Workers, checkpoint: Checkpoint | None, progress: bool
) -> set[str]:
    """Adds to the points' counts until all are done. Returns the instruction sets that ran."""
    left, isas = [_Dealer(point) for point in points if not point.done], set()
    running: dict[Future[Outcome], tuple[_Dealer, list[Batch]]] = {}
    ended: queue.SimpleQueue[Future[Outcome]] = queue.SimpleQueue()
    save_at = time.monotonic() + _SAVE_SECONDS if checkpoint else math.inf

    def submit(dealer: _Dealer, batches: list[Batch]) -> None:
        task = workers.submit(dealer.point, batches)
        running[task] = dealer, batches
        task.add_done_callback(ended.put)

    with deferred_interrupt() as raise_if_interrupted, _progress_bar(len(points), progress) as bar:
        try:
            while left := [dealer for dealer in left if not dealer.point.done]:
                raise_if_interrupted()
                count = workers.count()
                for dealer in left:
                    while len(running) < 2 * count and (
                        batches := dealer.deal(workers.seconds, count, dealer is left[-1])
                    ):
                        submit(dealer, batches)
                if progress:
                    _show(bar, left, count)
                if checkpoint and time.monotonic() > save_at:
                    checkpoint.save()
                    save_at = time.monotonic() + _SAVE_SECONDS
                try:
                    task = ended.get(timeout=0.2)
                except queue.Empty:
                    continue
                (dealer, batches), outcome = running.pop(task), workers.outcome(task)
                if outcome:
                    dealer.take(batches[0][0], outcome)
                    isas.add(outcome.isa)
                else:
                    submit(dealer, batches)
        finally:
            workers.drop(list(running))
            if checkpoint:
                checkpoint.save()
    return isas
