"""Find copied and reworded text, offline. docs/python-api.md describes these names."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from plagcheck.api.index import Index, align, build_index, open_index
    from plagcheck.api.report import Report
    from plagcheck.api.runs import align_pairs, check, pairs
    from plagcheck.classroom.cases import Case
    from plagcheck.core.filters.base import Filter
    from plagcheck.core.filters.bloom import BitStringFilter, BloomFilter
    from plagcheck.core.filters.counting import CountingBloomFilter
    from plagcheck.core.filters.exact import ExactFilter
    from plagcheck.core.filters.fingerprint import FingerprintFilter
    from plagcheck.core.lsh import LSHIndex
    from plagcheck.core.minhash import MinHash
    from plagcheck.course.course import Course
    from plagcheck.datasets.api import Cleaned, decontaminate, deduplicate
    from plagcheck.detect.result import Passage, Result
    from plagcheck.errors import MissingItemError, PlagcheckError, ReadError
    from plagcheck.readers.document import Document

__version__ = "0.2.0"

__all__ = [
    "BitStringFilter",
    "BloomFilter",
    "Case",
    "Cleaned",
    "CountingBloomFilter",
    "Course",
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
    "Report",
    "Result",
    "align",
    "align_pairs",
    "build_index",
    "check",
    "decontaminate",
    "deduplicate",
    "open_index",
    "pairs",
]

# A name's module is imported when the name is first used, so importing the package costs nothing.
_HOMES = {
    "api.index": "Index align build_index open_index",
    "api.report": "Report",
    "api.runs": "align_pairs check pairs",
    "classroom.cases": "Case",
    "core.filters.base": "Filter",
    "core.filters.bloom": "BitStringFilter BloomFilter",
    "core.filters.counting": "CountingBloomFilter",
    "core.filters.exact": "ExactFilter",
    "core.filters.fingerprint": "FingerprintFilter",
    "core.lsh": "LSHIndex",
    "core.minhash": "MinHash",
    "course.course": "Course",
    "datasets.api": "Cleaned decontaminate deduplicate",
    "detect.result": "Passage Result",
    "errors": "MissingItemError PlagcheckError ReadError",
    "readers.document": "Document",
}


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f"plagcheck.{home}"), name)
    raise AttributeError(f"module 'plagcheck' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
