"""The exports of forms and quizzes, from the table to the flagged students."""

import csv
import io
from itertools import chain

import pytest
from prose import own_words, paragraphs
from running import in_process, write

import plagcheck
from plagcheck import pairs
from plagcheck.readers.document import Failure

WORDS = [
    word
    for name in ("honeybees", "tides", "lighthouses")
    for paragraph in paragraphs(f"corpus/{name}.txt")
    for word in paragraph.split()
]
# Each of these short answers is unlike every other.
ANSWERS = [" ".join(WORDS[at : at + 14]) for at in range(0, len(WORDS) - 14, 14)]
WHY = "Why do remote islands hold so many species that are found nowhere else in the world?"
HOW = "How do seeds travel?"
NAMES = ["Ann Lee", "Bo Ek", "Cy Ng", "Di Roy", "Ed Moss", "Flo Park"]


def save(rows, name="form.csv", separator=","):
    csv.writer(text := io.StringIO(), delimiter=separator).writerows(rows)
    return write(name, text.getvalue())


def run(rows, separator=",", **options):
    """The flagged pairs of authors, the authors, and each outcome."""
    report = pairs(save(rows, separator=separator), **{"ignore_common": "off"} | options)
    flagged = {tuple(sorted((case.a, case.b))) for case in report.cases if case.flagged}
    return flagged, list(dict.fromkeys(report.authors.values())), report.outcomes


def quiz(like_answers, students=(0, 1)):
    """Five questions, of which these students answer the first few alike."""
    rows = [[name, *ANSWERS[5 * at : 5 * at + 5]] for at, name in enumerate(NAMES)]
    for student in students[1:]:
        rows[student][1 : 1 + like_answers] = rows[students[0]][1 : 1 + like_answers]
    return [["Name", *(f"What is term {number}?" for number in range(5))], *rows]


# For each export: its header, and the row of the student n, given the name and two answers.
EXPORTS = {
    "google": (
        ["Timestamp", "Email Address", "Your name", WHY, f"{WHY} [Feedback]", HOW],
        lambda n, name, a, b: ["10/5/2026 14:00:11", f"s{n}@example.edu", name, a, WHY, b],
    ),
    "microsoft": (
        ["ID", "Start time", "Email", "Name", "Name2", WHY, f"Feedback - {WHY}", HOW],
        lambda n, name, a, b: [n + 1, "10/5/26 9:00", "anonymous", "", name, a, ANSWERS[n + 40], b],
    ),
    "moodle": (
        ["Last name", "First name", "Started", "Question 1", "Response 1", "Response 2"],
        lambda n, name, a, b: [*name.split()[::-1], "5 October 2026 2:03 PM", WHY, a, b],
    ),
    "canvas": (
        ["name", "id", "section", "attempt", f"51: {WHY}", "5.0", f"52: {HOW}", "5.0"],
        lambda n, name, a, b: [
            name,
            900 + NAMES.index(name),
            "Lab on Monday at noon",
            1,
            a,
            5,
            b,
            4,
        ],
    ),
}


@pytest.mark.parametrize("separator", ",;")
@pytest.mark.parametrize("export", EXPORTS)
def test_an_export_gives_its_students_and_questions_and_attempts_do_not_pair(export, separator):
    header, row = EXPORTS[export]
    long = [" ".join(ANSWERS[at : at + 6]) for at in range(0, 36, 6)]
    rows = [row(n, name, long[n], ANSWERS[50 + n]) for n, name in enumerate(NAMES)]
    rows.append(row(6 if export == "microsoft" else 0, NAMES[0], long[0], ANSWERS[50]))
    flagged, authors, outcomes = run([header, *rows], separator)
    assert (flagged, authors, len(outcomes)) == (set(), NAMES, 14)
    assert outcomes[0].document.startswith("form.csv#Ann Lee/Why do remote islands")


@pytest.mark.parametrize("like_answers, is_flagged", [(1, False), (3, True), (4, True)])
def test_one_like_answer_is_chance_and_several_are_not(like_answers, is_flagged):
    assert run(quiz(like_answers))[0] == ({("Ann Lee", "Bo Ek")} if is_flagged else set())


def test_a_ring_is_flagged_and_a_given_threshold_is_obeyed():
    assert len(run(quiz(3, students=(0, 1, 2)))[0]) == 3
    assert run(quiz(1), threshold=0.5)[0] == {("Ann Lee", "Bo Ek")}


def test_short_or_repeated_answers_add_up_to_nothing():
    for same in (
        ["No idea", "Not sure at all", "Ask me later"],
        ["I do not know the answer to this"] * 3,
    ):
        rows = quiz(0)
        rows[1][1:4] = rows[2][1:4] = same
        flagged, _, outcomes = run(rows)
        assert not flagged and not any(each.notes for each in outcomes)


def test_the_wording_of_a_question_and_ticked_options_count_for_nothing():
    options = ["Mammals cannot cross wide stretches of open sea", "The climate is much too wet"]
    ticked = [options[0], options[0], ", ".join(options), options[1], ", ".join(options)]
    rows = [
        [name, f"{WHY} " * (at < 2) + ANSWERS[at], each, each]
        for at, (name, each) in enumerate(zip(NAMES, ticked))
    ]
    flagged, _, outcomes = run([["Name", WHY, "Which are true?", "Which are false?"], *rows])
    assert (flagged, len(outcomes)) == (set(), 5)


