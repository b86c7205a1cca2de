"""The public sets as trials: suspects, their sources, and which matches between them are true."""

from __future__ import annotations

import csv
import json
import random
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import combinations, islice
from pathlib import Path

from pan_score import read_xml

from plagcheck import Document
from plagcheck.readers.decoding import decode

OPENING_WORDS = 60, 35, 110  # for each of a prompt's classes
# Takes the two names and the suspect's span. None leaves a match out, as neither true nor false.
Truth = Callable[[str, str, int, int], bool | None]


@dataclass(frozen=True)
class Trial:
    """`mode` is the command. `topic` names what validation leaves out together."""

    data: str
    topic: str
    mode: str
    suspects: list[Document]
    truth: Truth
    sources: list[Document] = field(default_factory=list)  # for align: each suspect's own


def _read(path: Path, name: str | None = None) -> Document:
    return Document(name or path.name, decode(path.read_bytes())[0])


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _records(path: Path, most: int | None = None) -> list[dict]:
    with path.open(encoding="utf-8") as lines:
        return [json.loads(line) for line in islice(lines, most)]


def _opening(document: Document, words: int) -> Document:
    return Document(document.name, " ".join(document.text.split()[:words]))


def classes(data: Path) -> Iterator[Trial]:
    rows = {f"{r['class']}/{r['file']}": r for r in _rows(data / "classes/labels.csv")}
    family = {name: f"{r['class']}/{r['source'] or r['file']}" for name, r in rows.items()}
    essays = {name: _read(data / "classes" / name, name) for name in rows}

    def truth(suspect: str, source: str, start: int, end: int) -> bool | None:
        if family[suspect] != family[source]:
            return False
        # Where only a part was planted, a match over the whole essay is mostly wrong.
        is_part = any(rows[name]["kind"].endswith("part") for name in (suspect, source))
        return None if is_part and end - start > 0.6 * len(essays[suspect].text) else True

    prompts: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for name, row in rows.items():
        prompts[row["class"].rpartition("-")[0]][row["class"]].append(name)
    for prompt, groups in prompts.items():
        pairs = []
        for group, names in groups.items():
            yield Trial("classes", prompt, "pairs", [essays[name] for name in names], truth)
            own = [name for name in names if rows[name]["kind"] == "own"]
            pairs += random.Random(f"fit {group}").sample(list(combinations(own, 2)), 60)
            pairs += [(name, family[name]) for name in names if name not in own]
        for names, words in zip(groups.values(), OPENING_WORDS):
            # Short answers share their topic's terms more densely than essays do.
            whole = [name for name in names if rows[name]["kind"] in ("own", "ring", "light")]
            openings = [_opening(essays[name], words) for name in whole]
            yield Trial("openings", prompt, "pairs", openings, truth)
            yield Trial("opening pairs", prompt, "align", openings, truth, openings[1:])
        cohort = [essays[name] for names in groups.values() for name in names]
        yield Trial("cohorts", prompt, "check", cohort, truth, cohort)
        suspects, sources = ([essays[name] for name in side] for side in zip(*pairs))
        yield Trial("class pairs", prompt, "align", suspects, truth, sources)


def short_answers(data: Path) -> Iterator[Trial]:
    folder, rows = data / "short-answers", _rows(data / "short-answers/labels.csv")
    honest = {row["file"] for row in rows if row["category"] == "non"}
    articles = [_read(path) for path in sorted((folder / "sources").iterdir())]
    for task in sorted({row["task"] for row in rows}):
        answers = [_read(folder / "answers" / r["file"]) for r in rows if r["task"] == task]
        own = [each for each in answers if each.name in honest]
        yield Trial(
            "short answers", task, "check", answers, lambda a, *_: a not in honest, articles
        )
        yield Trial("classmates", task, "pairs", own, lambda *_: False)


def paraphrases(data: Path) -> Iterator[Trial]:
    rewrites, originals = (
        [_read(path) for path in sorted((data / "paraphrases" / name).iterdir())]
        for name in ("rewrites", "originals")
    )
    # Some originals overlap, so a match with another one need not be false.
    yield Trial("paraphrases", "", "check", rewrites, lambda a, b, *_: a == b or None, originals)
    yield Trial("rewrite pairs", "", "align", rewrites[::4], lambda *_: True, originals[::4])


