"""Results as the data that the page's scripts read.

Texts and names stand once, in `strings`, and the source sides of passages once, in `matches`; all
else points to them by position. A class that shares its assignment wording would otherwise repeat
it for every pair of essays. Offsets count UTF-16 units, as JavaScript does.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from plagcheck.detect.result import Pair, Passage, Result, Source
from plagcheck.readers.document import Failure
from plagcheck.report.differences import Spans, differences
from plagcheck.report.style import harmless, percent
from plagcheck.text.notes import DISGUISES

Json = dict[str, Any]

_TWO_UNITS = re.compile("[\U00010000-\U0010ffff]")
_SURROGATE = re.compile("[\ud800-\udfff]")


def findings_of(outcomes: Sequence[Result | Failure], pairs: Sequence[Pair] | None) -> Json:
    tables = _Tables()
    partners: defaultdict[str, list[Pair]] = defaultdict(list)
    for pair in pairs or ():
        partners[pair.a].append(pair)
    documents = [
        {"name": harmless(outcome.document), "error": harmless(outcome.error)}
        if isinstance(outcome, Failure)
        else _document(_with_partners(outcome, partners[outcome.document]), tables)
        for outcome in outcomes
    ]
    ranked = None if pairs is None else [_pair(pair, tables) for pair in pairs]
    return {
        "documents": documents,
        "pairs": ranked,
        "matches": tables.matches,
        "strings": [_SURROGATE.sub("\ufffd", text) for text in tables.strings],
    }


class _Tables:
    def __init__(self) -> None:
        self.strings: dict[str, int] = {}
        self.matches: list[Json] = []
        self._match_places: dict[tuple[object, ...], int] = {}
        self._differences: dict[tuple[str, str], tuple[Spans, Spans]] = {}

    def string(self, text: str) -> int:
        return self.strings.setdefault(text, len(self.strings))

    def name(self, name: str) -> int:
        return self.string(harmless(name))

    def match(self, text: str, passage: Passage) -> int | None:
        if passage.source_text is None:
            return None
        sides = ours, theirs = text[passage.start : passage.end], passage.source_text
        before, after = passage.source_before or "", passage.source_after or ""
        key = (sides, before, after, passage.source_line, passage.source_page)
        if key not in self._match_places:
            if sides not in self._differences:
                self._differences[sides] = differences(ours, theirs)
            added, dropped = self._differences[sides]
            self._match_places[key] = len(self.matches)
            self.matches.append(
                {
                    "before": self.string(before),
                    "text": self.string(theirs),
                    "after": self.string(after),
                    "line": passage.source_line,
                    "page": passage.source_page,
                    "added": _spans(added, _units_in(ours)),
                    "dropped": _spans(dropped, _units_in(theirs)),
                }
            )
        return self._match_places[key]


def _units_in(text: str) -> Callable[[int], int]:
    wide = [found.start() for found in _TWO_UNITS.finditer(text)]
    return lambda offset: offset + bisect_left(wide, offset)


def _spans(spans: Iterable[tuple[int, int]], units: Callable[[int], int]) -> Spans:
    return [(units(start), units(end)) for start, end in spans]


def _with_partners(result: Result, pairs: Sequence[Pair]) -> Result:
    """A result names only so many sources for one stretch, but every pair needs its evidence."""
    named = {source.source for source in result.sources}
    missing = [pair for pair in pairs if pair.b not in named]
    if not missing:
        return result
    sources = [*result.sources, *(Source(pair.b, pair.a_score) for pair in missing)]
    return replace(
        result,
        sources=tuple(sorted(sources, key=lambda source: -source.score)),
        passages=(*result.passages, *(passage for pair in missing for passage in pair.passages)),
    )


def _document(result: Result, tables: _Tables) -> Json:
    units = _units_in(result.text)
    ranks: dict[str | None, int] = {each.source: rank for rank, each in enumerate(result.sources)}
    return {
        "name": harmless(result.document),
        "against": result.aligned_with and harmless(result.aligned_with),
        "text": tables.string(result.text),
        "words": result.words,
        "excludedWords": result.excluded_words,
        "score": result.score,
        "share": percent(result.score),
        "flagged": result.flagged,
        "sources": [
            {"name": tables.name(source.source), "share": percent(source.score)}
            for source in result.sources
        ],
        "passages": [
            {
                "start": units(passage.start),
                "end": units(passage.end),
                "line": passage.line,
                **({} if passage.page is None else {"page": passage.page}),
                "words": passage.words,
                "kind": passage.kind,
                "source": ranks.get(passage.source),
                "match": tables.match(result.text, passage),
            }
            for passage in result.passages
        ],
        "excluded": [
            {"start": units(each.start), "end": units(each.end), "reason": each.reason}
            for each in result.excluded
        ],
        "notes": [
            {
                "code": note.code,
                "message": harmless(note.message),
                "disguise": note.code in DISGUISES,
                "places": _spans(note.places, units),
            }
            for note in result.notes
        ],
    }


def _pair(pair: Pair, tables: _Tables) -> Json:
    return {
        "a": tables.name(pair.a),
        "b": tables.name(pair.b),
        "score": round(pair.score, 6),
        "share": percent(pair.score),
        "aShare": percent(pair.a_score),
        "bShare": percent(pair.b_score),
        "flagged": pair.flagged,
    }
