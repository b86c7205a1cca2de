"""The dupes file: writing a pile, and looking texts up in it.

docs/near-duplicates.md gives the layout. Signatures are not kept, only their band keys.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import zstandard

from plagcheck.core.arrays import Array, owners, ranges
from plagcheck.core.lsh import look_up
from plagcheck.core.minhash import MinHash, sign
from plagcheck.core.storage.container import DUPES, Container, require_replaceable, write_container
from plagcheck.dupes.jaccard import jaccard
from plagcheck.dupes.settings import DupeSettings
from plagcheck.dupes.strings import Strings

if TYPE_CHECKING:
    from plagcheck.dupes.pile import Pile, Signed

_STRING_SECTIONS = ("data", "offsets", "counts")
_COMPARED_AT_ONCE = 512


@contextmanager
def saving(path: Path) -> Iterator[Callable[[Pile], None]]:
    """A function that saves a pile. A path that cannot be written fails before any work."""
    from plagcheck.core.storage.atomic import publish, workspace

    def save(pile: Pile) -> None:
        _write(scratch / "draft", pile)
        publish(scratch / "draft", path)

    require_replaceable(path, DUPES)
    with workspace(path) as scratch:
        yield save


def _write(path: Path, pile: Pile) -> None:
    with write_container(path, DUPES) as writer:
        writer.meta["settings"] = asdict(replace(pile.settings, rows=pile.settings.banding.rows))
        writer.add("tables", pile.tables)
        writer.add("copies", pile.copies.astype(np.uint32))
        writer.add("copy_offsets", pile.copy_offsets.astype(np.uint32))
        for prefix, strings in (("names", pile.names), ("texts", pile.texts)):
            for name in _STRING_SECTIONS:
                writer.add(f"{prefix}.{name}", getattr(strings, name))


@dataclass(frozen=True)
class Match:
    document: str
    jaccard: float
    text: str


@dataclass(frozen=True)
class Answer:
    """The matches of one text, most similar first. `empty` says that cleaning left nothing."""

    matches: tuple[Match, ...]
    empty: bool = False


class SavedPile:
    """A mapped dupes file. A look-up reads a few pages of each band, and the candidates' text."""

    def __init__(self, path: Path):
        self._file = file = Container(path, DUPES)
        with file.interpreting():
            stored = {"hashing": 1, **file.meta["settings"]}  # the first files did not say
            self.settings = DupeSettings(**{**stored, "dropped": tuple(stored["dropped"])})
            self._minhash = MinHash(self.settings.hashes, self.settings.seed)
            self._tables, self._copies = file.sections["tables"], file.sections["copies"]
            self._copy_offsets = file.sections["copy_offsets"]
            self._names = Strings(**file.under("names."))
            self._texts = Strings(**file.under("texts."))

    def __len__(self) -> int:
        return len(self._copy_offsets) - 1

    def as_part(self) -> Signed:
        """The saved documents, ready to be assembled with more. They are not signed again."""
        from plagcheck.dupes.origins import Origins
        from plagcheck.dupes.pile import Signed
        from plagcheck.readers.reading import ReadLog

        count, bands = len(self), self.settings.banding.bands
        self._file.verify()
        with self._file.interpreting():
            heads = np.full(count, -1)
            heads[self._copies.read()] = owners(np.diff(self._copy_offsets.read()))
            tables = self._tables.read().reshape(bands, -1)
            keys = np.zeros((count, bands), np.uint32)
            for band, table in enumerate(tables):
                keys[table.astype(np.uint32), band] = table >> 32
            # A head's number serves as the digest of its copies, and 1 as the length of any text.
            return Signed(
                Strings.joined([self._names]),
                Strings.joined([self._texts]),
                (heads >= 0).astype(np.int64),
                heads.astype("S16"),
                np.zeros((count, self.settings.hashes), np.uint8),
                keys[heads],
                np.zeros(count, np.uint64),
                Origins.of([]),
                ReadLog(),
            )

    def similar(self, text: str, threshold: float, *, exact: bool = False) -> Answer:
        """With `exact`, every saved text is a candidate."""
        own = self.settings.shingle_sets([text])
        if not len(own.hashes):
            return Answer((), empty=True)
        try:
            with self._file.interpreting():
                if exact:
                    heads = np.flatnonzero(np.diff(self._copy_offsets.read()))
                else:
                    keys = self.settings.banding.keys(sign(self._minhash, own.hashes, own.offsets))
                    heads = look_up(self._tables.take, len(self._tables) // keys.size, keys[0])
                similarities = self._similarities(text, heads, threshold)
                kept = similarities >= threshold
                return Answer(self._matches(heads[kept], similarities[kept]))
        except zstandard.ZstdError as error:
            raise self._file.damaged() from error

    def _similarities(self, text: str, heads: Array, threshold: float) -> Array:
        found = [np.empty(0)]
        for at in range(0, len(heads), _COMPARED_AT_ONCE):
            texts = self._texts.take(heads[at : at + _COMPARED_AT_ONCE])
            sets, others = self.settings.shingle_sets([text, *texts]), np.arange(len(texts)) + 1
            found.append(jaccard(sets, np.zeros_like(others), others, threshold))
        return np.concatenate(found)

    def _matches(self, heads: Array, similarities: Array) -> tuple[Match, ...]:
        starts = self._copy_offsets.take(heads).astype(np.int64)
        counts = self._copy_offsets.take(heads + 1) - starts
        numbers = self._copies.take(ranges(starts, counts))
        similarities = np.repeat(similarities, counts)
        order = np.lexsort((numbers, -similarities))
        names, texts = self._names.take(numbers[order]), self._texts.take(numbers[order])
        return tuple(map(Match, names, similarities[order].tolist(), texts))
