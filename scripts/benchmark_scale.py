"""How building, checking and adding grow with the corpus.

    python scripts/benchmark_scale.py DATA

DATA/books holds about 100 MB of plain text. From it come ten times as much text, 500,000 short
records and one 200 MB document, in a scratch folder that needs about 10 GB.
Exit 1 means that a limit is missed.
"""

from __future__ import annotations

import argparse
import json
import string
import sys
import tempfile
from collections.abc import Iterator, Sequence
from itertools import count, islice
from pathlib import Path

from measuring import PLAGCHECK, Measured, Table, in_turns, measure

GROWTH = 10
RECORDS, RECORD_WORDS = 500_000, 35
BUILD_LIMIT, CHECK_LIMIT, ADD_LIMIT, MEGABYTE_LIMIT = 12, 1.5, 0.2, 2000
QUICK_ROUNDS = 9


def enciphered(text: bytes, turn: int) -> bytes:
    """The text with its alphabet turned: the same word lengths and repeats, but new n-grams."""
    lower, upper = string.ascii_lowercase, string.ascii_uppercase
    turned = lower[turn:] + lower[:turn] + upper[turn:] + upper[:turn]
    return text.translate(bytes.maketrans((lower + upper).encode(), turned.encode()))


def words_of(book: Path, turn: int) -> list[str]:
    return enciphered(book.read_bytes(), turn).decode(errors="replace").split()


def write_copies(books: Sequence[Path], folder: Path) -> None:
    for turn in range(GROWTH):
        (folder / str(turn)).mkdir(parents=True)
        for book in books:
            (folder / str(turn) / book.name).write_bytes(enciphered(book.read_bytes(), turn))


def short_texts(books: Sequence[Path]) -> Iterator[str]:
    for turn in count():
        for book in books:
            words = words_of(book, turn % 26)
            for at in range(0, len(words), RECORD_WORDS):
                yield " ".join(words[at : at + RECORD_WORDS])


def write_records(books: Sequence[Path], path: Path, records: int) -> Path:
    with path.open("w", encoding="utf-8") as out:
        for number, text in enumerate(islice(short_texts(books), records)):
            out.write(json.dumps({"id": number, "text": text}) + "\n")
    return path


def write_long_document(books: Sequence[Path], path: Path) -> Path:
    with path.open("wb") as out:
        for turn in range(2):
            out.writelines(enciphered(book.read_bytes(), turn) for book in books)
    return path


def write_essay(books: Sequence[Path], path: Path, turn: int) -> Path:
    """1,000 words: half from a book that every corpus here holds, and half from none."""
    book = next((each for each in books if each.stat().st_size > 20_000), books[0])
    copied, fresh = words_of(book, 0)[1000:1500], words_of(book, turn)[2000:2500]
    path.write_text(" ".join(copied + fresh), encoding="utf-8")
    return path


def index_of(corpus: Path) -> Path:
    return corpus.with_name(f"{corpus.name}.plag")


def building(corpus: Path) -> list[str | Path]:
    return [PLAGCHECK, "build", corpus, "--index", index_of(corpus), "--format", "json"]


def checks(suspect: Path, corpora: Sequence[Path], rounds: int) -> list[Measured]:
    command = [PLAGCHECK, "check", suspect, "--format", "json", "--index"]
    runs = in_turns([[*command, index_of(corpus)] for corpus in corpora], rounds)
    for corpus, run in zip(corpora, runs):
        if json.loads(run.output)["score"] < 0.4:
            sys.exit(f"the index of {corpus.name} misses the copied half of the suspect")
    return runs


def growth(
    table: Table,
    labels: tuple[str, str],
    corpora: tuple[Path, Path],
    builds: Sequence[Measured],
    suspect: Path,
) -> None:
    small, large = builds
    against = f"{labels[1]} against {labels[0]}"
    table.ratio(f"build {against}", large.seconds, small.seconds, BUILD_LIMIT)
    table.memory(f"build {labels[1]}", large, MEGABYTE_LIMIT)
    before, after = checks(suspect, corpora, QUICK_ROUNDS)
    table.ratio(f"check {against}", after.seconds, before.seconds, CHECK_LIMIT)


def run(books: Sequence[Path], records: int, rounds: int, scratch: Path) -> bool:
    table, megabytes = Table(), sum(book.stat().st_size for book in books) / 1e6
    suspect, copies = write_essay(books, scratch / "suspect.txt", 25), scratch / "copies"

    write_copies(books, copies)
    labels = f"{megabytes:,.0f} MB", f"{GROWTH * megabytes:,.0f} MB"
    first, essay = copies / "0", write_essay(books, scratch / "essay.txt", 20)
    adding: list[str | Path] = [PLAGCHECK, "add", essay, "--index", index_of(first)]
    small, added, large = in_turns([building(first), adding, building(copies)], rounds)
    growth(table, labels, (first, copies), (small, large), suspect)
    job = f"add one essay against build, {labels[0]}"
    table.ratio(job, added.seconds, small.seconds, ADD_LIMIT)

    few, many = (
        write_records(books, scratch / f"{n}.jsonl", n) for n in (records // GROWTH, records)
    )
    builds = in_turns([building(few), building(many)], rounds)
    growth(table, (f"{records // GROWTH:,}", f"{records:,} records"), (few, many), builds, suspect)

    document = write_long_document(books, scratch / "long.txt")
    label = f"one {2 * megabytes:,.0f} MB document"
    table.memory(f"build {label}", measure(building(document)), MEGABYTE_LIMIT)
    table.memory(f"check against {label}", checks(suspect, [document], 1)[0], MEGABYTE_LIMIT)

    print()
    for label, built in zip(labels, (small, large)):
        facts = json.loads(built.output)
        print(
            f"{label}: {facts['distinct_ngrams']:,} distinct n-grams, an index of "
            f"{facts['bytes'] / 1e6:,.0f} MB, built in {built.megabytes:,.0f} MB of memory"
        )
    return table.missed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("data", type=Path, help="the folder that holds books/")
    parser.add_argument("--scale", type=float, default=1, help="a share of every size, for a trial")
    parser.add_argument("--rounds", type=int, default=3, help="builds of each corpus")
    parser.add_argument("--scratch", type=Path, help="where to work, if not the temporary folder")
    arguments = parser.parse_args()
    books = sorted((arguments.data / "books").rglob("*.txt"))
    if not books:
        parser.error(f"no .txt files in {arguments.data / 'books'}")
    if not 0.01 <= arguments.scale <= 1 or arguments.rounds < 1:
        parser.error("--scale is from 0.01 to 1, and --rounds is at least 1")
    books = books[: max(1, round(len(books) * arguments.scale))]
    with tempfile.TemporaryDirectory(dir=arguments.scratch) as scratch:
        return run(books, round(RECORDS * arguments.scale), arguments.rounds, Path(scratch))


if __name__ == "__main__":
    sys.exit(main())
