"""Checking suspects against an index."""

from __future__ import annotations

import os
import weakref
from collections import OrderedDict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import groupby

import numpy as np

from plagcheck.core.arrays import Array
from plagcheck.core.filters.counting import CountingBloomFilter
from plagcheck.detect.align import tuning
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.exclude.findings import FindCommon, Finding, findings_in
from plagcheck.detect.exclude.suspect import Suspect, prepare
from plagcheck.detect.result import Result
from plagcheck.detect.retrieve import limits
from plagcheck.detect.retrieve.candidates import Retrieval, Window
from plagcheck.detect.retrieve.filter_only import probable_matches
from plagcheck.detect.score.scoring import score, too_short
from plagcheck.detect.settings import CheckSettings
from plagcheck.errors import SettingError
from plagcheck.index.catalog import digest_of, identity_of
from plagcheck.index.job import Job
from plagcheck.index.keys import PHRASE, keys_of
from plagcheck.index.lookup import Shards
from plagcheck.readers.discovery import STDIN, Found, Input
from plagcheck.readers.document import Document, Failure, ReadOptions, Skipped
from plagcheck.readers.reading import batches, read_batch
from plagcheck.text.ngrams import Ngrams
from plagcheck.text.notes import Note
from plagcheck.text.tokens import Tokens, tokenize

_BATCH_BYTES = 120_000
_CACHED_TOKENS = 600_000  # about 100 MB for each process


class _Sources:
    """Analysed windows, kept because the suspects of one run tend to share their sources."""

    def __init__(self) -> None:
        self._kept: OrderedDict[tuple[Window, str | None], Analysis] = OrderedDict()
        self._tokens = 0

    def get(self, index: Shards, window: Window, language: str | None) -> Analysis:
        analysis = self._kept.pop((window, language), None)
        if analysis is None:
            shard, number = index.owner(window.document)
            excerpt = shard.texts.excerpt(number, window.blocks)
            analysis = Analysis(excerpt, tokenize(excerpt.text), language)
            self._tokens += len(analysis) + 100
        while self._kept and self._tokens > _CACHED_TOKENS:
            self._tokens -= len(self._kept.popitem(last=False)[1]) + 100
        self._kept[window, language] = analysis
        return analysis


_SOURCES: weakref.WeakKeyDictionary[Shards, _Sources] = weakref.WeakKeyDictionary()


