"""The measure of accuracy.py on quizzes: sheets of five questions, made from the set `answers`.

Each class of that set is one question, and a student is one real answer from each of five classes.
Some students then have three answers replaced by a classmate's, with about one word in seven
dropped or exchanged.
"""

from __future__ import annotations

import csv
import json
import random
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from pan_score import run
from reuse import PROGRAM, Figure

QUESTIONS, COPIED_ANSWERS, COPIERS, EDIT_RATE = 5, 3, 5, 0.15
Sheet = list[list[str]]  # the answers of each student


def own_answers(folder: Path) -> dict[str, list[str]]:
    classes = defaultdict(list)
    with open(folder / "labels.csv", encoding="utf-8") as labels:
        for row in csv.DictReader(labels):
            if row["kind"] == "own":
                path = folder / row["class"] / row["file"]
                classes[row["class"]].append(path.read_text(encoding="utf-8").strip())
    return classes


def edited(answer: str, vocabulary: list[str], chance: random.Random) -> str:
    words = []
    for word in answer.split():
        if chance.random() >= EDIT_RATE:
            words.append(word)
        elif chance.random() < 0.5:
            words.append(chance.choice(vocabulary))
    return " ".join(words)


def make_sheets(folder: Path, rounds: int) -> Iterator[tuple[str, Sheet, dict[int, int]]]:
    """Each sheet with the name of its first class, and the source of each student who copied."""
    classes = own_answers(folder)
    # This order puts different prompts of one collection beside each other.
    names = sorted(classes, key=lambda name: (name.split("-")[0], name.split("-")[-1], name))
    for seed in range(rounds):
        chance = random.Random(seed)
        for first in range(0, len(names) - QUESTIONS + 1, QUESTIONS):
            columns = [classes[name] for name in names[first + seed % 2 :][:QUESTIONS]]
            sheet = [list(row) for row in zip(*(chance.sample(c, len(c)) for c in columns))]
            chosen = chance.sample(range(len(sheet)), 2 * COPIERS)
            sources = dict(zip(chosen[:COPIERS], chosen[COPIERS:]))
            for copier, source in sources.items():
                for question in chance.sample(range(QUESTIONS), COPIED_ANSWERS):
                    vocabulary = " ".join(columns[question]).split()
                    sheet[copier][question] = edited(sheet[source][question], vocabulary, chance)
            yield names[first], sheet, sources


def write_sheet(path: Path, sheet: Sheet) -> None:
    with open(path, "w", encoding="utf-8", newline="") as file:
        header = ["Name", *(f"Response {number + 1}" for number in range(QUESTIONS))]
        csv.writer(file).writerows([header, *([f"s{at}", *row] for at, row in enumerate(sheet))])


def quizzes(data: Path, quick: bool) -> Iterator[Figure]:
    """A student is honest unless they copied. A source is accused if flagged with anyone else."""
    counts = Counter[str]()
    with tempfile.TemporaryDirectory() as scratch:
        for _, sheet, sources in make_sheets(data / "answers", 1 if quick else 4):
            write_sheet(path := Path(scratch, "quiz.csv"), sheet)
            lines = run([PROGRAM, "pairs", str(path), "--format", "json"]).splitlines()
            pairs = [pair for pair in map(json.loads, lines) if pair.get("flagged")]
            flagged = {
                frozenset(int(p[key][1:]) for key in ("a_author", "b_author")) for p in pairs
            }
            planted = set(map(frozenset, sources.items()))
            counts["found"] += len(flagged & planted)
            counts["copiers"] += len(sources)
            counts["accused"] += len(set().union(*flagged - planted) - sources.keys())
            counts["honest"] += len(sheet) - len(sources)
    found, copiers, accused, honest = (counts[k] for k in ("found", "copiers", "accused", "honest"))
    yield Figure(f"quizzes, students who copied flagged, of {copiers}", found / copiers, 0.95)
    yield Figure(f"quizzes, honest students flagged, of {honest}", accused / honest, most=0.01)
