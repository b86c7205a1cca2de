import shutil
import subprocess
from pathlib import Path

import pytest
from corpora import FILTERS, contents, documents, names_in, patchwork, prose, verdict
from running import COMMAND, ROOT, write

from plagcheck import Document, PlagcheckError, build_index, open_index

MADE = documents(20, 100) + documents(2, 2500, "long")
CORPUS = MADE + [Document(f"twin{n}.txt", MADE[3].text) for n in range(3)]
SUSPECT = patchwork(MADE[::3])


def shard_files(folder="shards"):
    return sorted(Path(folder).glob("*.plag"))


@pytest.mark.parametrize("options", [{}, {"ignore_common": 3}, {"min_words": 4}])
@pytest.mark.parametrize("kind", FILTERS)
def test_shards_and_several_indexes_answer_as_one_index_does(kind, options):
    wanted = verdict(build_index(CORPUS, filter=kind), SUSPECT, **options)
    sharded = build_index(CORPUS, "shards", filter=kind, shard_size=3000)
    build_index(CORPUS[::2], "even.plag", filter=kind)
    build_index(CORPUS[1::2], "odd", shard_size=9000)
    assert sharded.info()["shards"] == len(shard_files()) > 5
    assert verdict(sharded, SUSPECT, **options) == wanted
    assert verdict(open_index("odd", "even.plag"), SUSPECT, **options) == wanted
    assert len(wanted["sources"]) == (7 if "ignore_common" in options else 11)


def test_reworded_text_is_found_in_shards_as_in_one_index():
    corpus = [ROOT / "data" / name for name in ("corpus", "class", "reviews.jsonl")]
    one, sharded = build_index(corpus), build_index(corpus, "shards", shard_size=4000)
    for path in (ROOT / "data" / "suspects").iterdir():
        text = path.read_text(encoding="utf-8")
        assert verdict(sharded, text) == verdict(one, text)


def test_an_index_named_twice_or_a_document_held_twice_counts_once():
    wanted = verdict(build_index(MADE), SUSPECT)
    build_index(MADE[:7], "some.plag")
    assert len(open_index("index.plag", "./index.plag")) == len(MADE)
    assert verdict(open_index("index.plag", "some.plag"), SUSPECT) == wanted


def test_the_bytes_of_a_folder_are_the_same_at_any_number_of_jobs():
    for jobs in (1, 3):
        build_index(CORPUS, str(jobs), shard_size=3000, filter_only=True, jobs=jobs)
    assert contents("1") == contents("3")


@pytest.mark.parametrize("options", [{}, {"filter_only": True}, {"unit": "char", "ngram": 20}])
def test_false_positives_do_not_add_up_over_many_shards(options):
    index = build_index(documents(40), "shards", shard_size=1, **options)
    index.add(documents(10, prefix="more"))
    result = index.check_text(prose("unrelated", 3000))
    assert index.info()["shards"] == 50
    assert index.info()["expected_fpr"] <= 0.01
    assert (result.score, result.notes) == (0, ())
    assert result.containment < 0.02


def test_an_update_rewrites_only_the_shards_that_it_touches():
    index = build_index(MADE, "shards", shard_size=3000)
    before = set(shard_files())
    index.remove(MADE[0])
    assert len(before - set(shard_files())) == len(set(shard_files()) - before) == 1


def test_emptied_and_replaced_shards_are_deleted():
    build_index(MADE, "shards", shard_size=3000).remove(*MADE[:-1])
    assert (len(shard_files()), names_in("shards")) == (1, [MADE[-1].name])
    build_index(MADE[:1], "shards", shard_size=3000)
    assert (len(shard_files()), names_in("shards")) == (1, [MADE[0].name])


def test_a_missing_shard_is_an_error_and_not_a_clean_result():
    build_index(MADE, "shards", shard_size=3000).close()
    lost = shard_files()[2]
    lost.unlink()
    with pytest.raises(PlagcheckError, match=lost.name):
        open_index("shards")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"ngram": 5}, r"b\.plag holds word 5-grams, but a\.plag holds word 4-grams"),
        ({"unit": "char"}, r"b\.plag holds character 4-grams, but a\.plag holds word 4-grams"),
        ({"filter_only": True}, r"b\.plag is filter-only, but a\.plag is not"),
    ],
)
def test_indexes_that_differ_are_refused_by_name(options, message):
    build_index(MADE[:2], "a.plag")
    build_index(MADE[2:4], "b.plag", **options)
    with pytest.raises(PlagcheckError, match=message):
        open_index("a.plag", "b.plag")


def test_a_folder_of_indexes_put_together_by_hand_is_read_but_never_written():
    build_index(MADE[:10], "folder/a.plag")
    build_index(MADE[10:], "folder/b.plag")
    before = contents("folder")
    assert verdict(open_index("folder"), SUSPECT) == verdict(build_index(MADE), SUSPECT)
    with pytest.raises(PlagcheckError, match="put there by hand"):
        open_index("folder").add(documents(1, prefix="new"))
    with pytest.raises(PlagcheckError, match="left alone"):
        build_index(MADE, "folder", shard_size=3000)
    assert contents("folder") == before


def test_one_shard_is_never_written_behind_its_folders_back():
    build_index(MADE, "shards", shard_size=3000)
    shard, before = shard_files()[0], contents("shards")
    for change in (lambda: open_index(shard).remove(MADE[0]), lambda: build_index(MADE, shard)):
        with pytest.raises(PlagcheckError, match="is one shard"):
            change()
    assert contents("shards") == before


def test_another_programs_manifest_is_neither_replaced_nor_in_the_way():
    write("folder/.manifest", "not ours")
    with pytest.raises(PlagcheckError, match="left alone"):
        build_index(MADE, "folder", shard_size=3000)
    build_index(MADE[:1], "folder/index.plag").add(MADE[1])
    assert contents("folder/.manifest") == b"not ours"


def test_a_copy_of_a_folder_is_an_index_of_its_own():
    build_index(MADE, "shards", shard_size=3000)
    shutil.copytree("shards", "copy")
    open_index("copy").remove(MADE[0])
    assert len(names_in("copy")) == len(names_in("shards")) - 1


def test_a_folder_may_have_more_shards_than_the_usual_allowance_of_open_files():
    resource = pytest.importorskip("resource")
    build_index(documents(80, 10), "shards", shard_size=1)
    limits = 50, resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    done = subprocess.run(
        [*COMMAND, "info", "shards"],
        capture_output=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, limits),
    )
    assert b"in 80 files" in done.stdout, done.stderr
