#!/usr/bin/env python3
"""Measure detection through the installed command, and exit 1 if a figure misses its bound.

    accuracy.py DATA [MEASURE...] [--quick]

DATA holds the public sets that docs/accuracy.md names, a folder each. `--quick` takes a slice
of the large ones, against bounds of its own. The measures that begin with `deep` need that extra,
and run only if they are named.
"""

from __future__ import annotations

import argparse
import csv
import json
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from itertools import combinations, islice
from pathlib import Path

import reuse
from contamination import reworded_items
from pan_score import run
from quizzes import quizzes
from reuse import Figure

PLAGCHECK = [sys.executable, "-m", "plagcheck"]
# For each row of pan_score.py: the least plagdet on the whole corpus, and on the quick slice.
# The slice's bounds lie just under what it measures, so that a drop fails.
PAN_BOUNDS = {
    "align": {
        "02-no-obfuscation": (0.98, 0.98),
        "03-random-obfuscation": (0.90, 0.89),
        "04-translation-obfuscation": (0.90, 0.925),
        "05-summary-obfuscation": (0.62, 0.6),
        "all": (0.93, 0.925),
    },
    "search": {"all": (0.93, 0.925)},
}


def check(sources: list[Path], suspects: list[Path], *options: str) -> list[dict]:
    with tempfile.TemporaryDirectory() as scratch:
        index = ["--index", str(Path(scratch, "index.plag")), *options]
        run([*PLAGCHECK, "build", *map(str, sources), *index])
        output = run([*PLAGCHECK, "check", *map(str, suspects), *index, "--format", "json"])
    return [json.loads(line) for line in output.split("\n") if line]


def pan(data: Path, quick: bool, mode: str) -> Iterator[Figure]:
    scorer = [sys.executable, str(Path(__file__).with_name("pan_score.py"))]
    options = ["--program", shlex.join(PLAGCHECK), "--every", "5" if quick else "1"]
    command = [*scorer, str(data / "pan13-train"), mode, *options]
    output = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
    print(output, end="")
    scores = dict(re.findall(r"^(\S+) +plagdet=(\S+)", output, re.MULTILINE))
    for kind, bounds in PAN_BOUNDS[mode].items():
        yield Figure(f"PAN {mode} plagdet, {kind}", float(scores[kind]), bounds[quick])


def labels_in(folder: Path) -> list[dict[str, str]]:
    with open(folder / "labels.csv", encoding="utf-8") as labels:
        return list(csv.DictReader(labels))


def short_answers(data: Path, quick: bool) -> Iterator[Figure]:
    folder = data / "short-answers"
    is_honest = {row["file"]: row["category"] == "non" for row in labels_in(folder)}
    results = check([folder / "sources"], [folder / "answers"])
    flagged = [is_honest[Path(each["document"]).name] for each in results if each["flagged"]]
    honest = sum(is_honest.values())
    yield Figure(f"copied answers flagged, of {len(is_honest) - honest}", flagged.count(False), 28)
    yield Figure(f"honest answers flagged, of {honest}", flagged.count(True), most=0)


def classmates(data: Path, quick: bool) -> Iterator[Figure]:
    """Honest answers to one question, written from the same course notes."""
    folder = data / "short-answers"
    honest = [row for row in labels_in(folder) if row["category"] == "non"]
    files = [str(folder / "answers" / row["file"]) for row in honest]
    output = run([*PLAGCHECK, "pairs", *files, "--format", "json"])
    flagged = sum(json.loads(line)["flagged"] for line in output.split("\n") if line)
    total = sum(a["task"] == b["task"] for a, b in combinations(honest, 2))
    yield Figure(f"pairs of honest answers to one question flagged, of {total}", flagged, most=1)


