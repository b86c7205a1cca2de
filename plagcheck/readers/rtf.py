"""Rich Text Format: the body, then the footnotes."""

from __future__ import annotations

import re

from striprtf.striprtf import rtf_to_text

from plagcheck.errors import ReadError
from plagcheck.readers.decoding import scrub
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.prose import no_text_error

_BRACE = re.compile(r"\\[\\{}]|[{}]")
_FOOTNOTE = re.compile(r"\{(?:\\\*)?\\footnote\b")
_LINK = re.compile(r"(\\fldinst[^{}]{0,40}(?:\{[^{}]{0,200}?)?)HYPERLINK")
_RAW_BYTE = re.compile(r"[\x80-\xff]")


def _group_end(markup: str, start: int) -> int | None:
    depth = 0
    for brace in _BRACE.finditer(markup, start):
        depth += (brace[0] == "{") - (brace[0] == "}")
        if depth == 0:
            return brace.end()
    return None


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    markup = data.lstrip(b"\xef\xbb\xbf \r\n").decode("latin-1")
    end = _group_end(markup, 0) if markup.startswith("{\\rtf") else None
    if end is None and not (markup.startswith("{\\rtf") and "\\bin" in markup):
        raise ReadError("cut short, or not RTF. Get or save a new copy")
    markup = markup[: (end or len(markup)) - 1]
    # striprtf drops footnotes and prints the address of each link, so both are changed first.
    footnotes, at = [], 0
    while (found := _FOOTNOTE.search(markup, at)) and (
        at := _group_end(markup, found.start()) or 0
    ):
        footnotes.append("\\par{" + markup[found.end() : at])
    markup = _LINK.sub(r"\1", markup + "".join(footnotes) + "}")
    markup = _RAW_BYTE.sub(lambda raw: f"\\'{ord(raw[0]):02x}", markup)
    text = scrub(rtf_to_text(markup, options.encoding or "cp1252", "replace"))
    if not text.strip() and "\\pict" in markup:
        raise no_text_error("pictures")
    return Document(name, text)
