"""The regions that two programs share, and the names that one calls differently."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from plagcheck.code.fingerprints import WORDING, Fingerprints, kinds_of, statement_shapes
from plagcheck.code.judging import Cohort
from plagcheck.code.tokens import NAME, Program
from plagcheck.core.arrays import Floats, Hashes, Ints, Mask, firsts, offsets_of, owners, ranges
from plagcheck.core.hashing import hash_windows
from plagcheck.detect.texts.match import Match

_MAX_GAP = 6  # A region goes on over this many statements that have no counterpart.
_MIN_EVIDENCE = 8.0  # A region besides the strongest needs this weight of shared fingerprints,
_MIN_DENSITY = 0.2  # and this much for each of its tokens.
_EDITED = 0.5  # With less than this in unchanged statements, a region is measured by trigrams.
_USUAL_WEIGHT = 0.05  # Even a usual fingerprint helps to line up the statements.
Renames = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Outline:
    """A program's statements, and its sorted fingerprints, each with its statement and weight.

    A repeated fingerprint is numbered, so that its nth use meets the nth in another program.
    """

    program: Program
    shapes: list[int]
    excluded_before: list[int]
    hashes: Hashes
    statements: Ints
    weights: Floats

    @classmethod
    def of(cls, program: Program, prints: Fingerprints, excluded: Mask, cohort: Cohort) -> Outline:
        middles = prints.middles
        chosen = np.flatnonzero(~excluded[middles] & (kinds_of(prints.hashes) != WORDING))
        chosen = chosen[np.argsort(prints.hashes[chosen], kind="stable")]
        starts = np.flatnonzero(firsts(prints.hashes[chosen]))
        counts = np.diff(starts, append=len(chosen))
        uses = np.arange(len(chosen)) - np.repeat(starts, counts)
        return cls(
            program,
            statement_shapes(program).tolist(),
            offsets_of(excluded[program.statements[:-1]]).tolist(),
            prints.hashes[chosen] + uses.astype(np.uint64),
            owners(np.diff(program.statements))[middles[chosen]],
            (cohort.weights(prints.hashes[chosen]) + _USUAL_WEIGHT) / np.repeat(counts, counts),
        )

    def is_counted(self, first: int, end: int) -> bool:
        """Whether these statements exist, and none of them is excluded."""
        before = self.excluded_before
        return first >= 0 and end < len(before) and before[first] == before[end]


def _counterparts(ours: Outline, theirs: Outline) -> dict[int, tuple[int, float]]:
    """For our statements, the one of theirs that shares most with it, and the shared weight."""
    places = theirs.hashes.searchsorted(ours.hashes)
    shared = np.flatnonzero(theirs.hashes.take(places, mode="clip") == ours.hashes)
    width = len(theirs.shapes) + 1
    cells = ours.statements[shared] * width + theirs.statements[places[shared]]
    cells, inverse = np.unique(cells, return_inverse=True)
    weights = np.bincount(inverse, np.minimum(ours.weights[shared], theirs.weights[places[shared]]))
    # Where statements look alike, the neighbours decide.
    support = weights.copy()
    for neighbours in (cells - width - 1, cells + width + 1):
        at = np.minimum(cells.searchsorted(neighbours), len(cells) - 1)
        support += weights[at] * (cells[at] == neighbours)
    order = np.argsort(-support, kind="stable")
    found: dict[int, tuple[int, float]] = {}
    taken = set()
    for cell, weight in zip(cells[order].tolist(), weights[order].tolist()):
        here, there = divmod(cell, width)
        if here not in found and there not in taken:
            found[here] = there, weight
            taken.add(there)
    return found


def _chains(ours: Outline, theirs: Outline) -> list[list[tuple[int, int, float]]]:
    """Counterparts that follow one another closely in both programs, the strongest chain first."""
    chains: list[list[tuple[int, int, float]]] = []
    open_chains: list[list[tuple[int, int, float]]] = []
    for here, (there, weight) in sorted(_counterparts(ours, theirs).items()):
        open_chains = [each for each in open_chains if here - each[-1][0] <= _MAX_GAP + 1]
        for chain in open_chains:
            last_here, last_there, _ = chain[-1]
            is_near = 0 < there - last_there <= _MAX_GAP + 1
            if (
                is_near
                and ours.is_counted(last_here, here)
                and theirs.is_counted(last_there, there)
            ):
                chain.append((here, there, weight))
                break
        else:
            chains.append([(here, there, weight)])
            open_chains.append(chains[-1])
    return sorted(chains, key=lambda chain: -sum(weight for _, _, weight in chain))


def _pair_files(ours: Sequence[Outline], theirs: Sequence[Outline]) -> list[tuple[int, int, bool]]:
    """The files of two projects that are worth aligning, from the most shared weight down.

    With each comes whether the two are each other's counterpart, which needs less evidence.
    """
    if len(ours) == len(theirs) == 1:
        return [(0, 0, True)]
    hashes = np.concatenate([each.hashes for each in theirs])
    order = np.argsort(hashes, kind="stable")
    hashes, files = hashes[order], owners([len(each.hashes) for each in theirs])[order]
    weights = np.zeros((len(ours), len(theirs)))
    for row, outline in zip(weights, ours):
        starts = hashes.searchsorted(outline.hashes)
        counts = hashes.searchsorted(outline.hashes, "right") - starts
        row += np.bincount(files[ranges(starts, counts)], outline.weights.repeat(counts), len(row))
    pairs, paired, their_paired = [], set(), set()
    for cell in np.argsort(-weights, axis=None, kind="stable")[: (weights >= 1).sum()].tolist():
        here, there = divmod(cell, len(theirs))
        if is_counterpart := here not in paired and there not in their_paired:
            paired.add(here)
            their_paired.add(there)
        if is_counterpart or weights[here, there] >= _MIN_EVIDENCE:
            pairs.append((here, there, is_counterpart))
    return pairs


def align_projects(
    ours: Sequence[Outline], theirs: Sequence[Outline], min_tokens: int
) -> Iterator[tuple[int, int, Match]]:
    """The regions that two projects share, each with its two files. No statement is in two."""
    used, their_used = ([bytearray(len(each.shapes)) for each in side] for side in (ours, theirs))
    for here, there, is_counterpart in _pair_files(ours, theirs):
        sides = ours[here], theirs[there], used[here], their_used[there]
        for match in _align_files(*sides, min_tokens, is_counterpart):
            yield here, there, match


def _align_files(
    ours: Outline,
    theirs: Outline,
    used: bytearray,
    their_used: bytearray,
    min_tokens: int,
    is_counterpart: bool,
) -> Iterator[Match]:
    """The shared regions among the statements that are not yet used, with the strongest first."""
    if not len(ours.hashes) or not len(theirs.hashes) or all(used) or all(their_used):
        return
    edges, their_edges = ours.program.statements, theirs.program.statements

    def are_alike(here: int, there: int) -> bool:
        if not (ours.is_counted(here, here + 1) and theirs.is_counted(there, there + 1)):
            return False
        return not (used[here] or their_used[there]) and ours.shapes[here] == theirs.shapes[there]

    for rank, chain in enumerate(_chains(ours, theirs), not is_counterpart):
        links = [link for link in chain if not (used[link[0]] or their_used[link[1]])]
        if (weight := sum(link[2] for link in links)) < (_MIN_EVIDENCE if rank else 1):
            continue
        (first, their_first, _), (last, their_last, _) = links[0], links[-1]
        size = max(
            edges[last + 1] - edges[first], their_edges[their_last + 1] - their_edges[their_first]
        )
        if (
            (rank and weight < _MIN_DENSITY * size)
            or any(used[first:last])
            or any(their_used[their_first:their_last])
        ):
            continue
        while are_alike(first - 1, their_first - 1):
            first, their_first = first - 1, their_first - 1
        while are_alike(last + 1, their_last + 1):
            last, their_last = last + 1, their_last + 1
        if edges[last + 1] - edges[first] >= min_tokens:
            used[first : last + 1] = b"\1" * (last + 1 - first)
            their_used[their_first : their_last + 1] = b"\1" * (their_last + 1 - their_first)
            start, end = edges[[first, last + 1]].tolist()
            their_start, their_end = their_edges[[their_first, their_last + 1]].tolist()
            yield Match(start, end, their_start, their_end, weight=weight)


def compare_regions(ours: Outline, theirs: Outline, match: Match) -> tuple[float, Renames]:
    """How alike the regions are in shape, from 0 to 1, and the names that were changed."""
    a, b = ours.program, theirs.program
    first, end = a.statements.searchsorted([match.start, match.end]).tolist()
    there, their_end = b.statements.searchsorted(match.source_span).tolist()
    alike = []
    for here in range(first, end):
        ahead = theirs.shapes[there : min(their_end, there + _MAX_GAP + 1)]
        if ours.shapes[here] in ahead:
            there += ahead.index(ours.shapes[here]) + 1
            alike.append((here, there - 1))
    statements, their_statements = np.array(alike, np.int64).reshape(-1, 2).T
    lengths = a.statements[statements + 1] - a.statements[statements]
    tokens = ranges(a.statements[statements], lengths)
    their_tokens = ranges(b.statements[their_statements], lengths)
    is_name = a.kinds[tokens] == NAME
    similarity = 2 * len(tokens) / (len(match) + match.source_end - match.source_start)
    if similarity < _EDITED:
        similarity = max(similarity, _dice(a.shapes[match.tokens], b.shapes[match.source_tokens]))
    if np.array_equal(a.tokens.hashes[tokens], b.tokens.hashes[their_tokens]):
        return similarity, ()
    names = a.tokens.words(tokens[is_name]), b.tokens.words(their_tokens[is_name])
    return similarity, _renames(*names)


def _dice(ours: Hashes, theirs: Hashes) -> float:
    """The Dice coefficient of two sets of trigrams."""
    here, there = (set(hash_windows(shapes, 3).tolist()) for shapes in (ours, theirs))
    return 2 * len(here & there) / max(1, len(here) + len(there))


def _renames(ours: Sequence[bytes], theirs: Sequence[bytes]) -> Renames:
    """Each name of ours with the other name that most often stands in its place in theirs."""
    best: dict[bytes, bytes] = {}
    taken = set()
    for (name, other), _ in Counter(zip(ours, theirs)).most_common():
        if name not in best and other not in taken:
            best[name] = other
            taken.add(other)
    spelled = ((each.decode(errors="replace") for each in pair) for pair in best.items())
    return tuple((name, other) for name, other in spelled if name != other)
