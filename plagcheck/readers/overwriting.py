"""Keeping an output from replacing an input, however that input was named."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from plagcheck.core.patterns import lazy_pattern
from plagcheck.core.storage.container import MAGIC
from plagcheck.errors import PlagcheckError, SettingError
from plagcheck.readers.discovery import Entry, Listed, discover
from plagcheck.readers.document import ReadOptions

# How the output of each command begins, in this release and the earlier ones.
_REPORT_START = lazy_pattern(
    r'<!doctype html>\s*<html lang="en"( data-report=|>.{0,900}<title>Text overlap report)'
    r'|\{"(schema": \d+, "(document|a|id|case)"|\$schema": "[^"]*sarif)|\{\s+"plagcheck'
    r"|::(error|warning|notice) [^\n]*title=plagcheck",
    re.S,
)
_FIRST_COLUMNS = (
    *("document words score", "a b score", "a b jaccard", "cluster size", "query document jaccard"),
    *("document number field", "document words ngrams", "filter filter_only", "study table"),
    *("added changed unchanged", "method containment jaccard", "id a b"),
)
# A report in plain text has no header, but has one of these lines near its start or end.
_REPORT_LINE = lazy_pattern(
    r"^(FLAGGED|not flagged|ERROR)  | score +verbatim +reworded$|^Shared text is evidence for a"
    r"|^[\d,]+ (documents?|submissions?|records?|pairs?|cases?|match(es)?)\b.*"
    r"(flagged|contaminated|kept|Jaccard|cleaned|repeat)"
    r"|^Chance of (a miss:|wrongly cutting)|^  expected   false-positive rate |^ +[\d,]+ words  \S"
    r"|: (no change|[\d,]+ documents? (added|changed|unchanged|removed))\b"
    r"|^Group 1: [\d,]+ documents|^\S.* holds \d+% of .* in .*$"
    r"|\d% seen before$|all of it was seen before\. From .*:$"
    r"|^The source holds [\d,]+ of|^On [\d,]+ (distinct )?(word|char\w*|documents?)\b",
    re.M,
)
_SAMPLE_BYTES = 4096


def is_report(path: str) -> bool:
    """Whether a file holds nothing, or what a run of plagcheck wrote with --output."""
    if not os.path.isfile(path):
        return False
    try:
        with open(path, "rb") as file:
            head = file.read(_SAMPLE_BYTES).decode("utf-8-sig", "replace")
            file.seek(max(os.path.getsize(path) - _SAMPLE_BYTES, 0))
            tail = file.read().decode("utf-8", "replace")
    except OSError:
        return False
    first = head.partition("\n")[0]
    keys = re.findall(r'[{ ]"(\w+)": ', first) if first.startswith("{") else first.split(",")
    if not head or _REPORT_START.match(head) or " ".join(keys).startswith(_FIRST_COLUMNS):
        return True
    return not first.startswith("{") and bool(_REPORT_LINE.search(f"{head}\n{tail}"))


def _is_same(status: os.stat_result, path: str) -> bool:
    with suppress(OSError, ValueError, AttributeError):
        other = os.fstat(sys.stdin.fileno()) if path == "-" else os.stat(path)
        return os.path.samestat(status, other)
    return False


def _files_met(inputs: Iterable[str], ignore: Sequence[str]) -> Iterator[str]:
    """The files in the input folders and in a list of files, whether or not they can be read."""
    for given in inputs:
        if os.path.isdir(given) or (isinstance(given, Listed) and os.path.isfile(given)):
            # With `include`, even a file of a type that is not read is someone's work.
            for found in discover([given], ReadOptions(include=("*",), ignore=tuple(ignore))):
                if isinstance(found, Entry) and isinstance(found.content, str):
                    yield found.content


def is_met_in(path: str, inputs: Iterable[str], ignore: Sequence[str] = ()) -> bool:
    """Whether a file that is no report lies in an input folder or list, under any name or link."""
    if not os.path.isfile(path) or is_report(path) or _starts_with(path, MAGIC):
        return False
    status = os.stat(path)
    return any(_is_same(status, file) for file in _files_met(inputs, ignore))


def input_error(path: str) -> SettingError:
    return SettingError(f"{path} is also an input. Write to another file")


def require_not_named(path: str, inputs: Iterable[str]) -> None:
    """Refuse to write over a file that is named as an input, or is standard input."""
    if os.path.isfile(path):
        status = os.stat(path)
        if any(_is_same(status, given) for given in inputs if not isinstance(given, Listed)):
            raise input_error(path)


def require_not_input(path: str | None, inputs: Iterable[str], ignore: Sequence[str] = ()) -> None:
    """Refuse to write over an input. An earlier report that lies among the inputs is not one.

    `inputs` are files and folders as the user named them, and `ignore` is the run's --ignore.
    """
    if path and os.path.isfile(path):
        inputs = list(inputs)
        require_not_named(path, inputs)
        if is_met_in(path, inputs, ignore):
            raise input_error(path)


def require_pages_folder(folder: str, inputs: Iterable[str], ignore: Sequence[str] = ()) -> None:
    """Refuse a --reports folder that cannot be made, or has inputs, which would be passed over."""
    if not folder:
        raise SettingError("--reports takes the name of a folder")
    nearest, inputs = os.path.abspath(folder), list(inputs)
    while not os.path.lexists(nearest):
        nearest = os.path.dirname(nearest)
    if not os.path.isdir(nearest):
        raise SettingError(
            f"cannot write to {folder}: {nearest} is a file. Give --reports a folder"
        )
    if not os.path.isdir(folder):
        return
    if any(os.path.isdir(each) and os.path.samefile(folder, each) for each in inputs):
        raise SettingError(f"{folder} is also an input. Give --reports a folder of its own")
    inside = os.path.join(os.path.realpath(folder), "")
    outer = [each for each in inputs if not os.path.realpath(each).startswith(inside)]
    for file in _files_met(outer, ignore):
        if os.path.realpath(file).startswith(inside) and not is_report(file):
            name = os.path.relpath(os.path.realpath(file), inside)
            raise SettingError(
                f"{folder} holds {name}, which is also an input. Give --reports a folder of its own"
            )


def _starts_with(path: str, *signatures: bytes) -> bool:
    with suppress(OSError), open(path, "rb") as old:
        return old.read(64).startswith(signatures)
    return False


def require_replaceable(path: str) -> None:
    """Refuse to write over an index, a document or an archive, which no run gives as output."""
    if _starts_with(path, MAGIC):
        raise PlagcheckError(f"{path} is an index or dupes file. Write to another file")
    if _starts_with(path, b"PK\x03\x04", b"%PDF-", b"{\\rtf"):
        raise PlagcheckError(f"{path} is a document or archive. Write to another file")
