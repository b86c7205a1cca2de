"""Documents that share a template, and texts too long to be shingled at once."""

import pytest
from piles import edited_texts, pile_of, slow_pairs, templated_texts

from plagcheck.dupes import search, settings, templates
from plagcheck.dupes.search import Search
from plagcheck.dupes.survivors import choose_dropped
from plagcheck.index.job import Job


def listed(found):
    rows = [row for each in found.pairs() for row in zip(each.first, each.second, each.jaccard)]
    assert len(rows) == len(set(rows))
    return {(a, b): similarity for a, b, similarity in rows}


@pytest.mark.parametrize("tail", [3, 4, 5])
def test_searching_by_template_loses_no_pair_that_plain_lsh_finds(monkeypatch, tail):
    texts = templated_texts(150, 0, tail) + templated_texts(100, 5, tail) + edited_texts(40, 9)
    corpus = pile_of(texts)
    plain = listed(Search(corpus, Job()))
    monkeypatch.setattr(search, "CROWDED_LOAD", 100)
    monkeypatch.setattr(templates, "CROWDED_BUCKET", 8)
    found = Search(corpus, Job())
    pairs, kept = listed(found), []
    assert found.tally.templated >= 240 and len(plain) > 40
    assert plain.items() <= pairs.items() <= slow_pairs(texts).items()
    for at in range(len(texts)):
        kept += [] if any((other, at) in pairs for other in kept) else [at]
    dropped = choose_dropped(Search(corpus, Job()), "first").tolist()
    assert dropped == sorted(set(range(len(texts))) - set(kept))
    assert set(Search(corpus, Job()).groups().members.tolist()) == set().union(*pairs)


def test_templated_records_take_linear_work_and_their_true_duplicates_go(monkeypatch):
    monkeypatch.setattr(search, "RESIDUE_LOAD", 0)
    texts = templated_texts(4000, tail=6)
    found = Search(pile_of([*texts, *(f"{text}s" for text in texts[:50])]), Job())
    found.groups()
    assert found.tally.candidates < 3 * len(texts) and found.tally.residue_floor > 0
    assert set(range(4000, 4050)) <= set(choose_dropped(found, "first").tolist())


def test_a_text_that_is_taken_in_pieces_has_the_same_pairs(monkeypatch):
    texts = edited_texts(60)
    whole = listed(Search(pile_of(texts), Job()))
    monkeypatch.setattr(settings, "LONG_TEXT", 40)
    monkeypatch.setattr(settings, "READING_BATCH", 40)
    assert listed(Search(pile_of(texts), Job())) == whole != {}
