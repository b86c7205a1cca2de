"""Who wrote what, as a user lists it for --roster."""

from __future__ import annotations

import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import IO, Final

from plagcheck.errors import ReadError, SettingError
from plagcheck.readers.discovery import Entry, name_of
from plagcheck.readers.document import ReadOptions
from plagcheck.readers.reading import open_entry
from plagcheck.readers.recognition import is_archive_name

COURSE: Final = "(course)"
"""In place of an author: the file is the course's own, so its text accuses no one."""
LEFT_OUT: Final = "(leave out)"
"""In place of an author: the file is not checked."""
# In the CSV that plagcheck writes, an apostrophe keeps a spreadsheet from seeing a formula.
_GUARD = re.compile(r"(?:^|(?<=[;| ]))'(?=\s*[=+\-@＝＋－＠])")


@dataclass(frozen=True, eq=False)
class Listing:
    """An author for each file or folder. Its names start from the current folder or from `home`."""

    authors: Mapping[str, str]
    origin: str = "the roster"
    home: str = ""


def tidy_name(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(re.sub(r"[\0-\x1f]", " ", text).split()))


def table_of(stream: IO[bytes], kind: str, first_column: str) -> Iterator[dict[str, str]]:
    """The rows of a table, by the plain names of its columns."""
    from plagcheck.readers.records.fields import Malformed, Row, plain_name
    from plagcheck.readers.records.reader import SPREADSHEETS, record_batches
    from plagcheck.readers.records.sheets import sheets_of

    rows: Iterable[Row]
    if kind in SPREADSHEETS:
        rows = next((own for _, own in sheets_of(stream.read(), first_column)), ())
    else:
        found = record_batches(stream, "csv", ReadOptions(text_fields=(first_column,)))
        rows = (row for batch in found for row in batch.rows())
    for number, row in rows:
        if isinstance(row, Malformed):
            raise ReadError(f"line {number}: {row}")
        yield {plain_name(c): _GUARD.sub("", str(value).strip()) for c, value in row.items()}


def entry_of(path: str) -> Entry:
    size = os.path.getsize(path) if os.path.isfile(path) else 0
    return Entry(name_of(path), os.path.abspath(path), size, named=True)


def read_roster(path: str | os.PathLike[str]) -> Listing:
    """Read a table with the columns `file` and `author`, as any spreadsheet saves it."""
    name = name_of(os.fspath(path))
    if os.path.isdir(path) or is_archive_name(name):
        raise SettingError(f"the roster {name} is no table. Name a CSV file or a workbook")
    try:
        with open_entry(entry_of(os.fspath(path)), ReadOptions()) as (_, kind, stream):
            rows = list(table_of(stream, kind, "file"))
    except ReadError as error:
        raise SettingError(f"cannot read the roster {name}: {error}") from error
    if not rows or not {"file", "author"} <= rows[0].keys():
        raise SettingError(
            f"the roster {name} needs rows under the columns file and author. "
            "Start from one that --write-roster writes"
        )
    authors: dict[str, str] = {}
    for row in rows:
        file, author = row.get("file", ""), row.get("author", "")
        if author and not file:
            raise SettingError(
                f"the roster {name} has no file for {author}. Add one, or drop the row"
            )
        if file and authors.setdefault(file, author) != author:
            raise SettingError(f"the roster {name} gives {file} two authors. Keep one row")
    return Listing(authors, f"the roster {name}", os.path.dirname(os.path.abspath(path)))


def is_roster(path: str) -> bool:
    """Whether a file has the two columns of a roster, and no others that would be lost with it."""
    with open(path, "rb") as file:
        return re.findall(rb"[a-z]+", file.readline(200).lower()) == [b"file", b"author"]


def as_listing(roster: str | os.PathLike[str] | Mapping[str, str | None]) -> Listing:
    if not isinstance(roster, Mapping):
        return read_roster(roster)
    for file, author in roster.items():
        if not isinstance(author, str | None):
            raise SettingError(f"the roster gives {file} the author {author!r}, which is no text")
    return Listing({os.fspath(file): author or "" for file, author in roster.items()})


def path_parts(name: str, home: str = "") -> tuple[str, ...]:
    """The way to a file, and on to a record in it. Windows users may write `\\` for `/`."""
    whole = os.path.join(home, unicodedata.normalize("NFC", name).replace("\\", "/"))
    return tuple(re.split(r"/|(?=#)", name_of(os.path.normpath(whole)).rstrip("/")))


def _is_download_again(ours: tuple[str, ...], theirs: tuple[str, ...]) -> bool:
    """A browser saves the second `Essay.zip` as `Essay (1).zip`."""
    downloads = {re.sub(r" ?\(\d+\)", "", each[0]) for each in (ours, theirs)}
    return len(downloads) == 1 and ours[1:] == theirs[1:]


def apply_listing(listing: Listing, paths: Sequence[str]) -> dict[str, str]:
    """What the listing says of each path. A file's own row overrules that of its folder.

    A name may leave out its first folders, if what remains fits only one place.
    """
    below: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for path in dict.fromkeys(paths):
        parts = path_parts(path, os.getcwd())
        for end in range(1, len(parts) + 1):
            below[parts[:end]].append(path)
    by_last: dict[str, list[tuple[str, ...]]] = defaultdict(list)
    for place in below:
        by_last[place[-1]].append(place)
    named, unknown = [], []
    spellings = {each: each for each in (COURSE, LEFT_OUT)}
    for name, given in listing.authors.items():
        author = spellings.setdefault(tidy_name(given).casefold(), tidy_name(given))
        exact = (path_parts(name, home) for home in (os.getcwd(), listing.home or os.getcwd()))
        tail = path_parts(name)
        places = [each for each in exact if each in below][:1]
        ends = {each: each[-len(tail) :] for each in ([] if places else by_last[tail[-1]])}
        places = places or [each for each, end in ends.items() if end == tail]
        places = places or [each for each, end in ends.items() if _is_download_again(end, tail)]
        if len(places) > 1 and author not in (COURSE, LEFT_OUT):
            a, b = (below[each][0] for each in places[:2])
            raise SettingError(
                f"in {listing.origin}, {name} fits both {a} and {b}. Give its folder"
            )
        unknown += [name] * (not places)
        named += [(place, author) for place in places]
    if unknown:
        more = f" and {len(unknown) - 3:,} more" * (len(unknown) > 3)
        raise SettingError(
            f"{listing.origin} names what is not among the files: {', '.join(unknown[:3])}{more}. "
            "Correct the name or drop the row. --write-roster lists the names"
        )
    named.sort(key=lambda each: len(each[0]))
    return {path: author for place, author in named for path in below[place]}
