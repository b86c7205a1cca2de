#!/usr/bin/env python3
"""Speed, memory and size beside the peers, each as a whole process, in one run.

    benchmark.py DATA [build] [scripts] [pairs] [cohort] [papers] [code] [ring] [dupes] [deep]

DATA holds the public sets that docs/benchmarks.md names. Needs the extras `bench` and `deep`.
Exit 1 means that a target is missed.
"""

from __future__ import annotations

import argparse
import json
import random
import sys
import tempfile
from pathlib import Path

from measuring import BARE_START, PLAGCHECK, Command, Table, in_turns, measure

PEERS = [sys.executable, Path(__file__).with_name("peers.py")]
START_ROUNDS = 21
SCRIPT_BYTES = 30_000_000
# Loads the model, and embeds each sentence of the given files once, on all cores.
_EMBED = r"""
import pathlib, re, sys
from plagcheck.meaning.model import open_model
files = [path for folder in sys.argv[1:] for path in pathlib.Path(folder).iterdir()]
open_model().embed(re.split(r"(?<=[.!?])\s+", " ".join(path.read_text() for path in files)))
"""


def words_of(path: Path) -> list[str]:
    return path.read_text(encoding="utf-8", errors="replace").split()


def reviews(path: Path) -> list[str]:
    with path.open(encoding="utf-8") as lines:
        return [json.loads(line)["reviewText"] for line in lines]


def start_up(table: Table, job: str, command: Command) -> str:
    ours, bare = in_turns([command, BARE_START], START_ROUNDS)
    table.ratio(f"{job}, against importing numpy and click", ours.seconds, bare.seconds, 2.5)
    return ours.output


