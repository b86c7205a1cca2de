"""Cleaning and checking data sets: speed beside a peer, growth and memory, in one run.

    python scripts/benchmark_datasets.py DATA [PART...]

DATA holds contamination/ and reviews/imdb.jsonl. The parts are accuracy, decontaminate,
reworded, scale, dupes, examples (on benchmarks/), templates, dupes_scale, paragraphs (on books/)
and check; by default all run. scale needs 3.5 GB of scratch space, and dupes_scale 10 GB.
Exit 1 means that a target is missed.
"""

from __future__ import annotations

import argparse
import json
import random
import sys
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, cycle, islice
from pathlib import Path

import contamination
from measuring import PLAGCHECK, Command, Table, in_turns, measure, row

PEERS = [sys.executable, Path(__file__).with_name("peers.py")]
SMALL_BYTES, GROWTH = 100_000_000, 10
SUSPECTS, SOURCES = 2_000, 10_000
TEMPLATED, MANY_RECORDS = 200_000, 5_000_000
NOTICE = (
    "This message and any files sent with it are private and meant only for the person named "
    "above. If it reached you by mistake, please tell the sender at once, delete every copy from "
    "your systems, and share nothing of it."
)


@dataclass(frozen=True)
class Bench:
    data: Path
    scratch: Path
    rounds: int
    share: float
    table: Table

    @property
    def benchmark(self) -> Path:
        return self.data / "contamination/benchmark.jsonl"

    def reviews(self, name: str, start: int = 0, count: int = 50_000) -> Path:
        """Some of the IMDb reviews, in a file of their own."""
        first, end = (round(at * self.share) for at in (start, start + count))
        with (self.data / "reviews/imdb.jsonl").open("rb") as lines:
            (self.scratch / name).write_bytes(b"".join(islice(lines, first, end)))
        return self.scratch / name

    def review_texts(self) -> list[str]:
        lines = (self.data / "reviews/imdb.jsonl").read_bytes().splitlines()
        return [json.loads(line)["reviewText"].replace("<br />", " ") for line in lines]

    def deduplicating(self, name: str, texts: Iterable[str], count: int) -> Command:
        """Write so many of the texts as records, and return the command that cleans them."""
        with (self.scratch / name).open("w", encoding="utf-8") as out:
            for number, text in enumerate(islice(texts, round(count * self.share))):
                out.write(json.dumps({"id": f"r{number}", "text": text}) + "\n")
        return [PLAGCHECK, "dupes", self.scratch / name, "--keep", self.scratch / "kept.jsonl"]

    def decontaminating(self, path: Path, *flags: str) -> Command:
        places = ["--against", self.benchmark, "--keep", path.with_suffix(".kept.jsonl")]
        return [PLAGCHECK, "decontaminate", path, *places, *flags]


def accuracy(bench: Bench) -> None:
    got = contamination.score(bench.data / "contamination")
    result = f"{got.found} of {got.planted} planted, {got.others} others"
    target = f"{contamination.MIN_FOUND}, and at most {contamination.MAX_OTHERS} others"
    bench.table.missed |= not got.is_met
    row(
        "decontaminate, planted items",
        "records removed",
        result,
        target,
        "yes" if got.is_met else "NO",
    )


def decontaminate(bench: Bench) -> None:
    reviews = bench.reviews("imdb.jsonl")
    ours = [bench.decontaminating(reviews, "--jobs", jobs) for jobs in "12"]
    peer, one, two = in_turns(
        [[*PEERS, "decontaminate", reviews, bench.benchmark], *ours], bench.rounds
    )
    bench.table.faster("decontaminate IMDb, one core, against 13-grams", one, peer, 3)
    bench.table.faster("decontaminate IMDb, two cores, against 13-grams", two, peer, 5)


def reworded(bench: Bench) -> None:
    default = bench.decontaminating(bench.reviews("imdb.jsonl"), "--jobs", "1")
    plain, ours = in_turns([default, [*default, "--reworded"]], bench.rounds)
    job = "decontaminate --reworded against the default, IMDb, one core"
    bench.table.ratio(job, ours.seconds, plain.seconds, 5)


def scale(bench: Bench) -> None:
    """Records are judged one by one, so repeating them changes no work. Some are contaminated."""
    files = (bench.data / name for name in ("contamination/train.jsonl", "reviews/imdb.jsonl"))
    lines = cycle(chain.from_iterable(file.read_bytes().splitlines(True) for file in files))
    block = bytearray()
    while len(block) < SMALL_BYTES * bench.share:
        block += next(lines)
    paths = {times: bench.scratch / f"{times}.jsonl" for times in (1, GROWTH)}
    for times, path in paths.items():
        with path.open("wb") as out:
            out.writelines([block] * times)
    small, large = in_turns([bench.decontaminating(path) for path in paths.values()], bench.rounds)
    less, more = (f"{times * len(block) / 1e6:,.0f} MB" for times in paths)
    bench.table.ratio(f"decontaminate {more} against {less}", large.seconds, small.seconds, 11)
    bench.table.memory(f"decontaminate {more}", large, 500)


def dupes(bench: Bench) -> None:
    finding, kept = [PLAGCHECK, "dupes", bench.reviews("imdb.jsonl")], bench.scratch / "kept.jsonl"
    plain, keeping = in_turns([finding, [*finding, "--keep", kept]], bench.rounds)
    bench.table.ratio("dupes --keep against dupes, IMDb", keeping.seconds, plain.seconds, 1.3)
    pairs = measure([PLAGCHECK, "dupes", kept, "--format", "json"]).output.count("\n")
    bench.table.missed |= pairs > 0
    row("dupes on what it kept", "pairs", pairs, 0, "NO" if pairs else "yes")


