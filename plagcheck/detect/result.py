"""What a check finds."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from plagcheck.text.notes import Note

SCHEMA = 1
VERBATIM, REWORDED, PROBABLE = "verbatim", "reworded", "probable"
PARAPHRASED, TRANSLATED = "paraphrased", "translated"  # found by meaning, with --deep
SHARE, LENGTH = "share", "length"  # the rules that flag


@dataclass(frozen=True)
class SentencePair:
    """A sentence or two of the suspect, and the source's that say the same."""

    start: int
    end: int
    source_start: int
    source_end: int
    similarity: float


@dataclass(frozen=True)
class Citation:
    """A citation in the suspect. For a note's mark, which has no text, `text` says where it is."""

    start: int
    end: int
    line: int
    text: str


@dataclass(frozen=True)
class Passage:
    """A stretch of the suspect and its place in a source. Offsets count code points.

    With a filter-only index the kind is `probable` and every source field is None.
    `source_before` and `source_after` hold a little of the text around `source_text`.
    `fingerprint` depends on the passage's words and its source's name, not on their places.
    `similarity` is 1 for a verbatim passage. `sentences` support one that was found by meaning.
    `file` names the included file that the passage starts in, whose lines `line` then counts.
    In code, `renamed` pairs names of the suspect with those that the source has in their place.
    In a case, which may span files, `document` names the suspect.
    `citations` credit `cited_words` of it, and it is `cited` if that is nearly all.
    In a checked document, passages are read in the order of their `rank`, from 1 on.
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
    similarity: float = 1.0
    quoted: bool = False
    cited: bool = False
    sentences: tuple[SentencePair, ...] = ()
    file: str | None = None
    renamed: tuple[tuple[str, str], ...] = ()
    document: str | None = None
    cited_words: int = 0
    citations: tuple[Citation, ...] = ()
    caused_flag: bool = field(default=False, compare=False)
    rank: int | None = field(default=None, compare=False)

    def to_dict(self) -> dict[str, Any]:
        shown = {
            key: value
            for key, value in vars(self).items()
            if key not in ("source_text", "source_before", "source_after", "sentences", "renamed")
            and (value is not None or not key.endswith(("page", "file", "document")))
        }
        shown["citations"] = [dict(vars(each)) for each in self.citations]
        if self.rank is None:
            del shown["rank"], shown["caused_flag"]
        shown |= {"renamed": dict(self.renamed)} if self.renamed else {}
        sentences = [dict(vars(pair)) for pair in self.sentences]
        return shown | {"sentences": sentences} if sentences else shown


@dataclass(frozen=True)
class Source:
    """`score` is the share of the suspect's words that lie in passages from this source."""

    source: str
    score: float
    verbatim_score: float = 0.0
    reworded_score: float = 0.0


@dataclass(frozen=True)
class Excluded:
    """Text left out of the score, with one of the reasons that docs/scores.md lists.

    For `common` wording, `documents` says how many documents of the set or index have it.
    """

    start: int
    end: int
    line: int
    words: int
    reason: str
    documents: int | None = None

    def to_dict(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if value is not None}


@dataclass(frozen=True)
class OwnWork:
    """The text that a suspect has from its author's own work. It is no part of the score.

    `score` is its share of the counted words. `elsewhere` is where other sources have it too.
    """

    score: float
    words: int
    sources: tuple[Source, ...]
    passages: tuple[Passage, ...]
    elsewhere: tuple[Passage, ...]

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {
            "sources": [dict(vars(source)) for source in self.sources],
            "passages": [passage.to_dict() for passage in self.passages],
            "elsewhere": [passage.to_dict() for passage in self.elsewhere],
        }


@dataclass(frozen=True)
class Chapter:
    """Of its counted `words`, some are shared with the sources, and some with the author's work."""

    title: str
    start: int
    end: int
    line: int
    page: int | None
    words: int
    shared_words: int
    own_words: int


@dataclass(frozen=True)
class Result:
    """One suspect's verdict and evidence. `aligned_with` names the source given to `align`.

    `verbatim_score` and `reworded_score` add up to `score`. A program has its `language`, and its
    `words` are tokens. `flagged_by` is "share", "length", or None if it is not flagged.
    In a report, `reason` is the verdict in words. `own_sources` are by the suspect's author too.
    `own` is there if the author's work was named, and `chapters` if the suspect is a long work.
    A program that was checked against sources has its `pairs` with them.
    """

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
    verbatim_score: float = 0.0
    reworded_score: float = 0.0
    quotes: tuple[tuple[int, int], ...] = field(default=(), repr=False, compare=False)
    language: str | None = None
    flagged_by: str | None = None
    reason: str = field(default="", compare=False)
    own_sources: tuple[str, ...] = ()
    own: OwnWork | None = None
    chapters: tuple[Chapter, ...] = ()
    pairs: tuple[Pair, ...] = field(default=(), repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The object that `--format json` prints."""
        return {
            "schema": SCHEMA,
            "document": self.document,
            **({} if self.aligned_with is None else {"source": self.aligned_with}),
            **({} if self.language is None else {"language": self.language}),
            "words": self.words,
            "score": self.score,
            "verbatim_score": self.verbatim_score,
            "reworded_score": self.reworded_score,
            "containment": self.containment,
            "flagged": self.flagged,
            "flagged_by": self.flagged_by,
            "sources": [dict(vars(source)) for source in self.sources],
            "passages": [passage.to_dict() for passage in self.passages],
            "notes": [note.to_dict() for note in self.notes],
            "excluded_words": self.excluded_words,
            "excluded": [excluded.to_dict() for excluded in self.excluded],
            **({"own": self.own.to_dict()} if self.own else {}),
            **({"chapters": [dict(vars(each)) for each in self.chapters]} if self.chapters else {}),
        }


@dataclass(frozen=True)
class Pair:
    """Two documents that share text. `score` is the larger share; passages have `a` as suspect.

    `verbatim_score` and `reworded_score` add up to `score`. With `b_is_source`, `b` is a reading
    or an indexed document, and no member of the set. Flagged pairs that are linked share a `group`.
    Two answers in a form have their `question`. With `b_is_own_work`, the source is by `a_author`.
    Programs are ranked and judged by the `similarity` of the two whole submissions. The closest
    that are not flagged are `worth_a_look`.
    """

    a: str
    b: str
    score: float
    a_score: float
    b_score: float
    flagged: bool
    passages: tuple[Passage, ...]
    verbatim_score: float = 0.0
    reworded_score: float = 0.0
    a_author: str | None = None
    b_author: str | None = None
    b_is_source: bool = False
    group: int | None = None
    question: str | None = None
    b_is_own_work: bool = False
    similarity: float | None = None
    flagged_by: str | None = None
    reason: str = field(default="", compare=False)
    worth_a_look: bool = False

    def to_dict(self) -> dict[str, Any]:
        passages = [passage.to_dict() for passage in self.passages]
        shown = {"schema": SCHEMA, **vars(self), "passages": passages}
        if not self.worth_a_look:
            del shown["reason"]
        if self.similarity is None:
            del shown["similarity"], shown["worth_a_look"]
        return shown
