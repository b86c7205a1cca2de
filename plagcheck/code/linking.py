"""Which submissions are alike, and which of those links are worth aligning."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from plagcheck.code.judging import TUNING, Cohort, CohortScores
from plagcheck.code.preparing import Submission
from plagcheck.core.arrays import (
    AnyArray,
    Floats,
    Hashes,
    Ints,
    Mask,
    firsts,
    members,
    ranks_within,
)

_MIN_SIMILARITY = 0.02  # Submissions that are less alike are never aligned.
_MAX_FILE_HOLDERS = 25  # A copied file is looked for in so many of the closest submissions.
_MAX_PARTNERS = 24  # A submission with more flagged links than this is in a ring,
_RING_PARTNERS = 2  # and keeps only so many of them.
_MAX_WORTH_A_LOOK = 5


class Link(NamedTuple):
    """Two submissions that are alike, by their numbers. `flagged` is the judgement of the code.

    `likeness` and `evidence` are 1 where they suffice for a flag. With `copied_files`, the link is
    flagged for those alone.
    """

    suspect: int
    other: int
    similarity: float
    likeness: float
    evidence: float
    flagged: bool
    is_faint: bool
    copied_files: tuple[str, ...] = ()
    worth_a_look: bool = False


class _Table(NamedTuple):
    """Links as columns. A ring has too many to make an object of each."""

    suspects: Ints
    others: Ints
    similarities: Floats
    likeness: Floats
    evidence: Floats
    flagged: Mask
    is_faint: Mask

    @classmethod
    def joined(cls, tables: Sequence[_Table]) -> _Table:
        return cls(*map(np.concatenate, zip(*tables)))

    def select(self, rows: Ints | Mask) -> _Table:
        columns: list[AnyArray] = [column[rows] for column in self]
        return _Table(*columns)


class _Groups:
    """Union-find over submissions."""

    def __init__(self, size: int):
        self._parents = list(range(size))

    def root(self, number: int) -> int:
        while (parent := self._parents[number]) != number:
            self._parents[number] = self._parents[parent]  # Halve the way for the next look-up.
            number = self._parents[number]
        return number

    def join(self, a: int, b: int) -> bool:
        """Whether the two were apart."""
        a, b = self.root(a), self.root(b)
        self._parents[a] = b
        return a != b

    def roots(self) -> Ints:
        return np.array([self.root(number) for number in range(len(self._parents))])


class Linker:
    """Submissions are numbered with the suspects first. The cohort has those from `first` on."""

    def __init__(
        self, submissions: Sequence[Submission], suspect_count: int, first: int, cohort: Cohort
    ):
        self._submissions, self._cohort = submissions, cohort
        self._suspect_count, self._first = suspect_count, first
        self._copied_files: dict[tuple[int, int], list[str]] = {}
        self.too_small: set[int] = set()

    def _row(self, suspect: int, scores: CohortScores, is_allowed: Mask, limit: int) -> _Table:
        """The flagged links of a suspect, and up to `limit` others, with the strongest first."""
        similarities = scores.similarities.round(6)
        order = np.argsort(-similarities, kind="stable")
        order = order[is_allowed[order]]
        likeness = scores.likeness / self._submissions[suspect].strictness
        flagged = (likeness >= 1) & (scores.evidence >= 1)
        is_near = (np.arange(len(order)) < limit) & (similarities[order] >= _MIN_SIMILARITY)
        has_file = scores.evidence[order] >= TUNING.file_evidence
        chosen = order[flagged[order] | is_near | (has_file & (has_file.cumsum() <= limit))]
        columns: list[AnyArray] = [
            similarities,
            likeness,
            scores.evidence,
            flagged,
            scores.is_faint,
        ]
        suspects = np.full(len(chosen), suspect)
        return _Table(suspects, self._first + chosen, *(each[chosen] for each in columns))

    def _find_copied_files(self, row: _Table, explained: Sequence[Hashes], is_member: bool) -> None:
        """Note the files that an unflagged partner has. `explained` code counts for nothing."""
        others = row.others[~row.flagged & (row.evidence >= TUNING.file_evidence)]
        if not len(others) or len((own := self._submissions[row.suspects[0]]).files) < 2:
            return
        candidates = others[:_MAX_FILE_HOLDERS] - self._first
        for file, hashes in zip(own.files, own.file_hashes):
            hashes = _without(hashes, explained)
            found = self._cohort.holders_of_file(hashes, candidates, own.strictness, is_member)
            for other in (found + self._first).tolist():
                link = int(row.suspects[0]), other
                self._copied_files.setdefault(link, []).append(file.document.name)

    def _has_copied_file(self, table: _Table) -> Mask:
        size = len(self._submissions)
        noted = np.sort([suspect * size + other for suspect, other in self._copied_files])
        return members(table.suspects * size + table.others, noted)

    def _rows_of_member(self, suspect: int, scores: CohortScores, limit: int) -> Iterator[_Table]:
        """Code that a flagged source explains is no evidence against a classmate."""
        numbers = np.arange(self._cohort.size)
        is_source, explained = numbers >= self._suspect_count, []
        if is_source.any():
            row = _with_few_sources(self._row(suspect, scores, is_source, limit))
            self._find_copied_files(row, (), True)
            yield row
            copied = row.others[row.flagged | self._has_copied_file(row)].tolist()
            if explained := [self._submissions[source].hashes for source in copied]:
                rest = _without(self._submissions[suspect].hashes, explained)
                scores = self._cohort.compare(rest, is_member=True)
        row = self._row(suspect, scores, ~is_source & (numbers != suspect), limit)
        self._find_copied_files(row, explained, True)
        yield row

    def link_class(self, partners: int, limit: int, *, keeps_rings: bool) -> list[Link]:
        """The flagged links and up to `limit` others, of up to `partners` for each submission."""
        rows: list[_Table] = []
        for suspect, scores in zip(range(self._suspect_count), self._cohort.compare_members()):
            self.too_small |= {suspect} if scores.is_too_small else set()
            rows += self._rows_of_member(suspect, scores, partners)
        for suspect, other in [*self._copied_files]:
            if other < suspect:
                files = self._copied_files.pop((suspect, other))
                self._copied_files.setdefault((other, suspect), []).extend(files)
        table = _agreed(_Table.joined(rows), self._suspect_count)
        flagged = table.flagged | self._has_copied_file(table)
        order = np.lexsort((-table.similarities, ~flagged))
        table, count = table.select(order), int(flagged.sum())
        kept = np.arange(len(order)) < count + limit
        groups = _Groups(len(self._submissions))
        is_classmate = (np.arange(len(order)) < count) & (table.others < self._suspect_count)
        kept[is_classmate] = _spanning(table.select(is_classmate), groups) | keeps_rings
        return _with_closest_marked(self._links(table.select(kept)), groups)

    def link_suspects(self, barred: Sequence[Collection[int]], limit: int) -> list[Link]:
        """Each suspect's links to the sources. Suspect n has none to the sources barred[n]."""
        rows = []
        for suspect, own in enumerate(barred):
            scores = self._cohort.compare(self._submissions[suspect].hashes, is_member=bool(own))
            self.too_small |= {suspect} if scores.is_too_small else set()
            is_allowed = ~np.isin(self._first + np.arange(self._cohort.size), list(own))
            rows.append(_with_few_sources(self._row(suspect, scores, is_allowed, limit)))
            self._find_copied_files(rows[-1], (), bool(own))
        links = groupby(self._links(_Table.joined(rows)), attrgetter("suspect"))
        return [link for _, own in links for link in _with_closest_source_marked(list(own))]

    def _links(self, table: _Table) -> list[Link]:
        links = (Link(*row) for row in zip(*(column.tolist() for column in table)))
        return [
            link._replace(flagged=True, copied_files=tuple(files))
            if not link.flagged and (files := self._copied_files.get(link[:2]))
            else link
            for link in links
        ]


