from pathlib import Path

import numpy as np
import pytest
from corpora import FILTERS, contents, documents, patchwork, prose, verdict
from hypothesis import given
from hypothesis import strategies as st
from languages import TEXTS

from plagcheck import Document, build_index
from plagcheck.index.catalog import BLOCK
from plagcheck.index.lookup import open_shards
from plagcheck.index.writing import building, parts, spill
from plagcheck.index.writing import filling as screen
from plagcheck.index.writing import tokenizing as pieces
from plagcheck.text.ngrams import NgramSpec
from plagcheck.text.tokens import tokenize

CORPUS = [*documents(12), *documents(2, 3000, "long"), Document("empty.txt", "")]
SUSPECT = patchwork(CORPUS[9:14])


def in_small_steps(patch):
    """Many batches, runs and slabs, as a corpus of gigabytes would have."""
    patch.setattr(building, "BATCH_BYTES", 1500)
    patch.setattr(parts, "_RUN_VALUES", 300)
    patch.setattr(spill, "_SLAB_VALUES", 500)


@pytest.mark.parametrize("filter_only", [False, True])
@pytest.mark.parametrize("kind", FILTERS)
def test_the_bytes_are_the_same_at_any_number_of_jobs(monkeypatch, kind, filter_only):
    in_small_steps(monkeypatch)
    for jobs in (1, 3):
        build_index(CORPUS, f"{jobs}.plag", filter=kind, filter_only=filter_only, jobs=jobs)
    assert contents("1.plag") == contents("3.plag")


@pytest.mark.parametrize("kind", FILTERS[:-1])
def test_spilling_in_many_runs_changes_no_byte(monkeypatch, kind):
    build_index(CORPUS, "at-once.plag", filter=kind)
    in_small_steps(monkeypatch)
    build_index(CORPUS, "spilled.plag", filter=kind)
    assert contents("spilled.plag") == contents("at-once.plag")


@pytest.mark.parametrize(
    "ngram", [(1, "word"), (3, "word"), (7, "word"), (5, "char"), (30, "char")]
)
@pytest.mark.parametrize("kind", FILTERS)
def test_every_filter_and_ngram_leads_to_the_same_passages(kind, ngram):
    index = build_index(CORPUS, "other.plag", filter=kind, ngram=ngram[0], unit=ngram[1])
    found = verdict(index, SUSPECT)
    assert found == verdict(build_index(CORPUS), SUSPECT)
    assert {each["source"] for each in found["sources"]} == {each.name for each in CORPUS[9:14]}
    assert index.check_text(CORPUS[12].text).containment == 1


@given(
    st.lists(st.sampled_from([*TEXTS.values(), "\n", " ... ", "a a a a a a "]), min_size=1),
    st.sampled_from([NgramSpec(), NgramSpec(1), NgramSpec(9), NgramSpec(6, "char")]),
)
def test_a_document_cut_into_pieces_has_the_ngrams_of_the_whole(sentences, spec):
    text = " ".join([TEXTS["english"], *sentences])
    wanted = spec.of(tokenize(text), spelled=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pieces, "PIECE", 80)
        build_index(Document("a", text), filter="exact", ngram=spec.size, unit=spec.unit)
    index = open_shards(["index.plag"])
    assert index.screen(wanted.items).all()
    assert index.describe()["ngrams"] == index.load == len(np.unique(wanted.hashes))


def test_no_ngram_crosses_from_one_document_into_the_next():
    index = build_index(
        [Document("a", "one two three four"), Document("b", "five six seven eight")], filter="exact"
    )
    assert index.check_text("two three four five six seven").containment == 0
    assert index.info()["ngrams"] == 2


def test_a_short_passage_is_found_at_every_place_around_a_block_edge():
    text = prose("book", 4000)
    index = build_index(Document("book.txt", text))
    starts = [at + 1 for at in range(5 * BLOCK - 90, 5 * BLOCK + 10) if text[at].isspace()]
    for start in starts:
        copied = " ".join(text[start:].split()[:8])
        (passage,) = index.check_text(f"{prose('before')} {copied} {prose('after')}").passages
        assert (passage.source_start, passage.words) == (start, 8)
        assert passage.source_line == text.count("\n", 0, start) + 1


@given(st.lists(st.text(st.characters(), max_size=30), max_size=4), st.integers(1, 400))
def test_any_text_and_name_come_back_as_they_went_in(texts, repeats):
    made = [Document(f"{n} {text}", text * repeats) for n, text in enumerate([prose(0), *texts])]
    build_index(made)
    (shard,) = open_shards([Path("index.plag")]).shards
    assert [shard.document(number) for number in range(len(made))] == made


def test_a_sampled_count_of_distinct_ngrams_is_close(monkeypatch):
    monkeypatch.setattr(screen, "_COUNTED_EXACTLY", 10_000)
    made = documents(10, 3003)
    twins = [Document(f"twin-{each.name}", each.text) for each in made]
    facts = build_index(made + twins, filter_only=True).info()
    assert facts["ngrams"] == 60_000
    assert facts["distinct_ngrams"] == pytest.approx(30_000, rel=0.05)


@pytest.mark.parametrize("kind", FILTERS)
def test_the_expected_false_positive_rate_is_the_one_met(kind):
    index = build_index(documents(4, 3000), filter=kind, filter_only=True, fpr=0.05)
    met = index.check_text(prose("unrelated", 20_000)).containment
    assert met == pytest.approx(index.info()["expected_fpr"], abs=0.006)
    assert index.info()["expected_fpr"] <= 0.05