@dataclass(frozen=True)
class Checker:
    """Also the task that a worker runs on a batch. `home` is where names are relative to."""

    index: Shards
    settings: CheckSettings
    reading: ReadOptions = field(default_factory=ReadOptions)
    most_sources: int = limits.MOST_SOURCES
    home: str = field(default_factory=os.getcwd)

    def __post_init__(self) -> None:
        stored, path = self.index.settings, self.index.shards[0].path
        if stored.filter_only and self.settings.ignore_common is not None:
            raise SettingError(f"--ignore-common needs a full index, and {path} is filter-only")
        if stored.filter_only and self.settings.skip_self and stored.filter != "counting":
            raise SettingError(
                f"--skip-self needs a full index or a counting filter, unlike {path}"
            )

    def __call__(self, batch: list[Found]) -> list[Result | Failure | Skipped]:
        outcomes = read_batch(batch, self.reading)
        return [self.check(each) if isinstance(each, Document) else each for each in outcomes]

    def check(self, document: Document) -> Result:
        result = self._check(document)
        if len(self.index):
            return result
        note = Note("empty-index", "the index holds no documents, so nothing can match")
        return replace(result, notes=(*result.notes, note))

    def _check(self, document: Document) -> Result:
        index, settings, stored = self.index, self.settings, self.index.settings
        tokens = tokenize(document.text)
        ngrams = stored.spec.of(tokens, spelled=index.has_exact_filter)
        if not len(ngrams):
            return score(
                prepare(document, tokens, settings), [], 0, settings, [too_short(stored.spec)]
            )
        screened = index.screen(ngrams.items)
        if stored.filter_only:
            return self._by_filter(document, tokens, ngrams, screened)
        is_phrases = stored.spec == PHRASE
        keys = keys_of(tokens, stored.spec, ngrams)
        own = self._own(document)
        retrieval = Retrieval(index, keys, screened if is_phrases else None, own)
        suspect = prepare(document, tokens, settings, self._common(own, tokens, retrieval))
        windows = retrieval.windows(suspect, self.most_sources)
        findings = list(self._findings(suspect, windows, partial(self._common, own)))
        # The false positives of many filters would add up, so their hits are confirmed.
        held = retrieval.held if is_phrases and len(screened) > 1 else screened.any(axis=0)
        message = (
            f"some text is in more than {self.most_sources} sources, and not all are listed. "
            "If it is boilerplate, use --ignore-common or --template"
        )
        notes = [Note("many-sources", message)] if retrieval.is_capped else []
        return score(suspect, findings, float(held.mean()), settings, notes)

    def _common(
        self, own: list[int], tokens: Tokens, retrieval: Retrieval | None = None
    ) -> Array | None:
        """A mask of the tokens that --ignore-common excludes."""
        most, least = self.settings.ignore_common, self.settings.min_words
        if most is None:
            return None
        if retrieval is None:
            retrieval = Retrieval(self.index, keys_of(tokens, PHRASE, PHRASE.of(tokens)), None, own)
        return retrieval.common_tokens(len(tokens), most, least)

    def _own(self, document: Document) -> list[int]:
        """The suspect's own entries: the same path, however it was spelled."""
        if not self.settings.skip_self:
            return []
        numbers, path = self.index.numbers(self.home), identity_of(document.name, self.home)
        if document.name == STDIN:  # any text may have had that name
            digest = digest_of(document.text)
            return [each for each in numbers.get(path, []) if self.index.digest(each) == digest]
        own = numbers.get(path) or numbers.get(identity_of(os.path.realpath(path), self.home), [])
        for shard in self.index.shards if not own else ():
            # An index that was built in its own folder names its documents from there.
            folder = os.path.dirname(shard.container.location)
            if path.startswith(os.path.normcase(folder) + os.sep):
                as_named = identity_of(path[len(folder) + 1 :], self.home)
                own = own or ([] if os.path.exists(as_named) else numbers.get(as_named, []))
        return own

    def _findings(
        self, suspect: Suspect, windows: Sequence[Window], find_common: FindCommon
    ) -> Iterator[Finding]:
        sources = _SOURCES.setdefault(self.index, _Sources())
        seen = set()
        for document, group in groupby(windows, lambda window: window.document):
            name = self.index.name(document)
            if (entry := (name, self.index.digest(document))) in seen:
                continue  # two of the indexes hold it
            seen.add(entry)
            found = []
            for window in group:
                source = sources.get(self.index, window, suspect.analysis.language)
                found.append(findings_in(suspect, source, name, self.settings, find_common))
            yield from found[0] if len(found) == 1 else _without_repeats(found, suspect)

    def _by_filter(
        self, document: Document, tokens: Tokens, ngrams: Ngrams, screened: Array
    ) -> Result:
        containment = float(screened.any(axis=0).mean())
        for own in self._own(document):
            shard, _ = self.index.owner(own)
            counting = shard.screen.filter
            if self.index.digest(own) != digest_of(document.text):
                raise SettingError(
                    f"{document.name} has changed since it went into the filter-only index "
                    f"{shard.path}, so --skip-self cannot leave it out. Build the index again"
                )
            if isinstance(counting, CountingBloomFilter):
                screened[self.index.shards.index(shard)] = counting.count_many(ngrams.items) > 1
        suspect = prepare(document, tokens, self.settings)
        held, least = screened.max(axis=0), self.settings.min_words
        matches, notes = probable_matches(self.index, suspect, ngrams, held, least)
        return score(suspect, list(map(Finding, matches)), containment, self.settings, notes)


def _without_repeats(found: list[list[Finding]], suspect: Suspect) -> Iterator[Finding]:
    """Where one source has a passage twice, its longest match stands for both."""
    taken = np.zeros(len(suspect.analysis), bool)
    findings = (finding for window in found for finding in window)
    for finding in sorted(findings, key=lambda f: (f.reason, -len(f.match), not f.match.verbatim)):
        span = taken[finding.match.start : finding.match.end]
        if len(span) - np.count_nonzero(span) >= min(len(span), tuning.RUN_WORDS):
            span[:] = True
            yield finding


def check_all(checker: Checker, inputs: Iterable[Input], job: Job) -> Iterator[Result | Failure]:
    tasks = batches(inputs, job.reading, _BATCH_BYTES)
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
