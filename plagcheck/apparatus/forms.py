"""Knowing a form that several writers attached, in any language, by how it recurs.

Writers who pass on a paragraph share its words too. But a form's text stands among fields at an
end of the document, goes with the form's labels wherever they appear, and is not on the subject
of the writer's own text.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from plagcheck.apparatus.lines import Line, count_words, shape, split_lines
from plagcheck.readers.document import Document
from plagcheck.text.spans import Span

_MIN_WRITERS = 3
_MIN_FIELDS = 2
_MAX_LINES, _MAX_WORDS = 40, 300  # A form lies within this much of the start or the end.
_MAX_FIELD_WORDS = 10
_MAX_COMPARED = 10  # This many of a label's writers are enough to tell what goes with it.
_MIN_AGREEMENT = 0.8  # This share of them must have a line, for it to be the form's.
_MIN_FORM_WORDS = 20  # Fewer, outside the fields, are too few to flag anyone.
# Of a form's longer words, at most this share is in the writer's next few hundred words. A higher
# value knows more forms, and excuses more paragraphs that were passed on.
_MAX_ON_SUBJECT = 0.15
_OWN_CHARACTERS = 3000

_FIELD = re.compile(r"([^:：\t_]{2,40})(?:[:：\t]\s*\S|[:：]?\s*(?:_{3}|\.{5}))")
_TERM = re.compile(r"(?=([\u3040-\u9fff]{2}))|\b([^\W\d_\u3040-\u9fff]{5})[^\W\d_]")


class _End(NamedTuple):
    """The lines at one end of a document, from the outside in."""

    document: int
    lines: list[Line]
    is_start: bool
    labels: set[str]
    letters: str


def _letters(text: str) -> str:
    return re.sub(r"[\W\d_]+", "", text).lower()


def _is_short(line: Line) -> bool:
    return len(line.text) < 120 and count_words(shape(line.text)) <= _MAX_FIELD_WORDS


def _label(line: Line) -> str:
    """A field's label, or all of another short line, which may be the form's title."""
    field = _FIELD.match(line.text)
    return _letters(field[1] if field else line.text)


def _ends(number: int, text: str) -> Iterator[_End]:
    """Those ends of a document that have fields."""
    every = split_lines(text)
    for lines, is_start in (every[:_MAX_LINES], True), (every[: -_MAX_LINES - 1 : -1], False):
        near, words = [], 0
        for line in lines:
            words += line.text.count(" ") + 1
            if words > _MAX_WORDS:
                break
            near.append(line)
        short = list(filter(_is_short, near))
        if sum(bool(_FIELD.match(line.text)) for line in short) >= _MIN_FIELDS:
            letters = _letters("".join(line.text for line in sorted(near)))
            yield _End(number, near, is_start, set(map(_label, short)) - {""}, letters)


def _terms(text: str) -> set[str]:
    return {pair or stem for pair, stem in _TERM.findall(text.lower())}


def _form_at(end: _End, others: list[_End], text: str) -> list[Line]:
    """The lines that go with a label, given the other writers' ends that have that label."""
    form, fields, words, strangers = [], 0, 0, 0
    for line in end.lines:
        is_field = _is_short(line) and bool(_FIELD.match(line.text))
        key = _label(line) if is_field else _letters(line.text)
        if sum(key in other.letters for other in others) >= _MIN_AGREEMENT * len(others):
            form.append(line)
            fields += is_field
            words += 0 if is_field else count_words(shape(line.text))
        elif not _is_short(line) or (strangers := strangers + 1) > 4:
            break
    wording = " ".join(line.text for line in form)
    if fields < _MIN_FIELDS or words < _MIN_FORM_WORDS:
        return []
    edge = form[-1].end if end.is_start else form[-1].start
    own = text[edge:][:_OWN_CHARACTERS] if end.is_start else text[:edge][-_OWN_CHARACTERS:]
    terms = _terms(wording)
    is_off_subject = len(terms & _terms(own)) <= _MAX_ON_SUBJECT * len(terms)
    return form if is_off_subject and len(own) > len(wording) else []


def mark_shared_forms(documents: Sequence[Document], writers: Sequence[Hashable]) -> list[Document]:
    """The documents, with `form` set in those that have one. `writers` has each one's writer."""
    texts = [document.text for document in documents]
    ends = [end for number, text in enumerate(texts) for end in _ends(number, text)]
    by_label: dict[str, dict[Hashable, _End]] = defaultdict(dict)
    for end in ends:
        for label in end.labels:
            by_label[label].setdefault(writers[end.document], end)
    found: dict[int, list[Span]] = defaultdict(list)
    for end in ends:
        holders = [by_label[label] for label in sorted(end.labels)]
        # The label that the fewest writers have is the one most surely of this form alone.
        if fewest := min((h for h in holders if len(h) >= _MIN_WRITERS), key=len, default=None):
            others = (each for writer, each in fewest.items() if writer != writers[end.document])
            form = _form_at(end, list(islice(others, _MAX_COMPARED)), texts[end.document])
            found[end.document] += [(line.start, line.end) for line in form]
    return [
        replace(document, form=tuple(found[number])) if found.get(number) else document
        for number, document in enumerate(documents)
    ]
