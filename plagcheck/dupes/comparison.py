"""The test that two documents must pass to be a pair.

Each document is seen as a list of views, which are cleaned texts. The first is the whole text,
and its Jaccard similarity is the one that is reported. A record of several fields has a view for
each field. If common wording is ignored, each field has another view without that wording. Two
documents are a pair only if all their views reach the threshold.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice

import mmh3
import numpy as np

from plagcheck.core.arrays import Floats, Hashes, Ints, distinct
from plagcheck.dupes.common import without_common
from plagcheck.dupes.jaccard import jaccard
from plagcheck.dupes.settings import DupeSettings
from plagcheck.dupes.storage import StringStore
from plagcheck.readers.document import Document
from plagcheck.readers.records.documents import SEPARATOR, RecordDocument

_LETTER, _NUMBER = re.compile(r"[^\W\d]"), re.compile(r"\d+")
_SHORT_FIELD = 300  # In a field of more characters, a changed number is a detail.


def _hash(text: str) -> str:
    return mmh3.mmh3_x64_128_digest(text.encode(errors="surrogatepass"))[:8].hex()


def layout_of(document: Document, settings: DupeSettings) -> str:
    """A hash of the system prompt and the answers, then `start:end` for each field, with spaces.

    Fields are sorted by name, so that the order of a file's columns does not matter. A document
    with one field and nothing to hash has an empty layout.
    """
    if not isinstance(document, RecordDocument):
        return ""
    exact = document.context
    if settings.by_answer and document.answers:
        exact += f"\0{document.answers}"
    if not (exact or document.fields[1:]):
        return ""
    spans, start = [], 0
    for path, text in document.parts():
        if text.strip():
            spans.append((path.casefold(), f" {start}:{start + len(text)}"))
        start += len(text) + len(SEPARATOR)
    fields = sorted(spans) if settings.by_field and len(spans) > 1 else []
    return (exact and _hash(exact)) + "".join(span for _, span in fields)


def clean_fields(
    settings: DupeSettings, texts: Sequence[str], layouts: Sequence[str]
) -> list[list[str]]:
    """The cleaned fields of each text that has several.

    Stop words stay, since they are all that tells "Who left?" from "Who left, and why?". A field
    without letters, such as the answer "-5", is compared as it is stored.
    """
    if not any(layouts):
        return [[] for _ in layouts]
    spans = [[span.split(":") for span in layout.split(" ")[1:]] for layout in layouts]
    raw = [text[int(start) : int(end)] for text, own in zip(texts, spans) for start, end in own]
    cleaned = zip(replace(settings, dropped=()).clean(raw) if raw else [], raw)
    fields = (field if _LETTER.search(field) else stored.strip() for field, stored in cleaned)
    return [list(islice(fields, len(own))) for own in spans]


def shape_of(layout: str, fields: Sequence[str]) -> int:
    """A hash of what the two documents of a pair must have in common exactly.

    That is the system prompt, the answers, the number of fields, and the numbers in each short
    field: "from 1 to 10" and "from 1 to 100" are nearly one text, but different tasks.
    """
    numbers = [
        sorted({*_NUMBER.findall(each)}) if len(each) <= _SHORT_FIELD else [] for each in fields
    ]
    prompt = layout.partition(" ")[0]
    return mmh3.hash64(f"{prompt}{numbers}")[0] if layout else 0


@dataclass(frozen=True)
class DocumentComparer:
    """Compares stored documents by their numbers. `common` is the wording to ignore, if any."""

    settings: DupeSettings
    texts: StringStore
    layouts: StringStore
    common: Hashes | None = None

    def views(self, numbers: Ints) -> list[list[str]]:
        texts = self.texts.take(numbers)
        wholes = self.settings.clean(texts)
        fields = clean_fields(self.settings, texts, self.layouts.take(numbers))
        views = [[whole, *own] for whole, own in zip(wholes, fields)]
        if self.common is None:
            return views
        parts = list(chain.from_iterable(each[1:] or each for each in views))
        # A field that is all common wording is alike only to an identical one.
        rests = (
            rest or _hash(part) for rest, part in zip(without_common(parts, self.common), parts)
        )
        return [[*each, *islice(rests, len(each[1:] or each))] for each in views]

    def similarities(self, first: Ints, second: Ints) -> Floats:
        """The similarity of each pair's whole texts, or 0 if any view is below the threshold.

        The two documents of a pair must have the same shape.
        """
        numbers, threshold = distinct(np.concatenate([first, second])), self.settings.threshold
        first, second = np.searchsorted(numbers, first), np.searchsorted(numbers, second)
        views = self.views(numbers)
        counts, found = np.array(list(map(len, views)))[first], np.ones(len(first))
        for view in range(counts.max(initial=0)):
            if not len(open_pairs := np.flatnonzero((counts > view) & (found > 0))):
                break
            is_needed = np.zeros(len(views), bool)
            is_needed[first[open_pairs]] = is_needed[second[open_pairs]] = True
            texts = [each[view] if needed else "" for each, needed in zip(views, is_needed)]
            sets = self.settings.shingle_sets(texts)
            similarities = jaccard(sets, first[open_pairs], second[open_pairs], threshold)
            if view == 0:
                found[open_pairs] = similarities
            found[open_pairs[similarities < threshold]] = 0
        return found
