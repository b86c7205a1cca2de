"""From documents and pairs of documents to what a person judges: submissions and cases."""

from __future__ import annotations

import hashlib
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from operator import itemgetter
from typing import Any, NamedTuple

from plagcheck.classroom.passages import parts_outside, reversed_passage
from plagcheck.classroom.roster import Roster
from plagcheck.detect.result import SCHEMA, Pair, Passage, Result, SentencePair, Source
from plagcheck.detect.settings import Settings
from plagcheck.text.notes import Note
from plagcheck.text.spans import Span, covered_length

_ID_LENGTH = 12


@dataclass(frozen=True)
class Submission:
    """All that one author handed in, or one document without an author, which gives it its name."""

    name: str
    author: str | None
    documents: tuple[str, ...]
    is_source: bool = False


@dataclass(frozen=True)
class Side:
    """One of the two submissions of a case, with its share of its own counted words.

    In a case about programs, that is the share of its code. Its `passages` have it as the suspect.
    """

    submission: Submission
    score: float = 0.0
    verbatim_score: float = 0.0
    reworded_score: float = 0.0
    passages: tuple[Passage, ...] = field(default=(), repr=False)


@dataclass(frozen=True)
class Case:
    """Two submissions that share text, or a submission and a source.

    `a` is the side with the larger share. `id` depends on who the two are, and so is the same in
    the next run. `pairs` are the pairs of files behind the case, and its verdict is the first's.
    `b_only_passages` have the text that counts in b's share, and that a's check did not find.
    """

    id: str
    sides: tuple[Side, Side]
    pairs: tuple[Pair, ...] = field(repr=False)
    flagged: bool = False
    flagged_by: str | None = None
    reason: str = ""
    group: int | None = None
    notes: tuple[Note, ...] = ()
    b_only_passages: tuple[Passage, ...] = field(default=(), repr=False)

    @property
    def a(self) -> str:
        return self.sides[0].submission.name

    @property
    def b(self) -> str:
        return self.sides[1].submission.name

    @property
    def a_documents(self) -> tuple[str, ...]:
        return self.sides[0].submission.documents

    @property
    def b_documents(self) -> tuple[str, ...]:
        return self.sides[1].submission.documents

    @property
    def a_score(self) -> float:
        return self.sides[0].score

    @property
    def b_score(self) -> float:
        return self.sides[1].score

    @property
    def score(self) -> float:
        """The larger of the two shares."""
        return self.a_score

    @property
    def passages(self) -> tuple[Passage, ...]:
        """Those of a, strongest first, then b's others. `document` is a's file, `source` b's."""
        return self.sides[0].passages + self.b_only_passages

    @property
    def b_is_source(self) -> bool:
        return self.sides[1].submission.is_source

    @property
    def b_is_own_work(self) -> bool:
        return all(pair.b_is_own_work for pair in self.pairs)

    @property
    def similarity(self) -> float | None:
        """How alike two programs are as wholes, by which they are ranked. Prose has none."""
        return max((p.similarity for p in self.pairs if p.similarity is not None), default=None)

    @property
    def worth_a_look(self) -> bool:
        """Whether it is among the few closest cases about programs that are not flagged."""
        return not self.flagged and any(pair.worth_a_look for pair in self.pairs)

    def to_dict(self) -> dict[str, Any]:
        """The object that `--cases --format json` prints."""
        a, b = self.sides
        return {
            "schema": SCHEMA,
            **{key: getattr(self, key) for key in ("id", "a", "b", "score", "a_score", "b_score")},
            **{key: getattr(self, key) for key in ("flagged", "flagged_by", "reason", "group")},
            "verbatim_score": a.verbatim_score,
            "reworded_score": a.reworded_score,
            **({} if self.similarity is None else {"similarity": self.similarity}),
            "worth_a_look": self.worth_a_look,
            "a_author": a.submission.author,
            "b_author": b.submission.author,
            "a_documents": list(self.a_documents),
            "b_documents": list(self.b_documents),
            "b_is_source": self.b_is_source,
            "b_is_own_work": self.b_is_own_work,
            "notes": [{"code": note.code, "message": note.message} for note in self.notes],
            "passages": [passage.to_dict() for passage in self.passages],
        }


def _gather(owners: Mapping[str, tuple[str, str | None]], is_source: bool) -> dict[str, Submission]:
    """Each document's submission, given the submission's name and author."""
    documents: dict[tuple[str, str | None], list[str]] = defaultdict(list)
    for document, owner in owners.items():
        documents[owner].append(document)
    made = {owner: Submission(*owner, tuple(own), is_source) for owner, own in documents.items()}
    return {document: made[owner] for document, owner in owners.items()}


def submissions_of(documents: Iterable[str], roster: Roster) -> dict[str, Submission]:
    """Each document's submission."""
    owners = {path: (roster.submission_name(path), roster.authors.get(path)) for path in documents}
    return _gather(owners, is_source=False)


def _identities(submissions: Iterable[Submission]) -> dict[Submission, str]:
    """What a submission is known by in another run, where its folder may be named otherwise."""
    short = {each: each.author or each.name.rpartition("/")[2] for each in set(submissions)}
    uses = Counter(short.values())
    return {each: name if uses[name] == 1 else each.name for each, name in short.items()}


def case_id(*parts: str) -> str:
    text = unicodedata.normalize("NFC", "\0".join(parts))
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()[:_ID_LENGTH]


def _length(passages: Iterable[Passage]) -> int:
    return covered_length((p.start, p.end) for p in passages)


