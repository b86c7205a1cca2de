from itertools import combinations

from evidence import essay, report_of

from plagcheck.detect.result import Pair


def pair(a, b, score=0.5, **fields):
    return Pair(a, b, score, score, score / 2, score > 0.1, (), **fields)


def judged(pairs, authors=None):
    names = {p.a for p in pairs} | {p.b for p in pairs if not p.b_is_source}
    return report_of([essay(name, "text") for name in sorted(names)], pairs, authors)


def people(group):
    return {member.name for member in group.members}


def test_a_ring_of_fifteen_is_one_finding():
    [group] = judged([pair(*two) for two in combinations("abcdefghijklmno", 2)]).groups
    assert (len(group.members), len(group.cases)) == (15, 105)


def test_only_flagged_pairs_link_and_groups_follow_the_ranking():
    ranked = [pair("a", "b"), pair("x", "y"), pair("c", "d"), pair("d", "b"), pair("a", "x", 0.05)]
    assert [each.group for each in judged(ranked).pairs] == [1, 2, 1, 1, None]


def test_a_source_links_no_one():
    used = [pair(name, "article", 0.9, b_is_source=True) for name in "axz"]
    groups = judged([*used, pair("a", "b"), pair("x", "y")]).groups
    assert [(group.source and group.source.name, people(group)) for group in groups] == [
        *((None, {"a", "b"}), (None, {"x", "y"}), ("article", {"a", "x", "z"}))
    ]


def test_an_authors_files_are_one_member():
    pairs = [pair("draft", "b", 0.3), pair("final", "c", 0.6)]
    [group] = judged(pairs, {"draft": "Ann", "final": "Ann"}).groups
    assert people(group) == {"Ann", "b", "c"}
    assert (group.members[0].name, group.members[0].side.score) == ("Ann", 0.3)
