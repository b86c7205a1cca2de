"""Which fields `check --against` reads from a corpus of records, and saying so."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from plagcheck.readers.discovery import Entry, discover
from plagcheck.readers.document import Document, Failure, ReadOptions
from plagcheck.readers.reading import Outcome, read_batch
from plagcheck.readers.recognition import RECORDS, kind_by_name
from plagcheck.readers.records.documents import field_names
from plagcheck.readers.records.fields import EVERY_FIELD, SAMPLE_RECORDS

_SAMPLE_FILES = 100


def fields_line(name: str, fields: Sequence[str]) -> str:
    return f"Fields read from {name}: {', '.join(fields)}."


def _record_files(path: str, options: ReadOptions) -> list[Entry]:
    """The first files of records under a path. A pipe is skipped, as it can be read only once."""
    found = discover([path] if os.path.isfile(path) or os.path.isdir(path) else [], options)
    kinds = ((each, kind_by_name(each.name)) for each in found if isinstance(each, Entry))
    files = (each for each, kind in kinds if kind in RECORDS or (kind is None and each.named))
    return list(islice(files, _SAMPLE_FILES))


def _sample(files: list[Entry], options: ReadOptions) -> list[Outcome]:
    return [each for file in files for each in islice(read_batch([file], options), SAMPLE_RECORDS)]


def corpus_fields(
    paths: Sequence[str], options: ReadOptions, chosen: Sequence[str]
) -> tuple[ReadOptions, list[str]]:
    """The options for reading the corpus, and a line for each path that has records.

    The fields are the `chosen` ones; else those of --text-field, if the corpus has them; else
    every field of prose.
    """
    files = {path: _record_files(path, options) for path in paths}
    for fields in filter(None, (tuple(chosen), options.text_fields, (EVERY_FIELD,))):
        options = replace(options, text_fields=fields, field_flag="--against-field")
        samples = {path: _sample(files[path], options) for path in paths}
        failures = (o for sample in samples.values() for o in sample if isinstance(o, Failure))
        lacking = [failure for failure in failures if failure.code == "field"]
        if chosen and lacking:
            raise lacking[0].as_error()
        if not lacking:
            break
    read = {
        path: field_names(each for each in sample if isinstance(each, Document))
        for path, sample in samples.items()
    }
    return options, [fields_line(path, fields) for path, fields in read.items() if fields]
