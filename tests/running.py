"""Running the command as a user would."""

import io
import json
import os
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from unittest.mock import patch

ROOT = Path(__file__).resolve().parent.parent
COMMAND = [sys.executable, "-m", "plagcheck"]


@dataclass(frozen=True)
class Run:
    code: int
    out: str
    err: str

    @property
    def records(self):
        return [json.loads(line) for line in self.out.split("\n") if line]


def plagcheck(*arguments, stdin=b"", env=None):
    """Run one command. No run may end in a traceback or an unforeseen error."""
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        capture_output=True,
        env={**os.environ, "PLAGCHECK_DEBUG": "1", **(env or {})},
        timeout=300,
    )
    run = Run(done.returncode, done.stdout.decode(), done.stderr.decode(errors="replace"))
    assert "Traceback" not in run.err, run.err
    return run


def in_process(*arguments):
    """Run one command without starting Python again, which is much quicker."""
    from plagcheck.cli.main import _run

    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) for _ in range(2))
    argv = ["plagcheck", *map(str, arguments)]
    with patch.object(sys, "argv", argv), redirect_stdout(out), redirect_stderr(err):
        code = _run()
    run = Run(code, out.buffer.getvalue().decode(), err.buffer.getvalue().decode())
    assert "Error: unexpected" not in run.err, run.err
    return run


def write(name, content):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path
