"""The words marked as different between a passage and its source."""

import random

from hypothesis import given
from hypothesis import strategies as st

from plagcheck.report.differences import _common_words, differences


def marked(passage, source):
    ours, theirs = differences(passage, source)
    return [passage[a:b] for a, b in ours], [source[a:b] for a, b in theirs]


def longest_common_length(ours, theirs):
    row = [0] * (len(theirs) + 1)
    for word in ours:
        above, row = row, [0]
        for at, other in enumerate(theirs):
            row.append(above[at] + 1 if word == other else max(above[at + 1], row[-1]))
    return row[-1]


def test_swapped_words_are_marked_on_both_sides():
    assert marked("the big dog ran off home", "the large dog fled home") == (
        ["big", "ran off"],
        ["large", "fled"],
    )


def test_case_punctuation_and_disguises_are_no_difference():
    assert marked("The c\u0430t, it s\u200bat.", "the cat\nit sat") == ([], [])


def test_a_moved_clause_is_no_difference():
    first, second = "when the rain had stopped", "we all walked down to the beach"
    assert marked(f"{first}, {second} again", f"{second} {first}") == (["again"], [])


def test_unspaced_scripts_differ_by_character():
    assert marked("我今天去学校", "我明天去学校") == (["今"], ["明"])


def test_a_side_without_words_makes_the_other_differ():
    assert marked("one two", "...") == (["one two"], [])


@given(*[st.lists(st.integers(0, 4), max_size=80)] * 2)
def test_common_words_are_a_longest_common_subsequence(ours, theirs):
    places = list(_common_words(ours, theirs))
    assert all(ours[here] == theirs[there] for here, there in places)
    assert all(a < c and b < d for (a, b), (c, d) in zip(places, places[1:]))
    assert len(places) == longest_common_length(ours, theirs)


def test_a_passage_of_many_windows_stays_aligned_after_an_insertion():
    source = [f"w{word}" for word in random.Random(1).choices(range(500), k=30_000)]
    passage = ["changed" if at % 3 == 1 else word for at, word in enumerate(source)]
    inserted = ["new"] * 600
    passage[9_003:9_003] = inserted
    ours, _ = marked(" ".join(passage), " ".join(source))
    assert " ".join(ours).split() == [word for word in passage if word in ("changed", "new")]
