"""Which files of a download are essays, and who is left without one."""

import pytest
from gating import BEES, OWN, TIDES

from plagcheck.classroom.roster import find_essays, stream_essays
from plagcheck.detect.result import Result
from plagcheck.detect.settings import Settings
from plagcheck.readers.document import Document, Failure
from plagcheck.readers.reading import ReadLog

STOCK = "There is no student submission text data for this assignment."
ENGLISH = ("Name", "Submission Field", "Comments", "Files")
DUTCH = ("Naam", "Inzendingsveld", "Opmerkingen", "Bestanden")


def attempt(user):
    return f"Essay 1_{user}_attempt_2026-03-01-10-11-00"


def receipt(user, typed=STOCK, upload="essay.txt", comment="None.", labels=ENGLISH, end="\n"):
    files = f"\tFilename: {attempt(user)}_{upload}" if upload else "No files were attached."
    text = (
        f"{labels[0]}: Student {user.upper()} ({user})\nAssignment: Essay 1\n\n"
        f"{labels[1]}:\n{typed}\n\n{labels[2]}:\n{comment}\n\n{labels[3]}:\n{files}\n"
    )
    return Document(f"{attempt(user)}.txt", text.replace("\n", end))


def sort_out(*documents, skipped=(), failures=()):
    log = ReadLog(list(failures), list(skipped))
    roster, essays = find_essays(documents, Settings(), log)
    return [(roster.authors[each.name], each.text.split()) for each in essays], log


@pytest.mark.parametrize("end", ["\n", "\r\n"])
@pytest.mark.parametrize("stock, labels", [(STOCK, ENGLISH), ("Geen tekst ingeleverd.", DUTCH)])
def test_a_receipt_is_no_essay_but_an_answer_typed_into_one_is(stock, labels, end):
    answer = f"{TIDES}\n\nSources:\nnone"
    essays, log = sort_out(
        *(receipt(user, stock, labels=labels, end=end) for user in "ab"),
        *(Document(f"{attempt(user)}_essay.txt", BEES) for user in "ab"),
        receipt("c", answer, None, labels=labels, end=end),
    )
    assert essays == [
        *(("Student A", BEES.split()), ("Student B", BEES.split()), ("Student C", answer.split()))
    ]
    assert (log.failures, len(log.skipped)) == ([], 2)


def test_a_typed_answer_keeps_its_place_and_loses_its_markup():
    plain, marked = receipt("a", OWN, None), receipt("b", "<p>Salt &amp; sand</p>", None)
    _, (first, second) = find_essays([plain, marked], Settings(), ReadLog())
    assert first.text.index(OWN) == plain.text.index(OWN)
    assert second.text.split() == ["Salt", "&", "sand"]


def test_two_equal_short_answers_are_not_taken_for_the_stock_sentence():
    essays, _ = sort_out(*(receipt(user, "The moon pulls the sea.", None) for user in "ab"))
    assert len(essays) == 2


def test_an_answer_in_the_box_for_comments_is_read():
    assert sort_out(receipt("a", upload=None, comment=BEES))[0] == [("Student A", BEES.split())]


def test_an_essay_that_is_only_named_like_a_receipt_is_read_whole():
    assert sort_out(Document(f"{attempt('a')}.txt", BEES))[0] == [("a", BEES.split())]


def test_an_author_with_nothing_readable_is_not_checked():
    def file(name, rest):
        return f"{name}_{ord(name)}_assignsubmission_{rest}"

    _, log = sort_out(
        Document(file("A", "file/essay.txt"), BEES),
        Document(file("A", "onlinetext/onlinetext.html"), ""),
        Document(file("C", "onlinetext/onlinetext.html"), "My essay is attached."),
        Document(file("D", "file/essay.txt"), " \n"),
        skipped=[file(name, "file/photo.png") for name in "ABCE"],
        failures=[Failure(file("E", "file/essay.pdf"), "damaged")],
    )
    assert sorted(failure.document[0] for failure in log.failures) == list("BCDE")
    assert sorted(path[0] for path in log.skipped) == list("AAE")
    assert "--ocr" in log.failures[1].error


def test_a_link_or_an_empty_receipt_is_no_essay_either():
    link = Document("ekbo_42_link.html", "This submission was a url")
    _, log = sort_out(Document("leeann_41_900_essay.txt", BEES), link)
    assert [failure.document for failure in log.failures] == [link.name]
    _, log = sort_out(receipt("a", upload=None), receipt("b"), skipped=[f"{attempt('b')}_x.heic"])
    assert sorted(f.document[-5:] for f in log.failures) == [".heic", "0.txt"]


def test_results_that_stream_by_are_sorted_out_alike():
    def check(document):
        return Result(document.name, len(document.text.split()), 0, 0, False, text=document.text)

    def outcomes():
        yield from map(check, (receipt("a"), receipt("b", OWN, None), receipt("c")))
        yield check(Document(f"{attempt('a')}_essay.txt", BEES))
        log.skipped.append(f"{attempt('c')}_photo.png")

    log = ReadLog(skipped=[f"last year/{attempt('z')}_photo.png"])
    essay, _, typed, photo = stream_essays(outcomes(), check, Settings(), log)
    assert (essay.text, typed.text.strip()) == (BEES, OWN)
    assert log.failures == [photo]
    assert "Student C" in photo.error
