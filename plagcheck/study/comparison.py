"""One question put to several structures: which of the suspect's n-grams are in the source?"""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TypeVar

import numpy as np

from plagcheck.core.arrays import Mask, distinct
from plagcheck.core.filters.items import Items
from plagcheck.core.filters.kinds import FILTERS, make_filter
from plagcheck.core.filters.sizing import require_rate
from plagcheck.errors import SettingError
from plagcheck.readers.document import Document
from plagcheck.study import naive
from plagcheck.text.ngrams import Ngrams, NgramSpec
from plagcheck.text.notes import Note
from plagcheck.text.tokens import tokenize

T = TypeVar("T")
USUAL_METHODS = ("naive", "counting")
ALL_METHODS = ("naive", "set", *FILTERS)
# On Windows the CPU clock ticks every 16 ms.
MIN_TIMING = 0.1 if sys.platform == "win32" else 0.02


@dataclass(frozen=True)
class Side:
    """The n-grams of one text that take part. `cut` says that the text holds more."""

    name: str
    ngrams: Ngrams
    cut: bool = False

    @cached_property
    def strings(self) -> list[str]:
        return list(self.ngrams.strings())

    @cached_property
    def distinct(self) -> int:
        return len(distinct(self.ngrams.hashes))


@dataclass(frozen=True)
class Answer:
    """`found` has a boolean for each n-gram of the suspect; `nbytes` is what held the source."""

    found: Mask
    nbytes: int
    expected_fpr: float = 0.0


@dataclass(frozen=True)
class Trial:
    """How one method did. `matches` counts the suspect's n-grams found, falsely or not."""

    method: str
    containment: float
    jaccard: float
    matches: int
    false_positives: int
    expected_fpr: float
    seconds: float
    bytes: int


@dataclass(frozen=True)
class MethodComparison:
    source: Side
    suspect: Side
    spec: NgramSpec
    trials: tuple[Trial, ...]
    notes: tuple[Note, ...]


def timed(work: Callable[[], T]) -> tuple[T, float]:
    """The result and the CPU seconds of a call, repeated until the clock can resolve it."""
    start, calls = time.process_time(), 0
    while True:
        result, calls = work(), calls + 1
        if (spent := time.process_time() - start) >= MIN_TIMING:
            return result, spent / calls


def python_bytes(strings: Collection[str]) -> int:
    """The memory of a list or set together with its strings."""
    return sys.getsizeof(strings) + sum(map(sys.getsizeof, strings))


def leading_ngrams(document: Document, spec: NgramSpec, limit: int) -> Side:
    """The first n-grams of a document, without tokenising the rest of a huge one."""
    length = 2 * (limit + spec.size)
    while True:
        ngrams = spec.of(tokenize(document.text[:length]), spelled=True)
        # The last n-grams of a cut text may end in half a word.
        if len(ngrams) > limit + 1 or length >= len(document.text):
            return Side(document.name, ngrams.select(slice(limit)), len(ngrams) > limit)
        length *= 2


def _ask_filter(kind: str, source: Side, suspect: Side, fpr: float) -> Answer:
    # Each n-gram goes in once, as it does in an index.
    stored = source.ngrams.items if kind == "exact" else Items(distinct(source.ngrams.hashes))
    held = make_filter(kind, max(1, source.distinct), fpr)
    held.add_many(stored)
    found = held.contains_many(suspect.ngrams.items)
    return Answer(found, held.nbytes, held.expected_fpr(source.distinct))


def _ask_set(source: list[str], suspect: list[str]) -> tuple[Mask, set[str]]:
    held = set(source)
    return np.array([ngram in held for ngram in suspect], bool), held


def ask(method: str, source: Side, suspect: Side, fpr: float = 0.01) -> tuple[Answer, float]:
    """A method's answer, and its CPU seconds to store the source and search for the suspect."""
    if method == "naive":
        found, seconds = timed(partial(naive.naive_matches, source.strings, suspect.strings))
        return Answer(found, python_bytes(source.strings)), seconds
    if method == "set":
        (found, held), seconds = timed(partial(_ask_set, source.strings, suspect.strings))
        return Answer(found, python_bytes(held)), seconds
    return timed(partial(_ask_filter, method, source, suspect, fpr))


def _jaccard(source: Side, suspect: Side, found: Mask) -> float:
    shared = len(distinct(suspect.ngrams.hashes[found]))
    # False positives can claim more shared n-grams than the source has.
    union = source.distinct + suspect.distinct - min(shared, source.distinct)
    return shared / max(1, union)


def _require_affordable(source: Side, suspect: Side) -> None:
    sizes = len(source.ngrams), len(suspect.ngrams)
    steps = naive.naive_steps(*sizes)
    if steps <= naive.MAX_STEPS:
        return
    seconds = steps / naive.STEPS_A_SECOND
    wait = f"{seconds:.0f} seconds" if seconds < 120 else f"{seconds / 60:,.0f} minutes"
    counts = [f"{'over ' * side.cut}{len(side.ngrams):,}" for side in (source, suspect)]
    raise SettingError(
        f"too large for the naive matcher: {source.name} has {counts[0]} n-grams and "
        f"{suspect.name} {counts[1]}, which would take "
        f"{'at least' if source.cut or suspect.cut else 'about'} {wait}. "
        f"Pass --limit {naive.affordable_limit(*sizes)} to compare the first n-grams of each, "
        "or a higher limit to wait"
    )


def _notes(sides: Sequence[Side], spec: NgramSpec) -> tuple[Note, ...]:
    notes = []
    for side in sides:
        if not len(side.ngrams):
            message = f"{side.name} is too short for {spec}, so the scores are 0"
            notes.append(Note("too-short", message))
        elif side.cut:
            message = f"only the first {len(side.ngrams):,} n-grams of {side.name} were compared"
            notes.append(Note("limited", message))
    return tuple(dict.fromkeys(notes))


def compare(
    documents: tuple[Document, Document],
    spec: NgramSpec,
    *,
    everything: bool = False,
    fpr: float = 0.01,
    limit: int | None = None,
) -> MethodComparison:
    """Run the methods on (source, suspect). With no limit, refuse input that would take long."""
    require_rate(fpr)
    source, suspect = (leading_ngrams(each, spec, limit or naive.MAX_NGRAMS) for each in documents)
    if limit is None:
        _require_affordable(source, suspect)
    methods = ALL_METHODS if everything else USUAL_METHODS
    # The naive matcher goes last, so that a filter which cannot be made is refused at once.
    answers = {method: ask(method, source, suspect, fpr) for method in reversed(methods)}
    truth = answers["naive"][0].found
    trials = tuple(
        Trial(
            method=method,
            containment=int(answer.found.sum()) / max(1, len(truth)),
            jaccard=_jaccard(source, suspect, answer.found),
            matches=int(answer.found.sum()),
            false_positives=int((answer.found & ~truth).sum()),
            expected_fpr=answer.expected_fpr,
            seconds=seconds,
            bytes=answer.nbytes,
        )
        for method, (answer, seconds) in reversed(answers.items())
    )
    return MethodComparison(source, suspect, spec, trials, _notes([source, suspect], spec))
