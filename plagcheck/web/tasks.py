"""Long work in the background, so that the teacher can watch it, cancel it or close the tab."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import sysconfig
import threading
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

import plagcheck

Message = tuple[str, str]
"""`done`, `warning` or `error`, and the words."""
_GRACE_SECONDS = 5


class Task:
    """A call that worker.py makes. It runs in `cwd`, and `held` is closed when it ends."""

    def __init__(
        self, action: str, course: Path, options: dict[str, Any], cwd: Path, held: ExitStack
    ):
        self.action, self.assignment = action, options.get("assignment")
        self.progress: dict[str, Any] = {"stage": "Starting", "done": 0, "total": None}
        self.messages: list[Message] = []
        self._is_cancelled = False
        # With -P, no uploaded file in the current folder can pass for a module.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "plagcheck.web.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=cwd,
            env=_environment(),
            bufsize=0,
        )
        call = json.dumps([action, str(course), options]).encode() + b"\n"
        self._thread = threading.Thread(target=self._follow, args=(call, held), daemon=True)
        self._thread.start()

    def _follow(self, call: bytes, held: ExitStack) -> None:
        with held, self._process as process:
            assert process.stdin and process.stdout
            with suppress(OSError, ValueError):
                process.stdin.write(call)
            for line in process.stdout:
                with suppress(ValueError):
                    said = json.loads(line)
                    self.progress = said if "stage" in said else self.progress
                    self.messages += [(kind, text) for kind, text in said.get("messages", ())]
        if not self.messages:
            stopped = (
                "Cancelled." if self._is_cancelled else "The work stopped unexpectedly. Try again."
            )
            self.messages.append(
                ("warning" if self._is_cancelled else "error", f"{stopped} Nothing was lost.")
            )

    @property
    def is_running(self) -> bool:
        return self._thread.is_alive()

    def wait(self, seconds: float) -> None:
        self._thread.join(seconds)

    def cancel(self) -> None:
        self._is_cancelled = True
        assert self._process.stdin
        self._process.stdin.close()
        self.wait(_GRACE_SECONDS)
        if self.is_running:
            self._process.kill()
            self.wait(_GRACE_SECONDS)


def _environment() -> dict[str, str]:
    """The worker must import this very plagcheck, though it starts in another folder."""
    given = os.environ.get("PYTHONPATH", "").split(os.pathsep)
    paths = [os.path.abspath(each) for each in given if each]
    home = str(Path(plagcheck.__file__).parent.parent)
    paths += [home] * (home not in sysconfig.get_paths().values())
    return {**os.environ, "PYTHONPATH": os.pathsep.join(paths)} if paths else dict(os.environ)
