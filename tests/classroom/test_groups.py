from itertools import combinations

from plagcheck.classroom.groups import groups_of, number_groups
from plagcheck.detect.result import Pair


def pair(a, b, score=0.5, **fields):
    return Pair(a, b, score, score, score / 2, score > 0.1, (), **fields)


def people(group):
    return {member.author or member.document for member in group.members}


def test_a_ring_of_fifteen_is_one_finding():
    [group] = groups_of(number_groups([pair(*two) for two in combinations("abcdefghijklmno", 2)]))
    assert (len(group.members), len(group.pairs)) == (15, 105)


def test_only_flagged_pairs_link_and_groups_follow_the_ranking():
    ranked = [pair("a", "b"), pair("x", "y"), pair("c", "d"), pair("d", "b"), pair("a", "x", 0.05)]
    assert [each.group for each in number_groups(ranked)] == [1, 2, 1, 1, None]


def test_a_source_links_no_one():
    used = [pair(name, "article", 0.9, b_is_source=True) for name in "axz"]
    groups = groups_of(number_groups([*used, pair("a", "b"), pair("x", "y")]))
    assert [(group.source, people(group)) for group in groups] == [
        *((None, {"a", "b"}), (None, {"x", "y"}), ("article", {"a", "x", "z"}))
    ]


def test_an_authors_files_are_one_member():
    pairs = [pair("draft", "b", 0.3, a_author="Ann"), pair("final", "c", 0.6, a_author="Ann")]
    [group] = groups_of(number_groups(pairs))
    assert people(group) == {"Ann", "b", "c"}
    assert (group.members[0].document, group.members[0].score) == ("final", 0.6)
