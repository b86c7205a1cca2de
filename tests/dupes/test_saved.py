from pathlib import Path
from tempfile import mkdtemp

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from piles import edited_texts, pile_of, slow_pairs
from running import ROOT

from plagcheck.core.storage.container import PAGE
from plagcheck.dupes import saved, storage
from plagcheck.dupes.saved import DupesFile, saving
from plagcheck.dupes.storage import StringFile, StringStore
from plagcheck.errors import PlagcheckError, SavedFileError
from plagcheck.index.job import Job

FIRST_VERSION = ROOT / "tests" / "saved" / "v1.dupes"
QUERY = "This kettle boils quickly and pours without a drip, honestly"


def save(texts, **settings):
    with saving(Path("pile.dupes")) as write:
        write(pile_of(texts, **settings), Job())
    return DupesFile(Path("pile.dupes"))


@given(st.lists(st.lists(st.text(st.characters(), max_size=9), max_size=6), min_size=1), st.data())
def test_strings_come_back_as_they_went_in(pieces, data):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(storage, "BLOCK_BYTES", 12)
        stored = StringFile(Path(mkdtemp(dir="."), "strings"))
        for piece in pieces:
            stored.append(StringStore.from_strings(piece))
    flat = [string for piece in pieces for string in piece]
    numbers = data.draw(st.lists(st.sampled_from(range(len(flat))))) if flat else []
    assert stored.take(np.array(numbers, np.int64)) == [flat[number] for number in numbers]


@pytest.mark.parametrize(("threshold", "exact"), [(0.8, False), (0.3, True)])
def test_a_look_up_gives_the_true_matches_most_similar_first(monkeypatch, threshold, exact):
    monkeypatch.setattr(saved, "_COMPARED_AT_ONCE", 32)
    texts = edited_texts(120)
    pile, truth = save(texts[20:]), slow_pairs(texts, threshold)
    for query in range(20):
        ranked = sorted((-j, b) for (a, b), j in truth.items() if a == query and b >= 20)
        matches = pile.similar(texts[query], threshold, exact=exact)
        assert [(match.document, match.jaccard, match.text) for match in matches] == [
            (str(b - 20), -j, texts[b]) for j, b in ranked
        ]
    assert sum(a < 20 <= b for a, b in truth) > 10


def test_a_look_up_cleans_and_hashes_as_the_file_says():
    pile = save(["red zork fox", "blue fox"], dropped=("zork",), shingle=3, hashes=20, seed=9)
    assert [(m.document, m.jaccard) for m in pile.similar("Zork red fox", 1)] == [("0", 1)]
    assert pile.similar("zork", 0.8) is None


def test_a_pile_of_empty_texts_can_be_saved_and_asked():
    pile = save(["", "..."])
    assert len(pile) == 2
    assert pile.similar("anything", 0.8) == []
    assert pile.similar("anything", 0.8, exact=True) == []


def test_a_file_of_the_first_version_opens_and_answers():
    pile = DupesFile(FIRST_VERSION)
    assert [(match.document, match.jaccard) for match in pile.similar(QUERY, 0.7)] == [
        ("reviews.jsonl#3", 1),
        ("reviews.jsonl#1", 35 / 44),
        ("reviews.jsonl#2", 35 / 44),
    ]
    assert [match.text for match in pile.similar("水壶烧水很快 也不漏水", 1)] == [
        "水壶烧水很快，也不漏水。"
    ]


def test_any_changed_byte_or_cut_gives_the_same_answer_or_a_clear_error():
    good = FIRST_VERSION.read_bytes()
    expected = DupesFile(FIRST_VERSION).similar(QUERY, 0.7)
    flipped = [
        good[:at] + bytes([good[at] ^ 1 << at % 8]) + good[at + 1 :] for at in range(len(good))
    ]
    for number, content in enumerate(flipped + [good[:at] for at in range(len(good))]):
        path = Path(f"{number}.dupes")
        path.write_bytes(content)
        try:
            assert DupesFile(path).similar(QUERY, 0.7) == expected
        except SavedFileError as error:
            assert path.name in str(error)


def test_damage_to_any_page_of_a_larger_file_never_changes_an_answer():
    texts = edited_texts(300)

    def answers(pile):
        return len(pile), pile.similar(texts[7], 0.5), pile.similar(texts[250], 0.5, exact=True)

    expected, good = answers(save(texts)), Path("pile.dupes").read_bytes()
    assert len(good) > 10 * PAGE and expected[1]
    refused = 0
    for at in range(0, len(good), PAGE // 4 + 1):
        path = Path(f"{at}.dupes")
        path.write_bytes(good[:at] + bytes([good[at] ^ 0x10]) + good[at + 1 :])
        try:
            assert answers(DupesFile(path)) == expected
        except SavedFileError as error:
            assert path.name in str(error)
            refused += 1
    assert refused > 10


def test_a_failed_save_leaves_the_old_file_and_nothing_else(monkeypatch, folder):
    def fill_the_disk(path, *_):
        path.write_bytes(b"half")
        raise OSError(28, "No space left on device")

    save(["the old text"])
    monkeypatch.setattr(saved, "_write", fill_the_disk)
    with pytest.raises(PlagcheckError, match=r"cannot write pile\.dupes: no space"):
        save(["a new text"])
    assert DupesFile(Path("pile.dupes")).similar("the old text", 1)
    assert [path.name for path in folder.glob("*pile*")] == ["pile.dupes"]
