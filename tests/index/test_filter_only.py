import re
from pathlib import Path

import pytest
from corpora import FILTERS, contents, documents, prose, write_corpus
from piles import write_records
from running import write

from plagcheck import PlagcheckError, build_index


def refused(change, pattern):
    before = contents("index.plag")
    with pytest.raises(PlagcheckError, match=pattern) as refusal:
        change()
    assert contents("index.plag") == before
    return str(refusal.value)


@pytest.mark.parametrize("kind", FILTERS[:-1])
def test_the_file_holds_no_word_of_the_text(kind):
    (document,) = documents(1)
    result = build_index(document, filter=kind, filter_only=True).check_text(document.text)
    assert [(each.kind, each.source) for each in result.passages] == [("probable", None)]
    long_words = re.findall(rb"\w{6,}", document.text.encode())
    assert not any(word in contents("index.plag") for word in long_words)


def test_a_counting_filter_forgets_a_file_and_keeps_the_others():
    made = write_corpus("corpus", 3)
    index = build_index("corpus", filter_only=True)
    index.remove(made[0].name)
    assert [index.check_text(each.text).score for each in made] == [0, 1, 1]


def test_one_record_is_removed_by_way_of_its_collection():
    write_records("r.jsonl", [prose(n) for n in range(3)])
    index = build_index("r.jsonl", filter_only=True)
    index.remove("r.jsonl#1")
    assert [index.check_text(prose(n)).score for n in range(3)] == [1, 0, 1]


def test_removal_needs_the_original_file():
    made = write_corpus("corpus", 2)
    index = build_index("corpus", filter_only=True)
    Path(made[0].name).unlink()
    refused(lambda: index.remove(made[0].name), "needs the original file")
    Path("hollow").mkdir()
    refused(lambda: index.remove("hollow"), "no documents in hollow")


def test_an_edited_file_is_refused_until_a_copy_of_the_old_text_is_removed():
    old = write_corpus("corpus", 2)[0]
    index = build_index("corpus", filter_only=True)
    write(old.name, prose("edited"))
    refused(lambda: index.remove(old.name), "no document with the digest of corpus/0.txt")
    refused(lambda: index.add("corpus"), "corpus/0.txt has changed.*Remove the old version first")
    index.remove(write("backup.txt", old.text))
    index.add("corpus")
    assert [index.check_text(text).score for text in (old.text, prose("edited"))] == [0, 1]


def test_removing_a_file_twice_does_not_take_its_twin():
    write("a.txt", prose(1))
    write("b.txt", prose(1))
    index = build_index(["a.txt", "b.txt"], filter_only=True)
    index.remove("a.txt")
    refused(lambda: index.remove("a.txt"), r"only as b\.txt")
    assert index.check_text(prose(1)).score == 1


@pytest.mark.parametrize("kind", FILTERS[1:])
def test_the_other_kinds_refuse_to_remove_and_say_why(kind):
    write_corpus("corpus", 2)
    index = build_index("corpus", filter=kind, filter_only=True)
    refused(lambda: index.remove("corpus/0.txt"), f"filter-only {kind} index, which cannot delete")


@pytest.mark.parametrize("kind", FILTERS[:-1])
def test_passing_the_capacity_is_refused_with_a_size_that_works(kind):
    made = documents(12)
    index = build_index(made[:2], filter=kind, filter_only=True)
    advice = refused(lambda: index.add(made[2:]), r"cannot grow.*--capacity \d+$")
    index = build_index(made[:2], filter=kind, filter_only=True, capacity=int(advice.split()[-1]))
    index.add(made[2:])
    assert all(index.check_text(each.text).score == 1 for each in made)


def test_the_exact_set_has_no_capacity_to_pass():
    made = documents(12)
    index = build_index(made[:1], filter="exact", filter_only=True)
    index.add(made[1:])
    assert index.info()["distinct_ngrams"] == 12 * 57


def test_room_freed_by_a_removal_can_be_used_again_and_again():
    made = documents(40)
    index = build_index(made[:4], filter_only=True)
    for old, new in zip(made, made[4:]):
        index.remove(old)
        index.add(new)
    assert [index.check_text(each.text).score for each in made[-5:]] == [0, 1, 1, 1, 1]
