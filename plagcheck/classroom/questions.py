"""Comparing the answers of a form or quiz question by question, and adding up the evidence."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from plagcheck.detect.result import LENGTH, SHARE, Pair, Result
from plagcheck.detect.settings import Settings
from plagcheck.detect.verdict import with_verdict
from plagcheck.readers.document import Document
from plagcheck.readers.records.response import Response

ResultsAndPairs = tuple[list[Result], list[Pair]]
Compare = Callable[[Sequence[Document], Settings], ResultsAndPairs]
Partners = frozenset[str]  # two authors, or an author and a source


@dataclass(frozen=True)
class SheetLimits:
    """How much two students must share, over a whole sheet, to be flagged."""

    min_share: float = 0.5
    """Two answers are alike if passages cover this share of either."""
    min_words: int = 6
    """Like answers share at least this many words. Shorter ones, such as "no idea", often agree."""
    min_like_answers: float = 3
    """This many like answers are enough, however short they are."""
    min_words_in_two: int = 24
    """Two like answers need this many shared words between them."""
    min_words_in_whole: int = 45
    """One answer alone needs this many, if they are `whole_share` of both students' answers. A
    definition that two students learned by heart is shorter."""
    whole_share: float = 0.8
    whole_similarity: float = 0.7
    """Honest answers to a narrow task can say the same throughout, but in looser wording."""
    min_words_in_part: int = 70
    """One answer alone needs this many, if they are only a part of it."""


LIMITS = SheetLimits()


def question_of(document: Document) -> str | None:
    return document.question if isinstance(document, Response) else None


def sets_to_compare(documents: Sequence[Document]) -> dict[str | None, list[Document]]:
    """The answers to each question of a sheet, and under None all other documents.

    The answers of a form with a single question are like essays, and join the other documents.
    """
    asked: dict[str, set[str | None]] = defaultdict(set)
    for document in documents:
        if isinstance(document, Response) and document.question:
            asked[document.file].add(document.question)
    sets: dict[str | None, list[Document]] = defaultdict(list)
    for document in documents:
        is_in_sheet = isinstance(document, Response) and len(asked[document.file]) > 1
        sets[question_of(document) if is_in_sheet else None].append(document)
    return sets


def _shared_words(pair: Pair) -> float:
    return sum(passage.words * passage.similarity for passage in pair.passages)


def _is_alike(pair: Pair) -> bool:
    return pair.score >= LIMITS.min_share and _shared_words(pair) >= LIMITS.min_words


def _without_short_notes(result: Result) -> Result:
    """An answer of a few words is usual in a quiz, and deserves no remark."""
    return replace(result, notes=tuple(note for note in result.notes if note.code != "too-short"))


def _is_enough_alone(pair: Pair) -> bool:
    is_whole = min(pair.a_score, 1 if pair.b_is_source else pair.b_score) >= LIMITS.whole_share
    is_whole &= all(each.similarity >= LIMITS.whole_similarity for each in pair.passages)
    needed = LIMITS.min_words_in_whole if is_whole else LIMITS.min_words_in_part
    return pair.flagged and _shared_words(pair) >= needed


def _linked_partners(pairs: Iterable[Pair], partners: Callable[[Pair], Partners]) -> set[Partners]:
    """The partners whose like answers are too many for chance.

    A like answer counts for less if other students have it too and share nothing else with the
    two, as happens with a textbook's definition. It counts in full within a ring of copiers.
    An answer from a source counts for less with each other student who has it from there.
    """
    words: dict[Partners, dict[str | None, float]] = defaultdict(dict)
    alike: dict[tuple[str, str | None], set[str]] = defaultdict(set)
    first_asked: dict[tuple[Partners, str], str | None] = {}
    sources: set[str] = set()
    for pair in pairs:
        two, question = partners(pair), pair.question
        # The same words under several questions, such as an excuse, are one like answer.
        text = " ".join(passage.source_text or "" for passage in pair.passages).casefold()
        if first_asked.setdefault((two, text), question) != question:
            continue
        words[two][question] = max(words[two].get(question, 0), _shared_words(pair))
        sources |= {pair.b} if pair.b_is_source else set()
        for author in {pair.b} if pair.b_is_source else two:
            alike[author, question] |= two

    def weight(two: Partners, question: str | None) -> float:
        for source in two & sources:
            return 1 / (len(alike[source, question]) - 1)
        others = set().union(*(alike[author, question] for author in two)) - two
        strangers = [
            other
            for other in others
            if all(len(words.get(frozenset((other, author)), ())) < 2 for author in two)
        ]
        return 1 / (1 + len(strangers))

    linked = set()
    for two, shared in words.items():
        if len(shared) > 1:
            weights = {question: weight(two, question) for question in shared}
            total = sum(weights[question] * count for question, count in shared.items())
            if sum(weights.values()) >= LIMITS.min_like_answers or total >= LIMITS.min_words_in_two:
                linked.add(two)
    return linked


def judge_sheet(pairs: Sequence[Pair], authors: Mapping[str, str]) -> list[Pair]:
    """Flag the pairs of answers by all that their two authors, or an author and a source, share."""

    def partners(pair: Pair) -> Partners:
        return frozenset((authors[pair.a], pair.b if pair.b_is_source else authors[pair.b]))

    linked = _linked_partners(filter(_is_alike, pairs), partners)

    def is_flagged(pair: Pair) -> bool:
        if partners(pair) in linked:
            return pair.flagged or _is_alike(pair)
        return pair.flagged_by == LENGTH or _is_enough_alone(pair)

    return [with_verdict(p, (p.flagged_by or SHARE) if is_flagged(p) else None) for p in pairs]


def compare_by_question(
    sets: Mapping[str | None, Sequence[Document]],
    settings: Settings,
    compare: Compare,
    authors: Mapping[str, str],
) -> ResultsAndPairs:
    """Compare each set by itself, with the wording of its questions as a template."""
    results: list[Result] = []
    essay_pairs: list[Pair] = []
    sheet_pairs: list[Pair] = []
    for question, documents in sets.items():
        questions = {each.name: question_of(each) for each in documents}
        wordings = filter(None, dict.fromkeys(questions.values()))
        templates = (*settings.templates, *(Document("the question", text) for text in wordings))
        found, pairs = compare(documents, replace(settings, templates=templates))
        results += found if question is None else map(_without_short_notes, found)
        named = [replace(pair, question=questions[pair.a]) for pair in pairs]
        (essay_pairs if question is None else sheet_pairs).extend(named)
    if settings.threshold is None:
        sheet_pairs = judge_sheet(sheet_pairs, authors)
    pairs = essay_pairs + sheet_pairs
    return results, sorted(pairs, key=lambda pair: -pair.score) if len(sets) > 1 else pairs
