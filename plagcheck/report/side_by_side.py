"""A passage beside its source in two columns, with the words that differ marked."""

from __future__ import annotations

from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import zip_longest

from plagcheck.report.style import Style, cells, clip, harmless

_MOST_WORDS = 400
Word = tuple[str, bool]  # and whether the other side lacks it


def _marked(ours: str, theirs: str) -> list[list[Word]]:
    sides = [text[: 20 * _MOST_WORDS].split() for text in (ours, theirs)]
    shown = [[harmless(word) for word in side[:_MOST_WORDS]] for side in sides]
    plain = [["".join(filter(str.isalnum, word.casefold())) for word in side] for side in shown]
    same: list[set[int]] = [set(), set()]
    for block in SequenceMatcher(None, plain[0], plain[1], autojunk=False).get_matching_blocks():
        same[0].update(range(block.a, block.a + block.size))
        same[1].update(range(block.b, block.b + block.size))
    return [
        [(word, at not in alike) for at, word in enumerate(words)]
        + [("[...]", False)] * (len(side) > len(words))
        for words, alike, side in zip(shown, same, sides)
    ]


def _broken(word: str, width: int) -> Iterator[str]:
    step = width if word.isascii() else width // 2
    if cells(word) <= width:
        yield word
    else:
        yield from (word[at : at + step] for at in range(0, len(word), step))


def _wrapped(words: list[Word], width: int, style: Style) -> Iterator[str]:
    line, used = "", 0
    for word, differs in words:
        for part in _broken(word, width):
            if used and used + 1 + cells(part) > width:
                yield line + " " * (width - used)
                line, used = "", 0
            line += " " * bool(used) + style.paint(part, "yellow underline" * differs)
            used += bool(used) + cells(part)
    yield line + " " * (width - used)


def side_by_side(
    titles: tuple[str, str], texts: tuple[str, str], style: Style, indent: int
) -> Iterator[str]:
    width = (style.width - indent - 3) // 2
    columns = []
    for title, words in zip(titles, _marked(*texts)):
        heading = clip(harmless(title), width, keep_end=True)
        padded = style.paint(heading, "cyan") + " " * (width - cells(heading))
        columns.append([padded, *_wrapped(words, width, style)])
    for left, right in zip_longest(*columns, fillvalue=" " * width):
        yield f"{' ' * indent}{left} {style.paint('|', 'dim')} {right}".rstrip()
