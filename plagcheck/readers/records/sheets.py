"""Spreadsheets (XLSX, XLS and ODS): each row of each sheet is a record."""

from __future__ import annotations

import io
import re
import struct
import zipfile
from collections.abc import Iterator
from typing import Any

from plagcheck.errors import ReadError, cause_of
from plagcheck.readers import limits
from plagcheck.readers.archives.zips import unpack
from plagcheck.readers.records.fields import Malformed, Row
from plagcheck.readers.records.tables import named_cells

# The library keeps a sheet as a full rectangle, at 32 bytes a cell. So two cells far apart in a
# tiny file could ask for more memory than any machine has.
MAX_CELLS = 30_000_000
_XLSX_CELL = re.compile(rb'<(?:\w+:)?c\s[^>]*?\br=["\']([A-Za-z]{1,3})(\d+)["\'][^>]*(?<!/)>')
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^>]*)>")
_ODS_REPEATS = re.compile(rb'number-(?:rows|columns)-repeated=["\'](\d+)')

# A cell's style decides whether it is a date. No date has a serial number of eight digits.
_STYLE_OF_HUGE_NUMBER = re.compile(
    rb"""\ss=["']\d+["'](?=[^<>]*>(?:<(?:\w+:)?f\b[^<]*(?:</(?:\w+:)?f>)?)?"""
    rb"<(?:\w+:)?v>-?(?:\d{8}|[\d.]+[eE]\+?\d))"
)
# A NUMBER record of XLS: its type, length, row and column, then its style and its value.
_XLS_NUMBER = re.compile(rb"(\x03\x02\x0e\x00...\x00)..(.{8})", re.DOTALL)


def _xlsx_cells(xml: bytes) -> int:
    """The area from A1 to the last row and the last column that hold a value."""
    rows, last = 0, (0, b"")
    for cell in _XLSX_CELL.finditer(xml):
        rows, last = max(rows, int(cell[2])), max(last, (len(cell[1]), cell[1].upper()))
    return rows * sum((letter - 64) * 26**at for at, letter in enumerate(reversed(last[1])))


def _ods_cells(xml: bytes) -> int:
    """The area that holds values, summed over the sheets. A tag may stand for many cells."""
    total = row = column = rows = columns = 0
    for tag in _ODS_TAG.finditer(xml):
        count = int(found[1]) if (found := _ODS_REPEATS.search(tag[2])) else 1
        if tag[1] == b"table":
            total += rows * columns
            row = rows = columns = 0
        elif tag[1] == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value" in tag[2]:
                rows, columns = row, max(columns, column)
    return total + rows * columns


def _require_within_limits(data: bytes) -> None:
    if not data.startswith(b"PK"):  # XLS is not compressed, and has at most 65,536 x 256 cells
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = [info for info in archive.infolist() if info.filename.endswith((".xml", ".bin"))]
        unpacked = sum(info.file_size for info in parts)
        limits.require_size(unpacked)
        limits.require_ratio(unpacked, len(data))
        for info in parts:
            with archive.open(info) as member:  # reading to the end proves the declared size
                xml = member.read(info.file_size + 1)
            count = _ods_cells if info.filename == "content.xml" else _xlsx_cells
            if count(xml) > MAX_CELLS:
                raise ReadError(
                    f"a sheet spans more cells than the limit of {MAX_CELLS:,}. Save it as CSV",
                    code="too-large",
                )


def _unstyled_if_huge(record: re.Match[bytes]) -> bytes:
    (value,) = struct.unpack("<d", record[2])
    return record[1] + b"\0\0" + record[2] if abs(value) >= 1e7 else record[0]


def _without_huge_dates(workbook: bytes) -> bytes:
    """Unstyle numbers that are too large for a date or duration, or the library would panic."""
    if not workbook.startswith(b"PK"):
        return _XLS_NUMBER.sub(_unstyled_if_huge, workbook)
    with zipfile.ZipFile(io.BytesIO(workbook)) as old:
        sheets = (name for name in old.namelist() if re.fullmatch(r"xl/worksheets/.*\.xml", name))
        if not any(_STYLE_OF_HUGE_NUMBER.search(old.read(name)) for name in sheets):
            return workbook
        with zipfile.ZipFile(copy := io.BytesIO(), "w") as new:
            for name in old.namelist():
                if name.endswith((".xml", ".rels")):
                    part = unpack(old, old.getinfo(name), limits.FILE_BYTES)
                    new.writestr(name, _STYLE_OF_HUGE_NUMBER.sub(b"", part))
    return copy.getvalue()


def _shown(value: object) -> str:
    """A spreadsheet stores every number as a float, but shows the id 17 without a fraction."""
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _filled_rows(sheet: Any) -> Iterator[tuple[int, list[str] | Malformed]]:
    try:
        rows = sheet.to_python()
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # A panic in the library's Rust code is no Exception.
        cause = f"a cell cannot be read ({cause_of(error)[:200]})"
        raise ReadError(f"{cause}. Save it as XLSX or CSV", code="unsupported") from error
    for number, values in enumerate(rows, sheet.start[0] + 1):
        cells = [_shown(value) for value in values]
        if any(map(str.strip, cells)):
            yield number, cells


def sheets_of(data: bytes, text_field: str | None) -> list[tuple[str, Iterator[Row]]]:
    """The name and the rows of each sheet that is not empty, hidden ones included."""
    import python_calamine as calamine

    limits.require_size(len(data))
    _require_within_limits(data)
    try:
        book = calamine.load_workbook(io.BytesIO(_without_huge_dates(data)))
        sheets = [
            book.get_sheet_by_name(sheet.name)
            for sheet in book.sheets_metadata
            if sheet.typ == calamine.SheetTypeEnum.WorkSheet
        ]
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # a panic in the library's Rust code is no Exception
        if isinstance(error, calamine.PasswordError) or _is_encrypted(data):
            raise ReadError(
                "password-protected. Save a copy without the password", code="password-protected"
            ) from error
        raise ReadError(
            f"damaged ({cause_of(error)[:200]}). Get or save a new copy", code="damaged"
        ) from error
    return [
        (sheet.name, named_cells(_filled_rows(sheet), None, text_field))
        for sheet in sheets
        if sheet.start is not None
    ]


def _is_encrypted(data: bytes) -> bool:
    if data.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            manifest = "META-INF/manifest.xml"
            return manifest in archive.namelist() and b"encryption-data" in archive.read(manifest)
    return "EncryptedPackage".encode("utf-16-le") in data
