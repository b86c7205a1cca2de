"""Finding lists of references by their entries. A known heading makes weaker entries enough."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from plagcheck.apparatus.lines import (
    Line,
    count_running_words,
    count_words,
    ends_sentence,
    heading_key,
    shape,
    split_lines,
    split_list,
)
from plagcheck.core.patterns import lazy_pattern
from plagcheck.text.spans import Span

_HEADINGS = frozenset(
    split_list("""
    reference, references, reference list, list of references, bibliography, selected bibliography
    annotated bibliography, work cited, works cited, works consulted, sources cited, sources used
    sources consulted, literature cited, references cited, notes and references, source, sources
    further reading, citations, literatur, literaturverzeichnis, quellen, quellenverzeichnis
    bibliographie, bibliografie, références, références bibliographiques, sitographie
    bibliografía, bibliografia, referencias, referencias bibliográficas, fuentes, obras citadas
    referências, referências bibliográficas, riferimenti, riferimenti bibliografici, sitografia
    literatuur, literatuurlijst, bronnen, bronnenlijst, källor, källförteckning, referenser
    litteratur, litteraturliste, kilder, lähteet, literatura, piśmiennictwo, irodalomjegyzék
    kaynakça, kaynaklar, daftar pustaka, tài liệu tham khảo, литература, список литературы
    список использованных источников, библиография, література, βιβλιογραφία, المراجع, المصادر
    منابع, ביבליוגרפיה, संदर्भ, 参考文献, 參考文獻, 引用文献, 참고문헌, 참고 문헌, บรรณานุกรม
    """)
)
_MAX_ENTRY_CHARACTERS = 900
_MAX_ENTRY_LINES = 10
_MAX_HEADING_WORDS = 6
_MAX_GAP = 1500  # Entries with up to this many characters between them, as notes, are one list.
_MIN_SIGNS = 3  # A list needs this many among its entries. A known heading counts as two.

_DATE_OR_LINK = lazy_pattern(r"\d\d\d\d|://|www\.|n\.d\.")
_MIN_FLATTENED = 400  # A line needs this many characters to be taken for a whole list.
_LAST_PAGES = lazy_pattern(r"[-–](?<=\d.)\d+(?:\.|, (?:\w+\. )?\d{4}\.) ")
_BETWEEN_SENTENCES = r" (?<=[\w)]{3}\. )(?=[^\sa-z])(?!\d+,)| (?<=\d\d\. )(?=\S)| (?=\[\d+\] )"
_CLOSED = lazy_pattern(r"(?:[.?!][\"']?|[\d)\]]|/\S*)$")


class _Entry(NamedTuple):
    """An entry, or a known heading. `after` is the number of the line that follows it."""

    first: int
    after: int
    end: int
    signs: int


def _is_known_heading(line: Line) -> bool:
    return len(line.text) < 50 and heading_key(line.text) in _HEADINGS


def _may_be_heading(line: Line) -> bool:
    shaped = shape(line.text[:100])
    is_short = count_words(shaped) <= _MAX_HEADING_WORDS
    return is_short and not shaped[0].islower() and not ends_sentence(shaped)


def _read_entry(lines: list[Line], first: int, is_expected: bool) -> _Entry | None:
    """The entry that begins on a line, with the lines that it is wrapped onto."""
    from plagcheck.apparatus import entries

    pieces = [shape(lines[first].text[:_MAX_ENTRY_CHARACTERS])]
    has_label, has_author = entries.label_length(pieces[0]), entries.names_an_author(pieces[0])
    if not (is_expected or has_author or has_label or "://" in pieces[0][-200:]):
        return None
    joined = pieces[0]
    if has_author and len(joined) < _MAX_ENTRY_CHARACTERS and entries.is_whole_entry(joined):
        return _Entry(first, first + 1, lines[first].end, _MIN_SIGNS)
    for line in lines[first + 1 : first + _MAX_ENTRY_LINES]:
        if not line.follows or len(joined) + len(line.text) > _MAX_ENTRY_CHARACTERS:
            break
        shaped = shape(line.text)
        is_closed = _CLOSED.search(joined, max(0, len(joined) - 100))
        is_labelled = entries.label_length(shaped) and (is_closed or shaped[0] in "[-*")
        if (is_labelled and has_label and shaped[0].isdigit() == joined[0].isdigit()) or (
            is_closed and _starts_anew(joined, line, shaped, has_author)
        ):
            break
        pieces.append(shaped)
        joined = f"{joined} {shaped}"
    length = entries.entry_length(joined)
    if not length or not (signs := entries.count_signs(joined[:length])):
        return None
    last = first
    while length > len(pieces[last - first]):
        length -= len(pieces[last - first]) + 1
        last += 1
    if length < len(lines[last].text) and signs < _MIN_SIGNS - has_label:
        return None  # A paragraph of prose may open with something like a weak entry.
    return _Entry(first, last + 1, lines[last].start + length, signs)


def _starts_anew(entry: str, line: Line, shaped: str, has_author: bool) -> bool:
    """Whether a line is no part of the entry above it, which may have ended."""
    from plagcheck.apparatus import entries

    if not has_author or _is_known_heading(line):
        return not shaped[0].islower()
    if not entries.is_dated(entry):
        return entries.names_a_person(shaped) and not re.search(r"\b[A-Z]\.$", entry)
    if entries.names_a_person(shaped):
        return True
    if re.search(r"(?:\d-\d+\.?|/\S*|\w\w, \d{4}\.)$", entry[-100:]):  # Only a link may follow.
        return not re.match(r"[a-z(\[]|DOI|Retrieved|Accessed|Available|\S*[/_]", shaped)
    return entries.names_an_author(shaped) and entries.is_dated(shaped[:-12])


def _find_entries(text: str, lines: list[Line]) -> Iterator[_Entry]:
    number, expected, next_date = 0, -1, -1
    while number < len(lines):
        line, entry = lines[number], None
        if next_date < line.start:
            found = _DATE_OR_LINK.search(text, line.start)
            next_date = found.start() if found else 2 * len(text) + _MAX_ENTRY_CHARACTERS
        is_expected = number <= expected
        if _is_known_heading(line):
            entry = _Entry(number, number + 1, line.end, 0)
        elif is_expected or next_date < line.start + _MAX_ENTRY_CHARACTERS:
            entry = _read_entry(lines, number, is_expected)
        if entry and (entry.signs != 1 or is_expected):
            yield entry
            number, expected = entry.after, entry.after + 1  # One odd line may come between.
        else:
            number += 1


def _spans_of_list(lines: list[Line], listed: list[_Entry]) -> Iterator[Span]:
    is_headed = listed[0].signs == 0
    signs = sum(entry.signs for entry in listed if entry.signs > 1 or is_headed)
    if signs + 2 * is_headed < _MIN_SIGNS:
        return
    start, before = lines[listed[0].first].start, listed[0]
    if not is_headed and before.first and _may_be_heading(lines[before.first - 1]):
        start = lines[before.first - 1].start
    for entry in listed[1:]:
        between = " ".join(line.text[:200] for line in lines[before.after : entry.first])
        is_odd_entry = len(between) < 200 and count_running_words(shape(between)) < 5
        if before.end < lines[before.after - 1].end or not is_odd_entry:
            yield start, before.end
            start = lines[entry.first].start
        before = entry
    yield start, before.end


def _split_flattened(line: Line) -> list[Line]:
    """A list that has lost its line ends is cut at its sentences, as if it were wrapped there."""
    if len(line.text) < _MIN_FLATTENED or len(_LAST_PAGES.findall(line.text)) < 3:
        return [line]
    gaps = [gap.start() for gap in re.finditer(_BETWEEN_SENTENCES, line.text)]
    return [
        Line(line.start + a + 1, line.start + b, line.text[a + 1 : b], a > 0 or line.follows)
        for a, b in pairwise([-1, *gaps, len(line.text)])
    ]


def find_reference_lists(text: str, lines: list[Line]) -> Iterator[Span]:
    lines = [piece for line in lines for piece in _split_flattened(line)]
    listed: list[_Entry] = []
    for entry in _find_entries(text, lines):
        if listed and (not entry.signs or lines[entry.first].start - listed[-1].end > _MAX_GAP):
            yield from _spans_of_list(lines, listed)
            listed = []
        listed.append(entry)
    if listed:
        yield from _spans_of_list(lines, listed)


def bibliographies(text: str) -> list[Span]:
    return list(find_reference_lists(text, split_lines(text)))
