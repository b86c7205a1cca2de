"""The steps of detection for programs: prepare, judge whole submissions, align, and score.

Prose is aligned first and judged a passage at a time. Honest programs share many passages, so here
two submissions are judged as wholes, and aligned afterwards to show the evidence.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, product
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from plagcheck.code.alignment import Outline, Renames, align_programs, compare_regions
from plagcheck.code.judging import Cohort, CohortScores
from plagcheck.code.preparing import (
    NO_HASHES,
    Parsed,
    SourceFile,
    parse,
    parse_all,
    statements_under,
    template_hashes,
)
from plagcheck.core.arrays import Hashes, distinct, keep_freed_memory, members, runs
from plagcheck.detect.prepare.suspect import Suspect
from plagcheck.detect.result import Result
from plagcheck.detect.score.scoring import score
from plagcheck.detect.settings import AUTO, Settings
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Finding, Match, Reason
from plagcheck.parallel.workers import Workers
from plagcheck.text.notes import Note

_MIN_COMMON_TOKENS = 30  # Shorter common code, such as the head of a loop, stays in its passage.
_MIN_SIMILARITY = 0.02  # Submissions that are less alike are never aligned.
_LINKS_PER_TASK = 120  # Fewer are not worth a process.
_TOO_SMALL = Note(
    "too-short", "too little code of its own to tell a copy from the natural solution"
)


@dataclass(eq=False)
class Submission:
    """One author's source files. `hashes` is the sorted set of all their fingerprints."""

    files: list[SourceFile] = field(default_factory=list)
    hashes: Hashes = field(default_factory=lambda: NO_HASHES)


class Link(NamedTuple):
    """Two submissions that are alike, by their numbers. `flagged` is the judgement of the code."""

    similarity: float
    flagged: bool
    suspect: int
    other: int
    is_faint: bool


class _Region(NamedTuple):
    """A match between file `here` of the link's suspect and file `there` of the other side."""

    link: Link
    here: int
    there: int
    match: Match
    similarity: float
    renamed: Renames

    def mirrored(self) -> _Region:
        match = Match(*self.match.source_span, self.match.start, self.match.end)
        return self._replace(match=match, renamed=tuple((b, a) for a, b in self.renamed))


class _File:
    """A file that is being aligned, and what has been found in it."""

    def __init__(self, file: SourceFile, parsed: Parsed, cohort: Cohort, min_tokens: int):
        program, prints = parsed.program, parsed.prints
        in_run, holders = cohort.common_runs(prints.hashes)
        reasons = parsed.in_template * np.uint8(Reason.TEMPLATE)
        for start, end in zip(*runs(statements_under(program, prints, in_run))) if holders else ():
            if end - start >= _MIN_COMMON_TOKENS:
                reasons[start:end][reasons[start:end] == 0] = Reason.COMMON
        counts = (reasons == Reason.COMMON) * holders
        text = AnalysedText(file.document.excerpt(), program.tokens, None)
        self.suspect = Suspect(file.document, text, reasons, min_tokens, counts, code=file.language)
        self.findings: dict[bool, list[Finding]] = {False: [], True: []}  # By `is_faint`.
        self.parsed, self._cohort = parsed, cohort

    def add(self, region: _Region, source: _File) -> None:
        finding = Finding(
            region.match,
            source.suspect.document.name,
            source.suspect.text,
            similarity=region.similarity,
            renamed=region.renamed,
        )
        self.findings[region.link.is_faint].append(finding)

    @cached_property
    def outline(self) -> Outline:
        excluded = self.suspect.reasons > 0
        return Outline.of(self.parsed.program, self.parsed.prints, excluded, self._cohort)


