"""SRT, WebVTT, SubViewer and SubStation subtitles: the spoken words, running on from cue to cue."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from itertools import chain, groupby, pairwise

from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.formats.markup.lined import decode_markup, instead_of_comment, lined_document

_TIME = r"-?\d+(?: ?[:.,] ?\d+){1,3}"
_CLOCK = r"\d+:\d\d:\d\d\.\d+"
_TIMING = re.compile(rf"\s*{_TIME}\s*-{{1,2}} ?>\s*{_TIME}|\s*{_CLOCK},{_CLOCK}\s*$")
_SUBSTATION = re.compile(r"^\[Events\]", re.M | re.I)
_OVERRIDE = re.compile(r"\{[^{}]*\}")
_DRAWING = re.compile(r"\\p[1-9](?:(?!\\p0).)*(?:\\p0[^{}]*\})?")
_NO_CUE = re.compile(r"(?:WEBVTT|NOTE|STYLE|REGION)(?:\s|$)")
_MARKUP = re.compile(
    r"<rt>[^<]*|</?(?:[bius]|c|v|lang|ruby|rt|font)(?:[ .\t][^<>]*)?>|<[\d:.]+>"
    r"|\{\\[^{}]*\}|\{/?[biu]\}",
    re.I,
)
_BREAK = re.compile(r"<br ?/?>|\[br\]|\\[Nnh]")

NumberedLine = tuple[int, str]


def _spoken(block: list[NumberedLine], is_vtt: bool) -> Iterator[tuple[int, str, bool]]:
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


def _cues(markup: str) -> Iterator[tuple[int, str, bool]]:
    is_vtt = markup.lstrip().startswith("WEBVTT")
    runs = groupby(enumerate(markup.split("\n"), 1), lambda line: bool(line[1].strip()))
    blocks = (list(block) for is_text, block in runs if is_text)
    for block, following in pairwise(chain(blocks, [[(0, "")]])):
        # In a file whose line ends were doubled, a cue's number stands alone.
        is_label = len(block) == 1 and block[0][1].strip().isdecimal()
        if not (is_label and _TIMING.match(following[0][1])):
            yield from _spoken(block, is_vtt)


def _dialogue(markup: str) -> Iterator[tuple[int, str, bool]]:
    """SubStation's events. The text is their last field, and may hold commas."""
    commas = 9
    for number, line in enumerate(markup.split("\n"), 1):
        kind, _, fields = line.strip().partition(":")
        if kind.lower() == "format" and "text" in fields.lower():
            commas = fields.count(",")
        elif kind.lower() == "dialogue":
            text = _OVERRIDE.sub("", _DRAWING.sub("}", fields.split(",", commas)[-1]))
            yield number, " ".join(_BREAK.sub(" ", text).split()), True


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    markup, notes = decode_markup(data, options)
    lines: list[str] = []
    numbers: list[int] = []
    for number, text, opens_cue in (_dialogue if _SUBSTATION.search(markup) else _cues)(markup):
        # Rolling captions show each line again at the top of the next cue.
        if text and not (opens_cue and lines[-1:] == [text]):
            lines.append(text)
            numbers.append(number)
    return lined_document(name, [*lines, ""], (), notes, numbers)
