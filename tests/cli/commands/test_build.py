import os
from pathlib import Path

import pytest
from corpora import contents, leftovers, names_in, prose, write_corpus
from running import plagcheck, write

from plagcheck import build_index


def refused(*arguments):
    """The one line of a run that changes nothing."""
    before = contents(".")
    run = plagcheck(*arguments)
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1), run
    assert run.err.startswith("Error: ") and "unexpected" not in run.err and len(run.err) < 200
    assert contents(".") == before
    return run.err


def test_build_ends_with_a_summary_and_check_needs_no_flag():
    write_corpus("corpus", 3)
    run = plagcheck("build", "corpus")
    assert (run.code, run.err) == (0, "")
    size = f"{os.path.getsize('index.plag'):,} bytes"
    for fact in ("3 (180 words)", "171 word 4-grams", size, "false-positive rate 0.00"):
        assert fact in run.out
    assert plagcheck("check", "corpus/1.txt").code == 1
    assert plagcheck("check", "-", stdin=prose("unrelated")).code == 0


def test_the_settings_given_are_the_settings_saved():
    options = "--bits 8000 --hashes 3 --counter-bits 8 --unit char --ngram 9 --filter-only"
    run = plagcheck("build", "-", *options.split(), "--format", "json", stdin=prose(0))
    wanted = {"bits": 8000, "hashes": 3, "filter_bytes": 8000, "unit": "char", "ngram": 9}
    assert run.records[0].items() >= {**wanted, "filter_only": True}.items()


def test_the_index_may_be_named_in_the_environment_and_its_folder_is_made():
    run = plagcheck("build", "-", "-q", stdin=prose(0), env={"PLAGCHECK_INDEX": "a/b/my.plag"})
    assert (run.code, run.out, run.err) == (0, "", "")
    assert names_in("a/b/my.plag") == ["-"]


def test_a_filter_too_small_for_its_corpus_gets_a_warning_and_many_shards_do_not():
    write_corpus("corpus", 8)
    assert "Warning: the filter is small" in plagcheck("build", "corpus", "--bits", 500).err
    run = plagcheck("build", "corpus", "-i", "shards", "--shard-size", "0.5kB")
    assert ("in 8 files" in run.out, run.err) == (True, "")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("missing", "missing: no such file"),
        ("hollow", "hollow: the corpus is empty"),
        ("short.txt", "short.txt: the corpus is empty"),
        ("index.plag -i other.plag", "index.plag: a file that plagcheck saved, not a document"),
        ("corpus --fpr 0", "between 0 and 1"),
        ("corpus --fpr 1", "between 0 and 1"),
        ("corpus --fpr nan", "between 0 and 1"),
        ("corpus --ngram 0", "length is from 1"),
        ("corpus --capacity 0", "at least 1"),
        ("corpus --capacity 100000000000000", "does not fit in memory"),
        ("corpus --filter bitstring --fpr 1e-300", "does not fit in memory"),
        ("corpus --filter exact --bits 8", "Leave out --bits"),
        ("corpus --filter bitstring --hashes 2", "Leave out --hashes"),
        ("corpus --shard-size large", "is no size"),
        ("corpus --shard-size 0 -i shards", "at least 1"),
        ("corpus --shard-size 1MB", "index.plag is a file, and shards need a folder"),
        ("corpus -i short.txt", "short.txt exists and is not a plagcheck index"),
        ("corpus -i corpus", "corpus exists and is not a plagcheck index"),
        ("corpus -i corpus --shard-size 1MB", "left alone"),
        ("corpus -i short.txt/inner.plag", "a file stands where its folder should be"),
        ("corpus -o books.plag", "Use --index books.plag"),
        ("corpus -i books -o books", "Use --index books"),
    ],
)
def test_bad_input_gets_one_line_and_changes_nothing(arguments, message):
    write_corpus("corpus", 1)
    write("short.txt", "two words")
    Path("hollow").mkdir()
    build_index("corpus").close()
    assert message in refused("build", *arguments.split())


def test_an_unreadable_file_keeps_a_good_index_unless_errors_are_skipped():
    write_corpus("corpus", 1)
    write("corpus/broken.docx", b"PK\x03\x04 and no more")
    first = plagcheck("build", "corpus")
    assert (first.code, names_in("index.plag")) == (2, ["corpus/0.txt"])
    write_corpus("corpus", 2)
    second = plagcheck("build", "corpus")
    assert "broken.docx" in second.err and "stays as it was" in second.err
    assert (second.code, len(names_in("index.plag")), leftovers()) == (2, 1, [])
    assert plagcheck("build", "corpus", "--skip-errors").code == 0
    assert len(names_in("index.plag")) == 2


@pytest.mark.parametrize("options", ["index.plag", "index.txt", "index", "shards --shard-size 1MB"])
def test_an_index_inside_its_corpus_is_never_read_as_a_document(options):
    write("a.txt", prose(0))
    for _ in range(2):
        run = plagcheck("build", ".", "-i", *options.split())
        assert (run.code, run.err) == (0, "")
    assert plagcheck("add", ".", "-i", options.split()[0]).code == 0
    assert names_in(options.split()[0]) == ["a.txt"]


@pytest.mark.parametrize("size", [0, 5, 100])
def test_an_index_that_was_cut_short_can_be_built_again(size):
    write("a.txt", prose(0))
    plagcheck("build", "a.txt")
    os.truncate("index.plag", size)
    assert plagcheck("build", "a.txt").code == 0
