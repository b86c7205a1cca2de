"""One or more index files, read as one index."""

from __future__ import annotations

import math
import os
import sys
import weakref
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import compress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from plagcheck.core.arrays import (
    Hashes,
    Ints,
    Mask,
    offsets_of,
    owners,
)
from plagcheck.core.filters.cells import CellFilter
from plagcheck.core.filters.items import Items
from plagcheck.errors import SavedFileError, SettingError
from plagcheck.index.catalog import LENGTH, NGRAMS, WORDS, identity_of
from plagcheck.index.file import Shard
from plagcheck.index.folder import files_of, is_shard
from plagcheck.text.respelling import HASHING
from plagcheck.text.tokens import Tokens, tokenize

if TYPE_CHECKING:
    from plagcheck.meaning.model import Model

_OPEN_ATTEMPTS = 8
_FEW_FILES = 32
Files = tuple[tuple[str, str], ...]  # each one's absolute path and identity


@dataclass(frozen=True)
class Located:
    """For each shard, where the entries of some keys begin and how many they are."""

    starts: Ints
    counts: Ints


class Shards:
    """Documents and blocks are numbered through the files in order.

    A worker receives only paths. A forked one finds the files already open.
    """

    def __init__(self, shards: list[Shard]):
        self.shards, self.settings = shards, shards[0].settings
        for other in shards[1:]:
            _require_alike(shards[0], other)
        self.first_documents = offsets_of([len(shard.catalog) for shard in shards])
        self.origins = {(s.folder, origin): s for s in shards for origin in s.origins}
        self._asked = [True] * len(shards)
        self._numbers: dict[str, dict[str, list[int]]] = {}
        self._files = tuple((s.container.location, s.container.identity) for s in shards)
        _OPEN[self._files] = self

    def __reduce__(self) -> tuple[Any, ...]:
        return _reopen, (self._files,)

    def __len__(self) -> int:
        return int(self.first_documents[-1])

    @property
    def expected_fpr(self) -> float:
        """The files' false positives add up, unless the postings confirm each hit."""
        rates = [shard.screen.expected_fpr for shard in self.shards]
        return max(rates) if self.settings.confirms_hits else _combined_rate(rates)

    @property
    def load(self) -> int:
        return sum(shard.screen.load for shard in self.shards)

    @property
    def has_exact_filter(self) -> bool:
        return any(shard.settings.filter == "exact" for shard in self.shards)

    def require_built_for(self, *, code: bool) -> None:
        path = self.shards[0].path
        where = path.parent if is_shard(path) else path
        if self.settings.code and not code:
            raise SettingError(f"{where} was built for programs. Add --code")
        if code and not self.settings.code:
            raise SettingError(
                f"{where} was built without --code, and holds no programs. "
                f"Build it again with: plagcheck build CORPUS --code --index {where}"
            )

    def require_model(self, model: Model) -> None:
        for shard in self.shards:
            if shard.settings.model is None:
                where = shard.path.parent if is_shard(shard.path) else shard.path
                remedy = f"Prepare it with: plagcheck add --deep --index {where}"
                if shard.settings.filter_only:
                    remedy = f"Build it again with: plagcheck build CORPUS --deep --index {where}"
                raise SettingError(f"{shard.path} was built without --deep. {remedy}")
            if shard.settings.model != model.identity:
                raise SettingError(
                    f"{shard.path} was built with another model ({shard.settings.model}). "
                    "Pass that one with --model PATH, or build the index again"
                )

    def numbers(self, home: str) -> dict[str, list[int]]:
        """The documents' numbers, by the identity that their names have from the folder `home`."""
        if home not in self._numbers:
            numbers = self._numbers[home] = {}
            names = (name for shard in self.shards for name in shard.catalog.load().names)
            for number, name in enumerate(names):
                numbers.setdefault(identity_of(name, home), []).append(number)
        return self._numbers[home]

    def holds(self, digest: bytes) -> bool:
        return any(shard.catalog.holds(digest) for shard in self.shards)

    def owner(self, document: int) -> tuple[Shard, int]:
        """The shard that holds a document, and the document's number there."""
        at = int(self.first_documents.searchsorted(document, "right")) - 1
        return self.shards[at], document - int(self.first_documents[at])

    def name(self, document: int) -> str:
        shard, number = self.owner(document)
        return shard.catalog.name(number)

    def digest(self, document: int) -> bytes:
        shard, number = self.owner(document)
        return shard.catalog.digest(number)

    def by_hashing(self, text: str | Sequence[str], tokens: Tokens) -> list[tuple[Shards, Tokens]]:
        """Views of the index, each with the text's tokens as its files would hash them.

        `tokens` are the text's by the newest rules. A view numbers documents as the whole index
        does, but only its own files answer `screen` and `locate`. There is one view, unless the
        files differ in hashing version and the text has a word that the versions spell apart.
        """
        versions = sorted({shard.settings.hashing for shard in self.shards}, reverse=True)
        hashed = [tokens if each == HASHING else tokenize(text, each) for each in versions]
        if all(np.array_equal(hashed[0].hashes, other.hashes) for other in hashed[1:]):
            return [(self, hashed[0])]
        return [(self._view(version), own) for version, own in zip(versions, hashed)]

    def _view(self, hashing: int) -> Shards:
        view = Shards.__new__(Shards)
        vars(view).update(vars(self))
        view._asked = [shard.settings.hashing == hashing for shard in self.shards]
        view.settings = self.shards[view._asked.index(True)].settings
        return view

    def screen(self, items: Items) -> Mask:
        """For each shard, which of the items its filter holds."""
        held = np.zeros((len(self.shards), len(items.hashes)), bool)
        for at, shard in compress(enumerate(self.shards), self._asked):
            held[at] = shard.screen.filter.contains_many(items)
        return held

    def locate(self, keys: Hashes, screened: Mask | None = None) -> Located:
        starts, counts = np.zeros((2, len(self.shards), len(keys)), np.int64)
        for at, shard in compress(enumerate(self.shards), self._asked):
            asked = slice(None) if screened is None else np.flatnonzero(screened[at])
            starts[at, asked], counts[at, asked] = shard.postings.find(keys[asked])
        return Located(starts, counts)

    def hits(self, located: Located, chosen: Ints, most: int) -> tuple[Ints, Ints, Ints]:
        """The first `most` blocks of each chosen key: (place in `chosen`, block, document).

        A block is numbered within its document.
        """
        found, room = [], np.full(len(chosen), most)
        for at, shard in enumerate(self.shards):
            counts = np.minimum(located.counts[at, chosen], room)
            room -= counts
            blocks = shard.postings.blocks(located.starts[at, chosen], counts)
            documents = shard.texts.documents.take(blocks).astype(np.int64)
            blocks -= shard.texts.first_blocks.take(documents)
            found.append((owners(counts), blocks, documents + self.first_documents[at]))
        keys, blocks, documents = (np.concatenate(column) for column in zip(*found))
        return keys, blocks, documents

    def describe(self) -> dict[str, Any]:
        filters = [shard.screen.filter for shard in self.shards]
        cells = [each for each in filters if isinstance(each, CellFilter)]
        return {
            "filter": ",".join(dict.fromkeys(each.kind for each in filters)),
            "filter_only": self.settings.filter_only,
            "code": self.settings.code,
            "ngram": self.settings.spec.size,
            "unit": self.settings.spec.unit,
            **{
                key: sum(shard.totals[key] for shard in self.shards)
                for key in ("documents", "words", "ngrams")
            },
            "distinct_ngrams": self.load,
            "capacity": sum(shard.screen.capacity for shard in self.shards),
            "bits": sum(each.bits for each in cells) or getattr(filters[0], "bits", None),
            "hashes": cells[0].hashes if cells else None,
            "bytes": sum(shard.container.size for shard in self.shards),
            "filter_bytes": sum(each.nbytes for each in filters),
            "expected_fpr": self.expected_fpr,
            "shards": len(self.shards),
            "format_version": max(shard.container.version for shard in self.shards),
            "hashing_version": min(shard.settings.hashing for shard in self.shards),
            "model": self.settings.model if all(s.settings.model for s in self.shards) else None,
        }

    def listing(self) -> Iterator[dict[str, Any]]:
        # Loading comes first, so that damage gives an error and not half a list.
        for catalog in [shard.catalog.load() for shard in self.shards]:
            rows = catalog.table[:, [WORDS, NGRAMS, LENGTH]].tolist()
            for number, (name, (words, ngrams, length)) in enumerate(zip(catalog.names, rows)):
                counts = {"words": words, "ngrams": ngrams, "characters": length}
                yield {"document": name, **counts, "digest": catalog.digest(number).hex()}

    def verify(self) -> None:
        for shard in self.shards:
            shard.container.verify()


