"""From a match in tokens to a Passage, with its offsets, lines and credit."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from plagcheck.apparatus.credit import Credit, Given
from plagcheck.core.hashing import hash_bytes
from plagcheck.detect.result import (
    PARAPHRASED,
    PROBABLE,
    REWORDED,
    TRANSLATED,
    VERBATIM,
    Citation,
    Passage,
    SentencePair,
)
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Finding
from plagcheck.readers.document import Document
from plagcheck.text.lines import Excerpt
from plagcheck.text.tokens import count_words

_CONTEXT = 200  # characters of the source kept on either side of a passage
_MAX_PUNCTUATION = 3


def _punctuation(text: str, edge: int, step: int) -> str:
    """The marks that cling to a word, going outward from its edge."""
    outward = text[edge : edge + 4] if step > 0 else text[max(0, edge - 4) : edge][::-1]
    count = 0
    for mark in outward[:_MAX_PUNCTUATION]:
        if unicodedata.category(mark) not in ("Po", "Pi", "Pf", "Pe" if step > 0 else "Ps"):
            break
        count += 1
    joins_words = outward[count : count + 1].isalnum() and (step < 0 or outward[:1].isascii())
    return "" if joins_words else outward[:count]


def _offsets(finding: Finding, suspect: AnalysedText) -> list[list[int]]:
    """A passage's span in each text. Verbatim ones take in only the marks that both texts have."""
    match = finding.match
    sides = [(suspect, match.start, match.end)]
    sides += [(finding.source, match.source_start, match.source_end)] if finding.source else []
    spans = [[int(t.tokens.starts[a]), int(t.tokens.ends[b - 1])] for t, a, b in sides]
    for edge, step in ((0, -1), (1, 1)):
        marks = [_punctuation(s[0].excerpt.text, span[edge], step) for s, span in zip(sides, spans)]
        while match.verbatim and marks[0] != marks[-1]:
            marks = [each[: max(map(len, marks)) - 1] for each in marks]
        for span, each in zip(spans, marks):
            span[edge] += step * len(each)
    return spans


def is_verbatim(finding: Finding, suspect: AnalysedText) -> bool:
    match = finding.match
    if match.verbatim or finding.source is None:
        return True
    copied = finding.source.tokens.hashes[match.source_tokens]
    return np.array_equal(suspect.tokens.hashes[match.tokens], copied)


def _sentence_pairs(finding: Finding, suspect: AnalysedText, offset: int) -> Iterator[SentencePair]:
    for pair in finding.match.sentences:
        (start, end), (first, last) = _offsets(replace(finding, match=pair), suspect)
        yield SentencePair(start, end, offset + first, offset + last, round(pair.weight, 3))


def _kind_and_similarity(finding: Finding) -> tuple[str, float]:
    """Of a finding that is not verbatim. One that was found by meaning has no similarity yet."""
    if finding.similarity is not None:
        return REWORDED, min(0.999, finding.similarity)
    pairs = finding.match.sentences
    similarity = sum(pair.weight * len(pair) for pair in pairs) / sum(map(len, pairs))
    return TRANSLATED if finding.match.is_translated else PARAPHRASED, similarity


def place_in_file(passage: Passage, document: Document, excerpt: Excerpt) -> Passage:
    """In a document of several files, a passage's lines are those of the file where it starts."""
    if not document.files:
        return passage
    end = next((at for at, _ in document.files if passage.start < at < passage.end), passage.end)
    file = document.included_file_at(passage.start)
    return replace(passage, file=file, end_line=excerpt.line_at(end - 1))


def _citation(excerpt: Excerpt, start: int, end: int) -> Citation:
    text = " ".join(excerpt.text[start:end].split())
    before = " ".join(excerpt.text[max(0, start - 40) : start].split()[-3:])
    if text.startswith("(") and text[1:5].isdecimal():  # The author stands before the year.
        text = f"{before if before.endswith('al.') else before.rpartition(' ')[2]} {text}"
    elif not text.startswith(("[", "(", "（")) and not text[:1].isalpha():
        text = f'{text or "the mark"} after "{before}"'
    return Citation(start, end, excerpt.line_at(start), text)


def passage_of(finding: Finding, suspect: AnalysedText, credit: Credit | None) -> Passage:
    """Code has no `credit`, as it is not quoted or cited."""
    match, ours, hashes = finding.match, suspect.excerpt, suspect.tokens.hashes
    (start, end), *others = _offsets(finding, suspect)
    named = (finding.name or "").encode("utf-8", "surrogatepass")
    around = ""  # a citation that the source has too was copied along, and is no credit
    if finding.source is not None:
        first, last = others[0]
        around = finding.source.excerpt.text[max(0, first - _CONTEXT) : last + _CONTEXT]
    given = credit.of(start, end, around) if credit else Given()
    words = count_words(suspect.tokens.sizes[match.end] - suspect.tokens.sizes[match.start])
    passage = Passage(
        start,
        end,
        ours.line_at(start),
        ours.line_at(end - 1),
        words,
        PROBABLE,
        page=ours.page_at(start),
        fingerprint=f"{hash_bytes(hashes[match.tokens].tobytes() + named):016x}",
        quoted=given.quoted,
        cited=given.cited,
        cited_words=words if given.cited else round(words * given.cited_share),
        citations=tuple(_citation(ours, *span) for span in given.citations),
    )
    if finding.source is None:
        return passage
    theirs, (first, last) = finding.source.excerpt, others[0]
    kind, similarity = VERBATIM, 1.0
    sentences: tuple[SentencePair, ...] = ()
    if not is_verbatim(finding, suspect):
        kind, similarity = _kind_and_similarity(finding)
        sentences = tuple(_sentence_pairs(finding, suspect, theirs.offset))
    return replace(
        passage,
        kind=kind,
        similarity=round(similarity, 3),
        sentences=sentences,
        renamed=finding.renamed,
        source=finding.name,
        source_start=theirs.offset + first,
        source_end=theirs.offset + last,
        source_line=theirs.line_at(first),
        source_end_line=theirs.line_at(last - 1),
        source_page=theirs.page_at(first),
        source_text=theirs.text[first:last],
        source_before=theirs.text[max(0, first - _CONTEXT) : first],
        source_after=theirs.text[last : last + _CONTEXT],
    )
