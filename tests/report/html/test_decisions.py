"""A person's decisions on cases, kept in the browser, in a copy, or on a server."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from browsing import open_case, texts
from prose import DANCE, JOBS, NECTAR, own_words
from running import write

from plagcheck import pairs
from plagcheck.report.html import content_policy, write_author_pages, write_html

expect = pytest.importorskip("playwright.sync_api").expect
NOTE = '</b></li><img src="x.png"> they shared notes'


def a_class(*shared):
    for number, text in enumerate(shared):
        for name in "ab":
            write(f"class/{name}{number}.txt", f"{own_words(name + str(number))}\n\n{text}")
    return pairs("class")


def written(report, **options):
    with open("report.html", "w", encoding="utf-8") as out:
        write_html(out, report, **options)
    return report.cases


def decide(page, case, label, note=None):
    open_case(page, case)
    if note:
        page.get_by_label("Note", exact=True).fill(note)
    page.get_by_role("button", name=label).click()
    expect(page.get_by_role("button", name=label)).to_be_hidden()


def counts(page):
    page.evaluate("location.hash = ''")
    page.wait_for_selector(".filters")
    return [each for each in texts(page, ".filters button:visible") if not each.endswith(" 0")]


def test_the_overview_counts_and_filters_by_decision_after_a_reload(visit):
    first, second, third = written(a_class(JOBS, DANCE, NECTAR))
    page = visit("report.html")
    decide(page, first, "Dismiss", NOTE)
    decide(page, second, "Confirm")
    decide(page, third, "Confirm")
    decide(page, third, "Reopen")
    page.reload()
    assert counts(page) == ["Flagged 3", "Undecided 1", "Confirmed 1", "Dismissed 1"]
    for label, case in ("Undecided", third), ("Confirmed", second), ("Dismissed", first):
        page.get_by_role("button", name=label).click()
        assert page.get_attribute(".case-entry > a", "href", strict=True) == f"#case={case.id}"
    assert texts(page, "[aria-label=Documents] .dismissed") == ["Dismissed"] * 2
    assert texts(page, ".case-note") == [f"Note: {NOTE}"]


def test_two_tabs_keep_and_see_each_others_decisions(visit):
    first, second = written(a_class(JOBS, DANCE))
    one = visit("report.html")
    other = visit("report.html", beside=one)
    open_case(other, first)
    decide(one, first, "Dismiss")
    expect(other.locator(".decision .tag")).to_have_text("Dismissed")
    other.get_by_label("Note", exact=True).fill("From the other tab")
    decide(other, second, "Confirm")
    expect(one.get_by_label("Note", exact=True)).to_have_value("From the other tab")
    one.reload()
    assert counts(one) == counts(other) == ["Flagged 2", "Confirmed 1", "Dismissed 1"]


def test_a_saved_copy_has_the_decisions_with_and_without_scripts(visit):
    first, second = written(a_class(JOBS, DANCE))
    page = visit("report.html")
    decide(page, first, "Dismiss", NOTE)
    with page.expect_download() as download:
        page.get_by_role("button", name="Save a copy").click()
    download.value.save_as(copy := download.value.suggested_filename)
    assert counts(visit(copy)) == ["Flagged 2", "Undecided 1", "Dismissed 1"]
    plain = visit(copy, java_script_enabled=False)
    assert plain.inner_text(f"[data-case='{first.id}']").endswith(f"Dismissed. Note: {NOTE}")
    assert plain.inner_text(f"[data-case='{second.id}']").endswith("is shared.")


def test_a_decision_outlasts_a_late_hand_in_and_stays_out_of_another_assignment(visit):
    [case] = written(a_class(JOBS))
    page = visit("report.html")
    decide(page, case, "Dismiss")
    written(a_class(JOBS, DANCE))
    page.reload()
    assert "Dismissed 1" in counts(page)
    assert case.id in [each.id for each in written(a_class(NECTAR, DANCE))]
    page.reload()
    assert counts(page) == ["Flagged 2", "Undecided 2"]


def test_the_browsers_decision_goes_over_the_one_that_the_page_carries(visit):
    first, second = (report := a_class(JOBS, DANCE)).cases
    carried = {
        first.id: {"decision": "dismissed", "note": "Asked", "reopened": None, "new": False},
        second.id: {"decision": None, "note": "", "reopened": "they share new text", "new": True},
    }
    written(report, decisions=carried, title="Essay <2>", back=("/course", "Biology"))
    assert "Dismissed. Note: Asked" in visit("report.html", java_script_enabled=False).inner_text(
        "ul"
    )
    page = visit("report.html")
    assert page.title() == "Essay <2>"
    assert page.get_by_role("link", name="Biology").get_attribute("href") == "/course"
    assert "they share new text" in open_case(page, second).inner_text(".decision")
    decide(page, first, "Reopen")
    page.reload()
    assert counts(page) == ["Flagged 2", "Undecided 2", "New 1"]


class Store(BaseHTTPRequestHandler):
    def answer(self, status, body=b"", kind="application/json"):
        self.send_response(status)
        self.send_header("Content-Type", kind)
        self.send_header("Content-Security-Policy", content_policy(True))
        self.end_headers()
        self.wfile.write(body)

    def do_GET(self):
        if self.path == "/decisions":
            return self.answer(200, json.dumps(self.server.kept).encode())
        return self.answer(200, Path("report.html").read_bytes(), "text/html")

    def do_POST(self):
        sent = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        if not self.server.is_full:
            self.server.kept[sent.pop("case")] = sent
        self.answer(507 if self.server.is_full else 204)

    def log_message(self, *_):
        pass


@pytest.fixture
def served(browser):
    with ThreadingHTTPServer(("127.0.0.1", 0), Store) as server, browser.new_page() as page:
        server.kept, server.is_full = {}, False
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server, page, f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def test_a_server_keeps_the_decisions_and_a_failure_to_save_shows(served):
    server, page, address = served
    first, second = written(a_class(JOBS, DANCE), store_url="/decisions")
    server.kept[first.id] = {"decision": "confirmed", "note": "Earlier"}
    page.goto(f"{address}#case={first.id}")
    expect(page.get_by_label("Note", exact=True)).to_have_value("Earlier")
    server.is_full = True
    open_case(page, second).get_by_label("Note", exact=True).fill(NOTE)
    page.get_by_role("button", name="Dismiss").click()
    expect(page.locator("#failure")).to_contain_text("NOT saved")
    expect(page.locator(".decision .tag")).to_have_text("Undecided")
    server.is_full = False
    page.get_by_role("button", name="Try again").click()
    expect(page.locator("#failure")).to_be_empty()
    assert server.kept[second.id] == {"decision": "dismissed", "note": NOTE}
    assert page.evaluate("localStorage.length") == 0


def test_a_dismissed_case_is_not_flagged_on_a_students_page(visit):
    first, second = (report := a_class(JOBS, DANCE)).cases
    write_author_pages("pages", report, {first.id: {"decision": "dismissed", "note": "Private"}})
    cleared, flagged = (f"pages/{Path(case.a).stem}.html" for case in (first, second))
    shown = visit(cleared).inner_text("body")
    assert "Your work is not flagged" in shown and "dismissed the case" in shown
    assert "Flagged" not in shown.replace("Flagged length", "")
    assert "Private" not in Path(cleared).read_text("utf-8")
    assert "was flagged" in visit(flagged).inner_text(".outcome")
