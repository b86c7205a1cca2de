"""The options that `dupes` and `deduplicate` share: their defaults, refusals and meaning."""

from __future__ import annotations

from collections.abc import Set
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from plagcheck.datasets.outputs import Destinations
from plagcheck.errors import SettingError

if TYPE_CHECKING:  # Each mode loads only its own code.
    from plagcheck.datasets.deduplication import DupesTask
    from plagcheck.datasets.paragraphs.cutting import ParagraphSettings

_CHOICES = {"prefer": ("first", "longest"), "ignore_common": ("auto", "off")}
# The options that a dupes file fixes, each with the field of DupeSettings that it decides.
_SAVED = {
    "shingle": "shingle",
    "hashes": "hashes",
    "rows": "rows",
    "language": "dropped",
    "keep_stopwords": "dropped",
    "keep_symbols": "symbols",
}
_FOR_PARAGRAPHS = ("capacity", "fpr")
_FOR_WHOLE_TEXTS = (*_SAVED, "exact", "clusters", "prefer", "ignore_common")


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


@dataclass(frozen=True)
class DupesOptions:
    """One field for each flag of `dupes`.

    `chosen` names those that the user gave for this run, which are obeyed or refused. The others
    yield to the mode and to the file in `against`.
    """

    threshold: float = 0.8
    shingle: int = 5
    hashes: int = 102
    rows: int | None = None
    language: str = "en"
    keep_stopwords: bool = False
    keep_symbols: bool = False
    exact: bool = False
    clusters: bool = False
    prefer: str = "first"
    ignore_common: str = "off"
    paragraphs: bool = False
    capacity: int | None = None
    fpr: float = 0.0001
    against: str | None = None
    save: str | None = None
    chosen: Set[str] = frozenset()

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) not in choices:
                raise SettingError(f"{name} is {' or '.join(choices)}, not {value!r}")
        for name in _FOR_WHOLE_TEXTS if self.paragraphs else _FOR_PARAGRAPHS:
            if name in self.chosen:
                cause = "does not apply to" if self.paragraphs else "applies only to"
                raise SettingError(f"{_flag(name)} {cause} --paragraphs. Leave it out")

    def paragraph_settings(self) -> ParagraphSettings:
        from plagcheck.datasets.paragraphs.cutting import ParagraphSettings

        return ParagraphSettings(self.threshold, self.capacity, self.fpr)

    def task(self, destinations: Destinations, *, drops: bool) -> DupesTask:
        """The search for whole texts. With `drops`, it also chooses the records to remove."""
        from plagcheck.datasets.deduplication import DupesTask
        from plagcheck.dupes.saved import DupesFile
        from plagcheck.dupes.settings import DupeSettings

        names = "threshold", *_SAVED
        settings, saved = DupeSettings.from_options(**{n: getattr(self, n) for n in names}), None
        if path := self.against:
            if self.save:
                raise SettingError(
                    f"--against takes no --save. To extend it: plagcheck add -i {path} PATH"
                )
            saved = DupesFile(Path(path))
            for name, key in _SAVED.items():
                if name in self.chosen and getattr(settings, key) != getattr(saved.settings, key):
                    raise SettingError(
                        f"{path} was saved with another {_flag(name)}. Leave the flag out"
                    )
            threshold = (settings if "threshold" in self.chosen else saved.settings).threshold
            settings = replace(saved.settings, threshold=threshold)
        prefer, ignores_common = self.prefer if drops else None, self.ignore_common == "auto"
        return DupesTask(
            settings, destinations, prefer, self.exact, ignores_common, self.save, saved
        )
