"""A post in a forum that quotes another. The quotation is neither writer's copy."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from plagcheck.apparatus.quotes import quotations
from plagcheck.readers.document import Document
from plagcheck.readers.records.response import Response
from plagcheck.text.notes import Note

_QUOTED_LINES = re.compile(r"(?:^[ \t]*>.*\n?)+", re.MULTILINE)
_NOTE = Note("quotes-a-post", "quotes another post, and that part does not count")


def _blanked(text: str, spans: Sequence[tuple[int, int]]) -> str:
    """Lines and offsets stay as they are."""
    for start, end in spans:
        text = text[:start] + re.sub(r"[^\r\n]", " ", text[start:end]) + text[end:]
    return text


def _trigrams(text: str) -> set[tuple[str, ...]]:
    words = re.findall(r"\w+", text.lower())
    return set(zip(words, words[1:], words[2:]))


def without_quoted_posts(documents: Sequence[Document], *, in_marks: bool) -> list[Document]:
    """Blank each block quotation in a record if most of it is what a record says unquoted.

    With `in_marks`, text in quotation marks is a quotation too.
    """
    posts = [each for each in documents if isinstance(each, Response) and not each.question]
    blocks = {
        post.name: [*post.quotes, *(found.span() for found in _QUOTED_LINES.finditer(post.text))]
        for post in posts
    }
    for post in posts if in_marks else ():
        blocks[post.name] += quotations(post.text)
    if not any(blocks.values()):
        return list(documents)
    said = set().union(*(_trigrams(_blanked(post.text, blocks[post.name])) for post in posts))

    def is_said(text: str) -> bool:
        return 2 * len((quoted := _trigrams(text)) & said) > len(quoted)

    def cleared(post: Document) -> Document:
        spans = [(a, b) for a, b in blocks.get(post.name, ()) if is_said(post.text[a:b])]
        text = _blanked(post.text, spans)
        return replace(post, text=text, notes=(*post.notes, _NOTE)) if spans else post

    return list(map(cleared, documents))
