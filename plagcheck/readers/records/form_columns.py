"""What each column of a form's or a quiz's export holds: who answered, a question, or neither."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from plagcheck.readers.records.fields import Record, plain_name
from plagcheck.readers.records.values import is_phrase

Key = TypeVar("Key")

# Headers are compared in the form that `plain_name` gives them. A form that asks for the name
# beside its own column of names calls the second one "Name2".
_OWN = r"(?:whatisyour|enteryour|your|student)?"
_NAME = re.compile(
    rf"{_OWN}(?:full)?name\d?|firstandlastname|student|author|respondent"
    r"|nombre(?:completo|yapellidos?)|nomcomplet|nomecompleto|vollständigername|氏名|名前|姓名|이름"
)
_GIVEN_NAME = re.compile(rf"{_OWN}(?:first|given)name|vorname|prénom|nombre|voornaam|nome|名")
_FAMILY_NAME = re.compile(
    rf"{_OWN}(?:last|family|sur)name|nachname|nom(?:defamille)?|apellidos?|(?:achter)?naam"
    r"|cognome|sobrenome|姓"
)
_STUDENT_ID = re.compile(
    r"(?:your)?student(?:id|number|no)|sisid|idnumber|username|login|matrikelnummer|学籍番号|学号"
)
_TIME = re.compile(
    r"timestamp|(?:start|completion)time|submitted|started(?:on)?|attempt"
    r"|zeitstempel|marcatemporal|horodateur|tijdstempel|タイムスタンプ|时间戳记"
)
_MAIL_HEADER = re.compile(rf"{_OWN}e?mail(?:add?resse?)?")
_MAIL = re.compile(r"[^@\s]+@[^@\s]+\.\w+")
# What the teacher or the platform wrote: Microsoft's and Google's feedback, and Moodle's key.
_NOT_BY_STUDENT = re.compile(
    r"(?:Points|Feedback) - .*|.* \[(?:Score|Feedback)\]|(?:Quiz |Overall )?feedback|section"
    r"|(?:Right answer|Richtige Antwort|Respuesta correcta|Bonne réponse) \d+",
    re.IGNORECASE | re.DOTALL,
)
_MOODLE_QUESTION = re.compile(r"(?:Question|Frage|Pregunta|Vraag|Domanda|Questão) (\d+)")
_NUMBERED = re.compile(r"(?:q|question|response|answer|antwort|respuesta|réponse)\W*\d+\b", re.I)
_CANVAS_ID = re.compile(r"^\d+: ")
_NO_ONE = ("", "-", "anonymous")
_USUAL_OPTIONS, _MAX_OPTIONS, _MAX_OPTION_WORDS = 5, 12, 30
_MIN_TICKED = 0.7  # of a column's text that repeats, for the column to be one of options


def cell(record: Record, column: str | None) -> str:
    value = record.get(column) if column else None
    return "" if value is None else str(value).strip()


def is_form_header(cells: Iterable[str]) -> bool:
    """Whether a row names a column for who answered or when, which no row of answers does."""
    patterns = (_NAME, _FAMILY_NAME, _STUDENT_ID, _TIME, _MAIL_HEADER)
    names = [plain_name(each) for each in cells if len(each) < 40]
    return any(pattern.fullmatch(name) for name in names for pattern in patterns)


@dataclass(frozen=True)
class PersonColumns:
    """The columns that say who answered. Of each kind, the first with a value counts."""

    names: tuple[tuple[str, ...], ...] = ()
    """A name has one column, or one each for the given name and the family name."""
    ids: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.names or self.ids)

    def __contains__(self, column: str) -> bool:
        return column in self.ids or any(column in parts for parts in self.names)

    def person(self, record: Record) -> tuple[str, str]:
        """The name and the id in a row. Either may be empty."""

        def first(values: Iterable[str]) -> str:
            return next(
                (" ".join(v.split()) for v in values if v.strip().lower() not in _NO_ONE), ""
            )

        names = (" ".join(cell(record, column) for column in parts) for parts in self.names)
        return first(names), first(cell(record, column) for column in self.ids)


def person_columns(rows: Sequence[Record], *, is_form: bool) -> PersonColumns:
    """Only in a form does a column that is just called `id` stand for a person."""
    values = {column: [v for row in rows if (v := cell(row, column))] for column in rows[0]}

    def varies(column: str) -> bool:
        """The teacher's name or address is the same in many rows."""
        return len(set(values[column])) > max(len(rows) > 1, len(values[column]) // 8)

    def named(pattern: re.Pattern[str]) -> list[str]:
        return [column for column in values if pattern.fullmatch(plain_name(column))]

    names: list[tuple[str, ...]] = [(column,) for column in named(_NAME) if varies(column)]
    if any(map(varies, parts := (*named(_GIVEN_NAME)[:1], *named(_FAMILY_NAME)[:1]))):
        names.insert(0 if len(parts) == 2 else len(names), parts)
    # Where "Name" stands beside a given name, it is the family name.
    if len(parts) == 1 and named(_GIVEN_NAME) and len(names) == 2:
        names = [(*parts, *names[0])]
    mails = [c for c in values if 2 * sum(bool(_MAIL.fullmatch(v)) for v in values[c]) > len(rows)]
    ids = [*mails[:1], *named(_STUDENT_ID)]
    for column in named(re.compile("id|userid")) if is_form else ():
        # Microsoft Forms numbers the responses, so a second attempt has another number.
        numbers = sorted(int(v) for v in values[column] if v.isdecimal() and len(v) < 9)
        counts_rows = len(set(numbers)) == len(rows) and numbers[-1] <= 2 * len(rows)
        ids += [] if counts_rows and (names or ids) else [column]
    return PersonColumns(tuple(names), tuple(filter(varies, ids)))


def asks_a_question(header: str) -> bool:
    return bool(
        _NUMBERED.match(header) or _CANVAS_ID.match(header) or re.search("[?？]", header)
    ) or is_phrase(header)


def is_by_student(header: str) -> bool:
    return not (_NOT_BY_STUDENT.fullmatch(header) or _TIME.fullmatch(plain_name(header)))


def wording_columns(rows: Sequence[Record]) -> dict[str, str]:
    """For each "Response N" of Moodle, the "Question N" before it, which has its wording."""
    columns = list(rows[0])
    return {
        response: question
        for question, response in zip(columns, columns[1:])
        if (found := _MOODLE_QUESTION.fullmatch(question)) and response.endswith(f" {found[1]}")
    }


def question_wordings(headers: Sequence[str]) -> dict[str, str]:
    """Each header without Canvas's id for the question, unless only that tells two apart."""
    bare = {header: _CANVAS_ID.sub("", header) for header in headers}
    uses = Counter(bare.values())
    return {header: text if uses[text] == 1 else header for header, text in bare.items()}


def is_writing(text: str) -> bool:
    """Whether a cell has a few words, and is no date, duration or mark."""
    is_numeric = len(text) < 50 and 5 * sum(map(str.isdigit, text)) >= sum(map(str.isalpha, text))
    return is_phrase(text) and not is_numeric


def _recurring_share(answers: Sequence[str]) -> float:
    """The share of the answers that is made of a few texts that recur, as options do.

    A cell lists several ticked options with a comma or a semicolon between them.
    """
    pieces = {
        answer: {each.strip() for each in re.split(r"[,;]", answer)} - {""} for answer in answers
    }
    uses = Counter(piece for answer in answers for piece in pieces[answer])
    cells_with = Counter(piece for each in pieces.values() for piece in each)

    def ticked_share(answer: str) -> float:
        is_short = len(answer.split()) <= _MAX_OPTION_WORDS
        ticked = [p for p in pieces[answer] if (uses if is_short else cells_with)[p] > 1]
        return sum(map(len, ticked)) / max(1, sum(map(len, pieces[answer])))

    recurring = sum(count > 1 and is_phrase(piece) for piece, count in uses.items())
    share = sum(map(ticked_share, answers)) / max(1, len(answers))
    return share if len(answers) > 3 and recurring <= _MAX_OPTIONS else 0


def option_questions(answers: Mapping[Key, Sequence[str]]) -> set[Key]:
    """The questions that are answered by ticking. `answers` has one from each author."""
    shares = {key: _recurring_share(given) for key, given in answers.items()}
    sure = {key for key, share in shares.items() if share >= _MIN_TICKED}
    # In a small class, several options are ticked only once. That looks like two students who
    # copied, so it counts only in a form that is known to have options.
    likely = {
        key
        for key, given in answers.items()
        if shares[key] >= _MIN_TICKED / 2 and len(set(given)) <= _USUAL_OPTIONS
    }
    return sure | likely if sure else sure
