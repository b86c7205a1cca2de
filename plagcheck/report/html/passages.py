"""The texts and passages that a page shows, each stored once.

A passage whose source is another document of the page points into that document's text. Only an
outside source needs an excerpt. Offsets count UTF-16 units, as JavaScript does.
"""

from __future__ import annotations

import json
import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import chain

from plagcheck.detect.result import PARAPHRASED, REWORDED, VERBATIM, Passage, Result
from plagcheck.readers.decoding import SURROGATE
from plagcheck.report.differences import Row, differences, rows_of
from plagcheck.report.findings import NEAR_VERBATIM, kind_of
from plagcheck.report.html.labels import Labels
from plagcheck.report.output import Json
from plagcheck.report.style import harmless
from plagcheck.report.wording import cited_by
from plagcheck.text.spans import Span

_TWO_UNITS = re.compile("[\U00010000-\U0010ffff]")
_ROLES = ("", "comment", "string", "keyword", "number")  # as assets/marking.js numbers them
Units = Callable[[int], int]


def without_blanks(**fields: object) -> Json:
    """Leaves out what is None, false or empty, which the page then reads as undefined."""
    return {key: value for key, value in fields.items() if value or type(value) in (int, float)}


def spans_in(spans: Iterable[tuple[int, int]], units: Units) -> list[Span]:
    return [(units(start), units(end)) for start, end in spans]


def _units_in(text: str) -> Units:
    wide = [] if text.isascii() else [found.start() for found in _TWO_UNITS.finditer(text)]
    return (lambda offset: offset + bisect_left(wide, offset)) if wide else int


class Strings:
    """Every text and repeated name of a page, by number, with the colours of any code."""

    def __init__(self) -> None:
        self._numbers: dict[tuple[str, str | None], int] = {}
        self.highlights: dict[int, list[int]] = {}
        self.units = lru_cache(maxsize=1024)(_units_in)

    def add(self, text: str, language: str | None = None) -> int:
        number = self._numbers.setdefault((text, language), len(self._numbers))
        if language and number not in self.highlights:
            self.highlights[number] = self._highlights(text, language)
        return number

    def name(self, name: str) -> int:
        return self.add(harmless(name))

    def listed(self) -> list[str]:
        return [SURROGATE.sub("\ufffd", text) for text, _ in self._numbers]

    def _highlights(self, text: str, language: str) -> list[int]:
        """Three numbers for each coloured span: the gap before it, its length and its role."""
        from plagcheck.report.highlighting import highlights

        units, numbers, reached = self.units(text), [], 0
        for start, end, role in highlights(text, language):
            numbers += [units(start) - reached, units(end) - units(start), _ROLES.index(role)]
            reached = units(end)
        return numbers


class Passages:
    """`results` holds the page's readable documents by their places in its list of documents."""

    def __init__(self, results: dict[int, Result], labels: Labels, strings: Strings) -> None:
        self._results, self._labels, self._strings = results, labels, strings
        self.places = {result.document: place for place, result in results.items()}
        self.listed: list[Json] = []
        self.spans: defaultdict[int, list[Span]] = defaultdict(list)
        """For each document, the spans that it shares, on either side of a passage."""
        self._numbers: dict[tuple[object, ...], int] = {}
        self._differences = lru_cache(maxsize=1 << 14)(self._differing_edges)

    def add(self, place: int, passage: Passage, **more: object) -> int:
        """The number of a passage of the document at `place`. It is listed with `more` if new."""
        key = place, passage.start, passage.end, passage.source, passage.source_start
        if key in self._numbers:
            return self._numbers[key]
        units = self._strings.units(self._results[place].text)
        self.spans[place].append((passage.start, passage.end))
        folder = self._results[place].document.rpartition("/")[0]
        shown = without_blanks(
            doc=place,
            start=units(passage.start),
            end=units(passage.end),
            line=passage.line,
            file=passage.file and harmless(passage.file.removeprefix(f"{folder}/")),
            page=passage.page,
            words=passage.words,
            kind=passage.kind,
            near=kind_of(passage) == NEAR_VERBATIM,
            similarity=passage.similarity,
            quoted=passage.quoted,
            cited=passage.cited,
            citedBy=harmless(cited_by(passage)),
            match=passage.source_text is not None and self._match(place, passage),
        )
        self.listed.append(shown | more)
        return self._numbers.setdefault(key, len(self.listed) - 1)

    def _match(self, place: int, passage: Passage) -> Json:
        """The source's side: a span of a text, and the rows that pair it with the suspect's."""
        result, theirs, source = self._results[place], passage.source_text or "", passage.source
        other = self.places.get(source or "")
        if other is not None and self._labels.is_member(result.document, source or ""):
            text, origin = self._results[other].text, passage.source_start or 0
        else:
            other, before, after = None, passage.source_before or "", passage.source_after or ""
            if result.language:
                from plagcheck.report.highlighting import rest_of_lines

                before, after = rest_of_lines(before, after)
            text, origin = before + theirs + after, len(before)
        is_paired = passage.kind != VERBATIM and not result.language
        rows = rows_of(result.text, passage) if is_paired else []
        if other is not None:
            spans = [(0, len(theirs)), *(row.source_span for row in rows)]
            self.spans[other] += [(origin + start, origin + end) for start, end in spans]
        units = self._strings.units(text)
        label = other is None and source and self._labels.source(result.document, source)
        return without_blanks(
            text=self._strings.add(text, result.language),
            doc=other,
            label=self._strings.add(label) if label else None,
            start=units(origin),
            end=units(origin + len(theirs)),
            line=passage.source_line,
            page=passage.source_page,
            rows=[self._row(row, passage, result.text, text, origin) for row in rows],
            renamed=self._strings.add(json.dumps(passage.renamed)) if passage.renamed else None,
        )

    def _row(self, row: Row, passage: Passage, ours: str, theirs: str, origin: int) -> list[object]:
        """The two spans, their similarity, and for each the edges of the words that differ."""
        spans = row.span, (origin + row.source_span[0], origin + row.source_span[1])
        sides = list(zip((ours, theirs), spans))
        edges = [self._strings.units(text)(edge) for text, span in sides for edge in span]
        is_marked = row.similarity and passage.kind in (REWORDED, PARAPHRASED)
        texts = [text[start:end] for text, (start, end) in sides]
        return [*edges, row.similarity, *(self._differences(*texts) if is_marked else ([], []))]

    @staticmethod
    def _differing_edges(ours: str, theirs: str) -> Sequence[list[int]]:
        return [
            list(map(_units_in(text), chain(*spans)))
            for text, spans in zip((ours, theirs), differences(ours, theirs))
        ]