def traced(data: Path, name: str) -> Iterator[Trial]:
    sources = [Document(r["id"], r["text"]) for r in _records(data / name / "sources.jsonl")]
    records = _records(data / name / "suspects.jsonl")
    origin = {str(record["id"]): record["source"] for record in records}
    suspects = [Document(str(record["id"]), record["text"]) for record in records]
    yield Trial(name, "", "check", suspects, lambda a, b, *_: origin[a] == b, sources)


def traced_pairs(trial: Trial) -> Trial:
    """Each suspect with its source and with the next one, which is often on the same subject."""
    pairs = [
        (suspect, source)
        for suspect in trial.suspects
        for at, origin in enumerate(trial.sources)
        if trial.truth(suspect.name, origin.name, 0, 0)
        for source in trial.sources[at : at + 2]
    ]
    suspects, sources = map(list, zip(*pairs))
    return replace(trial, mode="align", suspects=suspects, sources=sources)


def pan(data: Path) -> Iterator[Trial]:
    corpus, cases = data / "pan13-train", {}
    for folder in sorted(corpus.glob("0*")):
        for pair in map(tuple, map(str.split, (folder / "pairs").read_text().splitlines())):
            cases[pair] = [ours for ours, _ in read_xml(folder, pair, "plagiarism")]

    def truth(suspect: str, source: str, start: int, end: int) -> bool | None:
        if (suspect, source) not in cases:
            return None
        inside = sum(max(0, min(end, b) - max(start, a)) for a, b in cases[suspect, source])
        return inside > 0 if inside == 0 or 2 * inside > end - start else None

    def read(side: str, names: list[str]) -> list[Document]:
        return [
            Document(name, (corpus / side / name).read_bytes().decode("utf-8-sig"))
            for name in names
        ]

    suspects, sources = map(list, zip(*sorted(cases)[::3]))
    yield Trial("PAN align", "", "align", read("susp", suspects), truth, read("src", sources))
    suspects = sorted({suspect for suspect, _ in cases})[1::8]
    sources = sorted({source for suspect, source in cases if suspect in suspects})
    yield Trial("PAN search", "", "check", read("susp", suspects), truth, read("src", sources))


def unrelated(data: Path) -> Iterator[Trial]:
    """Later pages of books against their first halves, and reviews against other reviews."""
    books = [_read(path) for path in sorted((data / "books").rglob("*.txt"))[::2]]
    halves = [Document(book.name, book.text[: len(book.text) // 2]) for book in books]
    pages = [
        Document(f"{tenth}-{book.name}", book.text[len(book.text) * tenth // 10 :][:4000])
        for book in books
        for tenth in (8, 9)
    ]
    yield Trial("later pages", "", "check", pages, lambda *_: False, halves)
    records = _records(data / "reviews/imdb.jsonl", 11_000)
    reviews = [Document(str(at), record["reviewText"]) for at, record in enumerate(records)]

    def truth(suspect: str, source: str, start: int, end: int) -> bool | None:
        return False if end - start < 300 else None  # some reviews were posted twice

    yield Trial("reviews", "", "check", reviews[10_000:], truth, reviews[:10_000])


def trials(data: Path) -> Iterator[Trial]:
    for some in classes, short_answers, paraphrases, pan, unrelated:
        yield from some(data)
    yield from traced(data, "model-rewrites")


def deep_trials(data: Path) -> Iterator[Trial]:
    """Fewer, as the sentence model is slow."""
    yield from (trial for trial in classes(data) if not trial.data.startswith("opening"))
    yield from short_answers(data)
    for trial in *paraphrases(data), *unrelated(data):
        step = 1 if trial.mode == "align" else 5
        yield replace(trial, data=f"some {trial.data}", suspects=trial.suspects[::step])
    for name in "translations", "model-rewrites":
        for trial in traced(data, name):
            yield trial
            yield traced_pairs(replace(trial, suspects=trial.suspects[::2]))
