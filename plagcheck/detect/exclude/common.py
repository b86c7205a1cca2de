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

# Lengths are in words.
FEWEST_WRITERS = 6  # A smaller set cannot show what is common.
_HOLDERS = 3  # Fewer would excuse one student's copying from another.
# A stretch is long copying from this length on, plus so much for each other writer who has it.
# Higher values excuse longer prompts and quotations, and longer paragraphs that a group passed on.
_LONG, _LONG_PER_HOLDER = 36, 12
_ALWAYS_LONG = 250  # also what a stretch needs if most of the set has it
_EDIT = 12  # A gap up to this long is an edit within one stretch.
# Many small changes leave only scattered runs, so a stretch may also be bridged more loosely.
_WIDE_EDIT, _WIDE_LONG, _LEAST_DENSITY = 40, 150, 1 / 3
# A text is a copy as a whole if shared wording fills so much of it: the lower share if that makes
# a long text. Its twins are about as long, and each has a good part of it.
_MOSTLY, _MOSTLY_WORDS, _NEARLY_ALL = 2 / 3, 100, 0.9
_TWIN_LENGTH, _TWIN_SHARE = 1.5, 0.25
# Edits in every line leave only short runs. So if those fill this share of a text, the writers with
# this many are compared with it word by word, up to a number, and need this share in the same order.
_SCATTERED, _SCATTERED_RUNS, _MOST_COMPARED, _TWIN_ORDER = 0.2, 2, 40, 0.5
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
    `in_order` gives the share of the suspect's words that a document has in the same order.
    """

    writers: int
    is_member: bool
    words: Callable[[int], int]
    in_order: Callable[[int], float]


def _is_long(holders: Array, scale: int, crowd: Crowd, least: int) -> bool:
    """Whether enough of a stretch is held by few enough writers."""
    ordered = np.sort(holders)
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
            if _is_long(holders[span][~is_quoted[span] & (holders[span] > 0)], scale, crowd, least):
                yield into == chain, span


def _twins(shared: Shared, holders: Array, scale: int, crowd: Crowd) -> Array:
    """A mask of the stretches of those writers whose whole text is the suspect's."""
    held, tokens = int(np.count_nonzero(holders)), len(holders)
    if held < (_MOSTLY if held >= _MOSTLY_WORDS * scale else _NEARLY_ALL) * tokens:
        return np.zeros(len(shared.starts), bool)
    _, first, which = np.unique(shared.writers, return_index=True, return_inverse=True)
    is_twin = np.bincount(which, shared.ends - shared.starts) >= _TWIN_SHARE * tokens
    for at in np.flatnonzero(is_twin).tolist():
        is_twin[at] = crowd.words(int(shared.documents[first[at]])) * scale <= _TWIN_LENGTH * tokens
    twins: Array = is_twin[which]
    return twins


def _edited_twins(shared: Shared, holders: Array, scale: int, crowd: Crowd) -> Array:
    """A mask of the stretches of those writers whose whole text is the suspect's, much edited."""
    _, first, which, counts = np.unique(shared.writers, True, True, True)
    is_twin, tokens = np.zeros(len(first), bool), len(holders)
    if np.count_nonzero(holders) >= _SCATTERED * tokens and tokens >= _MOSTLY_WORDS * scale:
        for rank, at in enumerate(np.argsort(-counts, kind="stable").tolist()):
            if rank == _MOST_COMPARED and is_twin.sum() == rank:  # a very large ring
                is_twin[:] = True
            if rank == _MOST_COMPARED or (rank >= _HOLDERS and not is_twin.any()):
                break
            document = int(shared.documents[first[at]])
            if counts[at] >= _SCATTERED_RUNS or is_twin.any():
                is_as_long = crowd.words(document) * scale <= _TWIN_LENGTH * tokens
                is_twin[at] = is_as_long and crowd.in_order(document) >= _TWIN_ORDER
    twins: Array = is_twin[which]
    return twins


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
    from plagcheck.detect.exclude.quotes import quotations

    spans = np.array(quotations(text.excerpt.text), np.int64).reshape(-1, 2)
    starts, ends = text.tokens.starts.searchsorted(spans.T)
    short = ends - starts <= _QUOTATION * text.scale
    return covered(len(text), starts[short], ends[short])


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
    if not is_copy.all() and holders.max() > 1:
        is_copy |= _edited_twins(shared, holders, scale, crowd)
    fresh = np.flatnonzero(~is_copy & (holders[shared.starts] < _ECHOED_HOLDERS))
    is_copy[fresh] = _echoes(shared.select(fresh), is_quoted)
    others = shared.select(~is_copy).depth(tokens)
    is_common = (others + own >= _HOLDERS - is_quoted) & (others > 0) | (widespread > 0)
    counts, found = np.where(widespread > 0, widespread, holders + own), np.zeros_like(widespread)
    for start, end in zip(*_bridged(is_common, _TYPO * scale)):
        if end - start >= (_INNER if copied[start] and copied[end + 1] else _SHORTEST) * scale:
            found[start:end] = np.maximum(counts[start:end], 2)
    return found
