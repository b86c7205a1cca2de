"""Which paths belong to a course platform's download, and whose they are."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from plagcheck.classroom.layouts import BLACKBOARD, CANVAS, LAYOUTS, Account, Folder, Layout


@dataclass(frozen=True)
class SubmittedFile:
    """A file of a download. `file` is what follows the platform's part of its path."""

    layout: Layout
    download: str
    account: Account
    file: str

    @property
    def is_receipt(self) -> bool:
        return self.layout is BLACKBOARD and self.file == ".txt"

    @property
    def is_link_page(self) -> bool:
        """Canvas writes a page that only leads to the address that a student handed in."""
        return self.layout is CANVAS and self.file == "link.html"

    @property
    def is_platform_file(self) -> bool:
        """Such a file holds a time stamp or the teacher's feedback, and nothing by the student."""
        return bool(self.layout.own_files and re.fullmatch(self.layout.own_files, self.file))


@cache
def compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^/])(?:{pattern})")


def _composed(path: str) -> str:
    """macOS stores an accent apart from its letter, and the name is the same one."""
    return unicodedata.normalize("NFC", path)


def _entries(paths: Iterable[str]) -> dict[str, set[str]]:
    entries: dict[str, set[str]] = defaultdict(set)
    for path in paths:
        folder = ""
        for part in path.split("/"):
            entries[folder].add(part)
            folder += part + "/"
    return entries


def _submissions_in(layout: Layout, folder: Folder) -> Iterator[tuple[str, SubmittedFile]]:
    for match, account in zip(folder.matches, layout.accounts(folder)):
        if account.name:
            path = match.string
            yield path, SubmittedFile(layout, folder.path, account, path[match.end() :])


def _find(
    layout: Layout, paths: Sequence[str], entries: Mapping[str, set[str]]
) -> Iterator[tuple[str, SubmittedFile]]:
    """The paths that fit a layout, by their outermost match. Students name the inner parts."""
    search = compiled(layout.pattern).search
    matches = [match for path in paths if layout.marker in path and (match := search(path))]
    while matches:
        by_folder: dict[str, list[re.Match[str]]] = defaultdict(list)
        for match in matches:
            by_folder[match.string[: match.start()]].append(match)
        matches = []
        for path, fitting in by_folder.items():
            if layout.is_download(folder := Folder(path, fitting, entries[path])):
                yield from _submissions_in(layout, folder)
            else:
                matches += filter(None, (search(m.string, m.start() + 1) for m in fitting))


def find_submissions(paths: Iterable[str]) -> dict[str, SubmittedFile]:
    """The submission behind each of the paths that a platform has named."""
    # The records of a data set may be millions, and all have the author of their file.
    files = {path: _composed(file_of(path)) for path in paths}
    remaining = list(dict.fromkeys(files.values()))
    entries = _entries(remaining)
    found: dict[str, SubmittedFile] = {}
    for layout in LAYOUTS:
        found.update(_find(layout, remaining, entries))
        remaining = [path for path in remaining if path not in found]
    return {path: found[file] for path, file in files.items() if file in found}


def file_of(path: str) -> str:
    """The name without the id of a record."""
    record = re.search(r"\.(?:jsonl?|ndjson|[ct]sv|xlsx?|ods|parquet)(?:\.\w+)?#", path)
    return path[: record.end() - 1] if record else path


def guess_submission(path: str) -> SubmittedFile | None:
    """The submission that a path suggests by itself. It errs towards naming someone."""
    path = _composed(file_of(path))
    for layout in LAYOUTS:
        match = compiled(layout.pattern).search(path) if layout.marker in path else None
        while match:
            folder = Folder(path[: match.start()], [match], set())
            if layout.fits_one_path or layout.is_download(folder):
                return next(_submissions_in(layout, folder))[1]
            match = match.re.search(path, match.start() + 1)
    return None


def platform_author(path: str) -> str | None:
    submission = guess_submission(path)
    return submission.account.name if submission else None


def is_blackboard_receipt(path: str) -> bool:
    submission = guess_submission(path) if path.endswith(".txt") else None
    return submission is not None and submission.is_receipt


def is_platform_file(path: str) -> bool:
    """Whether a file is a receipt, a time stamp or the teacher's feedback, going by its path."""
    submission = guess_submission(path)
    return submission is not None and (submission.is_receipt or submission.is_platform_file)


def class_files(paths: Iterable[str], submissions: Iterable[SubmittedFile]) -> set[str]:
    """The paths that a platform wrote for the whole class, such as a list of grades."""
    patterns = {each.download: each.layout.class_files for each in submissions}
    found = set()
    for path in paths if any(patterns.values()) else ():
        folder, slash, name = _composed(file_of(path)).rpartition("/")
        if (pattern := patterns.get(folder + slash)) and re.fullmatch(pattern, name):
            found.add(path)
    return found
