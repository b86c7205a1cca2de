"""Flagged cases gathered into groups: classmates who share text, or the users of one source."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from plagcheck.classroom.cases import Case, Side, Submission


@dataclass(frozen=True)
class GroupMember:
    """A submission in the case of the group where its share is largest."""

    side: Side
    partner: Submission
    case: Case

    @property
    def name(self) -> str:
        return self.side.submission.name


@dataclass(frozen=True)
class Group:
    """With a `source`, each member has text from it, which says nothing of a link between them."""

    number: int
    source: Submission | None
    members: tuple[GroupMember, ...]
    cases: tuple[Case, ...]


def _members(case: Case) -> Iterator[GroupMember]:
    a, b = case.sides
    yield GroupMember(a, b.submission, case)
    if not case.b_is_source:
        yield GroupMember(b, a.submission, case)


def number_groups(cases: Sequence[Case]) -> list[Case]:
    """The cases, each flagged one with its `group`, and so its flagged pairs too.

    Classmates' groups come first. They are the connected components of the graph of submissions.
    A source joins no one to anyone: its cases make a group of their own.
    """
    parents: dict[Submission, Submission] = {}

    def root(side: Side) -> Submission:
        at = side.submission
        while (parent := parents.setdefault(at, at)) != at:
            parents[at] = parents[parent]  # Halve the way for the next look-up.
            at = parents[at]
        return at

    flagged = sorted((case for case in cases if case.flagged), key=lambda case: case.b_is_source)
    for case in flagged:
        if not case.b_is_source:
            parents[root(case.sides[1])] = root(case.sides[0])
    roots = dict.fromkeys(root(case.sides[1]) for case in flagged)
    numbers = {each: number for number, each in enumerate(roots, 1)}

    def numbered(case: Case) -> Case:
        group = numbers[root(case.sides[1])]
        pairs = tuple(replace(pair, group=group) if pair.flagged else pair for pair in case.pairs)
        return replace(case, group=group, pairs=pairs)

    return [numbered(case) if case.flagged else case for case in cases]


def groups_of(cases: Iterable[Case]) -> list[Group]:
    """The groups of numbered cases, in order, with their members from the largest share down."""
    numbered: dict[int, list[Case]] = defaultdict(list)
    for case in cases:
        if case.group is not None:
            numbered[case.group].append(case)
    groups = []
    for number, own in sorted(numbered.items()):
        members: dict[Submission, GroupMember] = {}
        for member in sorted((m for c in own for m in _members(c)), key=lambda m: -m.side.score):
            members.setdefault(member.side.submission, member)
        source = own[0].sides[1].submission if own[0].b_is_source else None
        groups.append(Group(number, source, tuple(members.values()), tuple(own)))
    return groups
