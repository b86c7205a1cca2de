"""Leaving out the line numbers in the margins of a manuscript or a legal paper."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from statistics import median

from plagcheck.readers.formats.pdf.layout import PageLine, Word

_STEPS = (1, 2, 3, 4, 5, 10)  # every line is numbered, or every fifth, and so on
_MIN_NUMBERS = 4
_MAX_PITCH = 3.5  # heights of a number; numbered paragraphs lie further apart
_BLOCK_GAP = 1.3  # line pitches between a title and the text below it
_PROSE_LETTERS = 15  # in a usual line; a numbered table has fewer


def _is_number(word: Word) -> bool:
    return word.text.isdecimal() and len(word.text) <= 5


def _stacks(lines: list[PageLine]) -> Iterator[list[Word]]:
    """Numbers that stand one above another, from the top, with hardly any text in their strip."""
    words = [word for line in lines for word in line.words]
    stacks: list[list[Word]] = []
    reached = float("-inf")
    for word in sorted(_set_apart(lines), key=lambda each: each.left):
        if word.left > reached:
            stacks.append([])
        stacks[-1].append(word)
        reached = max(reached, word.right)
    for stack in stacks[:2] + stacks[2:][-2:]:
        left, right = stack[0].left, max(word.right for word in stack)
        others = sum(word.left < right and left < word.right for word in words) - len(stack)
        if others <= min(len(stack) // 4, 3):  # a running head may cross the strip
            yield sorted(stack, key=lambda word: -word.bottom)


def _set_apart(lines: list[PageLine]) -> Iterator[Word]:
    """Numbers at either end of a line, or in the gap between two columns."""
    for line in lines:
        for at, word in enumerate(line.words):
            if _is_number(word) and (
                at in (0, len(line.words) - 1)
                or word.left - line.words[at - 1].right > 0.6 * (word.top - word.bottom)
            ):
                yield word


def _counts_lines(stack: list[Word]) -> bool:
    steps = Counter(int(below.text) - int(above.text) for above, below in pairwise(stack))
    step = max(_STEPS, key=steps.__getitem__)
    least = _MIN_NUMBERS if step == 1 else _MIN_NUMBERS - 1
    if len(stack) < least or steps[step] < 0.7 * (len(stack) - 1):
        return False
    pitch = median(above.bottom - below.bottom for above, below in pairwise(stack)) / step
    return pitch < _MAX_PITCH * (stack[0].top - stack[0].bottom)


def _is_prose(lines: list[PageLine]) -> bool:
    counts = [
        sum(len(word.text) for word in line.words if word.text[0].isalpha()) for line in lines
    ]
    return median([count for count in counts if count] or [0]) >= _PROSE_LETTERS


def _five_and_ten(lines: list[PageLine]) -> set[Word]:
    """The two numbers beside a text of 10 to 14 lines, in which every fifth is numbered.

    Two are too few to show a series. So they must stand in the margin, beside the fifth and the
    tenth line of a block.
    """
    numbers = sorted(_set_apart(lines), key=lambda word: -word.bottom)
    pair = [word for word in numbers if word.text in ("5", "10")]
    if [word.text for word in pair] != ["5", "10"]:
        return set()
    text = sorted(_without(set(pair), lines), key=lambda line: -line.level)
    height, pitch = pair[0].top - pair[0].bottom, (pair[0].bottom - pair[1].bottom) / 5
    fifth, tenth = (sum(line.level > word.bottom - height / 2 for line in text) for word in pair)
    if fifth < 5 or tenth - fifth != 5:
        return set()
    block = text[fifth - 5 : tenth]
    opens = fifth == 5 or text[fifth - 6].level - block[0].level > _BLOCK_GAP * pitch
    gap = max(
        min(line.left for line in block) - max(word.right for word in pair),
        min(word.left for word in pair) - max(line.right for line in block),
    )
    return set(pair) if opens and gap > 0.6 * height and _is_prose(block) else set()


def _without(numbers: set[Word], lines: list[PageLine]) -> list[PageLine]:
    if not numbers:
        return lines
    rest = ([word for word in line.words if word not in numbers] for line in lines)
    return [PageLine(words) for words in rest if words]


def without_line_numbers(pages: list[list[PageLine]]) -> list[list[PageLine]]:
    """A page with too few numbers to tell loses those that stand where other pages have them."""
    stacks = [list(_stacks(lines)) for lines in pages]
    strips = {
        (round(min(word.left for word in stack)), round(max(word.right for word in stack)))
        for lines, found in zip(pages, stacks)
        for stack in found
        if _counts_lines(stack) and _is_prose(lines)
    }
    if not strips:
        return [_without(_five_and_ten(lines), lines) for lines in pages]
    kept = []
    for lines, found in zip(pages, stacks):
        numbers = {
            word
            for stack in found
            if any(stack[0].left < right and left < stack[0].right for left, right in strips)
            for word in stack
        }
        kept.append(_without(numbers, lines))
    return kept
