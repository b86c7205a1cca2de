"""Records with their authors, and the export of a form or quiz as a document for each answer."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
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
from plagcheck.readers.formats.typed_answer import ONLY_ATTACHMENT, is_remark, unread_notes
from plagcheck.readers.records import form_columns as columns
from plagcheck.readers.records.batches import FileFormat
from plagcheck.readers.records.closed_questions import closed_questions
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
from plagcheck.readers.records.header_rows import extra_headers, has_times
from plagcheck.readers.records.labels import UniqueLabels
from plagcheck.readers.records.markup import readable
from plagcheck.readers.records.problems import BadRecords
from plagcheck.readers.records.response import Response, column_name, lists_authors
from plagcheck.text.notes import Note

_TABLES = ("csv", "sheet")
_LABEL_LENGTH = 60  # characters of a question in an answer's name
# A label and a list of files with their sizes, or a cell that is one document's name.
_ATTACHED = re.compile(
    r"(?:[^\W\d_]+ ?[:：] *)?(?:[^\n:：]{1,120}?\.\w{1,5} ?\([\d.,\s]+[^\W\d_]{1,6}\),? *)+\Z"
    r"|\A[^\n.]{1,80}\.(?:pdf|docx?|odt|rtf|pages|pptx?|xlsx?|png|jpe?g|heic|zip)\Z",
    re.IGNORECASE,
)
_HAS_ATTACHMENT = Note("partly-read", "has an attachment, which the export lacks")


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


def _as_response(
    document: Document, author: tuple[str, str], source: _Authors, **more: Any
) -> Response:
    own: dict[str, Any] = {each.name: getattr(document, each.name) for each in fields(Document)}
    return Response(
        **own,
        **more,
        author=author[0],
        author_id=author[1],
        author_columns=(source.field,) if source.field else source.people.chief,
    )


def _written_columns(rows: Sequence[Record], people: PersonColumns, given: set[str]) -> list[str]:
    """The columns in which students wrote or ticked more than a word or two."""
    return [
        column
        for column in dict.fromkeys(chain.from_iterable(rows))
        if column not in given and column not in people
        if any(columns.is_writing(text := cell(r, column)) or _attached(text) for r in rows)
    ]


def _is_form(rows: Sequence[Record]) -> bool:
    """A form has a question for a header, or a person and several columns of writing.

    Any other table is a data set, with one text in each record.
    """
    people = columns.person_columns(rows, is_form=True)
    given, wordings = columns.given_columns(rows, people)
    written = _written_columns(rows, people, given)
    if any(map(columns.asks_a_question, written)):
        return True
    # A column of names alone may hold a data set's subjects, which have no time beside them.
    if not (columns.person_columns(rows, is_form=False) or (people.names and has_times(rows))):
        return False
    return bool(wordings) or (len(written) > 1 and not any(map(is_text_name, written)))


def _answers_by_question(
    rows: dict[int, Record], written: Sequence[str], wordings: Mapping[str, str]
) -> dict[tuple[str, str], set[int]]:
    """The rows that answer each question, by its column and its wording."""
    questions = defaultdict(set)
    for column, header in columns.question_wordings(written).items():
        for number, record in rows.items():
            if any(map(str.isalnum, cell(record, column))):
                wording = cell(record, wordings.get(column)) or header
                questions[column, _clean(wording)].add(number)
    return questions


def _attached(text: str) -> re.Match[str] | None:
    """The names of attached files at the end of a cell."""
    return _ATTACHED.search(text, max(0, len(text) - 500)) if "." in text[-40:] else None


def _label(question: str) -> str:
    """A question as the last part of a name. A slash would make it look like a path."""
    short = question[:_LABEL_LENGTH].rpartition(" ")[0] or question[:_LABEL_LENGTH]
    return (question if len(question) <= _LABEL_LENGTH else f"{short} ...").replace("/", " ")


def _read_form(
    name: str, records: dict[int, Record], format: FileFormat, options: ReadOptions
) -> Iterator[Response | Skipped]:
    """Yield each row's answers, and then the other columns of text as skipped."""
    listed = list(records.values())
    people = columns.person_columns(listed, is_form=True)
    id_field = options.id_field and named_field(listed, options.id_field, "--id-field")
    students = _Authors(people, id_field)
    authors = _Authors(people, options.author_field or (None if people else id_field))
    given, wordings = columns.given_columns(listed, people)
    written = _answers_by_question(records, _written_columns(listed, people, given), wordings)
    answers = {key: _one_for_each_author(key[0], n, records, authors) for key, n in written.items()}
    # Programs have many short statements in common, as ticked options do.
    closed = closed_questions(
        {key: own for key, own in answers.items() if not (options.code and _are_long(own))}
    )
    questions = {
        key: numbers
        for key, numbers in written.items()
        if key not in closed and key[0] != options.author_field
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
        source = authors if author[0] else _Authors(PersonColumns(), None)
        author = author if author[0] else (unnamed[number], f"{name}#{number}")
        for ((column, question), numbers), label in zip(questions.items(), labels):
            if number in numbers:
                # With one question, --id-field gives the same names as it does in a data set.
                path = row if id_field and len(questions) == 1 else f"{row}/{label}"
                answer = _answer(path, cell(record, column), notes)
                yield _as_response(answer, author, source, question=question, file=name)
                notes = ()
    links = [column for column in listed[0] if any(_is_link(cell(r, column)) for r in listed)]
    remarks = given - set(wordings.values())
    remarks = {c for c in remarks if any(columns.is_writing(cell(row, c)) for row in listed)}
    unread = {*links, *remarks} - {column for column, _ in questions}
    headings = [_clean(column) for column in listed[0] if column in unread]
    headings += [question for column, question in written if (column, question) not in questions]
    yield from (Skipped(column_name(name, _label(each))) for each in dict.fromkeys(headings))


def _are_long(answers: Sequence[str]) -> bool:
    return 2 * sum(answer.count("\n") > 2 or len(answer) > 200 for answer in answers) > len(answers)


def _is_link(text: str) -> bool:
    return text.startswith(("http://", "https://"))


def _one_for_each_author(
    column: str, numbers: Iterable[int], records: dict[int, Record], authors: _Authors
) -> list[str]:
    """The answers to a question, without those that a team or a second attempt repeats."""
    given = ((authors.of(records[n]), n, cell(records[n], column)) for n in numbers)
    distinct = {(author if author[0] else n, text) for author, n, text in given}
    return [text for _, text in distinct if not _attached(text)]


def _answer(name: str, stored: str, notes: tuple[Note, ...]) -> Document:
    if attached := _attached(stored):
        stored = stored[: attached.start()]
        notes += (ONLY_ATTACHMENT if is_remark(stored) else _HAS_ATTACHMENT,)
    text, strays = mend(stored)
    shown = readable(scrub(text))
    document = Document(name, shown) if isinstance(shown, str) else shown
    unread = unread_notes(stored, document.text)
    return replace(document, name=name, notes=notes + strays + document.notes + unread)


def _with_headings(record: Record, headings: Mapping[str, str]) -> Record:
    return {headings.get(column, column): value for column, value in record.items()}


def responses_of(
    name: str, rows: Iterator[Row], format: FileFormat, options: ReadOptions
) -> Iterator[Document | Failure | Skipped]:
    """Like `documents_of`, for the work of a class. --text-field turns the reading of forms off."""
    sample = list(islice(rows, SAMPLE_RECORDS))
    records, rows = valid_records(sample, format), chain(sample, rows)
    is_table = bool(records) and format.kind in _TABLES
    if is_table and lists_authors(name, records[0]):
        raise NoProseError("only lists files and their authors. Name the folder that holds those")
    count, headings = extra_headers(records) if is_table else (0, {})
    headed = [_with_headings(record, headings) for record in records[count:]]
    field = options.author_field if records else None
    field = field and named_field([*records, *headed], field, "--author-field")
    if is_table and not options.text_fields and _is_form(headed):
        problems, valid = BadRecords(name, format.unit), {}
        for number, record in rows:
            if isinstance(record, Malformed):
                problems.add(number, record)
            else:
                valid[number] = _with_headings(record, headings)
        field, id_field = (headings.get(each or "", each) for each in (field, options.id_field))
        options = replace(options, author_field=field, id_field=id_field)
        yield from _read_form(name, dict(islice(valid.items(), count, None)), format, options)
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
        yield (
            _as_response(found, author, authors)
            if author and isinstance(found, Document)
            else found
        )
