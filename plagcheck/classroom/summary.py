"""What was understood of a class, in a line with which every view begins."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from plagcheck.classroom.guessing import Attributions
from plagcheck.classroom.platforms import file_of
from plagcheck.readers.document import Document
from plagcheck.readers.records.response import Response
from plagcheck.readers.roster_file import COURSE, LEFT_OUT
from plagcheck.text.notes import counted

_MAX_QUESTIONS, _QUESTION_LENGTH = 6, 40


def _joined(parts: Sequence[str]) -> str:
    return f"{', '.join(parts[:-1])} and {parts[-1]}" if len(parts) > 1 else "".join(parts)


def column_rule(columns: Sequence[str]) -> str:
    named = _joined([f'"{column}"' for column in columns])
    return (
        f"the column{'s' * (len(columns) > 1)} {named}" if named else "the rows, which name no one"
    )


def _amount(names: Iterable[str], rows: Mapping[str, str]) -> str:
    """A form's row counts once, however many answers it has."""
    units = {rows.get(name, name): name in rows or file_of(name) != name for name in names}
    counts = Counter("row" if is_row else "file" for is_row in units.values())
    return _joined([counted(count, unit) for unit, count in sorted(counts.items())])


def _questions(documents: Iterable[Document]) -> str:
    asked = list({d.question: None for d in documents if isinstance(d, Response) and d.question})
    cut = (q if len(q) <= _QUESTION_LENGTH else f"{q[:_QUESTION_LENGTH]}..." for q in asked)
    shown = [f'"{question}"' for question in cut][:_MAX_QUESTIONS]
    shown += [f"{len(asked) - len(shown):,} more"] * (len(asked) > len(shown))
    return f"{counted(len(asked), 'question')}: {_joined(shown)}." if asked else ""


def summary_of(
    names: Sequence[str],
    documents: Iterable[Document],
    attributions: Attributions,
    rows: Mapping[str, str],
    set_aside: Mapping[str, str],
) -> str:
    """`names` are those of all the work that was handed in, be it readable or not."""
    known = [attributions[name] for name in names if name in attributions]
    rules = [rule for rule, _ in Counter(each.rule for each in known).most_common()]
    unknown = [name for name in names if name not in attributions]
    authors = counted(len({each.account for each in known}), "author")
    if not known:
        sentences = [f"{_amount(names, rows)}, with no author known."] * bool(names)
    else:
        work = _amount((name for name in names if name in attributions), rows)
        rest = _amount(unknown, rows) or "none"
        sentences = [f"{authors} in {work}, going by {_joined(rules)}; {rest} without an author."]
    for kind, label in (COURSE, "The course's own"), (LEFT_OUT, "Left out"):
        if amount := _amount((name for name, how in set_aside.items() if how == kind), rows):
            sentences.append(f"{label}: {amount}.")
    return " ".join(filter(None, (*sentences, _questions(documents))))
