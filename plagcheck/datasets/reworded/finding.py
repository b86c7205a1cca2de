"""Scoring windows of text against a benchmark's questions.

A window's similarity to an item is the idf cosine of their stems, plus a share of that of their
numbers and pairs of neighbouring numbers. Its score is that less a share of its mean similarity to
the next few items, which spares the usual form of a subject's questions.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from plagcheck.core.arrays import Floats, Ints, owners, ranges
from plagcheck.core.lsh import slices
from plagcheck.datasets.leaks.benchmark import Benchmark
from plagcheck.datasets.leaks.matching import Leak
from plagcheck.datasets.reworded.index import ItemIndex, WeightedTerms, Windows
from plagcheck.datasets.reworded.questions import Question, questions_of
from plagcheck.datasets.reworded.terms import Terms
from plagcheck.datasets.reworded.translations import find_translations, gists_of
from plagcheck.datasets.reworded.tuning import TRANSLATION, TUNING
from plagcheck.datasets.reworded.windows import best_windows, combined
from plagcheck.readers.records.markup import blanked
from plagcheck.text.tokens import tokenize
from plagcheck.text.vocabulary import guess_language

if TYPE_CHECKING:
    from plagcheck.meaning.model import Model

_CHARACTERS_AT_ONCE = 250_000  # More would leave the processor's cache.
_OVERLAP = 5000  # A longer text is searched in pieces, which share this many characters.
_SAMPLE_QUESTIONS = 200


class _Questions:
    """The questions in one language."""

    def __init__(self, questions: list[Question], language: str | None, model: Model | None):
        self._questions, self._model = questions, model
        self._texts = [each.text for each in questions]
        self._index = ItemIndex(self._texts, language)
        # An answer that the question has too, or none, is the hash 0.
        answers = Terms.of([each.answer for each in questions], language)
        self._answers = np.zeros(len(questions), np.uint64)
        self._answers[answers.owners(answers.last)] = answers.hashes
        self._answers[self._index.holds(np.arange(len(questions)), self._answers)] = 0

    @cached_property
    def _gists(self) -> Floats:
        """Each worker makes its own, as the tokenizer's threads do not survive a fork."""
        assert self._model
        return gists_of(self._model, self._texts)

    def find(self, texts: Sequence[str]) -> Iterator[Leak]:
        found = self._index.weigh(texts)
        windows, scores = self._rewordings(found)
        yield from self._leaks(found, windows, scores, "reworded", TUNING.threshold)
        if self._model:
            windows, scores = find_translations(
                self._model, self._index, self._texts, self._gists, found
            )
            scores += self._answer_bonus(found, windows)
            yield from self._leaks(found, windows, scores, "translated", TRANSLATION.threshold)

    def _rewordings(self, found: WeightedTerms) -> tuple[Windows, Floats]:
        index = self._index
        windows, scores = best_windows(index, found)
        scores -= TUNING.numeric_item_cost * index.numeric_shares[windows.items]
        needed = TUNING.threshold + TUNING.rival_weight * TUNING.min_rival_similarity
        is_possible = scores + TUNING.answer_bonus >= needed
        windows, scores = windows.select(is_possible), scores[is_possible]
        scores += self._answer_bonus(found, windows)
        for part, cosines in index.all_similarities(found, windows):
            others = combined(cosines)
            others[np.arange(len(others)), windows.items[part]] = 0
            rivals = np.sort(others, axis=1)[:, -TUNING.rivals :].sum(axis=1) / TUNING.rivals
            scores[part] -= TUNING.rival_weight * np.maximum(rivals, TUNING.min_rival_similarity)
        return windows, scores

    def _answer_bonus(self, found: WeightedTerms, windows: Windows) -> Floats:
        """The bonus of each window that is followed, in its text, by its item's answer."""
        terms = found.terms
        text_ends = terms.tokens.bounds[terms.owners(windows.starts) + 1]
        ends = np.minimum(windows.ends + TUNING.max_solution_tokens, text_ends)
        low, high = terms.last.searchsorted(windows.ends - 1), terms.last.searchsorted(ends)
        window: Ints = owners(high - low)
        is_answer = terms.hashes[ranges(low, high - low)] == self._answers[windows.items[window]]
        bonus: Floats = TUNING.answer_bonus * (np.bincount(window, is_answer, len(low)) > 0)
        return bonus

    def _leaks(
        self, found: WeightedTerms, windows: Windows, scores: Floats, kind: str, threshold: float
    ) -> Iterator[Leak]:
        tokens, (items, first, end) = found.terms.tokens, windows.select(scores >= threshold)
        texts = found.terms.owners(first)
        starts, ends = tokens.starts[first], tokens.ends[end - 1]
        shifts = tokens.text_starts[texts]
        columns = texts, items, starts - shifts, ends - shifts, scores[scores >= threshold]
        for text, item, start, stop, score in zip(*(column.tolist() for column in columns)):
            yield Leak(text, self._questions[item].fields[0], start, stop, score, kind)


def _precedence(leak: Leak) -> tuple[bool, float, int, int]:
    """A translation may share enough names and numbers to pass for a rewording too."""
    return leak.kind != "translated", -leak.score, leak.start, leak.field


@dataclass(frozen=True)
class Rewordings:
    """The questions of all the benchmarks, ready to be looked for.

    `sought` counts, for each benchmark, the items that have such a question.
    """

    languages: list[_Questions]
    sought: Counter[int]

    @classmethod
    def of(cls, benchmark: Benchmark, model: Model | None) -> Rewordings:
        """With a `model`, translations are found too."""
        by_source: dict[int, list[Question]] = {}
        for question in (questions := questions_of(benchmark)):
            by_source.setdefault(benchmark.fields[question.fields[0]].source, []).append(question)
        by_language: dict[str | None, list[Question]] = {}
        for own in by_source.values():
            sample = [each.text for each in own[:: len(own) // _SAMPLE_QUESTIONS + 1]]
            by_language.setdefault(guess_language(tokenize(sample)), []).extend(own)
        fields = (benchmark.fields[field] for own in questions for field in own.fields)
        return cls(
            [_Questions(own, language, model) for language, own in by_language.items()],
            Counter(source for source, _ in {(field.source, field.item) for field in fields}),
        )

    def add_to(self, copies: Sequence[Leak], texts: Sequence[str]) -> list[Leak]:
        """The copies, and the best rewording at each other place, in order of text and place."""
        found: dict[int, list[Leak]] = {}
        for leak in copies:
            found.setdefault(leak.text, []).append(leak)
        for leak in sorted(self._find(texts), key=_precedence):
            own = found.setdefault(leak.text, [])
            if not any(
                each.field == leak.field or (each.start < leak.end and leak.start < each.end)
                for each in own
            ):
                own.append(leak)
        leaks = (leak for own in found.values() for leak in own)
        return sorted(leaks, key=lambda leak: (leak.text, leak.start, leak.field))

    def _find(self, texts: Sequence[str]) -> Iterator[Leak]:
        step = _CHARACTERS_AT_ONCE - _OVERLAP
        places = [
            (number, start)
            for number, text in enumerate(texts)
            for start in range(0, max(len(text) - _OVERLAP, 1), step)
        ]
        pieces = [blanked(texts[n][start : start + _CHARACTERS_AT_ONCE]) for n, start in places]
        for part in slices(np.array(list(map(len, pieces))), _CHARACTERS_AT_ONCE):
            for leak in (leak for each in self.languages for leak in each.find(pieces[part])):
                text, offset = places[part.start + leak.text]
                yield replace(leak, text=text, start=leak.start + offset, end=leak.end + offset)
