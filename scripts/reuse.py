"""The measures of accuracy.py on classes, papers, rewrites and translations, with their bounds.

A slice is a smaller copy of a set, which class_score.py and trace_score.py score as the whole.
Its bounds for --deep allow one more error, in case another processor rounds differently.
"""

from __future__ import annotations

import csv
import json
import shutil
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from pan_score import run

PROGRAM = shutil.which("plagcheck", path=Path(sys.executable).parent) or "plagcheck"
Bounds = dict[str, float]  # The most for a rate of false flags, and the least for any other.
COPIES = {"ring": 1.0, "light": 1.0, "pasted-part": 0.95}
CLASS_RUNS: dict[str, Bounds] = {
    "pairs": {"found": 0.66, **COPIES, "accused-open": 0.005, "accused-reading": 0.015},
    "cohort": {"accused-open": 0.01, "accused-reading": 0.04},
    "check --option=--ignore-common=auto": {"accused-open": 0.01, "accused-reading": 0.04},
    "align": {"accused-open": 0.01, "accused-reading": 0.01},
}


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    least: float = 0
    most: float = float("inf")


def scored(label: str, bounds: Bounds, script: str, *arguments: str | Path) -> Iterator[Figure]:
    command = [sys.executable, Path(__file__).with_name(script), *arguments, "--program", PROGRAM]
    output = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
    print(f"{label}: {output}", end="", flush=True)
    figures = json.loads(output)
    for key, bound in bounds.items():
        is_false = key.startswith(("accused", "false"))
        yield Figure(f"{label}, {key}", figures[key], **{"most" if is_false else "least": bound})


def classes(data: Path, quick: bool) -> Iterator[Figure]:
    for arguments, bounds in CLASS_RUNS.items():
        mode, *options = arguments.split()
        yield from scored(
            f"classes {mode}", bounds, "class_score.py", data / "classes", mode, *options
        )


def handed_in(data: Path, quick: bool) -> Iterator[Figure]:
    bounds = {"found": 0.66, "accused-open": 0.005, "accused-reading": 0.017}
    return scored("handed-in", bounds, "class_score.py", data / "handed-in", "pairs")


def answers(data: Path, quick: bool) -> Iterator[Figure]:
    bounds = {"found": 0.97, "accused-answers": 0.005, "accused-letters": 0.01}
    return scored("answers", bounds, "class_score.py", data / "answers", "pairs")


def papers(data: Path, quick: bool) -> Iterator[Figure]:
    arguments = "paper_score.py", data / "papers"
    yield from scored("papers", {"found": 0.96, "accused": 0.01}, *arguments)
    yield from scored("papers with short pastes", {"found": 0.9}, *arguments, "--pastes")


def openings(data: Path, quick: bool) -> Iterator[Figure]:
    """The first 60 words of each essay stand for a short answer."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(data / "classes", Path(scratch, "classes")))
        for path in folder.glob("*/*.txt"):
            path.write_bytes(b" ".join(path.read_bytes().split()[:60]))
        bounds = {"ring": 0.94, "accused-open": 0.01, "accused-reading": 0.01}
        yield from scored("openings", bounds, "class_score.py", folder, "pairs")


def earlier_year(data: Path, quick: bool) -> Iterator[Figure]:
    """The own essays of each class, with those of the prompt's next class as `--index`."""
    own, tasks = defaultdict(list), {}
    with open(data / "classes/labels.csv", encoding="utf-8") as labels:
        for row in (row for row in csv.DictReader(labels) if row["kind"] == "own"):
            own[row["class"]].append(str(data / "classes" / row["class"] / row["file"]))
            tasks[row["class"]] = row["task"]
    accused, students = Counter(), Counter()
    for now, before in pairwise(sorted(own)):
        if now.rpartition("-")[0] != before.rpartition("-")[0]:
            continue
        with tempfile.TemporaryDirectory() as scratch:
            index = ["--index", str(Path(scratch, "earlier.plag"))]
            run([PROGRAM, "build", *own[before], *index])
            lines = run([PROGRAM, "pairs", *own[now], *index, "--format", "json"]).split("\n")
        flagged = [pair for pair in map(json.loads, filter(None, lines)) if pair["flagged"]]
        names = {p["a"] for p in flagged} | {p["b"] for p in flagged if not p["b_is_source"]}
        accused[tasks[now]] += len(names)
        students[tasks[now]] += len(own[now])
    for task, most in ("open", 0.005), ("reading", 0.025):
        yield Figure(f"earlier year, accused-{task}", accused[task] / students[task], most=most)


def deep_classes(data: Path, quick: bool) -> Iterator[Figure]:
    bounds = {"found": 0.92, "ordinary": 0.97, "heavy": 0.6, "reworded-part": 0.8}
    bounds |= {"accused-open": 0.01, "accused-reading": 0.035}
    with tempfile.TemporaryDirectory() as scratch:
        folder = data / "classes"
        if quick:
            header, *rows = (folder / "labels.csv").read_text("utf-8").splitlines()
            names = sorted({row.partition(",")[0] for row in rows})[::9]
            for name in names:
                shutil.copytree(folder / name, Path(scratch, name))
            kept = [header, *(row for row in rows if row.partition(",")[0] in names)]
            Path(scratch, "labels.csv").write_text("\n".join(kept), "utf-8")
            folder = Path(scratch)
            # The slice has one class on a reading, so each false flag in it is 3.3%.
            bounds = {"found": 0.93, "accused-open": 0.02, "accused-reading": 0.14}
        yield from scored(
            "deep classes", bounds, "class_score.py", folder, "pairs", "--option=--deep"
        )


def _traced(
    folder: Path, bounds: Bounds, every: int, deep: bool, more: str = ""
) -> Iterator[Figure]:
    """`more` holds records to index beside the set's sources."""
    with tempfile.TemporaryDirectory() as scratch:
        suspects = (folder / "suspects.jsonl").read_bytes().splitlines(keepends=True)
        Path(scratch, "suspects.jsonl").write_bytes(b"".join(suspects[::every]))
        sources = (folder / "sources.jsonl").read_bytes() + more.encode()
        Path(scratch, "sources.jsonl").write_bytes(sources)
        label = "deep " * deep + folder.name + " among books" * bool(more)
        yield from scored(label, bounds, "trace_score.py", scratch, *["--deep"] * deep)


def model_rewrites(data: Path, quick: bool, deep: bool = False) -> Iterator[Figure]:
    bounds = {"traced": 0.98, "false": 0.025} if deep else {"traced": 0.95, "false": 0.02}
    if is_sliced := quick and deep:
        bounds = {"traced": 0.95, "false": 0.1}
    return _traced(data / "model-rewrites", bounds, 20 if is_sliced else 1, deep)


def translations(data: Path, quick: bool, among_books: bool = False) -> Iterator[Figure]:
    bounds, more = {"traced": 0.92, "false": 0.075 if quick else 0.01}, ""
    if among_books:
        bounds = {"traced": 0.85, "false": 0.04}
        for path in sorted((data / "books").rglob("*.txt")):
            text = path.read_text("utf-8", errors="replace")
            more += json.dumps({"id": path.stem, "text": text}) + "\n"
    elif not quick:
        bounds |= dict.fromkeys(("ar", "de", "es", "hi", "ru", "zh", "machine"), 0.85)
    return _traced(data / "translations", bounds, 11 if quick else 1, True, more)
