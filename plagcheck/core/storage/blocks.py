"""Blocks of bytes that are compressed one by one, so that each can be read by itself."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import zstandard

from plagcheck.core.arrays import AnyArray, offsets_of
from plagcheck.core.storage.container import FileSection, Stored


@dataclass(frozen=True)
class CompressedBlocks:
    """Block i is the Zstandard frame data[offsets[i] : offsets[i + 1]]."""

    data: Stored
    offsets: Stored

    @classmethod
    def of(cls, blocks: Iterable[bytes]) -> CompressedBlocks:
        frames = list(map(zstandard.ZstdCompressor(level=1).compress, blocks))
        return cls(np.frombuffer(b"".join(frames), np.uint8), offsets_of(list(map(len, frames))))

    def read(self, numbers: Iterable[int], max_bytes: int = 1 << 32) -> Iterator[bytes]:
        """Decompress these blocks. One that is damaged or over `max_bytes` raises ValueError."""
        decompress = zstandard.ZstdDecompressor().decompress
        for number in numbers:
            frame = _slice(self.data, *_slice(self.offsets, number, number + 2).tolist()).data
            try:
                if not 0 <= zstandard.frame_content_size(frame) <= max_bytes:
                    raise ValueError("the block is too large")
                yield decompress(frame)
            except zstandard.ZstdError as error:
                raise ValueError("the block is damaged") from error


def _slice(stored: Stored, start: int, end: int) -> AnyArray:
    return stored.read(start, end) if isinstance(stored, FileSection) else stored[start:end]
