"""What to say first if a run flags most of a class, which a mistake does more often than a ring."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from plagcheck.classroom.cases import Case, Submission
from plagcheck.classroom.doubts import MAY_BE_ONE, ROSTER_REMEDY
from plagcheck.detect.result import Passage, Result

_MIN_CLASS = 4
_SHOWN_WORDS = 12


def _most_shared(cases: Sequence[Case]) -> tuple[Passage, int]:
    """The passage that the most classmates have, and how many have it with its writer."""
    partners = Counter(side.submission for case in cases for side in case.sides)
    ((hub, _),) = partners.most_common(1)
    sides = [side for case in cases for side in case.sides if side.submission == hub]

    def holders(ours: Passage) -> int:
        middle = (ours.start + ours.end) // 2
        return 1 + sum(
            any(p.document == ours.document and p.start <= middle < p.end for p in side.passages)
            for side in sides
        )

    strongest = [passage for side in sides[:20] for passage in side.passages[:3]]
    passage = max(strongest, key=lambda each: (holders(each), each.words))
    return passage, holders(passage)


def _cause(flagged: Sequence[Case], results: Mapping[str, Result]) -> str:
    """The text that joins the most submissions, and the likely remedy."""
    doubted = [case for case in flagged if any(note.code == MAY_BE_ONE for note in case.notes)]
    if 2 * len(doubted) > len(flagged):
        example = f"{doubted[0].a} and {doubted[0].b}"
        return f"Most cases may be one person twice, as {example}. {ROSTER_REMEDY}"
    if 2 * sum(case.b_is_own_work for case in flagged) > len(flagged):
        return "Most match their own earlier work. If that is a draft, leave it out of the sources"
    users: dict[str, set[str]] = defaultdict(set)
    for case in (case for case in flagged if case.b_is_source):
        users[case.b].add(case.a)
    source = max(users, key=lambda name: len(users[name]), default="")
    among = [case for case in flagged if all(side.passages for side in case.sides)]
    passage, holders = _most_shared(among) if among else (None, 0)
    if not (source or passage):
        return "If set wording or a reading joins so many, add --template or --against"
    if passage is None or len(users.get(source, ())) >= holders:
        return (
            f"{len(users[source]):,} of them have text from {source}. "
            "If the course handed that out to be used, give it as --template"
        )
    result = results[passage.document or ""]
    words = result.text[passage.start : passage.end].split()
    start = " ".join(words[:_SHOWN_WORDS])[: 10 * _SHOWN_WORDS] + " ..." * (
        len(words) > _SHOWN_WORDS
    )
    remedy = "the assignment, give it as --template; if a reading, as --against"
    return (
        f'{holders:,} of them share "{start}" ({result.document}, line {passage.line}). '
        f"If that is {'starter code, give it as --template' if result.language else remedy}"
    )


def widespread_flags(
    cases: Sequence[Case], submissions: Sequence[Submission], results: Sequence[Result]
) -> str | None:
    flagged = [case for case in cases if case.flagged]
    accused = {side.submission for case in flagged for side in case.sides} & set(submissions)
    if len(submissions) < _MIN_CLASS or 2 * len(accused) <= len(submissions):
        return None
    cause = _cause(flagged, {result.document: result for result in results})
    count = f"{len(accused):,} of {len(submissions):,}"
    return f"Over half of the class is flagged: {count}. {cause}."
