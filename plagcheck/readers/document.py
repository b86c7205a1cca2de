"""What reading yields: documents, and the files that gave none."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass
from typing import Literal, NamedTuple

from plagcheck.errors import ReadError, SettingError
from plagcheck.text.lines import Excerpt
from plagcheck.text.notes import Note


@dataclass(frozen=True)
class _ExcerptOfFile(Excerpt):
    file_lines: tuple[tuple[int, int], ...] = ()

    def line_at(self, position: int) -> int:
        after = bisect_right(self.file_lines, position, key=lambda pair: pair[0])
        return self.file_lines[max(after - 1, 0)][1]


class Heading(NamedTuple):
    """A heading at an offset of the text. A lower `level` is a larger division."""

    start: int
    level: int
    title: str


@dataclass(frozen=True)
class Document:
    """A named text, and what its format says about parts of it, as offsets into the text.

    `paged` says that form feeds end pages, and `quotes` are the block quotations. `footnotes`
    are the places of footnote references. `marked` are the stretches between the comments
    `plagcheck: off` and `plagcheck: on`. Where the text's lines are not the file's, `file_lines`
    pairs offsets with the line of the file from there on. Where it was read from several files, as
    a LaTeX project is, `files` pairs offsets with the name of the file from there on. `form`
    holds the lines of a printed form that other writers in its set attached too, and `material`
    the course's text, which `material_holders` of them have.
    """

    name: str
    text: str
    notes: tuple[Note, ...] = ()
    paged: bool = False
    quotes: tuple[tuple[int, int], ...] = ()
    footnotes: tuple[int, ...] = ()
    marked: tuple[tuple[int, int], ...] = ()
    file_lines: tuple[tuple[int, int], ...] = ()
    files: tuple[tuple[int, str], ...] = ()
    form: tuple[tuple[int, int], ...] = ()
    material: tuple[tuple[int, int], ...] = ()
    material_holders: int = 0
    headings: tuple[Heading, ...] = ()

    def included_file_at(self, position: int) -> str | None:
        """The file that holds the text at an offset, unless that is the document's own."""
        after = bisect_right(self.files, position, key=lambda pair: pair[0])
        return self.files[after - 1][1] if after and self.files[after - 1][1] != self.name else None

    def excerpt(self) -> Excerpt:
        if self.file_lines:
            return _ExcerptOfFile(self.text, file_lines=self.file_lines)
        return Excerpt(self.text, page=1 if self.paged else None)


@dataclass(frozen=True)
class Failure:
    """A document that could not be read. `aligned_with` names the source given to `align`.

    `error` is for a person, and `code` tells a program the kind of failure.
    """

    document: str
    error: str
    aligned_with: str | None = None
    code: str = "unreadable"

    @classmethod
    def of(cls, document: str, error: ReadError) -> Failure:
        return cls(document, str(error), code=error.code)

    def __str__(self) -> str:
        return f"{self.document}: {self.error}"

    def as_error(self) -> ReadError:
        return DocumentError(self)


class DocumentError(ReadError):
    """A failure that the run cannot go on after."""

    def __init__(self, failure: Failure):
        super().__init__(str(failure), code=failure.code)
        self.failure = failure

    def __reduce__(self) -> tuple[type, tuple[Failure]]:
        return DocumentError, (self.failure,)


@dataclass(frozen=True)
class Skipped:
    """A file in a folder or archive that is of no type that holds documents, or holds none."""

    name: str


class NoProseError(ReadError):
    """A sound file with nothing to check, such as a table of numbers.

    It is a failure if the user named the file. In a folder, archive or list it is skipped.
    """

    code = "no-text"


@dataclass(frozen=True)
class ReadOptions:
    """`avoid` holds absolute paths of files and folders to pass over, such as the report.

    With `keeps_markup`, HTML in a record's text stays as it is stored. `purpose` is what records
    are read for: as prose to check or index, to be told apart, or as a benchmark's items.
    With `all_text_fields`, the default is every field that is not an id or metadata.
    With `code`, source files and the code cells of notebooks are read too. With `responses`,
    records have authors, and the export of a form gives a document for each answer.
    """

    encoding: str | None = None
    text_fields: tuple[str, ...] = ()
    id_field: str | None = None
    include: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    avoid: tuple[str, ...] = ()
    ocr: bool = False
    ocr_language: str = "eng"
    keeps_markup: bool = False
    all_text_fields: bool = False
    purpose: Literal["prose", "dupes", "benchmark"] = "prose"
    code: bool = False
    responses: bool = False
    author_field: str | None = None
    field_flag: str = "--text-field"  # the flag that errors advise for naming a field

    @property
    def text_field(self) -> str | None:
        """The first field that is named, which helps to find a table's header."""
        return next((field for field in self.text_fields if field != "*"), None)

    def __post_init__(self) -> None:
        try:
            b"text".decode(self.encoding or "ascii", "ignore")
        except (LookupError, ValueError):
            raise SettingError(
                f"there is no encoding {self.encoding!r}. Examples: utf-8, cp1252, shift_jis"
            ) from None
