"""Telling code from prose, so that no line is cut out of a program.

A doubtful paragraph counts as code: a repeat that stays does less harm than a broken program.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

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
# Markdown says exactly where its code is: between fences, and in the front matter.
_FENCED = re.compile(
    r"^[ \t]*(`{3,}|~{3,})[^`\n]*$.*?(?:^[ \t]*\1[ \t\r]*$|\Z)|\A---\r?\n.*?^---",
    re.MULTILINE | re.DOTALL,
)
# A line break inside a sentence of Markdown, as opposed to one before a list item or a heading.
_SOFT_BREAK = re.compile(r"[^\s.?!:;|。？！][ \t]*\r?\n[ \t]*(?![-*+#>|]|\d+\.)\S")
_COMMENT = re.compile(r"\s*(?:#|--|;;|%)+ ")
_NEIGHBOURS = 2  # A paragraph this many lines from a line of code may be a part of it.
_REACH, _SAMPLE_STRETCHES = 2000, 5  # characters that are read at one place, and such places
_PROGRAM_SHARE = 0.2  # A text is a program if this share of its lines are plainly code.


def _is_code_line(line: str) -> bool:
    return (
        line.endswith(_ENDINGS)
        or any(operator in line for operator in _OPERATORS)
        or bool(_OPENING.match(line))
    )


def _blocks(text: str) -> list[Span]:
    found = []
    for opening, closing in _BLOCKS.items():
        end = 0 if all(mark in text for mark in set(opening)) else len(text)  # This is quicker.
        while (start := text.find(opening, end)) >= 0:
            end = text.find(closing, start + len(opening))
            if end < 0:  # Only a fence runs to the end of the text if nothing closes it.
                found += [(start, len(text))] if opening == "```" else []
                break
            found.append((start, end := end + len(closing)))
    return found


def _lines(text: str, start: int, end: int) -> list[str]:
    """The lines of a part of the text that are not blank."""
    return list(filter(None, map(str.rstrip, text[max(start, 0) : end].split("\n"))))


def _is_program(text: str) -> bool:
    """Judge a long text by a few stretches of it."""
    step = max(len(text) // _SAMPLE_STRETCHES + 1, _REACH)
    lines = [line for at in range(0, len(text), step) for line in _lines(text, at, at + _REACH)]
    return sum(map(_is_code_line, lines)) >= max(_PROGRAM_SHARE * len(lines), 2)


def are_code(text: str, paragraphs: Sequence[Span]) -> list[bool]:
    """For each paragraph, whether it is in a program or a marked block, or beside code."""
    text = without_breaks(text)
    blocks, breaks = _blocks(text), list[Span]()
    if "```" in text or "~~~" in text or text.startswith("---"):
        # Fenced code says nothing about the prose around it, so it is blanked.
        blocks += [each.span() for each in _FENCED.finditer(text)]
        text = _FENCED.sub(lambda each: " " * len(each[0]), text)
        # Such a page seldom counts as hard-wrapped, so a paragraph may be half of a sentence.
        breaks = [each.span() for each in _SOFT_BREAK.finditer(text)]
    if _is_program(text):
        return [True] * len(paragraphs)

    def judge(start: int, end: int) -> bool:
        if _COMMENT.match(text, start) or any(low < end and start < high for low, high in blocks):
            return True
        if any(low < edge < high for low, high in breaks for edge in (start, end)):
            return True
        before, after = _lines(text, start - _REACH, start), _lines(text, end, end + _REACH)
        near = before[-_NEIGHBOURS:] + _lines(text, start, end) + after[:_NEIGHBOURS]
        return any(map(_is_code_line, near))

    return [judge(*paragraph) for paragraph in paragraphs]
