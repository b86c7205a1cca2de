"""Writing to a file while the caller makes the next piece."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Thread
from typing import BinaryIO

_WORTH_A_THREAD = 1 << 20


@contextmanager
def writing_behind(stream: BinaryIO) -> Iterator[Callable[[memoryview], None]]:
    """A write function that keeps the order. A piece must not change before the block ends."""
    threads: list[Thread] = []
    errors: list[Exception] = []

    def attempt(piece: memoryview) -> None:
        try:
            stream.write(piece)
        except Exception as error:
            errors.append(error)

    def wait() -> None:
        while threads:
            threads.pop().join()
        if errors:
            raise errors.pop()

    def write(piece: memoryview) -> None:
        wait()
        if len(piece) < _WORTH_A_THREAD:
            stream.write(piece)
        else:
            thread = Thread(target=attempt, args=[piece])
            thread.start()
            threads.append(thread)

    try:
        yield write
    finally:
        wait()