def half_copied(data: Path, scratch: Path) -> Path:
    """1,000 words, of which the last 500 are from the middle book."""
    books, suspect = sorted((data / "books").rglob("*.txt")), scratch / "suspect.txt"
    own = " ".join(reviews(data / "reviews/imdb.jsonl")[:20]).split()[:500]
    suspect.write_text(" ".join(own + words_of(books[len(books) // 2])[2000:2500]), "utf-8")
    return suspect


def build(table: Table, data: Path, scratch: Path, rounds: int) -> None:
    folder = data / "books"
    books = sorted(folder.rglob("*.txt"))

    def building(name: str, jobs: int, *options: str) -> Command:
        return [PLAGCHECK, "build", folder, "-i", scratch / name, "--jobs", str(jobs), *options]

    for kind, targets in ("counting", (2.5, 4)), ("bloom", (2, 3)):
        commands = [building(kind, jobs, "--filter", kind, "--filter-only") for jobs in (1, 2)]
        commands += [building("full", 2)] if kind == "counting" else []
        peer, one, two, *full = in_turns([[*PEERS, kind, folder], *commands], rounds)
        table.faster(f"filter-only {kind}, one core, against its peer", one, peer, targets[0])
        table.faster(f"filter-only {kind}, two cores", two, peer, targets[1])
        for run in full:
            table.faster("default build, two cores, against the counting peer", run, peer, 1.5)
            table.memory("default build", run, 1000)
    text = sum(book.stat().st_size for book in books)
    for job, name, most in ("full index", "full", 2.5), ("filter-only bloom", "bloom", 0.25):
        size = (scratch / name).stat().st_size
        sizes = f"{size / 1e6:.0f} MB against {text / 1e6:.0f} MB"
        table.at_most(f"size of the {job}, against the text", sizes, size / text, most)
    command = [PLAGCHECK, "check", half_copied(data, scratch), "-i", scratch / "full"]
    if books[len(books) // 2].name not in start_up(table, "check 1,000 words", command):
        sys.exit("the check missed the copied half")


def scripts(table: Table, data: Path, scratch: Path, rounds: int) -> None:
    """The same number of bytes in each language: the lines of one text, shuffled."""
    commands = {}
    for path in sorted((data / "texts/udhr").glob("*.txt")):
        lines, choices = path.read_bytes().splitlines(keepends=True), random.Random(0).choices
        (folder := scratch / path.stem).mkdir()
        for number in range(100):
            count = SCRIPT_BYTES // 100 * len(lines) // path.stat().st_size
            (folder / f"{number}.txt").write_bytes(b"".join(choices(lines, k=count)))
        options = ["--filter-only", "--jobs", "1", "-i", scratch / "script.plag"]
        commands[path.stem] = [PLAGCHECK, "build", folder, *options]
    runs = dict(zip(commands, in_turns(list(commands.values()), rounds)))
    english = runs.pop("eng")
    for name, run in runs.items():
        table.faster(f"build 30 MB of {name}, against English", run, english, 0.5)


def pairs(table: Table, data: Path, scratch: Path, rounds: int) -> None:
    """Four documents from each book. Every tenth holds 200 words of the one before."""
    (folder := scratch / "essays").mkdir()
    books = [words_of(book) for book in sorted((data / "books").rglob("*.txt"))]
    parts = [words[at : at + 1000] for at in range(2000, 14000, 2000) for words in books]
    texts = [words for words in parts if len(words) == 1000][:1000]
    for number, words in enumerate(texts):
        words = words if number % 10 else words[:800] + texts[number - 1][:200]
        (folder / f"{number}.txt").write_text(" ".join(words), "utf-8")
    index, as_json = ["-i", scratch / "essays.plag"], ["--format", "json"]
    commands = [["pairs", *as_json], ["build", *index], ["check", *index, *as_json]]
    paired, built, checked = in_turns([[PLAGCHECK, *each, folder] for each in commands], rounds)
    job = f"pairs of {len(texts):,} documents, against building and checking them"
    table.ratio(job, paired.seconds, built.seconds + checked.seconds, 3)


def cohort(table: Table, data: Path, scratch: Path, rounds: int) -> None:
    """900 essays on one prompt, where every two have something in common."""
    whole, tenth = data / "classes/cohort.jsonl", scratch / "tenth.jsonl"
    tenth.write_bytes(b"".join(whole.read_bytes().splitlines(keepends=True)[::10]))
    commands = [[PLAGCHECK, "pairs", each, "--format", "json"] for each in (whole, tenth)]
    many, few, peer = in_turns([*commands, [*PEERS, "counting", data / "books"]], rounds)
    table.ratio("pairs of 900 essays, against the counting peer", many.seconds, peer.seconds, 1)
    table.ratio("pairs of 900 essays, against a tenth of them", many.seconds, few.seconds, 12)


def papers(table: Table, data: Path, scratch: Path, rounds: int) -> None:
    """200 papers against 237 others, with the index built first."""
    folder, options = data / "papers", ["-i", scratch / "papers.plag", "--jobs", "1"]
    building = [PLAGCHECK, "build", folder / "sources.jsonl", *options]
    checking = [PLAGCHECK, "check", folder / "suspects.jsonl", *options, "--format", "json"]
    peer, *ours = in_turns([[*PEERS, "counting", data / "books"], building, checking], rounds)
    seconds = sum(run.seconds for run in ours)
    table.ratio("200 papers on one core, against the counting peer", seconds, peer.seconds, 1.5)


def code(table: Table, data: Path, scratch: Path, rounds: int) -> None:
    """Eight tasks of a real course, with 1,857 programs. Each task is a run of its own."""
    options = ["--code", "--group-by", "none", "--format", "json"]
    tasks = sorted((data / "code/homework").iterdir())
    commands = [[PLAGCHECK, "pairs", task, *options] for task in tasks]
    peer, *ours = in_turns([[*PEERS, "counting", data / "books"], *commands], rounds)
    seconds = sum(run.seconds for run in ours)
    table.ratio("pairs --code on homework, against the counting peer", seconds, peer.seconds, 0.6)


def write_ring(data: Path, folder: Path, size: int) -> Path:
    """A class of real programs, half of which are near-copies of one, each with its own edits."""
    programs = sorted((data / "code/homework").glob("A*/*.c"))
    chance = random.Random(0)
    original = sorted(programs, key=lambda path: path.stat().st_size)[len(programs) * 4 // 5]
    lines = original.read_text("utf-8", "replace").split("\n")
    folder.mkdir()
    for number, path in enumerate(chance.sample(programs, size // 2)):
        (folder / f"own{number}.c").write_bytes(path.read_bytes())
        edited = [line for line in lines if chance.random() > 0.03]
        edited.insert(chance.randrange(len(edited)), f"x{number} = x{number} * {number} + 1;")
        (folder / f"copy{number}.c").write_text("\n".join(edited), "utf-8")
    return folder


def ring(table: Table, data: Path, scratch: Path, rounds: int) -> None:
    """The pairs of a ring grow with the square of its size, and its cost must not."""
    tenth, some, whole = (
        [PLAGCHECK, "pairs", write_ring(data, scratch / f"ring{size}", size), "--code", "-j", "1"]
        for size in (100, 300, 1000)
    )
    small, large = in_turns([tenth, whole], rounds)
    job = "pairs --code on 1,000 programs, half of them a ring"
    table.ratio(f"{job}, against a tenth", large.seconds, small.seconds, 10)
    table.memory(job, large, 400)
    measure([*some, "-o", scratch / "ring.html"])
    size = (scratch / "ring.html").stat().st_size / 1e6
    table.at_most("its HTML report at 300 programs, against 10 MB", f"{size:.1f} MB", size / 10, 1)


def deep(table: Table, data: Path, scratch: Path, rounds: int) -> None:
    books, essays = data / "books", data / "classes/exploring-venus-1"
    indexes = [["-i", scratch / "plain.plag"], ["-i", scratch / "deep.plag", "--deep"]]
    measure([sys.executable, "-c", _EMBED])  # so that no download is timed
    plain, meant = in_turns([[PLAGCHECK, "build", books, *each] for each in indexes], 1)
    table.ratio("build --deep, against the default build", meant.seconds, plain.seconds, 30)
    table.memory("build --deep", meant, 2000)
    added = (scratch / "deep.plag").stat().st_size - (scratch / "plain.plag").stat().st_size
    text = sum(book.stat().st_size for book in books.rglob("*.txt"))
    table.at_most("what it adds, against the text", f"{added / 1e6:.0f} MB", added / text, 0.6)
    suspect = half_copied(data, scratch)
    plain, meant = in_turns([[PLAGCHECK, "check", suspect, *each] for each in indexes], rounds)
    table.ratio("check --deep, against the default check", meant.seconds, plain.seconds, 25)
    pairing = [PLAGCHECK, "pairs", "--deep", "--format", "json"]
    paired, embedded = in_turns(
        [[*pairing, essays], [sys.executable, "-c", _EMBED, essays]], rounds
    )
    table.ratio(
        "pairs --deep on a class, against embedding it", paired.seconds, embedded.seconds, 1.5
    )
    table.memory(
        "pairs --deep of 900 essays", measure([*pairing, data / "classes/cohort.jsonl"]), 2000
    )


def dupes(table: Table, data: Path, scratch: Path, rounds: int) -> None:
    def finding(path: Path, *options: str | Path) -> Command:
        return [PLAGCHECK, "dupes", path, "--keep-stopwords", "--format", "json", *options]

    amazon, imdb = data / "reviews/amazon.jsonl", data / "reviews/imdb.jsonl"
    ours, peer = in_turns([finding(amazon), [*PEERS, "rensa", amazon]], rounds)
    table.faster("dupes, Amazon, against rensa", ours, peer, 1.5)
    ours, peer = in_turns([finding(imdb), [*PEERS, "rensa", imdb]], 1)
    table.faster("dupes, IMDb, against rensa", ours, peer, 5)
    table.memory("dupes, IMDb", ours, 1500)
    texts, saved = reviews(imdb), scratch / "imdb.dupes"
    in_turns([finding(imdb, "--save", saved)], 1)
    start_up(table, "similar", [PLAGCHECK, "similar", "-i", saved, texts[1]])
    # Two more piles of the same kind, by turning the alphabet.
    letters = "abcdefghijklmnopqrstuvwxyz"
    turns = [str.maketrans(letters, letters[n:] + letters[:n]) for n in range(3)]
    lines = [json.dumps({"text": text.lower().translate(turn)}) for text in texts for turn in turns]
    piles = [scratch / "few.jsonl", scratch / "many.jsonl"]
    for pile, count in zip(piles, (len(lines) // 10, len(lines))):
        pile.write_text("\n".join(lines[:count]), "utf-8")
    few, many = in_turns([finding(pile) for pile in piles], rounds)
    job = f"dupes, {len(lines):,} reviews against a tenth of them"
    table.ratio(job, many.seconds, few.seconds, 11)
    held = f"{many.megabytes:.0f} MB against {few.megabytes:.0f} MB"
    table.at_most(f"{job}: memory", held, many.megabytes / few.megabytes, 11)


GROUPS = {
    group.__name__: group
    for group in (build, scripts, pairs, cohort, papers, code, ring, dupes, deep)
}


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("data", type=Path)
    parser.add_argument("groups", nargs="*")
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_intermixed_args()
    if unknown := set(arguments.groups) - set(GROUPS):
        parser.error(f"no such group: {', '.join(sorted(unknown))}")
    table = Table()
    for name in arguments.groups or GROUPS:
        with tempfile.TemporaryDirectory() as scratch:
            GROUPS[name](table, arguments.data, Path(scratch), arguments.rounds)
    return table.missed


if __name__ == "__main__":
    sys.exit(main())
