"""Which parts of a piece of code get which colour, in the terminal and on the page."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from plagcheck.code import lexing

_ROLES = {lexing.COMMENT: "comment", lexing.STRING: "string"}


class Highlight(NamedTuple):
    """`role` is comment, string, keyword, number or renamed."""

    start: int
    end: int
    role: str


def highlights(text: str, language: str, renamed: Collection[str] = ()) -> Iterator[Highlight]:
    reached = 0
    for start, end, role in [*lexing.comments_and_strings(text, language), [len(text), 0, 0]]:
        for word in lexing.word_pattern(language).finditer(text, reached, start):
            if word[0] in renamed:
                yield Highlight(*word.span(), "renamed")
            elif word[0][0].isdigit():
                yield Highlight(*word.span(), "number")
            elif lexing.is_reserved(word[0], language):
                yield Highlight(*word.span(), "keyword")
        if start < len(text):
            yield Highlight(start, reached := min(end, len(text)), _ROLES[role])


def rest_of_lines(before: str, after: str) -> tuple[str, str]:
    """Of the text around a passage, what lies on its first and last lines."""
    return re.split(r"[\r\n]", before)[-1], re.split(r"[\r\n]", after, maxsplit=1)[0]
