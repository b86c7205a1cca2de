"""Find copied and reworded text, offline. docs/python-api.md describes these names."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from plagcheck.api import Index, align, build_index, open_index
    from plagcheck.core.filters.base import Filter
    from plagcheck.core.filters.bloom import BitStringFilter, BloomFilter
    from plagcheck.core.filters.counting import CountingBloomFilter
    from plagcheck.core.filters.exact import ExactFilter
    from plagcheck.core.filters.fingerprint import FingerprintFilter
    from plagcheck.core.lsh import LSHIndex
    from plagcheck.core.minhash import MinHash
    from plagcheck.datasets.api import Cleaned, decontaminate, deduplicate
    from plagcheck.detect.result import Passage, Result
    from plagcheck.errors import MissingItemError, PlagcheckError, ReadError
    from plagcheck.readers.document import Document

__version__ = "0.1.0"

__all__ = [
    "BitStringFilter",
    "BloomFilter",
    "Cleaned",
    "CountingBloomFilter",
    "Document",
    "ExactFilter",
    "Filter",
    "FingerprintFilter",
    "Index",
    "LSHIndex",
    "MinHash",
    "MissingItemError",
    "Passage",
    "PlagcheckError",
    "ReadError",
    "Result",
    "align",
    "build_index",
    "decontaminate",
    "deduplicate",
    "open_index",
]

# Searched in order when a name is first used, so that importing the package costs nothing.
_HOMES = (
    *("errors", "core.filters.base", "core.filters.kinds", "core.minhash", "core.lsh"),
    *("readers.document", "detect.result", "api", "datasets.api"),
)


def __getattr__(name: str) -> object:
    for home in _HOMES if name in __all__ else ():
        if found := getattr(import_module(f"plagcheck.{home}"), name, None):
            return found
    raise AttributeError(f"module 'plagcheck' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
