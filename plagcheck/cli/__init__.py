"""The command line: one thin file per command."""

from __future__ import annotations

import os


def run() -> None:
    # Nothing here multiplies matrices, and starting BLAS threads slows every command.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from plagcheck.cli.main import main

    main()
