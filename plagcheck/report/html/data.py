"""Results as the data that the page's scripts read.

Texts and names stand once, in `strings`, and the source sides of passages once, in `matches`; all
else points to them by position. A class that shares its assignment wording would otherwise repeat
it for every pair of essays. Offsets count UTF-16 units, as JavaScript does.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace

from plagcheck.classroom.verdicts import reasons
from plagcheck.detect.result import Pair, Passage, Result, Source
from plagcheck.readers.decoding import SURROGATE
from plagcheck.readers.document import Failure
from plagcheck.report.common_wording import common_wording
from plagcheck.report.data import ReportData
from plagcheck.report.differences import differences
from plagcheck.report.findings import (
    MAX_SHORT_WORDS,
    MIN_LISTED_WORDS,
    NEAR_VERBATIM,
    group_findings,
    kind_of,
    shares_of,
)
from plagcheck.report.html.labels import Labels
from plagcheck.report.html.segments import optional_spans, segments
from plagcheck.report.output import Json
from plagcheck.report.style import harmless
from plagcheck.text.notes import DISGUISES
from plagcheck.text.spans import Span
from plagcheck.text.tokens import WORD

_TWO_UNITS = re.compile("[\U00010000-\U0010ffff]")


def page_data(
    report: ReportData, pairs: Sequence[Pair] | None, labels: Labels, recipient: str | None
) -> Json:
    tables, outcomes, settings = _Tables(labels), report.outcomes, report.settings
    documents = [
        _named(outcome.document, labels) | {"error": harmless(outcome.error)}
        if isinstance(outcome, Failure)
        else _document(outcome, tables, settings.excluded)
        for outcome in with_partners(outcomes, pairs or ())
    ]
    ranked = None if pairs is None else [_pair(pair, tables) for pair in pairs]
    results = [outcome for outcome in outcomes if isinstance(outcome, Result)]
    return {
        "run": {
            "threshold": settings.share_limit,
            "hasThreshold": settings.threshold is not None,
            "flagWords": settings.length_limit,
            "reasons": reasons(settings),
            "minWords": settings.min_words,
            "exclude": list(settings.excluded),
            "word": WORD,
            "maxShortWords": MAX_SHORT_WORDS,
            "minListedWords": MIN_LISTED_WORDS,
            "limits": report.limits,
            "author": recipient and harmless(recipient),
        },
        "documents": documents,
        "pairs": ranked,
        "skipped": [
            {"name": harmless(name), "author": labels.author(name)} for name in report.skipped
        ],
        "unreadSources": [
            {"name": harmless(failure.document), "error": harmless(failure.error)}
            for failure in report.unread_sources
        ],
        "common": [
            {"text": harmless(each.text), "documents": each.documents}
            for each in common_wording(results)
        ],
        "matches": tables.matches,
        "strings": [SURROGATE.sub("\ufffd", text) for text in tables.strings],
    }


class _Tables:
    def __init__(self, labels: Labels) -> None:
        self.labels = labels
        self.strings: dict[str, int] = {}
        self.matches: list[Json] = []
        self._match_places: dict[tuple[object, ...], int] = {}
        self._differences: dict[tuple[str, str], tuple[list[Span], list[Span]]] = {}

    def string(self, text: str) -> int:
        return self.strings.setdefault(text, len(self.strings))

    def name(self, name: str) -> int:
        return self.string(harmless(name))

    def match(self, text: str, passage: Passage, language: str | None) -> int | None:
        if passage.source_text is None:
            return None
        if language:
            self.matches.append(self._code(text[passage.start : passage.end], passage, language))
            return len(self.matches) - 1
        if passage.sentences and passage.kind != "reworded":
            self.matches.append(self._sentences(text, passage))
            return len(self.matches) - 1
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

    def _code(self, ours: str, passage: Passage, language: str) -> Json:
        """A match in a program. What differs from the source is the renamed names."""
        from plagcheck.report.highlighting import rest_of_lines

        theirs, renamed = passage.source_text or "", dict(passage.renamed)
        before, after = rest_of_lines(passage.source_before or "", passage.source_after or "")
        marked = _highlights(ours, language, renamed) if renamed else []
        return {
            "before": self.string(before),
            "text": self.string(theirs),
            "after": self.string(after),
            "line": passage.source_line,
            "added": [(start, end) for start, end, role in marked if role == "renamed"],
            "highlights": _highlights(theirs + after, language, set(renamed.values())),
            "renamed": passage.renamed,
        }

    def _sentences(self, text: str, passage: Passage) -> Json:
        """A match by meaning. Its offsets count from the start of the passage."""
        units = _units_in(text[passage.start : passage.end])
        theirs, origin = passage.source_text or "", passage.source_start or 0
        sentences = [
            {
                "start": units(each.start - passage.start),
                "end": units(each.end - passage.start),
                "text": self.string(
                    theirs[max(0, each.source_start - origin) : each.source_end - origin]
                ),
                "similarity": each.similarity,
            }
            for each in passage.sentences
        ]
        return {"line": passage.source_line, "page": passage.source_page, "sentences": sentences}


def _units_in(text: str) -> Callable[[int], int]:
    wide = [found.start() for found in _TWO_UNITS.finditer(text)]
    return lambda offset: offset + bisect_left(wide, offset)


def _highlights(
    text: str, language: str, renamed: Collection[str] = ()
) -> list[tuple[int, int, str]]:
    from plagcheck.report.highlighting import highlights

    units = _units_in(text)
    return [(units(a), units(b), role) for a, b, role in highlights(text, language, renamed)]


def _spans(spans: Iterable[tuple[int, int]], units: Callable[[int], int]) -> list[Span]:
    return [(units(start), units(end)) for start, end in spans]


def with_partners(
    outcomes: Sequence[Result | Failure], pairs: Sequence[Pair]
) -> list[Result | Failure]:
    """The outcomes with the evidence of each pair, which a result's cap on sources may omit."""
    own: defaultdict[str, list[Pair]] = defaultdict(list)
    for pair in pairs:
        own[pair.a].append(pair)
    return [_completed(o, own[o.document]) if isinstance(o, Result) else o for o in outcomes]


