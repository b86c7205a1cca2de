"""Taking known names out of a text, while keeping track of its offsets."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from plagcheck.text.spans import Span, merge_spans
from plagcheck.text.tokens import tokenize

NAME_MASK, WORD_MASK = "[name]", "[…]"
_MAX_NAME = 6  # tokens; in Chinese or Japanese each character is one
_MIN_PART = 3  # letters at either end of a user name that are taken for a part of it
_ID = re.compile(r"(?!(?:19|20)\d\d$)\d{4,}")  # a long number that is no year
_NO_PART_OF_A_NAME = re.compile(r"_|['’][sS]\b")
_SENTENCE_END = re.compile(r'[.!?\n"“]')
_BETWEEN_PARTS = re.compile(r"\W{0,3}|_")
MAIL_ADDRESS = re.compile(r"(?<![\w.+-])[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+")
_UNACCENTED = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})


@lru_cache(maxsize=1 << 16)
def _key(word: bytes) -> str:
    """A platform may write Müller as muller, so accents do not tell names apart."""
    letters = unicodedata.normalize("NFKD", word.decode())
    return "".join(filter(str.isalnum, letters)).translate(_UNACCENTED)


class FoldedWord(NamedTuple):
    start: int
    end: int
    key: str


def split_words(text: str) -> list[FoldedWord]:
    """The span and the folded spelling of each word. Folding undoes look-alike letters too."""
    tokens = tokenize(_NO_PART_OF_A_NAME.sub(lambda found: " " * len(found[0]), text))
    spelled = tokens.spellings
    keys = (_key(spelled.data[a:b]) for a, b in zip(spelled.starts.tolist(), spelled.ends.tolist()))
    return list(map(FoldedWord, tokens.starts.tolist(), tokens.ends.tolist(), keys))


def words_of(text: str) -> list[str]:
    return [key for _, _, key in split_words(text)]


def spellings_of(name: str) -> list[list[str]]:
    """A name's words as they stand, and apart if it runs them together, as in AnaRuiz."""
    apart = "".join(" " * (a.islower() and b.isupper()) + b for a, b in zip(" " + name, name))
    return [words_of(each) for each in dict.fromkeys((name, apart))]


class Names:
    """People's names, each given as its words, ready to be looked up in a text."""

    def __init__(self, names: Iterable[list[str]]) -> None:
        self.whole: set[str] = set()
        self.parts: set[str] = set()
        self.user_name_ends: set[str] = set()
        for name in names:
            words = [word for word in name if not word.isdigit()]
            self.whole.update(filter(_ID.fullmatch, name))
            self.parts.update(word for word in words if len(word) > 1)
            # "Ana Maria Ruiz" is also written "Ruiz, Ana Maria", "Ana Ruiz" and "Ana Maria".
            short = [[words[0], word] for word in words[1:]]
            for form in (words, *short):
                self.whole.update("".join(form[at:] + form[:at]) for at in range(len(form)))
            if len(words) == 1:  # such as ruizana or aruiz
                for size in range(_MIN_PART, len(words[0])):
                    self.user_name_ends.update((words[0][:size], words[0][-size:]))


class Redacted:
    """A text with some spans masked."""

    def __init__(self, text: str, spans: Iterable[tuple[int, int]], mask: str = NAME_MASK) -> None:
        # "Ana" and "Ruiz" make one mask, not two.
        joined = merge_spans((start, end + (text[end : end + 1] == " ")) for start, end in spans)
        self._spans = spans = [(start, end - (text[end - 1] == " ")) for start, end in joined]
        self._starts = [start for start, _ in spans]
        self._shifts = [0, *accumulate(len(mask) - (end - start) for start, end in spans)]
        kept = zip([0, *(end for _, end in spans)], [*self._starts, len(text)])
        self.text = mask.join(text[start:end] for start, end in kept)

    def place(self, offset: int) -> int:
        """Where an offset of the original lies now. One inside a name goes to its mask's end."""
        before = bisect_right(self._starts, offset - 1)
        return max(offset, self._spans[before - 1][1] if before else 0) + self._shifts[before]


class Redactor:
    """Masks names on the page of one author.

    Many names are ordinary words too, such as Will or Young. So a full name is masked wherever it
    looks like one, but a lone part of one only if it has a capital, and either belongs to someone
    whom the author matches or is a word that the author did not write. The capital
    of an ordinary word that opens a sentence does not count.
    """

    def __init__(
        self,
        own_names: list[list[str]],
        own_text: str,
        everyone: Names,
        matched: Names,
        ordinary_words: frozenset[str] = frozenset(),
    ) -> None:
        self._own_name, self._own_words = Names(own_names), set(words_of(own_text))
        self._ordinary = ordinary_words | {
            key for start, _, key in split_words(own_text) if own_text[start].islower()
        }
        self._own_addresses = set(MAIL_ADDRESS.findall(own_text))
        self._everyone, self._matched = everyone, matched

    def __call__(self, text: str) -> Redacted:
        return Redacted(text, self.find(text))

    def find(self, text: str) -> list[Span]:
        spans = [each.span() for each in MAIL_ADDRESS.finditer(text) if self._is_anothers(each[0])]
        return [*spans, *self._names_in(text)]

    def is_own_name(self, words: Iterable[str]) -> bool:
        return "".join(words) in self._own_name.whole

    def _is_anothers(self, address: str) -> bool:
        names = set(words_of(address.partition("@")[0])) - self._own_name.parts
        is_named = any(
            name in self._everyone.whole or name in self._matched.parts for name in names
        )
        return is_named or address not in self._own_addresses

    def _names_in(self, text: str) -> Iterator[tuple[int, int]]:
        words = split_words(text)
        for at, (start, end, key) in enumerate(words):
            is_capital, keys = not text[start].islower(), [key]
            opens = at == 0 or _SENTENCE_END.search(text, words[at - 1].end, start)
            if self._is_lone_name(key, is_capital and not (opens and key in self._ordinary)):
                yield start, end
            for next_start, next_end, next_key in words[at + 1 : at + _MAX_NAME]:
                if not _BETWEEN_PARTS.fullmatch(text, end, next_start):
                    break
                # Plain words in lower case, such as a file called climate_change has, are no name.
                looks_like_one = text[end:next_start] in ("_", ".") or (
                    is_capital and not text[next_start].islower()
                )
                end = next_end
                keys.append(next_key)
                if self._is_full_name(keys) and (looks_like_one or set(keys) - self._own_words):
                    yield start, end

    def _is_full_name(self, keys: list[str]) -> bool:
        """As it stands, or as a user name: the last name first, or after an initial."""
        forms = {"".join(keys), keys[-1] + "".join(keys[:-1]), keys[0][:1] + keys[-1]}
        return bool(forms & self._everyone.whole) and not forms & self._own_name.whole

    def _is_lone_name(self, key: str, is_capital: bool) -> bool:
        everyone, matched = self._everyone, self._matched
        if key in self._own_name.parts or key in self._own_name.whole:
            return False
        is_new = key not in self._own_words
        if key in everyone.whole and (is_new or key not in everyone.parts):
            return True
        if key in matched.parts:
            return is_capital or is_new
        if key in matched.user_name_ends:
            return is_capital and (is_new or len(key) > _MIN_PART)
        return is_capital and is_new and key in everyone.parts
