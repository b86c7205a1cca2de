"""Streaming the files of a form to disk, one at a time, since a class's projects have thousands."""

from __future__ import annotations

from contextlib import ExitStack
from itertools import count
from pathlib import Path
from typing import IO

from werkzeug.sansio import multipart

from plagcheck.core.storage.atomic import naming_write_errors
from plagcheck.course.intake import safe_path
from plagcheck.errors import SettingError
from plagcheck.readers.choosing import is_clutter, is_hidden

MAX_BYTES, MAX_FILES = 2_000_000_000, 50_000
LIMIT = f"{MAX_BYTES // 10**9} GB and {MAX_FILES:,} files"
_CHUNK = 1 << 16


def _place(name: str, folder: Path) -> Path | None:
    """Where a file goes, whatever the browser called it. None if no one wrote it, as in `.git`."""
    parts = name.replace("\\", "/").split("/")
    if not name or any(is_clutter(part) or is_hidden(part) for part in parts):
        return None
    relative = Path(safe_path("/".join(parts)))
    # Two students' files may have one name, and a file may have the name of a folder.
    for target in (folder / (f"{n}" if n > 1 else "") / relative for n in count(1)):
        if not target.exists() and not any(parent.is_file() for parent in target.parents):
            break
    target.parent.mkdir(parents=True, exist_ok=True)
    return target


def save_files(body: IO[bytes], boundary: str, folder: Path) -> list[str]:
    """Write the files of a multipart body into a folder, and return the names at its top."""
    decoder = multipart.MultipartDecoder(boundary.encode(), 16 * _CHUNK, max_parts=MAX_FILES)
    file: IO[bytes] | None = None
    with naming_write_errors("the upload"), ExitStack() as stack:
        folder.mkdir()
        try:
            while not isinstance(event := decoder.next_event(), multipart.Epilogue):
                if isinstance(event, multipart.NeedData):
                    decoder.receive_data(body.read(_CHUNK) or None)
                elif isinstance(event, multipart.Data):
                    if file:
                        file.write(event.data)
                else:
                    stack.close()
                    place = (
                        _place(event.filename, folder)
                        if isinstance(event, multipart.File)
                        else None
                    )
                    file = stack.enter_context(place.open("xb")) if place else None
        except ValueError as error:
            raise SettingError("the upload was cut short. Try again") from error
    if names := sorted(each.name for each in folder.iterdir()):
        return ["./-" if name == "-" else name for name in names]
    raise SettingError("no file was chosen. Choose a file or a folder first")
