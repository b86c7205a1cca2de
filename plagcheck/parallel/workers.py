"""Running a function over tasks, in order: in this process, in a local pool, or on Dask."""

from __future__ import annotations

import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, TypeVar

from plagcheck.errors import PlagcheckError, SettingError

if TYPE_CHECKING:
    from concurrent.futures import ProcessPoolExecutor

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")
Shared = TypeVar("Shared")
# Forking spares each worker the imports, but is safe only on Linux.
_START_METHOD = "fork" if sys.platform == "linux" else "spawn"
_SHARED: list[Any] = []  # in a worker process, the value that all its tasks share


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def in_order(
    submit: Callable[[Task], Any],
    tasks: Iterable[Task],
    ahead: int,
    collect: Callable[[Any], Any] = lambda future: future.result(),
) -> Iterator[Any]:
    """Results in the order of the tasks, with few enough in flight that memory stays flat."""
    pending: deque[Any] = deque()
    for task in tasks:
        pending.append(submit(task))
        if len(pending) > ahead:
            yield collect(pending.popleft())
    while pending:
        yield collect(pending.popleft())


def map_threads(
    function: Callable[[Task], Outcome], tasks: Iterable[Task], threads: int
) -> Iterator[Outcome]:
    """For numpy work on shared arrays, which runs without the interpreter lock."""
    if threads == 1:
        yield from map(function, tasks)
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(threads) as pool:
        yield from in_order(lambda task: pool.submit(function, task), tasks, threads)


def _prepare_worker(shared: object) -> None:
    """Leave Ctrl-C to the parent, and never outlive it: a stray worker would hold its lock."""
    import multiprocessing
    import threading

    def follow_parent() -> None:
        parent = multiprocessing.parent_process()
        assert parent is not None
        parent.join()
        os._exit(2)

    _SHARED[:] = [shared]
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow_parent, daemon=True).start()


def _call_sharing(function: Callable[[Any, Task], Outcome], task: Task) -> Outcome:
    return function(_SHARED[0], task)


class Workers:
    """Up to `jobs` local processes, started only if there is more than one task."""

    is_remote = False

    def __init__(self, jobs: int = 1):
        if jobs < 1:
            raise SettingError(f"jobs must be at least 1, not {jobs}")
        self.jobs = min(jobs, 61)  # the most that Windows can wait for
        self._pools: list[ProcessPoolExecutor] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def width(self) -> int:
        """How many tasks can run at once."""
        return self.jobs

    def close(self) -> None:
        """Wait for running tasks, so that none writes into a scratch folder being removed."""
        while self._pools:
            self._pools.pop().shutdown(cancel_futures=True)

    def scratch_folder(self) -> AbstractContextManager[Path]:
        """A temporary folder. For a cluster it lies in the current one, which the workers share."""
        from plagcheck.parallel.scratch import scratch_folder

        return scratch_folder(os.getcwd() if self.is_remote else None)

    def map(self, function: Callable[[Task], Outcome], tasks: Iterable[Task]) -> Iterator[Outcome]:
        return self._map(function, function, tasks, None)

    def map_sharing(
        self, function: Callable[[Shared, Task], Outcome], shared: Shared, tasks: Iterable[Task]
    ) -> Iterator[Outcome]:
        """Like `map`, with a large first argument that travels to each worker only once."""
        return self._map(partial(function, shared), partial(_call_sharing, function), tasks, shared)

    def _map(
        self,
        here: Callable[[Task], Outcome],
        in_worker: Callable[[Task], Outcome],
        tasks: Iterable[Task],
        shared: object,
    ) -> Iterator[Outcome]:
        remaining = iter(tasks)
        first = list(islice(remaining, self.jobs))
        if len(first) < 2:
            yield from map(here, chain(first, remaining))
            return
        import multiprocessing
        from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

        context = multiprocessing.get_context(_START_METHOD)
        pool = ProcessPoolExecutor(len(first), context, _prepare_worker, (shared,))
        self._pools.append(pool)
        try:
            yield from in_order(
                lambda task: pool.submit(in_worker, task), chain(first, remaining), 3 * self.jobs
            )
        except BrokenExecutor as error:
            raise PlagcheckError(
                "a worker process died, perhaps for lack of memory. Try again with --jobs 1"
            ) from error
        finally:
            pool.shutdown(cancel_futures=True)
