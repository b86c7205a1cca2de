"""Markdown: prose without markup, front matter, addresses, formulas or program code."""

from __future__ import annotations

import html
import re
from collections.abc import Callable

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline, backtick, image, link
from markdown_it.token import Token

from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.formats.lined import decode_markup, line_ends, lined_document
from plagcheck.readers.limits import require_depth

# Every line must look like YAML or TOML, or prose between two rules would be lost.
_FRONT_MATTER = re.compile(
    r"\A(---|\+\+\+)[ \t]*\n(?=\S)"
    r"(?:(?:[\w\".-]+ ?[:=].*|[ \t#\[\]].*|- .*|)\n)+?(\1|\.\.\.)[ \t]*\n"
)
_UNSEEN = re.compile(r"<!--.*?(-->|\Z)|<(script|style)\b.*?(</\2\s*>|\Z)", re.S | re.I)
_TAG = re.compile(r"</?[A-Za-z][^<>]*>")
_WITHIN_WORDS = re.compile(r"<!--|</?(a|b|i|u|s|em|strong|span|su[bp]|mark|font|wbr)\b", re.I)
_FOOTNOTE = re.compile(r"\[\^[^\]\s]{1,40}\]:?")
# Two prices in a sentence are no formula, so one within a line must hold a sign of TeX.
_FORMULA = re.compile(
    r"\$\$(?:[^$`\n]|\n(?![ \t]*\n)){1,3000}\$\$"
    r"|(?<![\\$\w])\$(?=[^$\n`]{0,200}[\\^_])[^\s$`][^$\n`]{0,200}(?<=\S)\$(?!\w)"
)
# A fence with no language, or one of these, may well hold prose.
_PROSE_FENCES = ("", "text", "txt", "plain", "plaintext", "markdown", "md")
# The parser drops whatever lies deeper, and its time on brackets grows with this.
_MOST_LEVELS = 30

Rule = Callable[[StateInline, bool], bool]


def _instead_of_tag(tag: str | re.Match[str]) -> str:
    markup = tag if isinstance(tag, str) else tag[0]
    return line_ends(markup) or ("" if _WITHIN_WORDS.match(markup) else " ")


def _instead_of_formula(formula: re.Match[str]) -> str:
    """A mark that is no word. A space could turn the rest of the line into indented code."""
    return "…" + line_ends(formula)


def _keeping_lines(rule: Rule) -> Rule:
    """Put back the line ends that a rule swallows, as in a code span over two lines."""

    def wrapped(state: StateInline, silent: bool) -> bool:
        start, first = state.pos, len(state.tokens)
        matched = rule(state, silent)
        if matched and not silent:
            kept = _inline(state.tokens[first:]).count("\n")
            for _ in range(state.src.count("\n", start, state.pos) - kept):
                state.push("softbreak", "br", 0)
        return matched

    return wrapped


def _inline(tokens: list[Token]) -> str:
    parts, in_address = [], False
    for token in tokens:
        if token.markup == "autolink":
            in_address = token.type == "link_open"
        elif token.type in ("softbreak", "hardbreak"):
            parts.append("\n")
        elif token.type == "html_inline":
            parts.append(_instead_of_tag(token.content))
        elif token.type in ("text", "text_special", "code_inline") and not in_address:
            parts.append(token.content.replace("\n", " "))
    return "".join(parts)


_PARSER = MarkdownIt("commonmark", {"maxNesting": _MOST_LEVELS + 2}).enable(
    ["table", "strikethrough"]
)
for _name, _rule in (("backticks", backtick), ("link", link), ("image", image)):
    _PARSER.inline.ruler.at(_name, _keeping_lines(_rule))


def _unless_unclosed(unseen: re.Match[str]) -> str:
    """Markup that is never closed is kept as text, so one slip cannot swallow the document."""
    return line_ends(unseen) if unseen[1] or unseen[3] else unseen[0]


def _fence_holds_prose(token: Token) -> bool:
    first, end = token.map or (0, 0)
    is_closed = end - first - 1 > len(token.content.removesuffix("\n").split("\n"))
    return not is_closed or token.info.strip().lower() in _PROSE_FENCES


def _prose_of(token: Token) -> str:
    if token.type == "inline":
        return _inline(token.children or [])
    if token.type == "html_block":
        visible = _UNSEEN.sub(_unless_unclosed, token.content)
        lines = _TAG.sub(_instead_of_tag, visible).split("\n")
        return "\n".join(html.unescape(line).replace("\n", " ") for line in lines)
    if token.type == "fence" and _fence_holds_prose(token):
        return "\n" + token.content
    return token.content if token.type == "code_block" else ""


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    markup, notes = decode_markup(data, options)
    markup = _FOOTNOTE.sub("", _FRONT_MATTER.sub(line_ends, markup))
    markup = _FORMULA.sub(_instead_of_formula, markup)
    lines = [""] * (markup.count("\n") + 1)
    quoted = []
    for token in _PARSER.parse(markup):
        require_depth(token.level, _MOST_LEVELS)
        if token.map is None:
            continue
        if token.type == "blockquote_open":
            quoted.append((token.map[0], token.map[1]))
        for number, line in enumerate(_prose_of(token).split("\n"), token.map[0]):
            if line:
                lines[min(number, len(lines) - 1)] += " " + line
    return lined_document(name, lines, quoted, notes)
