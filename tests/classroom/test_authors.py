import unicodedata

import pytest

from plagcheck.classroom.authors import find_authors
from plagcheck.classroom.names import display_names, short_names
from plagcheck.classroom.platforms import platform_author
from plagcheck.errors import SettingError

DOWNLOADS = {
    "moodle": {
        "d.zip/Ann Lee_11_assignsubmission_file/essay.docx": "Ann Lee",
        "d.zip/Ann Lee_11_assignsubmission_onlinetext/onlinetext.html": "Ann Lee",
        "d.zip/Bo Ek_12_assignsubmission_file_/parts/one.zip/essay.docx": "Bo Ek",
        "d.zip/Cy Ng_13_assignsubmission_file/Bo Ek_12_assignsubmission_file_essay.pdf": "Cy Ng",
        "d.zip/Default group_assignsubmission_file/essay.docx": "Default group",
    },
    "moodle, flat": {
        "Ann Lee_11_assignsubmission_file_my_2_essay.docx": "Ann Lee",
        "Ann Lee_11_assignsubmission_onlinetext_onlinetext.html": "Ann Lee",
        "Bo Ek_12_assignsubmission_file_Ann Lee_11_assignsubmission_file_essay.docx": "Bo Ek",
    },
    "moodle, two of one name": {
        "Ann Lee_11_assignsubmission_file/essay.docx": "Ann Lee (11)",
        "Ann Lee_12_assignsubmission_file/essay.docx": "Ann Lee (12)",
    },
    "canvas": {
        "s.zip/leeann_4101_90001_essay.docx": "leeann",
        "s.zip/leeann_LATE_4101_90007_essay_2_3_final.docx": "leeann",
        "s.zip/ekbo_4102_text.html": "ekbo",
        "s.zip/ngcy_LATE_4103_90004_all.zip/essay.txt": "ngcy",
    },
    "canvas, anonymous": {
        "anon_aB3x9_90001_essay.docx": "Anonymous aB3x9",
        "LATE_anon_Zq81k_90002_essay.docx": "Anonymous Zq81k",
    },
    "blackboard": {
        "g.zip/Essay_1_ann_lee_attempt_2026-03-01-10-11-00.txt": "ann_lee",
        "g.zip/Essay_1_ann_lee_attempt_2026-03-02-09-00-00_final.docx": "ann_lee",
        "g.zip/Essay_1_bo_lee_attempt_2026-03-01-10-11-00_essay.docx": "bo_lee",
    },
}


@pytest.mark.parametrize("platform", DOWNLOADS)
def test_a_platforms_download_gives_its_authors(platform):
    assert find_authors(DOWNLOADS[platform]) == DOWNLOADS[platform]
    assert find_authors(DOWNLOADS[platform], "none") == {}
    assert all(map(platform_author, DOWNLOADS[platform]))


@pytest.mark.parametrize(
    "paths",
    [
        ["minutes_2025_10_a.txt", "minutes_2025_11_b.txt", "report_2024_12_c.txt"],
        ["scan_1_1_a.txt", "scan_1_2_b.txt", "scan_2_1_a.txt"],
        ["task_1_1_a.txt", "task_1_2_b.txt", "exam_1_1_a.txt"],
        ["a_1_2_x.txt", "b_3_4_y.txt", "c.txt", "d.txt", "e.txt"],
        ["class/ann/essay.txt", "class/bo/essay.txt"],
    ],
)
def test_other_files_have_no_author_and_so_still_pair(paths):
    assert find_authors(paths) == {}


def test_an_accent_stored_apart_from_its_letter_makes_no_second_author():
    name = "José_7_assignsubmission_file/"
    paths = [name + "a.txt", unicodedata.normalize("NFD", name) + "b.txt"]
    assert find_authors(paths) == dict.fromkeys(paths, "José")


def test_by_folder_the_author_is_the_first_folder_that_differs():
    paths = ["x/c/ann/draft/a.txt", "x/c/ann/b.txt", "x/c/bo/a.txt", "x/c/loose.txt"]
    paths += ["x/README.md", "x/.git/"]
    assert find_authors(paths, "folder") == dict(zip(paths, ["ann", "ann", "bo"]))


@pytest.mark.parametrize("rule", [r"s\d+", r"(s\d+)-", r"^(s\d+)", r"(/)(?P<author>s\d+)"])
def test_a_regular_expression_picks_the_author_out_of_a_path(rule):
    paths = ["c/s1-draft.txt", "c/s1-final.txt", "c/s2-final.txt", "c/other.txt"]
    assert find_authors(paths, rule) == dict(zip(paths, ["s1", "s1", "s2"]))


def test_a_broken_regular_expression_is_refused():
    with pytest.raises(SettingError, match="auto, folder, none"):
        find_authors(["a"], "(")


def test_a_file_is_named_only_where_its_author_has_several():
    paths = [*DOWNLOADS["canvas"], "s.zip/notes/a.txt"]
    assert list(map(display_names(paths, DOWNLOADS["canvas"]).get, paths)) == [
        *("leeann (essay.docx)", "leeann (essay_2_3_final.docx)", "ekbo", "ngcy", "a.txt")
    ]


def test_long_paths_keep_the_part_that_tells_them_apart():
    people = ["Ann Lee", "Ann Ek", "Bo Ek"]
    paths = [f"/home/t/Essay on the floods, {n}, handed in this term/essay.docx" for n in people]
    short = short_names(paths, 30)
    assert len(set(short.values())) == 3
    assert all(len(name) <= 30 for name in short.values())
    assert all(name in short[path] for name, path in zip(people, paths))
    assert short_names(["c/ann/a.txt", "c/bo/b.txt"])["c/bo/b.txt"] == "bo/b.txt"
