"""A copy with a link in it is one passage."""

import pytest
from prose import DANCE, JOBS, MIDDLE

from plagcheck import Document, align

LINK = "https://example.org/bees/jobs"


@pytest.mark.parametrize(("between", "count"), [("", 1), (MIDDLE, 2)])
def test_only_apparatus_is_bridged(between, count):
    suspect = Document("essay", f"{JOBS} {LINK} {between} {DANCE}")
    result = align(suspect, Document("source", f"{JOBS} {LINK} {DANCE}"))
    assert [passage.kind for passage in result.passages] == ["verbatim"] * count
    assert len(result.excluded) == count - 1
