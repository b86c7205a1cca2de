"""The report on a class: groups, names, credit, and all that was left out."""

from dataclasses import replace

from browsing import listed, open_document, pair, printed, style, texts, wait_for_title
from evidence import ASIDE, COPIED, ORIGINAL, REWRITE, SHARED, by_meaning, essay, found

from plagcheck.detect.result import PARAPHRASED, TRANSLATED, Excluded
from plagcheck.readers.document import Failure

RING = [f"Ring {letter}" for letter in "ABCDEFGHIJKLMNO"]
READERS, HONEST = ["Reader A", "Reader B"], ["Honest A", "Honest B"]
ARTICLE = "readings/article.txt"


def path(author):
    return f"download.zip/{author}_17_assignsubmission_file/essay.docx"


def a_class():
    results = [
        essay(path(name), SHARED, *(found(SHARED, path(other)) for other in RING if other != name))
        for name in RING
    ]
    results += [essay(path(name), ORIGINAL, found(ORIGINAL, ARTICLE)) for name in READERS]
    results += [essay(path(name), "All my own.") for name in HONEST]
    pairs = [pair(path(a), path(b), 1.0) for at, a in enumerate(RING) for b in RING[at + 1 :]]
    pairs += [pair(path(name), ARTICLE, 1.0, b_is_source=True) for name in READERS]
    pairs.append(pair(*map(path, HONEST), 0.02))
    facts = {"authors": {path(name): name for name in RING + READERS + HONEST}}
    return {"outcomes": results, "pairs": (pairs), "facts": facts}


def test_a_ring_is_one_entry_and_the_users_of_a_source_are_another(show):
    page = show(**a_class())
    assert texts(page, "h1") == ["107 cases flagged among 19 authors"]
    ring, readers = texts(page, ".group summary")
    assert "15 authors share text" in ring and ring.endswith(", ".join(RING))
    assert "2 authors have text from article.txt" in readers
    assert texts(page, ".case-entry > a") == [f"{name} and article.txt" for name in READERS]
    assert "In order of the larger of the two shares" in page.inner_text("main")
    assert "assignsubmission" not in page.inner_text("main")
    page.get_by_role("button", name="Not flagged").click()
    assert texts(page, ".case-entry > a") == ["Honest A and Honest B"]


def test_a_whole_ring_can_be_dismissed_at_once(show):
    page = show(**a_class())
    page.locator(".group summary").first.click()
    page.on("dialog", lambda question: question.accept())
    page.get_by_role("button", name="Dismiss the undecided").click()
    page.get_by_role("button", name="Dismissed 105").wait_for()


def test_the_filter_is_above_the_cases_and_matches_what_is_shown(show):
    page = show(**a_class())
    search = page.get_by_role("searchbox")
    assert search.bounding_box()["y"] < page.locator(".group").first.bounding_box()["y"]
    for typed, count in ("ring c", 14), ("article", 2), ("assignsubmission", 0), ("17", 0):
        search.fill(typed)
        assert len(texts(page, ".case-entry")) == count
    assert listed(page) == []


def test_a_case_with_an_outside_source_shows_its_excerpts_and_who_gave_credit(show):
    results = [
        essay(name, SHARED, found(SHARED, ARTICLE, quoted=credit, cited=credit))
        for name, credit in (("a", True), ("b", False))
    ]
    ranked = [
        replace(pair(r.document, ARTICLE, 1, b_is_source=True), passages=r.passages)
        for r in results
    ]
    page = show(results, ranked)
    assert ["Quoted and cited" in each for each in texts(page, ".case-entry")] == [True, False]
    page.get_by_role("link", name="b and article.txt").click()
    wait_for_title(page, "b and article.txt")
    assert texts(page, ".case-shares, .case-heading .tag") == [
        "100% of b",
        "Flagged",
        "Outside source",
    ]
    assert texts(page, ".pane:last-child .text") == [f"Earlier words. {SHARED}. Later words"]


def test_the_closest_unflagged_programs_are_listed_with_their_reason(show):
    closest = pair("a", "b", 0.05, similarity=0.4, worth_a_look=True, reason="the same odd names")
    page = show([essay(a, SHARED, found(SHARED, b)) for a, b in ("ab", "ba")], [closest])
    [entry] = texts(page, "[aria-label='Worth a look'] .case-entry")
    assert "a and b" in entry and "The same odd names" in entry


