"""The suspects that --files-from names."""

from __future__ import annotations

import codecs
import os
import sys

from plagcheck.errors import SettingError, cause_of
from plagcheck.readers.choosing import choose, is_hidden
from plagcheck.readers.discovery import STDIN, Listed, is_disguised, name_of
from plagcheck.readers.document import ReadOptions, Skipped
from plagcheck.readers.overwriting import require_not_input
from plagcheck.readers.reading import ReadLog
from plagcheck.readers.repository import deleted_among
from plagcheck.text.notes import Note

_UTF16_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def _names(listing: str, null: bool) -> list[str]:
    where = "the list on standard input" if listing == STDIN else f"the list {listing}"
    try:
        with sys.stdin.buffer if listing == STDIN else open(listing, "rb") as stream:
            content = stream.read().removeprefix(codecs.BOM_UTF8)
    except OSError as error:
        raise SettingError(f"cannot read {where}: {cause_of(error)}. Check --files-from") from error
    if content.startswith(_UTF16_MARKS):  # as Windows PowerShell redirects
        content = content.decode("utf-16", "replace").encode()
    if not null and b"\0" in content:
        raise SettingError(f"the names in {where} end in NUL bytes. Add -0")
    if null and b"\0" not in content and content.strip() and content.endswith(b"\n"):
        raise SettingError(f"{where} has one name a line. Leave out -0")
    parts = content.split(b"\0") if null else content.splitlines()
    names = [os.fsdecode(part) for part in parts if part.strip()]
    for name in names:
        if name[0] == name[-1] == '"' and not os.path.lexists(name):
            raise SettingError(f"{where} has the quoted name {name}. Give git -z, and plagcheck -0")
    return names


def listed_files(listing: str, null: bool, reading: ReadOptions, log: ReadLog) -> list[str]:
    """Listed files are chosen as in a folder, since a change may touch files of any type.

    A missing file stays in, to be reported, unless Git shows that it was deleted: a list read from
    the wrong folder must not pass as clean.
    """
    paths, names = [], _names(listing, null)
    for output in reading.avoid:
        require_not_input(output, map(Listed, names), reading.ignore)
    for path in names:
        name = name_of(path)
        wanted = os.path.isdir(path) or choose(name, name, reading)
        if wanted is None or os.path.abspath(path) in reading.avoid:
            continue
        is_other_type = isinstance(wanted, Skipped) and not is_disguised(path)
        if is_other_type or (wanted is False and is_hidden(os.path.basename(path))):
            log.skipped.append(name)
        else:
            paths.append(Listed(os.path.join(".", path) if path == STDIN else path))
    deleted = deleted_among([path for path in paths if not os.path.lexists(path)])
    log.warnings += [
        Note("deleted", f"{name_of(path)}: deleted, so not checked") for path in sorted(deleted)
    ]
    return [path for path in paths if path not in deleted]
