"""Splitting texts into paragraphs, hashing their word n-grams, and taking paragraphs out."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from plagcheck.core.arrays import Hashes, Ints, Mask, firsts
from plagcheck.core.lsh import slices
from plagcheck.readers.records.markup import without_breaks
from plagcheck.text.characters import code_points
from plagcheck.text.ngrams import word_ngrams
from plagcheck.text.tokens import Tokens, tokenize

NGRAM_WORDS = 13
# A text is hard-wrapped if it has blank lines, and this share of its other line breaks follow a
# line of such a width that ends within a sentence.
_WRAPPED_SHARE, _MIN_WRAP_WIDTH, _MAX_WRAP_WIDTH = 0.6, 50, 100
_SENTENCE_ENDS = code_points(".?!:;。？！")
_BLANK_LINE, _FILLED = re.compile(r"\n\r?\n"), re.compile(r"\S")
_GROUP_CHARACTERS = 200_000  # Splitting text into words takes 40 bytes for each character.
_MAX_TRAILING_SPACES = len("<br />")


class Paragraphs(NamedTuple):
    """The paragraphs that are long enough to have an n-gram, in order.

    Paragraph i lies in text number texts[i], from starts[i] to ends[i]. It owns the next sizes[i]
    of the `hashes`.
    """

    texts: Ints
    starts: Ints
    ends: Ints
    sizes: Ints
    hashes: Hashes

    @staticmethod
    def joined(parts: Sequence[Paragraphs]) -> Paragraphs:
        return parts[0] if len(parts) == 1 else Paragraphs(*map(np.concatenate, zip(*parts)))


class _Piece(NamedTuple):
    """The part of text `number` that begins at `offset`."""

    number: int
    offset: int
    text: str


def _are_wrapped(counts: Ints) -> Mask:
    """`counts` has three rows: each text's line breaks, those that wrap, and its blank lines."""
    breaks, soft, gaps = counts
    is_wrapped: Mask = (gaps > 0) & (soft > _WRAPPED_SHARE * breaks)
    return is_wrapped


def _paragraph_spans(joined: str, tokens: Tokens, wrapped: Mask | None) -> tuple[Ints, Ints, Ints]:
    """The paragraphs' starts and ends, and the counts that say which texts are `wrapped`.

    Each line is a paragraph, except in hard-wrapped text, where blank lines divide them.
    """
    codes = code_points(joined + "\n")
    ends = np.flatnonzero(codes == ord("\n"))
    starts = np.append(0, ends[:-1] + 1)
    # A line ends before its white space, such as a carriage return or the place of a <br>.
    for _ in range(_MAX_TRAILING_SPACES):
        if not (is_space := (codes[ends - 1] <= ord(" ")) & (ends > starts)).any():
            break
        ends -= is_space
    texts = tokens.text_starts.searchsorted(starts, "right") - 1
    has_words = np.diff(tokens.starts.searchsorted(starts), append=len(tokens)) > 0
    in_text = ~firsts(texts)[1:]
    is_break: Mask = in_text & has_words[:-1] & has_words[1:]
    widths = (ends - starts)[:-1]
    is_soft = is_break & (widths >= _MIN_WRAP_WIDTH) & (widths <= _MAX_WRAP_WIDTH)
    is_soft &= ~np.isin(codes[ends[:-1] - 1], _SENTENCE_ENDS)
    is_gap = in_text & ~has_words[:-1] & ~firsts(texts)[:-1] & has_words[1:]
    kinds, count = (is_break, is_soft, is_gap), len(tokens.text_starts) - 1
    counts = np.array([np.bincount(texts[:-1][each], minlength=count) for each in kinds])
    is_wrapped = _are_wrapped(counts) if wrapped is None else wrapped
    divides = ~(is_break & is_wrapped[texts[:-1]])
    return starts[np.append(True, divides)], ends[np.append(divides, True)], counts