def authors(data: Path, quick: bool) -> Iterator[Figure]:
    """One author's later pages against the earlier ones: the same names, topic and style."""
    paths = sorted((data / "books").rglob("*.txt"))[:: 10 if quick else 1]
    paths += [data / "texts/commedia.txt", data / "texts/shakespeare.txt"]
    with tempfile.TemporaryDirectory() as scratch:
        earlier, later = Path(scratch, "earlier"), Path(scratch, "later")
        earlier.mkdir(), later.mkdir()
        for path in paths:
            text = path.read_text(encoding="utf-8", errors="replace")
            (earlier / path.name).write_text(text[: len(text) // 2], encoding="utf-8")
            for tenth in 6, 7:
                page = text[len(text) * tenth // 10 :][:4000]
                (later / f"{tenth}-{path.name}").write_text(page, encoding="utf-8")
        results = check([earlier], [later])
    reworded = sum(
        sum(p["words"] for p in each["passages"] if p["kind"] == "reworded") > each["words"] / 10
        for each in results
    )
    name = f"later pages flagged as rewording the earlier, of {len(results)}"
    yield Figure(name, reworded / len(results), most=0.02)


def paraphrases(data: Path, quick: bool) -> Iterator[Figure]:
    results = check([data / "paraphrases/originals"], [data / "paraphrases/rewrites"])
    traced = sum(
        each["flagged"]
        and Path(each["document"]).name in {Path(s["source"]).name for s in each["sources"]}
        for each in results
    )
    yield Figure(
        f"rewrites traced to their original, of {len(results)}", traced / len(results), 0.84
    )


def unrelated(data: Path, quick: bool, deep: bool = False) -> Iterator[Figure]:
    count = ((2000, 1000), (500, 40))[deep][quick]
    books = sorted((data / "books").rglob("*.txt"))[:: 5 if quick else 1]
    with tempfile.TemporaryDirectory() as scratch, open(data / "reviews/imdb.jsonl", "rb") as lines:
        reviews = Path(scratch, "imdb.jsonl")
        reviews.write_bytes(b"".join(islice(lines, count)))
        results = check(books, [reviews], *["--deep"] * deep)
    share = sum(each["flagged"] for each in results) / len(results)
    yield Figure(
        f"reviews flagged against {len(books)} books, of {len(results)}", share, most=0.005
    )


def languages(data: Path, quick: bool) -> Iterator[Figure]:
    """In each translation, an article from the first half is pasted into the second."""
    paths, found, scores = sorted((data / "texts/udhr").glob("*.txt")), 0, []
    for path in paths:
        parts = re.split(r"\n\s*\n", path.read_text(encoding="utf-8"))
        half = len(parts) // 2
        article, own = max(parts[2:half], key=len).strip(), "\n\n".join(parts[half:])
        own += "\n\n0"  # Articles end alike, which would rightly lengthen the passage.
        texts = ["\n\n".join(parts[:half]), own, f"{own}\n{article}", f"{own}\n{article.upper()}"]
        with tempfile.TemporaryDirectory() as scratch:
            files = [Path(scratch, f"{number}.txt") for number in range(len(texts))]
            for file, text in zip(files, texts):
                file.write_text(text, encoding="utf-8", newline="")
            honest, *copied = check(files[:1], files[1:])
        scores.append(honest["score"])
        for result, text in zip(copied, texts[2:]):
            # An edge may leave out a closing mark, or take in the line break before the heading.
            found += any(
                abs(each["start"] - len(own)) <= 2 and len(text) - each["end"] <= 2
                for each in result["passages"]
            )
    yield Figure(f"pasted articles found in place, of {2 * len(paths)}", found, 2 * len(paths))
    yield Figure("highest score of one half against the other", max(scores), most=0.1)


# For each set of programs: the least precision, the least share found, and the most accused.
CODE_BOUNDS = {
    "homework": (0.70, 0.50, 0.07),
    "conplag": (0.93, 0.45, 0.01),
    "soco": (0.94, 0.55, 0.05),
    "insert": (0.99, 0.95, 0.05),
    "refactor": (0.97, 0.70, 0.01),
    "gptobf": (0.75, 0.60, 0.05),
    "tiny-c": (None, None, 0.01),
    "tiny-python": (None, None, 0.01),
}
QUICK_CODE_SETS = ("conplag", "soco", "refactor", "tiny-python")


def programs(data: Path, quick: bool) -> Iterator[Figure]:
    names = QUICK_CODE_SETS if quick else tuple(CODE_BOUNDS)
    scorer = [sys.executable, str(Path(__file__).with_name("code_score.py"))]
    figures = json.loads(run([*scorer, str(data / "code"), *names, "--program", reuse.PROGRAM]))
    for name in names:
        *floors, most = CODE_BOUNDS[name]
        for key, least in zip(("precision", "found"), floors):
            if least:
                yield Figure(f"code, {name}, {key}", figures[name][key], least)
        yield Figure(f"code, {name}, accused", figures[name]["accused"], most=most)


# For each way to run: the least share found, and the most accused.
PROJECT_BOUNDS = {"defaults": (0.85, 0.03), "template": (0.90, 0.02)}


def projects(data: Path, quick: bool) -> Iterator[Figure]:
    scorer = [sys.executable, str(Path(__file__).with_name("project_score.py"))]
    figures = json.loads(run([*scorer, str(data / "projects"), "--program", reuse.PROGRAM]))
    for name, (least, most) in PROJECT_BOUNDS.items():
        yield Figure(f"projects, {name}, authors", figures[name]["authors"], 1)
        yield Figure(f"projects, {name}, found", figures[name]["found"], least)
        yield Figure(f"projects, {name}, accused", figures[name]["accused"], most=most)


MEASURES = {
    "pan-align": lambda data, quick: pan(data, quick, "align"),
    "pan-search": lambda data, quick: pan(data, quick, "search"),
    "short-answers": short_answers,
    "classmates": classmates,
    "authors": authors,
    "paraphrases": paraphrases,
    "unrelated": unrelated,
    "languages": languages,
    "classes": reuse.classes,
    "handed-in": reuse.handed_in,
    "answers": reuse.answers,
    "papers": reuse.papers,
    "quizzes": quizzes,
    "code": programs,
    "projects": projects,
    "openings": reuse.openings,
    "earlier-year": reuse.earlier_year,
    "model-rewrites": reuse.model_rewrites,
    "reworded-items": reworded_items,
}
DEEP_MEASURES = {
    "deep-classes": reuse.deep_classes,
    "deep-model-rewrites": partial(reuse.model_rewrites, deep=True),
    "deep-translations": reuse.translations,
    "deep-translations-among-books": partial(reuse.translations, among_books=True),
    "deep-translated-items": partial(reworded_items, deep=True),
    "deep-unrelated": partial(unrelated, deep=True),
}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    measures = MEASURES | DEEP_MEASURES
    parser.add_argument("data", type=Path)
    parser.add_argument("measures", nargs="*", help=f"any of: {', '.join(measures)}")
    parser.add_argument("--quick", action="store_true")
    args = parser.parse_intermixed_args()
    if unknown := set(args.measures) - set(measures):
        parser.error(f"no such measure: {', '.join(sorted(unknown))}")
    missed = 0
    for name in args.measures or MEASURES:
        for figure in measures[name](args.data, args.quick):
            is_met = figure.least <= figure.value <= figure.most
            bound = f"at least {figure.least}" if figure.least else f"at most {figure.most}"
            print(f"{'ok' if is_met else 'MISSED':7}{figure.name}: {figure.value:.4g} ({bound})")
            missed += not is_met
    sys.exit(1 if missed else 0)


if __name__ == "__main__":
    main()
