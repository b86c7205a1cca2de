"""No command takes a flag and ignores it without a word."""

import json
import zipfile

import pytest
from gating import BEES, TIDES
from running import in_process, write

CLASS = {"Ann/essay.txt": BEES, "Ann/notes.md": BEES + " Too.", "Bob/essay.txt": TIDES}
ALL = [f"class.zip/{name}" for name in CLASS]


@pytest.fixture(autouse=True)
def files(folder):
    write("a.txt", BEES)
    write("b.txt", TIDES)
    write("r.jsonl", "".join(json.dumps({"text": text}) + "\n" for text in (BEES, TIDES)))
    with zipfile.ZipFile("class.zip", "w") as archive:
        for name, text in CLASS.items():
            archive.writestr(name, text)


def held():
    listing = in_process("info", "--documents", "--format", "json")
    return [record["document"] for record in listing.records]


@pytest.mark.parametrize("kind", [[], ["--filter-only"]])
@pytest.mark.parametrize(
    ("flags", "left"),
    [
        ("--include *Ann*", ALL[2:]),
        ("--include *.md", [ALL[0], ALL[2]]),
        ("--ignore bob", ALL[2:]),
        ("--include Ann --ignore *.txt", [ALL[0], ALL[2]]),
    ],
)
def test_remove_takes_only_what_the_patterns_choose(kind, flags, left):
    in_process("build", "class.zip", *kind)
    assert in_process("remove", "class.zip", *flags.split()).code == 0
    assert held() == left


def test_remove_chooses_records_by_their_file():
    write("data/r.jsonl", json.dumps({"text": BEES}))
    write("data/b.txt", TIDES)
    in_process("build", "data")
    in_process("remove", "data", "--ignore", "*.jsonl")
    assert held() == ["data/r.jsonl#1"]


def test_remove_fails_if_the_patterns_choose_nothing():
    in_process("build", "class.zip")
    assert in_process("remove", "class.zip", "--include", "*Cleo*").code == 2
    assert held() == ALL


def test_a_settings_file_keeps_no_named_document_in_the_index():
    in_process("build", "class.zip")
    write("plagcheck.toml", 'ignore = ["Ann"]')
    in_process("remove", "class.zip/Ann")
    assert held() == ALL[2:]


@pytest.mark.parametrize(
    ("line", "flag"),
    [
        ("check a.txt", "--ocr-language deu"),
        ("check a.txt b.txt", "--include a*"),
        ("check a.txt", "--text-field body"),
        ("check a.txt --against b.txt", "--against-field body"),
        ("check a.txt --write-baseline new.json", "--baseline old.json"),
        ("check a.txt --format csv", "--passages"),
        ("pairs a.txt b.txt", "--author-field team"),
        ("pairs a.txt b.txt", "--skip-self"),
        ("align a.txt b.txt", "--ignore-common 2"),
        ("build a.txt --filter bloom", "--counter-bits 8"),
        ("build a.txt --filter exact", "--capacity 1000"),
        ("build a.txt --bits 100000", "--fpr 0.1"),
        ("add b.txt", "--model folder"),
        ("remove a.txt", "--encoding utf-8"),
        ("ingest a.txt --emit text", "--ngram 3"),
        ("compare a.txt b.txt", "--id-field id"),
        ("study distinct", "--encoding utf-8"),
        ("dupes r.jsonl", "--prefer longest"),
        ("dupes r.jsonl --keep-stopwords", "--language de"),
        ("dupes r.jsonl --exact", "--rows 3"),
        ("dupes r.jsonl --paragraphs", "--with-text"),
        ("similar -i r.dupes bees", "--text-field body"),
    ],
)
def test_a_flag_without_effect_is_named_and_changes_no_exit_code(line, flag):
    runs = []
    for given in line, f"{line} {flag}":
        in_process("build", "a.txt", "r.jsonl")
        in_process("dupes", "r.jsonl", "--save", "r.dupes")
        runs.append(in_process(*given.split()))
    assert "no effect" not in runs[0].err
    assert f"{flag.split()[0]} has no effect" in runs[1].err
    assert runs[0].code == runs[1].code != 2


@pytest.mark.parametrize(
    "line",
    [
        "pairs class.zip --include *.txt",
        "check a.txt --against r.jsonl --against-field text",
        "dupes r.jsonl --text-field text --prefer longest --keep out.jsonl",
    ],
)
def test_a_flag_with_an_effect_or_a_shared_setting_gets_no_warning(line):
    write("plagcheck.toml", 'ocr-language = "deu"')
    assert "no effect" not in in_process(*line.split()).err
