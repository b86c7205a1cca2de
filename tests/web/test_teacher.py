"""A teacher's whole job, in a real browser against the real server."""

import csv
import socket
import subprocess
import zipfile
from pathlib import Path

import pytest
from making import archive
from programs import source
from running import COMMAND, in_process, write
from terms import NAMES, essay, moodle, traces, week

from plagcheck import Course

DROP = """([name, text]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], name));
  const place = document.querySelector(".drop.hand-in");
  place.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


class Teacher:
    """A browser on a server that has no model at hand, and so would have to download it."""

    def __init__(self, browser):
        self.page, self.surprises, self.server = browser.new_page(), [], None
        self.page.set_default_timeout(90_000)
        self.page.on("pageerror", self.surprises.append)
        self.page.on("console", lambda message: self.surprises.append(message.text))
        self.page.on("request", lambda r: "//127.0.0.1:" in r.url or self.surprises.append(r.url))

    def start(self):
        command = [*COMMAND, "serve", "courses", "--port", "0", "--no-open"]
        self.server = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        self.address = self.server.stdout.readline().split()[-1]
        self.page.goto(self.address)

    def kill(self):
        self.server.kill()
        self.server.communicate()

    def click(self, name, role="link"):
        self.page.get_by_role(role, name=name).first.click()

    def press(self, name):
        self.click(name, "button")

    def sees(self, text):
        self.page.get_by_text(text).first.wait_for()

    def add(self, place, *paths):
        self.page.get_by_role("form", name=place).get_by_label("Choose files").set_input_files(
            paths
        )

    def download(self, name):
        with self.page.expect_download() as download:
            self.click(name)
        return download.value.path()

    def check(self):
        self.page.locator("#check button", has_text="Check").last.click()


@pytest.fixture
def teacher(browser, monkeypatch, folder):
    monkeypatch.setenv("HF_HOME", str(folder / "no-models"))
    monkeypatch.delenv("HF_HUB_CACHE", raising=False)
    made = Teacher(browser)
    made.start()
    yield made
    made.page.close()
    made.kill()
    assert not made.surprises


def test_a_term_with_a_restart_in_the_middle(teacher):
    page = teacher.page
    page.get_by_label("Name").fill("History 9")
    teacher.press("Make the course")
    page.get_by_label("New assignment").fill("Essay 1")
    teacher.press("Add the assignment")
    files = {
        f"{name}_{at}_assignsubmission_file/essay.txt": text
        for at, (name, text) in enumerate(week(1))
    }
    files["Ed Moss_8_assignsubmission_file/scan.pdf"] = b"%PDF-1.4 broken"
    teacher.add("The students' work", write("download.zip", archive(files)))
    teacher.sees("Added 5 hand-ins")
    teacher.add("Readings", write("book.txt", essay("1Cyrus Ng")))
    teacher.sees("Added book.txt")

    assert "Not checked" in page.get_by_role("row", name="Ed Moss").inner_text()
    teacher.click("Correct Dinah Roy")
    page.get_by_label("Name").fill("Dinah Royle")
    teacher.press("Save")
    teacher.sees("Corrected")

    teacher.check()
    teacher.sees("2 new cases")
    teacher.click("Ann Lee and Bo Ekholm")
    page.get_by_label("Note").fill("They worked as a pair")
    with page.expect_response(
        lambda r: r.request.method == "POST" and "dismissed" in r.request.post_data
    ):
        teacher.press("Dismiss")
    page.pdf(path="case.pdf")

    page.goto("about:blank")
    teacher.kill()
    teacher.start()
    teacher.click("History 9")
    teacher.sees("1 case to decide")
    teacher.click("Essay 1")
    rows = list(csv.DictReader(teacher.download("CSV").read_text("utf-8-sig").splitlines()))
    assert {(row["a"], row["decision"], row["note"]) for row in rows} == {
        ("Ann Lee", "dismissed", "They worked as a pair"),
        ("Cyrus Ng", "", ""),
        (rows[-1]["a"], "", ""),
    }
    with zipfile.ZipFile(teacher.download("a page for each student")) as pages:
        assert "Dinah Royle.html" in pages.namelist() and len(pages.namelist()) == 5
    import pypdfium2

    printed = " ".join(
        each.get_textpage().get_text_range() for each in pypdfium2.PdfDocument("case.pdf")
    )
    assert (
        all(part in printed for part in ("Bo Ekholm", "Essay 1", "as a pair"))
        and "Cyrus" not in printed
    )

    page.evaluate(DROP, ["Flo Park.txt", week(1)[3][1]])
    teacher.sees("The course has changed since")
    teacher.press("Check again")
    teacher.sees("1 new case")
    assert "New" in page.get_by_role("row", name="Flo Park").first.inner_text()
    page.get_by_role("link", name="Dinah Royle", exact=True).click()
    teacher.sees("To decide")
    teacher.click("Forget this student")
    teacher.press("Forget the student")
    teacher.sees("The student was forgotten")
    assert not traces("courses", "Dinah")
    teacher.click("Essay 1")
    teacher.click("Delete this assignment")
    teacher.press("Delete the assignment")
    teacher.sees("The assignment was deleted")
    assert not traces("courses", *NAMES)


def test_the_sample_class_has_cases(teacher):
    teacher.press("Load the sample class")
    teacher.sees("Added 8 hand-ins")
    teacher.check()
    teacher.sees("5 new cases")


def test_programs_are_noticed_and_the_page_asks(teacher):
    Course("courses/c", create=True).add("Lab")
    for at in range(8):
        write(f"class/s{at}/main.py", source("py", max(at, 1), disguise=int(at == 0)))
    teacher.page.goto(teacher.address.replace("/?", "/courses/c/assignments/1/?"))
    teacher.page.get_by_label("Choose a folder").first.set_input_files("class")
    teacher.press("Yes, they are programs")
    teacher.sees("The work is compared as programs")
    teacher.press("Check for copying")
    teacher.sees("1 new case")


def test_a_check_outlives_its_tab_and_can_be_cancelled(teacher):
    course = Course("courses/c", create=True)
    course.add("Essay 1", moodle("1.zip", week(1)))
    address = teacher.address.replace("/?", "/courses/c/assignments/1/?")
    teacher.page.goto(address)
    with course._store.writing():  # The check has to wait for this other process.
        teacher.check()
        teacher.sees("Checking…")
        teacher.page.goto("about:blank")
        teacher.page.goto(address)
        teacher.press("Cancel")
        teacher.sees("Cancelled. Nothing was lost")
    assert course.assignments()[0].checked is None


def test_the_server_listens_on_loopback_alone_and_names_a_taken_port():
    from plagcheck.web.server import _listen

    with _listen(0) as listener:
        host, port = listener.getsockname()
        run = in_process("serve", "courses", "--port", port, "--no-open")
    assert (host, listener.family) == ("127.0.0.1", socket.AF_INET)
    assert run.code == 2 and f"port {port}" in run.err and Path("courses").is_dir()