_OPEN: weakref.WeakValueDictionary[Files, Shards] = weakref.WeakValueDictionary()


def _combined_rate(rates: list[float]) -> float:
    if len(rates) == 1 or max(rates) >= 1:
        return max(rates)
    return abs(math.expm1(sum(math.log1p(-rate) for rate in rates)))


def _require_alike(first: Shard, other: Shard) -> None:
    if first.settings.spec != other.settings.spec:
        raise SettingError(
            f"{other.path} holds {other.settings.spec}, but {first.path} holds "
            f"{first.settings.spec}. Build both with the same --ngram and --unit"
        )
    if first.settings.code != other.settings.code:
        code, prose = (first, other) if first.settings.code else (other, first)
        raise SettingError(
            f"{code.path} was built with --code, but {prose.path} was not. Build both alike"
        )
    if first.settings.filter_only != other.settings.filter_only:
        bare, full = (first, other) if first.settings.filter_only else (other, first)
        raise SettingError(
            f"{bare.path} is filter-only, but {full.path} is not. Check against each in turn"
        )


def _reopen(files: Files) -> Shards:
    found = _OPEN.get(files)
    return _open_again(files) if found is None else found


@lru_cache(maxsize=2)
def _open_again(files: Files) -> Shards:
    shards = _open_files([Path(path) for path, _ in files])
    for shard, (path, identity) in zip(shards, files):
        if shard.container.identity != identity:
            raise SavedFileError(f"{path} was replaced during this run. Run the command again")
    return Shards(shards)


def _open_one(path: Path) -> list[Shard]:
    """Open a file or a folder. A folder is retried, as its writer may be replacing its shards."""
    for _ in range(_OPEN_ATTEMPTS - 1 if path.is_dir() else 0):
        with suppress(SavedFileError):
            return _open_files(files_of(path))
    return _open_files(files_of(path))


def _open_files(files: Sequence[Path]) -> list[Shard]:
    if len(files) > _FEW_FILES and sys.platform != "win32":
        import resource

        # Each mapped file keeps a descriptor, and the usual allowance is 256 or 1,024.
        allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        for wanted in (most, allowed + len(files)):  # macOS refuses "unlimited"
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, most))
                break
    return [Shard(file) for file in files]


def open_shards(paths: Iterable[str | os.PathLike[str]]) -> Shards:
    shards = {os.path.realpath(s.path): s for path in paths for s in _open_one(Path(path))}
    if not shards:
        raise SettingError("name at least one index")
    return Shards(list(shards.values()))
