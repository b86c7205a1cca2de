"""Where results go, and the two formats that every command shares: JSON Lines and CSV."""

from __future__ import annotations

import csv
import filecmp
import io
import json
import os
import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import Any, TextIO

from plagcheck.core.patterns import lazy_pattern
from plagcheck.errors import PlagcheckError, cause_of
from plagcheck.readers.overwriting import input_error, require_replaceable

Json = dict[str, Any]

# Some readers split lines at these, and terminals act on them.
_ESCAPED_IN_JSON = lazy_pattern("[\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_FORMULA = lazy_pattern(r"[\t\r\n]|\s*[=+\-@＝＋－＠]")
# A spreadsheet that splits at another character sees no quotes there, and so starts a new cell.
_NEW_CELL = lazy_pattern(r'([;|\t\r\n][\s"]*+|(?<=\S) ++(?==\S))([=+\-@＝＋－＠]?)')
# pre-commit starts a new command at this length, less what the interpreter's path may take.
_HOOK_COMMAND = 2**15 - 2048 - 1000 if sys.platform == "win32" else 2**17 - 5000
_CONTROL = lazy_pattern("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]")


@contextmanager
def open_output(
    path: str | None,
    *,
    for_spreadsheet: bool = False,
    for_person: bool = True,
    is_input: bool = False,
) -> Iterator[TextIO]:
    """Standard output, or a file that replaces the old one only once it is complete.

    With `is_input`, the old file may be a user's own, so only the same bytes may replace it.
    """
    if path is None:
        if isinstance(sys.stdout, io.TextIOWrapper):
            # A console shows only its own encoding; everything else gets UTF-8.
            encoding = None if for_person and sys.stdout.isatty() else "utf-8"
            sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace", newline="")
        yield sys.stdout
        sys.stdout.flush()
        return
    is_device = path.lower() == os.devnull or (os.path.exists(path) and not os.path.isfile(path))
    target = path if is_device else os.path.realpath(path)
    folder, name = os.path.split(target)
    draft = target if is_device else os.path.join(folder, f".{name[:100]}.{os.getpid()}.tmp")
    # Excel reads a CSV file as UTF-8 only after a byte-order mark.
    encoding = "utf-8-sig" if for_spreadsheet and not is_device else "utf-8"
    try:
        if not is_device:
            require_replaceable(path)
            _require_one_run(path)
            _clear_drafts(folder, name[:100])
        with open(draft, "w", encoding=encoding, errors="backslashreplace", newline="") as stream:
            yield stream
        if is_input and not filecmp.cmp(draft, target, shallow=False):
            raise input_error(path)
        if not is_device:
            with suppress(FileNotFoundError):
                os.chmod(draft, os.stat(target).st_mode)
            os.replace(draft, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise PlagcheckError(f"cannot write {path}: {cause_of(error)}") from error
    finally:
        if not is_device:
            with suppress(OSError):
                os.unlink(draft)


def make_folder(folder: str | os.PathLike[str], flag: str) -> None:
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise PlagcheckError(
            f"cannot make the folder {folder}: {cause_of(error)}. Give another to {flag}"
        ) from error


def _is_running(process: int) -> bool:
    """On Windows every process seems gone, but the file that one has open cannot be removed."""
    try:
        if sys.platform != "win32":
            os.kill(process, 0)
    except ProcessLookupError:
        return False
    except (PermissionError, OverflowError):
        return True
    return sys.platform != "win32"


def _clear_drafts(folder: str, name: str) -> None:
    """Remove the drafts of this file that killed runs left."""
    pattern = re.compile(rf"\.{re.escape(name)}\.(\d+)\.tmp")
    with suppress(OSError):
        for found in filter(None, map(pattern.fullmatch, os.listdir(folder))):
            if not _is_running(int(found[1])):
                os.unlink(os.path.join(folder, found[0]))


def _require_one_run(path: str) -> None:
    """pre-commit splits a long list of files over several runs, and the last would win."""
    if os.environ.get("PRE_COMMIT") and len(os.fsencode(" ".join(sys.argv))) > _HOOK_COMMAND:
        raise PlagcheckError(
            f"pre-commit splits this many files over several runs, and each would replace {path}. "
            "Use the hook plagcheck-report, which takes folders"
        )


def to_json(value: object) -> str:
    line = json.dumps(value, ensure_ascii=False, allow_nan=False)
    if not line.isascii():
        line = _ESCAPED_IN_JSON.sub(lambda found: f"\\u{ord(found[0]):04x}", line)
    return line


def write_json(out: TextIO, record: Mapping[str, object]) -> None:
    out.write(to_json(record) + "\n")


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    if not isinstance(value, str):
        return value
    text = _CONTROL.sub(" ", value)
    guarded = _NEW_CELL.sub(lambda found: f"{found[1]}'{found[2]}" if found[2] else found[0], text)
    return "'" + guarded if _FORMULA.match(text) else guarded


def write_csv(out: TextIO, header: Sequence[str] | None, rows: Iterable[Iterable[object]]) -> None:
    """Text that a spreadsheet would run as a formula gets an apostrophe before it."""
    writer = csv.writer(out)
    if header is not None:
        writer.writerow(header)
    writer.writerows([_cell(value) for value in row] for row in rows)


def write_rows(out: TextIO, format: str, rows: Sequence[Mapping[str, object]]) -> None:
    """Write flat records as JSON Lines or CSV. In CSV, a key that a row lacks is an empty cell."""
    if format == "json":
        for row in rows:
            write_json(out, row)
    elif rows:
        keys = list(dict.fromkeys(key for row in rows for key in row))
        write_csv(out, keys, ([row.get(key) for key in keys] for row in rows))
