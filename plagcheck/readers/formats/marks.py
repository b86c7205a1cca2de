"""The comments `plagcheck: off` and `plagcheck: on`, which mark a stretch of a markup file."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace

from plagcheck.readers.document import Document
from plagcheck.text.notes import Note

# A reason may follow the switch.
_SWITCH = re.compile(r"[\s%/*#-]*plagcheck\s*:\s*(on|off)(?![\w])", re.I)


def switch_in(comment: str) -> str | None:
    """Which of the two switches the text of a comment is, if any."""
    found = _SWITCH.match(comment)
    return found[1].lower() if found else None


def with_marks(document: Document, switches: Iterable[tuple[int, str]]) -> Document:
    """Pairs the switches, given with their offsets. An `off` without an `on` marks nothing."""
    spans, start = [], None
    for offset, switch in switches:
        offset = min(offset, len(document.text))
        if switch == "off" and start is None:
            start = offset
        elif switch == "on" and start is not None:
            spans.append((start, offset))
            start = None
    notes = document.notes
    if start is not None:
        line = document.excerpt().line_at(start)
        message = f"`plagcheck: off` near line {line} has no `plagcheck: on`, so it marks nothing"
        notes += (Note("unclosed-mark", message, start, start, line),)
    return replace(document, notes=notes, marked=tuple((a, b) for a, b in spans if a < b))
