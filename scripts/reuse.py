"""The measures of accuracy.py that class_score.py and trace_score.py take, with their bounds.

A slice is a smaller copy of a set, which those two scripts score as they would the whole.
"""

from __future__ import annotations

import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

PROGRAM = shutil.which("plagcheck", path=Path(sys.executable).parent) or "plagcheck"
Bounds = dict[str, float]  # The most for a rate of false flags, and the least for any other.
COPIES = {"ring": 1.0, "light": 1.0, "pasted-part": 0.95}
CLASS_RUNS: dict[str, Bounds] = {
    "pairs": {"found": 0.66, **COPIES, "accused-open": 0.005, "accused-reading": 0.025},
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
    for run, bounds in CLASS_RUNS.items():
        mode, *options = run.split()
        yield from scored(
            f"classes {mode}", bounds, "class_score.py", data / "classes", mode, *options
        )


def openings(data: Path, quick: bool) -> Iterator[Figure]:
    """The first 60 words of each essay stand for a short answer."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(data / "classes", Path(scratch, "classes")))
        for path in folder.glob("*/*.txt"):
            path.write_bytes(b" ".join(path.read_bytes().split()[:60]))
        bounds = {"ring": 0.95, "accused-open": 0.06, "accused-reading": 0.12}
        yield from scored("openings", bounds, "class_score.py", folder, "pairs")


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
            bounds = {"found": 0.87, "accused-open": 0.02, "accused-reading": 0.07}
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
    bounds = {"traced": 0.985, "false": 0.025} if deep else {"traced": 0.95, "false": 0.02}
    if is_sliced := quick and deep:
        bounds = {"traced": 0.95, "false": 0.1}
    return _traced(data / "model-rewrites", bounds, 20 if is_sliced else 1, deep)


def translations(data: Path, quick: bool, among_books: bool = False) -> Iterator[Figure]:
    bounds, more = (
        {"traced": 0.85 if quick or among_books else 0.92, "false": 0.04 if quick else 0.01},
        "",
    )
    if among_books:
        for path in sorted((data / "books").rglob("*.txt")):
            text = path.read_text("utf-8", errors="replace")
            more += json.dumps({"id": path.stem, "text": text}) + "\n"
    elif not quick:
        bounds |= dict.fromkeys(("ar", "de", "es", "hi", "ru", "zh", "machine"), 0.85)
    return _traced(data / "translations", bounds, 11 if quick else 1, True, more)
