"""Finding lists of references: a heading, and the entries under it that look like citations."""

from __future__ import annotations

import re

_TITLES = (
    "references?|reference list|list of references|(?:selected |annotated )?bibliography|"
    "(?:works?|sources|literature) (?:cited|consulted)|notes and references|sources|"
    "further reading|citations|"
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


def bibliographies(text: str) -> list[tuple[int, int]]:
    return [
        (heading.start(), end)
        for heading in _HEADING.finditer(text)
        if (end := _end_of_list(text, heading.end())) > heading.end()
    ]
