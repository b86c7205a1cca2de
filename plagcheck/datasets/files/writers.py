"""Writing stored records into a file of the layout that they came from."""

from __future__ import annotations

import codecs
from contextlib import AbstractContextManager, nullcontext
from typing import IO, Any

from plagcheck.datasets.files.batches import Layout, Pieces
from plagcheck.readers.limits import MB

_ROW_GROUP_BYTES = 32 * MB
_MOST_SLICES = 20_000  # held for one row group


def compressing(stream: IO[bytes], codec: str | None) -> AbstractContextManager[Any]:
    """A stream that compresses, if there is a codec. Leaving it does not close `stream`."""
    if codec == "gz":
        import gzip

        # No name or time in the header, so that the same records give the same bytes.
        return gzip.GzipFile("", "wb", compresslevel=6, fileobj=stream, mtime=0)
    if codec == "bz2":
        import bz2

        return bz2.BZ2File(stream, "wb")
    if codec == "xz":
        import lzma

        return lzma.LZMAFile(stream, "wb")
    if codec == "zst":
        import zstandard

        compressor = zstandard.ZstdCompressor(write_checksum=True)
        return compressor.stream_writer(stream, closefd=False)
    return nullcontext(stream)


class TextWriter:
    def __init__(self, stream: IO[bytes], layout: Layout):
        self._stream, self.layout = stream, layout
        self._last = b""  # the last byte of a record, once there is one
        self._write(layout.head)

    def mismatch(self, other: Layout) -> str | None:
        """Why records of another layout cannot follow, if so."""
        own = self.layout
        if other.kind != own.kind or own.kind in ("document", "object"):
            return "is of another format" if other.kind != own.kind else "is another document"
        if other.encoding != own.encoding:
            return "has another encoding"
        heads = {layout.head.removeprefix(codecs.BOM_UTF8).strip() for layout in (own, other)}
        return "has another header" if own.kind == "csv" and len(heads) > 1 else None

    def _write(self, data: bytes) -> None:
        if wide := self.layout.wide:
            data = data.decode("utf-8", "surrogatepass").encode(wide, "surrogatepass")
        self._stream.write(data)

    def add(self, pieces: Pieces) -> None:
        layout = self.layout
        if not (data := layout.separator.join(pieces)):
            return
        before = self._last or (layout.head.removeprefix(codecs.BOM_UTF8)[-1:])
        if layout.kind == "json":
            self._write(layout.separator if self._last else b"")
        elif before not in b"\r\n":  # the file before this one had no last line end
            self._write(b"\n")
        self._write(data)
        self._last = data[-1:]

    def finish(self) -> None:
        self._write(self.layout.tail)

    def abandon(self) -> None:
        """There is nothing to let go of."""


class ParquetWriter:
    def __init__(self, stream: IO[bytes], layout: Layout):
        from pyarrow import parquet

        self.layout = layout
        # Lists keep the name that the schema gives their elements.
        self._writer = parquet.ParquetWriter(
            stream,
            layout.schema,
            compression=layout.codec,
            use_compliant_nested_type=False,
            use_deprecated_int96_timestamps=layout.int96,
        )
        self._held: Pieces = []
        self._size = 0

    def mismatch(self, other: Layout) -> str | None:
        if other.kind != self.layout.kind:
            return "is of another format"
        return None if other.schema.equals(self.layout.schema) else "has another schema"

    def add(self, pieces: Pieces) -> None:
        self._held += pieces
        # A slice keeps its whole batch in memory, however few rows it has.
        self._size += pieces[0].get_total_buffer_size() if pieces else 0
        if self._size > _ROW_GROUP_BYTES or len(self._held) > _MOST_SLICES:
            self._flush()

    def _flush(self) -> None:
        import pyarrow

        if self._held:
            self._writer.write_table(pyarrow.Table.from_batches(self._held, self.layout.schema))
        self._held, self._size = [], 0

    def finish(self) -> None:
        self._flush()
        self._writer.close()

    def abandon(self) -> None:
        """Keep the library from ending a file that is not whole with a valid footer."""
        self._writer.is_open = False


Writer = TextWriter | ParquetWriter


def writer_for(stream: IO[bytes], layout: Layout) -> Writer:
    return (ParquetWriter if layout.kind == "parquet" else TextWriter)(stream, layout)
