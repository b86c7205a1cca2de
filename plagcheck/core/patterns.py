"""Regular expressions that are compiled on first use, as most runs need few of them."""

from __future__ import annotations

import re
from typing import Any, cast


class _LazyPattern:
    def __init__(self, source: str, flags: int):
        self._arguments = source, flags

    def __getattr__(self, name: str) -> Any:
        """Each method is looked up once, and is then an attribute of this object."""
        if name.startswith("_"):
            raise AttributeError(name)
        setattr(self, name, method := getattr(re.compile(*self._arguments), name))
        return method


def lazy_pattern(source: str, flags: int = 0) -> re.Pattern[str]:
    """Like `re.compile`, but call only the result's own methods: `re.sub` does not take it."""
    return cast(re.Pattern[str], _LazyPattern(source, flags))
