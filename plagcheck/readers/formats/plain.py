"""Plain text."""

from __future__ import annotations

from plagcheck.readers.decoding import decode
from plagcheck.readers.document import Document, ReadOptions


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    return Document(name, *decode(data, options.encoding))
