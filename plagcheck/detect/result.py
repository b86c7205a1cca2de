"""What a check finds."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from plagcheck.text.notes import Note

SCHEMA = 1
VERBATIM, REWORDED, PROBABLE = "verbatim", "reworded", "probable"


@dataclass(frozen=True)
class Passage:
    """A stretch of the suspect and its place in a source. Offsets count code points.

    With a filter-only index the kind is `probable` and every source field is None.
    `source_before` and `source_after` hold a little of the text around `source_text`.
    `fingerprint` depends on the passage's words and its source's name, not on their places.
    """

    start: int
    end: int
    line: int
    end_line: int
    words: int
    kind: str
    source: str | None = None
    source_start: int | None = None
    source_end: int | None = None
    source_line: int | None = None
    source_end_line: int | None = None
    page: int | None = None
    source_page: int | None = None
    fingerprint: str = ""
    source_text: str | None = field(default=None, repr=False)
    source_before: str | None = field(default=None, repr=False, compare=False)
    source_after: str | None = field(default=None, repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        return {
            key: value
            for key, value in vars(self).items()
            if key not in ("source_text", "source_before", "source_after")
            and (value is not None or not key.endswith("page"))
        }


@dataclass(frozen=True)
class Source:
    """`score` is the share of the suspect's words that lie in passages from this source."""

    source: str
    score: float


@dataclass(frozen=True)
class Excluded:
    """Text left out of the score: `quotes`, `bibliography`, `template`, `common` or `baseline`."""

    start: int
    end: int
    line: int
    words: int
    reason: str


@dataclass(frozen=True)
class Result:
    """One suspect's verdict and evidence. `aligned_with` names the source given to `align`."""

    document: str
    words: int
    score: float
    containment: float
    flagged: bool
    sources: tuple[Source, ...] = ()
    passages: tuple[Passage, ...] = ()
    notes: tuple[Note, ...] = ()
    excluded: tuple[Excluded, ...] = ()
    excluded_words: int = 0
    aligned_with: str | None = None
    text: str = field(default="", repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The object that `--format json` prints."""
        return {
            "schema": SCHEMA,
            "document": self.document,
            **({} if self.aligned_with is None else {"source": self.aligned_with}),
            "words": self.words,
            "score": self.score,
            "containment": self.containment,
            "flagged": self.flagged,
            "sources": [dict(vars(source)) for source in self.sources],
            "passages": [passage.to_dict() for passage in self.passages],
            "notes": [
                {key: value for key, value in vars(note).items() if value not in (None, ())}
                for note in self.notes
            ],
            "excluded_words": self.excluded_words,
            "excluded": [dict(vars(excluded)) for excluded in self.excluded],
        }


@dataclass(frozen=True)
class Pair:
    """Two documents that share text. `score` is the larger share; passages have `a` as suspect."""

    a: str
    b: str
    score: float
    a_score: float
    b_score: float
    flagged: bool
    passages: tuple[Passage, ...]

    def to_dict(self) -> dict[str, Any]:
        passages = [passage.to_dict() for passage in self.passages]
        return {"schema": SCHEMA, **vars(self), "passages": passages}
