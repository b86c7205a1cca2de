"""A document on its way through the pipeline, with the words that do not count marked."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from plagcheck.apparatus.credit import Credit
from plagcheck.apparatus.parts import find_apparatus
from plagcheck.apparatus.quotes import quotations
from plagcheck.core.arrays import Bytes, Ints, Mask, covered
from plagcheck.detect.settings import APPARATUS, Settings
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Finding, Reason
from plagcheck.detect.texts.verbatim import verbatim_runs
from plagcheck.detect.tuning import ALIGNMENT
from plagcheck.readers.document import Document
from plagcheck.text.notes import Note
from plagcheck.text.spans import Span
from plagcheck.text.tokens import WORD, Tokens, tokenize_apart


@dataclass(frozen=True)
class Suspect:
    """What is known about a document so far. Each step returns a new one."""

    document: Document
    text: AnalysedText
    reasons: Bytes
    """The Reason of each token. `text` is masked to match."""
    min_words: int
    """The shortest passage, or the text's own length if that is less."""
    holders: Ints | None = None
    """For each token of common wording, how many documents have it."""
    findings: tuple[Finding, ...] = ()
    containment: float = 0.0
    notes: tuple[Note, ...] = ()
    code: str | None = None
    """The programming language, if the tokens are those of a program."""

    def with_reasons(self, reasons: Bytes) -> Suspect:
        return replace(self, reasons=reasons, text=self.text.masked(reasons == 0))

    def excluding(self, tokens: Mask, reason: Reason) -> Suspect:
        """Exclude more tokens. One that is excluded already keeps its reason."""
        return self.with_reasons(self.reasons + np.uint8(reason) * (tokens & (self.reasons == 0)))

    def with_common_wording(self, holders: Ints | None) -> Suspect:
        if holders is None or not holders.any():
            return self
        most = holders if self.holders is None else np.maximum(holders, self.holders)
        return replace(self.excluding(holders > 0, Reason.COMMON), holders=most)

    def for_corpus(self, rank: int) -> Suspect:
        """Exclude the tokens that were found in the corpora before this one, and only those."""
        if not self.findings:
            return self
        reasons = self.reasons * (self.reasons != Reason.ATTRIBUTED)
        for finding in (each for each in self.findings if each.corpus < rank):
            span = reasons[finding.match.tokens]
            span[span == 0] = Reason.ATTRIBUTED
        return self.with_reasons(reasons)

    def with_findings(self, findings: Iterable[Finding], rank: int) -> Suspect:
        ranked = [replace(each, corpus=rank) if rank else each for each in findings]
        return replace(self, findings=(*self.findings, *ranked)) if ranked else self

    def with_retrieval(self, containment: float, notes: Iterable[Note]) -> Suspect:
        merged = tuple(dict.fromkeys([*self.notes, *notes]))
        return replace(self, containment=containment, notes=merged)


def prepare(documents: Sequence[Document], settings: Settings) -> list[Suspect]:
    """Tokenize a batch, and mark what the settings exclude. A repeated document is done once."""
    distinct = {id(document): document for document in documents}
    tokenized = zip(distinct.items(), tokenize_apart([each.text for each in distinct.values()]))
    suspects = {key: _prepare(each, tokens, settings) for (key, each), tokens in tokenized}
    return [suspects[id(document)] for document in documents]


def _prepare(document: Document, tokens: Tokens, settings: Settings) -> Suspect:
    text = AnalysedText(document.excerpt(), tokens, "")
    reasons = template_reasons(text, settings)
    for reason, spans in sorted(_excluded_spans(document, settings.excluded).items()):
        reasons[tokens_in(text, spans) & (reasons == 0)] = reason
    min_words = min(settings.min_words, _whole_words(text))
    suspect = Suspect(document, text.masked(reasons == 0), reasons, min_words)
    if not document.material:
        return suspect
    holders = tokens_in(text, document.material) * np.int64(document.material_holders)
    return suspect.with_common_wording(holders)


def tokens_in(text: AnalysedText, spans: Sequence[Span]) -> Mask:
    """A mask of the tokens that start within spans of the document's characters."""
    edges = np.array(spans, np.int64).reshape(-1, 2).T - text.excerpt.offset
    return covered(len(text), *text.tokens.starts.searchsorted(edges))


def _excluded_spans(document: Document, names: Sequence[str]) -> dict[Reason, list[Span]]:
    spans: dict[Reason, list[Span]] = {}
    if "quotes" in names:
        spans[Reason.QUOTES] = [*document.quotes, *quotations(document.text)]
    if "cited" in names:
        spans[Reason.CITED] = Credit(document).cited_quotations()
    if "marked" in names:
        spans[Reason.MARKED] = list(document.marked)
    if any(name in APPARATUS for name in names):
        for start, end, kind in find_apparatus(document):
            if kind in names:
                spans.setdefault(Reason[kind.upper()], []).append((start, end))
    return spans


def _whole_words(text: AnalysedText) -> int:
    return max(1, int(text.tokens.sizes[-1]) // WORD)


_analyse_template = lru_cache(maxsize=32)(AnalysedText.of)


def template_reasons(text: AnalysedText, settings: Settings) -> Bytes:
    """Reason.TEMPLATE for each token in a verbatim run from a template, and NONE for the rest."""
    reasons = np.zeros(len(text), np.uint8)
    for template in map(_analyse_template, settings.templates):
        lengths = _whole_words(text), _whole_words(template)
        for run in verbatim_runs(
            text, template, min(settings.min_words, ALIGNMENT.run_words, *lengths)
        ):
            reasons[run.tokens] = Reason.TEMPLATE
    return reasons


EMPTY_INDEX = Note("empty-index", "the index holds no documents, so nothing can match")


def too_short(unit: object) -> Note:
    return Note("too-short", f"too short to check: it holds no {unit}")
