"""Cleaning and checking data sets: speed beside a peer, growth and memory, in one run.

    python scripts/benchmark_datasets.py DATA [PART...]

DATA holds contamination/ and reviews/imdb.jsonl. The parts are accuracy, decontaminate, scale,
dupes, paragraphs (on books/) and check; by default all run. scale needs 3.5 GB of scratch space.
Exit 1 means that a target is missed.
"""

from __future__ import annotations

import argparse
import sys
import tempfile
from dataclasses import dataclass
from itertools import chain, cycle, islice
from pathlib import Path

import contamination
from measuring import PLAGCHECK, Command, Table, in_turns, measure, row

PEERS = [sys.executable, Path(__file__).with_name("peers.py")]
SMALL_BYTES, GROWTH = 100_000_000, 10
SUSPECTS, SOURCES = 2_000, 10_000
# Runs the plagcheck whose source is in the folder that comes first among the arguments.
_FROM_SOURCE = (
    "import runpy, sys; sys.path.insert(0, sys.argv.pop(1)); "
    "runpy.run_module('plagcheck', run_name='__main__')"
)


@dataclass(frozen=True)
class Bench:
    data: Path
    scratch: Path
    rounds: int
    share: float
    earlier: Path | None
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


def check(bench: Bench) -> None:
    suspects = bench.reviews("suspects.jsonl", 0, SUSPECTS)
    sources = bench.reviews("sources.jsonl", SUSPECTS, SOURCES)

    def checking(program: Command, name: str) -> Command:
        index = ["--index", bench.scratch / name]
        measure([*program, "build", sources, *index])
        return [*program, "check", suspects, *index, "--jobs", "1", "--format", "json"]

    ours = checking([PLAGCHECK], "now.plag")
    runs = in_turns([ours, [*ours, "--verbatim-only"]], bench.rounds)
    before = bench.earlier and measure(
        checking([sys.executable, "-c", _FROM_SOURCE, bench.earlier], "earlier.plag")
    )
    for run, flags, least in zip(runs, ("", " --verbatim-only"), (5, 20)):
        job = f"check{flags} of IMDb reviews, one core"
        if before:
            bench.table.faster(f"{job}, against the earlier check", run, before, least)
        else:
            row(job, f"{run.seconds:.2f} s", "", "needs --earlier", "")


PARTS = {part.__name__: part for part in (accuracy, decontaminate, scale, dupes, paragraphs, check)}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("data", type=Path, help="the folder that holds the data sets")
    parser.add_argument("parts", nargs="*", metavar="part", help=", ".join(PARTS))
    parser.add_argument("--rounds", type=int, default=3, help="runs of each command")
    parser.add_argument("--scale", type=float, default=1, help="a share of every size, for a trial")
    parser.add_argument("--scratch", type=Path, help="where to work, if not the temporary folder")
    parser.add_argument("--earlier", type=Path, help="a checkout of commit 8cb21b7, for check")
    given = parser.parse_intermixed_args()
    if unknown := set(given.parts) - PARTS.keys():
        parser.error(f"no part {unknown.pop()!r}. The parts are: {', '.join(PARTS)}")
    if not 0.01 <= given.scale <= 1 or given.rounds < 1:
        parser.error("--scale is from 0.01 to 1, and --rounds is at least 1")
    for needed in ("contamination/benchmark.jsonl", "reviews/imdb.jsonl"):
        if not (given.data / needed).is_file():
            parser.error(f"no {needed} in {given.data}")
    if given.earlier and not (given.earlier / "plagcheck").is_dir():
        parser.error(f"no plagcheck/ in {given.earlier}")
    table = Table()
    for name in given.parts or PARTS:
        with tempfile.TemporaryDirectory(dir=given.scratch) as scratch:
            bench = Bench(
                given.data, Path(scratch), given.rounds, given.scale, given.earlier, table
            )
            PARTS[name](bench)
    return table.missed


if __name__ == "__main__":
    sys.exit(main())