class _Overlap(NamedTuple):
    """What one document shares with one file of the other side."""

    score: float
    verbatim_score: float
    passages: Sequence[Passage]


class _Sides:
    """Adds up a side's share over its files."""

    def __init__(self, results: Iterable[Result]):
        self._results = {each.document: each for each in results}
        self._shares: dict[tuple[str, str], Source] = {}
        self._found: dict[tuple[str, str | None], list[Passage]] = defaultdict(list)
        for name, result in self._results.items():
            self._shares |= {(name, each.source): each for each in result.sources}
            for passage in result.passages:
                self._found[name, passage.source].append(passage)

    def _overlap(self, pair: Pair, is_a: bool) -> _Overlap:
        """A pair has a's passages. Those of b come from its own check, if that found any."""
        key, score = ((pair.a, pair.b), pair.a_score) if is_a else ((pair.b, pair.a), pair.b_score)
        passages: Sequence[Passage] = pair.passages if is_a else self._found.get(key, ())
        passages = passages or [
            reversed_passage(each, self._results[pair.a]) for each in pair.passages
        ]
        split = self._shares.get(key, pair)
        return _Overlap(score, score * split.verbatim_score / (split.score or 1), passages)

    def side(self, submission: Submission, pairs: Sequence[Pair]) -> Side:
        if submission.is_source:
            return Side(submission)
        overlaps: dict[str, list[_Overlap]] = defaultdict(list)
        for pair in pairs:
            is_a = pair.a in submission.documents
            overlaps[pair.a if is_a else pair.b].append(self._overlap(pair, is_a))
        is_code = bool(self._results[pairs[0].a].language)  # The first pair has the verdict.
        counted = {
            name: result.words - result.excluded_words
            for name in submission.documents
            if bool((result := self._results[name]).language) == is_code
        }
        shared = verbatim = 0.0
        for name, own in overlaps.items():
            weight = counted.get(name, 0) / (sum(counted.values()) or 1)
            if len(own) > 1:  # Text that several of the other side's files have counts once.
                apart = sum(_length(each.passages) for each in own)
                weight *= _length(p for each in own for p in each.passages) / (apart or 1)
            shared += weight * sum(each.score for each in own)
            verbatim += weight * sum(each.verbatim_score for each in own)
        # Long code can be usual code, so programs keep their pairs' order, which goes by rarity.
        ranked = [
            ((at * is_code, -passage.words * passage.similarity), replace(passage, document=name))
            for name, own in overlaps.items()
            for at, each in enumerate(own, len(pairs) * [*overlaps].index(name))
            for passage in each.passages
        ]
        passages = [passage for _, passage in sorted(ranked, key=itemgetter(0))]
        shared, verbatim = (round(min(1.0, share), 6) for share in (shared, verbatim))
        return Side(submission, shared, verbatim, round(shared - verbatim, 6), tuple(passages))

    def found_only_by(self, b: Side, a: Side) -> Iterator[Passage]:
        """The text in b's passages that is no counterpart in a's, with a as the suspect."""
        shown: dict[str | None, list[Span]] = defaultdict(list)
        for passage in a.passages:
            rows: Sequence[Passage | SentencePair] = passage.sentences or [passage]
            shown[passage.source] += [(r.source_start or 0, r.source_end or 0) for r in rows]
        for passage in b.passages:
            result = self._results[passage.document or ""]
            for part in parts_outside(passage, result.text, tuple(shown[result.document])):
                shown[result.document].append((part.start, part.end))
                yield replace(reversed_passage(part, result), document=part.source)


def _reason(first: Pair, score: float, share_limit: float) -> str:
    """The first pair's reason. If that is a share which the whole case lacks, it says where."""
    if first.reason.startswith("over ") and score <= share_limit < first.score:
        return f"in one {'answer' if first.question else 'file'}, {first.reason}"
    return first.reason


def find_cases(
    results: Sequence[Result],
    pairs: Sequence[Pair],
    members: Mapping[str, Submission],
    settings: Settings,
) -> list[Case]:
    """The cases in the order of their first pairs. `members` has each result's submission."""
    authors = {pair.b: pair.b_author for pair in pairs if pair.b_is_source}
    sources = _gather({path: (who or path, who) for path, who in authors.items()}, is_source=True)
    identities = _identities(members.values()) | _identities(sources.values())
    linked: dict[frozenset[Submission], list[Pair]] = defaultdict(list)

    def parties(pair: Pair) -> tuple[Submission, Submission]:
        return members[pair.a], (sources if pair.b_is_source else members)[pair.b]

    for pair in sorted(pairs, key=lambda pair: (not pair.flagged, not pair.worth_a_look)):
        linked[frozenset(parties(pair))].append(pair)
    sides, cases = _Sides(results), []
    for own in linked.values():
        first = own[0]
        a, b = (sides.side(submission, own) for submission in parties(first))
        names = [identities[side.submission] for side in (a, b)]
        identifier = case_id(*names, "source") if first.b_is_source else case_id(*sorted(names))
        a, b = (b, a) if b.score > a.score else (a, b)
        verdict = first.flagged, first.flagged_by, _reason(first, a.score, settings.share_limit)
        others = tuple(p for p in sides.found_only_by(b, a) if p.words >= settings.min_words)
        cases.append(Case(identifier, (a, b), (*own,), *verdict, b_only_passages=others))
    return cases


def rank(case: Case) -> tuple[bool, bool, float]:
    """Flagged cases first, then those worth a look. Programs go by similarity, prose by share."""
    strength = case.score if case.similarity is None else case.similarity
    return not case.flagged, not case.worth_a_look, -strength
