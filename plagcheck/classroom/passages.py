"""Turning a passage round and cutting it down, so that a case can show both sides' evidence."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

from plagcheck.detect.result import REWORDED, Passage, Result, SentencePair
from plagcheck.text.spans import Span, is_mostly_in
from plagcheck.text.tokens import count_words, tokenize

_MIN_ADDED_SIMILARITY = 0.5
"""A looser pair of sentences that only one side's check made is more likely chance than copying."""


def reversed_passage(passage: Passage, suspect: Result) -> Passage:
    """The same passage as its source sees it."""
    return Passage(
        start=passage.source_start or 0,
        end=passage.source_end or 0,
        line=passage.source_line or 1,
        end_line=passage.source_end_line or 1,
        words=passage.words,
        kind=passage.kind,
        source=suspect.document,
        source_start=passage.start,
        source_end=passage.end,
        source_line=passage.line,
        source_end_line=passage.end_line,
        page=passage.source_page,
        source_page=passage.page,
        fingerprint=passage.fingerprint,
        source_text=suspect.text[passage.start : passage.end],
        similarity=passage.similarity,
        sentences=tuple(
            SentencePair(each.source_start, each.source_end, each.start, each.end, each.similarity)
            for each in sorted(passage.sentences, key=lambda each: each.source_start)
        ),
        renamed=tuple((theirs, ours) for ours, theirs in passage.renamed),
    )


def _part(passage: Passage, text: str, sentences: Sequence[SentencePair]) -> Passage:
    """A passage of `text`, cut down to sentences that are neighbours on both sides."""
    start, end = sentences[0].start, sentences[-1].end
    first, last = sentences[0].source_start, sentences[-1].source_end
    theirs, origin = passage.source_text or "", passage.source_start or 0
    line = passage.line + text.count("\n", passage.start, start)
    source_line = (passage.source_line or 1) + theirs.count("\n", 0, first - origin)
    theirs = theirs[first - origin : last - origin]
    return replace(
        passage,
        start=start,
        end=end,
        line=line,
        end_line=line + text.count("\n", start, end),
        words=count_words(tokenize(text[start:end]).sizes[-1]),
        source_start=first,
        source_end=last,
        source_line=source_line,
        source_end_line=source_line + theirs.count("\n"),
        source_text=theirs,
        similarity=round(fmean(each.similarity for each in sentences), 6),
        sentences=tuple(sentences),
    )


def parts_outside(passage: Passage, text: str, shown: Sequence[Span]) -> Iterator[Passage]:
    """The parts of a passage of `text` that lie mostly outside the spans `shown`."""

    def is_outside(each: Passage | SentencePair) -> bool:
        return not is_mostly_in((each.start, each.end), shown)

    if not passage.sentences and is_outside(passage):
        yield passage
    least = _MIN_ADDED_SIMILARITY if passage.kind == REWORDED else 0
    theirs, origin = passage.source_text or "", passage.source_start or 0
    runs: list[list[SentencePair]] = []
    for each in passage.sentences:
        if each.similarity < least or not is_outside(each):
            continue
        if runs and (last := runs[-1][-1]).source_end <= each.source_start:
            between = theirs[last.source_end - origin : each.source_start - origin]
            if not any(map(str.isalnum, between + text[last.end : each.start])):
                runs[-1].append(each)
                continue
        runs.append([each])
    yield from (_part(passage, text, run) for run in runs)
