"""The same tasks on a Dask cluster whose workers share this machine's file system."""

from __future__ import annotations

import logging
import os
import warnings
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from plagcheck.errors import PlagcheckError, SettingError, cause_of
from plagcheck.workers import Outcome, Task, Workers, in_order

CONNECT_SECONDS = 4
WORKERLESS_SECONDS = 30
_POLL_SECONDS = 2


class Cluster(Workers):
    """Dask runs a task again if its worker dies, so every task must be safe to repeat."""

    is_remote = True

    def __init__(self, jobs: int, address: str):
        super().__init__(jobs)
        try:
            import distributed
        except ImportError:
            raise SettingError(
                "--scheduler needs Dask. In the project's folder, run: pip install '.[cluster]'"
            ) from None
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        warnings.filterwarnings("ignore", "Sending large graph")
        self._address = address
        self._dask: Any = distributed
        try:
            self._client = self._dask.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise PlagcheckError(
                f"cannot reach a Dask scheduler at {address}: {cause_of(error)}. "
                "Check the address, or start one with: dask scheduler"
            ) from error

    @property
    def width(self) -> int:
        return max(1, int(sum(self._client.nthreads().values())))

    def close(self) -> None:
        self._client.close()

    def map(self, function: Callable[[Task], Outcome], tasks: Iterable[Task]) -> Iterator[Outcome]:
        # Dask would search a bare list for futures, element by element; a wrapper is opaque.
        def submit(task: Task) -> Any:
            return self._client.submit(
                _Call(function, task), key=f"plagcheck-{os.urandom(8).hex()}"
            )

        yield from in_order(submit, tasks, 3 * self.width, self._collect)

    def _collect(self, future: Any) -> Any:
        from concurrent.futures import CancelledError

        idle = 0
        while idle < WORKERLESS_SECONDS:
            try:
                return future.result(timeout=_POLL_SECONDS)
            except TimeoutError:
                lost = self._client.status != "running" or not self._client.nthreads()
                idle = idle + _POLL_SECONDS if lost else 0
            except (self._dask.KilledWorker, CancelledError) as error:
                raise PlagcheckError(
                    f"the cluster at {self._address} lost a task: {cause_of(error)[:200]}"
                ) from error
        raise PlagcheckError(
            f"the cluster at {self._address} has no workers. "
            f"Start some with: dask worker {self._address}"
        )


class _Call:
    def __init__(self, function: Callable[[Any], Any], task: Any):
        self._function, self._task = function, task

    def __call__(self) -> Any:
        return self._function(self._task)
