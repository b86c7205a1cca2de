"""One page for one case, on real runs of essays, a quiz, a project, --deep and Hebrew."""

import csv
import hashlib
import random
import re
from datetime import date
from pathlib import Path

import pypdfium2
import pytest
from browsing import open_case, printed, style, texts
from making import archive
from meanings import PARAPHRASED, needs_model
from programs import program, source
from prose import DANCE, JOBS, LENS, LENS_REWORDED, NECTAR, QUEEN, TIDES, own_words
from running import write

from plagcheck import __version__, pairs
from plagcheck.report.style import percent

ADA, BEN, THIRD = "Ada Quill", "Ben Marsh", "Cleo Thirdwheel"
PHONE = {"width": 360, "height": 700}


def hand_in(**work):
    """A platform's download. Each student's work is a text, or texts by their file names."""
    names = {"ada": ADA, "ben": BEN, "third": THIRD}
    for number, (key, files) in enumerate(work.items()):
        folder = f"Essay 2/{names.get(key, f'Dev {key}')}_{40 + number}_assignsubmission_file"
        for name, text in files.items() if isinstance(files, dict) else [("essay.txt", files)]:
            write(f"{folder}/{name}", text)
    return "Essay 2"


def paragraphs(*parts):
    return "\n\n".join(own_words(each, 200) if isinstance(each, int) else each for each in parts)


def essays():
    """The third student has all that Ada and Ben share, so no passage is theirs alone."""
    shared = paragraphs(1, JOBS, 2, LENS, 3, NECTAR)
    return pairs(
        hand_in(ada=paragraphs(NECTAR, 4, LENS_REWORDED, 5, JOBS), ben=shared, third=shared + DANCE)
    )


