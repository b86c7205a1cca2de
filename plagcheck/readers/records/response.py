"""A record of a class's table. Every check imports this, and few need the reader in forms.py."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from plagcheck.readers.document import Document


@dataclass(frozen=True)
class Response(Document):
    """A record by a known author, or one answer in a form.

    `author_id` tells two authors of one name apart, and `author_columns` name where they stand. An
    answer has its `question`, and the `file` that holds the form.
    """

    author: str = ""
    author_id: str = ""
    question: str | None = None
    file: str = ""
    author_columns: tuple[str, ...] = ()


INFO_FILE = "info.csv"
_COLUMN = "#column: "


def column_name(file: str, heading: str) -> str:
    """What a column that is not compared is listed as, among the files that were skipped."""
    return f"{file}{_COLUMN}{heading}"


def split_columns(skipped: Iterable[str]) -> tuple[list[str], list[str]]:
    """The files among the skipped names, and the headings of the columns."""
    parts = [name.partition(_COLUMN) for name in skipped]
    return [file for file, mark, _ in parts if not mark], [h for _, mark, h in parts if mark]


def lists_authors(file: str, columns: Iterable[str]) -> bool:
    """Whether a table is a roster, or the like that Dolos reads, and so nobody's work."""
    names = {column.strip().lower() for column in columns}
    is_info = file.rpartition("/")[2] == INFO_FILE and "filename" in names
    return is_info or names == {"file", "author"}
