"""The documents' text, in blocks that are compressed one by one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from plagcheck.core.arrays import Bytes, Ints, Mask, offsets_of, owners, runs
from plagcheck.core.storage.blocks import CompressedBlocks
from plagcheck.core.storage.container import Container, ContainerWriter, whole
from plagcheck.index.catalog import BLOCK, Catalog
from plagcheck.readers.document import Document
from plagcheck.text.characters import encode
from plagcheck.text.lines import PAGE_BREAK, Excerpt, count_line_ends

_COPY_BYTES = 1 << 24


def compress_texts(documents: Sequence[Document]) -> tuple[Bytes, Ints]:
    """The blocks' bytes, and for each block its size, first line and first page (0 for none)."""
    blocks, places = [], []
    for document in documents:
        text, line, page = document.text, 1, int(document.paged)
        for start in range(0, len(text), BLOCK):
            if start:
                line += count_line_ends(text, start - BLOCK, start)
                page += page and text.count(PAGE_BREAK, start - BLOCK, start)
            blocks.append(encode(text[start : start + BLOCK]))
            places.append((line, page))
    stored = CompressedBlocks.of(blocks)
    rows = np.column_stack(
        [np.diff(whole(stored.offsets)), np.array(places, np.int64).reshape(-1, 2)]
    )
    return whole(stored.data), rows


def write_texts(
    writer: ContainerWriter, catalog: Catalog, rows: Ints, data: Iterable[Bytes]
) -> None:
    writer.add("documents.blocks", offsets_of(catalog.block_counts))
    writer.add("blocks.documents", owners(catalog.block_counts).astype(np.uint32))
    writer.add("blocks.places", rows[:, 1:].astype(np.uint32))
    writer.add("blocks.offsets", offsets_of(rows[:, 0]))
    writer.stream("blocks.data", "u1", data)


class StoredTexts:
    def __init__(self, container: Container):
        self._container = container
        self.first_blocks = container.sections["documents.blocks"]
        self.documents, self._places, self._offsets, self._data = (
            container.sections[f"blocks.{name}"]
            for name in ("documents", "places", "offsets", "data")
        )

    def blocks_of(self, document: int) -> range:
        return range(*self.first_blocks.read(document, document + 2).tolist())

    def _text(self, blocks: range) -> str:
        with self._container.interpreting():
            parts = CompressedBlocks(self._data, self._offsets).read(blocks, max_bytes=4 * BLOCK)
            return b"".join(parts).decode("utf-8", "surrogatepass")

    def text(self, document: int) -> str:
        return self._text(self.blocks_of(document))

    def excerpt(self, document: int, blocks: range) -> Excerpt:
        """`blocks` are numbered from the document's first."""
        stored = self.blocks_of(document)[blocks.start : blocks.stop]
        line, page = self._places.read(2 * stored.start, 2 * stored.start + 2).tolist()
        return Excerpt(self._text(stored), blocks.start * BLOCK, line, page or None)

    def rows(self) -> Ints:
        return np.column_stack([np.diff(self._offsets.read()), self._places.read().reshape(-1, 2)])

    def data(self, kept: Mask) -> Iterator[Bytes]:
        """The compressed bytes of the kept blocks."""
        offsets = self._offsets.read()
        for first, end in zip(*runs(kept)):
            for at in range(offsets[first], offsets[end], _COPY_BYTES):
                yield self._data.read(at, min(at + _COPY_BYTES, int(offsets[end])))
