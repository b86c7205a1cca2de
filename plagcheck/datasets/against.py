"""Which fields `check --against` reads from a corpus of records, and saying so."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from plagcheck.errors import ReadError
from plagcheck.readers import compression
from plagcheck.readers import recognition as formats
from plagcheck.readers.discovery import Entry, discover
from plagcheck.readers.document import Document, Failure, ReadOptions
from plagcheck.readers.reading import Outcome, read_batch
from plagcheck.readers.records.documents import SAMPLE_RECORDS, field_names
from plagcheck.readers.records.fields import EVERY_FIELD

_SAMPLE_FILES = 100


def naming_the_flag(failure: Failure) -> ReadError:
    return ReadError(str(failure).replace("--text-field", "--against-field"))


def fields_line(name: str, fields: Sequence[str]) -> str:
    return f"Fields read from {name}: {', '.join(fields)}."


def _record_files(paths: Sequence[str], options: ReadOptions) -> Iterator[Entry]:
    """Pipes are passed over, since they can be read only once."""
    stored = [path for path in paths if os.path.isfile(path) or os.path.isdir(path)]
    for found in discover(stored, options):
        if not isinstance(found, Entry):
            continue
        kind = formats.format_by_name(compression.inner_name(found.name))
        if kind in formats.RECORDS or (kind is None and found.named):
            yield found


def _sample(entry: Entry, options: ReadOptions) -> list[Outcome]:
    return list(islice(read_batch([entry], options), SAMPLE_RECORDS))


def corpus_fields(
    paths: Sequence[str], options: ReadOptions, chosen: Sequence[str]
) -> tuple[ReadOptions, list[str]]:
    """The options for reading the corpus, and a line for each path that has records.

    The fields are the `chosen` ones; else those of --text-field, if the corpus has them; else
    every field of prose.
    """
    files = {path: list(islice(_record_files([path], options), _SAMPLE_FILES)) for path in paths}
    for fields in filter(None, (tuple(chosen), options.text_fields, (EVERY_FIELD,))):
        options = replace(options, text_fields=fields)
        samples = {path: [o for e in files[path] for o in _sample(e, options)] for path in paths}
        failures = (o for sample in samples.values() for o in sample if isinstance(o, Failure))
        lacking = [failure for failure in failures if "--text-field" in failure.error]
        if chosen and lacking:
            raise naming_the_flag(lacking[0])
        if not lacking:
            break
    read = {
        path: field_names(each for each in sample if isinstance(each, Document))
        for path, sample in samples.items()
    }
    return options, [fields_line(path, fields) for path, fields in read.items() if fields]
