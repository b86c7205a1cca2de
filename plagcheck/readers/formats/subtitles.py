"""SRT and WebVTT subtitles: the spoken words, running on from cue to cue."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from itertools import groupby

from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.formats.lined import decode_markup, instead_of_comment, lined_document

_TIME = r"-?\d+(?: ?[:.,] ?\d+){1,3}"
_TIMING = re.compile(rf"\s*{_TIME}\s*-{{1,2}} ?>\s*{_TIME}")
_NO_CUE = re.compile(r"(?:WEBVTT|NOTE|STYLE|REGION)(?:\s|$)")
_MARKUP = re.compile(
    r"<rt>[^<]*|</?(?:[bius]|c|v|lang|ruby|rt|font)(?:[ .\t][^<>]*)?>|<[\d:.]+>"
    r"|\{\\[^{}]*\}|\{/?[biu]\}",
    re.I,
)
_BREAK = re.compile(r"<br ?/?>|\\[Nnh]")

Line = tuple[int, str]


def _spoken(block: list[Line], is_vtt: bool) -> Iterator[tuple[int, str, bool]]:
    """A block's lines of text, each with its number and whether it opens a cue."""
    timings = {at for at, (_, line) in enumerate(block) if _TIMING.match(line)}
    if is_vtt and _NO_CUE.match(block[0][1]) and not timings & {1}:
        if block[0][1].startswith("NOTE"):
            comment = " ".join(line for _, line in block)[4:]
            yield block[0][0], instead_of_comment(comment), False
        start = min(timings, default=len(block))
    else:
        start = 0
    for at, (number, line) in enumerate(block[start:], start):
        is_label = at + 1 in timings and (line.strip().isdecimal() or (is_vtt and at == 0))
        if at not in timings and not is_label:
            text = html.unescape(_MARKUP.sub("", _BREAK.sub(" ", line)))
            yield number, " ".join(text.split()), at - 1 in timings


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    markup, notes = decode_markup(data, options)
    is_vtt = markup.lstrip().startswith("WEBVTT")
    lines: list[str] = []
    numbers: list[int] = []
    for is_text, block in groupby(enumerate(markup.split("\n"), 1), lambda e: bool(e[1].strip())):
        for number, text, opens_cue in _spoken(list(block), is_vtt) if is_text else ():
            # Rolling captions show each line again at the top of the next cue.
            if text and not (opens_cue and lines[-1:] == [text]):
                lines.append(text)
                numbers.append(number)
    return lined_document(name, [*lines, ""], (), notes, numbers)
