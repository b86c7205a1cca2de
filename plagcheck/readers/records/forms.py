"""Records with their authors, and the export of a form or quiz as a document for each answer."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from itertools import chain, islice
from typing import Any

from plagcheck.readers.decoding import mend, scrub
from plagcheck.readers.document import (
    Document,
    Failure,
    NoProseError,
    ReadOptions,
    Skipped,
)
from plagcheck.readers.formats.typed_answer import unread_notes
from plagcheck.readers.records import form_columns as columns
from plagcheck.readers.records.batches import FileFormat
from plagcheck.readers.records.documents import RecordDocument, documents_of, valid_records
from plagcheck.readers.records.fields import (
    SAMPLE_RECORDS,
    Malformed,
    Record,
    Row,
    is_text_name,
    named_field,
    value_of,
)
from plagcheck.readers.records.form_columns import PersonColumns, cell
from plagcheck.readers.records.labels import UniqueLabels
from plagcheck.readers.records.markup import readable
from plagcheck.readers.records.problems import BadRecords
from plagcheck.readers.records.response import Response
from plagcheck.text.notes import Note

_TABLES = ("csv", "sheet")
_LABEL_LENGTH = 60  # characters of a question in an answer's name


@dataclass(frozen=True)
class _Authors:
    people: PersonColumns
    field: str | None  # from --author-field

    def of(self, record: Record) -> tuple[str, str]:
        """The author's name and id. Both are empty if the record has neither."""
        chosen = value_of(record, self.field) if self.field else None
        if name := _clean("" if chosen is None else str(chosen)):
            return name, ""
        name, id = map(_clean, self.people.person(record))
        return name or id, id


def _clean(text: str) -> str:
    return " ".join(scrub(mend(text)[0]).split())


def _as_response(document: Document, author: tuple[str, str], **more: Any) -> Response:
    own: dict[str, Any] = {each.name: getattr(document, each.name) for each in fields(Document)}
    return Response(**own, **more, author=author[0], author_id=author[1])


def _written_columns(rows: Sequence[Record]) -> list[str]:
    """The columns in which students wrote or ticked more than a word or two."""
    people, wordings = columns.person_columns(rows, is_form=True), columns.wording_columns(rows)
    return [
        column
        for column in dict.fromkeys(chain.from_iterable(rows))
        if columns.is_by_student(column) and column not in people
        if column not in wordings.values()
        if any(columns.is_writing(cell(row, column)) for row in rows)
    ]


def _is_form(rows: Sequence[Record]) -> bool:
    """A form has a question for a header, or a person and several columns of writing.

    Any other table is a data set, with one text in each record.
    """
    written = _written_columns(rows)
    if any(map(columns.asks_a_question, written)):
        return True
    has_people = bool(columns.person_columns(rows, is_form=False))
    return has_people and len(written) > 1 and not any(map(is_text_name, written))


def _answers_by_question(rows: dict[int, Record]) -> dict[tuple[str, str], set[int]]:
    """The rows that answer each question, by its column and its wording.

    Moodle may draw another question for each student into one column.
    """
    records = list(rows.values())
    wordings = columns.wording_columns(records)
    questions = defaultdict(set)
    for column, header in columns.question_wordings(_written_columns(records)).items():
        for number, record in rows.items():
            if any(map(str.isalnum, cell(record, column))):
                wording = cell(record, wordings.get(column)) or header
                questions[column, _clean(wording)].add(number)
    return questions


def _label(question: str) -> str:
    """A question as the last part of a name. A slash would make it look like a path."""
    short = question[:_LABEL_LENGTH].rpartition(" ")[0] or question[:_LABEL_LENGTH]
    return (question if len(question) <= _LABEL_LENGTH else f"{short} ...").replace("/", " ")


