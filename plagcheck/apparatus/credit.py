"""Whether a writer gave credit for a passage: by quotation marks, by a citation, or both.

Only the form is judged. Whether a citation names the right source is for a person to see.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cached_property

from plagcheck.readers.document import Document
from plagcheck.text.spans import Span, merge_spans

_QUOTED_SHARE = 0.8  # of a passage's letters; a match may run on a word or two past the marks
_REACH = 200  # characters between a passage and a citation in the same sentence
_MAX_NAME_WORDS = 10
_CLOSING_MARKS = "\"”“’'»«」』"

# These are compiled on first use, by `re`'s own cache, as most runs have no passage to judge.
_YEAR = r"(?:(?:1[5-9]|20)\d\d[a-z]?|n\.\s?d\.|in press|forthcoming)"
_PAGES = r"\d{1,4}(?:\s?[-–,.:]\s?\d{1,4}){0,5}(?:\s?ff?\.?)?"
_LOCATOR = rf"(?:pp?|pg|paras?|pages?|lines?|S|с)\.?\s?{_PAGES}"
_AFTER_YEAR = rf"(?:[,/]\s?{_YEAR})*(?:\s?[,:，]\s?(?:{_LOCATOR}|{_PAGES}))?"
# An organisation may be followed by its abbreviation: (World Rivers Trust [WRT], 2019).
_ABBREVIATED = r"\s[\[(][A-Z][\w&.]{1,11}[\])]"
_BRACKETED = rf"[(（\[]((?:{_ABBREVIATED}|[^()（）\[\]]){{1,300}}+)[)）\]]"
_DAY_AND_MONTH = r"(?<=,)\s(?:\d\d?\.?\s\w{3,10}\.?|\w{3,10}\.?\s\d\d?,)(?=\s\d{4})"
_AUTHOR_YEAR = rf"(?s)(.*?[^\W\d].*?)[\s,，]+{_YEAR}{_AFTER_YEAR}(?:,\s\D*)?"
_AUTHOR_PAGE = rf"(?s)(\D+?)[\s,]+(?:{_LOCATOR}|{_PAGES})"
# After a quotation, a page, a year, a title or an address is citation enough, and so is an author.
_AFTER_QUOTATION = rf"{_PAGES}|{_YEAR}{_AFTER_YEAR}|[\"“].{{3,100}}[\"”]|(?:https?://|www\.)\S+"
_NUMBERED = rf"\^[\w-]+|[1-9]\d{{0,2}}(?:\s?[-–,;]\s?\d{{1,3}})*(?:,\s?{_LOCATOR})?"
# A raised number, or a plain one that clings to the end of a sentence, as text from a PDF has it.
# After a short word a raised number is a power, as in km². The digit comes first, for speed.
_MORE_NOTES = r"(?:[-–,]\d{1,3}){0,9}"
_NOTE_MARKS = (
    rf"[¹²³⁴-⁹](?:(?<=[^\W\d]{{3}}.)|(?<=[.,;:!?)。{_CLOSING_MARKS}].))[⁰¹²³⁴-⁹]*",
    r"[1-9](?:(?<=[^\W\dA-Z]{3}[.,;!?].)|(?<=[^\s\d(][\"”’»」].)|(?<=[\"”’»)][.,].)|(?<=。.)"
    rf"|(?<=[a-z]{{4}}.)(?=\d?[-–,]\d))\d{{0,2}}{_MORE_NOTES}(?![\w%]|[.,:]\d)",
    rf"\^[1-9]\d{{0,2}}{_MORE_NOTES}\^",  # Pandoc's Markdown raises text so.
)
# An essay on a set text cites it by place, as in: Paragraph 6 says, "..."
_PLACE_IN_TEXT = r"(?i)\b(?:paragraphs?|para\.|pages?|lines?|stanzas?|verses?|scenes?) \d{1,3}\b"
_SENTENCE_END = rf"(?:[.!?…][{_CLOSING_MARKS})]*(?=\s|$)|[。！？]|\n[ \t\r]*\n)"
_ABBREVIATION = r"(?:\b(?:[A-Z]|al|pp?|cf|e\.g|i\.e|vs|Dr|Mrs?|Ms|Prof|St))$"
# Capitalised words that stand before a number or a year and name no author.
_NO_AUTHOR = (
    r"(?i)(?:fig(?:ure)?|tab(?:le)?|eq(?:uation)?|chapter|section|appendix|part|step|question"
    r"|article|act|scene|grade|year|week|day|level|phase|stage|type|room|version|page|paragraph"
    r"|jan(?:uary)?|feb(?:ruary)?|march|april|may|june|july|aug(?:ust)?|sept?(?:ember)?"
    r"|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?|spring|summer|autumn|fall|winter|since|in|from"
    r"|until|born|died|about|around|ad|bce?|ce)s?"
)
# Those of them that are surnames too, where no word such as "in" makes a date of them.
_SURNAME = r"(?<!\w)(?:(\w+)\s+)?(?:Page|Day|Weeks|March|May|Spring|(?:Summer|Winter)s?)\s?$"
_BEFORE_A_DATE = r"(?i)in|on|of|last|this|that|since|until|from|the"
# The small words that may stand among the names in a citation.
_AMONG_NAMES = (
    r"see|also|e|g|cf|vgl|as|cited|quoted|qtd|in|and|et|al|und|y|of|for|the|on|a|to|s"
    r"|van|von|de[nrl]?|da|di|du|la|le|bin|d"
)


def _is_name(word: str) -> bool:
    """A word with a capital, or in a script that has none."""
    return not word.islower() and not re.fullmatch(_NO_AUTHOR, word)


def _names_an_organisation(text: str, names: list[str]) -> bool:
    """Such a name has words in lower case in most languages, and so has a web site's."""
    if re.fullmatch(r"[\w-]+(?:\.[a-z]{2,20})+,?", text):
        return True
    capitals = sum(not word.islower() for word in names)
    is_set_off = text.endswith(",") or (_is_name(names[-1]) and 2 * capitals > len(names))
    return _is_name(names[0]) and is_set_off and len(names) <= _MAX_NAME_WORDS


