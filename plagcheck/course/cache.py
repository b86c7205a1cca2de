"""What a course has worked out already. All of it can be deleted, and is then worked out again.

An entry's file is named for its slot and for a digest of all that it depends on. A slot has one.
"""

from __future__ import annotations

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import is_dataclass
from pathlib import Path
from typing import Any

from plagcheck.core.storage.atomic import move, naming_write_errors
from plagcheck.course.store import CACHE, Store, erasures
from plagcheck.detect import result
from plagcheck.errors import PlagcheckError
from plagcheck.parallel.scratch import scratch_folder
from plagcheck.readers import document
from plagcheck.readers.records import response
from plagcheck.text import notes

# Only these are made from an entry, since a course may come from someone else.
_CLASSES = {
    name: each
    for module in (result, document, response, notes)
    for name, each in vars(module).items()
    if isinstance(each, type) and is_dataclass(each)
}


def _encode(value: Any) -> Any:
    if is_dataclass(value):
        return {"$": type(value).__name__, **vars(value)}
    return value.item()  # a number of numpy's


def _as_tuples(value: Any) -> Any:
    return tuple(map(_as_tuples, value)) if type(value) is list else value


def _decode(fields: dict[str, Any]) -> Any:
    if "$" not in fields:
        return fields
    return _CLASSES[fields.pop("$")](**{key: _as_tuples(each) for key, each in fields.items()})


class Cache:
    """`seen_erasures` is the course's count of them when the caller read its rows."""

    def __init__(self, store: Store, seen_erasures: int):
        self._store, self._folder, self._erasures = store, store.folder / CACHE, seen_erasures

    def _entries(self, slot: str) -> list[Path]:
        return list(self._folder.glob(f"{slot}.*"))

    def file(self, slot: str, key: str, make: Callable[[Path], object]) -> Path:
        """The entry's file, which `make` writes if there is none."""
        path = self._folder / f"{slot}.{key}"
        if path.exists():
            return path
        with naming_write_errors(self._folder), scratch_folder(str(self._store.folder)) as scratch:
            make(scratch / "draft")
            with self._store.writing() as db:
                require_no_erasure(erasures(db), self._erasures)
                self._folder.mkdir(exist_ok=True)
                for old in self._entries(slot):
                    with suppress(OSError):  # On Windows, another process may have it open.
                        if old != path:
                            old.unlink()
                if not path.exists():
                    move(scratch / "draft", path)
        return path

    def last(self, slot: str) -> Any:
        """The slot's value, even if it is out of date, or None."""
        return next(filter(None, map(_load, self._entries(slot))), None)

    def value(self, slot: str, key: str, make: Callable[[], Any]) -> Any:
        path = self._folder / f"{slot}.{key}"
        if (value := _load(path)) is None:
            value = make()
            with suppress(OSError):
                path.unlink()
            content = json.dumps(value, default=_encode, separators=(",", ":"))
            self.file(slot, key, lambda draft: draft.write_text(content, "ascii"))
        return value


def require_no_erasure(now: int, seen: int) -> None:
    if now != seen:
        raise PlagcheckError("something was erased from the course meanwhile. Try again")


def _load(path: Path) -> Any:
    try:
        return json.loads(path.read_bytes(), object_hook=_decode)
    except (OSError, ValueError, TypeError, KeyError):
        return None
