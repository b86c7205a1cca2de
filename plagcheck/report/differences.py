"""A passage beside its source: its sentences with their counterparts, and the words that differ."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from plagcheck.core.arrays import Mask, covered, runs
from plagcheck.detect.result import TRANSLATED, Passage
from plagcheck.text.spans import Span
from plagcheck.text.tokens import tokenize

# Words compared at a time. Work per word grows with it; an insertion of half as many is bridged.
_WINDOW = 2000
# This many words in a row on both sides were moved, not changed, wherever they stand.
_MOVED = 4


class Row(NamedTuple):
    """Some of a passage's text, and its counterpart as a span of the passage's `source_text`.

    Text without a counterpart has an empty span there, and no similarity.
    """

    span: Span
    source_span: Span = (0, 0)
    similarity: float | None = None
    is_identical: bool = False


def rows_of(text: str, passage: Passage) -> list[Row]:
    """The whole passage, pair by pair. Identical sentences that are neighbours make one row."""
    theirs, origin = passage.source_text or "", passage.source_start or 0
    if not passage.sentences:
        span = passage.start, passage.end
        return [Row(span, (0, len(theirs)), passage.similarity, passage.similarity == 1)]
    rows: list[Row] = []
    reached = passage.start

    def add_unpaired(end: int) -> None:
        if _has_word(gap := text[reached:end]):
            rows.append(Row((end - len(gap.lstrip()), reached + len(gap.rstrip()))))

    for pair in passage.sentences:
        add_unpaired(pair.start)
        start, reached = pair.start, max(reached, pair.end)
        first, last = max(0, pair.source_start - origin), pair.source_end - origin
        is_identical = pair.similarity == 1 and passage.kind != TRANSLATED
        if is_identical and rows and rows[-1].is_identical:
            before = rows[-1].source_span[1]
            if before <= first and not _has_word(theirs[before:first]):
                (start, _), (first, _), *_ = rows.pop()
        rows.append(Row((start, pair.end), (first, last), pair.similarity, is_identical))
    add_unpaired(passage.end)
    return rows


def _has_word(text: str) -> bool:
    return any(map(str.isalnum, text))


def differences(passage: str, source: str) -> tuple[list[Span], list[Span]]:
    """For each of the two texts, the runs of words that the other lacks, in code points."""
    if passage == source:
        return [], []
    tokens = tokenize([passage, source])
    split = int(tokens.bounds[1])
    ours, theirs = tokens.hashes[:split].tolist(), tokens.hashes[split:].tolist()
    if ours == theirs:
        return [], []
    kept = np.concatenate([_moved(ours, theirs), _moved(theirs, ours)])
    for here, there in _common_words(ours, theirs):
        kept[here] = kept[split + there] = True

    def spans(side: int) -> list[Span]:
        words = slice(tokens.bounds[side], tokens.bounds[side + 1])
        first, end = runs(~kept[words])
        starts = tokens.starts[words][first] - tokens.text_starts[side]
        ends = tokens.ends[words][end - 1] - tokens.text_starts[side]
        return list(zip(starts.tolist(), ends.tolist()))

    return spans(0), spans(1)


def _moved(words: Sequence[int], other: Sequence[int]) -> Mask:
    """A mask of the words that lie in a phrase which the other text has too."""

    def phrases(text: Sequence[int]) -> Iterator[tuple[int, ...]]:
        return zip(*(text[skip:] for skip in range(_MOVED)))

    known = set(phrases(other))
    starts = np.flatnonzero([phrase in known for phrase in phrases(words)])
    return covered(len(words), starts, starts + _MOVED)


def _common_words(ours: Sequence[int], theirs: Sequence[int]) -> Iterator[tuple[int, int]]:
    """The places of a common subsequence: a longest one, when both texts fit in a window."""
    here = there = 0
    while here < len(ours) and there < len(theirs):
        window, facing = ours[here : here + _WINDOW], theirs[there : there + _WINDOW]
        rows = _suffix_table(window, facing)
        # The end of a window was aligned without the words after it, so the next one redoes it.
        is_last = here + _WINDOW >= len(ours) and there + _WINDOW >= len(theirs)
        reach = _WINDOW if is_last else _WINDOW // 2
        row_end, column_end = min(reach, len(window)), min(reach, len(facing))
        row = column = 0
        while row < row_end and column < column_end:
            if window[row] == facing[column]:
                yield here + row, there + column
                row, column = row + 1, column + 1
            elif rows[row] >> (len(facing) - 1 - column) & 1:
                column += 1
            else:
                row += 1
        here, there = here + row, there + column


def _suffix_table(ours: Sequence[int], theirs: Sequence[int]) -> list[int]:
    """The table of longest common subsequences, bit-parallel, with one integer for a row.

    Bit k of row i is set if ours[i:] has no more in common with the last k + 1 words of theirs
    than with the last k.
    """
    places: dict[int, int] = {}
    for bit, word in enumerate(reversed(theirs)):
        places[word] = places.get(word, 0) | 1 << bit
    row = full = (1 << len(theirs)) - 1
    rows = []
    for word in reversed(ours):
        matched = row & places.get(word, 0)
        row = ((row + matched) | (row - matched)) & full
        rows.append(row)
    return rows[::-1]
