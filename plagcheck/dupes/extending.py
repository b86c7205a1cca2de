"""Adding documents to a saved dupes file, under the settings that it was saved with."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

import numpy as np

from plagcheck.core.arrays import Mask
from plagcheck.dupes.saved import DupesFile, saving
from plagcheck.dupes.signatures import SignatureSet, SignedBatch, sign_inputs
from plagcheck.dupes.storage import StringStore
from plagcheck.index.job import Job
from plagcheck.index.writing.updating import Update
from plagcheck.readers.discovery import Input

_FETCHED_AT_ONCE = 1 << 14


def _only(part: SignedBatch, kept: Mask) -> Iterator[SignedBatch]:
    if kept.all():
        yield part
        return
    for chunk in np.array_split(np.flatnonzero(kept), len(kept) // _FETCHED_AT_ONCE + 1):
        strings = [StringStore.from_strings(store.take(chunk)) for store in part.strings]
        yield SignedBatch(strings, part.rows[chunk], part.sketches[chunk], part.keys[chunk])


def _names(part: SignedBatch) -> list[str]:
    return part.strings[0].take(np.arange(len(part.rows)))


def _key(name: str) -> str:
    """A name in the form in which names are compared: NFC, with no leading `./`."""
    return unicodedata.normalize("NFC", name.removeprefix("./"))


def extend(inputs: Iterable[Input], path: Path, job: Job) -> Update:
    """A document with a saved name replaces the saved one, unless its text is the same."""
    with saving(path) as save, job.workers.scratch_folder() as scratch:
        saved = DupesFile(path)
        old, settings = saved.as_batch(), saved.settings
        del saved  # Windows cannot replace a file that is still mapped.
        numbers = {_key(name): number for number, name in enumerate(_names(old))}
        stays, parts, unchanged = np.ones(len(old.rows), bool), list[SignedBatch](), 0
        for part in sign_inputs(inputs, settings, job):
            same_name = np.array([numbers.get(_key(name), -1) for name in _names(part)], np.int64)
            known, is_new = np.flatnonzero(same_name >= 0), same_name < 0
            texts = zip(part.strings[1].take(known), old.strings[1].take(same_name[known]))
            is_new[known] = [text != before for text, before in texts]
            stays[same_name[known[is_new[known]]]] = False
            unchanged += int((~is_new).sum())
            parts += _only(part, is_new)
        fresh, changed = sum(len(part.rows) for part in parts), int((~stays).sum())
        if fresh:
            corpus = SignatureSet(settings, scratch)
            corpus.extend(chain(_only(old, stays), parts))
            save(corpus, job)
    return Update(fresh - changed, changed, unchanged)
