"""One long call on a course, in a process of its own: the readers cannot share one between threads.

It reads the call as a line of JSON. Each line of output is its progress or, last, its outcome.
The end of standard input cancels it, which also happens if the server dies.
"""

from __future__ import annotations

import _thread
import json
import os
import signal
import sys
import threading
import time
from contextlib import suppress
from typing import Any

import plagcheck
from plagcheck.errors import PlagcheckError, cause_of
from plagcheck.parallel.workers import available_cores
from plagcheck.text.notes import counted

_PERIOD = 0.2


def _say(**line: Any) -> None:
    print(json.dumps(line), flush=True)


class _Progress:
    def __init__(self) -> None:
        self._due = 0.0

    def __call__(self, stage: str, done: int, total: int | None) -> None:
        if time.monotonic() >= self._due:
            self._due = time.monotonic() + _PERIOD
            _say(stage=stage, done=done * (bool(total) or stage.endswith("Checking")), total=total)


def _add(course: plagcheck.Course, assignment: str, **options: Any) -> list[tuple[str, str]]:
    from plagcheck.course.adding import listed

    jobs = available_cores()
    added = course.add(assignment, jobs=jobs, progress=_Progress(), **options)
    _say(stage="Reading the files", done=0, total=None)
    with suppress(PlagcheckError):  # This only makes the next page quick.
        course.unread(assignment, jobs=jobs)
    work = "earlier hand-in" if options.get("earlier") else "hand-in"
    lines = [f"Added {counted(len(added.new), work)}: {listed(added.new)}."] * bool(added.new)
    lines += [f"A new version from {listed(added.resubmitted)}."] * bool(added.resubmitted)
    lines += [f"A further file from {listed(added.extended)}."] * bool(added.extended)
    lines += [f"Already here: {counted(len(added.unchanged), work)}."] * bool(added.unchanged)
    lines += [f"Added {listed(added.material)}."] * bool(added.material)
    problems = [*map(str, added.unread), *map(str, added.warnings)]
    problems += [f"Not kept, as no one's work: {listed(added.skipped)}"] * bool(added.skipped)
    return [
        (
            "done",
            " ".join(lines) or ("Saved." if options.keys() & {"code", "ocr"} else "Nothing new."),
        ),
        *(("warning", each) for each in problems),
    ]


def _check(course: plagcheck.Course, assignment: str | None, deep: bool) -> list[tuple[str, str]]:
    if deep:
        _say(stage="Getting the language model ready", done=0, total=None)
    report = course.check(assignment, deep=deep, jobs=available_cores(), progress=_Progress())
    new = sum(each.is_new for each in report.cases)
    return [
        (
            "done",
            f"Checked. {counted(new, 'new case') if new else 'No new case'}.",
        )
    ]


def _cancel_at_end_of_input(descriptor: int) -> None:
    os.read(descriptor, 1)
    _thread.interrupt_main()


def main() -> None:
    action, folder, options = json.loads(sys.stdin.readline())
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job starts without.
    threading.Thread(target=_cancel_at_end_of_input, args=(os.dup(0),), daemon=True).start()
    try:
        course = plagcheck.Course(folder)
        _say(messages=_add(course, **options) if action == "add" else _check(course, **options))
    except (PlagcheckError, OSError, MemoryError) as error:
        _say(messages=[("error", cause_of(error))])


if __name__ == "__main__":
    with suppress(KeyboardInterrupt, BrokenPipeError):
        main()
