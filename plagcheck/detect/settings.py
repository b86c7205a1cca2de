"""What a user chooses about a check."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Final, Literal

from plagcheck.core.filters.sizing import require_positive
from plagcheck.detect.baseline import Baseline
from plagcheck.errors import SettingError
from plagcheck.readers.document import Document

if TYPE_CHECKING:
    from plagcheck.meaning.model import Model

EXCLUSIONS = ("quotes", "bibliography", "cited", "marked")
AUTO: Final = "auto"
IgnoreCommon = int | Literal["auto"] | None


@dataclass(frozen=True)
class CheckSettings:
    threshold: float = 0.10
    min_words: int = 8
    exclude: tuple[str, ...] = ()
    templates: tuple[Document, ...] = ()
    ignore_common: IgnoreCommon = None
    skip_self: bool = False
    baseline: Baseline | None = None
    verbatim_only: bool = False
    model: Model | None = None  # with --deep
    code: bool = False

    def __post_init__(self) -> None:
        if not 0 <= self.threshold <= 1:
            raise SettingError(f"the threshold is a share from 0 to 1, not {self.threshold}")
        require_positive(min_words=self.min_words)
        if self.verbatim_only and self.model:
            raise SettingError("--deep finds rewording, which --verbatim-only skips. Give one")
        for name in self.exclude:
            if name not in EXCLUSIONS:
                raise SettingError(f"cannot exclude {name!r}. Choose from: {', '.join(EXCLUSIONS)}")
