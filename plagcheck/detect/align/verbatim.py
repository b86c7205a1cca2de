"""Runs of words that two texts share exactly."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

import numpy as np

from plagcheck.core.arrays import Array, ranges
from plagcheck.detect.align import tuning
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.align.match import Match


def _common_length(left: Array, right: Array) -> int:
    """The length of the common prefix, in time proportional to that length."""
    done, step, most = 0, 128, min(len(left), len(right))
    while done < most:
        end = min(done + step, most)
        differs = left[done:end] != right[done:end]
        if differs[at := int(differs.argmax())]:
            return done + at
        done, step = end, step * 4
    return most


def verbatim_runs(suspect: Analysis, source: Analysis, words: int) -> list[Match]:
    """Greedy longest runs, in order, covering every `words` words in a row that the source has.

    Each step moves past a whole run, so repetitive text costs no more than any other.
    """
    ours, theirs = suspect.ngram_table(words), source.ngram_table(words)
    here, there = ours.shared_with(theirs)
    if not len(here):
        return []
    counts = ours.counts(here)
    entries = ranges(ours.offsets[here], counts)
    order = np.argsort(ours.first[entries])
    starts, ends = ours.first[entries[order]], ours.end[entries[order]]
    keys = np.repeat(there, counts)[order]
    left, right = suspect.tokens.hashes, source.tokens.hashes
    found: list[Match] = []
    at = 0
    while at < len(starts):
        last = found[-1] if found else Match(0, 0, 0, 0)
        # Where the next run can begin right after the last, it need not overlap it.
        flush = int(starts.searchsorted(last.end))
        if flush < len(starts) and starts[flush] == last.end:
            at = flush
        start = int(starts[at])
        places = theirs.first[theirs.offsets[keys[at]] : theirs.offsets[keys[at] + 1]]
        onward = int(places.searchsorted(last.source_end))
        tried = [*places[onward : onward + tuning.RUN_PLACES].tolist(), int(places[0])]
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
