"""The authors in an `info.csv`, which Dodona writes and Dolos reads."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence

from plagcheck.classroom.accounts import one_name_for_each_id
from plagcheck.classroom.guessing import Attribution, Attributions
from plagcheck.classroom.layouts import Account
from plagcheck.errors import ReadError
from plagcheck.index.catalog import file_behind
from plagcheck.readers.discovery import Entry
from plagcheck.readers.document import ReadOptions
from plagcheck.readers.reading import open_entry
from plagcheck.readers.recognition import ARCHIVES
from plagcheck.readers.records.response import INFO_FILE
from plagcheck.readers.roster_file import COURSE, entry_of, path_parts, table_of, tidy_name

_ID_COLUMNS = ("studentid", "userid", "username", "email")


def _rows(listing: str) -> list[dict[str, str]]:
    """The file may lie in an archive. Any other table of its name has no rows."""
    from plagcheck.readers.archives import tars, zips

    options = ReadOptions(include=(INFO_FILE,))
    try:
        with open_entry(entry_of(file_behind(listing) or ""), options) as (entry, kind, stream):
            if kind in ARCHIVES:
                inner = (zips if kind == "zip" else tars).members(entry, stream, options)
                stream = next(e.open() for e in inner if isinstance(e, Entry) and e.name == listing)
            return [row for row in table_of(stream, "csv", "filename") if row.get("filename")]
    except ReadError:  # This includes an archive that lacks the member.
        return []


def by_info_files(paths: Sequence[str], guessed: Attributions) -> dict[str, Attribution]:
    """A file that is marked as `ignored` is the course's own.

    An info.csv in a student's own submission is not believed.
    """
    found = {}
    for listing in (p for p in paths if p.rpartition("/")[2] == INFO_FILE and p not in guessed):
        by_name = {unicodedata.normalize("NFC", path): path for path in paths}
        home, accounts = listing.removesuffix(INFO_FILE), {}
        for row in _rows(listing):
            name = unicodedata.normalize("NFC", home + "/".join(path_parts(row["filename"])))
            id = next(filter(None, map(row.get, _ID_COLUMNS)), "")
            author = COURSE if row.get("ignored") == "true" else row.get("fullname") or id
            if author and name in by_name:
                accounts[by_name[name]] = Account(tidy_name(author), "" if author == COURSE else id)
        for path, account in one_name_for_each_id(accounts).items():
            found[path] = Attribution(account, INFO_FILE, bool(account.id), home)
    return found
