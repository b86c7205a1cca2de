"""Which stretches of which sources are worth aligning with a suspect.

A block that holds a run of the suspect's phrases is a sure candidate. So are the few blocks whose
rare clues stand out from those of the other documents.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from plagcheck.detect.align import tuning
from plagcheck.detect.exclude.suspect import Suspect
from plagcheck.detect.retrieve import limits
from plagcheck.detect.retrieve.clues import Clues, Hunches
from plagcheck.detect.retrieve.lookup import BLOCK_MASK
from plagcheck.detect.retrieve.shared_runs import SharedRuns, fairly_capped
from plagcheck.index.keys import PHRASE
from plagcheck.index.lookup import Shards
from plagcheck.index.postings import BLOCK_BITS
from plagcheck.text.tokens import WORD


@dataclass(frozen=True)
class Window:
    """Some blocks of a document, numbered from its first."""

    document: int
    blocks: range


@dataclass(frozen=True)
class Candidates:
    """`windows` says of each whether to look for rewording there, or only for verbatim runs.

    `is_capped` says that some text has more sources than were kept.
    """

    windows: dict[Window, bool]
    is_capped: bool = False


def block_count(index: Shards, document: int) -> int:
    shard, number = index.owner(document)
    return len(shard.texts.blocks_of(number))


def everything(index: Shards, own: Sequence[int]) -> list[Window]:
    """Every source whole, if that is little text: retrieval can only lose a rewording."""
    if len(index) > limits.FEW_SOURCES:
        return []
    others = [each for each in range(len(index)) if each not in own]
    whole = [Window(each, range(block_count(index, each))) for each in others]
    if sum(len(window.blocks) for window in whole) > limits.FEW_BLOCKS:
        return []
    return [window for window in whole if window.blocks]


def _likely(suspect: Suspect, hunches: Hunches, clues: Clues) -> set[int]:
    if suspect.min_words < PHRASE.size or not len(hunches.spots):
        return set(hunches.spots[: limits.MOST_SOURCES].tolist())
    leads, words = hunches.leads, len(suspect.reasons) / suspect.analysis.scale
    room = limits.HUNCHES + int(words) // limits.WORDS_PER_HUNCH
    # Ties at the cut are all kept, so that the order of the documents changes no result.
    spots = hunches.spots[leads >= leads[:room][-1]][: room + limits.MOST_SOURCES]
    least = min(limits.ENOUGH_PLACES, words / limits.WORDS_PER_PLACE)
    clues = clues.select(np.isin(clues.spots, spots))
    return {spot for spot in spots.tolist() if clues.places(spot) >= least}


def candidates(
    index: Shards,
    suspect: Suspect,
    runs: SharedRuns,
    leads: tuple[Hunches, Clues] | None,
    most_sources: int,
) -> Candidates:
    """`runs` and `leads` are this suspect's. Without `leads`, only runs are followed."""
    likely = set() if leads is None else _likely(suspect, *leads)
    sure, is_capped = [], False
    if len(runs):
        sizes = suspect.analysis.live_sizes
        words = (sizes[runs.ends] - sizes[runs.starts]) / WORD
        counts = words >= min(suspect.min_words, tuning.RUN_WORDS)
        runs, words = runs.select(counts), words[counts]
        spots, is_capped = fairly_capped(runs, most_sources)
        totals = np.bincount(spots.searchsorted(runs.spots), words * np.isin(runs.spots, spots))
        sure = spots.tolist()
        likely.update(spots[totals[: len(spots)] >= limits.REWORDED_RUNS].tolist())
    windows = {}
    for document, group in groupby(sorted({*sure, *likely}), lambda spot: spot >> BLOCK_BITS):
        blocks = {spot & BLOCK_MASK: spot in likely for spot in group}
        for window in around(index, document, list(blocks)):
            windows[window] = any(blocks.get(block) for block in window.blocks)
    return Candidates(windows, is_capped)


def around(index: Shards, document: int, blocks: list[int]) -> list[Window]:
    """Windows that hold the sorted blocks, with a block to spare on either side."""
    count = block_count(index, document)
    spans = [[0, count]] if count <= limits.WHOLE_BLOCKS else []
    for block in blocks if not spans else ():
        if spans and block - 1 <= spans[-1][1]:
            spans[-1][1] = min(count, block + 2)
        else:
            spans.append([max(0, block - 1), min(count, block + 2)])
    return [Window(document, range(*span)) for span in spans]
