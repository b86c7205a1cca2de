"""Writing stored records into a file of the format that they came from."""

from __future__ import annotations

import codecs
import io
from contextlib import AbstractContextManager, nullcontext
from typing import IO, Any

from plagcheck.readers.limits import MB
from plagcheck.readers.records.batches import FileFormat, StoredRecords

_ROW_GROUP_BYTES = 32 * MB
_MAX_SLICES = 20_000  # At most this many slices are held for one row group.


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
    def __init__(self, stream: IO[bytes], format: FileFormat):
        self._stream, self.format = stream, format
        self._last = b""  # the last byte of a record, once there is one
        self._write(format.head)

    def mismatch(self, other: FileFormat) -> str | None:
        """Why records of another format cannot follow, if so."""
        own = self.format
        if other.kind != own.kind or own.kind in ("document", "object"):
            return "is of another format" if other.kind != own.kind else "is another document"
        if other.encoding != own.encoding:
            return "has another encoding"
        heads = {format.head.removeprefix(codecs.BOM_UTF8).strip() for format in (own, other)}
        return "has another header" if own.kind == "csv" and len(heads) > 1 else None

    def _write(self, data: bytes) -> None:
        if wide := self.format.wide_encoding:
            data = data.decode("utf-8", "surrogatepass").encode(wide, "surrogatepass")
        self._stream.write(data)

    def add(self, records: StoredRecords) -> None:
        format = self.format
        if not (data := format.separator.join(records)):
            return
        before = self._last or (format.head.removeprefix(codecs.BOM_UTF8)[-1:])
        if format.kind == "json":
            self._write(format.separator if self._last else b"")
        elif before not in b"\r\n":  # The previous file had no final line end.
            self._write(b"\n")
        self._write(data)
        self._last = data[-1:]

    def finish(self) -> None:
        self._write(self.format.tail)

    def abandon(self) -> None:
        """A text file has nothing to undo."""


def _open_parquet(stream: IO[bytes], format: FileFormat, compression: str | dict[str, str]) -> Any:
    from pyarrow import parquet

    # Lists keep the name that the schema gives their elements.
    return parquet.ParquetWriter(
        stream,
        format.schema,
        compression=compression,
        use_compliant_nested_type=False,
        use_deprecated_int96_timestamps=format.int96,
    )


def _codecs_by_path(format: FileFormat) -> dict[str, str]:
    """Writers name the parts of a nested column differently, so an empty file shows our names."""
    from pyarrow import parquet

    _open_parquet(empty := io.BytesIO(), format, "none").close()
    paths = (column.path for column in parquet.ParquetFile(empty).schema)
    return dict(zip(paths, format.codecs))


class ParquetWriter:
    def __init__(self, stream: IO[bytes], format: FileFormat):
        self.format = format
        self._writer = _open_parquet(stream, format, _codecs_by_path(format) or "snappy")
        if format.footer:
            self._writer.add_key_value_metadata(dict(format.footer))
        self._held: StoredRecords = []
        self._size = 0

    def mismatch(self, other: FileFormat) -> str | None:
        if other.kind != self.format.kind:
            return "is of another format"
        return None if other.schema.equals(self.format.schema) else "has another schema"

    def add(self, records: StoredRecords) -> None:
        self._held += records
        # A slice keeps its whole batch in memory, however few rows it has.
        self._size += records[0].get_total_buffer_size() if records else 0
        if self._size > _ROW_GROUP_BYTES or len(self._held) > _MAX_SLICES:
            self._flush()

    def _flush(self) -> None:
        import pyarrow

        if self._held:
            self._writer.write_table(pyarrow.Table.from_batches(self._held, self.format.schema))
        self._held, self._size = [], 0

    def finish(self) -> None:
        self._flush()
        self._writer.close()

    def abandon(self) -> None:
        """Keep the library from ending a file that is not whole with a valid footer."""
        self._writer.is_open = False


Writer = TextWriter | ParquetWriter


def writer_for(stream: IO[bytes], format: FileFormat) -> Writer:
    return (ParquetWriter if format.kind == "parquet" else TextWriter)(stream, format)
