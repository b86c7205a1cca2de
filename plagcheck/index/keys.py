"""The keys under which postings are filed. They are part of the index format."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Hashes, Ints
from plagcheck.core.hashing import BYTE_MASKS, eight_bytes_at, hash_spans, mix
from plagcheck.text.ngrams import Ngrams, NgramSpec, word_ngrams
from plagcheck.text.tokens import Tokens

# Whatever n-grams the filter holds, sources are found by these.
PHRASE = NgramSpec(4, "word")
_MIN_WORD, _PREFIX, _WIDE = 4, 5, 8  # bytes
_FIRST_WIDE_LEAD = 0xCC  # from Greek on, every letter takes two bytes or more


@dataclass(frozen=True)
class Keys:
    """`phrases` lead to copied text, and the `loose` keys to reworded or very short text.

    Loose key i begins at token loose_first[i].
    """

    phrases: Ngrams
    loose: Hashes
    loose_first: Ints


def _word_pairs(tokens: Tokens) -> tuple[Hashes, Ints]:
    """The beginnings of neighbouring long words, in either order. No language is assumed."""
    spelled = tokens.spellings
    lengths = spelled.ends - spelled.starts
    chosen = np.flatnonzero(lengths >= _MIN_WORD)
    heads, lengths = eight_bytes_at(spelled.data)[spelled.starts.take(chosen)], lengths.take(chosen)
    wide = heads.astype(np.uint8) >= _FIRST_WIDE_LEAD
    if wide.any():
        kept = ~wide | (lengths >= _WIDE)
        chosen, heads = chosen[kept], heads[kept]
        lengths = np.minimum(lengths, np.where(wide, _WIDE, _PREFIX))[kept]
    else:
        lengths = np.minimum(lengths, _PREFIX)
    heads = mix(heads & BYTE_MASKS.take(lengths))
    pairs, first = mix(heads[:-1] + heads[1:]), chosen[:-1]
    if len(tokens.bounds) == 2:
        return pairs, first
    opens_text = np.zeros(len(chosen) + 1, bool)
    opens_text[np.searchsorted(chosen, tokens.bounds)] = True
    within = ~opens_text[1 : len(pairs) + 1]
    return pairs[within], first[within]


def keys_of(tokens: Tokens, spec: NgramSpec, ngrams: Ngrams) -> Keys:
    """`ngrams` are the tokens' n-grams by `spec`."""
    phrases = ngrams if spec == PHRASE else word_ngrams(tokens, PHRASE.size)
    loose = [_word_pairs(tokens)]
    if spec.unit == "word" and spec.size < PHRASE.size:
        loose.append((ngrams.hashes, ngrams.first))
    phraseless = np.diff(np.searchsorted(phrases.first, tokens.bounds)) == 0
    tiny = np.flatnonzero(phraseless & (np.diff(tokens.bounds) > 0))
    if len(tiny):
        first = tokens.bounds[tiny]
        loose.append((hash_spans(tokens.hashes, first, tokens.bounds[tiny + 1]), first))
    return Keys(phrases, *(np.concatenate(column) for column in zip(*loose)))
