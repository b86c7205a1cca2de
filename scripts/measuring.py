"""Timing whole processes and taking their peak memory, for the benchmark scripts."""

from __future__ import annotations

import contextlib
import os
import platform
import shlex
import shutil
import statistics
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import psutil

PLAGCHECK = shutil.which("plagcheck", path=Path(sys.executable).parent) or "plagcheck"
BARE_START = [sys.executable, "-c", "import numpy, click"]
_SAMPLE_SECONDS = 0.1
# An installed program starts from cached bytecode.
_ENVIRONMENT = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Measured:
    """`megabytes` is the peak over the process and its workers, without mapped files."""

    seconds: float
    megabytes: float
    output: str


def _bytes_held(root: psutil.Process) -> int:
    held = 0
    with contextlib.suppress(psutil.Error):
        for process in [root, *root.children(recursive=True)]:
            memory = process.memory_info()
            held += memory.rss - getattr(memory, "shared", 0)
    return held


def measure(command: Command) -> Measured:
    """Run a command once. Exit 1 means "flagged", so only a higher one is a failure."""
    words, ended, samples = [str(word) for word in command], threading.Event(), [0]
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        started = time.perf_counter()
        process = psutil.Popen(words, stdout=output, stderr=errors, env=_ENVIRONMENT)

        def sample() -> None:
            while not ended.wait(_SAMPLE_SECONDS):
                samples.append(_bytes_held(process))

        threading.Thread(target=sample, daemon=True).start()
        code = process.wait()
        seconds = time.perf_counter() - started
        ended.set()
        errors.seek(0)
        complaint = errors.read().decode(errors="replace")
        if code not in (0, 1) or "Traceback" in complaint:
            sys.exit(f"{shlex.join(words)} exited {code}: {complaint[-400:].strip()}")
        output.seek(0)
        return Measured(seconds, max(samples) / 1e6, output.read().decode())


def in_turns(commands: Sequence[Command], rounds: int) -> list[Measured]:
    """Each command's median time. They take turns, so that a busy moment slows them alike."""
    runs = [[measure(command) for command in commands] for _ in range(rounds)]
    return [
        Measured(
            statistics.median(run.seconds for run in own),
            max(run.megabytes for run in own),
            own[-1].output,
        )
        for own in zip(*runs)
    ]


def machine() -> str:
    memory = psutil.virtual_memory().total / 1e9
    return (
        f"{os.cpu_count()} cores, {memory:.0f} GB, {platform.system()} {platform.machine()}, "
        f"Python {platform.python_version()}"
    )


def row(*cells: object) -> None:
    """Print a row of a Markdown table."""
    print("|", " | ".join(map(str, cells)), "|", flush=True)


class Table:
    """Prints each result beside its target, and remembers a miss."""

    def __init__(self) -> None:
        self.missed = False
        print(machine(), end="\n\n")
        row("job", "measured", "result", "target", "met")
        row(*["---"] * 5)

    def _row(self, job: str, measured: str, result: str, target: str, is_met: bool) -> None:
        self.missed |= not is_met
        row(job, measured, result, target, "yes" if is_met else "NO")

    def at_most(self, job: str, measured: str, value: float, most: float) -> None:
        self._row(job, measured, f"{value:.2f}x", f"at most {most}x", value <= most)

    def ratio(self, job: str, seconds: float, base: float, most: float) -> None:
        self.at_most(job, f"{seconds:.2f} s against {base:.2f} s", seconds / base, most)

    def faster(self, job: str, ours: Measured, peer: Measured, least: float) -> None:
        speed, times = (
            peer.seconds / ours.seconds,
            f"{ours.seconds:.2f} s against {peer.seconds:.2f} s",
        )
        self._row(job, times, f"{speed:.2f}x as fast", f"at least {least}x", speed >= least)

    def memory(self, job: str, run: Measured, most: float) -> None:
        held, target = f"{run.megabytes:,.0f} MB", f"under {most:,} MB"
        self._row(f"{job}: memory", f"{run.seconds:.2f} s", held, target, run.megabytes < most)
