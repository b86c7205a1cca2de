"""Numbers in a workbook that are formatted as a date or a duration, but too large to be one."""

from __future__ import annotations

import io
import re
import struct
import zipfile

from plagcheck.readers.archives.zips import unpack
from plagcheck.readers.limits import FILE_BYTES

# A cell's style decides whether it is a date. No date has a serial number of eight digits.
_STYLE_OF_HUGE_NUMBER = re.compile(
    rb"""\ss=["']\d+["'](?=[^<>]*>(?:<(?:\w+:)?f\b[^<]*(?:</(?:\w+:)?f>)?)?"""
    rb"<(?:\w+:)?v>-?(?:\d{8}|[\d.]+[eE]\+?\d))"
)
# A NUMBER record of XLS: its type, length, row and column, then its style and its value.
_XLS_NUMBER = re.compile(rb"(\x03\x02\x0e\x00...\x00)..(.{8})", re.DOTALL)


def _unstyled_if_huge(record: re.Match[bytes]) -> bytes:
    (value,) = struct.unpack("<d", record[2])
    return record[1] + b"\0\0" + record[2] if abs(value) >= 1e7 else record[0]


def as_plain_numbers(workbook: bytes) -> bytes:
    """The workbook without the styles of such cells, on which the library would fail or panic."""
    if not workbook.startswith(b"PK"):
        return _XLS_NUMBER.sub(_unstyled_if_huge, workbook)
    with zipfile.ZipFile(io.BytesIO(workbook)) as old:
        sheets = (name for name in old.namelist() if re.fullmatch(r"xl/worksheets/.*\.xml", name))
        if not any(_STYLE_OF_HUGE_NUMBER.search(old.read(name)) for name in sheets):
            return workbook
        with zipfile.ZipFile(copy := io.BytesIO(), "w") as new:
            for name in old.namelist():
                if name.endswith((".xml", ".rels")):
                    new.writestr(
                        name,
                        _STYLE_OF_HUGE_NUMBER.sub(b"", unpack(old, old.getinfo(name), FILE_BYTES)),
                    )
    return copy.getvalue()
