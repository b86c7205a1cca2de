"""What the length of an n-gram trades: chance matches against sensitivity to edits."""

from __future__ import annotations

from dataclasses import replace
from statistics import fmean

from numpy.random import Generator

from plagcheck.index.settings import IndexSettings
from plagcheck.readers.document import Document
from plagcheck.study.generated import edited
from plagcheck.study.indexing import build_and_check
from plagcheck.study.material import Material
from plagcheck.study.measurements import Axis, Column, Findings, Panel, Row, Series, Table, values
from plagcheck.text.ngrams import NgramSpec

SPECS = (*(NgramSpec(size) for size in range(1, 11)), NgramSpec(2, "char"))
KINDS = ("copied", "edited", "unrelated")
EDITED_SHARE = 0.2
_SUSPECTS, _SUSPECT_WORDS, _MAX_SOURCE = 10, 200, 200_000
_HELD_OUT = _SUSPECTS * _SUSPECT_WORDS
_SHARES = (-0.04, 1.04)


def _suspects(source: list[str], unseen: list[str], random: Generator) -> list[Document]:
    """_SUSPECTS of each kind, in the order of KINDS."""
    starts = random.integers(len(source) - _SUSPECT_WORDS, size=_SUSPECTS).tolist()
    copied = [source[at : at + _SUSPECT_WORDS] for at in starts]
    changed = [edited(words, EDITED_SHARE, source, random) for words in copied]
    unrelated = [unseen[at : at + _SUSPECT_WORDS] for at in range(0, _HELD_OUT, _SUSPECT_WORDS)]
    texts = ["".join(words) for words in copied + changed + unrelated]
    return [Document(f"suspect {number}", text) for number, text in enumerate(texts)]


def _measure(source: Document, suspects: list[Document], spec: NgramSpec) -> Row:
    trial = build_and_check(source, suspects, spec)
    groups = {k: trial.results[at * _SUSPECTS :][:_SUSPECTS] for at, k in enumerate(KINDS)}
    survives = (1 - EDITED_SHARE) ** spec.size
    return {
        **{"unit": spec.unit, "ngram": spec.size},
        **{f"{k}_containment": fmean(r.containment for r in groups[k]) for k in KINDS},
        "edited_containment_theory": (
            survives + (1 - survives) * IndexSettings().fpr if spec.unit == "word" else None
        ),
        **{f"{k}_score": fmean(r.score for r in groups[k]) for k in KINDS},
        "build_seconds": trial.build_seconds,
        "check_seconds": trial.check_seconds,
    }


def _panels(rows: list[Row]) -> list[Panel]:
    words, characters = rows[:-1], rows[-1:]
    sizes = values(words, "ngram")
    default = Series("upright", [NgramSpec().size], [], "", None)
    labelled = replace(default, label="default")

    def series(key: str, label: str, colour: int, scale: float = 1) -> list[Series]:
        return [
            Series("joined", sizes, values(words, key, scale), label, colour),
            Series("points", [0], values(characters, key, scale), "", colour),
        ]

    theory = Series("line", sizes, values(words, "edited_containment_theory"), "", 1)
    held = [each for at, k in enumerate(KINDS) for each in series(f"{k}_containment", k, at)]
    scores = [each for at, k in enumerate(KINDS) for each in series(f"{k}_score", "", at)]
    times = series("check_seconds", "", 3, 1e3)
    time = Axis("CPU time (ms)", limits=(0, 1.1 * max(values(rows, "check_seconds", 1e3))))
    length = Axis("Words in an n-gram", ticks=("char\nbigram", *map(str, range(1, 11))))
    short = Axis(length.label, ticks=("char", *("" if n % 2 else str(n) for n in range(1, 11))))
    return [
        Panel(
            "What the filter holds",
            length,
            Axis("Containment", limits=_SHARES),
            [theory, *held, labelled],
        ),
        Panel("What check reports", short, Axis("Score", limits=_SHARES), [default, *scores]),
        Panel("Time for a check", short, time, [default, *times]),
    ]


def run(material: Material, random: Generator) -> Findings:
    count = len(material.tokens)
    material.require(2 * _HELD_OUT, count, "words")
    words = material.words(0, min(_MAX_SOURCE, count - _HELD_OUT))
    suspects = _suspects(words, material.words(count - _HELD_OUT, count), random)
    source = Document("source", "".join(words))
    rows = [_measure(source, suspects, spec) for spec in SPECS]
    columns = [Column("unit", "unit", "text"), Column("ngram", "n")]
    for measure, heading in (("containment", "held"), ("score", "score")):
        columns += [Column(f"{k}_{measure}", f"{k}\n{heading}", "share") for k in KINDS]
    columns += [Column(f"{name}_seconds", name, "seconds") for name in ("build", "check")]
    return Findings(
        f"the first {len(words):,} words of {material.origin}",
        [Table("scores", "Containment (held), score and CPU time", columns, rows)],
        _panels(rows),
        [
            f"Means over {_SUSPECTS} suspects of {_SUSPECT_WORDS} words. An edited one has "
            f"{EDITED_SHARE:.0%} of its words replaced, so {1 - EDITED_SHARE:g}^n of its n-grams "
            "survive. Unrelated ones come from the end of the text, which is not in the index.",
            "Short n-grams match unrelated text by chance, and long ones break at every edit. "
            f"The default is {NgramSpec()}. The score comes from alignment against the source, so "
            "it depends less on n.",
        ],
    )
