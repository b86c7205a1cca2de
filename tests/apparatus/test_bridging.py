"""A copy with a link in it is one passage."""

import pytest
from prose import DANCE, JOBS, MIDDLE

from plagcheck import Document, align
from plagcheck.detect.score import bridging
from plagcheck.detect.texts.match import Reason

LINK = "https://example.org/bees/jobs"


@pytest.mark.parametrize(("between", "count"), [("", 1), (MIDDLE, 2)])
def test_only_apparatus_is_bridged(monkeypatch, between, count):
    monkeypatch.setattr(bridging, "_BRIDGED", [Reason.MARKED])
    marked = ((len(JOBS), len(JOBS) + len(LINK) + 1),)
    suspect = Document("essay", f"{JOBS} {LINK} {between} {DANCE}", marked=marked)
    result = align(suspect, Document("source", f"{JOBS} {LINK} {DANCE}"), exclude=["marked"])
    assert [passage.kind for passage in result.passages] == ["verbatim"] * count
    assert len(result.excluded) == count - 1
