"""The steps of detection for programs: prepare, judge whole submissions, align, and score.

Prose is aligned first and judged a passage at a time. Honest programs share many passages, so here
two submissions are judged as wholes, and aligned afterwards to show the evidence.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from plagcheck.code.alignment import Outline, align_programs, compare_regions
from plagcheck.code.fingerprints import LONG, kinds_of
from plagcheck.code.judging import Cohort, Comparison
from plagcheck.code.preparing import (
    NO_HASHES,
    Parsed,
    SourceFile,
    parse,
    parse_all,
    statements_under,
    template_hashes,
)
from plagcheck.core.arrays import Hashes, covered, distinct, members, runs
from plagcheck.detect.prepare.suspect import Suspect
from plagcheck.detect.result import Result
from plagcheck.detect.score.scoring import score
from plagcheck.detect.settings import AUTO, CheckSettings
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Finding, Match, Reason
from plagcheck.parallel.workers import Workers
from plagcheck.text.notes import Note

_MIN_COMMON_TOKENS = 30  # Shorter common code, such as the head of a loop, stays in its passage.
_MIN_SIMILARITY = 0.02  # Submissions that are less alike are never aligned.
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


class _File:
    """A file that is being aligned, and what has been found in it."""

    def __init__(self, file: SourceFile, parsed: Parsed, cohort: Cohort, min_tokens: int):
        program, prints = parsed.program, parsed.prints
        holders = cohort.common_holders(prints.hashes) * (kinds_of(prints.hashes) == LONG)
        starts, ends = runs(statements_under(program, prints, holders > 0))
        is_long = ends - starts >= _MIN_COMMON_TOKENS
        is_common = covered(len(program), starts[is_long], ends[is_long])
        reasons = np.select([parsed.in_template, is_common], [Reason.TEMPLATE, Reason.COMMON])
        counts = is_common * int(np.median(holders[holders > 0])) if is_common.any() else None
        text = AnalysedText(file.document.excerpt(), program.tokens, None)
        self.suspect = Suspect(
            file.document, text, reasons.astype(np.uint8), min_tokens, counts, code=file.language
        )
        self.findings: list[Finding] = []
        self.parsed, self._cohort = parsed, cohort

    @cached_property
    def outline(self) -> Outline:
        prints = self.parsed.prints
        weights = self._cohort.weights(prints.hashes) * members(prints.hashes, self.parsed.hashes)
        return Outline.of(self.parsed.program, prints, weights, self.suspect.reasons > 0)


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
        settings: CheckSettings,
        workers: Workers,
        *,
        is_class: bool,
    ):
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

    def _compare(self, hashes: Hashes, is_member: bool) -> Comparison:
        return self._cohort.compare(hashes, is_member=is_member or not self._first)

    def links(self, suspect: int, barred: Collection[int], limit: int) -> list[Link]:
        """The flagged links of a suspect, and up to `limit` others. The strongest come first.

        Code that a flagged source explains is no evidence against a classmate.
        """
        hashes = self.submissions[suspect].hashes
        comparison = self._compare(hashes, bool(barred))
        if comparison.is_too_small:
            self._too_small.add(suspect)
        links = self._links_in(comparison, suspect, barred, limit)
        to_sources = [each for each in links if each.other >= self.suspect_count]
        if self._first or not (copied := [each.other for each in to_sources if each.flagged]):
            return links
        for source in copied:
            hashes = hashes[~members(hashes, self.submissions[source].hashes)]
        rest = self._links_in(self._compare(hashes, True), suspect, barred, limit)
        return to_sources + [each for each in rest if each.other < self.suspect_count]

    def _links_in(
        self, comparison: Comparison, suspect: int, barred: Collection[int], limit: int
    ) -> list[Link]:
        similarities, flagged = comparison.similarities, comparison.flagged
        order = np.argsort(-similarities, kind="stable")
        is_near = np.arange(len(order)) <= limit + len(barred)
        chosen = order[flagged[order] | (is_near & (similarities[order] >= _MIN_SIMILARITY))]
        return [
            Link(round(float(similarities[at]), 6), bool(flagged[at]), suspect, self._first + at)
            for at in chosen.tolist()
            if self._first + at != suspect and self._first + at not in barred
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

    def align(self, link: Link) -> Iterator[tuple[str, str]]:
        """Find the regions that two submissions share, and yield the files that have some."""
        for ours, theirs in product(self._files_of(link.suspect), self._files_of(link.other)):
            names = ours.suspect.document.name, theirs.suspect.document.name
            matches = list(align_programs(ours.outline, theirs.outline, self._settings.min_words))
            for match in matches:
                similarity, renamed = compare_regions(ours.outline, theirs.outline, match)
                if self._settings.verbatim_only and (renamed or similarity < 1):
                    continue
                finding = Finding(match, names[1], theirs.suspect.text)
                ours.findings.append(replace(finding, similarity=similarity, renamed=renamed))
                if link.other < self.suspect_count:
                    theirs.findings.append(
                        Finding(
                            Match(*match.source_span, match.start, match.end),
                            names[0],
                            ours.suspect.text,
                            similarity=similarity,
                            renamed=tuple((other, name) for name, other in renamed),
                        )
                    )
            if matches:
                yield names

    def results(self, suspect: int) -> Iterator[Result]:
        """The scores of a suspect's files. Nothing is flagged yet."""
        files = self._files_of(suspect)
        largest = max(files, key=lambda file: len(file.suspect.text))
        for file in files:
            notes = (_TOO_SMALL,) * (suspect in self._too_small and file is largest)
            containment = self._cohort.containment(file.parsed.hashes, is_member=not self._first)
            found = file.suspect.with_findings(file.findings, 0).with_retrieval(containment, notes)
            yield score(found, self._settings)
