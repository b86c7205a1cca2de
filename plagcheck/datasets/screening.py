"""The task of a worker: checking one batch of records against the benchmarks."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from itertools import islice
from typing import TYPE_CHECKING

from plagcheck.core.arrays import keep_freed_memory
from plagcheck.datasets.leaks.benchmark import Benchmark
from plagcheck.datasets.leaks.matching import Leak, find_leaks
from plagcheck.datasets.shards import Batch, WholeFile
from plagcheck.errors import ReadError
from plagcheck.readers.document import ReadOptions
from plagcheck.readers.reading import ReadLog, read_batch
from plagcheck.readers.records.documents import field_texts, label_of, valid_records
from plagcheck.readers.records.fields import (
    EVERY_FIELD,
    SAMPLE_RECORDS,
    Malformed,
    Record,
    choose_id,
    named_field,
    value_of,
)
from plagcheck.readers.records.roles import with_numbers_spelled
from plagcheck.readers.records.values import FieldText, parts_of

if TYPE_CHECKING:
    from plagcheck.datasets.reworded.finding import Rewordings


@dataclass(frozen=True)
class Hit:
    """A record that holds a field of a benchmark item.

    `number` is the record's line, or its place among the rows. `text` is its `field` from `start`
    to `end`, in code points, and holds the share `coverage` of the item's field, `item_text`.
    `kind` is verbatim, reworded or translated. Only a verbatim hit has a coverage, which is also
    its `score`.
    """

    document: str
    number: int | None
    field: str
    start: int
    end: int
    benchmark: str
    item: str
    item_field: str
    coverage: float | None
    text: str
    kind: str = "verbatim"
    score: float = 1.0
    item_text: str = ""


@dataclass(frozen=True)
class Screen:
    """What the records are searched for: copies, and any `rewordings`."""

    benchmark: Benchmark
    rewordings: Rewordings | None = None

    def leaks(self, records: list[list[FieldText]]) -> list[Leak]:
        """A record's fields are searched as one text, since an item may be spread over several."""
        texts = ["\n".join([text for _, text in parts]) for parts in records]
        copies = find_leaks(self.benchmark, texts)
        return self.rewordings.add_to(copies, texts) if self.rewordings else copies


@dataclass(frozen=True)
class FieldSelection:
    """How the records of one file are read. With no `fields`, every string in them is."""

    name: str
    options: ReadOptions
    fields: tuple[str, ...] = ()
    id_field: str | None = None

    @classmethod
    def of(cls, name: str, first: Batch, options: ReadOptions) -> FieldSelection:
        """Choose the fields from the first batch. An error such as a misspelt field raises."""
        if isinstance(first, WholeFile):  # an archive or a spreadsheet may hold records too
            wanted = options.text_fields or (EVERY_FIELD,)
            return cls(name, replace(options, text_fields=wanted, keeps_markup=True))
        if not (sample := valid_records(list(islice(first.rows(), SAMPLE_RECORDS)), first.format)):
            return cls(name, options)
        wanted = () if EVERY_FIELD in options.text_fields else options.text_fields
        selection = cls(
            name,
            options,
            tuple(named_field(sample, each, "--text-field") for each in wanted),
            choose_id(sample, options.id_field),
        )
        values = [value_of(record, each) for record in sample for each in selection.fields]
        if any(values) and not any(map(selection.parts, sample)):
            raise ReadError(
                f"{selection.fields[0]} is not text. Name another field with --text-field",
                code="field",
            )
        return selection

    def parts(self, record: Record) -> list[FieldText]:
        values = [(f, value_of(record, f)) for f in self.fields] if self.fields else record.items()
        parts = []
        for name, value in values:
            if isinstance(value, str):
                parts.append((name, value))
            else:
                parts += parts_of(name, with_numbers_spelled(name, value))
        return parts


@dataclass
class BatchResult:
    """What one batch held. `textless` counts the records that have no text."""

    records: int = 0
    hits: list[Hit] = field(default_factory=list)
    malformed: list[tuple[int, Malformed]] = field(default_factory=list)
    textless: int = 0
    log: ReadLog = field(default_factory=ReadLog)
    is_collection: bool = False


def _hit(
    benchmark: Benchmark, leak: Leak, name: str, number: int | None, parts: list[FieldText]
) -> Hit:
    """A match that runs over several fields is reported in the field that holds most of it."""
    pieces, offset = [], 0
    for path, text in parts:
        pieces.append((path, text, max(leak.start - offset, 0), min(leak.end - offset, len(text))))
        offset += len(text) + 1
    path, text, start, end = max(pieces, key=lambda piece: piece[3] - piece[2])
    found = benchmark.fields[leak.field]
    source = benchmark.sources[found.source].name
    score = round(leak.score, 4)
    place, item = (name, number, path, start, end), (source, found.item, found.name)
    coverage = score if leak.kind == "verbatim" else None
    return Hit(*place, *item, coverage, text[start:end], leak.kind, score, found.text)


def _screen_file(screen: Screen, selection: FieldSelection, batch: WholeFile) -> BatchResult:
    log = ReadLog()
    documents = list(log.sift(read_batch([batch.entry], selection.options)))
    parts = list(map(field_texts, documents))
    hits = [
        _hit(screen.benchmark, leak, documents[leak.text].name, None, parts[leak.text])
        for leak in screen.leaks(parts)
    ]
    is_collection = any(document.name != batch.entry.name for document in documents)
    return BatchResult(len(documents), hits, log=log, is_collection=is_collection)


def screen_batch(screen: Screen, task: tuple[FieldSelection, Batch]) -> BatchResult:
    keep_freed_memory()
    selection, batch = task
    if isinstance(batch, WholeFile):
        return _screen_file(screen, selection, batch)
    result, records, parts = BatchResult(), [], []
    for number, record in batch.rows():
        if isinstance(record, Malformed):
            result.malformed.append((number, record))
            continue
        records.append((number, record))
        parts.append(selection.parts(record))
        result.textless += not parts[-1]
    result.records = len(records)
    for leak in screen.leaks(parts):
        number, record = records[leak.text]
        name = f"{selection.name}#{label_of(record, selection.id_field, number)}"
        result.hits.append(_hit(screen.benchmark, leak, name, number, parts[leak.text]))
    return result
