"""Stop words by language, from the stopwordsiso library."""

from __future__ import annotations

import json
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path


@cache
def _lists() -> str:
    # Importing the package and parsing all its languages would take longer than a check does.
    spec = find_spec("stopwordsiso")
    assert spec is not None and spec.origin is not None
    return Path(spec.origin).with_name("stopwords-iso.json").read_text(encoding="utf-8")


@cache
def stop_words(language: str) -> tuple[str, ...]:
    """The list for an ISO 639-1 code, or nothing if the library has none."""
    found = re.search(rf'"{language}"\s*:\s*(?=\[)', _lists())
    return tuple(json.JSONDecoder().raw_decode(_lists(), found.end())[0]) if found else ()
