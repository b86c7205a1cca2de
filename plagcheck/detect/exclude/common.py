"""The wording that is common in a set of documents: `--ignore-common auto`.

Wording is common if three writers have it, or two if it is a short quotation. But commonness never
excuses long copying, so a writer who shares a long stretch with the suspect does not count towards
making that stretch common.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from plagcheck.core.arrays import Array, covered, firsts, runs
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.exclude.twins import long_gaps

# Lengths are in words.
FEWEST_WRITERS = 6  # A smaller set cannot show what is common.
_HOLDERS = 3  # Fewer would excuse one student's copying from another.
# A stretch is long copying from this length on, plus so much for each other writer who has it.
# Higher values excuse longer prompts and quotations, and longer paragraphs that a group passed on.
_LONG, _LONG_PER_HOLDER = 36, 7
_ALWAYS_LONG = 250  # also what a stretch needs if most of the set has it
_EDIT = 12  # A gap up to this long is an edit within one stretch.
# Many small changes leave only scattered runs, so a stretch may also be bridged more loosely.
_WIDE_EDIT, _WIDE_LONG, _LEAST_DENSITY = 40, 150, 1 / 3
# Wording that most of the set has is a worksheet's, however long, if stretches of this length that
# no one else has fill this share of its span.
_ANSWER, _ANSWERS = 8, 0.2
# If shared runs fill this share of a text, it may be a copy as a whole. The writers who share the
# most are then compared with it word by word. A twin is at most so much longer.
_SCATTERED, _TWIN_LENGTH = 0.2, 1.5
_ECHOED_RUNS, _ECHOED_HOLDERS = 3, 5  # An echo is this many runs, each of fewer holders.
_TYPO, _SHORTEST = 2, 8  # Common wording is bridged over typing errors, and is at least this long.
_QUOTATION = 80  # A longer one could be a copy put in quotation marks.
_INNER = 30  # Common wording shorter than this stays part of a long copy around it.


@dataclass(frozen=True)
class Shared:
    """Stretches of the suspect's tokens, each with a writer and a document that has it too."""

    starts: Array
    ends: Array
    writers: Array
    documents: Array

    def select(self, chosen: Array | slice) -> Shared:
        return Shared(*(column[chosen] for column in vars(self).values()))

    def joined(self, gap: int) -> tuple[Shared, Array]:
        """Each writer's stretches, joined over gaps, and the one that each was joined into."""
        order = np.lexsort((self.starts, self.writers))
        starts, ends, writers = self.starts[order], self.ends[order], self.writers[order]
        reached = np.maximum.accumulate(writers << 32 | ends) & (1 << 32) - 1
        opens = firsts(writers)
        opens[1:] |= starts[1:] - reached[:-1] > gap
        first, into = np.flatnonzero(opens), np.empty(len(order), np.int64)
        into[order] = np.cumsum(opens) - 1
        ends = np.maximum.reduceat(ends, first)
        return Shared(starts[first], ends, writers[first], self.documents[order[first]]), into

    def depth(self, tokens: int) -> Array:
        """How many of the stretches cover each token."""
        steps = np.bincount(self.starts, minlength=tokens + 1)
        return np.cumsum(steps - np.bincount(self.ends, minlength=tokens + 1))[:tokens]


@dataclass(frozen=True)
class Crowd:
    """The set around a suspect: its other writers, and the length of any document.

    `is_member` says that the suspect is one of the set, and so one of the holders of its wording.
    `twins_among` compares documents with the suspect.
    """

    writers: int
    is_member: bool
    words: Callable[[int], int]
    twins_among: Callable[[list[int]], list[int]]


def _is_long(holders: Array, scale: int, crowd: Crowd, least: int, has_answers: bool) -> bool:
    """Whether enough of a stretch is held by few enough writers."""
    ordered = np.sort(holders[2 * holders <= crowd.writers] if has_answers else holders)
    needed = np.clip(_LONG + _LONG_PER_HOLDER * ordered, least, _ALWAYS_LONG)
    needed[2 * ordered > crowd.writers] = _ALWAYS_LONG
    return bool((np.arange(1, len(ordered) + 1) >= needed * scale).any())


