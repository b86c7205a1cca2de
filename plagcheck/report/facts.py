"""What every view needs to know about a run, besides its results."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from plagcheck.detect.tuning import VERDICT
from plagcheck.readers.document import Failure


@dataclass(frozen=True)
class RunFacts:
    """`authors` and `skipped` may grow until the last outcome has come, so views read them last."""

    threshold: float | None = None  # None if the user gave none
    min_words: int = 8
    exclude: Sequence[str] = ()
    skip_self: bool = False
    deep: bool = False
    verbatim_only: bool = False
    authors: Mapping[str, str] = field(default_factory=dict)  # by path, for unread files too
    skipped: Sequence[str] = ()
    unread_sources: Sequence[Failure] = ()
    readings: Sequence[str] | None = None  # the only sources that an author's page may name
    recipient: str | None = None  # the author whom a page is for
    code: bool = False
    flag_words: int | None = None  # So many words from one source flag a text of any length.

    @property
    def share_limit(self) -> float:
        return VERDICT.share if self.threshold is None else self.threshold

    @property
    def limits(self) -> str:
        """What this run could not find, which a reader of a clean result must know."""
        if self.verbatim_only:
            return "With --verbatim-only, reworded text is not found."
        if self.code:
            return "A program that was rewritten heavily, or in another language, is not found."
        return "" if self.deep else "Heavy rewrites and translations are found only with --deep."

    def described(self) -> dict[str, str]:
        """The settings that decide a verdict, by their labels."""
        return {
            "Threshold": f"{self.share_limit * 100:g}%",
            **({"Flagged length": f"{self.flag_words:,} words"} if self.flag_words else {}),
            "Shortest passage": f"{self.min_words} words",
            "Excluded": ", ".join(self.exclude) or "nothing",
        }
