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
    "blackboard, in other languages and for two assignments": {
        "a.zip/Essay_1_alee_尝试_2026-03-01-10-11-00_essay.docx": "alee",
        "a.zip/Essay_1_bek_尝试_2026-03-01-10-11-00_essay.docx": "bek",
        "b.zip/Essay_2_alee_försök_2026-04-01-10-11-00_essay.docx": "alee",
        "b.zip/Essay_2_bek_försök_2026-04-01-10-11-00.txt": "bek",
    },
    "moodle, a draft and a final": {
        "draft.zip/Ann Lee_11_assignsubmission_file/essay.docx": "Ann Lee",
        "draft.zip/Bo Ek_12_assignsubmission_file/essay.docx": "Bo Ek",
        "final.zip/Ann Lee_32_assignsubmission_file/essay.docx": "Ann Lee",
        "final.zip/Cy Ng_31_assignsubmission_file/essay.docx": "Cy Ng",
    },
    "moodle, two classes with one name in common": {
        f"{folder}/{name}_{id}_assignsubmission_file/a.txt": name + f" ({id})" * (name == "Ann")
        for folder, first, names in (("a", 1, "Ann Bo Cy"), ("b", 7, "Ann Di Ed"))
        for id, name in enumerate(names.split(), first)
    },
    "brightspace": {
        "2025-2026 - History - 2/411-880 - Ann Lee - Oct 5, 2026 915 PM/essay.docx": "Ann Lee",
        "2025-2026 - History - 2/411-881 - Ann Lee - 6 okt 2026 802/essay - new.docx": "Ann Lee",
        "2025-2026 - History - 2/412-880 - Bo Ek-Ng- Oct 5, 2026 915 PM - a - b.pdf": "Bo Ek-Ng",
    },
    "teams": {
        "Work/Submitted files/Ann Lee/Essay 1/Version 1/essay.docx": "Ann Lee",
        "Work/Submitted files/Ann Lee/Essay 1/Version 2/essay.docx": "Ann Lee",
        "Work/Working files/Ann Lee/Essay 1/essay.docx": "Ann Lee",
        "Work/Working files/Bo Ek/Essay 1/essay.docx": "Bo Ek",
    },
    "sakai": {
        "Term (2026)/Essay/Lee, Ann(al1)/Submission attachment(s)/a.docx": "Lee, Ann (al1)",
        "Term (2026)/Essay/Lee, Ann(al1)/Lee, Ann(al1)_submissionText.html": "Lee, Ann (al1)",
        "Term (2026)/Essay/Lee, Ann(al2)/Adjuntos de la entrega/a.docx": "Lee, Ann (al2)",
        "flat/Ek, Bo(be)_Submission attachment(s)_a.docx": "Ek, Bo",
    },
    "ilias": {
        "Essay/Abgaben/Lee_Ann_al1_4000/essay.docx": "Lee Ann",
        "Report/Abgaben/Team 7/Ek_Bo_be_4001/report.docx": "Team 7",
        "Report/Abgaben/Team 7/Ng_Cy_cn_4002/report.docx": "Team 7",
    },
    "gradescope": {
        "assignment_5_export/submission_71/essay.docx": "submission_71",
        "assignment_5_export/submission_71/draft.docx": "submission_71",
        "assignment_5_export/72.pdf": "72",
    },
}
# No single path of these says that it is a student's.
KNOWN_AS_A_WHOLE = {
    "teams, from within its folder": {
        "x/Ann Lee/Essay 1/Version 1/essay.docx": "Ann Lee",
        "x/Bo Ek/Essay 1/Version 1/essay.docx": "Bo Ek",
    },
    "ilias, in another language": {
        "Remises/Lee_Ann_al1_4000/essay.docx": "Lee Ann",
        "Remises/van_Ek_Bo_be_4001/essay.docx": "van Ek Bo",
    },
    "google classroom": {
        "Essay/Ann Lee - Essay 1.docx": "Ann Lee",
        "Essay/Ann Lee - My Draft.pdf": "Ann Lee",
        "Essay/Bo Ek - Essay 1.docx": "Bo Ek",
        "Essay/Cy Ng - Essay 1.docx": "Cy Ng",
    },
    "google classroom, with the name last": {
        "Essay-20261005T211500Z-1-001.zip/Essay/Floods - Ann Lee.docx": "Ann Lee",
        "Essay-20261005T211500Z-1-001.zip/Essay/Floods - Ann Lee(1).docx": "Ann Lee",
        "Essay-20261005T211500Z-1-001.zip/Essay/essay 2 - Bo Ek.docx": "Bo Ek",
    },
}


@pytest.mark.parametrize("platform", KNOWN_AS_A_WHOLE)
def test_a_folder_bears_out_a_layout_that_one_path_does_not(platform):
    assert find_authors(KNOWN_AS_A_WHOLE[platform]) == KNOWN_AS_A_WHOLE[platform]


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
        ["submission_1/ann.txt", "submission_1/bo.txt", "submission_2/ann.txt"],
        ["a/Ann/Version 1/x.txt", "a/Bo/Version 1/x.txt", "b/Cy/Version 1/x.txt"],
        ["Working files/drafts/old/a.txt", "Working files/drafts/new/b.txt"],
        ["Essay (2025)/ann.txt", "Essay (2026)/bo.txt"],
        ["2025-2026 - History - Oct 2025/ann.txt", "2025-2026 - History - Oct 2025/bo.txt"],
        ["set_one_a_1/x.txt", "set_two_b_2/x.txt"],
        ["Jane Austen - Emma.txt", "Jane Austen - Persuasion.txt", "Bram Stoker - Dracula.txt"],
        ["db_dump_full_2026-03-01-10-11-00_a.txt", "db_dump_full_2026-03-02-10-11-00_a.txt"],
        ["papers/1.pdf", "papers/2.pdf"],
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