def _names_an_author(text: str) -> bool:
    words = re.findall(r"[^\W\d_]+", re.sub(r"[\"“‘].+[\"”’]", "Title", text))
    names = [word for word in words if not re.fullmatch(_AMONG_NAMES, word)]
    if not names:
        return False
    if any(word.islower() for word in names):
        return _names_an_organisation(text, names)
    # May and March are surnames too, and then a comma or another name follows.
    return _is_name(names[-1]) or (len(names) == 1 and text.endswith((",", "al.")))


def _is_citation(inside: str, before: str, is_square: bool) -> bool:
    """Whether the text in a pair of brackets is a citation, given the text before them."""
    if is_square and re.fullmatch(_NUMBERED, inside):
        return True
    inside, before = (re.sub(_ABBREVIATED, "", text) for text in (inside, before))
    inside = re.sub(_DAY_AND_MONTH, "", inside)
    if re.fullmatch(rf"{_LOCATOR}|(?i:ibid|op\. cit)\b.*", inside):
        return True
    if re.fullmatch(_YEAR + _AFTER_YEAR, inside):  # as in: Okafor (2019) argues
        last = re.search(r"([^\W\d_]+)(?:['’]s|\set\sal\.?(?:['’]s)?)?[*_]?\s?$", before)
        if last and _is_name(last[1]):
            return True
        surname = re.search(_SURNAME, before)
        if surname and not re.fullmatch(_BEFORE_A_DATE, surname[1] or ""):
            return True
    follows_quotation = not is_square and re.search(rf"\S[{_CLOSING_MARKS}][.,]?\s*$", before)
    if follows_quotation and (
        re.fullmatch(_AFTER_QUOTATION, inside)
        or (inside[:1].isupper() and _names_an_author(inside))
    ):
        return True
    for part in re.split("[;；]", inside):
        found = re.fullmatch(_AUTHOR_YEAR, part.strip()) or re.fullmatch(_AUTHOR_PAGE, part.strip())
        if found and _names_an_author(found[1] + "," * found.string.startswith(",", found.end(1))):
            return True
    return False


def citations(text: str) -> Iterator[Span]:
    """The author-year, author-page, numbered and footnote citations in a text."""
    for found in re.finditer(_BRACKETED, text):
        before = text[max(0, found.start() - 40) : found.start()]
        if _is_citation(" ".join(found[1].split()), before, found[0][0] == "["):
            yield found.span()
    yield from (found.span() for mark in _NOTE_MARKS for found in re.finditer(mark, text))


def _letters(text: str) -> int:
    return sum(map(str.isalnum, text))


def _last_word(text: str, end: int) -> str:
    """The word before an offset, with the marks that follow it."""
    return str(re.findall(r"\w*\W*$", text[max(0, end - 12) : end])[0])


def _spelling(text: str, span: Span) -> str:
    """A citation with the word before it, which tells one writer's [1] from another's."""
    start, end = span
    return "".join(filter(str.isalnum, _last_word(text, start) + text[start:end])).casefold()


def _ends_a_sentence(text: str) -> bool:
    ends = re.finditer(_SENTENCE_END, text)
    return any(not re.search(_ABBREVIATION, text[: end.start()]) for end in ends)


