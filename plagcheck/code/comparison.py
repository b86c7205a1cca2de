"""The steps of detection for programs: prepare, judge whole submissions, align, and score.

Prose is aligned first and judged a passage at a time. Honest programs share many passages, so here
two submissions are judged as wholes, and aligned afterwards to show the evidence.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from plagcheck.code.alignment import Outline, Renames, align_projects, compare_regions
from plagcheck.code.judging import TUNING, Cohort
from plagcheck.code.linking import Link, Linker
from plagcheck.code.preparing import (
    NO_HASHES,
    Parsed,
    SourceFile,
    Submission,
    find_alike,
    find_generated,
    parse,
    parse_all,
    statements_under,
    template_hashes,
)
from plagcheck.core.arrays import keep_freed_memory, members, runs
from plagcheck.detect.prepare.suspect import Suspect
from plagcheck.detect.result import Result
from plagcheck.detect.score.scoring import score, score_briefly
from plagcheck.detect.settings import AUTO, Settings
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Finding, Match, Reason
from plagcheck.parallel.workers import Workers
from plagcheck.text.notes import Note

_MIN_COMMON_TOKENS = 30  # Shorter common code, such as the head of a loop, stays in its passage.
_COMMON_FILE = 0.9  # In a project, a file with this share of common fingerprints is common whole.
_LOOSE, _CLOSE = 0.3, 0.7  # These are similarities of a region.
_RARE = 0.5  # A region with this weight for each token is rare code.
_MARKUP = ("html", "css")
_LINKS_PER_TASK = 120  # Fewer are not worth a process.
_TOO_SMALL = Note(
    "too-short", "too little code of its own to tell a copy from the natural solution"
)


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


def _is_chance(link: Link, match: Match, similarity: float, is_project: bool) -> bool:
    """Any two programs have a best region, and a project has many files to try."""
    if similarity < _LOOSE and link.likeness < TUNING.faint:
        return True
    return is_project and similarity < _CLOSE and match.weight < _RARE * len(match)


class _File:
    """A file that is being aligned, and what has been found in it."""

    def __init__(
        self, file: SourceFile, parsed: Parsed, cohort: Cohort, min_tokens: int, is_alone: bool
    ):
        program, prints = parsed.program, parsed.prints
        in_run, holders = cohort.common_runs(prints.hashes)
        reasons = parsed.in_template * np.uint8(Reason.TEMPLATE)
        for start, end in zip(*runs(statements_under(program, prints, in_run))) if holders else ():
            if end - start >= _MIN_COMMON_TOKENS:
                reasons[start:end][reasons[start:end] == 0] = Reason.COMMON
        if not is_alone and cohort.common_share(parsed.hashes) >= _COMMON_FILE:
            reasons[reasons == 0] = Reason.COMMON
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
        self.is_class, self._template = is_class, template_hashes(templates)
        self._parsed: dict[int, list[Parsed]] = {}
        self._files: dict[int, list[_File]] = {}
        self.generated = self._fingerprint(workers)
        common = settings.ignore_common
        self._cohort = Cohort(
            [each.hashes for each in self.submissions[self._first :]],
            None if common == AUTO else common or math.inf,
        )
        for suspect in suspects:
            suspect.strictness = 1 + TUNING.markup_strictness * self._markup_share(suspect)
        self.linker = Linker(self.submissions, self.suspect_count, self._first, self._cohort)

    def _fingerprint(self, workers: Workers) -> set[str]:
        """Give each submission its fingerprints. Returns the files left out as generated."""
        suspects, sources = (
            self.submissions[: self.suspect_count],
            self.submissions[self.suspect_count :],
        )
        parsing = parse_all([f for each in suspects for f in each.files], self._template, workers)
        for number, suspect in enumerate(suspects):
            self._parsed[number] = [next(parsing) for _ in suspect.files]
            suspect.file_hashes = [each.hashes for each in self._parsed[number]]
        # Sources may be many, so only their fingerprints are kept. Few are parsed again to align.
        unknown = [file for each in sources for file in each.files if file.stored is None]
        parsing = parse_all(unknown, NO_HASHES, workers)
        for source in sources:
            whole = (next(parsing).hashes if f.stored is None else f.stored for f in source.files)
            source.file_hashes = [each[~members(each, self._template)] for each in whole]
        generated = find_generated(suspects, sources)
        self.generated_alike = find_alike(suspects, generated)
        for number, suspect in enumerate(suspects):
            files = zip(suspect.files, self._parsed[number])
            kept = [(f, parsed) for f, parsed in files if f.document.name not in generated]
            suspect.files, self._parsed[number] = [f for f, _ in kept], [each for _, each in kept]
            suspect.file_hashes = [parsed.hashes for _, parsed in kept]
        return generated

    def _markup_share(self, submission: Submission) -> float:
        """How much of what is rare in a submission lies in pages and styles."""
        if not any(is_markup := [file.language in _MARKUP for file in submission.files]):
            return 0.0
        weights = np.array([self._cohort.weights(each).sum() for each in submission.file_hashes])
        return float(weights @ is_markup / max(1, weights.sum()))

    def _files_of(self, number: int) -> list[_File]:
        if number not in self._files:
            files = self.submissions[number].files
            parsed = self._parsed.pop(number, None) or [parse(f, self._template) for f in files]
            shortest = self._settings.min_words
            self._files[number] = [
                _File(*each, self._cohort, shortest, len(files) == 1) for each in zip(files, parsed)
            ]
        return self._files[number]

    def _align_batch(self, links: Sequence[Link]) -> list[_Region]:
        regions, settings = [], self._settings
        for link in links:
            ours, theirs = ([file.outline for file in self._files_of(n)] for n in link[:2])
            for here, there, match in align_projects(ours, theirs, settings.min_words):
                similarity, renamed = compare_regions(ours[here], theirs[there], match)
                if _is_chance(link, match, similarity, len(ours) + len(theirs) > 2):
                    continue
                if not settings.verbatim_only or (similarity == 1 and not renamed):
                    regions.append(_Region(link, here, there, match, similarity, renamed))
        return regions

    def align(self, links: Sequence[Link], workers: Workers) -> list[tuple[Link, str, str]]:
        """Find the regions that linked submissions share.

        Returns the files that have some. Those of one link come in the order of their evidence.
        """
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

    def typical_holders(self, link: Link) -> int:
        """How many submissions have the code that the two of a link share."""
        ours, theirs = (self.submissions[number].hashes for number in link[:2])
        return self._cohort.typical_holders(ours[members(ours, theirs)])

    def own_tokens(self, number: int) -> int:
        """The tokens of a submission that count."""
        return sum(int((file.suspect.reasons == 0).sum()) for file in self._files_of(number))

    def results(self, suspect: int) -> Iterator[Result]:
        """The scores of a suspect's files. Nothing is flagged yet."""
        files = self._files_of(suspect)
        largest = max(files, key=lambda file: len(file.parsed.hashes))
        for file in files:
            notes = (_TOO_SMALL,) * (suspect in self.linker.too_small and file is largest)
            containment = self._cohort.containment(file.parsed.hashes, is_member=not self._first)
            found = file.suspect.with_findings(file.findings[False], 0).with_retrieval(
                containment, notes
            )
            result = score(found, self._settings)
            if len(files) > 1:  # A project is expected to have files that everyone has.
                notes = tuple(note for note in result.notes if note.code != "mostly-excluded")
                result = replace(result, notes=notes)
            yield result

    def faint_results(self, aligned: Iterable[tuple[Link, str, str]]) -> Iterator[Result]:
        """The files' shares by their faint links alone, which only the pairs show."""
        partners = defaultdict(set)
        for _, ours, theirs in aligned:
            partners[ours].add(theirs)
        for file in chain.from_iterable(self._files.values()):
            if file.findings[True]:
                found = file.suspect.with_findings(file.findings[True], 0)
                if self._settings.baseline:
                    yield score(found, self._settings)
                else:
                    yield score_briefly(found, partners[found.document.name])
