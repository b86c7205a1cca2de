"""The same tasks on a Dask cluster whose workers share this machine's file system."""

from __future__ import annotations

import asyncio
import logging
import os
import pickle
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import lru_cache
from typing import Any

from plagcheck import __version__
from plagcheck.errors import PlagcheckError, SettingError, cause_of
from plagcheck.extras import how_to_install
from plagcheck.parallel.workers import Outcome, Shared, Task, Workers, in_order

CONNECT_SECONDS = 3
WORKERLESS_SECONDS = 30
SILENT_SECONDS = 60
_POLL_SECONDS = 1
# A Dask worker runs tasks in threads, which the PDF parser and the stemmers do not allow.
_ONE_AT_A_TIME = threading.Lock()


@lru_cache(maxsize=1)
def _unpickled(shared: bytes) -> Any:
    return pickle.loads(shared)


def _run(version: str, call: bytes, *shared: bytes) -> tuple[Any, Exception | None]:
    """On a worker. A task's error is returned, so that whatever Dask raises is Dask's own.

    The call stays bytes until here, or the scheduler would unpickle it and open the index.
    """
    try:
        if version != __version__:
            raise PlagcheckError(
                f"a worker has plagcheck {__version__}, and this is {version}. "
                "Install the same version everywhere"
            )
        with _ONE_AT_A_TIME:
            function, task = pickle.loads(call)
            return function(*map(_unpickled, shared), task), None
    except Exception as error:
        return None, error


def _new_key() -> str:
    return f"plagcheck-{os.urandom(8).hex()}"


class Cluster(Workers):
    """Dask runs a task again if its worker dies, so every task must be safe to repeat."""

    is_remote = True

    def __init__(self, jobs: int, address: str):
        super().__init__(jobs)
        try:
            import distributed
        except ImportError:
            raise SettingError(f"--scheduler needs Dask. {how_to_install('cluster')}") from None
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        warnings.filterwarnings("ignore", "Sending large graph")
        self._address = address
        self._dask: Any = distributed
        try:
            host, port = self._dask.comm.get_address_host_port(address)
        except (ValueError, NotImplementedError):
            host, port = "", 0
        if not (host and 0 < port < 1 << 16):
            raise SettingError(
                f"{address!r} is no scheduler's address. Write it as tcp://HOST:PORT"
            )
        try:
            asyncio.run(self._greet())
            self._client = self._dask.Client(address, timeout=SILENT_SECONDS, set_as_default=False)
        except Exception as error:  # another kind of server can answer with anything
            cause = "no answer" if isinstance(error, TimeoutError) else cause_of(error)[:200]
            raise PlagcheckError(
                f"cannot reach a Dask scheduler at {address}: {cause}. "
                "Check the address, or start one with: dask scheduler"
            ) from error

    async def _greet(self) -> None:
        """Dask's own client waits for ever on a port that is open but not a scheduler's."""
        security = self._dask.Security().get_connection_args("client")
        async with (
            asyncio.timeout(CONNECT_SECONDS),
            self._dask.rpc(self._address, connection_args=security) as remote,
        ):
            kind = (await remote.identity())["type"]
        if kind != "Scheduler":
            raise ValueError(f"that is a {kind.lower()}")

    @contextmanager
    def _talking(self) -> Iterator[None]:
        try:
            yield
        except self._dask.KilledWorker as error:
            raise PlagcheckError(
                f"one task keeps ending workers of {self._address}. Give them more memory"
            ) from error
        except Exception as error:
            if isinstance(error, OSError | CancelledError) or self._client.status != "running":
                cause = "the connection was lost. Check the scheduler, and run the command again"
            else:
                cause = f"{cause_of(error)[:200]}. Is plagcheck installed on all its machines?"
            raise PlagcheckError(f"the cluster at {self._address} failed: {cause}") from error

    def _workers(self) -> int:
        return len(self._client.nthreads(callback_timeout=SILENT_SECONDS))

    @property
    def width(self) -> int:
        with self._talking():
            return max(1, self._workers())

    def close(self) -> None:
        with suppress(OSError):
            self._client.close(timeout=CONNECT_SECONDS)

    def map(self, function: Callable[[Task], Outcome], tasks: Iterable[Task]) -> Iterator[Outcome]:
        return self._submit_all(function, tasks)

    def map_sharing(
        self, function: Callable[[Shared, Task], Outcome], shared: Shared, tasks: Iterable[Task]
    ) -> Iterator[Outcome]:
        # The result of a task, unlike scattered data, is made again if its worker dies.
        with self._talking():
            held = self._client.submit(bytes, pickle.dumps(shared), key=_new_key())
        return self._submit_all(function, tasks, held)

    def _submit_all(
        self, function: Callable[..., Outcome], tasks: Iterable[Task], *shared: Any
    ) -> Iterator[Outcome]:
        def submit(task: Task) -> Any:
            call = pickle.dumps((function, task))
            with self._talking():
                return self._client.submit(_run, __version__, call, *shared, key=_new_key())

        yield from in_order(submit, tasks, 3 * self.width, self._collect)

    def _collect(self, future: Any) -> Any:
        with self._talking():
            ended = self._wait(future)
        if ended is None:
            raise PlagcheckError(
                f"the cluster at {self._address} has no workers. "
                f"Start some with: dask worker {self._address}"
            )
        outcome, error = ended
        if error is not None:
            raise error
        return outcome

    def _wait(self, future: Any) -> Any:
        """The task's result, or None once the cluster has been without workers for too long."""
        idle = 0
        while idle < WORKERLESS_SECONDS:
            with suppress(TimeoutError):
                return future.result(timeout=_POLL_SECONDS)
            idle = 0 if self._workers() else idle + _POLL_SECONDS
        return None
