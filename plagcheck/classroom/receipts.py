"""Blackboard's receipts: a text file for each attempt, which may hold a typed answer.

Name: Ann Lee (alee)
Assignment: ...

Submission Field:
(the answer, or a stock sentence that says there is none)

Comments:
...

Files:
<tab>Original filename: ...
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

from plagcheck.classroom.platforms import is_blackboard_receipt
from plagcheck.core.patterns import lazy_pattern
from plagcheck.readers.document import Document
from plagcheck.readers.formats.typed_answer import REMARK_WORDS, unread_notes

_NAME = lazy_pattern(r"\s*[^:：\n]{1,30}[:：] *(?P<name>[^\n]*?) *\([^()\n]*\)[ \t\r]*\n")
_HEADING = lazy_pattern(r"(?<=\n)\r?\n([^:：\n\t]{1,40})[:：][ \t\r]*(?:\n|$)")
_ENGLISH_HEADINGS = ("Submission Field", "Comments", "Files")
_ENGLISH_STOCK = "There is no student submission text data"


@dataclass(frozen=True)
class Receipt:
    document: Document
    name: str
    answer: slice
    comment: slice
    lists_files: bool

    @property
    def typed(self) -> str:
        return self.document.text[self.answer].strip()


def _parse(document: Document) -> Receipt | None:
    text = document.text
    named = _NAME.match(text) if is_blackboard_receipt(document.name) else None
    headings = list(_HEADING.finditer(text)) if named else []
    if not named or not headings:
        return None
    # An answer may have headings of its own, so the receipt's are the first and the last two.
    first, *later = headings
    if first[1] == _ENGLISH_HEADINGS[0]:
        last = {each[1]: each for each in later if each[1] in _ENGLISH_HEADINGS[1:]}
        later = sorted(last.values(), key=lambda each: each.start())
    later = later[-2:]
    ends = [*(each.start() for each in later), len(text)]
    comment = slice(later[0].end(), ends[1]) if later and later[0][1] != "Files" else slice(0, 0)
    lists_files = document.name.rpartition("/")[2].removesuffix(".txt") + "_" in text
    return Receipt(document, named["name"], slice(first.end(), ends[0]), comment, lists_files)


def receipts_in(documents: Iterable[Document]) -> list[Receipt]:
    return list(filter(None, map(_parse, documents)))


def _stock_sentences(receipts: list[Receipt]) -> set[str]:
    """How this download says that nothing was typed, which depends on the site's language.

    Unless it is the English one, it is a short line that repeats, in attempts with an upload.
    """
    if known := {each.typed for each in receipts if each.typed.startswith(_ENGLISH_STOCK)}:
        return {text for text in known if len(text.split()) <= REMARK_WORDS}
    uses = Counter(each.typed for each in receipts if each.lists_files)
    short = (text for text in uses if len(text.split()) <= REMARK_WORDS and len(text) < 200)
    return {text for text in short if uses[text] > 1}


def _only(document: Document, parts: list[slice]) -> Document:
    """The document with all but these parts blanked, so that its lines and offsets stay."""
    from plagcheck.readers.formats.html.fragment import without_html

    text, reached = "", 0
    for part in parts:
        text += re.sub(r"[^\r\n]", " ", document.text[reached : part.start])
        text += without_html(document.text[part])
        reached = part.stop
    typed = "".join(document.text[part] for part in parts)
    return replace(document, text=text, notes=document.notes + unread_notes(typed, text))


def typed_answers(receipts: list[Receipt]) -> dict[str, Document]:
    """What students typed, by the receipt's name. A long comment may be a misplaced answer."""
    stock, answers = _stock_sentences(receipts), {}
    for each in receipts:
        parts = [each.answer] if each.typed and each.typed not in stock else []
        parts += [each.comment] * (len(each.document.text[each.comment].split()) > REMARK_WORDS)
        if parts:
            answers[each.document.name] = _only(each.document, parts)
    return answers
