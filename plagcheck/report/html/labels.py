"""The name under which a page shows each document and source."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence

from plagcheck.classroom.authors import find_authors
from plagcheck.classroom.cases import Submission
from plagcheck.classroom.names import display_names, file_names, short_names
from plagcheck.detect.result import Pair, Result
from plagcheck.readers.document import Failure
from plagcheck.report.style import harmless


class Labels:
    """A member is a document of the run. Any other source is outside it, as a reading is."""

    def __init__(
        self,
        outcomes: Sequence[Result | Failure],
        pairs: Sequence[Pair] | None,
        authors: Mapping[str, str],
    ) -> None:
        self._is_set = pairs is not None
        self._authors = {pair.a: pair.a_author for pair in pairs or () if pair.a_author}
        self._authors |= {p.b: p.b_author for p in pairs or () if p.b_author and not p.b_is_source}
        self._authors |= authors
        self._members = display_names((each.document for each in outcomes), self._authors)
        by_author: defaultdict[str, list[str]] = defaultdict(list)
        for path in self._members.keys() & self._authors.keys():
            by_author[self._authors[path]].append(path)
        self._files = {p: name for own in by_author.values() for p, name in file_names(own).items()}
        # An earlier year's file can have the path of one of this year's.
        self._with_source = {(pair.a, pair.b) for pair in pairs or () if pair.b_is_source}
        results = [outcome for outcome in outcomes if isinstance(outcome, Result)]
        named = {source.source for result in results for source in result.sources}
        for own in filter(None, (result.own for result in results)):
            named |= {each.source for each in (*own.passages, *own.elsewhere) if each.source}
        named |= {result.aligned_with for result in results if result.aligned_with}
        outside = sorted((named - self._members.keys()) | {b for _, b in self._with_source})
        self._sources = display_names(outside, find_authors(outside))
        if set(self._sources.values()) & set(self._members.values()):
            self._sources = short_names([*outside, *self._members])

    def author(self, path: str) -> str | None:
        return harmless(self._authors[path]) if path in self._authors else None

    def member(self, path: str) -> str:
        return harmless(self._members.get(path, path))

    def source(self, document: str, source: str) -> str:
        if source in self._members and (document, source) not in self._with_source:
            return self.member(source)
        return harmless(self._sources.get(source, source))

    def is_member(self, document: str, source: str) -> bool:
        """Whether a source is a document of the set. In a check, none is."""
        is_named = source in self._members and (document, source) not in self._with_source
        return self._is_set and is_named

    def submission(self, submission: Submission) -> str:
        if submission.author:
            return harmless(submission.name)
        names = self._sources if submission.is_source else self._members
        return harmless(names.get(submission.name, submission.name))

    def file(self, path: str) -> str:
        """A member's name among its author's files."""
        return harmless(self._files.get(path) or self._members.get(path, path))