def _without(hashes: Hashes, others: Sequence[Hashes]) -> Hashes:
    for other in others:
        hashes = hashes[~members(hashes, other)]
    return hashes


def _with_few_sources(row: _Table) -> _Table:
    """If an earlier year had a ring, its closest members stand for it."""
    if row.flagged.sum() <= _MAX_PARTNERS:
        return row
    return row.select(np.flatnonzero(row.flagged)[:_RING_PARTNERS])


def _agreed(table: _Table, suspect_count: int) -> _Table:
    """Each link once, as its weaker side has it. Classmates need both sides to flag it."""
    low, high = np.minimum(table.suspects, table.others), np.maximum(table.suspects, table.others)
    if not len(order := np.lexsort((high, low))):
        return table
    table, low, high = table.select(order), low[order], high[order]
    starts = np.flatnonzero(firsts(low) | firsts(high))
    is_whole = (np.diff(starts, append=len(low)) == 2) | (high[starts] >= suspect_count)
    return _Table(
        low[starts],
        high[starts],
        np.minimum.reduceat(table.similarities, starts),
        np.minimum.reduceat(table.likeness, starts),
        np.minimum.reduceat(table.evidence, starts),
        np.logical_and.reduceat(table.flagged, starts) & is_whole,
        np.logical_or.reduceat(table.is_faint, starts),
    )


def _spanning(ranked: _Table, groups: _Groups) -> Mask:
    """Join the groups, and give a mask of the links to align. A ring needs few of its pairs.

    Each member of a ring keeps its closest partners, and the ring whatever else holds it together.
    """
    ends = np.column_stack([ranked.suspects, ranked.others]).ravel()
    order = np.argsort(ends, kind="stable")
    is_wanted = np.bincount(ends)[ends] <= _MAX_PARTNERS
    is_wanted[order] |= ranks_within(ends[order]) < _RING_PARTNERS
    kept: Mask = is_wanted[0::2] | is_wanted[1::2]
    for a, b in zip(ranked.suspects[kept].tolist(), ranked.others[kept].tolist()):
        groups.join(a, b)
    roots = groups.roots()
    for row in np.flatnonzero(roots[ranked.suspects] != roots[ranked.others]).tolist():
        kept[row] = groups.join(int(ranked.suspects[row]), int(ranked.others[row]))
    return kept


def _with_closest_source_marked(ranked: list[Link]) -> list[Link]:
    """Mark the closest source of one suspect as worth a look, unless a source flags the suspect."""
    if ranked[0].likeness >= TUNING.worth_a_look and not any(link.flagged for link in ranked):
        ranked[0] = ranked[0]._replace(worth_a_look=True, is_faint=False)
    return ranked


def _with_closest_marked(ranked: list[Link], groups: _Groups) -> list[Link]:
    """Mark the closest unflagged links as worth a look. Each joins two who are in no group yet."""
    marked = 0
    for at, link in enumerate(ranked):
        is_close = not link.flagged and link.likeness >= TUNING.worth_a_look
        if is_close and marked < _MAX_WORTH_A_LOOK and groups.join(link.suspect, link.other):
            ranked[at], marked = link._replace(worth_a_look=True, is_faint=False), marked + 1
    return ranked
