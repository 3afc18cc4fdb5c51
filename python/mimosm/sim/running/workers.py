# SPDX-License-Identifier: GPL-3.0-or-later
"""Where batches run: in this machine's processes, or on a Dask cluster."""
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor, Future
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from concurrent.futures.thread import ThreadPoolExecutor
from contextlib import closing, contextmanager
from typing import Any, Protocol

from ...mimosm_python import __version__, isa
from ..link import Link
from ..scenario.recipe import Recipe
from .sweep import Batch, Outcome, Point, run_batches

_MOST_KEPT = 16  # recipes whose links a worker keeps
_kept: dict[str, list[Link]] = {}
_keeping = threading.Lock()
_MOST_LOSSES = 10  # of local workers, in one run
_inherited: dict[int, Point] = {}


class Workers(Protocol):
    seconds: float  # that a task should take, to outweigh its overhead

    def count(self) -> int:
        ...

    def submit(self, point: Point, batches: list[Batch]) -> Future[Outcome]:
        ...

    def outcome(self, task: Future[Outcome]) -> Outcome | None:
        """None if it was lost, and must run again."""

    def drop(self, tasks: list[Future[Outcome]]) -> None:
        """Gives up tasks whose outcomes the run will not read."""


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _can_fork() -> bool:
    """macOS has fork, but its system libraries may crash in the child."""
    return hasattr(os, "fork") and sys.platform != "darwin"


def _end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.1)
    os._exit(1)


def _start_worker(points: list[Point], parent: int) -> None:
    """It ends with its parent, even a killed one, and leaves Ctrl-C to that."""
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _inherited.update((id(point), point) for point in points)


def _run_inherited(identity: int, batches: list[Batch]) -> Outcome:
    point = _inherited[identity]
    return run_batches(point.link, point.snr_db, point.seed, batches)


class _Local:
    """Forked processes inherit the built links, and do not wait for each other as Python's threads
    do. Threads serve for one job, and where there is no fork."""

    seconds = 0.1

    def __init__(self, points: list[Point], jobs: int) -> None:
        self._points, self._jobs, self._losses = points, jobs, 0
        self._forks = jobs > 1 and _can_fork()
        self._pool = self._new_pool()

    def _new_pool(self) -> Executor:
        if not self._forks:
            return ThreadPoolExecutor(self._jobs)
        context = multiprocessing.get_context("fork")
        return ProcessPoolExecutor(self._jobs, context, _start_worker, (self._points, os.getpid()))

    def count(self) -> int:
        return self._jobs

    def submit(self, point: Point, batches: list[Batch]) -> Future[Outcome]:
        if not self._forks:
            return self._pool.submit(run_batches, point.link, point.snr_db, point.seed, batches)
        while self._losses <= _MOST_LOSSES:
            try:
                return self._pool.submit(_run_inherited, id(point), batches)
            except BrokenProcessPool:
                self.close()
                self._pool, self._losses = self._new_pool(), self._losses + 1
        raise ChildProcessError("the workers keep dying; if memory is short, use fewer jobs")

    def outcome(self, task: Future[Outcome]) -> Outcome | None:
        return None if isinstance(task.exception(), BrokenProcessPool) else task.result()

    def drop(self, tasks: list[Future[Outcome]]) -> None:
        """Closing cancels them."""

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)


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

    def drop(self, tasks: list[Future[Outcome]]) -> None:
        for task in tasks:
            task.cancel()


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
def workers(
    points: list[Point], jobs: int | None = None, scheduler: Any = None
) -> Iterator[Workers]:
    """`scheduler` is an address, a scheduler's file, or a distributed.Client."""
    isa()  # refuses a wrong MIMOSM_ISA
    if scheduler is None:
        if jobs is None:  # a daemon, such as a Dask worker, may have no children
            jobs = 1 if multiprocessing.current_process().daemon else _cores()
        if not isinstance(jobs, int) or not 1 <= jobs <= 1024:
            raise ValueError(f"jobs must be a whole number from 1 to 1024, not {jobs!r}")
        with closing(_Local(points, jobs)) as local:
            yield local
    elif isinstance(scheduler, (str, os.PathLike)):
        if not os.fspath(scheduler).strip():
            raise ValueError("the scheduler's address is empty")
        with _connect(os.fspath(scheduler)) as client:
            yield _Cluster(client)
    else:
        yield _Cluster(scheduler)
