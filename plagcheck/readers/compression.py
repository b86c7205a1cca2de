"""gzip, Zstandard, bzip2 and xz, unpacked as they are read and within limits."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, Any, cast

from plagcheck.readers import limits

CODECS = ("gz", "zst", "bz2", "xz")
SUFFIXES = {codec: codec for codec in CODECS} | {"gzip": "gz", "zstd": "zst", "bzip2": "bz2"}
TAR_SUFFIXES = {"tgz": "gz", "tzst": "zst", "tbz": "bz2", "tbz2": "bz2", "txz": "xz"}
_SIGNATURES = re.compile(
    rb"(?P<gz>\x1f\x8b)"
    rb"|(?P<zst>\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)"  # a frame, or a skippable frame
    rb"|(?P<bz2>BZh[1-9](?:1AY&SY|\x17rE8P\x90))"  # a block, or the end of an empty stream
    rb"|(?P<xz>\xfd7zXZ\x00)"
)
_BUFFER_BYTES, _STEP = 1 << 16, 1 << 13
# So few bytes after the last stream, such as a line end, are too few to be a stream with content.
_STRAY_BYTES = 32
# Zstandard has no bound on the output of one call. This much input gives at most 16 MB.
_ZSTD_STEP = 512
_ZSTD_WINDOW = 1 << 31  # as `zstd --long=31` writes


def codec_of(head: bytes) -> str | None:
    found = _SIGNATURES.match(head)
    return found.lastgroup if found else None


def inner_name(name: str) -> str:
    """The name of the file once unpacked: `a.txt` for `a.txt.gz`, and `a.tar` for `a.tgz`."""
    stem, _, suffix = name.rpartition(".")
    if stem and suffix.lower() in TAR_SUFFIXES:
        return f"{stem}.tar"
    return stem if stem and suffix.lower() in SUFFIXES else name


def _zstd_pieces(packed: IO[bytes]) -> Iterator[bytes]:
    """Unpack frame by frame. The library's reader would not notice a stream that is cut short."""
    import zstandard

    decompressor = zstandard.ZstdDecompressor(max_window_size=_ZSTD_WINDOW)
    rest = b""
    while rest := rest or packed.read(_ZSTD_STEP):
        frame = decompressor.decompressobj()
        yield frame.decompress(rest)
        while not frame.eof:
            if not (step := packed.read(_ZSTD_STEP)):
                raise EOFError
            yield frame.decompress(step)
        rest = frame.unused_data


def _next_stream(rest: bytes, packed: IO[bytes], magic: bytes) -> bytes:
    """The start of the stream that follows any padding of zeros, or nothing at the file's end."""
    while len(rest := rest.lstrip(b"\0")) <= _STRAY_BYTES and (step := packed.read(_STEP)):
        rest += step
    if magic.startswith(rest[: len(magic)]):
        return rest
    if len(rest) > _STRAY_BYTES:
        raise OSError("what follows a compressed stream is not another one")
    return b""


def _stream_pieces(packed: IO[bytes], start: Callable[[], Any], magic: bytes) -> Iterator[bytes]:
    """Python's readers of bzip2 and xz end in silence at padding or at a damaged later stream."""
    data = b""
    while True:
        stream = start()
        while not stream.eof:
            if stream.needs_input and not (data := data or packed.read(_STEP)):
                raise EOFError
            yield stream.decompress(data, _BUFFER_BYTES)
            data = b""
        if not (data := _next_stream(stream.unused_data, packed, magic)):
            return


class _Joined(io.RawIOBase):
    """Pieces of bytes as one stream."""

    def __init__(self, pieces: Iterator[bytes]):
        self._pieces = pieces
        self._pending = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while not self._pending:
            self._pending = memoryview(b"")  # frees the last piece before the next is made
            if (piece := next(self._pieces, None)) is None:
                return 0
            self._pending = memoryview(piece)
        count = min(len(buffer), len(self._pending))
        buffer[:count], self._pending = self._pending[:count], self._pending[count:]
        return count


def decompressing(codec: str, packed: IO[bytes]) -> IO[bytes]:
    """Reads forward only, so `packed` may be a pipe. A stream cut short raises EOFError."""
    if codec == "gz":
        import gzip

        return cast(IO[bytes], gzip.GzipFile(fileobj=packed, mode="rb"))
    if codec == "bz2":
        import bz2

        pieces = _stream_pieces(packed, bz2.BZ2Decompressor, b"BZh")
    elif codec == "xz":
        import lzma

        pieces = _stream_pieces(packed, lzma.LZMADecompressor, b"\xfd7zXZ\0")
    else:
        pieces = _zstd_pieces(packed)
    return io.BufferedReader(_Joined(pieces), _BUFFER_BYTES)


class _Bounded(io.RawIOBase):
    """Stops as soon as the output outgrows its input, of which at most `origin` bytes count.

    A jump back unpacks the stream again from its start.
    """

    def __init__(self, codec: str, packed: IO[bytes], origin: int):
        self._codec, self._packed, self._origin = codec, packed, origin
        self._file, self._position = decompressing(codec, packed), 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._position

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        if whence == io.SEEK_END:
            while self.read(limits.MB):
                limits.require_size(self._position)
        target = offset if whence == io.SEEK_SET else self._position + offset
        if target < self._position:
            self._packed.seek(0)
            self._file, self._position = decompressing(self._codec, self._packed), 0
        while target > self._position and self.read(min(target - self._position, limits.MB)):
            pass
        return self._position

    def readinto(self, buffer: Any) -> int:
        data = self._file.read(min(len(buffer), limits.MB))
        buffer[: len(data)] = data
        self._position += len(data)
        limits.require_ratio(self._position, min(self._packed.tell(), self._origin))
        return len(data)

    def readall(self) -> bytes:
        """Runs to the end first and keeps nothing, so that a refusal costs no memory."""
        start = self._position
        end = self.seek(0, io.SEEK_END)
        self.seek(start)
        self._position = end
        return self._file.read()


def bounded(codec: str, packed: IO[bytes], origin: int) -> IO[bytes]:
    """The unpacked stream of a seekable file that took `origin` bytes on disk."""
    return io.BufferedReader(_Bounded(codec, packed, origin), _BUFFER_BYTES)


@contextmanager
def seekable(stream: IO[bytes]) -> Iterator[IO[bytes]]:
    """For formats that jump about, such as ZIP: a pipe or packed stream is copied to a file."""
    if isinstance(getattr(stream, "raw", stream), io.FileIO | io.BytesIO):
        yield stream
        return
    import shutil
    import tempfile

    with tempfile.TemporaryFile() as copy:
        shutil.copyfileobj(stream, copy)
        copy.seek(0)
        yield copy
