"""Knowing a submission again by its author and its content, in an index or a baseline."""

from __future__ import annotations

import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import islice

from plagcheck.classroom.authors import attribute_paths
from plagcheck.classroom.guessing import Attributions
from plagcheck.classroom.platforms import guess_submission
from plagcheck.classroom.roster import Roster
from plagcheck.classroom.versions import folder_name, without_download_marks
from plagcheck.detect.settings import Settings
from plagcheck.index.catalog import digest_of, identity_of
from plagcheck.index.lookup import Shards
from plagcheck.index.own import ClassView, own_entries
from plagcheck.readers.discovery import name_of
from plagcheck.readers.document import Document
from plagcheck.readers.reading import ReadLog
from plagcheck.text.notes import Note

_MIN_SAME_AUTHORS, _MIN_SAME_FILES = 2, 3
_MAX_PROBED = 50  # authors whose work is looked up, before the names of a whole index are read


def seen_from_class(
    index: Shards, members: Sequence[Document], roster: Roster, log: ReadLog
) -> Shards:
    """The index, in which an earlier download of the class counts as the members' own entries.

    Another file with a member's name is called INDEX/NAME. Results know a source by its name alone,
    so a copy of last year's essays/07.txt would be put down to the writer of this year's.
    """
    home, names, again = os.getcwd(), {}, defaultdict[str, list[int]](list)
    for download, entries in _same_class(index, members, roster).items():
        for path, numbers in entries.items():
            again[path] += numbers
        if not any(path.startswith(download) for path in entries):
            message = f"{download} is an earlier download of this class, and was passed over"
            log.warnings.append(Note("same-class", message))
    for member in members:
        namesakes = index.numbers(home).get(identity_of(member.name, home), ())
        own = [*own_entries(index, member, home), *again.get(member.name, ())] if namesakes else []
        for number in namesakes:
            if number not in own and index.name(number) == member.name:
                file = name_of(os.fspath(index.owner(number)[0].path))
                names[number] = f"{file}/{member.name}"
    return ClassView(index, names, partial(_entries_of, dict(again))) if names or again else index


def _entries_of(entries: Mapping[str, list[int]], document: Document) -> list[int]:
    return entries.get(document.name, [])


def with_downloads_known(index: Shards) -> Shards:
    """For --skip-self, which meets one document at a time, and so cannot ask the whole class."""
    return ClassView(index, {}, _Downloads(index))


class _Downloads:
    """Finds a submission's unchanged file in a download that differs by a counter or a time."""

    def __init__(self, index: Shards):
        self._index = index
        self._numbers: dict[tuple[str, str] | None, list[int]] | None = None

    @staticmethod
    def _key(path: str) -> tuple[str, str] | None:
        if submission := guess_submission(path):
            download = "/".join(map(folder_name, submission.download.split("/")[-2:]))
            return without_download_marks(download), path[len(submission.download) :]
        return None

    def __call__(self, document: Document) -> Iterator[int]:
        if (key := self._key(document.name)) is None:
            return iter(())
        if self._numbers is None:
            self._numbers = defaultdict(list)
            for number, name in enumerate(_names_in(self._index)):
                self._numbers[self._key(name)].append(number)
        digest = digest_of(document.text)
        return (n for n in self._numbers.get(key, ()) if self._index.digest(n) == digest)


def with_baseline_known(settings: Settings, roster: Roster, paths: Iterable[str]) -> Settings:
    """Let a baseline know these files of a class again in another download."""
    if settings.baseline is None:
        return settings
    tails = {path: path[len(_place(path, roster.attributions)[0]) :] for path in paths}
    baseline = replace(settings.baseline, is_same=partial(_is_same_submission, tails))
    return replace(settings, baseline=baseline)


def _is_same_submission(tails: Mapping[str, str], path: str, stored: str) -> bool:
    """The accepted words must still be the same, so the account or the file's name is enough."""
    ours, theirs = _submission(path), _submission(stored)
    if ours and theirs:
        return ours.layout.platform == theirs.layout.platform and ours.account == theirs.account
    tail = tails.get(path)
    return tail is not None and f"/{stored}".endswith((f"/{tail}", f"#{tail}"))


_submission = lru_cache(maxsize=1 << 14)(guess_submission)


def _names_in(index: Shards) -> list[str]:
    return [name for shard in index.shards for name in shard.catalog.load().names]


def _entries_by_download(index: Shards, rule: str) -> dict[str, dict[str, list[int]]]:
    """For each folder of a class in the index, the entries of each author or lone file."""
    names = _names_in(index)
    known = attribute_paths(names, rule)
    downloads: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for number, name in enumerate(names):
        home, who = _place(name, known)
        downloads[home][who].append(number)
    return downloads


def _place(path: str, known: Attributions) -> tuple[str, str]:
    """The folder of the class, and whose the file is in it."""
    if found := known.get(path):
        return found.home, found.account.name
    folder, slash, file = path.rpartition("/")
    return folder + slash, f"/{file}"


def _same_class(
    index: Shards, members: Sequence[Document], roster: Roster
) -> dict[str, dict[str, list[int]]]:
    """For each earlier download of this very class in the index, the entries of each member.

    There, most authors have the work that they have now. One student who hands in an old essay
    again does not make a download the same, nor does the course's material, which all have.
    """
    digests = {each.name: digest_of(each.text) for each in members}
    who = {path: _place(path, roster.attributions)[1] for path in digests}
    holders = Counter(digest for digest, _ in {(digests[path], who[path]) for path in digests})
    work: dict[str, set[bytes]] = defaultdict(set)
    for path, digest in digests.items():
        if holders[digest] <= max(2, len(set(who.values())) / 4):
            work[who[path]].add(digest)
    # Files without authors may all be one student's, and a copy of one earlier submission.
    needed = _MIN_SAME_AUTHORS if roster.authors else _MIN_SAME_FILES
    held = (own for own in islice(work.values(), _MAX_PROBED) if any(map(index.holds, own)))
    if len(list(islice(held, needed))) < needed:
        return {}
    found = {}
    for home, entries in _entries_by_download(index, roster.rule).items():
        both = work.keys() & entries.keys()
        same = sum(
            2 * len(work[a] & set(map(index.digest, entries[a]))) >= len(work[a]) for a in both
        )
        if same >= needed and 2 * same > len(both) and 2 * len(both) > min(len(work), len(entries)):
            found[home] = {path: entries[who[path]] for path in digests if who[path] in entries}
    return found
