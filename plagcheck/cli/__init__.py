"""The command line: arguments come in; output and an exit code go out."""

from __future__ import annotations

import gc
import os
import sys

from plagcheck.cli.cpu_workaround import avoid_slow_sorting
from plagcheck.errors import EXIT_INTERRUPTED


def run() -> None:
    # Nothing here multiplies matrices, and starting BLAS threads slows every command.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    avoid_slow_sorting(os.environ)
    # Imports make many objects and no garbage, so collecting that often only slows the start.
    gc.set_threshold(100_000)
    try:
        from plagcheck.cli.main import main

        main()
    except KeyboardInterrupt:  # while starting, or a second one while ending
        sys.exit(EXIT_INTERRUPTED)
    finally:
        gc.freeze()  # This saves a last collection at exit.
