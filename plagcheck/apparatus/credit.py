"""Whether a writer gave credit for a passage: by quotation marks, by a citation, or both.

A citation credits its own sentence, and a quotation that this sentence closes or announces.
Only the form is judged. Whether a citation names the right source is for a person to see.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from plagcheck.apparatus.citations import CLOSING_MARKS, bare_names, citations
from plagcheck.readers.document import Document
from plagcheck.text.spans import Span, merge_spans

_MOST = 0.8  # of a passage's letters; a match may run on a word or two past its quotation or credit
_REACH = 500  # A citation credits no more characters on either side, as a table has no full stops.
_MAX_LOOSELY_CITED = 300  # A longer quotation needs a name that the document has elsewhere too.

# An essay on a set text cites it by place, as in: Paragraph 6 says, "..."
_PLACE_IN_TEXT = r"(?i)\b(?:paragraphs?|para\.|pages?|lines?|stanzas?|verses?|scenes?) \d{1,3}\b"
# A note's mark may cling to a full stop. A blank line ends nothing after a colon, or where a
# formula or a comment was taken out of a sentence.
_SENTENCE_END = (
    rf"[.!?…][{CLOSING_MARKS})]*+(?=\s|$|\[\^?\w|[¹²³⁴-⁹^]|(?<=[^\W\d]{{3}}.)\d)|[。！？]"
    r"|(?<=[^:\s])[ \t\r]*+\n[ \t\r]*+\n\s*+(?![a-z])"
)
_ABBREVIATION = r"(?:\b(?:[A-Z]|al|pp?|cf|e\.g|i\.e|vs|Dr|Mrs?|Ms|Prof|St|Figs?|Eq|Sec|approx))$"


class Given(NamedTuple):
    """The credit for a passage. `cited_share` of its letters are credited by `citations`."""

    quoted: bool = False
    cited: bool = False
    cited_share: float = 0.0
    citations: tuple[Span, ...] = ()


def _letters(text: str) -> int:
    return sum(map(str.isalnum, text))


def _last_word(text: str, end: int) -> str:
    """The word before an offset, with the marks that follow it."""
    return str(re.findall(r"\w*\W*$", text[max(0, end - 12) : end])[0])


def _spelling(text: str, span: Span) -> str:
    """A citation with the word before it, which tells one writer's [1] from another's."""
    start, end = span
    return "".join(filter(str.isalnum, _last_word(text, start) + text[start:end])).casefold()


def _sentence_ends(text: str, start: int, end: int) -> Iterator[int]:
    for found in re.compile(_SENTENCE_END).finditer(text, max(0, start), end):
        before = text[max(0, found.start() - 8) : found.start()]
        if found[0][0] != "." or not re.search(_ABBREVIATION, before):
            yield found.end()


def _sentence_of(text: str, citation: Span) -> Span:
    """One that stands just after a full stop belongs to the sentence before, unless it is the
    subject of the next."""
    first, last = citation
    starts = [max(0, first - _REACH), *_sentence_ends(text, first - _REACH, first)]
    is_subject = text[first - 1 : first].isspace() and text[last : last + 3].lstrip()[:1].islower()
    if len(starts) > 1 and not _letters(text[starts[-1] : first]) and not is_subject:
        return max(at for at in starts if at == starts[0] or _letters(text[at:first])), last
    return starts[-1], next(_sentence_ends(text, last, last + _REACH), last + _REACH)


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

    def of(self, start: int, end: int, source_text: str = "") -> Given:
        """The credit for the text between two offsets.

        `source_text` is the source's side, with a little around it. Outside a quotation, a citation
        that it has too was copied along with the text, and gives that source no credit.
        """
        around = self._quotations_in(start, end)
        if self._share_within(around, start, end) >= _MOST:
            # The citation stands beside the whole quotation, of which this may be a part.
            found = self._citations_of_quotation(around[0][0], around[-1][1])
            return Given(True, bool(found), float(bool(found)), tuple(found))
        sentences = {
            citation: sentence
            for citation in self._own_citations(start, end, source_text, is_quoted=False)
            if self._share_within([sentence := _sentence_of(self._text, citation)], start, end)
        }
        share = self._share_within(merge_spans(list(sentences.values())), start, end)
        return Given(False, share >= _MOST, share, tuple(sentences))

    def cited_quotations(self, start: int = 0, end: int | None = None) -> list[Span]:
        """What `--exclude cited` leaves out: all of it, or what touches a span."""
        around = self._quotations if end is None else self._quotations_in(start, end)
        return [span for span in around if self._citations_of_quotation(*span)]

    def _share_within(self, spans: list[Span], start: int, end: int) -> float:
        inside = sum(_letters(self._text[max(a, start) : min(b, end)]) for a, b in spans)
        return inside and inside / _letters(self._text[start:end])

    def _quotations_in(self, start: int, end: int) -> list[Span]:
        first = bisect_right(self._quotations, start, key=lambda span: span[1])
        return self._quotations[first : bisect_left(self._quotations, (end, 0))]

    def _citations_of_quotation(self, start: int, end: int) -> list[Span]:
        """Those in the sentence that closes it, or before it in the one that announces it."""
        text, found = self._text, []
        lead = re.compile(_PLACE_IN_TEXT).finditer(text, max(0, start - _REACH), start)
        names = [(end - 2 + a, end - 2 + b) for a, b in bare_names(text[end - 2 : end + 110])]
        for citation in sorted(
            {
                *(place.span() for place in lead),
                *self._own_citations(start, end, "", is_quoted=True),
                *(each for each in names[:1] if self._is_a_name(each, end - start)),
            }
        ):
            first, last = _sentence_of(text, citation)
            if citation[1] <= start:
                credits = last > start and _letters(text[start:last]) > 0
            else:
                credits = _letters(text[first:end]) > 0 and not _letters(text[last:end])
            found += [citation] * credits
        return found

    def _is_a_name(self, brackets: Span, quoted_characters: int) -> bool:
        """Whether brackets hold an author, as (Okafor) does, and no remark, such as (Really)."""
        from plagcheck.text.stopwords import stop_words

        words = re.findall(r"[^\W\d_]+", self._text[slice(*brackets)])
        rest = self._text[: brackets[0]] + self._text[brackets[1] :]
        if len(words) > 1 or re.search(rf"\b{words[0]}\b", self._references):
            return True
        if (word := words[0].lower()) in stop_words("en"):
            return False
        if re.search(rf"[\w,] {words[0]}\b", rest):  # Within a sentence, a capital shows a name.
            return True
        return quoted_characters <= _MAX_LOOSELY_CITED and not re.search(rf"\b{word}\b", rest)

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
