"""Finding a text whole: by its letters or its exact characters, alone or beside its answer."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from plagcheck.datasets.leaks.letters import Letters, letter_bytes
from plagcheck.datasets.leaks.substrings import MIN_PATTERN_BYTES
from plagcheck.datasets.leaks.tuning import TUNING
from plagcheck.readers.records.markup import blanked
from plagcheck.text.characters import encode

# The start and the end of a match, and the share of the item that it holds.
ItemMatch = tuple[int, int, float]

_SYMBOL = re.compile(r"""[^\w\s.,;:?!'"‘’“”«»¿¡。，、？！：-]|(?<![^\W\d])-(?![^\W\d])""")
_DIGIT = re.compile(r"\d")


@dataclass(frozen=True)
class ItemText:
    """A question, an answer or an option: its `text`, and that as `letter_bytes` gives it."""

    text: str
    letters: bytes

    @cached_property
    def spelling(self) -> str:
        """Its letters themselves. Beyond ASCII, `letters` cannot tell them all apart."""
        if self.letters.isascii():
            return self.letters.decode()
        return Letters.of(blanked(self.text), with_digits=True).text

    @property
    def exact_size(self) -> int:
        """Its length when it is matched exactly, where a digit or a symbol counts twice."""
        return len(self.letters) + len(_DIGIT.findall(self.text)) + 2 * self.symbols

    @property
    def symbols(self) -> int:
        """The characters other than letters, digits, spaces and the punctuation of prose."""
        return len(_SYMBOL.findall(self.text))


def pieces_of(texts: Sequence[str]) -> list[ItemText]:
    letters = letter_bytes([blanked(text) for text in texts])
    return [ItemText(text.strip(), own) for text, own in zip(texts, letters)]


def _splits_word(letters: Letters, at: int) -> bool:
    """Whether letter `at` continues a word. Only ASCII is judged: some scripts lack spaces."""
    if not (0 < at < len(letters.text) and letters.text[at - 1 : at + 1].isascii()):
        return False
    return bool(letters.places[at] - letters.places[at - 1] == 1)


def _occurrences(
    piece: ItemText, letters: Letters, start: int, end: int
) -> Iterator[tuple[int, int]]:
    """The spans of the piece between two letters. A short piece must be whole words."""
    at, length = max(start, 0) - 1, len(piece.spelling)
    while (at := letters.text.find(piece.spelling, at + 1, end)) >= 0:
        is_long = length >= TUNING.min_field_letters
        if is_long or not (_splits_word(letters, at) or _splits_word(letters, at + length)):
            yield at, at + length


def _beside(
    piece: ItemText, letters: Letters, question: tuple[int, int], reach: int
) -> tuple[int, int] | None:
    """A span of the piece within `reach` letters after the question, or else before it."""
    start, end = question
    after = next(_occurrences(piece, letters, end, end + reach), None)
    return after or next(_occurrences(piece, letters, start - reach, start), None)


@dataclass(frozen=True)
class WholeItem:
    """A text to be found whole, which is reported as the benchmark's field number `field`.

    If it has `answers` or `options`, one answer or most of the options must lie beside it, in any
    order and under any labels. With `is_exact`, it must have the same characters, and otherwise
    only the same letters and digits. `is_stock` says that many items have this question.
    """

    field: int
    question: ItemText
    answers: tuple[ItemText, ...] = ()
    options: tuple[ItemText, ...] = ()
    is_exact: bool = False
    is_stock: bool = False

    def patterns(self) -> list[bytes]:
        """Byte strings of which a copy holds at least one: its characters, or else its letters."""
        question = encode(self.question.text) if self.is_exact else self.question.letters
        own = [question] if len(question) >= MIN_PATTERN_BYTES else []
        pieces = () if self.is_exact else self.answers + self.options
        others = [each.letters for each in pieces if len(each.letters) >= MIN_PATTERN_BYTES]
        return (others or own) if self.is_stock else (own or others)

    def may_be_in(self, letters: bytes) -> bool:
        """A quick test on the result of `letter_bytes`, which spares most calls of `find`."""
        others = self.answers + self.options
        has_other = not others or any(each.letters in letters for each in others)
        return has_other and (self.is_exact or self.question.letters in letters)

    def find(self, text: str, letters: Letters, coverage: float) -> ItemMatch | None:
        """The first copy in a text, by its offsets. `letters` are the text's, with its digits."""
        for start, end in self._question_offsets(text, letters):
            if not (self.answers or self.options):
                return start, end, 1.0
            first, after = letters.places.searchsorted([start, end]).tolist()
            spans, share = self._find_others(letters, (first, after), coverage)
            if spans:
                start = min(start, int(letters.places[min(spans)[0]]))
                end = max(end, int(letters.places[max(span[1] for span in spans) - 1]) + 1)
                return start, end, share
        return None

    def _question_offsets(self, text: str, letters: Letters) -> Iterator[tuple[int, int]]:
        if not self.is_exact:
            for first, after in _occurrences(self.question, letters, 0, len(letters.text)):
                yield int(letters.places[first]), int(letters.places[after - 1]) + 1
            return
        start, question = -1, self.question.text
        while (start := text.find(question, start + 1)) >= 0:
            end = start + len(question)
            edges = text[start - 1 : start + 1] if start else "", text[end - 1 : end + 1]
            if not any(len(edge) == 2 and edge.isascii() and edge.isalnum() for edge in edges):
                yield start, end

    def _find_others(
        self, letters: Letters, question: tuple[int, int], coverage: float
    ) -> tuple[list[tuple[int, int]], float]:
        """The spans of enough options or of an answer beside the question, and their share."""
        if self.options:
            reach = TUNING.max_answer_gap
            reach += sum(len(each.letters) + TUNING.max_label_letters for each in self.options)
            spans = [s for each in self.options if (s := _beside(each, letters, question, reach))]
            if len(spans) >= max(coverage * len(self.options), min(len(self.options), 2)):
                total = question[1] - question[0] + sum(len(each.letters) for each in self.options)
                return spans, sum(end - start for start, end in [question, *spans]) / total
        for answer in self.answers:
            reach = TUNING.max_answer_gap + len(answer.letters)
            if span := _beside(answer, letters, question, reach):
                return [span], 1.0
        return [], 0.0