class CodeRun:
    """The submissions of one run, numbered with the suspects first and then the sources.

    With `is_class` the suspects are compared with each other too, and show what is usual. Without
    it only the sources do, so that one suspect's result does not depend on the others.
    """

    def __init__(
        self,
        suspects: Sequence[Submission],
        sources: Sequence[Submission],
        templates: Sequence[SourceFile],
        settings: Settings,
        workers: Workers,
        *,
        is_class: bool,
    ):
        keep_freed_memory()
        self.submissions, self._settings = [*suspects, *sources], settings
        self.suspect_count, self._first = len(suspects), 0 if is_class else len(suspects)
        self._template = template_hashes(templates)
        self._parsed: dict[int, list[Parsed]] = {}
        self._files: dict[int, list[_File]] = {}
        self._too_small: set[int] = set()
        files = [file for each in self.submissions for file in each.files]
        parsing = parse_all(files, self._template, workers)
        for number, submission in enumerate(self.submissions):
            parsed = [next(parsing) for _ in submission.files]
            submission.hashes = distinct(np.concatenate([each.hashes for each in parsed]))
            # Sources may be many. The few that are aligned are parsed again then.
            if number < self.suspect_count:
                self._parsed[number] = parsed
        common = settings.ignore_common
        self._cohort = Cohort(
            [each.hashes for each in self.submissions[self._first :]],
            None if common == AUTO else common or math.inf,
        )

    def links(self, suspect: int, barred: Collection[int], limit: int) -> list[Link]:
        """The flagged links of a suspect, and up to `limit` others. The strongest come first.

        Code that a flagged source explains is no evidence against a classmate.
        """
        hashes = self.submissions[suspect].hashes
        if self._first:
            comparison = self._cohort.compare(hashes, is_member=bool(barred))
        else:
            comparison = self._cohort.compare_member(suspect)
        if comparison.is_too_small:
            self._too_small.add(suspect)
        links = self._links_in(comparison, suspect, barred, limit)
        to_sources = [each for each in links if each.other >= self.suspect_count]
        if self._first or not (copied := [each.other for each in to_sources if each.flagged]):
            return links
        for source in copied:
            hashes = hashes[~members(hashes, self.submissions[source].hashes)]
        rest = self._links_in(self._cohort.compare(hashes, is_member=True), suspect, barred, limit)
        return to_sources + [each for each in rest if each.other < self.suspect_count]

    def _links_in(
        self, comparison: CohortScores, suspect: int, barred: Collection[int], limit: int
    ) -> list[Link]:
        similarities, flagged = comparison.similarities, comparison.flagged
        order = np.argsort(-similarities, kind="stable")
        is_near = np.arange(len(order)) <= limit + len(barred)
        chosen = order[flagged[order] | (is_near & (similarities[order] >= _MIN_SIMILARITY))]
        columns = similarities.round(6), flagged, comparison.is_faint
        return [
            Link(similarity, flag, suspect, other, is_faint)
            for other, similarity, flag, is_faint in zip(
                (self._first + chosen).tolist(), *(each[chosen].tolist() for each in columns)
            )
            if other != suspect and other not in barred
        ]

    def _files_of(self, number: int) -> list[_File]:
        if number not in self._files:
            files = self.submissions[number].files
            parsed = self._parsed.pop(number, None) or [parse(f, self._template) for f in files]
            shortest = self._settings.min_words
            self._files[number] = [
                _File(*each, self._cohort, shortest) for each in zip(files, parsed)
            ]
        return self._files[number]

    def _align_batch(self, links: Sequence[Link]) -> list[_Region]:
        regions, settings = [], self._settings
        for link in links:
            files = (enumerate(self._files_of(number)) for number in (link.suspect, link.other))
            for (here, ours), (there, theirs) in product(*files):
                for match in align_programs(ours.outline, theirs.outline, settings.min_words):
                    similarity, renamed = compare_regions(ours.outline, theirs.outline, match)
                    if not settings.verbatim_only or (similarity == 1 and not renamed):
                        regions.append(_Region(link, here, there, match, similarity, renamed))
        return regions

    def align(self, links: Sequence[Link], workers: Workers) -> list[tuple[Link, str, str]]:
        """Find the regions that linked submissions share. Returns the files that have some."""
        for number in range(self.suspect_count):  # This is done once, and not by each worker.
            self._files_of(number)
        ordered = sorted(links, key=attrgetter("suspect", "other"))
        size = max(_LINKS_PER_TASK, len(links) // workers.width + 1)
        batches = (ordered[at : at + size] for at in range(0, len(links), size))
        regions = chain.from_iterable(workers.map_sharing(CodeRun._align_batch, self, batches))
        aligned: dict[tuple[Link, str, str], None] = {}
        for region in regions:
            link = region.link
            ours = self._files_of(link.suspect)[region.here]
            theirs = self._files_of(link.other)[region.there]
            ours.add(region, theirs)
            if link.other < self.suspect_count:
                theirs.add(region.mirrored(), ours)
            aligned[link, ours.suspect.document.name, theirs.suspect.document.name] = None
        return list(aligned)

    def results(self, suspect: int) -> Iterator[Result]:
        """The scores of a suspect's files. Nothing is flagged yet."""
        files = self._files_of(suspect)
        largest = max(files, key=lambda file: len(file.suspect.text))
        for file in files:
            notes = (_TOO_SMALL,) * (suspect in self._too_small and file is largest)
            containment = self._cohort.containment(file.parsed.hashes, is_member=not self._first)
            found = file.suspect.with_findings(file.findings[False], 0).with_retrieval(
                containment, notes
            )
            yield score(found, self._settings)

    def faint_results(self) -> Iterator[Result]:
        """The files' scores by their faint links alone, which only the pairs show."""
        for file in chain.from_iterable(self._files.values()):
            if file.findings[True]:
                yield score(file.suspect.with_findings(file.findings[True], 0), self._settings)
