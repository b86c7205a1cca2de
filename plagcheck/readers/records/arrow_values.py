"""Arrow columns as the values that JSON would give: text, numbers, lists and objects.

Values that cannot be text, such as times and embeddings, are never converted. So one that Python
cannot hold does no harm.
"""

from __future__ import annotations

from itertools import islice
from typing import Any

import pyarrow
from pyarrow import types

from plagcheck.readers.records.json_records import DECODER

# The first bytes of pictures, sound and NumPy arrays. MP4 has its mark at byte 4.
_MEDIA = tuple(b"\x89PNG \xff\xd8\xff GIF8 RIFF OggS fLaC ID3 II*\0 MM\0* \x93NUMPY".split())
_MAX_DIGEST_BYTES = 64  # Bytes up to this long that are not text are taken for a hash or an id.
_MAX_INVALID_SHARE = 0.1  # Bytes with more invalid UTF-8 than this are not read as text.


def is_json(kind: Any) -> bool:
    return getattr(kind, "extension_name", None) == "arrow.json"


def _leaf_types(kind: Any) -> list[str]:
    if hasattr(kind, "storage_type"):
        return _leaf_types(kind.storage_type)
    if types.is_dictionary(kind):
        return _leaf_types(kind.value_type)
    children = [kind.field(at).type for at in range(kind.num_fields)]
    return [leaf for child in children for leaf in _leaf_types(child)] or [str(kind)]


def holds_bytes(kind: Any) -> bool:
    return any("binary" in leaf for leaf in _leaf_types(kind))


def as_list(array: Any) -> Any:
    """A map as a list of its entries, and any other kind of list unchanged."""
    if not types.is_map(array.type):
        return array
    return array.cast(pyarrow.list_(array.type.field(0)))


def _parsed(value: str | None) -> object:
    try:
        return value and DECODER.decode(value)
    except (ValueError, RecursionError):
        return value


class ColumnReader:
    """Reads columns, and remembers what it could not read.

    `is_invalid` says that a string was not UTF-8, and `has_unread` that some bytes were left out
    which may be text in another form, such as compressed.
    """

    def __init__(self) -> None:
        self.is_invalid = self.has_unread = False

    def values(self, array: Any) -> list[Any]:
        kind = array.type
        if hasattr(kind, "storage_type") and "uuid" not in str(kind):
            values = self.values(array.storage)
            return list(map(_parsed, values)) if is_json(kind) else values
        if types.is_dictionary(kind):
            return self.values(array.dictionary_decode())
        if types.is_struct(kind):
            names = [field.name for field in kind]
            rows = zip(array.is_valid().to_pylist(), *map(self.values, array.flatten()))
            return [dict(zip(names, cells)) if is_valid else None for is_valid, *cells in rows]
        if kind.num_fields:
            return self._lists(array)
        if "string" in str(kind):
            return self._strings(array)
        if "binary" in str(kind):  # Older writers store text as bytes.
            return [value if value is None else self._decoded(value) for value in array.to_pylist()]
        is_plain = types.is_integer(kind) or types.is_floating(kind) or types.is_boolean(kind)
        return array.to_pylist() if is_plain or "uuid" in str(kind) else [None] * len(array)

    def _lists(self, array: Any) -> list[Any]:
        if not any("string" in leaf or "binary" in leaf for leaf in _leaf_types(array.type)):
            return [None] * len(array)
        lists = as_list(array)
        items = iter(self.values(lists.flatten()))
        if types.is_map(array.type):
            items = (tuple(entry.values()) for entry in items)
        lengths = lists.value_lengths().to_pylist()
        return [None if length is None else list(islice(items, length)) for length in lengths]

    def _strings(self, array: Any) -> list[Any]:
        try:
            return list(array.to_pylist())
        except UnicodeDecodeError:
            self.is_invalid = True
            return [None] * len(array)

    def _decoded(self, data: bytes) -> str | None:
        head = data[:_MAX_DIGEST_BYTES]
        if (head.startswith(_MEDIA) or head[4:8] == b"ftyp") and b"\0" in head:
            return None
        text = data.decode(errors="replace")
        if text.count("\ufffd") + text.count("\0") <= _MAX_INVALID_SHARE * len(text):
            return text
        self.has_unread |= len(data) > _MAX_DIGEST_BYTES
        return None
