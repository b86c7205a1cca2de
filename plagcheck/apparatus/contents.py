"""Finding tables of contents, and lists of figures and tables."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from plagcheck.apparatus.lines import Line, count_words, heading_key, shape, split_list
from plagcheck.core.patterns import lazy_pattern
from plagcheck.text.spans import Span

_HEADINGS = frozenset(
    split_list("""
    contents, table of contents, list of figures, list of tables, on this page, inhalt
    inhaltsverzeichnis, abbildungsverzeichnis, tabellenverzeichnis, sommaire, table des matières
    índice, indice, contenido, tabla de contenido, sumário, sommario, inhoud, inhoudsopgave
    innehåll, innehållsförteckning, indhold, innhold, sisällys, spis treści, obsah, cuprins
    tartalomjegyzék, içindekiler, daftar isi, mục lục, содержание, оглавление, зміст, περιεχόμενα
    المحتويات, فهرست, תוכן עניינים, विषय सूची, 目录, 目 录, 目錄, 目次, 목차, สารบัญ
    """)
)
_MIN_ENTRIES = 3
_MAX_LINE_CHARACTERS = 300
_MAX_UNCONFIRMED_WORDS = 9  # A longer title must stand in the document again, or it may be prose.
_KEY_LETTERS = 24

_PAGE = lazy_pattern(r"(?<=[\s.…·_])(?:\d{1,4}|[ivx]{1,6})$")
_LEADER = " \t.…·_-"
_SECTION_NUMBER = lazy_pattern(r"[#*\s-]*(?:[^\W\d]+\.? (?=\d))?(?:\d+|[IVX]+\b|[A-Z]\.)[\d.:) ]*")


class _Entry(NamedTuple):
    first: int
    last: int
    title: str
    page: int  # This is 0 for a page with a Roman number.
    has_leader: bool


def _key(title: str) -> str:
    number = _SECTION_NUMBER.match(title)
    words = title[number.end() if number else 0 :][: 3 * _KEY_LETTERS]
    return "".join(filter(str.isalpha, words))[:_KEY_LETTERS].lower()


class _Titles:
    """How the lines of a document begin, for telling whether an entry names one of its headings."""

    def __init__(self, lines: list[Line]):
        self._lines = lines

    @cached_property
    def _counts(self) -> Counter[str]:
        return Counter(_key(line.text) for line in self._lines)

    def recurs(self, title: str) -> bool:
        return bool(key := _key(title)) and self._counts[key] > 1


def _paged_entry(lines: list[Line], number: int) -> _Entry | None:
    text = lines[number].text
    if len(text) > _MAX_LINE_CHARACTERS or not (page := _PAGE.search(text, max(0, len(text) - 6))):
        return None
    title = text[: page.start()].rstrip(_LEADER)
    leader = text[len(title) : page.start()]
    if not any(map(str.isalpha, title)) or (title[-1].isdigit() and leader == "."):
        return None
    first = number
    if title[0].islower() and number and lines[number].follows:  # The title is wrapped.
        first, title = number - 1, f"{lines[number - 1].text} {title}"
    has_leader = len(leader.replace(" ", "").replace("\t", "")) > 2 or "…" in leader
    return _Entry(first, number, title, int(page[0]) if page[0].isdecimal() else 0, has_leader)


def _runs_of_entries(lines: list[Line]) -> Iterator[list[_Entry]]:
    run: list[_Entry] = []
    for number, line in enumerate(lines):
        last = line.text[-1]
        if (last.isdecimal() or last in "ivx") and (entry := _paged_entry(lines, number)):
            if run and (entry.first > run[-1].last + 3 or run[-1].page > entry.page + 1000):
                yield run
                run = []
            run.append(entry)
    yield run


def _is_heading(line: Line) -> bool:
    return len(line.text) < 40 and heading_key(line.text) in _HEADINGS


def _is_contents(run: list[_Entry], is_headed: bool, titles: _Titles) -> bool:
    """A table of measurements may rise too, but its rows are not the document's headings."""
    rises = sum(a.page <= b.page for a, b in pairwise(run))
    if len(run) < _MIN_ENTRIES or rises < 0.8 * (len(run) - 1):
        return False
    if 4 * sum(each.title[0].islower() for each in run) > len(run):
        return False
    if is_headed or 2 * sum(each.has_leader for each in run) > len(run):
        return True
    is_table = 2 * sum(each.title[-1].isdigit() for each in run) > len(run)
    is_varied = 2 * len({_key(each.title) for each in run}) > len(run) + 2
    return not is_table and is_varied and 2 * sum(titles.recurs(e.title) for e in run) > len(run)


def find_contents(lines: list[Line]) -> Iterator[Span]:
    titles = _Titles(lines)
    headings = {number for number, line in enumerate(lines) if _is_heading(line)}
    for run in filter(None, _runs_of_entries(lines)):
        heading = next((n for n in (run[0].first - 1, run[0].first - 2) if n in headings), None)
        if not _is_contents(run, heading is not None, titles):
            continue
        if heading is not None:
            yield lines[heading].start, lines[heading].end
        for entry in run:
            is_short = count_words(shape(entry.title)) <= _MAX_UNCONFIRMED_WORDS
            if (is_short and entry.first == entry.last) or titles.recurs(entry.title):
                yield lines[entry.first].start, lines[entry.last].end
    for heading in headings:  # Without page numbers, the entries are known as later headings.
        listed: set[str] = set()
        for number in range(heading + 1, len(lines)):
            title = lines[number].text
            is_new = len(title) < 100 and number not in headings and _key(title) not in listed
            if not is_new or not titles.recurs(title):
                break
            listed.add(_key(title))
        if len(listed) >= _MIN_ENTRIES:
            yield lines[heading].start, lines[heading + len(listed)].end
