"""The verbatim runs that each text of a batch shares with an index, and its common wording."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

from plagcheck.core.arrays import Array
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.exclude.common import FEWEST_WRITERS, Crowd, Shared, common_holders
from plagcheck.detect.exclude.twins import twins_among
from plagcheck.detect.retrieve.candidates import Window, block_count
from plagcheck.detect.retrieve.pool import Pool
from plagcheck.detect.retrieve.shared_runs import SharedRuns
from plagcheck.detect.retrieve.survey import Survey
from plagcheck.detect.settings import AUTO, IgnoreCommon
from plagcheck.index.postings import BLOCK_BITS


def _whole(pool: Pool, text: Analysis, document: int) -> Analysis:
    window = Window(document, range(block_count(pool.index, document)))
    return pool.sources([(window, text.language)])[0].analysis


def sharing(
    survey: Survey,
    texts: Sequence[Analysis],
    own: Sequence[Sequence[int]],
    pool: Pool,
    ignore_common: IgnoreCommon,
    are_sources: bool = False,
) -> tuple[list[SharedRuns], list[Array | None]]:
    """For each text, its runs, and for each token the documents that make it common, or 0."""
    spans = list(pairwise(survey.tokens.bounds.tolist()))
    are_members = are_sources or pool.writers is not None
    if ignore_common == AUTO and pool.writer_count >= FEWEST_WRITERS:
        found, widespread = survey.runs_and_crowds()
        runs = [found.of_text(*span) for span in spans]
        common: list[Array | None] = []
        for some, span, each, entries in zip(runs, spans, texts, own):
            documents = some.spots >> BLOCK_BITS
            shared = Shared(some.starts, some.ends, pool.writers_of(documents), documents)
            is_member = are_members or len(entries) > len(pool.never)
            twins = partial(twins_among, each, partial(_whole, pool, each))
            crowd = Crowd(pool.others(entries), is_member, pool.words, twins)
            common.append(common_holders(each, shared, widespread[slice(*span)], crowd))
        return runs, common
    found = survey.runs()
    runs = [found.of_text(*span) for span in spans]
    if not isinstance(ignore_common, int):
        return runs, [None] * len(spans)
    # A member of the set is one of the documents that --ignore-common counts.
    counts = survey.held_by_over(ignore_common - are_members).clip(max=len(pool.index))
    return runs, [counts[slice(*span)] for span in spans]
