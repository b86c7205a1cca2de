"""From an offset to its line and page."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from plagcheck.core.arrays import Ints
from plagcheck.text.characters import code_points

PAGE_BREAK = "\f"


def count_line_ends(text: str, start: int, end: int) -> int:
    """Line ends that finish within text[start:end]: LF, CRLF or a lone CR."""
    returns = text.count("\r", start, end)
    lone = returns and returns - text.count("\r\n", start, end + 1)
    return text.count("\n", start, end) + lone


@dataclass(frozen=True)
class Excerpt:
    """A document's text, or the part that begins at `offset`, on `line` and `page`.

    `page` is None for a document without pages.
    """

    text: str
    offset: int = 0
    line: int = 1
    page: int | None = None

    @cached_property
    def _breaks(self) -> tuple[Ints, Ints]:
        codes = code_points(self.text)
        ends, returns = codes == 10, codes == 13
        returns[:-1] &= ~ends[1:]
        return np.flatnonzero(ends | returns), np.flatnonzero(codes == ord(PAGE_BREAK))

    def line_at(self, position: int) -> int:
        return self.line + int(self._breaks[0].searchsorted(position))

    def page_at(self, position: int) -> int | None:
        return self.page and self.page + int(self._breaks[1].searchsorted(position))
