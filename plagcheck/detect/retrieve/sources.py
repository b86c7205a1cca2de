"""Reading the chosen stretches of sources, with their own excluded words marked.

A rewording of a template or of common wording differs from that text, so it cannot be marked in
the suspect. It is marked in the source instead, where it stands verbatim.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from plagcheck.core.arrays import Bytes, distinct, tally
from plagcheck.detect.corpus import IndexCorpus, Window
from plagcheck.detect.prepare.suspect import template_reasons, tokens_in
from plagcheck.detect.retrieve.common_wording import runs_and_holders
from plagcheck.detect.retrieve.rare_ngrams import RareNgramHits, find_rare_hits
from plagcheck.detect.settings import Settings
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Reason
from plagcheck.detect.tuning import RETRIEVAL
from plagcheck.index.lookup import Shards
from plagcheck.index.postings import BLOCK_BITS
from plagcheck.index.search import BatchLookup
from plagcheck.readers.document import Document


@dataclass(frozen=True, eq=False)
class SourceText:
    """A stretch of a source, with the Reason of each token."""

    name: str
    text: AnalysedText
    reasons: Bytes
    document: int = 0
    index: Shards | None = None
    own: Sequence[int] = ()
    """The documents of the index that this source would not find if it were a suspect."""

    @classmethod
    def of(cls, document: Document, language: str | None, settings: Settings) -> SourceText:
        text = AnalysedText.of(document, language)
        return cls(document.name, text, template_reasons(text, settings))

    def __len__(self) -> int:
        return len(self.text)

    @cached_property
    def counted(self) -> AnalysedText:
        """The text without its excluded words. A match here counts against the suspect."""
        return self.text.masked(self.reasons == 0)

    @cached_property
    def excluded(self) -> AnalysedText:
        """Only the template and common wording. A match here is excluded from the suspect too."""
        return self.text.masked((self.reasons > 0) & (self.reasons != Reason.ATTRIBUTED))

    @cached_property
    def rare_hits(self) -> RareNgramHits:
        assert self.index is not None
        lookup = BatchLookup(self.index, [self.text.excerpt.text], [self.own])
        return find_rare_hits(lookup, self.reasons == 0)

    @cached_property
    def copies(self) -> list[int]:
        """The other documents that have nearly all of this text, the closest first."""
        hits = self.rare_hits
        documents, counts = tally(
            distinct(hits.block_ids >> BLOCK_BITS << 32 | hits.positions) >> 32
        )
        needed = RETRIEVAL.copy_share * np.count_nonzero(self.reasons == 0)
        order = np.argsort(-counts, kind="stable")
        return list(map(int, documents[order][counts[order] >= needed]))


def read_sources(
    windows: Sequence[Window], corpus: IndexCorpus, settings: Settings
) -> list[SourceText]:
    return corpus.source_cache.get(windows, partial(_read, corpus=corpus, settings=settings))


def _read(windows: list[Window], corpus: IndexCorpus, settings: Settings) -> list[SourceText]:
    index, texts, numbers = corpus.index, corpus.read(windows), [w.document for w in windows]
    own = [[*corpus.by_same_writer(number), *corpus.excluded_documents] for number in numbers]
    reasons = [template_reasons(text, settings) for text in texts]
    if settings.ignore_common is not None:
        lookup = BatchLookup(index, [text.excerpt.text for text in texts], own)
        found = runs_and_holders(lookup, texts, corpus, settings, are_members=True)
        for each, (_, holders) in zip(reasons, found):
            if holders is not None:
                each[(each == 0) & (holders > 0)] = Reason.COMMON
    for number, text, each in zip(numbers, texts, reasons):
        if spans := corpus.attributed.get(number):
            each[(each == 0) & tokens_in(text, spans)] = Reason.ATTRIBUTED
    return [
        SourceText(index.name(number), text, each, number, index, others)
        for number, text, each, others in zip(numbers, texts, reasons, own)
    ]


def without_twins(windows: Sequence[Window], index: Shards) -> Iterator[Window]:
    """Where two indexes hold the same document, only the windows of the first are kept."""
    first: dict[tuple[str, bytes], int] = {}
    for window in windows:
        number = window.document
        if len(index.shards) == 1 or (
            first.setdefault((index.name(number), index.digest(number)), number) == number
        ):
            yield window