def find_paragraphs(texts: Sequence[str], hashing: int) -> Paragraphs:
    """`hashing` is the version of the word hashes, which a saved filter fixes."""
    texts, parts = list(map(without_breaks, texts)) or [""], list[Paragraphs]()
    for group in slices(np.array(list(map(len, texts))), _GROUP_CHARACTERS):
        if len(texts[group.start]) > _GROUP_CHARACTERS:
            parts += _find_in_long_text(group.start, texts[group.start], hashing)
        else:
            pieces = [_Piece(at, 0, text) for at, text in enumerate(texts[group], group.start)]
            parts.append(_find_in_pieces(pieces, hashing)[0])
    return Paragraphs.joined(parts)


def _find_in_long_text(number: int, text: str, hashing: int) -> Iterator[Paragraphs]:
    """Divide a text at blank lines, or else at line ends. It is wrapped or not as a whole."""
    edges = [0]
    while len(text) - edges[-1] > _GROUP_CHARACTERS:
        middle = edges[-1] + _GROUP_CHARACTERS // 2
        blank = _BLANK_LINE.search(text, middle, edges[-1] + _GROUP_CHARACTERS)
        if not (end := blank.end() if blank else text.find("\n", middle) + 1):
            break
        edges.append(end)
    spans = list(pairwise([*edges, len(text)]))

    def find(start: int, end: int, wrapped: Mask | None = None) -> tuple[Paragraphs, Ints]:
        return _find_in_pieces([_Piece(number, start, text[start:end])], hashing, wrapped)

    found = [find(*span) for span in spans]
    wrapped = _are_wrapped(np.sum([counts for _, counts in found], axis=0))
    for span, (paragraphs, counts) in zip(spans, found):
        yield paragraphs if _are_wrapped(counts) == wrapped else find(*span, wrapped)[0]


def _find_in_pieces(
    group: Sequence[_Piece], hashing: int, wrapped: Mask | None = None
) -> tuple[Paragraphs, Ints]:
    numbers, offsets, texts = zip(*group)
    tokens = tokenize(texts, hashing)
    starts, ends, counts = _paragraph_spans("\n".join(texts), tokens, wrapped)
    bounds = np.append(tokens.starts.searchsorted(starts), len(tokens))
    ngrams = word_ngrams(replace(tokens, bounds=bounds), NGRAM_WORDS)
    sizes = np.diff(ngrams.first.searchsorted(bounds))
    starts, ends, sizes = starts[sizes > 0], ends[sizes > 0], sizes[sizes > 0]
    pieces = tokens.text_starts.searchsorted(starts, "right") - 1
    shifts, owners = (
        np.array(offsets)[pieces] - tokens.text_starts[pieces],
        np.array(numbers)[pieces],
    )
    return Paragraphs(owners, starts + shifts, ends + shifts, sizes, ngrams.hashes), counts


def without_paragraphs(text: str, spans: Sequence[tuple[int, int]]) -> str:
    """Take out the paragraphs at these offsets. If nothing else is left, the text becomes empty.

    Of the gaps around what is taken out, the one with the most line ends stays. The text keeps
    its own start and end.
    """
    plain = without_breaks(text)
    edges = [0, *chain.from_iterable(spans), len(text)]
    pieces: list[str] = []
    gap = (0, 0)  # the widest gap since the last piece that stays
    for start, end in zip(edges[::2], edges[1::2]):
        if filled := _FILLED.search(plain, start, end):
            # The indentation of a piece's first line is its own, and not part of the gap.
            first = max(start, plain.rfind("\n", start, filled.start()) + 1)
            last = _end_of_text(plain, end)
            if pieces:
                widest = max(gap, (start, first), key=lambda span: plain.count("\n", *span))
                pieces.append(text[slice(*widest)])
            pieces.append(text[first if start else 0 : last])
            gap = last, end
        elif end < len(text):
            gap = max(gap, (start, end), key=lambda span: plain.count("\n", *span))
    return "".join([*pieces, text[_end_of_text(plain, len(plain)) :]]) if pieces else ""


def _end_of_text(text: str, end: int) -> int:
    """Like `len(text[:end].rstrip())`, without copying a book twice."""
    while end and text[end - 1].isspace():
        end -= 1
    return end
