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
from plagcheck.index.catalog import digest_of
from plagcheck.index.job import Job
from plagcheck.index.keys import PHRASE, keys_of
from plagcheck.index.lookup import Shards
from plagcheck.index.own import own_entries
from plagcheck.readers.discovery import Found, Input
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
        views = [
            (view, hashed, stored.spec.of(hashed, spelled=index.has_exact_filter))
            for view, hashed in index.by_hashing(document.text, tokens)
        ]
        views = [(view, hashed, ngrams) for view, hashed, ngrams in views if len(ngrams)]
        if not views:
            return score(
                prepare(document, tokens, settings), [], 0, settings, [too_short(stored.spec)]
            )
        own = own_entries(index, document, self.home) if settings.skip_self else []
        if stored.filter_only:
            return self._by_filter(document, tokens, views, own)
        is_phrases = stored.spec == PHRASE
        retrievals, held = [], []
        for view, hashed, ngrams in views:
            screened = view.screen(ngrams.items)
            keys = keys_of(hashed, stored.spec, ngrams)
            retrievals.append(Retrieval(view, keys, screened if is_phrases else None, own))
            # The false positives of many filters would add up, so their hits are confirmed.
            confirm = is_phrases and len(screened) > 1
            held.append(retrievals[-1].held if confirm else screened.any(axis=0))
        suspect = prepare(document, tokens, settings, self._common(own, tokens, retrievals))
        windows = [w for each in retrievals for w in each.windows(suspect, self.most_sources)]
        findings = list(self._findings(suspect, windows, partial(self._common, own)))
        message = (
            f"some text is in more than {self.most_sources} sources, and not all are listed. "
            "If it is boilerplate, use --ignore-common or --template"
        )
        is_capped = any(each.is_capped for each in retrievals)
        notes = [Note("many-sources", message)] if is_capped else []
        return score(suspect, findings, _containment(held), settings, notes)

    def _common(
        self, own: list[int], tokens: Tokens, retrievals: Sequence[Retrieval] = ()
    ) -> Array | None:
        """A mask of the tokens that --ignore-common excludes."""
        most, least = self.settings.ignore_common, self.settings.min_words
        if most is None:
            return None
        retrievals = retrievals or [
            Retrieval(self.index, keys_of(tokens, PHRASE, PHRASE.of(tokens)), None, own)
        ]
        masks = [each.common_tokens(len(tokens), most, least) for each in retrievals]
        common: Array = np.any(masks, axis=0)
        return common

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
        self,
        document: Document,
        tokens: Tokens,
        views: Sequence[tuple[Shards, Tokens, Ngrams]],
        own: list[int],
    ) -> Result:
        suspect = prepare(document, tokens, self.settings)
        matches, notes, held = [], [], []
        for view, _, ngrams in views:
            screened = view.screen(ngrams.items)
            held.append(screened.any(axis=0))
            for entry in own:
                shard, _number = view.owner(entry)
                counting = shard.screen.filter
                if view.digest(entry) != digest_of(document.text):
                    raise SettingError(
                        f"{document.name} has changed since it went into the filter-only index "
                        f"{shard.path}, so --skip-self cannot leave it out. Build the index again"
                    )
                if isinstance(counting, CountingBloomFilter):
                    screened[view.shards.index(shard)] &= counting.count_many(ngrams.items) > 1
            found, said = probable_matches(
                view, suspect, ngrams, screened.any(axis=0), self.settings.min_words
            )
            matches.append(list(map(Finding, found)))
            notes += [note for note in said if note not in notes]
        findings = matches[0] if len(matches) == 1 else list(_without_repeats(matches, suspect))
        return score(suspect, findings, _containment(held), self.settings, notes)


def _containment(held: list[Array]) -> float:
    """The share of n-grams that any view holds. Views may differ in their character n-grams."""
    if len({len(each) for each in held}) > 1:
        return max(float(each.mean()) for each in held)
    return float(np.any(held, axis=0).mean())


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
