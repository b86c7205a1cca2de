"""The students' names in Gradescope's submission_metadata.yml.

submission_123:
  :submitters:
  - :name: Ann Lee
    :sid: '1001'
    :email: alee@example.edu
  :created_at: ...
"""

from __future__ import annotations

import re
from collections.abc import Iterable

from plagcheck.classroom.layouts import GRADESCOPE_METADATA, Account
from plagcheck.index.catalog import file_behind
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.reading import read_inputs

# An entry goes on for as long as its lines are indented. Its earlier attempts are indented further.
_ENTRY = re.compile(r"^['\"]?(\w+)(?:\.pdf)?['\"]?:\n((?:(?: .*)?\n)+)", re.MULTILINE)
_SUBMITTERS = re.compile(r"^  :?submitters:\n((?:  [ -].*\n)+)", re.MULTILINE)
_FIELD = re.compile(r"^[ -]+:?(name|sid|email): +(['\"]?)(.*)\2$", re.MULTILINE)


def _account(submitters: str) -> Account | None:
    """A team's account has the names of all its members."""
    people = []
    for item in re.split(r"(?m)^(?= +- )", submitters):
        fields = {key: value.replace("''", "'") for key, _, value in _FIELD.findall(item)}
        if name := fields.get("name"):
            people.append((name, fields.get("sid") or fields.get("email", "")))
    if not people:
        return None
    names, ids = zip(*sorted(people))
    return Account(" and ".join(names), " ".join(ids).strip())


def read_submitters(paths: Iterable[str]) -> dict[tuple[str, str], Account]:
    """The accounts in the metadata files among the paths, by download and submission."""
    listings = {path for path in paths if path.endswith(GRADESCOPE_METADATA)}
    files = sorted(set(filter(None, map(file_behind, listings))))
    accounts = {}
    for listing in read_inputs(files, ReadOptions(include=(GRADESCOPE_METADATA,))):
        if isinstance(listing, Document):
            download = listing.name.removesuffix(GRADESCOPE_METADATA)
            for submission, entry in _ENTRY.findall(listing.text.replace("\r", "") + "\n"):
                if (submitters := _SUBMITTERS.search(entry)) and (found := _account(submitters[1])):
                    accounts[download, submission] = found
    return accounts
