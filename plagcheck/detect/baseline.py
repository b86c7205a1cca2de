"""Passages that were accepted once, remembered by their words and not by their place."""

from __future__ import annotations

import base64
import json
import posixpath
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from plagcheck.core.arrays import Array, covered, distinct, members
from plagcheck.core.atomic import publish, workspace
from plagcheck.detect.result import Result
from plagcheck.errors import SavedFileError, cause_of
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


@dataclass(frozen=True)
class Baseline:
    """For each document and source, the sorted hashes of the accepted n-grams."""

    ngrams: dict[tuple[str, str], Array]

    def accepted(self, document: str, source: str | None, passage: str) -> Array | None:
        """A mask of the passage's tokens that were accepted, or None for none."""
        known = self.ngrams.get((_tidy(document), _tidy(source)))
        if known is None:
            return None
        tokens = tokenize(passage)
        hashes, first, end = _ngrams(tokens)
        found = members(hashes, known)
        return covered(len(tokens), first[found], end[found])


def _read_entries(path: Path) -> list[Entry]:
    try:
        content = json.loads(path.read_bytes())
        if content[_KEY] > _VERSION:
            raise SavedFileError(f"{path} was written by a newer plagcheck. Upgrade plagcheck")
        return [
            {**entry, "document": _tidy(entry["document"]), "source": _tidy(entry["source"])}
            for entry in content["passages"]
        ]
    except OSError as error:
        raise SavedFileError(f"cannot read {path}: {cause_of(error)}. {_REMEDY}") from error
    except (ValueError, TypeError, LookupError, RecursionError) as error:
        raise SavedFileError(f"{path} is not a plagcheck baseline. {_REMEDY}") from error


def read_baseline(path: Path) -> Baseline:
    grouped: dict[tuple[str, str], list[Array]] = {}
    try:
        for entry in _read_entries(path):
            hashes = np.frombuffer(base64.b64decode(entry["ngrams"], validate=True), "<u4")
            grouped.setdefault((entry["document"], entry["source"]), []).append(hashes)
    except (ValueError, TypeError, LookupError) as error:
        raise SavedFileError(f"{path} is damaged. {_REMEDY}") from error
    return Baseline({key: distinct(np.concatenate(parts)) for key, parts in grouped.items()})


def write_baseline(path: Path, results: Iterable[Result]) -> int:
    """Accept the results' passages, and return their number. Other documents keep their entries."""
    entries, checked = [], set()
    for result in results:
        checked.add(_tidy(result.document))
        for passage in result.passages:
            text = result.text[passage.start : passage.end]
            hashes = distinct(_ngrams(tokenize(text))[0])
            entries.append(
                {
                    "document": _tidy(result.document),
                    "source": _tidy(passage.source),
                    "begins": " ".join(text[:200].split()[:8])[:80],
                    "words": passage.words,
                    "ngrams": base64.b64encode(hashes.tobytes()).decode(),
                }
            )
    with workspace(path) as scratch:
        old = _read_entries(path) if path.exists() and path.stat().st_size else []
        kept = [entry for entry in old if entry["document"] not in checked]
        listed = sorted(kept + entries, key=lambda entry: entry["document"])
        content = json.dumps({_KEY: _VERSION, "passages": listed}, indent=1)
        (scratch / "draft").write_bytes(content.encode() + b"\n")
        publish(scratch / "draft", path)
    return len(entries)