def _long_copies(
    shared: Shared, holders: Array, is_quoted: Array, scale: int, crowd: Crowd
) -> Iterator[tuple[Array, slice]]:
    """For each long stretch that one writer shares: a mask of its parts, and its tokens."""
    for gap, least in (_EDIT, _LONG), (_WIDE_EDIT, _WIDE_LONG):
        chains, into = shared.joined(gap * scale)
        lengths = chains.ends - chains.starts
        is_dense = np.bincount(into, shared.ends - shared.starts) >= _LEAST_DENSITY * lengths
        for chain in np.flatnonzero(is_dense & (lengths >= least * scale)).tolist():
            span = slice(chains.starts[chain], chains.ends[chain])
            has_answers = bool(long_gaps(holders[span] > 0, _ANSWER * scale).mean() >= _ANSWERS)
            held = holders[span][~is_quoted[span] & (holders[span] > 0)]
            if _is_long(held, scale, crowd, least, has_answers):
                yield into == chain, span


def _twins(shared: Shared, holders: Array, scale: int, crowd: Crowd) -> Array:
    """A mask of the stretches of those writers whose whole text is the suspect's."""
    tokens = len(holders)
    if np.count_nonzero(holders) < _SCATTERED * tokens:
        return np.zeros(len(shared.starts), bool)
    _, first, which = np.unique(shared.writers, return_index=True, return_inverse=True)
    order = np.argsort(-np.bincount(which, shared.ends - shared.starts), kind="stable")
    documents = shared.documents[first]
    as_long = [
        n for n in documents[order].tolist() if crowd.words(n) * scale <= _TWIN_LENGTH * tokens
    ]
    return np.isin(documents, crowd.twins_among(as_long))[which]


def _echoes(shared: Shared, is_quoted: Array) -> Array:
    """A mask of the stretches of writers who have just the same ones as an earlier writer.

    Independent writers do not choose the very same words several times, so such writers are
    copies of one text, and count as one holder.
    """
    is_echo, seen = np.zeros(len(shared.starts), bool), set()
    own = np.flatnonzero(~is_quoted[shared.starts])
    for some in np.split(own, np.flatnonzero(firsts(shared.writers[own])))[1:]:
        if len(some) >= _ECHOED_RUNS:
            spans = shared.starts[some].tobytes(), shared.ends[some].tobytes()
            is_echo[some] = spans in seen
            seen.add(spans)
    return is_echo


def _bridged(mask: Array, gap: int) -> tuple[Array, Array]:
    """The starts and ends of a mask's runs, with those at most `gap` apart joined."""
    starts, ends = runs(mask)
    apart = starts[1:] - ends[:-1] > gap
    return np.append(starts[:1], starts[1:][apart]), np.append(ends[:-1][apart], ends[-1:])


def _quoted(text: Analysis) -> Array:
    from plagcheck.apparatus.quotes import quotations

    spans = np.array(quotations(text.excerpt.text), np.int64).reshape(-1, 2)
    starts, ends = text.tokens.starts.searchsorted(spans.T)
    short = ends - starts <= _QUOTATION * text.scale
    return covered(len(text), starts[short], ends[short])


def short_wording(text: Analysis, is_common: Array) -> Array:
    """A mask of the common wording that is quoted, or too short to be long copying."""
    starts, ends = _bridged(is_common, _EDIT * text.scale)
    unquoted = np.append(0, np.cumsum(is_common & ~_quoted(text)))
    short = unquoted[ends] - unquoted[starts] < _LONG * text.scale
    mask: Array = is_common & covered(len(text), starts[short], ends[short])
    return mask


def common_holders(text: Analysis, shared: Shared, widespread: Array, crowd: Crowd) -> Array:
    """For each token in common wording, how many documents have it, and 0 for the others.

    `widespread` gives that number already for wording that is too frequent to follow.
    """
    if not len(shared.starts) or (shared.writers == shared.writers[0]).all():
        return widespread
    tokens, scale, own = len(text), text.scale, int(crowd.is_member)
    shared, _ = shared.joined(0)
    holders = np.maximum(shared.depth(tokens), widespread)
    is_copy, copied = _twins(shared, holders, scale, crowd), np.zeros(tokens + 2, bool)
    is_quoted = _quoted(text)
    for parts, span in _long_copies(shared, holders, is_quoted, scale, crowd):
        is_copy |= parts
        copied[1:][span] = True
    fresh = np.flatnonzero(~is_copy & (holders[shared.starts] < _ECHOED_HOLDERS))
    is_copy[fresh] = _echoes(shared.select(fresh), is_quoted)
    others = shared.select(~is_copy).depth(tokens)
    is_common = (others + own >= _HOLDERS - is_quoted) & (others > 0) | (widespread > 0)
    counts, found = np.where(widespread > 0, widespread, holders + own), np.zeros_like(widespread)
    for start, end in zip(*_bridged(is_common, _TYPO * scale)):
        if end - start >= (_INNER if copied[start] and copied[end + 1] else _SHORTEST) * scale:
            found[start:end] = np.maximum(counts[start:end], 2)
    return found
