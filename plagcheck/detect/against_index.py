"""Checking suspects against an index, a batch at a time."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import groupby, pairwise

import numpy as np

from plagcheck.core.arrays import Array
from plagcheck.detect import against_filter
from plagcheck.detect.align import tuning
from plagcheck.detect.align.aligner import align
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.attribution import attributed_cases, in_sources
from plagcheck.detect.exclude.findings import Finding, findings_in, without_repeats
from plagcheck.detect.exclude.suspect import REASONS, Suspect, prepare, source_reasons
from plagcheck.detect.result import Result
from plagcheck.detect.retrieve import limits
from plagcheck.detect.retrieve.background import Background
from plagcheck.detect.retrieve.candidates import Candidates, candidates, everything
from plagcheck.detect.retrieve.clues import Clues, Hunches, hunches_from
from plagcheck.detect.retrieve.pool import Known, Pool, Source
from plagcheck.detect.retrieve.shared_runs import SharedRuns
from plagcheck.detect.retrieve.sharing import sharing
from plagcheck.detect.retrieve.survey import Survey
from plagcheck.detect.score.scoring import Case, score, too_short
from plagcheck.detect.settings import CheckSettings
from plagcheck.index.job import Job
from plagcheck.index.lookup import Shards
from plagcheck.index.own import own_entries
from plagcheck.readers.discovery import Found, Input
from plagcheck.readers.document import Document, Failure, ReadOptions, Skipped
from plagcheck.readers.reading import batches, read_batch
from plagcheck.text.notes import Note
from plagcheck.text.splitting import split

BATCH_BYTES = 120_000


@dataclass(frozen=True)
class Checker:
    """Also the task that a worker runs on a batch. `home` is where names are relative to.

    With `writers`, the suspects are the index's own documents, and these are their authors.
    Text that the `readings` hold, or else the `earlier` work, is put down to them and to no one in
    this index.
    """

    index: Shards
    settings: CheckSettings
    reading: ReadOptions = field(default_factory=ReadOptions)
    most_sources: int = limits.MOST_SOURCES
    home: str = field(default_factory=os.getcwd)
    writers: Array | None = None
    readings: Checker | None = None
    earlier: Checker | None = None
    never: tuple[int, ...] = ()  # documents of the index that no suspect finds
    vectors: Mapping[str, Array] | None = None  # of the index's sentences, if they are known

    def __post_init__(self) -> None:
        if self.index.settings.filter_only:
            against_filter.require_supported(self.index, self.settings)
        if self.settings.model and self.vectors is None:
            self.index.require_model(self.settings.model)

    @cached_property
    def pool(self) -> Pool:
        return Pool(self.index, self.writers, self.never)

    def __call__(self, batch: list[Found]) -> list[Result | Failure | Skipped]:
        outcomes = list(read_batch(batch, self.reading))
        results = iter(self.check_many([each for each in outcomes if isinstance(each, Document)]))
        return [next(results) if isinstance(each, Document) else each for each in outcomes]

    def check(self, document: Document) -> Result:
        return self.check_many([document])[0]

    def check_many(self, documents: Sequence[Document]) -> list[Result]:
        skips = self.settings.skip_self
        own = [own_entries(self.index, each, self.home) if skips else [] for each in documents]
        return [score(case, self.settings) for case in self.cases(documents, own)]

    def cases(self, documents: Sequence[Document], own: Sequence[Sequence[int]]) -> list[Case]:
        """Document i does not find the entries own[i]."""
        if not documents:
            return []
        if self.index.settings.filter_only:
            by_filter = partial(against_filter.filter_case, self.index, settings=self.settings)
            cases = list(map(by_filter, documents, own))
        else:
            cases = attributed_cases(self, documents, own)
        if len(self.index):
            return cases
        note = Note("empty-index", "the index holds no documents, so nothing can match")
        return [replace(case, notes=[*case.notes, note]) for case in cases]

    def deepened(
        self,
        cases: list[Case],
        own: Sequence[Sequence[int]],
        attributed: Sequence[Array | None] = (),
    ) -> list[Case]:
        """With the matches by meaning added, under --deep."""
        if not (model := self.settings.model):
            return cases
        from plagcheck.detect.deep_search import DeepSearch

        search = DeepSearch(self.pool, self.settings, model, self.source_reasons, self.vectors)
        return search.deepened(cases, own, attributed or [None] * len(cases))

    def aligned(
        self,
        documents: Sequence[Document],
        own: Sequence[Sequence[int]],
        attributed: Sequence[Array | None] = (),
    ) -> list[Case]:
        """The lexical matches. `attributed` gives each document's reasons to pass over tokens."""
        attributed = attributed or [None] * len(documents)
        settings, pool = self.settings, self.pool
        survey = Survey(self.index, [each.text for each in documents], own, settings.min_words)
        tokens, bounds = split(survey.tokens), survey.tokens.bounds
        suspects = list(map(partial(prepare, settings=settings), documents, tokens))
        texts = [suspect.analysis for suspect in suspects]
        runs, common = sharing(survey, texts, own, pool, settings.ignore_common)
        suspects = [each.excluding(*more) for each, *more in zip(suspects, common, attributed)]
        leads: Sequence[tuple[Hunches, Clues] | None] = [None] * len(documents)
        if not settings.verbatim_only:
            clues = survey.clues(np.concatenate([each.reasons for each in suspects]) == 0)
            by_text = (clues.of_text(*span) for span in pairwise(bounds.tolist()))
            words = sum(shard.totals["words"] for shard in self.index.shards)
            leads = list(zip(hunches_from(clues, bounds, words).by_text(len(documents)), by_text))
        chosen = list(map(self._candidates, suspects, runs, leads, own))
        # Sources too are tokenized a batch at a time, as long as that takes little memory.
        wanted = [
            (w, s.analysis.language) for s, each in zip(suspects, chosen) for w in each.windows
        ]
        if sum(len(window.blocks) for window, _ in wanted) <= limits.PREFETCHED_BLOCKS:
            pool.sources(wanted)
        cases, containments = [], survey.containments().tolist()
        for at, (suspect, lead) in enumerate(zip(suspects, leads)):
            if not survey.ngram_counts[at]:
                cases.append(Case(suspect, [], 0, [too_short(self.index.settings.spec)]))
                continue
            findings = list(self._findings(suspect, chosen[at], lead[1] if lead else None, own[at]))
            cases.append(Case(suspect, findings, containments[at], self._notes(chosen[at])))
        return cases

    def _candidates(
        self,
        suspect: Suspect,
        runs: SharedRuns,
        leads: tuple[Hunches, Clues] | None,
        own: Sequence[int],
    ) -> Candidates:
        if whole := everything(self.index, own):
            return Candidates(dict.fromkeys(whole, True))
        return candidates(self.index, suspect, runs, leads, self.most_sources)

    def _notes(self, chosen: Candidates) -> list[Note]:
        if not chosen.is_capped:
            return []
        message = (
            f"some text is in more than {self.most_sources} sources, and not all are listed. "
            "If it is boilerplate, use --ignore-common or --template"
        )
        return [Note("many-sources", message)]

    def _findings(
        self, suspect: Suspect, chosen: Candidates, clues: Clues | None, own: Sequence[int]
    ) -> Iterator[Finding]:
        if not chosen.windows:
            return
        ours, pool, seen = suspect.analysis, self.pool, set()
        sources = pool.sources([(window, ours.language) for window in chosen.windows])
        for number, group in groupby(sources, lambda source: source.window.document):
            windows = list(group)
            if len(self.index.shards) > 1:
                if (entry := (windows[0].name, self.index.digest(number))) in seen:
                    continue  # two of the indexes hold it
                seen.add(entry)
            found = []
            for source in windows:
                loosely = clues is not None and chosen.windows[source.window]
                others = self._background(ours, source, clues, own) if clues and loosely else None
                aligned = partial(
                    align, ours, min_words=suspect.min_words, background=others, loosely=loosely
                )
                reasons = partial(self.source_reasons, source)
                found.append(
                    findings_in(
                        suspect, source.analysis, source.name, self.settings, aligned, reasons
                    )
                )
            yield from without_repeats(found, len(ours), tuning.RUN_WORDS)

    def _known(self, source: Source) -> Known:
        if source.known is None or source.known.settings != self.settings:
            source.known = Known(self.settings)
        return source.known

    def _survey(self, source: Source) -> Survey:
        text = source.analysis.excerpt.text
        return Survey(self.index, [text], [self.pool.barred(source)], self.settings.min_words)

    def _background(
        self, suspect: Analysis, source: Source, clues: Clues, own: Sequence[int]
    ) -> Background | None:
        pool, number = self.pool, source.window.document
        if pool.others(own) - 1 < limits.FEWEST_FOR_BACKGROUND:
            return None

        def source_clues() -> Clues:
            known = self._known(source)
            if known.clues is None:
                survey = self._survey(source)
                known.clues = survey.clues(self.source_reasons(source, survey) == 0)
            return known.clues

        parties = [*own, *pool.by_same_writer(number)]
        blocks = partial(pool.blocks, suspect.language)
        return Background(
            suspect, source.analysis, clues, source_clues, number, parties, self.writers, blocks
        )

    def source_reasons(self, source: Source, survey: Survey | None = None) -> Array:
        """Why each of a source's tokens would be excluded, if it were a suspect."""
        theirs, settings, known = source.analysis, self.settings, self._known(source)
        if known.reasons is not None:
            return known.reasons
        reasons = source_reasons(theirs, settings)
        own = [self.pool.barred(source)]
        if settings.ignore_common is not None:
            survey = survey or self._survey(source)
            _, (common,) = sharing(survey, [theirs], own, self.pool, settings.ignore_common, True)
            if common is not None:
                reasons[(reasons == 0) & (common > 0)] = REASONS.index("common")
        if self.readings or self.earlier:
            _, (case,) = in_sources(self, [Document("", theirs.excerpt.text)], own)[-1]
            reasons = np.where(reasons, reasons, case.attributed())
        known.reasons = reasons
        return reasons


def check_all(checker: Checker, inputs: Iterable[Input], job: Job) -> Iterator[Result | Failure]:
    tasks = batches(inputs, job.reading, BATCH_BYTES)
    return logged(job.workers.map(checker, tasks), job)


def logged(
    outcomes: Iterable[Sequence[Result | Failure | Skipped]], job: Job
) -> Iterator[Result | Failure]:
    done = 0
    for batch in outcomes:
        for outcome in batch:
            if isinstance(outcome, Skipped):
                job.log.skipped.append(outcome.name)
                continue
            if isinstance(outcome, Failure):
                job.log.failures.append(outcome)
            done += 1
            yield outcome
        job.progress("Checking", done, None)
