"""Which of the near-duplicates stay."""

import pytest
from piles import edited_texts, pile_of, slow_pairs

from plagcheck.dupes import search
from plagcheck.dupes.search import Search
from plagcheck.dupes.survivors import choose_dropped
from plagcheck.dupes.symbols import look_symbolic
from plagcheck.index.job import Job


def dropped(texts, prefer="first", remember=False, **settings):
    found = Search(pile_of(texts, **settings), Job())
    if remember:
        found.groups()
    return choose_dropped(found, prefer).tolist()


def slowly_dropped(texts, prefer):
    pairs, kept = slow_pairs(texts), []
    for at in sorted(range(len(texts)), key=lambda at: -len(texts[at]) * (prefer == "longest")):
        if not any((min(at, other), max(at, other)) in pairs for other in kept):
            kept.append(at)
    return sorted(set(range(len(texts))) - set(kept))


@pytest.mark.parametrize("remember", [False, True])
@pytest.mark.parametrize("crowded", [False, True])
@pytest.mark.parametrize("prefer", ["first", "longest"])
def test_a_text_is_dropped_exactly_if_a_better_kept_one_is_like_it(
    monkeypatch, prefer, crowded, remember
):
    if crowded:
        monkeypatch.setattr(search, "CROWDED_LOAD", 0)
    texts = [*edited_texts(250), "", "?"]
    texts += [f"{text}!!" for text in texts[:20]]
    expected = slowly_dropped(texts, prefer)
    assert dropped(texts, prefer, remember, rows=3) == expected
    assert len(expected) > 50


def test_both_ends_of_a_chain_stay():
    words = edited_texts(1, words=60)[0].split()
    chain = [" ".join(words[at : at + 50]) for at in (0, 4, 8)]
    assert list(slow_pairs(chain)) == [(0, 1), (1, 2)]
    assert dropped(chain) == [1]


@pytest.mark.parametrize(
    ("one", "other"), [("12 + 7", "12 - 7"), ("a < b", "a > b"), ("x == y", "x != y")]
)
def test_symbols_tell_texts_apart_only_when_they_are_kept(one, other):
    texts = [one, other, one.replace(" ", "") + "."]
    assert dropped(texts[:2]) == [1]
    assert dropped(texts, symbols=True) == [2]


def test_code_and_sums_look_symbolic_and_reviews_do_not():
    assert look_symbolic(["What is 12 + 7?", "Name a bird"])
    assert look_symbolic(["def less(a, b):\n    return a < b"])
    assert not look_symbolic(["Good value - 5/5 (really)! Took 2-3 days; I'd buy it again :)"])
