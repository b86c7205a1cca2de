"""Runs of words that two texts share exactly."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

import numpy as np

from plagcheck.core.arrays import Hashes, ranges
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Match
from plagcheck.detect.tuning import RETRIEVAL


def _common_length(left: Hashes, right: Hashes) -> int:
    """The length of the common prefix, in time proportional to that length."""
    done, step, most = 0, 128, min(len(left), len(right))
    while done < most:
        end = min(done + step, most)
        differs = left[done:end] != right[done:end]
        if differs[at := int(differs.argmax())]:
            return done + at
        done, step = end, step * 4
    return most


def verbatim_runs(suspect: AnalysedText, source: AnalysedText, words: int) -> list[Match]:
    """Greedy longest runs, in order, covering every `words` words in a row that the source has.

    Each step moves past a whole run, so repetitive text costs no more than any other.
    """
    ours, theirs = suspect.ngram_table(words), source.ngram_table(words)
    here, there = ours.table.shared_with(theirs.table)
    if not len(here):
        return []
    counts = ours.table.counts(here)
    entries = ranges(ours.table.offsets[here], counts)
    order = np.argsort(ours.starts[entries])
    starts, ends = ours.starts[entries[order]], ours.ends[entries[order]]
    keys = np.repeat(there, counts)[order]
    left, right = suspect.tokens.hashes, source.tokens.hashes
    found: list[Match] = []
    at = 0
    while at < len(starts):
        last = found[-1] if found else Match(0, 0, 0, 0)
        # Where the next run can begin right after the last, it need not overlap it.
        adjacent = int(starts.searchsorted(last.end))
        if adjacent < len(starts) and starts[adjacent] == last.end:
            at = adjacent
        start = int(starts[at])
        places = theirs.starts[slice(*theirs.table.offsets[keys[at] : keys[at] + 2])]
        onward = int(places.searchsorted(last.source_end))
        tried = [*places[onward : onward + RETRIEVAL.max_repeats].tolist(), int(places[0])]
        lengths = [_common_length(left[start:], right[place:]) for place in tried]
        length = max(lengths)
        place = tried[lengths.index(length)]
        run = Match(start, start + length, place, place + length, True, length)
        if run.end > last.end:
            found.append(run)
        at = max(at + 1, int(ends.searchsorted(run.end, "right")))
    return found


def runs_in(runs: Sequence[Match], extent: Match) -> list[Match]:
    """The runs that overlap an extent in both texts."""
    first = bisect_right(runs, extent.start, key=lambda run: run.end)
    end = bisect_left(runs, extent.end, key=lambda run: run.start)
    return [
        run
        for run in runs[first:end]
        if run.source_start < extent.source_end and extent.source_start < run.source_end
    ]
