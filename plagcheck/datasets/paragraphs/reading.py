"""The texts of a data set that paragraphs are cut from, and a worker's task of hashing them."""

from __future__ import annotations

from collections.abc import Iterator, Set
from dataclasses import dataclass, replace
from hashlib import blake2b
from itertools import islice

import numpy as np

from plagcheck.core.arrays import Hashes, keep_freed_memory
from plagcheck.datasets.paragraphs.editing import strings_in
from plagcheck.datasets.paragraphs.splitting import Paragraphs, find_paragraphs
from plagcheck.datasets.shards import DataShard, WholeFile
from plagcheck.errors import ReadError
from plagcheck.readers import limits
from plagcheck.readers.decoding import choose_encoding, errors_for
from plagcheck.readers.document import ReadOptions
from plagcheck.readers.reading import open_entry
from plagcheck.readers.records.batches import FileFormat, LineBatch, RecordBatch, Split
from plagcheck.readers.records.documents import valid_records
from plagcheck.readers.records.examples import is_example, is_identifier
from plagcheck.readers.records.fields import (
    SAMPLE_RECORDS,
    FieldChoice,
    KeyPath,
    Malformed,
    Record,
    Row,
    choose_fields,
    choose_id,
    locate,
    plain_name,
    value_of,
)
from plagcheck.readers.records.values import is_chat, system_prompts

_TEXT_KINDS = ("plain", "markdown", "rst", "asciidoc", "org", "latex")
_LABEL_KEYS = ("role", "from", "speaker", "type")  # These say what a turn of a chat is.
_PAGE_NAMES = ("text", "content", "contents", "body", "fulltext", "rawcontent", "reviewtext")
_MAX_TEXT_BYTES = 100 * limits.MB
# An example goes into the filter as this many hashes, and is a repeat only if all were seen.
DIGEST_HASHES = 4


@dataclass(frozen=True)
class TextFile:
    """A text file, as a batch of one record whose number is 0."""

    format: FileFormat
    data: bytes

    def rows(self) -> Iterator[Row]:
        yield 0, {"text": self.format.decode(self.data)}

    def with_text(self, text: str) -> TextFile:
        encoding = self.format.encoding
        return replace(self, data=text.encode(encoding, errors_for(encoding)))

    def split(self, removed: Set[int]) -> Split:
        return ([], [self.data]) if removed else ([self.data], [])


def _text_file(file: WholeFile, options: ReadOptions) -> TextFile:
    with open_entry(file.entry, options) as (_, kind, stream):
        if kind not in _TEXT_KINDS:
            raise ReadError(
                "paragraphs can be cut only from records and text files. "
                "Leave it out with --ignore",
                code="unsupported",
            )
        data = stream.read(_MAX_TEXT_BYTES + 1)
    if len(data) > _MAX_TEXT_BYTES:
        raise ReadError(
            "a text file of over 100 MB is too large to cut. Split it into parts", code="too-large"
        )
    encoding, notes = choose_encoding(data, options.encoding)
    return TextFile(FileFormat("document", encoding, notes=notes), data)


@dataclass(frozen=True)
class CuttingTask:
    """A batch, and the fields of its records that paragraphs are cut from.

    Unless the user named those fields, only plain text is cut, and an example stays whole.
    """

    batch: RecordBatch
    choice: FieldChoice
    is_named: bool

    def is_whole(self, record: Record) -> bool:
        if self.is_named or isinstance(self.batch, TextFile):
            return False
        values = (value_of(record, field) for field in self.choice.text)
        is_text = all(value is None or isinstance(value, str) for value in values)
        return not (self.choice.text and is_text) or is_example(record)


def _choose(first: RecordBatch, options: ReadOptions) -> FieldChoice:
    sample = valid_records(list(islice(first.rows(), SAMPLE_RECORDS)), first.format)
    if isinstance(first, TextFile) or not sample:
        return FieldChoice(("text",) if sample else (), None)
    if not options.text_fields:
        return _choose_plain_text(sample, options)
    choice = choose_fields(sample, options)
    if not any(any(texts_of(record, choice)) for record in sample):
        raise ReadError(
            f"{choice.text[0]} is not text. Name another field with --text-field", code="field"
        )
    return choice


