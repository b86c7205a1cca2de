"""Flagged pairs gathered into findings: classmates who share text, or the users of one source."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from plagcheck.detect.result import Pair


@dataclass(frozen=True)
class GroupMember:
    """An author, or a document without one, by its largest share in a pair of the group."""

    author: str | None
    document: str
    score: float
    pair: Pair


@dataclass(frozen=True)
class Group:
    """With a `source`, each member has text from it, which says nothing of a link between them."""

    number: int
    source: str | None
    members: tuple[GroupMember, ...]
    pairs: tuple[Pair, ...]


def _sides(pair: Pair) -> Iterator[GroupMember]:
    yield GroupMember(pair.a_author, pair.a, pair.a_score, pair)
    if not pair.b_is_source:
        yield GroupMember(pair.b_author, pair.b, pair.b_score, pair)


def _person(member: GroupMember) -> tuple[str, str]:
    return ("author", member.author) if member.author else ("document", member.document)


def number_groups(pairs: Sequence[Pair]) -> list[Pair]:
    """The ranked pairs, each flagged one with its `group`. Classmates' groups come first.

    Those are the connected components of the graph of authors. A source joins no one to anyone:
    its pairs make a group of their own.
    """
    parents: dict[tuple[str, str], tuple[str, str]] = {}

    def root(person: tuple[str, str]) -> tuple[str, str]:
        while (parent := parents.setdefault(person, person)) != person:
            parents[person] = parents[parent]  # halve the way for the next look-up
            person = parents[person]
        return person

    def finding(pair: Pair) -> tuple[str, str]:
        return ("source", pair.b) if pair.b_is_source else root(_person(next(_sides(pair))))

    flagged = sorted((pair for pair in pairs if pair.flagged), key=lambda pair: pair.b_is_source)
    for pair in flagged:
        first, *others = (root(_person(side)) for side in _sides(pair))
        parents.update(dict.fromkeys(others, first))
    numbers = {key: at for at, key in enumerate(dict.fromkeys(map(finding, flagged)), 1)}
    return [replace(p, group=numbers[finding(p)] if p.flagged else None) for p in pairs]


def groups_of(pairs: Iterable[Pair]) -> list[Group]:
    """The groups of numbered pairs, in order, with their members from the largest share down."""
    numbered: dict[int, list[Pair]] = defaultdict(list)
    for pair in pairs:
        if pair.group is not None:
            numbered[pair.group].append(pair)
    groups = []
    for number, own in sorted(numbered.items()):
        members: dict[tuple[str, str], GroupMember] = {}
        for side in sorted((s for pair in own for s in _sides(pair)), key=lambda s: -s.score):
            members.setdefault(_person(side), side)
        source = own[0].b if own[0].b_is_source else None
        groups.append(Group(number, source, tuple(members.values()), tuple(own)))
    return groups
