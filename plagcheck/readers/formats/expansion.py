"""Names that stand for text, such as XML's entities and MyST's substitutions."""

from __future__ import annotations

import re
from collections.abc import Mapping

from plagcheck.errors import ReadError
from plagcheck.readers.limits import MB

_MAX_LEVELS = 10
_MAX_ADDED = 5 * MB


def expanded(text: str, reference: re.Pattern[str], values: Mapping[str, str]) -> str:
    """`reference` finds a name as its group 1. Values may use other names. Unknown ones stay."""
    added = 0

    def expand(part: str, within: tuple[str, ...]) -> str:
        def value_of(found: re.Match[str]) -> str:
            nonlocal added
            if (name := found[1]) not in values or name in within:
                return found[0]
            added += len(values[name])
            if added > _MAX_ADDED or len(within) >= _MAX_LEVELS:
                raise ReadError(
                    "its entities or substitutions grow past the limit. Save it as text",
                    code="too-large",
                )
            return expand(values[name], (*within, name))

        return reference.sub(value_of, part)

    return expand(text, ()) if values else text
