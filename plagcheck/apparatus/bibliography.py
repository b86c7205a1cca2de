"""Finding lists of references, by a known heading or else by their entries alone."""

from __future__ import annotations

import re
from collections.abc import Iterator

from plagcheck.apparatus import entries

_TITLES = (
    "references?|reference list|list of references|(?:selected |annotated )?bibliography|"
    "(?:works?|sources|literature|references) (?:cited|consulted|used)|notes and references|"
    "sources|further reading|citations|"
    "literatur(?:verzeichnis)?|quellen(?:verzeichnis)?|bibliogra(?:ph|f)ie|"
    "références(?: bibliographiques)?|bibliograf[ií]a|refer[eê]ncias(?: bibliográficas)?|"
    "riferimenti(?: bibliografici)?|literatuur(?:lijst)?|bronnen|källor|referenser|litteratur|"
    "lähteet|literatura|kaynak(?:ça|lar)|(?:список )?литератур[аы]|библиография|"
    "література|βιβλιογραφία|المراجع|المصادر|منابع|ביבליוגרפיה|संदर्भ|参考文献|參考文獻|"
    "참고 ?문헌|บรรณานุกรม"
)
_DECORATION = r"[ \t#*_=\f]{0,20}"
_HEADING = re.compile(
    rf"(?<![^\r\n]){_DECORATION}(?:[\dIVX]{{1,4}}[.)]? +)?"
    rf"(?:{_TITLES})[ :：]?{_DECORATION}(?![^\r\n])",
    re.I,
)
_YEAR = re.compile(r"(?<!\d)(?:1[5-9]|20)\d\d(?!\d)")
_CITATION = re.compile(
    r"\((?:1[5-9]|20)\d\d[a-z]?\)|https?://|www\.|\bdoi\b|\bISBN\b|\bpp\.|\bn\.d\.|\bet al\."
    r"|^\s*(?:\[\d+\]|\d+\.\s|[-*•]\s|[^\W\d_]+, [A-Z][\w.]*[.,])"
)
_NEXT_SECTION = re.compile(r"\W*(?:appendi|annex|anhang|anexo|chapter)\w*\b.{0,60}$", re.I)
_LINE = re.compile(r"[^\r\n]+")
_LONGEST_ENTRY = 80  # words; a longer line is prose, whatever years it mentions
_MOST_LOWER_CASE = 0.7
_MOST_UNCITED = 45  # words between two signs of a citation
_MOST_WRAPPED = 5  # lines of one entry
_LONGEST_HEADING = 8  # words
_SENTENCE_END = re.compile(r"[.!?。][\"”’)]?\s*$")

Line = re.Match[str]


def _is_citation(line: str) -> bool:
    """Prose mentions years too, but not among so many names and numbers."""
    words = line.split()
    is_plain = sum(word[0].islower() for word in words) > _MOST_LOWER_CASE * len(words)
    return bool(_CITATION.search(line) or (_YEAR.search(line) and not is_plain))


def _end_of_list(text: str, start: int) -> int:
    end = reached = start
    uncited, in_entry = 0, False
    for line in _LINE.finditer(text, start):
        words = len(line[0].split())
        if words > _LONGEST_ENTRY or _NEXT_SECTION.match(line[0]) or _HEADING.match(line[0]):
            break
        continues = in_entry and words > 0 and text[reached : line.start()] in ("\n", "\r\n", "\r")
        reached = line.end()
        if _is_citation(line[0]):
            end, uncited, in_entry = reached, 0, True
            continue
        uncited, in_entry = uncited + words, continues
        if uncited > _MOST_UNCITED:
            break
        if continues and uncited <= _MOST_UNCITED // 2:
            end = reached
    return end


def _is_next_line(before: Line, line: Line) -> bool:
    return line.string[before.end() : line.start()] in ("\n", "\r\n", "\r")


def _entry_end(lines: list[Line], first: int) -> int | None:
    """If an entry begins on this line, the number of the line after it. It may be wrapped."""
    if not entries.opens_like_an_entry(lines[first][0]):
        return None
    joined, end = "", None
    for number, line in enumerate(lines[first : first + _MOST_WRAPPED], first):
        if number > first and not _is_next_line(lines[number - 1], line):
            break
        if number > first and entries.names_a_person(line[0]) and _SENTENCE_END.search(joined):
            break
        is_complete = _SENTENCE_END.search(joined) or joined[-1:].isdigit() or "://" in joined
        is_next = entries.opens_like_an_entry(line[0]) and entries.is_entry(line[0])
        is_complete = is_complete or (is_next and joined.endswith(")"))
        if end and is_complete and (is_next or not _is_detail(line[0])):
            break
        joined = f"{joined} {line[0].strip()}".strip()
        if len(joined.split()) > _LONGEST_ENTRY:
            break
        if end or entries.is_entry(joined):
            end = number + 1
    return end


def _is_detail(line: str) -> bool:
    """The rest of an entry, or a loose one such as a bare address."""
    words = line.split()
    lower = sum(word.isalpha() and word.islower() for word in words)
    is_terse = len(words) <= _MOST_UNCITED and 2 * lower <= len(words)
    return is_terse and entries.has_publication_details(line) and not entries.names_a_person(line)


def _is_heading(line: str) -> bool:
    return len(line.split()) <= _LONGEST_HEADING and not _SENTENCE_END.search(line)


def _lists_of_entries(text: str) -> Iterator[tuple[int, int]]:
    """Runs of entries. It takes two under a heading, and three without one."""
    lines = [line for line in _LINE.finditer(text) if not line[0].isspace()]
    number = 0
    while number < len(lines):
        first, end, count, is_sure = number, number, 0, False
        while number < len(lines) and number <= end + 2:
            line = lines[number][0]
            if after := _entry_end(lines, number):
                entry = text[lines[number].start() : lines[after - 1].end()]
                is_sure |= entries.names_a_person(line) or entries.has_publication_details(entry)
                number, end, count = after, after, count + 1
            elif count and _is_detail(line):
                number = end = number + 1
            elif count and len(line.split()) <= _MOST_UNCITED // 2:
                number += 1  # an odd entry, which counts only if a plain one follows
            else:
                break
        has_heading = count > 0 and first > 0 and _is_heading(lines[first - 1][0])
        if is_sure and count >= (2 if has_heading else 3):
            yield lines[first - has_heading].start(), lines[end - 1].end()
        number = max(end, first + 1)


def bibliographies(text: str) -> list[tuple[int, int]]:
    headed = [
        (heading.start(), end)
        for heading in _HEADING.finditer(text)
        if (end := _end_of_list(text, heading.end())) > heading.end()
    ]
    return [*headed, *_lists_of_entries(text)]