def examples(bench: Bench) -> None:
    path, removed = bench.data / "benchmarks/train/toolformer.jsonl", bench.scratch / "gone.jsonl"
    measure([PLAGCHECK, "dupes", path, "--removed", removed])
    count = removed.read_bytes().count(b"\n")
    bench.table.missed |= count >= 1200
    row(
        "dupes --keep, toolformer", "removed", count, "under 1,200", "yes" if count < 1200 else "NO"
    )


def spliced_reviews(reviews: list[str], length: int) -> Iterator[str]:
    """Texts of five random stretches of the reviews. One in twenty is an earlier text, edited."""
    text, draw, starts = " ".join(reviews), random.Random(0), list[list[int]]()
    while True:
        own = [draw.randrange(len(text) - length) for _ in range(5)]
        if is_copy := bool(starts) and draw.random() < 0.05:
            own = draw.choice(starts)
        elif draw.random() < 0.1:
            starts.append(own)
        spliced = " ".join(text[at : at + length // 5] for at in own)
        yield f"{spliced[:-10]} {draw.getrandbits(32):x}" if is_copy else spliced


def templates(bench: Bench) -> None:
    """Most pairs of a notice and four random words are just under the threshold."""
    reviews, draw = bench.review_texts(), random.Random(0)
    words = sorted({word for text in reviews for word in text.lower().split() if word.isalpha()})
    notices = iter(lambda: f"{NOTICE} {' '.join(draw.choices(words, k=4))}", None)
    length = sum(map(len, reviews)) // len(reviews)
    commands = [
        bench.deduplicating("notices.jsonl", notices, TEMPLATED),
        bench.deduplicating("reviews.jsonl", spliced_reviews(reviews, length), TEMPLATED),
    ]
    templated, plain = in_turns(commands, bench.rounds)
    job = f"dupes --keep, {TEMPLATED * bench.share:,.0f} templated records against reviews"
    bench.table.ratio(job, templated.seconds, plain.seconds, 3)


def dupes_scale(bench: Bench) -> None:
    """Each record takes 550 bytes. The large run takes minutes, so it is made once."""
    reviews = bench.review_texts()
    small, large = (
        measure(bench.deduplicating(f"{count}.jsonl", spliced_reviews(reviews, 515), count))
        for count in (MANY_RECORDS // GROWTH, MANY_RECORDS)
    )
    job = f"dupes --keep, {MANY_RECORDS * bench.share:,.0f} records"
    bench.table.ratio(f"{job} against a tenth", large.seconds, small.seconds, 11)
    bench.table.memory(job, large, 1000)


def paragraphs(bench: Bench) -> None:
    books = sorted((bench.data / "books").rglob("*.txt"))
    if not books:
        sys.exit(f"no books/ in {bench.data}")
    chosen, one_core = books[: round(len(books) * bench.share)], ["--jobs", "1"]
    index = ["--index", bench.scratch / "books.plag", "--filter", "bloom", "--filter-only"]
    building = [PLAGCHECK, "build", *chosen, *index, "--ngram", "13", *one_core]
    cutting = [PLAGCHECK, "dupes", *chosen, "--paragraphs", "--keep", bench.scratch / "kept"]
    built, cut = in_turns([building, [*cutting, *one_core]], bench.rounds)
    job = "dupes --paragraphs of the books against a bloom build of 13-grams, one core"
    bench.table.ratio(job, cut.seconds, built.seconds, 1.4)
    bench.table.memory("dupes --paragraphs of the books, one core", cut, 150)


def check(bench: Bench) -> None:
    suspects = bench.reviews("suspects.jsonl", 0, SUSPECTS)
    sources = bench.reviews("sources.jsonl", SUSPECTS, SOURCES)

    index = ["--index", bench.scratch / "index.plag"]
    measure([PLAGCHECK, "build", sources, *index])
    checking = [PLAGCHECK, "check", suspects, *index, "--jobs", "1", "--format", "json"]
    runs = in_turns([checking, [*checking, "--verbatim-only"]], bench.rounds)
    for run, flags in zip(runs, ("", " --verbatim-only")):
        rate = f"{SUSPECTS * bench.share / run.seconds:,.0f} records a second"
        row(f"check{flags} of IMDb reviews, one core", f"{run.seconds:.2f} s", rate, "", "")


PARTS = {
    part.__name__: part
    for part in (
        accuracy,
        decontaminate,
        reworded,
        scale,
        dupes,
        examples,
        templates,
        dupes_scale,
        paragraphs,
        check,
    )
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("data", type=Path, help="the folder that holds the data sets")
    parser.add_argument("parts", nargs="*", metavar="part", help=", ".join(PARTS))
    parser.add_argument("--rounds", type=int, default=3, help="runs of each command")
    parser.add_argument("--scale", type=float, default=1, help="a share of every size, for a trial")
    parser.add_argument("--scratch", type=Path, help="where to work, if not the temporary folder")
    given = parser.parse_intermixed_args()
    if unknown := set(given.parts) - PARTS.keys():
        parser.error(f"no part {unknown.pop()!r}. The parts are: {', '.join(PARTS)}")
    if not 0.01 <= given.scale <= 1 or given.rounds < 1:
        parser.error("--scale is from 0.01 to 1, and --rounds is at least 1")
    for needed in ("contamination/benchmark.jsonl", "reviews/imdb.jsonl"):
        if not (given.data / needed).is_file():
            parser.error(f"no {needed} in {given.data}")
    table = Table()
    for name in given.parts or PARTS:
        with tempfile.TemporaryDirectory(dir=given.scratch) as scratch:
            bench = Bench(given.data, Path(scratch), given.rounds, given.scale, table)
            PARTS[name](bench)
    return table.missed


if __name__ == "__main__":
    sys.exit(main())
