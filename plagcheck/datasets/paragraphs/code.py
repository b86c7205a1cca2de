"""Telling code from prose, so that no line is cut out of a program.

A doubtful paragraph counts as code: a repeat that stays does less harm than a broken program.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Sequence
from functools import cache

from plagcheck.readers.records.markup import without_breaks
from plagcheck.text.spans import Span

# The marks that open a block of code or a comment, and those that close it.
_BLOCKS = {
    "```": "```",
    "~~~": "~~~",
    '"""': '"""',
    "'''": "'''",
    "/*": "*/",
    "\n=head": "\n=cut",
    "<!--": "-->",
    **{f"<{tag}": f"</{tag}" for tag in ("pre", "code", "script", "style")},
    **{rf"\begin{{{name}}}": rf"\end{{{name}}}" for name in ("verbatim", "lstlisting", "minted")},
}
_OPENING = re.compile(
    r"""\s*(?:
    [{}\])]+[;,]?$ | [\[{]+\s*["\[{] | "[^"]{1,60}":\s*["\[{\d]  # brackets, JSON
    | (?:[\w.$*&<>\[\]]+,?\ ){0,3}[\w.$*\[\]'"]+\ ?(?:[-+*:|]?=|<-)\ ?\S  # an assignment
    | (?:\w+\ ){0,3}[\w.$:]+\w\((?!s\))  # a call or a definition
    | (?:if|for|while|switch)\ ?\( | (?:if|elif|for|while|class|with)\ .{1,200}:$ | (?:else|try):
    | (?:import|package|using)\ [\w.]+;?$ | from\ [\w.]+\ import\ | return\b.{0,40}$
    | (?:SELECT|FROM|WHERE|VALUES|INSERT\ INTO|CREATE\ TABLE|(?:ORDER|GROUP)\ BY)\ .{0,80}[a-z*]
    | (?:echo|print|puts|printf)\ ["'$] | \$\ [a-z] | >>>\ | \#[!a-z] | // | </?[a-z!?][^>]*>
    | [a-z][\w.-]*(?:\ [a-z]+)?\ --?[a-zA-Z]+\b | [a-z_][\w-]*:(?:\ \S+)?$  # a command, YAML
    )""",
    re.VERBOSE,
)
_OPERATORS = (" == ", " != ", " => ", " && ", " || ", "{ ", "$(", " {} ", "2>&1")
_ENDINGS = ("{", "}", ");", "];", '";', "';", " \\")
_COMMENT = re.compile(r"\s*(?:#|--|;;|%)+ ")
_NEIGHBOURS = 2  # A paragraph this many lines from a line of code may be a part of it.
_SAMPLE_LINES, _PROGRAM_SHARE = 60, 0.2


def _is_code_line(line: str) -> bool:
    return (
        line.endswith(_ENDINGS)
        or any(operator in line for operator in _OPERATORS)
        or bool(_OPENING.match(line))
    )


def _blocks(text: str) -> list[Span]:
    found = []
    for opening, closing in _BLOCKS.items():
        end = 0
        while (start := text.find(opening, end)) >= 0:
            end = text.find(closing, start + len(opening))
            if end < 0:  # Only a fence runs to the end of the text if nothing closes it.
                found += [(start, len(text))] if opening == "```" else []
                break
            found.append((start, end := end + len(closing)))
    return found


def are_code(text: str, paragraphs: Sequence[Span]) -> list[bool]:
    """For each paragraph, whether it is in a program or a marked block, or beside code."""
    text = without_breaks(text)
    starts, lines, at = [], [], 0
    for line in text.split("\n"):
        if line and not line.isspace():
            starts.append(at)
            lines.append(line)
        at += len(line) + 1
    is_code = cache(lambda number: _is_code_line(lines[number].rstrip()))
    sample = range(0, len(lines), len(lines) // _SAMPLE_LINES + 1)
    if sum(map(is_code, sample)) >= max(_PROGRAM_SHARE * len(sample), 2):
        return [True] * len(paragraphs)
    blocks = _blocks(text)

    def judge(start: int, end: int) -> bool:
        first, last = bisect_right(starts, start) - 1, bisect_right(starts, end)
        near = range(max(first - _NEIGHBOURS, 0), min(last + _NEIGHBOURS, len(lines)))
        is_marked = any(low < end and start < high for low, high in blocks)
        return is_marked or bool(_COMMENT.match(text, start)) or any(map(is_code, near))

    return [judge(*paragraph) for paragraph in paragraphs]
