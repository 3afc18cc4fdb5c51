# SPDX-License-Identifier: GPL-3.0-or-later
"""Where batches run: on this machine's threads, or on a Dask cluster."""
import os
import threading
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, Protocol

from ..mimosm_python import __version__, isa
from .recipe import Recipe
from .sweep import AnyLink, Batch, Outcome, Point, run_batches

_MOST_KEPT = 16  # recipes whose links a worker keeps
_kept: dict[str, list[AnyLink]] = {}
_keeping = threading.Lock()


class Workers(Protocol):
    seconds: float  # that a task should take, to outweigh its overhead

    def count(self) -> int:
        ...

    def submit(self, point: Point, batches: list[Batch]) -> Future[Outcome]:
        ...

    def outcome(self, task: Future[Outcome]) -> Outcome:
        ...


class _Threads:
    seconds = 0.05

    def __init__(self, pool: ThreadPoolExecutor, jobs: int) -> None:
        self._pool, self._jobs = pool, jobs

    def count(self) -> int:
        return self._jobs

    def submit(self, point: Point, batches: list[Batch]) -> Future[Outcome]:
        return self._pool.submit(run_batches, point.link, point.snr_db, point.seed, batches)

    def outcome(self, task: Future[Outcome]) -> Outcome:
        return task.result()


class _Task:
    """An object, so that Dask looks for no keys or tasks among the arguments."""

    def __init__(self, point: Point, batches: list[Batch]) -> None:
        self.recipe: Recipe = point.recipe
        self.key, self.index, self.version = self.recipe.fingerprint, point.index, __version__
        self.run = point.snr_db, point.seed, batches


def simulate(task: _Task) -> Outcome:
    if task.version != __version__:
        raise ValueError(f"a worker has gr-mimosm {__version__}, and this is {task.version}")
    with _keeping:
        links = _kept.pop(task.key, None) or task.recipe.links()
        _kept[task.key] = links
        if len(_kept) > _MOST_KEPT:
            del _kept[next(iter(_kept))]
    return run_batches(links[task.index], *task.run)


class _Cluster:
    """The scheduler gives the tasks of a lost worker to the others."""

    seconds = 0.5

    def __init__(self, client: Any) -> None:
        self._client, self._executor = client, client.get_executor(pure=False)
        self._count, self._counted = 1, -float("inf")

    def count(self) -> int:
        if self._client.status != "running":
            raise ConnectionError("the Dask scheduler is gone; run again to resume")
        if time.monotonic() > self._counted + 2:
            self._count, self._counted = sum(self._client.nthreads().values()), time.monotonic()
        return self._count

    def submit(self, point: Point, batches: list[Batch]) -> Future[Outcome]:
        task: Future[Outcome] = self._executor.submit(simulate, _Task(point, batches))
        return task

    def outcome(self, task: Future[Outcome]) -> Outcome:
        from distributed import KilledWorker

        try:
            return task.result()
        except ImportError as error:
            raise ValueError(f"a worker cannot import what it needs: {error}") from None
        except (CancelledError, KilledWorker) as error:
            raise ConnectionError(f"Dask gave up a task ({error!r}); run again to resume") from None


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("a scheduler needs Dask: install python3-distributed") from None
    if address.endswith(".json"):
        if not os.path.isfile(address):
            raise ValueError(f"the scheduler's file {address} does not exist")
        return Client(scheduler_file=address, timeout=10, set_as_default=False)
    try:
        return Client(address, timeout=10, set_as_default=False)
    except OSError:
        raise ConnectionError(f"no Dask scheduler answers at {address}") from None


@contextmanager
def workers(jobs: int | None = None, scheduler: Any = None) -> Iterator[Workers]:
    """`scheduler` is an address, a scheduler's file, or a distributed.Client."""
    isa()  # refuses a wrong MIMOSM_ISA
    if scheduler is None:
        jobs = len(os.sched_getaffinity(0)) if jobs is None else jobs
        if not isinstance(jobs, int) or not 1 <= jobs <= 1024:
            raise ValueError(f"jobs must be a whole number from 1 to 1024, not {jobs!r}")
        with ThreadPoolExecutor(jobs) as pool:
            yield _Threads(pool, jobs)
    elif isinstance(scheduler, (str, os.PathLike)):
        if not os.fspath(scheduler).strip():
            raise ValueError("the scheduler's address is empty")
        with _connect(os.fspath(scheduler)) as client:
            yield _Cluster(client)
    else:
        yield _Cluster(scheduler)