def _read_form(
    name: str, records: dict[int, Record], format: FileFormat, options: ReadOptions
) -> Iterator[Response | Skipped]:
    """Yield each row's answers, and then the columns of options or links as skipped."""
    listed = list(records.values())
    people = columns.person_columns(listed, is_form=True)
    id_field = options.id_field and named_field(listed, options.id_field, "--id-field")
    students = _Authors(people, id_field)
    authors = _Authors(people, options.author_field or (None if people else id_field))
    written = _answers_by_question(records)
    ticked = columns.option_questions(
        {key: _one_for_each_author(key[0], rows, records, authors) for key, rows in written.items()}
    )
    questions = {
        key: numbers
        for key, numbers in written.items()
        if key not in ticked and key[0] != options.author_field
    }
    if not questions:
        raise NoProseError("has no column of free text. Name one with --text-field")
    labels = list(map(UniqueLabels().add, (_label(question) for _, question in questions)))
    unnamed = {number: f"{format.unit} {number}" for number in records}
    row_labels = map(
        UniqueLabels().add, (students.of(records[n])[0] or unnamed[n] for n in records)
    )
    notes = format.notes
    for (number, record), row_label in zip(records.items(), row_labels):
        row, author = f"{name}#{row_label}", authors.of(record)
        author = author if author[0] else (unnamed[number], f"{name}#{number}")
        for ((column, question), numbers), label in zip(questions.items(), labels):
            if number in numbers:
                # With one question, --id-field gives the same names as it does in a data set.
                path = row if id_field and len(questions) == 1 else f"{row}/{label}"
                answer = _answer(path, cell(record, column), notes)
                yield _as_response(answer, author, question=question, file=name)
                notes = ()
    links = [column for column in listed[0] if any(_is_link(cell(r, column)) for r in listed)]
    unread = {*links, *(column for column, _ in written)} - {column for column, _ in questions}
    yield from (Skipped(f"{name}#{_label(_clean(c))}") for c in listed[0] if c in unread)


def _is_link(text: str) -> bool:
    return text.startswith(("http://", "https://"))


def _one_for_each_author(
    column: str, numbers: Iterable[int], records: dict[int, Record], authors: _Authors
) -> list[str]:
    """The answers to a question, without those that a team or a second attempt repeats."""
    given = ((authors.of(records[n]), n, cell(records[n], column)) for n in numbers)
    return [text for _, text in {(author if author[0] else n, text) for author, n, text in given}]


def _answer(name: str, stored: str, notes: tuple[Note, ...]) -> Document:
    text, strays = mend(stored)
    shown = readable(scrub(text))
    document = Document(name, shown) if isinstance(shown, str) else shown
    unread = unread_notes(stored, document.text)
    return replace(document, name=name, notes=notes + strays + document.notes + unread)


def responses_of(
    name: str, rows: Iterator[Row], format: FileFormat, options: ReadOptions
) -> Iterator[Document | Failure | Skipped]:
    """Like `documents_of`, for the work of a class. --text-field turns the reading of forms off."""
    sample = list(islice(rows, SAMPLE_RECORDS))
    records, rows = valid_records(sample, format), chain(sample, rows)
    is_table = bool(records) and format.kind in _TABLES
    field = options.author_field if records else None
    field = field and named_field(records, field, "--author-field")
    if is_table and not options.text_fields and _is_form(records):
        problems, valid = BadRecords(name, format.unit), {}
        for number, record in rows:
            if isinstance(record, Malformed):
                problems.add(number, record)
            else:
                valid[number] = record
        yield from _read_form(name, valid, format, replace(options, author_field=field))
        yield from problems.failures()
        return
    people = columns.person_columns(records, is_form=False) if is_table else PersonColumns()
    authors, by_number = _Authors(people, field), {}

    def noting_authors() -> Iterator[Row]:
        for number, record in rows:
            if not isinstance(record, Malformed) and (author := authors.of(record))[0]:
                by_number[number] = author
            yield number, record

    for found in documents_of(name, noting_authors() if people or field else rows, format, options):
        author = by_number.pop(found.number, None) if isinstance(found, RecordDocument) else None
        yield _as_response(found, author) if author and isinstance(found, Document) else found
