"""Finding declarations of honesty, and licence, copyright and funding notices.

A notice has a sentence that fits a formula, such as a verb of declaring with a word for the work.
It takes in the sentences around that one for as long as they keep to the vocabulary of such
notices. So prose that is put inside or after a notice is no part of it.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from plagcheck.apparatus.formulas import FORMULAS, Formula
from plagcheck.apparatus.lines import UNSPACED, shape, split_list
from plagcheck.text.spans import Span

_REACH = 2000  # A notice lies within this many characters of its formula.
_MAX_NOTICES = 200  # Only this many places are examined for each phrase, half from either end.
# Words are weighed: a name or number counts for a third, as notices are full of them.
_MAX_GAP = 12  # This many words with none of the vocabulary among them are prose.
_MIN_DENSITY = 0.16  # This share of a sentence's words must be of the vocabulary.
_MIN_DENSITY_NEARBY = 0.24  # The same, for a sentence that fits no formula itself.

_SEPARATORS = bytes(byte if byte > 127 or chr(byte).isalnum() else 32 for byte in range(256))
_SENTENCE_END = (
    r"(?<!\b[A-Z\d])(?<!\b[Nn][or])(?<!\bDr)(?<!\bInc)[.!?][\"')]?(?:\s+(?![a-z\d])|(?=字))"
    r"|\n[ \t\r]*\n\s*|\n(?=[-*] |\w[\w ]{1,24}:)"
    # A page's footnote may break into a sentence.
    r"| (?=This (?:work|research|study) )|\n(?=Permission\s)"
)
_WORD = rf"{UNSPACED}|[^\W{UNSPACED}]+"


class _Cues(NamedTuple):
    """The phrases of each formula's first group, by the word of each that is searched for."""

    by_word: dict[bytes, list[tuple[str, bytes, Formula]]]
    unspaced: list[tuple[str, Formula]]


def _is_unspaced(phrase: str) -> bool:
    """Whether a phrase has no word edges to go by. Korean joins endings to its words."""
    return phrase[0] >= "\u0e00" and not "\u1e00" <= phrase[0] <= "\u1eff"


def _words(lower: str) -> list[bytes]:
    plain = lower
    for mark in () if lower.isascii() else "’“”«»—–\xa0،":
        plain = plain.replace(mark, " ")
    plain = plain.replace("©", " © ")
    return plain.encode(errors="replace").translate(_SEPARATORS).split()


@cache
def _cues() -> _Cues:
    cues = _Cues({}, [])
    for formula in FORMULAS:
        for phrase in split_list(formula.groups[0]):
            if _is_unspaced(phrase):
                cues.unspaced.append((phrase, formula))
            else:
                words = _words(phrase)
                cue = phrase, b" ".join([b"", *words]), formula
                cues.by_word.setdefault(max(words, key=len), []).append(cue)
    return cues


def _expression(phrase: str) -> str:
    """A pattern for a phrase at the start of a word. It begins with a letter, for speed."""
    rest = re.escape(phrase[1:]).replace(r"\ ", r"\s+").replace("'", "['’]").replace(r"\$", r"\b")
    has_edge = phrase[0].isalnum() and not _is_unspaced(phrase)
    return re.escape(phrase[0]) + r"(?<!\w.)" * has_edge + rest


@cache
def stem_pattern(listed: str) -> re.Pattern[str]:
    """A pattern for the items of a list, each at the start of a word in lower case."""
    return re.compile("|".join(map(_expression, split_list(listed))))


@cache
def _starts(listed: str) -> list[tuple[str, str]]:
    return [(re.split(r"[ '$]", item)[0], item) for item in split_list(listed)]


def has_stem(listed: str, lower: str) -> bool:
    """Whether `stem_pattern` would find an item, without the milliseconds that compiling takes."""
    return any(
        stem_pattern(item).search(lower) for start, item in _starts(listed) if start in lower
    )


