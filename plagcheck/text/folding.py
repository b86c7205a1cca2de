"""Cleaning a whole text at once: NFKC, case folding, and a space for whatever is not a word."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Array, offsets_of, ranges, runs
from plagcheck.core.hashing import hash_spans, mix
from plagcheck.text import characters as chars
from plagcheck.text.lookalikes import find_lookalikes

# Unicode's stream-safe limit. Normalising a longer pile of marks takes quadratic time.
_MOST_MARKS = 30


@dataclass(frozen=True)
class Folded:
    """Table entries of the cleaned characters, and the flags that occur among them.

    `origins` gives each one's place in the text, then the text's length; None if nothing moved.
    """

    entries: Array
    origins: Array | None
    flags: int

    def places(self, positions: Array) -> Array:
        return positions if self.origins is None else self.origins.take(positions)


def _flags_in(entries: Array) -> int:
    return int(np.bitwise_or.reduce(entries))


def fold(text: str, text_starts: Array) -> Folded:
    """Clean texts that were joined by line ends. `text_starts` says where each begins."""
    codes = chars.code_points(text)
    entries = chars.entries_of(codes)
    flags = _flags_in(entries)
    if flags & chars.LATIN and flags & chars.LATIN_LIKE:
        found = find_lookalikes(codes, entries, text_starts)
        entries[found.places] = chars.entries_of(found.meant)
    folded = Folded(entries, None, flags)
    if flags & (chars.DROPPED | chars.APOSTROPHE):
        folded = _drop(folded)
    if flags & chars.EXPANDS:
        folded = _expand(folded)
    if folded.flags & chars.MARK:
        folded = _compose(folded)
    return folded


def _drop(folded: Folded) -> Folded:
    """Take out invisible characters, and apostrophes inside a word."""
    entries = folded.entries
    kept = np.ones(len(entries) + 1, bool)
    np.equal(entries & chars.DROPPED, 0, out=kept[:-1])
    quotes = np.flatnonzero(entries[1:-1] & chars.APOSTROPHE != 0) + 1
    before, after = entries[quotes - 1] & chars.CODE, entries[quotes + 1] & chars.CODE
    kept[quotes[(before != chars.SPACE) & (after != chars.SPACE)]] = False
    origins = np.flatnonzero(kept)
    return Folded(entries.take(origins[:-1]), origins, folded.flags)


def _expand(folded: Folded) -> Folded:
    at = np.flatnonzero(folded.entries & chars.EXPANDS != 0)
    codes, which = np.unique(folded.entries[at] & chars.CODE, return_inverse=True)
    expansions = [chars.fold_character(chr(code)) for code in codes.tolist()]
    return _substitute(folded, at, at + 1, which, expansions)


def _compose(folded: Folded) -> Folded:
    """Bring each letter with marks to its composed form, normalising each distinct one once."""
    starts, ends = runs(folded.entries & chars.MARK != 0)
    codes = folded.entries & chars.CODE
    # A space is no base: it may be the line end between two texts.
    starts = starts - ((starts > 0) & (codes[starts - 1] != chars.SPACE))
    ends = np.minimum(ends, starts + _MOST_MARKS)
    keys = hash_spans(mix(codes.astype(np.uint64)), starts, ends)
    kinds, which = np.unique(keys, return_inverse=True)
    examples = np.empty(len(kinds), np.int64)
    examples[which] = np.arange(len(keys))
    written = [chars.text_of(codes[starts[at] : ends[at]]) for at in examples.tolist()]
    composed = [chars.compose(cluster) for cluster in written]
    changed = np.array([old != new for old, new in zip(written, composed)], bool)[which]
    if not changed.any():
        return folded
    return _substitute(folded, starts[changed], ends[changed], which[changed], composed)


def _substitute(
    folded: Folded, starts: Array, ends: Array, which: Array, replacements: Sequence[str]
) -> Folded:
    """Put replacements[which[i]] in place of each span."""
    pool = np.array([chars.entry_of(each) for each in "".join(replacements)], np.uint32)
    offsets = offsets_of([len(each) for each in replacements])
    lengths = np.diff(offsets)[which]
    copies = np.ones(len(folded.entries) + 1, np.int64)
    copies[ranges(starts, ends - starts)] = 0
    copies[starts] = lengths
    sources = np.repeat(np.arange(len(copies)), copies)
    entries = folded.entries.take(sources[:-1])
    moved_starts = starts + offsets_of(lengths - (ends - starts))[:-1]
    entries[ranges(moved_starts, lengths)] = pool[ranges(offsets[which], lengths)]
    return Folded(entries, folded.places(sources), folded.flags | _flags_in(pool))