def quiz():
    rows = [[f"Dev {n}", *(own_words(f"{n} {q}", 60) for q in range(3))] for n in "abcdefg"]
    rows += [[ADA, JOBS, own_words(1), LENS_REWORDED], [BEN, JOBS, own_words(2), LENS]]
    rows += [[THIRD, JOBS, own_words(3), own_words(4)]]
    with open("Essay 2.csv", "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([["Name", "Why bees?", "Why tides?", "Why lenses?"], *rows])
    return pairs("Essay 2.csv")


def project():
    def files(*seeds, **options):
        return {f"part{at}.py": source("py", seed, **options) for at, seed in enumerate(seeds)}

    honest = {key: files(10 * at + 10, 10 * at + 11) for at, key in enumerate("cdefgh")}
    copies = {"ben": files(1, 2, 4, disguise=1), "third": files(1, 2, disguise=2)}
    return pairs(hand_in(ada=files(1, 2, 3), **copies, **honest), code=True)


def deep():
    return pairs(hand_in(ada=PARAPHRASED, ben=TIDES, third=QUEEN), deep=True)


def hebrew():
    def sentences(seed):
        draw = random.Random(seed)
        words = ["".join(draw.choices("אבגדהוזחטיכלמנסעפצקרשת", k=5)) for _ in range(120)]
        return " ".join(" ".join(words[at : at + 12]) + "." for at in range(0, 120, 12))

    edited = re.sub(r"\w+\.", "שלום.", sentences(1))
    ada, ben = (
        paragraphs(edited, sentences(3), sentences(2)),
        paragraphs(*map(sentences, (2, 4, 1))),
    )
    return pairs(hand_in(ada=ada, ben=ben, third=sentences(2)))


KINDS = [essays, quiz, project, pytest.param(deep, marks=needs_model), hebrew]


def case_of(report):
    report.write("report.html")
    return next(case for case in report.cases if {case.a, case.b} == {ADA, BEN})


def letters(text):
    return "".join(filter(str.isalnum, text))


def evidence(report, case):
    """Each passage's sentences with their counterparts, or the whole of it with its own."""
    whole = {result.document: result.text for result in report.results}
    return [
        [
            (whole[p.document][s.start : s.end], whole[p.source][s.source_start : s.source_end])
            for s in p.sentences or [p]
        ]
        for p in case.passages
    ]


def is_in_sight(page, side):
    pane = page.locator(".scroller").nth(side)
    frame, height = pane.bounding_box(), page.viewport_size["height"]
    tops = [mark.bounding_box()["y"] for mark in pane.locator("mark.selected").all()]
    return any(max(0, frame["y"]) <= y < min(height, frame["y"] + frame["height"]) for y in tops)


@pytest.mark.parametrize("run", KINDS)
def test_a_case_shows_both_whole_and_steps_through_its_own_passages(visit, run):
    case = case_of(report := run())
    page = open_case(visit("report.html"), case)
    assert texts(page, "h1") == [f"{case.a} and {case.b}"]
    shares = f"{percent(case.a_score)} of {case.a} · {percent(case.b_score)} of {case.b}"
    assert texts(page, ".case-shares") == [shares]
    assert case.reason in page.inner_text(".case-heading")
    assert "Thirdwheel" not in page.inner_text("body") + page.title()
    for folded in page.locator(".scroller details:not([open]) summary").element_handles():
        folded.click()
        folded.evaluate("(each) => new Promise((done) => setTimeout(done))")
    whole = {result.document: result.text for result in report.results}
    for pane, files in zip(texts(page, ".scroller"), (case.a_documents, case.b_documents)):
        assert all(letters(whole[name]) in letters(pane) for name in files)
    for key in "np":
        seen = []
        for _ in case.passages:
            page.keyboard.press(key)
            assert is_in_sight(page, 0) and is_in_sight(page, 1)
            sides = (texts(page, f".pane:nth-child({side}) mark.selected") for side in (1, 2))
            seen.append(tuple(letters("".join(marks)) for marks in sides))
        for rows in evidence(report, case):
            assert any(all(letters(a) in x and letters(b) in y for a, b in rows) for x, y in seen)


@pytest.mark.parametrize("run", KINDS)
def test_a_printed_case_has_every_passage_beside_its_counterpart_and_no_third_name(visit, run):
    case = case_of(report := run())
    page = open_case(visit("report.html"), case)
    page.get_by_label("Note", exact=True).fill("Both were heard.")
    page.get_by_role("button", name="Confirm").click()
    paper = printed(page)
    rule = "Compared as: programs" if report.settings.code else "Threshold: 10%"
    stated = ADA, BEN, "Essay 2", "Confirmed on", "Both were heard.", "Printed on", rule
    assert [each for each in (*stated, __version__, case.id) if each not in paper] == []
    assert re.search(rf"Report made on\s+\d+ \w+ {date.today().year}", paper)
    assert not re.search(r"(Why \w+\?), \1", paper)
    assert paper.count("SHA-256") == len(case.a_documents + case.b_documents)
    assert "Thirdwheel" not in paper and "Dev " not in paper
    columns = ["", ""]
    for sheet in pypdfium2.PdfDocument(page.pdf()):
        # The two columns meet left of the middle, since a narrow third one follows them.
        (width, height), text = sheet.get_size(), sheet.get_textpage()
        edges = 0, width / 2 - 17, width - 80
        for side in 0, 1:
            columns[side] += text.get_text_bounded(edges[side], 45, edges[side + 1], height)
    for rows in evidence(report, case):
        for row in rows:
            for column, text in zip(columns, row):
                words = set(re.findall(r"[^\W\d]{4,}", text))
                assert {w for w in words if w not in column and w[::-1] not in column} == set()
    page.get_by_label("Print both texts").check()
    assert f"The text of {BEN}" not in paper and f"The text of {BEN}" in printed(page)
    assert "Thirdwheel" not in printed(page)


@pytest.mark.parametrize("run", KINDS)
def test_a_case_works_on_a_phone(visit, run):
    case = case_of(run())
    page = visit("report.html", viewport=PHONE, has_touch=True, is_mobile=True)
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    open_case(page, case).get_by_role("button", name="Dismiss").tap()
    page.get_by_role("button", name="Next passage").tap()
    assert is_in_sight(page, 0) and is_in_sight(page, 1)
    for mode in page.locator(".toolbar .choices button").all()[::-1]:
        mode.tap()
        assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    assert texts(page, ".decision .tag") == ["Dismissed"]


def test_a_print_has_the_digests_of_the_files_themselves_even_in_an_archive(visit):
    files = {f"{name}/essay.txt": f"\ufeff{name}\r\n{JOBS}".encode() for name in (ADA, BEN)}
    Path("class.zip").write_bytes(archive(files))
    case = case_of(pairs("class.zip", group_by="folder"))
    paper = printed(open_case(visit("report.html"), case))
    assert all(hashlib.sha256(content).hexdigest() in paper for content in files.values())


def test_sentences_show_pair_by_pair_with_the_words_that_differ(visit):
    case = case_of(report := essays())
    page = open_case(visit("report.html"), case)
    page.get_by_role("button", name="Sentence pairs").click()
    cells = [texts(page, f".sentences td:nth-child({column})") for column in (1, 2, 3)]
    rows = {(ours, theirs): likeness for ours, theirs, likeness in zip(*cells)}
    assert rows.keys() == {row for passage in evidence(report, case) for row in passage}
    assert all((likeness == "Identical") == (a == b) for (a, b), likeness in rows.items())
    assert {"big breakthrough", "great improvement"} <= set(texts(page, ".sentences .differs"))


def test_right_to_left_text_runs_that_way_on_both_sides(visit):
    case = case_of(hebrew())
    page = open_case(visit("report.html"), case)
    page.get_by_role("button", name="Sentence pairs").click()
    places = ".pane:first-child p", ".pane:last-child p", ".sentences td:nth-child(2) p"
    assert {style(page, place, "direction") for place in places} == {"rtl"}
    assert "שלום" in texts(page, ".sentences .differs")


def test_a_project_lists_its_matched_files_and_each_leads_to_its_passages(visit):
    case = case_of(project())
    page = open_case(visit("report.html"), case)
    listed = zip(*(texts(page, f".matched-files td:nth-child({column})") for column in (1, 2)))
    assert set(listed) == {(Path(p.document).name, Path(p.source).name) for p in case.passages}
    for name in "part1.py", "part0.py":
        page.locator(".matched-files").get_by_role("button", name=name).first.click()
        assert name in page.inner_text(".pane:first-child details:has(mark.selected) summary")
        assert is_in_sight(page, 0) and is_in_sight(page, 1)
    assert texts(page, ".pane:first-child .differs") and texts(page, ".pane:last-child .differs")


def test_a_quiz_shows_each_answer_under_its_question(visit):
    case = case_of(quiz())
    page = open_case(visit("report.html"), case)
    asked = [each.partition(" ·")[0] for each in texts(page, ".pane:first-child summary")]
    assert asked == ["Why bees?", "Why tides?", "Why lenses?"]


def long_prose():
    """One side is in short paragraphs, and so much taller."""
    text = own_words(1, 2000)
    return pairs(hand_in(ada=paragraphs(2, text), ben=text.replace(". ", ".\n\n")))


def long_code():
    """One side has comments, which crowd its first half."""
    lines = program("py", 1, functions=1, statements=120)[0].splitlines()
    noted = [line + "\n    # and then" * 2 * (at < len(lines) / 2) for at, line in enumerate(lines)]
    work = {"ada": "\n".join(lines), "ben": "\n".join(noted)}
    work |= {key: source("py", seed) for seed, key in enumerate("cdefgh", 5)}
    return pairs(hand_in(**{key: {"main.py": text} for key, text in work.items()}), code=True)


# The text around a pane's reading line.
LINES_AT = """(pane) => {
  const { left, top, height } = pane.getBoundingClientRect();
  return [-40, -20, 0, 20, 40].flatMap((down) => [90, 200, 300].map((across) => {
    const at = document.caretRangeFromPoint(left + across, top + 0.3 * height + down);
    const { startContainer: node, startOffset } = at;
    const line = node.parentElement.closest(".code p");
    const start = Math.max(0, startOffset - 40);
    return line?.textContent ?? node.textContent.slice(start, start + 80);
  })).join("\\n");
}"""


@pytest.mark.parametrize(("run", "unit"), [(long_prose, r"\w{7}"), (long_code, r"(?m)^.{30,}$")])
def test_the_sides_scroll_together_through_a_long_match(visit, run, unit):
    case = case_of(run())
    page = open_case(visit("report.html"), case)
    page.keyboard.press("n")
    panes = page.locator(".scroller").all()
    for pane, distance in (panes[0], 900), (panes[1], 1300), (panes[0], 700), (panes[1], -1000):
        pane.evaluate("(pane, by) => pane.scrollBy(0, by)", distance)
        page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
        ours, theirs = (set(re.findall(unit, each.evaluate(LINES_AT))) for each in panes)
        assert ours & theirs


def test_long_code_stays_beside_its_counterpart_row_by_row(visit):
    case = case_of(long_code())
    page = open_case(visit("report.html"), case)
    page.get_by_role("button", name="Passages").click()
    tops = """(lines) => lines.filter((line) => !line.textContent.includes("# and then"))
      .map((line) => line.getBoundingClientRect().top)"""
    ours, theirs = (
        page.locator(f".sentences td:nth-child({n}) p").evaluate_all(tops) for n in "12"
    )
    assert len(ours) == len(theirs) > 100
    assert max(abs(a - b) for a, b in zip(ours, theirs)) < 300


def test_text_that_only_the_second_sides_check_found_is_shown_and_changes_no_share(visit):
    # Ada's quotation is left out of her check. Ben has the same words as his own.
    ada, ben = paragraphs(f"“{JOBS}”", 1, NECTAR), paragraphs(2, 3, 4, 5, 6, 7, NECTAR, 8, JOBS)
    case = case_of(report := pairs(hand_in(ada=ada, ben=ben), exclude=["quotes"]))
    assert (case.a, case.a_score) == (ADA, next(r.score for r in report.results if r.text == ada))
    assert [letters(p.source_text) for p in case.passages] == [letters(NECTAR), letters(JOBS)]
    page = open_case(visit("report.html"), case)
    page.keyboard.press("x")
    assert f"0% of {ADA}" in page.inner_text(".aside h2")
    assert f"· 0% of {BEN}" not in page.inner_text(".aside h2")
    assert f"Found in the check of {BEN}" in printed(page)


def test_setting_a_passage_aside_changes_that_case_alone_and_no_verdict(visit):
    case = case_of(report := essays())
    page = open_case(visit("report.html"), case)
    heading = page.inner_text(".case-heading")
    page.keyboard.press("x")
    counted = next(r.words for r in report.results if r.document in case.a_documents)
    left = percent(sum(each.words for each in case.passages[1:]) / counted)
    assert f"{left} of {case.a}" in page.inner_text(".aside h2")
    for _ in case.passages[1:]:
        page.keyboard.press("n")
        page.keyboard.press("x")
    page.reload()
    assert f"0% of {case.a} · 0% of {case.b}" in page.inner_text(".aside h2")
    assert page.inner_text(".case-heading") == heading and "Flagged" in heading
    assert printed(page).count("Set aside") == len(case.passages)
    other = next(each for each in report.cases if {each.a, each.b} == {ADA, THIRD})
    assert texts(open_case(page, other), ".aside, mark.off") == []


def test_setting_quotations_aside_gives_the_shares_of_exclude_and_keeps_the_verdict(visit):
    folder = hand_in(ada=paragraphs(1, f"“{JOBS}”", NECTAR), ben=paragraphs(2, NECTAR, 3, JOBS))
    without, case = case_of(pairs(folder, exclude=["quotes"])), case_of(pairs(folder))
    page = open_case(visit("report.html"), case)
    heading = page.inner_text(".case-heading")
    page.get_by_label("Quotations", exact=True).uncheck()
    share = without.a_score if without.a == ADA else without.b_score
    assert f"{percent(share)} of {ADA}" in page.inner_text(".aside h2")
    assert page.inner_text(".case-heading") == heading


def test_the_keyboard_alone_opens_reads_and_decides_a_case(visit):
    def tab_to(text):
        for _ in range(40):
            page.keyboard.press("Tab")
            if text in page.locator(":focus").evaluate("(at) => at.ariaLabel ?? at.textContent"):
                return
        raise AssertionError(f"Tab never reaches {text}")

    case = case_of(essays())
    page = visit("report.html")
    page.keyboard.press("/")
    page.keyboard.type(f"{case.a} and {case.b}")
    tab_to(f"{case.a} and {case.b}")
    page.keyboard.press("Enter")
    page.wait_for_selector(".panes")
    tab_to("Note")
    page.keyboard.type("An open exchange [explained]")
    tab_to("Dismiss")
    page.keyboard.press("Enter")
    page.wait_for_selector("button:focus:text('Reopen')")
    page.keyboard.press("n")
    assert page.locator("mark.selected:focus").count() == 1
    page.keyboard.press("Escape")
    page.wait_for_selector(".case-entry > a:focus")
    assert "Dismissed" in (entry := page.inner_text(".case-entry"))
    assert "Note: An open exchange [explained]" in entry