def test_namesakes_with_different_addresses_stay_apart():
    header, *rows = quiz(4)
    rows[1][0] = "Ann Lee"
    rows = [[f"s{at}@example.edu", *row] for at, row in enumerate(rows)]
    (pair,) = run([["Email", *header], *rows])[0]
    assert pair == ("Ann Lee (s0@example.edu)", "Ann Lee (s1@example.edu)")


def test_an_answer_that_is_only_a_link_is_not_checked():
    rows = quiz(0)
    rows[2][1] = "See https://example.org/answer"
    (failure,) = (each for each in run(rows)[2] if isinstance(each, Failure))
    assert failure.document == "form.csv#Bo Ek/What is term 0?"


def test_author_field_names_a_team_and_other_fields_select_what_they_did():
    essays = [" ".join(ANSWERS[at : at + 6]) for at in (0, 0, 6, 6)]
    rows = [["id", "team", "text"], *zip("abcd", "XXYY", essays)]
    flagged, authors, outcomes = run(rows, author_field="Team")
    assert (flagged, authors, outcomes[0].document) == (set(), ["X", "Y"], "form.csv#a")
    outcomes = run(quiz(0), text_field=("What is term 1?",), id_field="Name")[2]
    assert (outcomes[0].document, outcomes[0].text) == ("form.csv#Ann Lee", ANSWERS[1])


@pytest.mark.parametrize("format", ["text", "json", "csv", "html", "sarif", "github"])
def test_every_output_names_the_students_and_the_questions(format):
    done = in_process("pairs", save(quiz(3)), "--format", format, "--jobs", "1")
    assert done.code == 1
    for name in ("Ann Lee", "Bo Ek", "What is term 0?", "What is term 2?"):
        assert name in " ".join(done.out.split())


def test_answers_with_markup_keep_their_own_names():
    rows = quiz(3)
    rows[1:] = [
        [name, *(f"<p>{each}&nbsp;</p>" for each in answers)] for name, *answers in rows[1:]
    ]
    flagged, _, outcomes = run(rows)
    assert flagged == {("Ann Lee", "Bo Ek")}
    assert len({each.document for each in outcomes}) == 30


def test_in_a_small_class_options_that_few_ticked_are_still_options():
    ticks = [(0, 0, 0, 1, 1, 1), *[(0, 0, 0, 1, 2, 3)] * 3]
    rows = [
        [name, *(ANSWERS[10 * q + each[at]] for q, each in enumerate(ticks)), ANSWERS[50 + at]]
        for at, name in enumerate(NAMES)
    ]
    flagged, _, outcomes = run([quiz(0)[0], *rows])
    assert (flagged, len(outcomes)) == (set(), 6)


def report_on(rows, **options):
    return plagcheck.pairs(save(rows), **options)


def flagged_in(report):
    return {tuple(sorted((case.a, case.b))) for case in report.cases if case.flagged}


TIME = "4.3.2026 10:00"
REMARK = "Explain your reasoning in more detail, and give an example from the {} reading next time"


@pytest.mark.parametrize(
    "points, feedback", [("Puntos: {}", "Comentarios: {}"), ("{} [Баллы]", "{} [Отзыв]")]
)
def test_the_teachers_points_and_feedback_are_known_in_any_language(points, feedback):
    (_, *questions), *answers = quiz(0)
    header = ["Когда", "Кто", *(h.format(q) for q in questions for h in ("{}", points, feedback))]
    rows = [
        [TIME, name, *chain(*((a, 2, REMARK.format(q) * (n < 2)) for q, a in enumerate(own)))]
        for n, (name, *own) in enumerate(answers)
    ]
    report = report_on([header, *rows])
    assert (flagged_in(report), len(report.results)) == (set(), 30)
    assert report.opening[0].startswith('6 authors in 6 rows, going by the column "Кто"')
    assert '5 questions: "What is term 0?"' in report.opening[0]
    assert "Skipped 5 columns" in in_process("pairs", "form.csv", "--format=json", "-j1").err


def test_a_reason_for_a_ticked_option_is_the_students_own():
    rows = [[name, "Yes", ANSWERS[n]] for n, name in enumerate(NAMES)]
    assert len(report_on([["Name", HOW, f"{HOW} [Comment]"], *rows]).results) == 6


@pytest.mark.parametrize("separator", ["; ", "} {", "|", "\n", " -> ", "┋", '", "', " "])
def test_gaps_are_closed_questions_whatever_their_separator(separator):
    words = list(dict.fromkeys(word for word in WORDS if word.isalpha()))[:8]
    turns = (0, 0, 1, 2, 3, 4)
    rows = [
        [name, *[separator.join(words[turn:] + words[:turn])] * 3, ANSWERS[n]]
        for n, (name, turn) in enumerate(zip(NAMES, turns))
    ]
    assert len(report_on([quiz(0)[0][:5], *rows]).results) == 6


