"""Standard error: errors, warnings and progress."""

from __future__ import annotations

import sys
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from plagcheck.report.style import Style, harmless
from plagcheck.text.notes import counted

if TYPE_CHECKING:
    from plagcheck.index.job import Progress
    from plagcheck.readers.reading import ReadLog

_MAX_WARNINGS, _MAX_SKIPPED = 20, 5
_PROGRESS_DELAY, _PROGRESS_PERIOD = 0.4, 0.1


def _say(label: str, colour: str, message: str) -> None:
    print(Style.of(sys.stderr).paint(label, colour) + harmless(message), file=sys.stderr)


def print_error(message: str) -> None:
    _say("Error: ", "red", message)


def print_warning(message: str) -> None:
    _say("Warning: ", "yellow", message)


def print_status(message: str) -> None:
    _say("", "", message)


def print_warnings(warnings: Sequence[object]) -> None:
    for warning in warnings[:_MAX_WARNINGS]:
        print_warning(str(warning))
    if len(warnings) > _MAX_WARNINGS:
        print_warning(f"and {len(warnings) - _MAX_WARNINGS:,} more like these")


def print_log(log: ReadLog, quiet: bool) -> None:
    """Failures always; warnings and files passed over unless `quiet`."""
    for failure in log.failures:
        print_error(str(failure))
    if quiet:
        return
    for notice in log.notices:
        print_status(notice)
    print_warnings(log.warnings)
    if log.skipped:
        from plagcheck.readers.records.response import split_columns

        files, columns = split_columns(log.skipped)
        if files:
            _print_skipped(files)
        if columns:
            print_status(f"Skipped {counted(len(columns), 'column')}: {'; '.join(columns)}.")


def _print_skipped(names: list[str]) -> None:
    """A log or a program gets every name, and a person at a terminal the first few."""
    from plagcheck.readers.recognition import format_by_name, suffix_of

    kinds = Counter(f".{suffix_of(name)}".rstrip(".") or "no extension" for name in names)
    listed = ", ".join(f"{count:,} {kind}" for kind, count in kinds.most_common(6))
    shown = names[:_MAX_SKIPPED] if sys.stderr.isatty() else names
    more = f", and {len(names) - len(shown):,} more" if len(shown) < len(names) else ""
    hint = " --ocr reads pictures." if "image" in map(format_by_name, names) else ""
    print_status(
        f"Skipped {counted(len(names), 'file')} ({listed}): {', '.join(shown)}{more}.{hint}"
    )


@contextmanager
def progress(quiet: bool) -> Iterator[Progress]:
    """A callback of (stage, done, total) that draws a bar, on a terminal and in long runs only."""
    from plagcheck.index.job import DONE

    with ExitStack() as stack:
        due = time.monotonic() + _PROGRESS_DELAY
        draw: Progress | None = None

        def update(stage: str, done: int, total: int | None) -> None:
            nonlocal due, draw
            if stage == DONE:
                stack.close()
                draw = None
            elif not quiet and sys.stderr.isatty() and time.monotonic() >= due:
                draw = draw or stack.enter_context(_bar())
                draw(stage, done, total)
                due = time.monotonic() + _PROGRESS_PERIOD

        yield update


@contextmanager
def _bar() -> Iterator[Progress]:
    from rich import progress as bars
    from rich.console import Console

    # No refresh thread: workers are forked, and a fork must not copy a held lock.
    with bars.Progress(
        bars.TextColumn("{task.description}"),
        bars.BarColumn(),
        bars.TaskProgressColumn(),
        bars.TimeElapsedColumn(),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    ) as bar:
        task = bar.add_task("", total=None)

        def draw(stage: str, done: int, total: int | None) -> None:
            label = stage if total else f"{stage}: {done:,}"
            bar.update(task, description=label, completed=done, total=total, refresh=True)

        yield draw
