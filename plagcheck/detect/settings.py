"""What a user chooses about a check."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Final, Literal

from plagcheck.core.filters.sizing import require_positive
from plagcheck.detect.baseline import Baseline
from plagcheck.detect.tuning import VERDICT
from plagcheck.errors import SettingError
from plagcheck.readers.document import Document, ReadOptions

if TYPE_CHECKING:
    from plagcheck.meaning.model import Model
    from plagcheck.readers.roster_file import Listing

APPARATUS = ("bibliography", "cover", "notice", "contents", "url", "numbers")
PARTS = {
    "exclude": ("quotes", "bibliography", "cited", "marked", *APPARATUS[1:]),
    "count": (*APPARATUS, "all"),
}
AUTO: Final = "auto"
IgnoreCommon = int | Literal["auto"] | None


def require_known_parts(setting: str, names: Iterable[str]) -> None:
    for name in names:
        if name not in (known := PARTS[setting]):
            raise SettingError(f"cannot {setting} {name!r}. Choose from: {', '.join(known)}")


@dataclass(frozen=True)
class Settings:
    """The options of `check`, `pairs` and `align`, with the files that they name loaded."""

    threshold: float | None = None  # Without one, the verdict weighs the evidence.
    min_words: int = 8
    exclude: tuple[str, ...] = ()
    templates: tuple[Document, ...] = ()
    ignore_common: IgnoreCommon = None
    skip_self: bool = False
    baseline: Baseline | None = None
    verbatim_only: bool = False
    model: Model | None = None  # with --deep
    code: bool = False
    flag_words: int | None = None
    count: tuple[str, ...] = ()
    group_by: str = AUTO
    roster: Listing | None = None
    reading: ReadOptions = field(default_factory=ReadOptions)
    skip_errors: bool = False
    own: tuple[Document, ...] = ()  # the author's earlier work
    language: str | None = None  # of the programs whose names show none

    def __post_init__(self) -> None:
        if self.threshold is not None and not 0 <= self.threshold <= 1:
            raise SettingError(f"the threshold is a share from 0 to 1, not {self.threshold}")
        require_positive(min_words=self.min_words, flag_words=self.flag_words)
        if self.verbatim_only and self.model:
            raise SettingError("--deep finds rewording, which --verbatim-only skips. Give one")
        if self.own and self.code:
            raise SettingError("--own is for prose. With --code, give earlier work as --template")
        require_known_parts("exclude", self.exclude)
        require_known_parts("count", self.count)
        if both := [name for name in self.exclude if name in self.count]:
            raise SettingError(f"cannot both exclude and count {both[0]!r}. Give one")

    @property
    def excluded(self) -> tuple[str, ...]:
        """What is left out: all that `exclude` names, and the apparatus that `count` does not."""
        apparatus = () if self.code or "all" in self.count else APPARATUS
        by_default = (name for name in apparatus if name not in self.count)
        return tuple(dict.fromkeys((*self.exclude, *by_default)))

    @property
    def share_limit(self) -> float:
        """The score above which a text may be flagged."""
        return VERDICT.share if self.threshold is None else self.threshold

    @property
    def length_limit(self) -> int | None:
        """The words from one source that flag a document. A threshold alone turns that rule off."""
        is_default = self.threshold is None and not self.code
        return self.flag_words or (VERDICT.flag_words if is_default else None)
