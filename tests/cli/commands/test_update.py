from corpora import contents, names_in, patchwork, prose, write_corpus
from running import plagcheck, write

from plagcheck import build_index


def test_add_and_remove_say_what_they_did():
    write_corpus("corpus", 3)
    build_index("corpus").close()
    write("corpus/0.txt", prose("revised"))
    write("corpus/new.txt", prose("new"))
    said = "index.plag: 1 document added, 1 document changed, 2 documents unchanged\n"
    assert plagcheck("add", "corpus").out == said
    run = plagcheck("remove", "corpus/1.txt", "corpus/2.txt", "--format", "json")
    assert run.records == [{"added": 0, "changed": 0, "unchanged": 0, "removed": 2}]
    assert names_in("index.plag") == ["corpus/0.txt", "corpus/new.txt"]


def test_add_takes_the_readable_files_and_exits_2_for_the_rest():
    write_corpus("corpus", 2)
    build_index("corpus/0.txt").close()
    run = plagcheck("add", "missing.txt", "corpus/1.txt")
    assert (run.code, run.err) == (2, "Error: missing.txt: no such file or directory\n")
    assert len(names_in("index.plag")) == 2
    assert plagcheck("add", "missing.txt", "corpus", "--skip-errors").code == 0


def test_a_file_that_has_become_unreadable_keeps_its_old_text():
    write("a.txt", prose(0))
    build_index("a.txt").close()
    before = contents("index.plag")
    write("a.txt", b"\x89PNG\r\n")
    assert plagcheck("add", "a.txt").code == 2
    assert contents("index.plag") == before


def test_adding_a_folder_without_documents_is_an_error():
    build_index(write("a.txt", prose(0))).close()
    write("pictures/a.png", b"\x89PNG")
    run = plagcheck("add", "pictures")
    assert (run.code, "no documents in pictures" in run.err) == (2, True)


def test_an_unknown_name_gets_a_suggestion():
    write_corpus("corpus", 2)
    build_index("corpus").close()
    run = plagcheck("remove", "1.txt")
    assert run.code == 2
    assert run.err.endswith("holds no document named 1.txt. Did you mean corpus/1.txt?\n")


def test_check_takes_a_folder_of_shards_or_several_indexes():
    made = write_corpus("one", 3) + write_corpus("two", 3)
    write("suspect.txt", patchwork(made))
    build_index(["one", "two"])
    build_index("one", "shards", shard_size=1)
    build_index("two", "two.plag")
    whole = plagcheck("check", "suspect.txt")
    assert plagcheck("check", "suspect.txt", "-i", "shards", "-i", "two.plag") == whole
    assert all(each.name in whole.out for each in made[:3])