def _find_cues(lower: str) -> Iterator[tuple[int, Formula]]:
    """Where the phrases stand. Each test is slower than the one before, and sees fewer of them."""
    cues, words = _cues(), _words(lower)
    likely = [each for word in sorted(cues.by_word.keys() & words) for each in cues.by_word[word]]
    spaced = b" ".join([b"", *words]) if likely else b""
    present = [(phrase, formula) for phrase, spelled, formula in likely if spelled in spaced]
    if not lower.isascii() and re.search("[\u0e00-\u0e7f]|[^\0-\u3000]", lower):
        present += [each for each in cues.unspaced if each[0][:2] in lower]
    for phrase, formula in present:
        places = [found.start() for found in re.finditer(_expression(phrase), lower)]
        del places[_MAX_NOTICES // 2 : -_MAX_NOTICES // 2]
        yield from ((place, formula) for place in places)


def _sentences(shaped: str) -> list[Span]:
    """A line that is much shorter than the next one, such as a heading, ends a sentence too."""
    edges = {0, len(shaped), *(end.end() for end in re.finditer(_SENTENCE_END, shaped))}
    offset, lines = 0, shaped.split("\n")
    for line, following in zip(lines, lines[1:]):
        offset += len(line) + 1
        if (2 * len(line) < len(following) or len(line) > 200) and not following[:1].islower():
            edges.add(offset)
    ordered = sorted(edges)
    return list(zip(ordered, ordered[1:]))


def _keeps_to(vocabulary: re.Pattern[str], lower: str, shaped: str, min_density: float) -> bool:
    """Whether a sentence is made of the vocabulary throughout."""
    known = bytearray(len(lower))
    for found in vocabulary.finditer(lower):
        known[found.start() : found.end()] = b"\1" * len(found[0])
    total = hits = gap = 0.0
    capitals_are_names = not shaped.isupper() and not shaped.istitle()
    for word in re.finditer(_WORD, shaped):
        first = word[0][0]
        is_name = first.isdigit() or (first.isupper() and capitals_are_names)
        weight = 0.5 if first == UNSPACED else 1.0
        if known[word.start()]:
            hits, gap = hits + weight, 0
        else:
            weight = 1 / 3 if is_name else weight
            gap += weight
            if gap > _MAX_GAP:
                return False
        total += weight
    return hits > 0 and hits >= min_density * total


def _notice_at(text: str, lower: str, at: int, formula: Formula) -> Span | None:
    nearby = lower[max(0, at - 400) : at + 400]
    if not all(stem_pattern(group).search(nearby) for group in formula.groups[1:]):
        return None
    offset = max(0, at - _REACH)
    lower, shaped = lower[offset : at + _REACH], shape(text[offset : at + _REACH])
    sentences = _sentences(shaped)
    first = next(n for n, (_, end) in enumerate(sentences) if end > at - offset)
    start, end = sentences[first]
    if shaped[start:end].rstrip().endswith(":"):  # What is declared follows as a list.
        end += 200
    if not all(stem_pattern(group).search(lower, start, end) for group in formula.groups[1:]):
        return None
    vocabulary = stem_pattern(",".join((formula.vocabulary, *formula.groups)))

    def belongs(number: int, min_density: float) -> bool:
        span = slice(*sentences[number])
        return _keeps_to(vocabulary, lower[span], shaped[span], min_density)

    if not belongs(first, _MIN_DENSITY):
        return None

    def farthest(numbers: range) -> int:
        """A scrap, such as the number of a clause, may lie between two sentences of a notice."""
        reached = first
        for number in numbers:
            if belongs(number, _MIN_DENSITY_NEARBY):
                reached = number
            elif len(shaped[slice(*sentences[number])].strip()) > 10 or abs(number - reached) > 2:
                break
        return reached

    start = sentences[farthest(range(first - 1, -1, -1))][0]
    end = sentences[farthest(range(first + 1, len(sentences)))][1]
    notice = shaped[start:end]
    return offset + end - len(notice.lstrip()), offset + start + len(notice.rstrip())


def find_notices(text: str) -> Iterator[Span]:
    # The dotted capital I is the one letter whose lower case is longer than itself.
    lower = text.replace("İ", "i").lower()
    reached: dict[str, int] = {}
    for at, formula in sorted(_find_cues(lower)):
        if at >= reached.get(formula.vocabulary, 0) and (
            span := _notice_at(text, lower, at, formula)
        ):
            reached[formula.vocabulary] = span[1]
            yield span
