"""Time against input: the naive matcher beside the counting filter, then build and check."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from plagcheck.readers.document import Document
from plagcheck.study.comparison import Side, ask
from plagcheck.study.indexing import build_and_check
from plagcheck.study.material import Material, ladder
from plagcheck.study.measurements import Axis, Column, Findings, Panel, Row, Series, Table, values
from plagcheck.text.tokens import tokenize

_SMALLEST, _MAX_NAIVE, _ROUNDS = 500, 16_000, 3
_SUSPECT_WORDS, _MIN_CORPUS, _MAX_CORPUS = 1_000, 2_000, 1_000_000
# Small sizes show fixed costs, so growth is fitted to the largest few.
_FITTED = 3


def growth(sizes: Sequence[float], seconds: Sequence[float]) -> float:
    """The exponent e for which the time is nearest to c * size^e."""
    return float(np.polyfit(np.log(sizes[-_FITTED:]), np.log(seconds[-_FITTED:]), 1)[0])


def _match(material: Material, size: int) -> Row:
    """The suspect is the second half of the source, and as much again that follows it."""
    source = Side("source", material.stream.select(slice(size)))
    suspect = Side("suspect", material.stream.select(slice(size // 2, size // 2 + size)))
    return {
        "ngrams": size,
        "naive_seconds": ask("naive", source, suspect)[1] if size <= _MAX_NAIVE else None,
        "counting_seconds": min(ask("counting", source, suspect)[1] for _ in range(_ROUNDS)),
    }


def _index(material: Material, size: int, suspect: Document) -> Row:
    source = Document("source", material.passage(0, size))
    # Repeats count, since they cost time too.
    ngrams = len(material.spec.of(tokenize(source.text)))
    runs = [build_and_check(source, [suspect], material.spec) for _ in range(_ROUNDS)]
    return {
        **{"words": size, "ngrams": ngrams, "bytes": runs[0].nbytes},
        "build_seconds": min(each.build_seconds for each in runs),
        "check_seconds": min(each.check_seconds for each in runs),
        "score": runs[0].results[0].score,
    }


def _series(rows: list[Row], name: str, exponent: int, colour: int) -> list[Series]:
    """The times, over the theory's growth drawn through the last of them."""
    rows = [row for row in rows if row[f"{name}_seconds"] is not None]
    sizes, times = values(rows, "ngrams"), values(rows, f"{name}_seconds", 1e3)
    theory = [times[-1] * (size / sizes[-1]) ** exponent for size in sizes]
    label = f"{name} (theory: {('constant', 'linear', 'quadratic')[exponent]})"
    return [
        Series("line", sizes, theory, "", colour),
        Series("points", sizes, times, label, colour),
    ]


def _growths(rows: list[Row], *names: str) -> list[str]:
    described = []
    for name in names:
        run = [row for row in rows if row[f"{name}_seconds"] is not None]
        exponent = growth(values(run, "ngrams"), values(run, f"{name}_seconds"))
        described.append(f"{name} as n^{round(exponent, 1) + 0:.1f}")
    return described


def run(material: Material, random: Generator) -> Findings:
    material.require(4 * _MIN_CORPUS + _SUSPECT_WORDS, len(material.tokens), "words")
    material.require_ngrams(8 * _SMALLEST, distinct=False)
    matching = [_match(material, n) for n in ladder(_SMALLEST, len(material.stream) * 2 // 3)]
    words = min(_MAX_CORPUS, len(material.tokens))
    half, smallest = _SUSPECT_WORDS // 2, _MIN_CORPUS + material.spec.size - 1
    material.require(4 * smallest, words, "words")
    copied, unseen = material.passage(half, _SUSPECT_WORDS), material.passage(words - half, words)
    suspect = Document("suspect", f"{copied}\n\n{unseen}")
    sizes = ladder(smallest, words - half)
    indexing = [_index(material, size, suspect) for size in sizes]
    matching_columns = (
        Column("ngrams", "n-grams a side"),
        *(Column(f"{name}_seconds", name, "seconds") for name in ("naive", "counting")),
    )
    indexing_columns = (
        *(Column("ngrams", "n-grams"), Column("bytes", "index", "bytes")),
        *(Column(f"{name}_seconds", name, "seconds") for name in ("build", "check")),
        Column("score", "score", "share"),
    )
    time = Axis("CPU time (ms)", "log")
    growths = _growths(matching, "naive", "counting") + _growths(indexing, "build", "check")
    return Findings(
        f"{'the first ' * (words < len(material.tokens))}{words:,} words of "
        f"{material.origin}, as {material.spec}",
        [
            Table("matching", "CPU time to match two texts", matching_columns, matching),
            Table(
                "index", "CPU time to build an index and check a text", indexing_columns, indexing
            ),
        ],
        [
            Panel(
                "Matching two texts",
                Axis("N-grams in each text", "log"),
                time,
                _series(matching, "naive", 2, 1) + _series(matching, "counting", 1, 0),
            ),
            Panel(
                f"Building an index, and checking {_SUSPECT_WORDS:,} words",
                Axis("N-grams in the corpus", "log"),
                time,
                _series(indexing, "build", 1, 2) + _series(indexing, "check", 0, 3),
            ),
        ],
        [
            f"Over the largest {_FITTED} sizes, time grew: {', '.join(growths)}.",
            f"The naive matcher stops at {_MAX_NAIVE:,} n-grams. The checked text has "
            f"{_SUSPECT_WORDS:,} words, half of them copied.",
        ],
    )
