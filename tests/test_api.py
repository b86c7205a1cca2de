import re
import shutil
import subprocess
import sys
from contextlib import chdir
from pathlib import Path

import pytest
from corpora import contents, documents, patchwork, prose, write_corpus
from running import ROOT, write
from running import plagcheck as command

import plagcheck
from plagcheck import Document, PlagcheckError, ReadError, align, build_index, open_index

PAGE = (ROOT / "docs" / "python-api.md").read_text(encoding="utf-8")


def test_the_documented_examples_run(capsys):
    shutil.copytree(ROOT / "data", "data")
    examples = re.findall(r"```python\n(.*?)```", PAGE, re.S)
    exec("\n".join(examples), {})
    assert len(examples) == 7
    assert "<- data/corpus/honeybees.txt:7" in capsys.readouterr().out


@pytest.mark.parametrize("name", plagcheck.__all__)
def test_every_public_name_exists_and_is_documented(name):
    assert getattr(plagcheck, name).__name__ == name
    assert re.search(rf"`{name}\b", PAGE)


def test_importing_the_package_loads_no_heavy_library():
    script = "import plagcheck, sys; sys.exit(bool({'numpy', 'click'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_the_api_and_the_commands_agree():
    made = write_corpus("corpus", 3)
    write("suspect.txt", patchwork(made))
    write("template.txt", made[1].text)
    index = build_index(Path("corpus"), "api.plag")
    command("build", "corpus")
    assert contents("api.plag") == contents("index.plag")
    assert [index.info()] == command("info", "--format", "json").records
    flags = [
        "--min-words",
        10,
        "--threshold",
        0.9,
        "--template",
        "template.txt",
        "--format",
        "json",
    ]
    options = {"min_words": 10, "threshold": 0.9, "template": "template.txt"}
    result = index.check("suspect.txt", **options)
    assert [result.to_dict()] == command("check", "suspect.txt", *flags).records
    assert (len(result.sources), result.flagged) == (2, False)
    aligned = align("suspect.txt", made[0].name, **options)
    assert [aligned.to_dict()] == command("align", "suspect.txt", made[0].name, *flags).records


def test_inputs_may_be_a_generator_of_paths_and_documents():
    given = ["a.txt", write("b.txt", prose("b")), Document("c", prose("c"))]
    write("a.txt", prose("a"))
    index = build_index(iter(given))
    assert index.documents() == ["a.txt", "b.txt", "c"]
    index.remove(*given[1:])
    index.add(each for each in given[2:])
    assert index.documents() == ["a.txt", "c"]


def test_an_unreadable_input_writes_nothing_and_never_checks_as_clean():
    inputs = [*documents(1), "missing.txt"]
    with pytest.raises(ReadError, match=r"missing\.txt"):
        build_index(inputs)
    assert contents(".") == {}
    index = build_index(documents(1, prefix="old"))
    for call in (lambda: index.add(inputs), lambda: index.check("missing.txt")):
        with pytest.raises(ReadError, match=r"missing\.txt"):
            call()
    assert index.documents() == ["old0.txt"]


def test_a_folder_is_not_one_suspect():
    write_corpus("corpus", 2)
    with pytest.raises(ReadError, match="holds 2 documents"):
        build_index("corpus").check("corpus")


def test_a_text_shorter_than_one_ngram_scores_0_with_a_note():
    result = build_index(documents(1)).check_text("two words")
    assert (result.score, [note.code for note in result.notes]) == (0, ["too-short"])


@pytest.mark.parametrize(
    "options",
    [{"filter": "cuckoo"}, {"unit": "line"}, {"ngram": 0}, {"fpr": 1}, {"jobs": 0}],
    ids=str,
)
def test_a_bad_build_option_is_a_value_error(options):
    with pytest.raises(ValueError) as refusal:
        build_index(documents(1), **options)
    assert isinstance(refusal.value, PlagcheckError)


def test_a_bad_check_option_is_never_passed_over():
    index = build_index(documents(1))
    with pytest.raises(TypeError, match="treshold"):
        index.check_text(prose(0), treshold=0.5)
    for options in ({"threshold": 2}, {"exclude": ["notes"]}, {"ignore_common": 0}):
        with pytest.raises(ValueError):
            index.check_text(prose(0), **options)


def test_an_index_stays_the_same_one_when_the_current_folder_changes():
    index = build_index(documents(1))
    with chdir(write("elsewhere/a.txt", prose(0)).parent):
        index.add("a.txt")
    assert len(open_index()) == 2


def test_several_indexes_are_not_changed_as_one():
    for name in "ab":
        build_index(documents(1, prefix=name), name)
    with pytest.raises(PlagcheckError, match="one index alone"):
        open_index("a", "b").add(documents(1))
