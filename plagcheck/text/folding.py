"""Cleaning a whole text at once: NFKC, case folding, and a space for whatever is not a word."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from plagcheck.core.arrays import (
    Codes,
    Hashes,
    Ints,
    Mask,
    distinct,
    offsets_of,
    ranges,
    runs,
)
from plagcheck.core.hashing import hash_spans, mix
from plagcheck.text import characters as chars
from plagcheck.text.lookalikes import find_lookalikes

# Unicode's stream-safe limit. Normalising a longer pile of marks takes quadratic time.
_MAX_MARKS = 30
_HASHED = np.uint64(1 << 63)


@dataclass(frozen=True)
class Move:
    """From breaks[i] on, a position lay shifts[i + 1] further along before the step."""

    breaks: Ints
    shifts: Ints


@dataclass(frozen=True)
class Folded:
    """Table entries of the cleaned characters, the flags among them, and how they moved."""

    entries: Codes
    moves: tuple[Move, ...]
    flags: int

    def places(self, positions: Ints) -> Ints:
        """Where positions, in rising order, lie in the original text."""
        for move in reversed(self.moves):
            counts = np.diff(positions.searchsorted(move.breaks), prepend=0, append=len(positions))
            positions = positions + np.repeat(move.shifts, counts)
        return positions


def _flags_in(entries: Codes) -> int:
    return int(np.bitwise_or.reduce(entries))


def fold(text: str, text_starts: Ints) -> Folded:
    """Clean texts that were joined by line ends. `text_starts` says where each begins."""
    codes = chars.code_points(text)
    entries = chars.entries_of(codes)
    flags = _flags_in(entries)
    if flags & chars.LATIN and flags & chars.LATIN_LIKE:
        found = find_lookalikes(codes, entries, text_starts)
        entries[found.places] = chars.entries_of(found.meant)
        flags |= _flags_in(entries[found.places]) & chars.VARIANT
    folded = Folded(entries, (), flags)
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
    gone = entries & (chars.DROPPED | chars.APOSTROPHE) != 0
    at = np.flatnonzero(gone)
    before = entries.take(at - 1, mode="clip") & chars.CODE
    after = entries.take(at + 1, mode="clip") & chars.CODE
    stays = (entries[at] & chars.APOSTROPHE != 0) & (
        (before == chars.SPACE) | (after == chars.SPACE)
    )
    gone[at[stays]] = False
    at = at[~stays]
    move = Move(at - np.arange(len(at)), np.arange(len(at) + 1))
    return Folded(entries[~gone], (*folded.moves, move), folded.flags)


def _expand(folded: Folded) -> Folded:
    at = np.flatnonzero(folded.entries & chars.EXPANDS != 0)
    codes, which = np.unique(folded.entries[at] & chars.CODE, return_inverse=True)
    expansions = [chars.fold_character(chr(code)) for code in codes.tolist()]
    return _substitute(folded, at, at + 1, which, expansions)


def _compose(folded: Folded) -> Folded:
    """Bring each letter with marks to its composed form, normalising each distinct one once."""
    starts, ends = runs(folded.entries & chars.MARK != 0)
    codes = folded.entries & chars.CODE
    # A mark never combines with a space, which may be the separator of two texts.
    starts = starts - ((starts > 0) & (codes[starts - 1] != chars.SPACE))
    ends = np.minimum(ends, starts + _MAX_MARKS)
    keys = _cluster_keys(codes, starts, ends)
    kinds = distinct(keys)
    hashed = np.flatnonzero(keys >= _HASHED)
    examples = hashed[np.unique(keys[hashed], return_index=True)[1]].tolist()
    written = [_unpack(key) for key in kinds[kinds < _HASHED].tolist()]
    written += [chars.text_of(codes[starts[at] : ends[at]]) for at in examples]
    composed = [chars.compose(cluster) for cluster in written]
    changes = np.array([old != new for old, new in zip(written, composed)], bool)
    if not changes.any():
        return folded
    which = kinds.searchsorted(keys)
    changed = changes[which]
    return _substitute(folded, starts[changed], ends[changed], which[changed], composed)


def _cluster_keys(codes: Codes, starts: Ints, ends: Ints) -> Hashes:
    """Up to three code points side by side; for more, their hash with the top bit set."""
    lengths = ends - starts
    keys = codes.take(starts).astype(np.uint64)
    for place in (1, 2):
        following = codes.take(starts + place, mode="clip") * (lengths > place)
        keys |= following.astype(np.uint64) << 21 * place
    long = np.flatnonzero(lengths > 3)
    letters = mix(codes.take(ranges(starts[long], lengths[long])).astype(np.uint64))
    offsets = offsets_of(lengths[long])
    keys[long] = hash_spans(letters, offsets[:-1], offsets[1:]) | _HASHED
    return keys


@lru_cache(maxsize=1 << 14)
def _unpack(key: int) -> str:
    return "".join(chr(key >> shift & chars.CODE) for shift in (0, 21, 42)).rstrip("\0")


def _substitute(
    folded: Folded, starts: Ints, ends: Ints, which: Ints, replacements: Sequence[str]
) -> Folded:
    """Put replacements[which[i]] in place of each span."""
    pool = np.array([chars.entry_of(each) for each in "".join(replacements)], np.uint32)
    offsets = offsets_of([len(each) for each in replacements])
    lengths = np.diff(offsets)[which]
    growth = offsets_of(lengths - (ends - starts))
    moved_starts = starts + growth[:-1]
    filled = ranges(moved_starts, lengths)
    entries = np.empty(len(folded.entries) + growth[-1], np.uint32)
    entries[_all_but(filled, len(entries))] = folded.entries[
        _all_but(ranges(starts, ends - starts), len(folded.entries))
    ]
    entries[filled] = pool[ranges(offsets[which], lengths)]
    # Each new character lies where its span began, and the one after them where it ended.
    breaks = ranges(moved_starts, lengths + 1)
    origins = np.repeat(starts, lengths + 1)
    origins[np.cumsum(lengths + 1) - 1] = ends
    move = Move(breaks, np.append(0, origins - breaks))
    return Folded(entries, (*folded.moves, move), folded.flags | _flags_in(pool))


def _all_but(positions: Ints, size: int) -> Mask:
    mask = np.ones(size, bool)
    mask[positions] = False
    return mask
