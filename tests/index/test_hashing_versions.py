"""Each index is hashed by its own rules, when it is checked against and when it is updated."""

import shutil

import pytest
from corpora import prose
from running import ROOT

from plagcheck import Document, build_index, open_index

SAVED = ROOT / "tests" / "saved"
IN_OLD = "Паром ушёл до рассвета, и дочь пекаря сосчитала все лодки у берега реки."
DOTTED = "Ещё вчера тёплый ветер нёс жёлтые листья, а сегодня чёрный лёд лёг на всё озеро."
PLAIN = DOTTED.replace("ё", "е")
KINDS = {
    "full.plag": {},
    "filter-only.plag": {"filter_only": True},
    "characters.plag": {"filter": "fingerprint", "unit": "char", "ngram": 20},
    "shards": {"shard_size": 1},
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_new_index_finds_another_spelling_verbatim(kind):
    result = build_index([Document("a", DOTTED)], kind, **KINDS[kind]).check_text(PLAIN)
    assert (result.score, result.containment, result.reworded_score) == (1, 1, 0)


@pytest.mark.parametrize("kind", KINDS)
def test_an_old_index_keeps_its_rules_through_updates(kind):
    saved = SAVED / f"v1-{kind}"
    (shutil.copytree if saved.is_dir() else shutil.copyfile)(saved, kind)
    index = open_index(kind)
    index.add(Document("new.txt", DOTTED))
    assert index.info()["hashing_version"] == 1
    assert index.check_text(DOTTED).containment == 1
    assert index.check_text(PLAIN).containment < 0.5
    index.remove(Document("new.txt", DOTTED))
    assert [index.check_text(text).score for text in (DOTTED, IN_OLD)] == [0, 1]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("kind", KINDS)
def test_an_old_and_a_new_index_answer_in_one_check(kind, order):
    others = [Document(f"other{n}", prose(n)) for n in range(40)]
    build_index([Document("new.txt", PLAIN), *others], kind, **KINDS[kind])
    both = open_index(*[SAVED / f"v1-{kind}", kind][::order])
    text = f"{IN_OLD}\n{prose('between', 30)}\n{DOTTED}"
    passages = sorted(both.check_text(text).passages, key=lambda passage: passage.start)
    sources = [None, None] if kind == "filter-only.plag" else ["café.txt", "new.txt"]
    assert [passage.source for passage in passages] == sources
    assert (passages[0].start, passages[1].end) == (0, len(text))