class Credit:
    """The quotations and citations of one document, found when they are first asked for."""

    def __init__(self, document: Document):
        self._document, self._text = document, document.text

    @cached_property
    def _quotations(self) -> list[Span]:
        from plagcheck.apparatus.quotes import quotations

        return merge_spans([*self._document.quotes, *quotations(self._text)])

    @cached_property
    def _citations(self) -> list[Span]:
        marks = [(at, at) for at in self._document.footnotes]
        return merge_spans([*citations(self._text), *marks])

    @cached_property
    def _references(self) -> str:
        from plagcheck.apparatus.bibliography import bibliographies

        return "\n".join(self._text[start:end] for start, end in bibliographies(self._text))

    @cached_property
    def _note_numbers(self) -> set[str]:
        """The numbers that the document's notes and references have."""
        notes = re.findall(r"(?m)^[ \t\f]*\[(\d{1,3})\]:?\s", self._text)
        return {*notes, *re.findall(r"(?m)^[ \t\f]*\(?(\d{1,3})[.)]?\s", self._references)}

    def _pasted_marks(self, spans: list[Span], is_quoted: bool) -> list[Span]:
        """Those of the citations that are a web page's marks, such as `[12]`, pasted with its text.

        They cling to the word before them, and the document has no note for at least one of them.
        """
        text = self._text
        marks = [
            (start, end)
            for start, end in spans
            if text[start - 1 : start].strip() and re.fullmatch(r"(?:\[\d+\])+", text[start:end])
        ]
        numbers = {n for start, end in marks for n in re.findall(r"\d+", text[start:end])}
        if not marks or numbers <= self._note_numbers:
            return []
        # A word processor's list has its numbers outside the text.
        if is_quoted and self._references and not self._note_numbers:
            return marks if max(map(int, numbers)) > len(self._references.splitlines()) else []
        return marks

    def of(self, start: int, end: int, source_text: str = "") -> tuple[bool, bool]:
        """Whether the text between two offsets is quoted, and whether it is cited.

        `source_text` is the source's side, with a little around it. Outside a quotation, a citation
        that it has too was copied along with the text, and gives that source no credit.
        """
        around = self._quotations_in(start, end)
        inside = sum(_letters(self._text[max(a, start) : min(b, end)]) for a, b in around)
        if inside > 0 and inside >= _QUOTED_SHARE * _letters(self._text[start:end]):
            # The citation stands beside the whole quotation, of which this may be a part.
            start, end = min(start, around[0][0]), max(end, around[-1][1])
            return True, self._is_cited_quotation(start, end)
        return False, self._is_cited(start, end, source_text)

    def cited_quotations(self, start: int = 0, end: int | None = None) -> list[Span]:
        """What `--exclude cited` leaves out: all of it, or what touches a span."""
        around = self._quotations if end is None else self._quotations_in(start, end)
        return [span for span in around if self._is_cited_quotation(*span)]

    def _quotations_in(self, start: int, end: int) -> list[Span]:
        first = bisect_right(self._quotations, start, key=lambda span: span[1])
        return self._quotations[first : bisect_left(self._quotations, (end, 0))]

    def _is_cited_quotation(self, start: int, end: int) -> bool:
        lead = self._text[max(0, start - _REACH) : start]
        places = re.finditer(_PLACE_IN_TEXT, lead)
        is_placed = any(
            not _ends_a_sentence(lead[place.end() :].rstrip(": >\n")) for place in places
        )
        return is_placed or self._is_cited(start, end, is_quoted=True)

    def _own_citations(self, start: int, end: int, source_text: str, is_quoted: bool) -> list[Span]:
        """The citations within reach of a passage, less those that came along with its text."""
        spans = self._citations
        first = bisect_left(spans, start - _REACH, key=lambda span: span[1])
        near = spans[first : bisect_left(spans, (end + _REACH + 1, 0))]
        theirs = {_spelling(source_text, span) for span in citations(source_text)} if near else ()
        pasted = set(self._pasted_marks(near, is_quoted))
        return [
            span
            for span in near
            if span not in pasted and _spelling(self._text, span) not in theirs
        ]

    def _is_cited(
        self, start: int, end: int, source_text: str = "", is_quoted: bool = False
    ) -> bool:
        text, spans = self._text, self._own_citations(start, end, source_text, is_quoted)
        at = bisect_right(spans, start, key=lambda span: span[1])
        if at < len(spans) and (gap := spans[at][0] - end) <= _REACH:
            # In the passage, straight after it, or later in the sentence in which it ends.
            between = text[end : spans[at][0]]
            tail = _last_word(text, end) + between.rstrip(f".!?…。{_CLOSING_MARKS} ")
            if gap <= 0 or not _letters(between) or not _ends_a_sentence(tail):
                return True
        if at and start - spans[at - 1][1] <= _REACH:
            # Earlier in its sentence, or in the one that announces it with a colon. A mark just
            # after a full stop belongs to the sentence before.
            first, last = spans[at - 1]
            lead = _last_word(text, first) + " " + text[last:start]
            return not _ends_a_sentence(re.sub(r":[\s>]*$", "", lead))
        return False