def test_a_source_with_a_members_path_does_not_flag_that_member(show):
    results = [essay("a", SHARED, found(SHARED, "b")), essay("b", "My own.")]
    page = show(results, ([pair("a", "b", 1.0, b_is_source=True)]))
    assert texts(page, ".case-entry > a") == ["a and b"]
    assert texts(page, "table[aria-label=Documents] .tag") == ["Flagged", "Nothing found"]


def test_paths_are_shortened_to_what_tells_them_apart(show):
    page = show([essay(f"term/one/{name}/essay.txt", "text") for name in ("x", "y")])
    assert listed(page) == ["x/essay.txt", "y/essay.txt"]
    same_name = essay("2026/essay.txt", SHARED, found(SHARED, "2025/essay.txt"))
    assert texts(show([same_name]), ".sources .name") == ["2025/essay.txt"]


def test_every_score_comes_with_both_shares(show):
    page = show([COPIED, essay("other", "text")])
    both = "32%\xa0verbatim, 29%\xa0reworded"
    assert texts(page, "td .shares") == [both]
    open_document(page, "copied.txt")
    assert texts(page, ".heading .shares") == [both]
    assert texts(page, ".sources .shares")[1] == "29%\xa0reworded"


def test_the_four_kinds_of_credit_are_totalled_with_no_word_twice(show):
    finds = [found(SHARED, source, quoted=True) for source in "bc"]
    finds.append(found(REWRITE, "d", ORIGINAL, cited=True, similarity=0.8))
    page = show([essay("a", f"{SHARED}. {REWRITE}", *finds)])
    assert texts(page, ".credit li") == [
        "Neither quoted nor cited 0 words in 0 findings",
        "Cited, not quoted 12 words in 1 finding",
        "Quoted, not cited 13 words in 1 finding",
        "Quoted and cited 0 words in 0 findings",
    ]
    page.click("mark.reworded")
    assert "Reworded, 80% similar" in page.inner_text(".comparison")
    assert "Cited, not quoted" in page.inner_text(".comparison")


def test_common_wording_is_listed_once_with_its_count(show):
    common = (Excluded(0, len(SHARED), 1, 13, "common", 21),)
    page = show([essay(name, SHARED, excluded=common) for name in "abc"], [])
    assert texts(page, ".common li") == [f"21 documents{SHARED}"]


def test_every_file_that_was_not_checked_is_named_in_full(show):
    names = [f"hand-ins/some/folder/{number}" for number in range(90)]
    failures = [Failure(name + ".pdf", "it has no text") for name in names]
    facts = {
        "skipped": [name + ".png" for name in names],
        "unread_sources": [Failure("corpus/x.doc", "bad")],
    }
    expected = [*(each.document for each in failures), *facts["skipped"], "corpus/x.doc"]
    page = show([COPIED, *failures], facts=facts)
    plain = show([COPIED, *failures], facts=facts, java_script_enabled=False)
    for shown in (page.inner_text("main"), printed(page), plain.inner_text("body")):
        assert [name for name in expected if name not in shown] == []
    alone = show([COPIED], facts=facts)
    for shown in (alone.inner_text("main"), printed(alone)):
        assert [name for name in expected[90:] if name not in shown] == []


def test_a_match_by_meaning_shows_its_sentences_side_by_side(show):
    arabic = [("The 🌊 river is slow.", "النهر 🌊 بطيء."), ("It ends at sea.", "ينتهي عند البحر.")]
    english = [("Bees dance to give directions.", "A forager signals the way by moving.")]
    finds = by_meaning(TRANSLATED, "b", *arabic), by_meaning(PARAPHRASED, "c", *english)
    page = show([essay("a", f"😀 Mine. {finds[0][0]} {finds[1][0]}", *finds)])
    page.click("mark.translated")
    assert "Translated, 84% similar" in page.inner_text(".comparison")
    assert texts(page, ".sentences td") == [cell for row in arabic for cell in (*row, "91%")]
    cells = [f".sentences td:nth-child({column}) p" for column in (1, 2)]
    assert [style(page, cell, "direction") for cell in cells] == ["ltr", "rtl"]
    ours, theirs = (page.locator(cell).first.bounding_box() for cell in cells)
    assert ours["y"] == theirs["y"] and ours["x"] < theirs["x"]
    paper = printed(page)
    assert english[0][1] in paper and ASIDE not in paper


def test_each_reason_for_an_exclusion_has_a_label(show):
    excluded = (Excluded(0, 6, 1, 1, "marked"), Excluded(12, 17, 1, 1, "cited"))
    page = show([replace(essay("a", SHARED), excluded=excluded)])
    labels = [each.get_attribute("data-reason") for each in page.locator(".text .excluded").all()]
    assert labels == ["marked off", "cited quotation"]
