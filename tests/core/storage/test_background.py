"""Writing while the next piece is made."""

import errno
import io

import pytest

from plagcheck.core.storage.background import writing_behind

LARGE = 2_000_000


def test_large_and_small_pieces_arrive_in_order():
    pieces = [bytes([n]) * size for n, size in enumerate([LARGE, 3, LARGE, LARGE, 0, 5, LARGE])]
    stream = io.BytesIO()
    with writing_behind(stream) as write:
        for piece in pieces:
            write(memoryview(piece))
    assert stream.getvalue() == b"".join(pieces)


@pytest.mark.parametrize("pieces", [1, 3])
def test_a_failed_write_is_raised_and_nothing_is_written_after_it(pieces):
    tried = []

    class Full(io.BytesIO):
        def write(self, piece):
            tried.append(len(piece))
            raise OSError(errno.ENOSPC, "No space left on device")

    with pytest.raises(OSError, match="No space"), writing_behind(Full()) as write:
        for _ in range(pieces):
            write(memoryview(bytes(LARGE)))
    assert tried == [LARGE]
