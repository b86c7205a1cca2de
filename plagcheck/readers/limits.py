"""How much a file may ask of the machine. Each limit lies well above real use."""

from __future__ import annotations

from plagcheck.errors import ReadError

MB = 1_000_000
FILE_BYTES = 1000 * MB  # of one document; collections of records are streamed instead
RECORD_CHARACTERS = 100 * MB
MARKUP_BYTES = 100 * MB  # of one XML or HTML part, whose tree takes ten times that in memory
MARKUP_TAGS = 5_000_000  # of one such part
ARCHIVE_DEPTH = 3
FREE_UNPACKED_BYTES = 64 * MB
UNPACK_RATIO = 200


def require_size(size: int, limit: int = FILE_BYTES) -> None:
    if size > limit:
        raise ReadError(
            f"larger than the limit of {limit // MB:,} MB. Split it into parts", code="too-large"
        )


def long_record_error() -> ReadError:
    return ReadError(
        f"a record is past the limit of {RECORD_CHARACTERS:,} characters. Split it",
        code="too-large",
    )


def require_markup(data: bytes) -> None:
    require_size(len(data), MARKUP_BYTES)
    if data.count(b"<") > MARKUP_TAGS:
        raise ReadError(
            f"more tags than the limit of {MARKUP_TAGS:,}. Split it into parts", code="too-large"
        )


def require_depth(depth: int, limit: int) -> None:
    if depth > limit:
        raise ReadError(
            f"markup nested past the limit of {limit:,} levels. Save it as plain text",
            code="too-large",
        )


def deeper(depth: int) -> int:
    if depth >= ARCHIVE_DEPTH:
        raise ReadError(
            f"archives nested past the limit of {ARCHIVE_DEPTH}. Unpack them", code="too-large"
        )
    return depth + 1


def require_ratio(unpacked: int, packed: int) -> None:
    if unpacked > max(FREE_UNPACKED_BYTES, UNPACK_RATIO * packed):
        raise ReadError(
            f"unpacks to over {UNPACK_RATIO} times its size, past the limit for archives. "
            "If you trust it, unpack it yourself",
            code="too-large",
        )
