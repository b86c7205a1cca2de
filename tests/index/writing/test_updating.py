from pathlib import Path

import pytest
from corpora import FILTERS, contents, documents, patchwork, prose, verdict, write_corpus
from running import write

from plagcheck import Document, PlagcheckError, build_index, open_index
from plagcheck.index.job import Job
from plagcheck.index.settings import IndexSettings
from plagcheck.index.writing import assembling
from plagcheck.index.writing.building import build
from plagcheck.index.writing.updating import Update, add, remove

INDEX = Path("index.plag")


def test_unchanged_documents_are_passed_over_and_the_file_is_not_rewritten():
    write_corpus("corpus", 3)
    build_index("corpus").close()
    before = INDEX.stat()
    assert add(["./corpus/", Path("corpus").absolute()], INDEX, Job()) == Update(unchanged=3)
    assert (INDEX.stat().st_ino, INDEX.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)


def test_a_changed_document_replaces_its_old_text():
    old = write_corpus("corpus", 3)[1]
    build_index("corpus").close()
    write(old.name, prose("revised"))
    write("corpus/new.txt", prose("new"))
    assert add(["corpus"], INDEX, Job()) == Update(added=1, changed=1, unchanged=2)
    assert open_index().check_text(old.text).score == 0
    assert open_index().check_text(prose("revised")).sources[0].source == old.name


@pytest.mark.parametrize("few", [0, 1 << 20], ids=["merged", "inserted"])
def test_an_updated_file_has_the_very_bytes_of_a_fresh_build(monkeypatch, few):
    monkeypatch.setattr(assembling, "_MAX_INSERTED", few)
    made = documents(70, 800)
    build_index(made[:20], capacity=60_000).add(made[20:22])
    open_index().add(made[22:])
    open_index().remove(*made[5:9])
    build_index(made[:5] + made[9:], "fresh.plag", capacity=60_000)
    ours, fresh = (open_index(path)._open().shards[0].container for path in (INDEX, "fresh.plag"))
    for name, section in fresh.sections.items():
        assert ours.sections[name].stored == section.stored, name


@pytest.mark.parametrize("kind", FILTERS)
def test_a_full_index_regrows_and_shrinks_without_the_original_files(kind):
    made = documents(30)
    index = build_index(made[:2], filter=kind)
    index.add(made[2:])
    facts = index.info()
    assert facts["expected_fpr"] <= 0.01
    assert kind == "exact" or facts["capacity"] >= facts["distinct_ngrams"] == 30 * 57
    index.remove(made[0].name)
    assert index.check_text(made[0].text).containment < 0.1
    assert all(index.check_text(each.text).containment == 1 for each in made[1:])


def test_a_filter_sized_by_hand_keeps_its_shape_until_it_is_outgrown():
    made = documents(40)
    build(made[:4], INDEX, IndexSettings("bloom", bits=8000), Job())
    shape = open_index().info()["bits"], open_index().info()["hashes"]
    index = open_index()
    index.remove(made[0])
    assert (index.info()["bits"], index.info()["hashes"]) == shape
    index.add(made[4:])
    assert index.info()["bits"] > 8000
    assert index.info()["expected_fpr"] <= 0.01


def test_removing_most_holders_of_a_phrase_never_hides_the_last():
    twins = [Document(f"{n}.txt", prose("shared")) for n in range(40)]
    index = build_index(twins)
    index.remove(*twins[1:])
    result = index.check_text(prose("shared"))
    assert (result.score, result.containment, len(result.sources)) == (1, 1, 1)


def test_an_emptied_index_finds_nothing_and_can_be_filled_again():
    made = documents(2)
    index = build_index(made)
    index.remove(*made)
    assert (len(index), index.check_text(made[0].text).score) == (0, 0)
    index.add(made)
    assert verdict(index, patchwork(made)) == verdict(build_index(made, "fresh"), patchwork(made))


def test_a_name_can_stand_for_a_folder_or_a_collection_but_not_for_a_prefix():
    names = ["a/1.txt", "a/b/2.txt", "ab/3.txt", "r.jsonl#1", "r.jsonl#10", "r.jsonl#2"]
    index = build_index([Document(name, prose(name)) for name in names])
    index.remove("a", "./r.jsonl#1")
    assert index.documents() == ["ab/3.txt", "r.jsonl#10", "r.jsonl#2"]
    index.remove("r.jsonl")
    assert index.documents() == ["ab/3.txt"]


def test_records_whose_ids_differ_only_as_paths_might_are_kept_apart():
    ids = ["http://site/a", "http://site/a/", "http://site/b/../a", "http://site/A"]
    records = [Document(f"r.jsonl#{each}", prose(each)) for each in ids]
    build_index(records).close()
    assert add(records, INDEX, Job()) == Update(unchanged=4)
    assert remove([records[1].name], INDEX, Job()) == Update(removed=1)


def test_documents_that_share_a_name_do_not_push_each_other_out():
    namesakes = [Document("same.txt", prose(seed)) for seed in range(3)]
    build_index(namesakes[:2]).close()
    assert add(namesakes, INDEX, Job()) == Update(added=1, unchanged=2)
    assert [open_index().check_text(each.text).score for each in namesakes] == [1, 1, 1]


def test_one_unknown_name_removes_nothing():
    index = build_index(documents(3))
    before = contents(INDEX)
    with pytest.raises(PlagcheckError, match=r"no document named doc9\.txt"):
        index.remove("doc0.txt", "doc9.txt")
    assert contents(INDEX) == before
