"""Tokens in pieces that fit the processor's cache: many short documents, or part of a long one."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from plagcheck.text.respelling import HASHING
from plagcheck.text.tokens import WORD, Tokens, tokenize

PIECE = 1 << 18  # code points
_SEPARATOR = re.compile(r"[ \n\r\t,.;。，、]")
_LOOKAHEAD_WORDS = 12


@dataclass(frozen=True)
class Piece:
    """Tokens of the documents from number `first` on, the first of them from `offset` on.

    Tokens from `owned` on belong to the next piece, and only complete this one's n-grams.
    """

    tokens: Tokens
    first: int
    offset: int
    owned: int


def pieces(texts: Sequence[str], ngram_size: int, hashing: int = HASHING) -> Iterator[Piece]:
    first = 0
    while first < len(texts):
        if len(texts[first]) > PIECE:
            yield from _cut(texts[first], first, ngram_size, hashing)
            first += 1
            continue
        end, load = first, 0
        while end < len(texts) and load + len(texts[end]) <= PIECE:
            load += len(texts[end]) + 1
            end += 1
        tokens = tokenize(texts[first:end], hashing)
        yield Piece(tokens, first, 0, len(tokens))
        first = end


def _boundary(text: str, position: int) -> int:
    found = _SEPARATOR.search(text, position, position + PIECE)
    return found.start() if found else min(position, len(text))


def _cut(text: str, document: int, ngram_size: int, hashing: int) -> Iterator[Piece]:
    start, needed = 0, ngram_size + _LOOKAHEAD_WORDS
    while start < len(text):
        end, overlap = _boundary(text, start + PIECE), 16 * needed
        while True:
            stop = _boundary(text, end + overlap)
            tokens = tokenize(text[start:stop], hashing)
            owned = int(tokens.starts.searchsorted(end - start))
            ahead = tokens.weights[owned:].sum() // WORD if tokens.weights is not None else None
            if stop == len(text) or (len(tokens) - owned if ahead is None else ahead) >= needed:
                break
            if not owned:
                break
            overlap *= 4
        yield Piece(tokens, document, start, owned)
        start = end
