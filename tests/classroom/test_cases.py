"""A case's passages and reason are those of the whole case, and not of one side or one file."""

from corpora import prose
from prose import LENS, LENS_REWORDED, NECTAR, own_words
from running import plagcheck, write

from plagcheck import pairs


def test_a_rewording_that_the_smaller_side_has_twice_is_in_the_case_twice():
    first, again = LENS_REWORDED, LENS_REWORDED.replace(" the ", " that ", 1)
    texts = {
        "a.txt": f"{LENS}\n\n{NECTAR}",
        "b.txt": "\n\n".join([first, own_words(1, 900), again, own_words(2, 300), NECTAR]),
    }
    for name, text in texts.items():
        write(name, text)
    (case,) = pairs(list(texts)).cases
    assert len(case.b_only_passages) == 1
    assert {1, 5} <= {each.source_line for each in case.passages}
    for each in case.passages:
        assert (each.document, each.source) == ("a.txt", "b.txt")
        assert each.source_text == texts["b.txt"][each.source_start : each.source_end]
        assert each.line == 1 + texts["a.txt"].count("\n", 0, each.start)


def test_a_loose_file_beside_the_students_folders_leaves_them_authors():
    for name in "Ann Lee_1", "Bo Ray_2":
        write(f"class/{name}_assignsubmission_file/essay.txt", prose(7, 200))
    write("class/notes.txt", prose(1, 200))
    assert "2 authors share text" in plagcheck("pairs", "class").out


def test_a_reason_says_so_if_only_one_file_is_over_the_threshold():
    for seed, name in enumerate(["Ann", "Bo"]):
        write(f"class/{name}/note.txt", prose(7, 60))
        write(f"class/{name}/essay.txt", prose(seed, 2000))
    (case,) = pairs("class", group_by="folder").cases
    assert case.flagged and case.score < 0.1
    assert case.reason == "in one file, over 10% of the text is shared"
