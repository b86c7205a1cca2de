"""Files of several compressed streams, as `cat` and parallel compressors make them."""

import bz2
import gzip
import lzma

import pytest
import zstandard
from making import outcomes
from running import write
from shelves import lines_of, training, write_benchmark

from plagcheck import ReadError
from plagcheck.datasets.api import decontaminate
from plagcheck.readers.document import Failure

PACK = {
    "gz": gzip.compress,
    "bz2": bz2.compress,
    "xz": lzma.compress,
    "zst": zstandard.ZstdCompressor(write_checksum=True).compress,
}
RECORDS = training(24)


def halves(codec):
    return [PACK[codec](lines_of(half).encode()) for half in (RECORDS[:12], RECORDS[12:])]


def texts(codec, data):
    return [each.text for each in outcomes(f"a.jsonl.{codec}", data)]


@pytest.mark.parametrize(
    ("codec", "zeros"),
    [("zst", 0), *((codec, n) for codec in ("gz", "bz2", "xz") for n in (0, 4, 20_000))],
)
def test_every_stream_is_read_whatever_the_padding(codec, zeros):
    data = b"".join(half + bytes(zeros) for half in halves(codec))
    assert texts(codec, data) == [record["text"] for record in RECORDS]


@pytest.mark.parametrize("codec", ["bz2", "xz"])
def test_a_line_end_after_the_last_stream_is_no_damage(codec):
    assert len(texts(codec, b"".join(halves(codec)) + b"\r\n")) == len(RECORDS)


DAMAGE = {
    "signature": lambda data: b"?" + data[1:],
    "early": lambda data: data[:20] + bytes(8) + data[28:],
    "late": lambda data: data[:-40] + bytes(8) + data[-32:],
    "cut in the signature": lambda data: data[:1],
    "cut": lambda data: data[:-9],
}


@pytest.mark.parametrize("codec", PACK)
@pytest.mark.parametrize("damage", DAMAGE.values(), ids=DAMAGE)
def test_a_damaged_later_stream_is_an_error(codec, damage):
    first, second = halves(codec)
    name, data = f"a.jsonl.{codec}", first + damage(second)
    assert isinstance(outcomes(name, data)[-1], Failure)
    with pytest.raises(ReadError, match=f"{name}: (damaged|cut short)"):
        decontaminate(write(name, data), write_benchmark())