@pytest.mark.parametrize(
    "headers",
    [
        [
            ["StartDate", "Q1", "Q2", "Q3"],
            ["Start Date", "What is your name?", WHY, HOW],
            ['{"ImportId":"startDate"}', *(f'{{"ImportId":"QID{n}"}}' for n in range(3))],
        ],
        [
            ["Respondent ID", "Start Date", "About you", WHY, HOW],
            ["", "", "Name", "Open-Ended Response", "Open-Ended Response"],
        ],
    ],
)
def test_further_header_rows_are_no_students(headers):
    rows = [[900 + n, TIME, name, *ANSWERS[2 * n : 2 * n + 2]] for n, name in enumerate(NAMES)]
    report = report_on([*headers, *(row[-len(headers[0]) :] for row in rows)])
    assert list(dict.fromkeys(report.authors.values())) == NAMES
    assert HOW in report.opening[0]


def test_the_question_and_the_right_answer_beside_a_response_are_no_answers():
    kinds = ("Pytanie", "Odpowiedź", "Poprawna odpowiedź")
    header = ["Nazwisko", "Imię", "Rozpoczęto", *(f"{kind} {q}" for q in (1, 2) for kind in kinds)]
    key = " ".join(ANSWERS[40:45])
    rows = [
        [*name.split()[::-1], TIME, WHY, ANSWERS[n], key, HOW, ANSWERS[n + 10], key]
        for n, name in enumerate(NAMES)
    ]
    report = report_on([header, *rows])
    assert (flagged_in(report), len(report.results), len(report.submissions)) == (set(), 12, 6)


@pytest.mark.parametrize("like_answers, is_flagged", [(1, False), (3, True)])
def test_a_table_with_a_row_for_each_answer_is_a_quiz_too(like_answers, is_flagged):
    (_, *questions), *answers = quiz(like_answers)
    rows = [[name, q, a] for name, *own in answers for q, a in zip(questions, own)]
    assert bool(flagged_in(report_on([["Name", "Q Text", "Answer"], *rows]))) == is_flagged


@pytest.mark.parametrize(
    "cell",
    ["Attachments: my essay.pdf (48.2 KB)", "Anhänge: a.docx (1,2 MB), b.png (3 KB)", "a.pdf"],
)
def test_an_answer_that_is_only_an_attachment_is_not_checked(cell):
    rows = quiz(0)
    rows[1][1:4] = rows[2][1:4] = [cell] * 3
    report = report_on(rows)
    assert (len(report.unread), report.flagged, report.exit_code) == (6, False, 2)


def test_two_rows_of_one_name_hide_no_copy_in_silence_and_a_roster_parts_them():
    rows = quiz(5)
    rows[2][0] = "Ann Lee"
    (note,) = report_on(rows).warnings
    assert "form.csv#Ann Lee, form.csv#Ann Lee~2" in note.message
    parted = report_on(rows, roster={"form.csv#Ann Lee~2": "Ann B. Lee"})
    assert flagged_in(parted) == {("Ann B. Lee", "Ann Lee")}


def test_like_rows_that_name_no_one_may_be_two_attempts():
    (case,) = (c for c in report_on([row[1:] for row in quiz(5)]).cases if c.flagged)
    assert [note.code for note in case.notes] == ["may-be-one-author"]


def test_one_answer_of_five_is_a_fifth_of_a_students_work():
    assert report_on(quiz(1)).cases[0].score == pytest.approx(0.2, abs=0.03)


@pytest.mark.parametrize(
    "learners, answers, is_flagged", [(1, 1, False), (4, 3, False), (1, 3, True)]
)
def test_a_textbook_is_judged_by_the_rules_of_a_quiz(learners, answers, is_flagged):
    rows = quiz(answers, students=range(learners))
    write("textbook.txt", "\n\n".join(rows[1][1 : 1 + answers]))
    assert report_on(rows, against="textbook.txt").flagged == is_flagged


@pytest.mark.parametrize(
    "quotation, exclude",
    [("<blockquote>{}</blockquote>", ()), ("> {}\n", ()), ("She says “{}” ", "quotes")],
)
def test_a_reply_that_quotes_a_classmate_accuses_neither(quotation, exclude):
    posts = [own_words(n, 60) for n in range(3)]
    posts += [quotation.format(posts[0]) + own_words(9, 30), posts[1]]
    rows = [["userfullname", "message"], *zip(NAMES, posts)]
    assert flagged_in(report_on(rows, exclude=exclude)) == {("Bo Ek", "Ed Moss")}


@pytest.mark.parametrize("heading", ["1.Enter your name", "2) Please write your full name"])
def test_a_numbered_request_for_the_name_is_no_question(heading):
    names = ["ann", "Bo K", "cy ng", "DI", "Ed Moss", "flo"]
    rows = [[f"2026-03-01 10:1{n}", name, own_words(n, 30)] for n, name in enumerate(names)]
    report = plagcheck.pairs(save([["Timestamp", heading, "Why do tides turn?"], *rows]))
    assert sorted(each.name for each in report.submissions) == sorted(names)
