"""The entities that an XHTML page declares in its own document type."""

from __future__ import annotations

import re

from plagcheck.readers import limits
from plagcheck.readers.formats.expansion import expanded

_SUBSET = re.compile(
    r"""<!DOCTYPE[^<>\[]*+\[((?:<!--.*?(?:-->|\Z)|"[^"]*+"|'[^']*+'|[^\]"'])*+)\]\s*>""", re.S
)
_DECLARATION = re.compile(
    r"""<!--.*?(?:-->|\Z)|<!ENTITY\s+([\w.:-]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)""", re.S
)
_REFERENCE = re.compile(r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|&([\w.:-]+);", re.S)
# An entity in another file is never opened. Like any frame, this one gives a note.
_EXTERNAL = '<iframe src="entity"></iframe>'


def with_entities_expanded(markup: str) -> str:
    """The lines stay as they are."""
    subset = _SUBSET.match(markup, max(markup.find("<!DOCTYPE"), 0))
    if subset is None:
        return markup
    values: dict[str, str] = {}
    for found in _DECLARATION.finditer(subset[1]):
        if found[1]:
            value = _EXTERNAL if found.lastindex == 1 else found[2] or found[3] or ""
            values.setdefault(found[1], re.sub(r"[\r\n]", " ", value))
    prolog = markup[: subset.start()] + "<!DOCTYPE html>" + re.sub(r"[^\r\n]+", " ", subset[0])
    markup = prolog + expanded(markup[subset.end() :], _REFERENCE, values)
    limits.require_markup(markup.encode(errors="replace"))
    return markup
