"""Passages that were accepted once, remembered by their words and not by their place."""

from __future__ import annotations

import base64
import json
import os
import posixpath
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from plagcheck.core.arrays import Array, covered, distinct, members
from plagcheck.core.storage.atomic import publish, workspace
from plagcheck.detect.result import Result
from plagcheck.errors import SavedFileError, cause_of
from plagcheck.readers.repository import named_from, top_folder
from plagcheck.text.ngrams import word_ngrams
from plagcheck.text.tokens import WORD, Tokens, tokenize

_KEY, _VERSION = "plagcheck_baseline", 1
_REMEDY = "Write one with: plagcheck check PATH --write-baseline FILE"
_NGRAM = 4
Entry = dict[str, Any]


def _ngrams(tokens: Tokens) -> tuple[Array, Array, Array]:
    ngrams = word_ngrams(tokens, max(1, min(_NGRAM, int(tokens.sizes[-1]) // WORD)))
    return (ngrams.hashes >> 32).astype("<u4"), ngrams.first, ngrams.end


def _tidy(name: str | None) -> str:
    return posixpath.normpath(name) if name else ""


def _stored(name: str | None, top: str) -> str:
    """A file is named from the top of its repository, so any clone and folder finds its entry.

    A source in an index need not be a file here, and keeps its name.
    """
    if name and (os.path.isabs(name) or os.path.exists(name.split("/")[0].partition("#")[0])):
        return named_from(top, name)
    return _tidy(name)


@dataclass(frozen=True)
class Baseline:
    """For each document and source, the sorted hashes of the accepted n-grams.

    `home` is the folder that names start from, and `top` that of its repository.
    """

    ngrams: dict[tuple[str, str], Array]
    home: str
    top: str

    def _spellings(self, name: str | None) -> list[str]:
        return [named_from(self.top, os.path.join(self.home, name)), _tidy(name)] if name else [""]

    def accepted(self, document: str, source: str | None, passage: str) -> Array | None:
        """A mask of the passage's tokens that were accepted, or None for none."""
        keys = product(self._spellings(document), self._spellings(source))
        known = next((self.ngrams[key] for key in keys if key in self.ngrams), None)
        if known is None:
            return None
        tokens = tokenize(passage)
        hashes, first, end = _ngrams(tokens)
        found = members(hashes, known)
        return covered(len(tokens), first[found], end[found])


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


def read_baseline(path: Path) -> Baseline:
    grouped: dict[tuple[str, str], list[Array]] = {}
    try:
        for entry in _read_entries(path):
            hashes = np.frombuffer(base64.b64decode(entry["ngrams"], validate=True), "<u4")
            grouped.setdefault((entry["document"], entry["source"]), []).append(hashes)
    except (ValueError, TypeError, LookupError) as error:
        raise SavedFileError(f"{path} is damaged. {_REMEDY}") from error
    ngrams = {key: distinct(np.concatenate(parts)) for key, parts in grouped.items()}
    return Baseline(ngrams, os.getcwd(), top_folder())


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
        document = _stored(result.document, top)
        # `align` replaces the entries of its one source; `check` (source "") replaces them all.
        checked.add((document, _stored(result.aligned_with, top)))
        for passage in result.passages:
            text = result.text[passage.start : passage.end]
            hashes = distinct(_ngrams(tokenize(text))[0])
            entries.append(
                {
                    "document": document,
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
            if checked.isdisjoint((entry["document"], source) for source in ("", entry["source"]))
        ]
        listed = sorted(kept + entries, key=lambda entry: entry["document"])
        content = json.dumps({_KEY: _VERSION, "passages": listed}, indent=1)
        (scratch / "draft").write_bytes(content.encode() + b"\n")
        publish(scratch / "draft", path)
    return len(entries)
