"""The fingerprints that an index keeps of each program, so that a run need not make them again."""

from __future__ import annotations

from functools import cache

import numpy as np

from plagcheck.core.arrays import Hashes
from plagcheck.core.hashing import hash_bytes
from plagcheck.readers.document import Document

_RULES = 1  # Raise this with any change to the tokens or the fingerprints of a program.


@cache
def _stamp(language: str) -> np.uint64:
    """A hash of all that fingerprints depend on, besides the text. Pygments gives the keywords."""
    import pygments

    return np.uint64(hash_bytes(f"{_RULES} {pygments.__version__} {language}".encode()))


def fingerprints_to_store(document: Document) -> Hashes:
    """A stamp and then the sorted fingerprints, or nothing for prose."""
    from plagcheck.code.preparing import NO_HASHES, SourceFile, parse
    from plagcheck.readers.listings import program_language

    if (language := program_language(document.name, document.text)) is None:
        return NO_HASHES
    return np.append(_stamp(language), parse(SourceFile(document, language)).hashes)


def usable_fingerprints(stored: Hashes, language: str) -> Hashes | None:
    """None if there are none, or if they were made by other rules than today's."""
    return stored[1:] if len(stored) and stored[0] == _stamp(language) else None
