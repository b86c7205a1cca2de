"""Numbers in an XLSX file that are formatted as a date or a duration, but too large to be one."""

from __future__ import annotations

import io
import re
import zipfile

from plagcheck.readers.archives import unpack
from plagcheck.readers.limits import FILE_BYTES

# A cell's style decides whether it is a date. No date has a serial number of eight digits.
_STYLE_OF_HUGE_NUMBER = re.compile(
    rb"""\ss=["']\d+["'](?=[^<>]*>(?:<(?:\w+:)?f\b[^<]*(?:</(?:\w+:)?f>)?)?"""
    rb"<(?:\w+:)?v>-?(?:\d{8}|[\d.]+[eE]\+?\d))"
)


def as_plain_numbers(workbook: bytes) -> bytes:
    """The workbook without the styles of such cells, on which the library would fail or panic."""
    if not workbook.startswith(b"PK"):
        return workbook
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