def _completed(result: Result, pairs: Sequence[Pair]) -> Result:
    named = {source.source for source in result.sources}
    missing = [pair for pair in pairs if pair.b not in named]
    if not missing:
        return result
    sources = [*result.sources, *map(_as_source, missing)]
    return replace(
        result,
        sources=tuple(sorted(sources, key=lambda source: -source.score)),
        passages=(*result.passages, *(passage for pair in missing for passage in pair.passages)),
    )


def _as_source(pair: Pair) -> Source:
    """A pair splits only its larger share, so this splits the share of `a` in the same ratio."""
    verbatim = pair.a_score * pair.verbatim_score / (pair.score or 1)
    return Source(pair.b, pair.a_score, verbatim, pair.a_score - verbatim)


def _named(path: str, labels: Labels) -> Json:
    return {"name": harmless(path), "label": labels.member(path), "author": labels.author(path)}


def _shares(scored: Result | Source | Pair, passages: Sequence[Passage]) -> Json:
    return dict(vars(shares_of(scored, passages)))


def _verdict(judged: Result | Pair) -> Json:
    return {"flagged": judged.flagged, "flaggedBy": judged.flagged_by, "reason": judged.reason}


def _scoring(result: Result, excluded: Collection[str], units: Callable[[int], int]) -> Json:
    if not result.passages:  # nothing that is set aside can change a score of zero
        return {}
    optional = optional_spans(result, excluded)
    edges, weights = segments(result, optional.values())
    return {
        "optional": {reason: _spans(spans, units) for reason, spans in optional.items() if spans},
        "edges": [units(edge) for edge in edges],
        "weights": weights,
    }


def _source(source: Source, result: Result, tables: _Tables) -> Json:
    document = result.document
    is_outside = tables.labels.is_outside(document, source.source)
    return {
        "name": tables.name(source.source),
        "label": tables.string(tables.labels.source(document, source.source)),
        **_shares(source, result.passages),
        **({"outside": True} if is_outside else {}),
    }


def _document(result: Result, tables: _Tables, excluded: Collection[str]) -> Json:
    units, name = _units_in(result.text), result.document
    ranks: dict[str | None, int] = {each.source: rank for rank, each in enumerate(result.sources)}
    code = {"isCode": True} if result.language else {}
    places = {
        id(passage): (number, rank)
        for number, finding in enumerate(group_findings(result.passages))
        for rank, passage in enumerate(finding.passages)
    }
    return {
        **_named(name, tables.labels),
        **_shares(result, result.passages),
        **_scoring(result, excluded, units),
        "against": result.aligned_with and tables.labels.source(name, result.aligned_with),
        "text": tables.string(result.text),
        **code,
        **({"highlights": _highlights(result.text, result.language)} if result.language else {}),
        "words": result.words,
        "excludedWords": result.excluded_words,
        **_verdict(result),
        "sources": [_source(source, result, tables) for source in result.sources],
        "passages": [
            {
                "start": units(passage.start),
                "end": units(passage.end),
                "line": passage.line,
                **({"file": passage.file.rpartition("/")[2]} if passage.file else {}),
                **({} if passage.page is None else {"page": passage.page}),
                **code,
                "words": passage.words,
                "kind": passage.kind,
                **({"near": True} if kind_of(passage) == NEAR_VERBATIM else {}),
                "finding": places[id(passage)][0],
                "rank": places[id(passage)][1],
                "similarity": passage.similarity,
                **({"quoted": True} if passage.quoted else {}),
                **({"cited": True} if passage.cited else {}),
                "source": ranks.get(passage.source),
                "match": tables.match(result.text, passage, result.language),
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
        "aLabel": tables.string(tables.labels.member(pair.a)),
        "bLabel": tables.string(tables.labels.source(pair.a, pair.b)),
        **_shares(pair, pair.passages),
        "aScore": pair.a_score,
        "bScore": pair.b_score,
        "isSource": pair.b_is_source,
        "group": pair.group,
        **({"question": harmless(pair.question)} if pair.question else {}),
        **({"isOwnWork": True} if pair.b_is_own_work else {}),
        **_verdict(pair),
    }