def _choose_plain_text(sample: list[Record], options: ReadOptions) -> FieldChoice:
    """The one field of plain text. There is none if it is only one of an example's parts."""
    plain = [record for record in sample if not is_example(record)]
    none = FieldChoice((), choose_id(sample, options.id_field))
    if not plain:
        return none
    try:
        choice = choose_fields(plain, options)
    except ReadError:
        if len(plain) == len(sample):
            raise
        return none
    is_part = choice.unread and plain_name(choice.text[0]) not in _PAGE_NAMES
    return none if is_part else choice


def tasks_of(options: ReadOptions, shard: DataShard) -> Iterator[CuttingTask]:
    choice = None
    for each in shard.batches(options):
        batch = _text_file(each, options) if isinstance(each, WholeFile) else each
        choice = choice or _choose(batch, replace(options, purpose="prose"))
        yield CuttingTask(batch, choice, bool(options.text_fields))


def texts_of(record: Record, choice: FieldChoice) -> Iterator[tuple[KeyPath, str]]:
    """The strings in the chosen fields. A chat's system prompt is meant to recur, so it stays."""
    for name in choice.text:
        if isinstance(value := record.get(name), str):
            yield (name,), value
            continue
        path, value = locate(record, name) or ((), None)
        if isinstance(value, list) and is_chat(value):
            for at, turn in enumerate(value):
                if not system_prompts([turn]):
                    inner = strings_in(turn, (*path, at))
                    yield from (each for each in inner if each[0][-1] not in _LABEL_KEYS)
        else:
            yield from strings_in(value, path)


def records_in(batch: RecordBatch, numbers: Set[int]) -> Iterator[tuple[int, Record]]:
    """The records with these numbers. Of JSON Lines, only those are parsed again."""
    if not numbers:
        return
    if isinstance(batch, LineBatch):
        lines = enumerate(batch.data.splitlines(), batch.first)
        batch = replace(batch, data=b"\n".join(line if n in numbers else b"" for n, line in lines))
    for number, record in batch.rows():
        if number in numbers and not isinstance(record, Malformed):
            yield number, record


@dataclass(frozen=True)
class HashedBatch:
    """A batch's paragraphs. Its text i is at paths[i] in the record with the number numbers[i].

    `examples` are the numbers of the records that stay whole. Each has DIGEST_HASHES of `digests`.
    """

    paragraphs: Paragraphs
    numbers: list[int]
    paths: list[KeyPath]
    examples: list[int]
    digests: Hashes
    records: int
    textless: int
    malformed: list[tuple[int, Malformed]]


def _digest(record: Record, id_field: str | None) -> bytes:
    """A hash of all that a record holds, except for its ids."""
    fields = sorted(each for each in record if not (each == id_field or is_identifier(each)))
    content = ascii([(field, record[field]) for field in fields])
    return blake2b(content.encode(), digest_size=8 * DIGEST_HASHES).digest()


def hash_batch(hashing: int, task: CuttingTask) -> HashedBatch:
    keep_freed_memory()
    numbers, paths, texts, examples, digests, malformed, records = [], [], [], [], [], [], 0
    for number, record in task.batch.rows():
        if isinstance(record, Malformed):
            malformed.append((number, record))
            continue
        records += 1
        if task.is_whole(record):
            examples.append(number)
            digests.append(_digest(record, task.choice.id))
            continue
        for path, text in texts_of(record, task.choice):
            numbers.append(number)
            paths.append(path)
            texts.append(text)
    textless = records - len(examples) - len(set(numbers))
    paragraphs, hashes = find_paragraphs(texts, hashing), np.frombuffer(b"".join(digests), "<u8")
    return HashedBatch(paragraphs, numbers, paths, examples, hashes, records, textless, malformed)
