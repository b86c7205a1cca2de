"""Checking a course again, with one late hand-in, and opening its pages.

    python scripts/benchmark_course.py DATA [--deep] [--students N]

The five assignments have the essays of DATA/classes. More than 300 students get the same essays
with the alphabet turned. The pages need Chromium and Playwright.
Exit 1 means that a limit is missed.
"""

from __future__ import annotations

import argparse
import json
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmark_scale import enciphered
from measuring import PLAGCHECK, Table, measure, row

ASSIGNMENTS, STUDENTS = 5, 300
AGAIN_LIMIT, LATE_LIMIT, PAGE_SECONDS = 0.1, 0.25, 1.5


def essays_in(classes: Path) -> list[bytes]:
    """The 900 on one prompt, and then those on other prompts."""
    with (classes / "cohort.jsonl").open(encoding="utf-8") as lines:
        texts = [json.loads(line)["text"].encode() for line in lines]
    others = (path for path in sorted(classes.glob("*/*.txt")) if "venus" not in path.parent.name)
    return texts + [path.read_bytes() for path in others if path.stem.isdigit()]


def write_hand_in(folder: Path, student: int, text: bytes) -> Path:
    path = folder / f"Student {student}_{student}_assignsubmission_file" / "essay.txt"
    path.parent.mkdir(parents=True)
    path.write_bytes(text)
    return folder


def seconds_to_open(courses: Path) -> dict[str, float]:
    """The median of three visits, from the request until the page shows its list."""
    from playwright.sync_api import sync_playwright

    command = [PLAGCHECK, "serve", courses, "--port", "0", "--no-open"]
    pages = {"course": ("", "table"), "assignment": ("assignments/3/", "#who")}
    pages["overview of cases"] = "assignments/3/cases", "#screen h1"
    with (
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server,
        sync_playwright() as playwright,
    ):
        try:
            assert server.stdout
            address = server.stdout.readline().decode().split()[-1]
            page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
            page.set_default_timeout(300_000)
            page.goto(address)

            def visit(path: str, shown: str) -> float:
                started = time.perf_counter()
                page.goto(f"{address.partition('?')[0]}courses/course/{path}")
                page.wait_for_selector(shown)
                return time.perf_counter() - started

            return {
                name: statistics.median(visit(*at) for _ in range(3)) for name, at in pages.items()
            }
        finally:
            server.terminate()


def run(essays: list[bytes], students: int, deep: bool, scratch: Path) -> bool:
    table, course = Table(), scratch / "courses/course"
    adding, checking = [PLAGCHECK, "course", "add", course], [PLAGCHECK, "course", "check", course]
    checking += ["--deep"] * deep
    for number in range(ASSIGNMENTS):
        for student in range(students):
            turn, at = divmod(student, STUDENTS)
            text = enciphered(essays[number * STUDENTS + at], turn)
            write_hand_in(scratch / str(number), student + 1, text)
        measure([*adding, f"Essay {number + 1}", scratch / str(number)])
    first, label = measure(checking), f"{ASSIGNMENTS} assignments of {students:,}"
    row(f"first check of {label}", f"{first.seconds:.1f} s", f"{first.megabytes:,.0f} MB", "", "")
    table.ratio("again, unchanged", measure(checking).seconds, first.seconds, AGAIN_LIMIT)
    for number in 0, ASSIGNMENTS - 1:
        late = write_hand_in(scratch / f"late-{number}", students + 1, essays[-1 - number])
        seconds = (
            measure([*adding, f"Essay {number + 1}", late]).seconds + measure(checking).seconds
        )
        table.ratio(f"add and check a late Essay {number + 1}", seconds, first.seconds, LATE_LIMIT)
    for name, seconds in seconds_to_open(course.parent).items():
        table.ratio(f"open the {name}", seconds, PAGE_SECONDS * max(1, students / STUDENTS), 1)
    return table.missed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("data", type=Path, help="the folder that holds classes/")
    parser.add_argument("--students", type=int, default=STUDENTS, help="in each assignment")
    parser.add_argument("--deep", action="store_true")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        essays = essays_in(arguments.data / "classes")
        return run(essays, arguments.students, arguments.deep, Path(scratch))


if __name__ == "__main__":
    sys.exit(main())
