"""What each column of a form's or a quiz's export holds: who answered, a question, or neither."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, islice

from plagcheck.readers.records.fields import Record, plain_name
from plagcheck.readers.records.header_rows import MAIL
from plagcheck.readers.records.values import is_phrase

# Headers are compared in the form that `plain_name` gives them. A form that asks for the name
# beside its own column of names calls the second one "Name2". A teacher may number the question.
_OWN = r"\d*(?:(?:whatis|(?:please)?(?:enter|write|type))?your|student|recipient|user(?=full))?"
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
    rf"{_OWN}student(?:id|number|no)|sisid|idnumber|username|login|matrikelnummer|学籍番号|学号"
)
_MAIL_HEADER = re.compile(rf"{_OWN}e?mail(?:add?resse?)?")
_FEEDBACK = re.compile(r"(?:Quiz |Overall )?feedback|section", re.IGNORECASE)
_QUESTION = re.compile(r"(?:Question|Frage|Pregunta|Vraag|Domanda|Questão) \d+")
_NUMBERED = re.compile(r"(?:q|question|response|answer|antwort|respuesta|réponse)\W*\d+\b", re.I)
_CANVAS_ID = re.compile(r"^\d+: ")
_NUMBER = re.compile(r"\d+(?:\.\d+)*")
_AFFIX = re.compile(r"\s*[\[(（]([^\d\[\]()]{2,30})[\])）]|([^\d:：]{2,30}?)\s*(?: [-–]|[:：])\s*")
_NAME_PART = re.compile(r"[^\W\d_]+(?:[-'’.][^\W\d_]*)*,?")
_LOGIN = re.compile(r"[^\W\d_][\w.-]{1,30}|\d{5,10}")
_NO_ONE = ("", "-", "anonymous")
_MIN_RECURRING = 0.7  # of a column's cells, for the platform to have written them


def cell(record: Record, column: str | None) -> str:
    value = record.get(column) if column else None
    return "" if value is None else str(value).strip()


def names_a_person(cells: Iterable[str]) -> bool:
    """Whether a row names a column for who answered, which no row of answers does."""
    patterns = (_NAME, _FAMILY_NAME, _STUDENT_ID, _MAIL_HEADER)
    names = [plain_name(each) for each in cells if len(each) < 40]
    return any(pattern.fullmatch(name) for name in names for pattern in patterns)


def _values(rows: Sequence[Record]) -> dict[str, list[str]]:
    """The cells of each column that are not empty."""
    columns = dict.fromkeys(column for row in rows for column in row)
    return {column: [v for row in rows if (v := cell(row, column))] for column in columns}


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

    @property
    def chief(self) -> tuple[str, ...]:
        """The columns of the first name and of the first id."""
        return (*(self.names[0] if self.names else ()), *self.ids[:1])

    def person(self, record: Record) -> tuple[str, str]:
        """The name and the id in a row. Either may be empty."""

        def first(values: Iterable[str]) -> str:
            return next(
                (" ".join(v.split()) for v in values if v.strip().lower() not in _NO_ONE), ""
            )

        names = (" ".join(cell(record, column) for column in parts) for parts in self.names)
        return first(names), first(cell(record, column) for column in self.ids)


def _name_words(text: str) -> int:
    """How many words a cell has, if it could be a name or a part of one, and otherwise 0."""
    words = text.split()
    is_name = 0 < len(words) <= 5 and all(map(_NAME_PART.fullmatch, words))
    return len(words) * (is_name and not (words[0][0].islower() or words[-1][0].islower()))


def _names_by_content(values: Mapping[str, list[str]], rows: int) -> tuple[str, ...]:
    """The column of full names, or the two of their parts, that stands before all answers."""
    parts: list[str] = []
    for column, own in values.items():
        words = sorted(map(_name_words, own)) or [0]
        usual = words[len(words) // 2] if 5 * words.count(0) <= len(words) else 0
        if usual and 2 * len(set(own)) > rows and max(map(len, own)) < 60:
            if usual > 1 and not parts:
                return (column,)
            if len(parts := [*parts, column]) == 2:
                break
        elif parts or 2 * sum(map(is_writing, own)) > rows:
            break
    # One word is a whole name only in a script without spaces.
    is_whole = len(parts) == 2 or all(v.lower() == v.upper() for c in parts for v in values[c])
    return tuple(parts) if is_whole else ()


def _login_columns(values: Mapping[str, list[str]], rows: int) -> Iterator[str]:
    """The columns before all answers whose codes differ, except for a few second attempts."""
    for column, own in values.items():
        if 2 * sum(map(is_writing, own)) > rows:
            return
        if max(3, 0.7 * rows) <= len(set(own)) < len(own) and all(map(_LOGIN.fullmatch, own)):
            yield column


def person_columns(rows: Sequence[Record], *, is_form: bool) -> PersonColumns:
    """Only in a form does a column stand for a person if it is called `id`, or just holds names."""
    values = _values(rows)

    def varies(column: str) -> bool:
        """The teacher's name or address is the same in many rows."""
        return len(set(values[column])) > max(len(rows) > 1, min(4, len(values[column]) // 8))

    def named(pattern: re.Pattern[str]) -> list[str]:
        return [column for column in values if pattern.fullmatch(plain_name(column))]

    names: list[tuple[str, ...]] = [(column,) for column in named(_NAME) if varies(column)]
    if any(map(varies, parts := (*named(_GIVEN_NAME)[:1], *named(_FAMILY_NAME)[:1]))):
        names.insert(0 if len(parts) == 2 else len(names), parts)
    # Where "Name" stands beside a given name, it is the family name.
    if len(parts) == 1 and named(_GIVEN_NAME) and len(names) == 2:
        names = [(*parts, *names[0])]
    if is_form and not names and len(rows) > 2 and (found := _names_by_content(values, len(rows))):
        names = [found]
    mails = [c for c in values if 2 * sum(bool(MAIL.fullmatch(v)) for v in values[c]) > len(rows)]
    ids = [*mails[:1], *named(_STUDENT_ID)]
    for column in (
        named(re.compile("id|userid" if is_form else "userid")) if is_form or names else ()
    ):
        # Microsoft Forms numbers the responses, so a second attempt has another number.
        numbers = sorted(int(v) for v in values[column] if v.isdecimal() and len(v) < 9)
        counts_rows = len(set(numbers)) == len(rows) and numbers[-1] <= 2 * len(rows)
        ids += [] if counts_rows and (names or ids) else [column]
    if is_form and not (names or any(map(varies, ids))):
        names = [(column,) for column in islice(_login_columns(values, len(rows)), 1)]
    return PersonColumns(tuple(names), tuple(filter(varies, ids)))


def asks_a_question(header: str) -> bool:
    return bool(
        _NUMBERED.match(header) or _CANVAS_ID.match(header) or re.search("[?？]", header)
    ) or is_phrase(header)


def _teachers_columns(values: Mapping[str, list[str]]) -> set[str]:
    """The points and the feedback, whose headings repeat a question with a word before or after.

    Beside a closed question, such a column may be the student's reason, unless there are points.
    """
    found, words = set(filter(_FEEDBACK.fullmatch, values)), set()
    for question, answers in values.items():
        rests = {c: c.removeprefix(question) for c in values if c.startswith(question)}
        rests |= {c: c.removesuffix(question) for c in values if c.endswith(question)}
        affixes = {c: m[1] or m[2] for c, rest in rests.items() if (m := _AFFIX.fullmatch(rest))}
        has_points = any(not any(map(str.isalpha, "".join(values[c]))) for c in affixes)
        is_open = 2 * len(set(filter(is_writing, answers))) > len(answers)
        if (has_points and len(affixes) > 1) or is_open:
            found |= affixes.keys()
            words |= {affix.strip().casefold() for affix in affixes.values()}
    # The feedback on the whole quiz has the same word in its heading.
    short = (c for c in values if len(c.split()) <= 4 and not re.search("[?？]", c))
    return found | {c for c in short if any(word in c.casefold() for word in words)}


def _recurs(texts: Sequence[str]) -> bool:
    uses = Counter(texts)
    return bool(texts) and sum(uses[text] > 1 for text in texts) >= _MIN_RECURRING * len(texts)


def _numbered_groups(values: Mapping[str, list[str]]) -> Iterable[list[str]]:
    """Neighbouring columns such as "Question 3", "Response 3" and "Right answer 3"."""

    def number(column: str) -> str | None:
        found = _NUMBER.search(column) if len(column.split()) <= 4 else None
        return found[0] if found else None

    return (list(group) for key, group in groupby(values, number) if key)


def given_columns(rows: Sequence[Record], people: PersonColumns) -> tuple[set[str], dict[str, str]]:
    """The columns that no student wrote, and for a column of answers the one with its question.

    A question has a column of its own where students draw different ones, or have a row for each.
    """
    values = _values(rows)
    given, wordings = _teachers_columns(values), {}

    def is_wording(column: str) -> bool:
        is_text = 2 * sum(map(is_phrase, values[column])) > len(values[column])
        return bool(_QUESTION.fullmatch(column)) or (is_text and _recurs(values[column]))

    for group in _numbered_groups(values):
        first = next(filter(is_wording, group[:-1]), None)
        later = group[group.index(first) + 1 :] if first else []
        if first and (_QUESTION.fullmatch(first) or any(map(is_writing, values[later[0]]))):
            wordings[later[0]] = first
            given |= {first, *later[1:]}
        elif len(group) == 2 and is_wording(group[1]):
            given.add(group[1])  # the right answer, after the response
    persons = [people.person(row) for row in rows]
    if people and 2 * len(set(persons)) <= len(rows) and not wordings:
        texts = [c for c in values if c not in people and any(map(is_writing, values[c]))]
        asked = [c for c in texts[:-1] if is_wording(c)]
        # Each student has several questions, where a second attempt has the same answers.
        asked = [
            c
            for c in asked
            if len({(p, cell(r, c)) for p, r in zip(persons, rows)}) >= 2 * len(set(persons))
        ]
        if asked:
            given |= set(asked)
            question = max(asked, key=lambda column: len(set(values[column])))
            wordings = {c: question for c in texts[texts.index(question) :] if c not in given}
    return given, wordings


def question_wordings(headers: Sequence[str]) -> dict[str, str]:
    """Each header without Canvas's id for the question, unless only that tells two apart."""
    bare = {header: _CANVAS_ID.sub("", header) for header in headers}
    uses = Counter(bare.values())
    return {header: text if uses[text] == 1 else header for header, text in bare.items()}


def is_writing(text: str) -> bool:
    """Whether a cell has a few words, and is no date, duration or mark."""
    is_numeric = len(text) < 50 and 5 * sum(map(str.isdigit, text)) >= sum(map(str.isalpha, text))
    return is_phrase(text) and not is_numeric
