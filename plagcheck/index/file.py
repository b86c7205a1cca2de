"""One open index file. Writing is elsewhere, so that a check does not import it."""

from __future__ import annotations

import os
from bisect import bisect_right
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

import numpy as np

from plagcheck.core.arrays import Hashes
from plagcheck.core.filters.base import Filter, read_filter
from plagcheck.core.storage.container import INDEX, Container
from plagcheck.errors import SavedFileError
from plagcheck.index.catalog import PAGED, StoredCatalog
from plagcheck.index.folder import require_as_named
from plagcheck.index.origin import Origin
from plagcheck.index.postings import StoredPostings
from plagcheck.index.settings import IndexSettings
from plagcheck.index.texts import StoredTexts
from plagcheck.readers.document import Document
from plagcheck.text.ngrams import NgramSpec

# The saved name of each hashing version, whose rules docs/index-format.md spells out.
HASHING_NAMES = {1: "nfkc-casefold/murmur3-x64-128/1", 2: "nfkc-casefold/murmur3-x64-128/2"}
# This follows the name in an index of programs. So a release without --code refuses the file.
CODE_SUFFIX = "+code"


@dataclass(frozen=True)
class IndexFilter:
    """The filter that screens n-grams before the postings are read, and how full it is.

    `load` is the number of distinct n-grams held: exact in a small index, else within 1%.
    """

    filter: Filter
    capacity: int
    load: int

    @property
    def expected_fpr(self) -> float:
        return self.filter.expected_fpr(self.load)


class Shard:
    """An open index file. A filter-only one has no `texts` and no `postings`.

    Only one that was built with a model has `gists`.
    """

    def __init__(self, path: Path):
        self.path, self.folder = path, os.path.dirname(os.path.realpath(path))
        container = self.container = Container(path, INDEX)
        require_as_named(container)
        with container.interpreting():
            meta = container.meta
            hashing = {name: version for version, name in HASHING_NAMES.items()}.get(
                meta["hashing"].removesuffix(CODE_SUFFIX)
            )
            if hashing is None:
                raise SavedFileError(f"{path} was hashed by a newer plagcheck. Upgrade plagcheck")
            saved = {**meta["settings"], "hashing": hashing}
            saved["code"] = meta["hashing"].endswith(CODE_SUFFIX)
            self.settings = IndexSettings(**{**saved, "spec": NgramSpec(**saved["spec"])})
            self.totals = {
                key: int(meta[key]) for key in ("documents", "words", "ngrams", "characters")
            }
            self.screen = self.read_filter(writable=False)
            self.catalog = StoredCatalog(container)
            runs = meta.get("origins") or [(len(self.catalog), None)]
            self.origins = [None if origin is None else Origin(**origin) for _, origin in runs]
            self._origin_ends = list(accumulate(int(count) for count, _ in runs))
            if self._origin_ends[-1] != len(self.catalog):
                raise container.damaged()
            if not self.settings.filter_only:
                self.texts, self.postings = StoredTexts(container), StoredPostings(container)
            if self.settings.model:
                from plagcheck.index.gists import StoredGists

                self.gists = StoredGists(container)

    def read_filter(self, *, writable: bool) -> IndexFilter:
        meta = self.container.meta
        stored = read_filter(self.container, writable=writable)
        return IndexFilter(stored, int(meta["capacity"]), int(meta["load"]))

    def origin(self, number: int) -> Origin | None:
        return self.origins[bisect_right(self._origin_ends, number)]

    def fingerprints(self, number: int) -> Hashes:
        """What is stored for a program. A file from an earlier release has nothing."""
        sections = self.container.sections
        if "programs.offsets" not in sections:
            return np.zeros(0, np.uint64)
        start, end = sections["programs.offsets"].read(number, number + 2).tolist()
        return sections["programs.fingerprints"].read(start, end)

    def document(self, number: int) -> Document:
        paged = bool(self.catalog.row(number)[PAGED])
        return Document(self.catalog.name(number), self.texts.text(number), paged=paged)
