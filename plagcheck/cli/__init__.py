"""The command line: arguments come in; output and an exit code go out."""

from __future__ import annotations

import gc
import os
import signal
import sys
from contextlib import suppress

from plagcheck.cli.cpu_workaround import avoid_slow_sorting
from plagcheck.errors import EXIT_INTERRUPTED


def _unwind_on_termination() -> list[int]:
    """Make SIGTERM and SIGHUP unwind like Ctrl-C, so that scratch files are removed.

    The list gets the signal that came. One that is ignored, as under nohup, stays ignored.
    """
    numbers = (getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name))
    fatal = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    received: list[int] = []
    parent = os.getpid()

    def unwind(number: int, _: object) -> None:
        if os.getpid() != parent:  # A forked worker has nothing of its own to remove.
            _die_of(number)
        elif not received:  # A repeat must not cut the removal short.
            received.append(number)
            raise KeyboardInterrupt

    for number in fatal:
        signal.signal(number, unwind)
    return received


def _die_of(number: int) -> None:
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)


def run() -> None:
    # Nothing here multiplies matrices, and starting BLAS threads slows every command.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    avoid_slow_sorting(os.environ)
    # Imports make many objects and no garbage, so collecting that often only slows the start.
    gc.set_threshold(100_000)
    received = _unwind_on_termination()
    try:
        from plagcheck.cli.main import main

        main()
    except KeyboardInterrupt:  # while starting, or a second one while ending
        sys.exit(EXIT_INTERRUPTED)
    finally:
        if received:
            gc.collect()  # An abandoned generator may still hold a scratch folder.
            with suppress(OSError, ValueError):
                sys.stdout.flush()
            _die_of(received[0])
        gc.freeze()  # This saves a last collection at exit.
