"""Indexes written under each hashing version must open, answer and update for good.

Running this file writes the newest again, which is right only while that version is unreleased:

    PYTHONPATH=tests python tests/index/test_saved.py
"""

import shutil

import pytest
from corpora import names_in, prose
from running import ROOT

from plagcheck import Document, build_index, open_index

SAVED = ROOT / "tests" / "saved"
FERRY = (
    "The ferry to the outer islands leaves before dawn.\n"
    "Its master counts the crates of bread twice, because the baker's boy once left one on the\n"
    "quay, and the lighthouse keeper ate biscuits for a week.\n"
)
CAFE = (
    "Au café de la gare, la patronne écrit les départs à la craie sur une ardoise fêlée.\r\n"
    "Паром ушёл до рассвета, и дочь пекаря сосчитала все лодки у берега реки.\r\n"
    "渡船在天亮以前就离开了，面包师的女儿数了河边所有的小船。\r\n"
)
LOG = "".join(
    f"On day {day} the gauge by the mill stood at {day * 7} marks.\n" for day in range(99)
)
LAST_ENTRY = "Then the weir gave way, and nobody has troubled to read that gauge since."
CORPUS = [
    Document("ferry.txt", FERRY),
    Document("café.txt", CAFE),
    Document("log.pdf", f"{LOG}\f{LAST_ENTRY}", paged=True),
]
OPTIONS = {
    "v1-full.plag": {},
    "v1-filter-only.plag": {"filter_only": True},
    "v1-characters.plag": {"filter": "fingerprint", "unit": "char", "ngram": 20},
    "v1-shards": {"shard_size": 1},
}
OPTIONS |= {name.replace("v1", "v2"): options for name, options in OPTIONS.items()}
FULL = [name for name in OPTIONS if "filter-only" not in name]


@pytest.mark.parametrize("name", OPTIONS)
def test_a_saved_index_opens_whole_and_holds_its_ngrams(name):
    index = open_index(SAVED / name)
    assert names_in(SAVED / name) == ["café.txt", "ferry.txt", "log.pdf"]
    assert (index.info()["format_version"], index.info()["words"]) == (1, 1286)
    assert name.startswith(f"v{index.info()['hashing_version']}")
    for document in CORPUS:
        result = index.check(document)
        assert (result.score, result.containment) == (1, 1)
    assert index.check_text(prose("unrelated")).score == 0


@pytest.mark.parametrize("name", FULL)
@pytest.mark.parametrize(
    ("copied", "place"),
    [
        (FERRY.split("\n", 1)[1], ("ferry.txt", 51, 2, None)),
        (CAFE.split("\n")[1], ("café.txt", 85, 2, None)),
        (CAFE.split("\n")[2], ("café.txt", 159, 3, None)),
        (LAST_ENTRY, ("log.pdf", len(LOG) + 1, 100, 2)),
    ],
    ids=["english", "russian", "chinese", "second-block"],
)
def test_a_saved_index_gives_the_known_passage(name, copied, place):
    (found,) = open_index(SAVED / name).check_text(f"{prose(1)}{copied}\n{prose(2)}").passages
    assert (found.source, found.source_start, found.source_line, found.source_page) == place
    assert (found.kind, found.start) == ("verbatim", len(prose(1)))


@pytest.mark.parametrize("name", OPTIONS)
def test_a_saved_index_can_be_updated(name):
    (shutil.copytree if (SAVED / name).is_dir() else shutil.copyfile)(SAVED / name, name)
    index = open_index(name)
    index.remove(CORPUS[0])
    index.add(Document("new.txt", prose("new", 30)))
    assert [index.check_text(text).score for text in (FERRY, CAFE, prose("new", 30))] == [0, 1, 1]


if __name__ == "__main__":
    for saved, options in OPTIONS.items():
        if saved.startswith("v2"):
            print(saved, build_index(CORPUS, SAVED / saved, **options).info())
