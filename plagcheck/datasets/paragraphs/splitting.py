"""Splitting texts into paragraphs, hashing their word n-grams, and taking paragraphs out."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from plagcheck.core.arrays import Hashes, Ints, Mask, firsts
from plagcheck.readers.records.markup import without_breaks
from plagcheck.text.characters import code_points
from plagcheck.text.ngrams import word_ngrams
from plagcheck.text.tokens import Tokens, tokenize

NGRAM_WORDS = 13
# A text is hard-wrapped if it has blank lines, and this share of its other line breaks follow a
# line of such a width that ends within a sentence.
_WRAPPED_SHARE, _MIN_WRAP_WIDTH, _MAX_WRAP_WIDTH = 0.6, 50, 100
_SENTENCE_ENDS = code_points(".?!:;。？！")
_BLANK_LINE = re.compile(r"\n\r?\n")
_GROUP_CHARACTERS = 2_000_000  # Splitting text into words takes 40 bytes for each character.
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


def _paragraph_spans(joined: str, tokens: Tokens) -> tuple[Ints, Ints]:
    """Each line is a paragraph, except in hard-wrapped text, where blank lines divide them."""
    codes = code_points(joined + "\n")
    ends = np.flatnonzero(codes == ord("\n"))
    starts = np.append(0, ends[:-1] + 1)
    # A line ends before its white space, such as a carriage return or the place of a <br>.
    for _ in range(_MAX_TRAILING_SPACES):
        ends -= (codes[ends - 1] <= ord(" ")) & (ends > starts)
    texts = tokens.text_starts.searchsorted(starts, "right") - 1
    has_words = np.diff(tokens.starts.searchsorted(starts), append=len(tokens)) > 0
    in_text = ~firsts(texts)[1:]
    is_break: Mask = in_text & has_words[:-1] & has_words[1:]
    widths = (ends - starts)[:-1]
    is_soft = is_break & (widths >= _MIN_WRAP_WIDTH) & (widths <= _MAX_WRAP_WIDTH)
    is_soft &= ~np.isin(codes[ends[:-1] - 1], _SENTENCE_ENDS)
    is_gap = in_text & ~has_words[:-1] & ~firsts(texts)[:-1] & has_words[1:]
    breaks, soft, gaps = (
        np.bincount(texts[:-1][each], minlength=len(tokens.text_starts))
        for each in (is_break, is_soft, is_gap)
    )
    is_wrapped = (gaps > 0) & (soft > _WRAPPED_SHARE * breaks)
    divides = ~(is_break & is_wrapped[texts[:-1]])
    return starts[np.append(True, divides)], ends[np.append(divides, True)]


def _in_groups(texts: Sequence[str]) -> Iterator[list[tuple[int, int, str]]]:
    """The texts in groups of bounded size, as pieces with their text's number and their offset.

    A long text is divided at a blank line, or else at a line end.
    """
    group: list[tuple[int, int, str]] = []
    size = 0
    for number, text in enumerate(map(without_breaks, texts)):
        start = 0
        while len(text) - start > _GROUP_CHARACTERS:
            middle = start + _GROUP_CHARACTERS // 2
            blank = _BLANK_LINE.search(text, middle, start + _GROUP_CHARACTERS)
            if not (end := blank.end() if blank else text.find("\n", middle) + 1):
                break
            yield [*group, (number, start, text[start:end])]
            group, size, start = [], 0, end
        group.append((number, start, text[start:]))
        if (size := size + len(text) - start) > _GROUP_CHARACTERS:
            yield group
            group, size = [], 0
    yield group


def find_paragraphs(texts: Sequence[str], hashing: int) -> Paragraphs:
    """`hashing` is the version of the word hashes, which a saved filter fixes."""
    parts = [_find_in_group(group, hashing) for group in _in_groups(texts)]
    return parts[0] if len(parts) == 1 else Paragraphs(*map(np.concatenate, zip(*parts)))


def _find_in_group(group: Sequence[tuple[int, int, str]], hashing: int) -> Paragraphs:
    texts = [piece for _, _, piece in group]
    tokens = tokenize(texts, hashing)
    starts, ends = _paragraph_spans("\n".join(texts), tokens)
    bounds = np.append(tokens.starts.searchsorted(starts), len(tokens))
    ngrams = word_ngrams(replace(tokens, bounds=bounds), NGRAM_WORDS)
    sizes = np.diff(ngrams.first.searchsorted(bounds))
    starts, ends, sizes = starts[sizes > 0], ends[sizes > 0], sizes[sizes > 0]
    pieces = tokens.text_starts.searchsorted(starts, "right") - 1
    numbers, offsets = (np.array([each[at] for each in group], np.int64)[pieces] for at in (0, 1))
    offsets -= tokens.text_starts[pieces]
    return Paragraphs(numbers, starts + offsets, ends + offsets, sizes, ngrams.hashes)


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
        between = plain[start:end]
        if between.strip():
            # The indentation of a piece's first line is its own, and not part of the gap.
            first = start + between.rfind("\n", 0, len(between) - len(between.lstrip())) + 1
            last = start + len(between.rstrip())
            if pieces:
                widest = max(gap, (start, first), key=lambda span: plain.count("\n", *span))
                pieces.append(text[slice(*widest)])
            pieces.append(text[first if start else 0 : last])
            gap = last, end
        elif end < len(text):
            gap = max(gap, (start, end), key=lambda span: plain.count("\n", *span))
    return "".join(pieces) + text[len(plain.rstrip()) :] if pieces else ""
