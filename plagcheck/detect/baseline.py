"""Passages that were accepted once, remembered by their words and not by their place."""

from __future__ import annotations

import base64
import json
import os
import posixpath
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from plagcheck.core.arrays import Hashes, Ints, Mask, covered, distinct, members
from plagcheck.core.paths import fold_case
from plagcheck.core.storage.atomic import publish, workspace
from plagcheck.detect.result import Result
from plagcheck.errors import SavedFileError, cause_of
from plagcheck.index.catalog import file_behind
from plagcheck.readers.discovery import STDIN
from plagcheck.readers.repository import named_from, top_folder
from plagcheck.text.ngrams import word_ngrams
from plagcheck.text.respelling import HASHING
from plagcheck.text.tokens import WORD, Tokens, tokenize

_KEY, _VERSION = "plagcheck_baseline", 2
_REMEDY = "Write one with: plagcheck check PATH --write-baseline FILE"
_NGRAM = 4
Entry = dict[str, Any]


def _ngrams(tokens: Tokens) -> tuple[Hashes, Ints, Ints]:
    ngrams = word_ngrams(tokens, max(1, min(_NGRAM, int(tokens.sizes[-1]) // WORD)))
    return (ngrams.hashes >> 32).astype("<u4"), ngrams.first, ngrams.end


def _tidy(name: str | None) -> str:
    return unicodedata.normalize("NFC", posixpath.normpath(name)) if name else ""


def _stored(name: str | None, top: str) -> str:
    """A file is named from the top of its repository, so any clone and folder finds its entry.

    A source in an index need not be a file here, and keeps its name.
    """
    if name and (os.path.isabs(name) or os.path.exists(name.split("/")[0].partition("#")[0])):
        name = named_from(top, name)
    return _tidy(name)


def _caseless(name: str, top: str) -> str:
    """What the spellings of a stored name have in common, where the file system ignores case."""
    return name and fold_case(os.path.normpath(os.path.join(top, name)))


@dataclass(frozen=True)
class Baseline:
    """For each document and source, the sorted hashes of the accepted n-grams.

    `home` is the folder that names start from, and `top` that of its repository. `is_same` tells
    whether a file is the submission that a stored name was, as in a second download of a class.
    """

    ngrams: dict[tuple[str, str], Hashes]
    home: str
    top: str
    is_same: Callable[[str, str], bool] | None = None

    def _spellings(self, name: str | None) -> list[str]:
        if not name:
            return [""]
        own = [_tidy(named_from(self.top, os.path.join(self.home, name))), _tidy(name)]
        return own + self._names_by_case.get(_caseless(own[0], self.top), [])

    @cached_property
    def _earlier(self) -> Callable[[str], list[str]]:
        """The stored names that a submission had before."""
        stored, is_same = sorted({name for key in self.ngrams for name in key} - {""}), self.is_same
        return cache(
            lambda name: [old for old in stored if name and is_same and is_same(name, old)]
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Baseline, (self.ngrams, self.home, self.top, self.is_same)

    @cached_property
    def _names_by_case(self) -> dict[str, list[str]]:
        names: dict[str, list[str]] = {}
        for name in sorted({name for key in self.ngrams for name in key}):
            names.setdefault(_caseless(name, self.top), []).append(name)
        return names

    def _exists(self, name: str) -> bool:
        """Whether a file lies behind a name, in either of its Unicode forms."""
        forms = {name, unicodedata.normalize("NFD", name)}
        return any(file_behind(os.path.join(*at)) for at in product({self.top, self.home}, forms))

    @cached_property
    def _sources(self) -> dict[str, list[str]]:
        """Each document's accepted sources."""
        sources: dict[str, list[str]] = {}
        for document, source in self.ngrams:
            sources.setdefault(document, []).append(source)
        return sources

    @cached_property
    def gone(self) -> set[str]:
        """The names of documents and sources that no file has any more."""
        names = {name for key in self.ngrams for name in key} - {"", STDIN}
        return {name for name in names if not self._exists(name)}

    def keys_for(self, document: str, source: str | None) -> list[tuple[str, str]]:
        """The entries that speak for a document and source: their own, or those of before a move.

        A file that the baseline does not know may be any of its files that are gone. The words
        then decide, which needs no Git history, and so works in a shallow clone.
        """
        documents, sources = self._spellings(document), self._spellings(source)
        if own := [key for key in product(documents, sources) if key in self.ngrams]:
            return own[:1]
        before = product(self._earlier(document), sources + self._earlier(source or ""))
        if same := [key for key in before if key in self.ngrams]:
            return same
        known = [name for name in dict.fromkeys(documents) if name in self._sources]
        may_have_moved = bool(source and self._exists(source))
        return [
            (was, old)
            for was in known or (self.gone if self._exists(document) else ())
            for old in self._sources.get(was, ())
            if old in sources or (may_have_moved and old in self.gone)
        ]

    def accepted(self, document: str, source: str | None, passage: str) -> Mask | None:
        """A mask of the passage's tokens that were accepted, or None for none."""
        keys = self.keys_for(document, source)
        if not keys:
            return None
        known = distinct(np.concatenate([self.ngrams[key] for key in keys]))
        # Entries of every hashing version lie side by side, as each is renewed with its document.
        masks = []
        for hashing in [HASHING] if passage.isascii() else range(1, HASHING + 1):
            tokens = tokenize(passage, hashing)
            hashes, first, end = _ngrams(tokens)
            found = members(hashes, known)
            masks.append(covered(len(tokens), first[found], end[found]))
        mask: Mask = np.any(masks, axis=0)
        return mask


def _read_entries(path: Path, remedy: str = _REMEDY) -> list[Entry]:
    try:
        content = json.loads(path.read_bytes())
        if content[_KEY] > _VERSION:
            raise SavedFileError(f"{path} was written by a newer plagcheck. Upgrade plagcheck")
        return [
            {**entry, "document": _tidy(entry["document"]), "source": _tidy(entry["source"])}
            for entry in content["passages"]
        ]
    except OSError as error:
        raise SavedFileError(f"cannot read {path}: {cause_of(error)}. {remedy}") from error
    except (ValueError, TypeError, LookupError, RecursionError) as error:
        raise SavedFileError(f"{path} is not a plagcheck baseline. {remedy}") from error


def _hashes_in(entry: Entry) -> Hashes:
    return np.frombuffer(base64.b64decode(entry["ngrams"], validate=True), "<u4")


def _baseline_of(entries: list[Entry], path: Path) -> Baseline:
    grouped: dict[tuple[str, str], list[Hashes]] = {}
    try:
        for entry in entries:
            grouped.setdefault((entry["document"], entry["source"]), []).append(_hashes_in(entry))
    except (ValueError, TypeError, LookupError) as error:
        raise SavedFileError(f"{path} is damaged. {_REMEDY}") from error
    ngrams = {key: distinct(np.concatenate(parts)) for key, parts in grouped.items()}
    return Baseline(ngrams, os.getcwd(), top_folder())


def read_baseline(path: Path) -> Baseline:
    return _baseline_of(_read_entries(path), path)


def _without_moved(old: list[Entry], new: list[Entry], path: Path) -> list[Entry]:
    """Drop each entry of a file that is gone, if a new entry has taken over most of its words."""
    before, heirs = _baseline_of(old, path), dict[tuple[str, str], list[Hashes]]()
    for (document, source), hashes in _baseline_of(new, path).ngrams.items():
        for key in before.keys_for(os.path.join(before.top, document), source):
            if key[0] in before.gone:
                heirs.setdefault(key, []).append(hashes)

    def is_moved(entry: Entry) -> bool:
        taken = heirs.get((entry["document"], entry["source"]))
        hashes = _hashes_in(entry)
        return taken is not None and 2 * np.isin(hashes, np.concatenate(taken)).sum() > len(hashes)

    return [entry for entry in old if not is_moved(entry)]


def _old_entries(path: Path) -> list[Entry]:
    if not path.exists() or (path.is_file() and not path.stat().st_size):
        return []
    return _read_entries(path, "It was left as it is. Name another file for --write-baseline")


def require_replaceable(path: Path) -> None:
    """Only a baseline may be written over."""
    _old_entries(path)


def write_baseline(path: Path, results: Iterable[Result]) -> int:
    """Accept the results' passages, and return their number. Other documents keep their entries."""
    entries, checked, top = [], set(), top_folder()
    for result in results:
        files = {result.document, *(passage.file for passage in result.passages if passage.file)}
        # `align` replaces the entries of its one source; `check` (source "") replaces them all.
        source = _caseless(_stored(result.aligned_with, top), top)
        checked |= {(_caseless(_stored(file, top), top), source) for file in files}
        for passage in result.passages:
            text = result.text[passage.start : passage.end]
            hashes = distinct(_ngrams(tokenize(text))[0])
            entries.append(
                {
                    "document": _stored(passage.file or result.document, top),
                    "source": _stored(passage.source, top),
                    "begins": " ".join(text[:200].split()[:8])[:80],
                    "words": passage.words,
                    "ngrams": base64.b64encode(hashes.tobytes()).decode(),
                }
            )
    with workspace(path) as scratch:
        kept = [
            entry
            for entry in _old_entries(path)
            if checked.isdisjoint(
                product([_caseless(entry["document"], top)], ("", _caseless(entry["source"], top)))
            )
        ]
        listed = sorted(
            _without_moved(kept, entries, path) + entries, key=lambda entry: entry["document"]
        )
        content = json.dumps({_KEY: _VERSION, "passages": listed}, indent=1)
        (scratch / "draft").write_bytes(content.encode() + b"\n")
        publish(scratch / "draft", path)
    return len(entries)
