"""What a page needs to know about a run, besides its results."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from plagcheck.readers.document import Failure


@dataclass(frozen=True)
class RunFacts:
    """`authors` maps a document's path to its author, for read, failed and skipped files alike.

    The page needs `threshold`, `min_words` and `exclude` to score again when text is set aside.
    `readings`, if given, are the only files and folders whose documents an author's page may name.
    `recipient` names the author whom the page is for, if it is one to hand over.
    """

    threshold: float = 0.10
    min_words: int = 8
    exclude: Sequence[str] = ()
    authors: Mapping[str, str] = field(default_factory=dict)
    skipped: Sequence[str] = ()
    unread_sources: Sequence[Failure] = ()
    readings: Sequence[str] | None = None
    recipient: str | None = None
