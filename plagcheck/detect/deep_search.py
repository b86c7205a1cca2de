"""`--deep` against an index or one source: candidates by their gists, then by meaning."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from plagcheck.core.arrays import Array, offsets_of
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.by_meaning import (
    Candidate,
    Meanings,
    section_text,
    sections,
    sentences_between,
)
from plagcheck.detect.exclude.findings import Finding
from plagcheck.detect.exclude.suspect import Suspect
from plagcheck.detect.retrieve import limits
from plagcheck.detect.retrieve.candidates import Window, block_count
from plagcheck.detect.retrieve.clues import Clues, shares_by_document
from plagcheck.detect.retrieve.gists import Region, budget_for, nearest, regions
from plagcheck.detect.retrieve.pool import Pool, Source
from plagcheck.detect.retrieve.survey import Survey
from plagcheck.detect.score.scoring import Case
from plagcheck.detect.settings import CheckSettings
from plagcheck.index.catalog import BLOCK
from plagcheck.index.gists import Nearest, top
from plagcheck.meaning.model import Model


@dataclass(frozen=True)
class DeepSearch:
    """`vectors` are those of every sentence in the index, if they were worked out beforehand.

    Candidates then cost little, so there are more of them.
    """

    pool: Pool
    settings: CheckSettings
    model: Model
    reasons: Callable[[Source], Array]
    vectors: Mapping[str, Array] | None = None

    @cached_property
    def _meanings(self) -> Meanings:
        return Meanings(self.settings, partial(self.model.embed, known=self.vectors or {}))

    def deepened(
        self,
        cases: Sequence[Case],
        own: Sequence[Sequence[int]],
        attributed: Sequence[Array | None],
    ) -> list[Case]:
        """The cases with more findings. `attributed` gives reasons to pass over more tokens."""
        parts = [(at, s) for at, case in enumerate(cases) for s in sections(case.suspect.analysis)]
        texts = [section_text(cases[at].suspect.analysis, edges) for at, edges in parts]
        found: list[list[Finding]] = [list(case.findings) for case in cases]
        for (at, edges), some in zip(parts, self._regions(texts, [own[at] for at, _ in parts])):
            suspect = cases[at].suspect.excluding(None, attributed[at])
            candidates = list(self._candidates(suspect.analysis, some))
            has_background = self.pool.others(own[at]) - 1 >= limits.FEWEST_FOR_BACKGROUND
            for finding in self._meanings.findings(
                suspect, edges, candidates, found[at], has_background
            ):
                found[at].append(finding)
        return [replace(case, findings=some) for case, some in zip(cases, found)]

    def _regions(
        self, texts: Sequence[str], own: Sequence[Sequence[int]]
    ) -> Iterator[list[Region]]:
        index, is_cheap = self.pool.index, self.vectors is not None
        if not index.settings.model:  # a small set, which is compared whole
            everything = [Region(n, 0, self.pool.length(n)) for n in range(len(index))]
            yield from ([each for each in everything if each.document not in some] for some in own)
            return
        gists = list(self.model.gists(texts))
        edges = offsets_of([len(each) for each in gists]).tolist()
        barred = [(slice(*edges[at : at + 2]), n) for at, some in enumerate(own) for n in some]
        if not gists:
            return
        near = nearest(index, np.concatenate(gists), limits.NEAREST[is_cheap], barred)
        survey = Survey(index, texts, own, self.settings.min_words)
        clues, bounds = survey.clues(), survey.tokens.bounds.tolist()
        for at, text in enumerate(texts):
            budget = budget_for(text, is_cheap)
            found = regions(near.rows(*edges[at : at + 2]), self.pool.length, budget)
            worded = self._by_wording(clues.between(*bounds[at : at + 2]), limits.WORDED[is_cheap])
            yield sorted({*found, *worded})

    def _by_wording(self, clues: Clues, count: int) -> Iterator[Region]:
        """Gists hardly tell essays on one topic apart, but a rewrite often keeps a few phrases."""
        documents, shares = shares_by_document(clues)
        for document in documents[np.argsort(-shares.round(6), kind="stable")[:count]].tolist():
            if (length := self.pool.length(document)) <= limits.WHOLE_SOURCE:
                yield Region(document, 0, length)

    def _candidates(self, suspect: Analysis, some: Sequence[Region]) -> Iterator[Candidate]:
        pool, index, seen = self.pool, self.pool.index, set()
        wanted = [(self._window(region), suspect.language) for region in some]
        for region, source in zip(some, pool.sources(wanted)):
            entry = source.name, index.digest(region.document), region.start
            if entry not in seen:  # two of the indexes may hold it
                seen.add(entry)
                writer = pool.by_same_writer(region.document)[0]
                edges = sentences_between(source.analysis, region.start, region.end)
                reasons = partial(self.reasons, source)
                yield Candidate(source.name, writer, source.analysis, edges, reasons)

    def _window(self, region: Region) -> Window:
        """With enough text around it that its first and last sentences are whole."""
        count = block_count(self.pool.index, region.document)
        first, last = (region.start - BLOCK // 8) // BLOCK, (region.end + BLOCK // 8) // BLOCK
        is_short = count <= limits.WHOLE_BLOCKS
        return Window(
            region.document,
            range(count) if is_short else range(max(0, first), min(count, last + 1)),
        )


def deepened_by_source(
    found: list[Finding],
    suspect: Suspect,
    source: Analysis,
    name: str,
    settings: CheckSettings,
    reasons: Callable[[], Array],
) -> None:
    """Add to the findings in one source. Of a long one, only the nearest regions are embedded."""
    assert settings.model is not None
    model, length = settings.model, len(source.excerpt.text)
    meanings, gists = Meanings(settings, model.embed), None
    for edges in sections(suspect.analysis):
        text, some = section_text(suspect.analysis, edges), [Region(0, 0, length)]
        if length > budget_for(text):
            gists = next(model.gists([source.excerpt.text])) if gists is None else gists
            values, windows = top(next(model.gists([text])) @ gists.T, limits.NEAREST[0])
            near = Nearest.best([Nearest(values, np.zeros_like(windows), windows)], len(gists))
            some = regions(near, lambda _: length, budget_for(text))
        spans = (sentences_between(source, region.start, region.end) for region in some)
        candidates = [Candidate(name, 0, source, span, reasons) for span in spans]
        for finding in meanings.findings(suspect, edges, candidates, found, False):
            found.append(finding)
