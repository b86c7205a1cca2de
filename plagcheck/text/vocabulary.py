"""A text's language, and each word's stem and rank: function word, common word or content word."""

from __future__ import annotations

import threading
from functools import cache

import numpy as np

from plagcheck.core.arrays import Bytes, Hashes, Ints, distinct, members, tally
from plagcheck.core.hashing import hash_bytes
from plagcheck.text.ngrams import word_ngrams
from plagcheck.text.stopwords import stop_words
from plagcheck.text.tokens import WORD, Tokens, tokenize

FUNCTION, COMMON, CONTENT = 0, 1, 2
# The languages that have both a Snowball stemmer and a stop list.
LANGUAGES = tuple(
    "en ar ca cs da de el eo es et eu fa fi fr ga hi hu hy id it lt nl no pl pt ro ru sv tr".split()
)
_SAMPLE = 2000
_PLAINLY_ENGLISH, _MIN_STOP_SHARE = 0.55, 0.12
_FUNCTION_LETTERS = 4  # stop lists also hold longer, everyday words that still say something
_RANK_BITS = np.uint64(3)
_CACHE_SLOTS = 1 << 17


@cache
def _stop_hashes(language: str) -> Hashes:
    tokens = tokenize(stop_words(language))
    single = tokens.bounds[:-1][np.diff(tokens.bounds) == 1]
    return distinct(tokens.hashes[single])


def guess_language(tokens: Tokens) -> str | None:
    """The language whose stop words are the most frequent, if they are frequent at all."""
    words, counts = tally(tokens.hashes[:: len(tokens) // _SAMPLE + 1])
    shares = {}
    for language in LANGUAGES if len(words) else ():
        shares[language] = float(counts @ members(words, _stop_hashes(language)) / counts.sum())
        if shares["en"] >= _PLAINLY_ENGLISH:
            break
    best = max(shares, key=shares.__getitem__, default=None)
    return best if best and shares[best] >= _MIN_STOP_SHARE else None


class Vocabulary:
    """Looks words up by hash in a fixed table, so only unseen words cost a call to the stemmer."""

    def __init__(self, language: str | None):
        import Stemmer

        try:
            self._stemmer = Stemmer.Stemmer(language, 0) if language else None
        except KeyError:  # an older library has fewer languages
            self._stemmer = None
        self._stops = _stop_hashes(language) if language else None
        self._words, self._entries = np.zeros((2, _CACHE_SLOTS), np.uint64)
        self._lock = threading.Lock()

    def look_up(self, tokens: Tokens) -> tuple[Hashes, Bytes]:
        """The hash of each token's stem, and its rank."""
        slots = (tokens.hashes & np.uint64(_CACHE_SLOTS - 1)).view(np.int64)
        with self._lock:
            entries = self._entries.take(slots)
            unseen = np.flatnonzero(self._words.take(slots) != tokens.hashes)
            if len(unseen):
                hashes, first, which = np.unique(tokens.hashes[unseen], True, True)
                made = self._describe(tokens, unseen[first], hashes)
                entries[unseen] = made[which]
                _, once = np.unique(slots[unseen[first]], return_index=True)
                filled = slots[unseen[first[once]]]
                self._words[filled], self._entries[filled] = hashes[once], made[once]
        stems, ranks = entries & ~_RANK_BITS, (entries & _RANK_BITS).astype(np.uint8)
        if tokens.weights is not None:
            # Unspaced text shows no word edges, so a character's stem is the hash of one word's
            # length of text from there on.
            words, unspaced = word_ngrams(tokens, 1), tokens.weights < WORD
            stems[words.first] = np.where(unspaced[words.first], words.hashes, stems[words.first])
            ranks[unspaced] = COMMON
        return stems, ranks

    def _describe(self, tokens: Tokens, at: Ints, hashes: Hashes) -> Hashes:
        words = [word.decode() for word in tokens.words(at)]
        letters = np.fromiter(map(len, words), np.int64, len(words))
        stems = hashes
        if self._stemmer:
            stemmed = self._stemmer.stemWords(words)
            stems = np.array([hash_bytes(stem.encode()) for stem in stemmed], np.uint64)
        if self._stops is None:  # short words are the frequent ones in any language
            ranks = np.clip(letters - _FUNCTION_LETTERS + 1, 0, 4) // 2
        else:
            ranks = np.where(members(hashes, self._stops), letters > _FUNCTION_LETTERS, CONTENT)
            ranks[letters == 1] = FUNCTION
        entries: Hashes = stems & ~_RANK_BITS | ranks.astype(np.uint64)
        return entries


vocabulary_of = cache(Vocabulary)
