"""The terms of texts: word stems, numbers, and pairs of neighbouring numbers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from string import ascii_letters, digits

import numpy as np

from plagcheck.core.arrays import AnyArray, Bytes, Hashes, Ints, Mask, firsts, hash_order, runs
from plagcheck.core.hashing import hash_bytes, mix
from plagcheck.datasets.reworded.tuning import TUNING
from plagcheck.text.characters import code_points
from plagcheck.text.tokens import Tokens, tokenize
from plagcheck.text.vocabulary import CONTENT, vocabulary_of

NUMERIC = CONTENT + 1  # the rank of a number or a pair, after those of words
_UNITS = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen "
_UNITS += "fifteen sixteen seventeen eighteen nineteen"
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety hundred"
_NUMBER_WORDS = {
    **{word: value for value, word in enumerate(_UNITS.split()) if word != "one"},
    **{word: 10 * tens for tens, word in enumerate(_TENS.split(), 2)},
    **{"twice": 2, "double": 2, "thrice": 3, "triple": 3, "dozen": 12, "thousand": 1000},
}
_STOPS, _ALPHANUMERIC = code_points(".?!。？！؟।"), code_points(ascii_letters + digits)
_THOUSANDS_MARKS = code_points(",.' \u00a0\u202f\u2009")


@cache
def _number_words() -> tuple[Hashes, Hashes]:
    """The sorted hashes of the English words for numbers, and those of their digits."""
    words = tokenize(list(_NUMBER_WORDS)).hashes
    values = tokenize(list(map(str, _NUMBER_WORDS.values()))).hashes
    return np.sort(words), values[np.argsort(words)]


def _numbers(tokens: Tokens, text: str) -> tuple[Ints, Hashes, Ints]:
    """The numbers' tokens and hashes, and the tokens that only continue one, as in 80,000."""
    spelled, (words, values) = tokens.spellings, _number_words()
    initials = np.frombuffer(spelled.data, np.uint8).take(spelled.starts)
    is_number = initials - ord("0") < 10
    at = np.flatnonzero(is_number[:-1] & is_number[1:]) + 1
    at = at[
        (tokens.ends[at] - tokens.starts[at] == 3) & (tokens.starts[at] - tokens.ends[at - 1] == 1)
    ]
    marks = np.array([ord(text[end]) for end in tokens.ends[at - 1].tolist()], np.int64)
    tails, hashes = at[np.isin(marks, _THOUSANDS_MARKS)], tokens.hashes.copy()
    is_tail = np.zeros(len(tokens), bool)
    is_tail[tails] = True
    for first, end in zip(*runs(is_tail)):
        hashes[first - 1] = hash_bytes(b"".join(tokens.words(np.arange(first - 1, end))))
    in_table = np.zeros(1 << 12, bool)  # This spares most tokens the search.
    in_table[words >> 52] = True
    at = np.flatnonzero(in_table.take((hashes >> 52).view(np.int64)))
    found = words.searchsorted(hashes[at]).clip(max=len(words) - 1)
    at, found = at[words[found] == hashes[at]], found[words[found] == hashes[at]]
    hashes[at], is_number[at] = values[found], True
    places = np.flatnonzero(is_number & ~is_tail)
    return places, hashes[places], tails


@dataclass(frozen=True)
class Terms:
    """The terms of texts laid end to end, in order.

    Term i has a hash and a rank, and runs from token first[i] to token last[i]. Those differ only
    for a pair of numbers.
    """

    text: str
    tokens: Tokens
    hashes: Hashes
    ranks: Bytes
    first: Ints
    last: Ints

    @classmethod
    def of(cls, texts: Sequence[str], language: str | None) -> Terms:
        text, tokens = "\n".join(texts), tokenize(texts)
        hashes, ranks = vocabulary_of(language).look_up(tokens)
        places, numbers, tails = _numbers(tokens, text)
        hashes[places], ranks[places] = numbers, NUMERIC
        owners = tokens.bounds.searchsorted(places, "right")
        at = np.flatnonzero((np.diff(places) <= TUNING.max_pair_gap) & (np.diff(owners) == 0))
        pairs, after = mix(numbers[at] + numbers[at + 1]), places[at + 1] + 1
        positions = np.arange(len(tokens))
        columns = (hashes, pairs), (ranks, NUMERIC), (positions, places[at]), (positions, after - 1)
        arrays: list[AnyArray] = [np.insert(column, after, added) for column, added in columns]
        if len(tails):
            arrays = [
                np.delete(each, tails + after.searchsorted(tails, "right")) for each in arrays
            ]
        return cls(text, tokens, *arrays)

    def owners(self, positions: Ints) -> Ints:
        """The text that each of these tokens is in."""
        return self.tokens.bounds.searchsorted(positions, "right") - 1

    @cached_property
    def previous(self) -> Ints:
        """For each term, the first token of its previous occurrence, or -1."""
        order = hash_order(self.hashes)
        previous = np.empty(len(order), np.int64)
        previous[order] = np.where(firsts(self.hashes[order]), -1, np.roll(self.first[order], 1))
        return previous

    @cached_property
    def edges(self) -> tuple[Ints, Mask]:
        """The tokens that begin a sentence or a line, then the end; and which begin a line."""
        starts, codes = self.tokens.starts, code_points(self.text)
        is_line, is_edge = np.zeros((2, len(starts) + 1), bool)
        is_line[starts.searchsorted(np.flatnonzero(codes == ord("\n")))] = True
        is_line[self.tokens.bounds] = True
        # Capitals are not needed, since a data set may be all in lower case.
        stops = np.flatnonzero(np.isin(codes[:-1], _STOPS, kind="table"))
        stops = stops[(codes[stops] > 127) | ~np.isin(codes[stops + 1], _ALPHANUMERIC)]
        is_edge[starts.searchsorted(stops)] = True
        edges = np.flatnonzero(is_line | is_edge)
        return edges, is_line[edges]
