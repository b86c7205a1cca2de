"""Whether the address of a frame or an embedded object may lead to text."""

from __future__ import annotations

import re

_NO_TEXT = re.compile(
    r"\s*(?:\Z|about:|javascript:|data:(?:image|audio|video)/)"
    r"|[^?#]*\.(?:svg|png|jpe?g|gif|webp|mp[34]|webm|og[gv]|wav|mov|swf|midi?)(?:[?#]|\Z)"
    r"|(?:https?:)?//(?:[\w.-]*\b(?:youtube|vimeo|player|openstreetmap)\b|[\w.-]+/maps\b)",
    re.I,
)


def shows_a_document(address: str) -> bool:
    """Whether an address may lead to text, which those of pictures, players and maps do not."""
    return not _NO_TEXT.match(address)
