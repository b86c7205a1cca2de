"""Joining what an assignment shares with other assignments to what was found within it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from plagcheck.classroom.own_work import with_own_work_noted
from plagcheck.classroom.verdicts import pairs_with_sources, with_reason
from plagcheck.classroom.versions import without_version
from plagcheck.course.snapshot import Snapshot
from plagcheck.detect.result import Pair, Passage, Result, Source
from plagcheck.detect.settings import Settings
from plagcheck.detect.verdict import with_verdict
from plagcheck.text.spans import Span, covered_length, is_mostly_in

_BUILT_ON = "the class builds on its own work for {}"
_MIN_BUILDERS = 3


def _spans(passages: Iterable[Passage]) -> list[Span]:
    return [(each.start, each.end) for each in passages]


def _unexplained(across: Result, within: Result, snapshot: Snapshot) -> Result:
    """Without the passages that something nearer explains.

    That is the class's common wording, a reading, the same classmate's work in this assignment, or
    the writer's own earlier work, whose cases belong to its own assignment.
    """
    names = {each.source for each in (*across.passages, *within.passages)}
    files = {name: file for name in names if (file := snapshot.file_behind(name or ""))}
    writer = getattr(snapshot.file_behind(within.document), "student", None)
    spans: dict[int | None, list[Span]] = defaultdict(list)  # by student; a reading has none
    spans[None] = [(each.start, each.end) for each in within.excluded]
    for each in within.passages:
        if file := files.get(each.source):
            spans[file.student].append((each.start, each.end))
    found = [(each, files[each.source].student) for each in across.passages if each.source in files]
    own = _spans(each for each, student in found if student == writer)
    kept = [
        each
        for each, student in found
        if not is_mostly_in(
            (each.start, each.end), [*spans[None], *spans[student], *own * (student != writer)]
        )
    ]

    def scaled(source: Source) -> Source:
        now, whole = (
            sum(each.words for each in some if each.source == source.source)
            for some in (kept, across.passages)
        )
        shares = source.score, source.verbatim_score, source.reworded_score
        return Source(source.source, *(round(share * now / (whole or 1), 6) for share in shares))

    sources = tuple(each for each in map(scaled, across.sources) if each.score)
    return replace(across, passages=tuple(kept), sources=sources)


def _flagged_pairs(across: Result, settings: Settings) -> list[Pair]:
    """Only a source that flags by itself counts, since stock phrases add up over a whole course."""
    pairs = pairs_with_sources(with_reason(across, settings), settings)
    flagged = [pair for pair in pairs if pair.flagged]
    return flagged if across.language else [pair for pair in flagged if not pair.reason]


def _joined(within: Result, pairs: Sequence[Pair]) -> Result:
    """A document's result with the passages of these pairs, and the shares that they add."""
    passages, verbatim, reworded = (
        list(within.passages),
        within.verbatim_score,
        within.reworded_score,
    )
    for pair in pairs:
        added = covered_length(_spans([*passages, *pair.passages])) - covered_length(
            _spans(passages)
        )
        part = added / (covered_length(_spans(pair.passages)) or 1)
        verbatim = min(verbatim + part * pair.verbatim_score, 1 - reworded)
        reworded = min(reworded + part * pair.reworded_score, 1 - verbatim)
        passages += pair.passages
    sources = [Source(p.b, p.score, p.verbatim_score, p.reworded_score) for p in pairs]
    joined = replace(
        within,
        passages=tuple(sorted(passages, key=lambda each: each.start)),
        sources=tuple(sorted([*within.sources, *sources], key=lambda each: -each.score)),
        score=round(verbatim + reworded, 6),
        verbatim_score=round(verbatim, 6),
        reworded_score=round(reworded, 6),
    )
    return with_own_work_noted(joined, {pair.b for pair in pairs if pair.b_is_own_work})


def join_across(
    results: Sequence[Result], across: Iterable[Result], snapshot: Snapshot, settings: Settings
) -> tuple[list[Result], list[Pair]]:
    """The results with what other assignments add to them, and the pairs with those assignments.

    Reusing one's own work flags no one if that is the task: the other assignment is named as a
    draft, or a third of the class reuses it.
    """
    within = {each.document: each for each in results}
    found: dict[str, list[Pair]] = defaultdict(list)
    builders: dict[str, set[int | None]] = defaultdict(set)
    for result in (each for each in across if each.document in within):
        ours = snapshot.file_behind(result.document)
        for pair in _flagged_pairs(
            _unexplained(result, within[result.document], snapshot), settings
        ):
            theirs = snapshot.file_behind(pair.b)
            assert ours and theirs
            is_own = ours.student == theirs.student
            builders[theirs.assignment_name] |= {ours.student} if is_own else set()
            found[pair.a].append(replace(pair, a_author=ours.student_name, b_is_own_work=is_own))
    students = {file.student for name in within if (file := snapshot.file_behind(name))}

    def judged(pair: Pair) -> Pair:
        theirs = snapshot.file_behind(pair.b)
        assert theirs
        count = len(builders[theirs.assignment_name])
        is_draft = without_version(theirs.assignment_name) != theirs.assignment_name
        if pair.b_is_own_work and (is_draft or count >= max(_MIN_BUILDERS, len(students) / 3)):
            return replace(
                with_verdict(pair, None), reason=_BUILT_ON.format(theirs.assignment_name)
            )
        return pair

    joined = [_joined(r, found[r.document]) if r.document in found else r for r in results]
    return joined, [judged(pair) for pairs in found.values() for pair in pairs]
