"""Markdown: prose without markup, front matter, addresses, formulas or program code."""

from __future__ import annotations

import re
from collections.abc import Callable

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline, backtick, image, link
from markdown_it.token import Token

from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.formats.expansion import expanded
from plagcheck.readers.formats.markup import front_matter, rst
from plagcheck.readers.formats.markup.lined import (
    FOOTNOTE,
    HEADINGS,
    INCLUDED,
    decode_markup,
    instead_of_comment,
    line_ends,
    lined_document,
)
from plagcheck.readers.formats.markup.raw import html_prose, instead_of_tag, raw_prose
from plagcheck.readers.formats.markup.site_code import may_be_prose, without_site_code
from plagcheck.readers.languages import language_of, unread_code_notes
from plagcheck.readers.limits import require_depth

_CHUNK = re.compile(r"^[ \t]*```+ *\{(\w+)[^\n]*\n(.*?)^[ \t]*```", re.M | re.S)
# Every line must look like YAML or TOML, or prose between two rules would be lost.
_FRONT_MATTER = re.compile(
    r"\A(---|\+\+\+)[ \t]*\n(?=\S)"
    r"(?:(?:[\w\".-]+ ?[:=].*|[ \t#\[\]].*|- .*|)\n)+?(\1|\.\.\.)[ \t]*\n"
)
_FOOTNOTE_LABEL = re.compile(r"^([ >]*)\[\^[^\]\s]{1,40}\]:", re.M)
_FOOTNOTE = re.compile(r"\[\^[^\]\s]{1,40}\]|\{(?:foot)?cite[:\w]*\}`[^`\n]*`")
# Comments of MyST and MDX, and a link definition used as one.
_OTHER_COMMENT = re.compile(r"%.*|\{/\*.*\*/\}")
_LINK_COMMENT = re.compile(r" {0,3}\[[^\]]*\]: *(?:#|<>) *[(\"'](.*)")
_ALERT = re.compile(r"[-*+\d.) \t>]*\[!(?!quote|cite)[a-z]+\][+-]?", re.I)

# MyST writes a directive as a fence named {note}. R Markdown and Quarto name code cells that way.
_DIRECTIVE = re.compile(r"\{([\w:-]+)\}\s*(.*)")
_NOT_PROSE = frozenset(
    "code code-block code-cell sourcecode math raw raw-cell image include literalinclude toctree "
    "tableofcontents bibliography contents index meta doctest testcode testoutput mermaid graphviz "
    "dot tikz r rcpp rscript python python3 julia bash sh zsh sql js ojs node css scss sass c cc "
    "cpp fortran go haskell perl ruby scala stan stata sas octave matlab glue".split()
)
# A block for one output format, in MyST and in Pandoc.
_RAW = re.compile(r"\{(?:raw\}|=)(.*)")
# Other ways to include a page: MyST with colons, Quarto, mdBook, Jekyll and MkDocs.
_INCLUDE = re.compile(
    r"^ {0,3}(?::{3,} *\{include\}|\{\{[<%] *include |\{\{ *#include "
    r"|\{%-? *include[ _-]|-+8<-+ ).*",
    re.M,
)
_NAMING_A_FILE = ("figure", "figure-md", "iframe", "video")
_QUOTING = ("epigraph", "pull-quote", "highlights", "blockquote")
_OPTIONS = re.compile(r"(?::[\w-]+:(?: .*)?\n)+")
# What opens and closes an admonition in other dialects, and MyST's targets and roles.
_DIALECT = re.compile(
    r"^[ \t]*:{3,}+(?! *\{include\})[ \t]*(?:\{[^{}\n]*\}|[\w-]+)?"
    r"(?:\n(?::[\w-]+:(?: .{0,60})?\n)+)?"
    r"|^(?:!!!|\?\?\?\+?) [\w-]+|^\([\w:.-]+\)=$|\{math\}`[^`\n]*`|\{[a-z][\w:-]*\}(?=`[^`\n])",
    re.M,
)
# Two prices in a sentence are no formula, so one within a line must hold a sign of TeX.
_FORMULA = re.compile(
    r"\$\$(?:[^$`\n]|\n(?![ \t]*\n)){1,3000}\$\$"
    r"|(?<![\\$\w])\$(?=[^$\n`]{0,200}[\\^_])[^\s$`][^$\n`]{0,200}(?<=\S)\$(?!\w)"
)
# The parser drops whatever lies deeper, and its time on brackets grows with this.
_MAX_LEVELS = 30

# The prose of each line, and the ranges of lines that are quoted.
Lines = tuple[list[str], list[tuple[int, int]]]
Rule = Callable[[StateInline, bool], bool]


def _instead_of_formula(formula: re.Match[str]) -> str:
    """An ellipsis, since a space could turn the rest of the line into indented code."""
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
            parts.append(instead_of_tag(token.content))
        elif token.type == "text" and _OTHER_COMMENT.fullmatch(token.content):
            parts.append(instead_of_comment(token.content.lstrip("{")) or token.content)
        elif token.type in ("text", "text_special", "code_inline") and not in_address:
            parts.append(token.content.replace("\n", " "))
    return "".join(parts)


_PARSER = MarkdownIt("commonmark", {"maxNesting": _MAX_LEVELS + 2}).enable(
    ["table", "strikethrough"]
)
for _name, _rule in (("backticks", backtick), ("link", link), ("image", image)):
    _PARSER.inline.ruler.at(_name, _keeping_lines(_rule))


def _fence_holds_prose(token: Token) -> bool:
    first, end = token.map or (0, 0)
    is_closed = end - first - 1 > len(token.content.removesuffix("\n").split("\n"))
    language = token.info.strip().lower()
    if language.startswith("{."):  # as Pandoc writes it
        language = re.split(r"[\s}]", language[2:])[0]
    return not is_closed or may_be_prose(language)


def _prose_of(token: Token) -> str:
    if token.type == "inline":
        return _INCLUDE.sub(INCLUDED, _inline(token.children or []))
    if token.type == "html_block":
        return html_prose(token.content)
    if token.type == "fence" and (raw := _RAW.match(token.info.strip())):
        return "\n" + raw_prose(token.content, raw[1])
    if token.type == "fence" and token.info.strip().startswith("{include}"):
        return INCLUDED
    if token.type == "fence" and _fence_holds_prose(token):
        return "\n" + token.content
    return token.content if token.type == "code_block" else ""


def _directive(token: Token, depth: int) -> Lines | None:
    """The title and body of a MyST directive that holds prose."""
    found = _DIRECTIVE.match(token.info.strip()) if token.type == "fence" else None
    if found is None or found[1].lower() in _NOT_PROSE:
        return None
    title = "" if found[1] in _NAMING_A_FILE else found[2]
    if found[1] == "eval-rst":
        return rst.prose_lines(f"\n{token.content}")
    body = token.content
    if options := _OPTIONS.match(body):
        # As in reStructuredText, a long value is a caption.
        values = [line.partition(" ")[2] for line in options[0].split("\n")]
        body = "\n".join(v if len(v.split()) > 3 else "" for v in values) + body[options.end() :]
    lines, quoted = _parse(f"{title}\n{_FRONT_MATTER.sub(line_ends, body)}", depth + 1)
    return lines, [(0, len(lines) - 1)] if found[1] in _QUOTING else quoted


def _parse(markup: str, depth: int) -> Lines:
    source = markup.split("\n")
    lines, quoted, alerts = [""] * len(source), [], set()
    in_code: set[int] = set()
    headings: dict[int, str] = {}
    for token in _PARSER.parse(markup):
        require_depth(depth + token.level, _MAX_LEVELS)
        if token.map is None:
            continue
        first, end = token.map
        if token.type == "blockquote_open" and _ALERT.match(source[first]):
            alerts.add(first)  # GitHub's `> [!NOTE]` is the writer's own text
        elif token.type == "blockquote_open":
            quoted.append((first, end))
        elif token.type == "heading_open" and int(token.tag[1]) <= len(HEADINGS):
            headings[first] = HEADINGS[int(token.tag[1]) - 1]
        elif token.type == "fence":
            in_code.update(range(first, end))
        prose, quotes = _directive(token, depth) or (_prose_of(token).split("\n"), [])
        quoted += [(first + start, first + stop) for start, stop in quotes]
        for number, line in enumerate(prose, first):
            if line:
                lines[min(number, len(lines) - 1)] += " " + line
    for number, mark in headings.items():
        lines[number] = mark + lines[number].lstrip()
    for number in alerts:
        lines[number] = _ALERT.sub("", lines[number], 1)
    for number, line in enumerate(source if "plagcheck" in markup.lower() else ()):
        if number not in in_code and (comment := _LINK_COMMENT.match(line)):
            lines[number] = instead_of_comment(comment[1]) or lines[number]
    return lines, quoted


def _body_lines(markup: str) -> Lines:
    markup = _FOOTNOTE.sub(FOOTNOTE, _FOOTNOTE_LABEL.sub(r"\1", without_site_code(markup)))
    return _parse(_FORMULA.sub(_instead_of_formula, _DIALECT.sub(line_ends, markup)), 0)


def prose_lines(markup: str) -> Lines:
    if (front := _FRONT_MATTER.match(markup)) is None:
        return _body_lines(markup)
    first, abstract = front_matter.abstract_in(front[0])
    shown = "\n" * first + abstract
    lines, quoted = _body_lines(
        shown + line_ends(front)[shown.count("\n") :] + markup[front.end() :]
    )
    defined = front_matter.substitutions_in(front[0]).items()
    values = {name: " ".join(_body_lines(value)[0]).strip() for name, value in defined}
    return expanded("\n".join(lines), front_matter.SUBSTITUTION, values).split("\n"), quoted


def code_lines(text: str) -> tuple[str, list[tuple[int, str]]]:
    """The language of an R Markdown or Quarto file's first chunk, and all the chunks' lines."""
    chunks, lines = list(_CHUNK.finditer(text)), list[tuple[int, str]]()
    for chunk in chunks:
        lines += enumerate(chunk[2].splitlines(), text.count("\n", 0, chunk.start(2)) + 1)
    return chunks[0][1] if chunks else "", lines


def fences(text: str) -> list[tuple[str, int, str]]:
    """The label of each fenced block, the number of its first line, and its text."""
    return [
        (token.info.strip().partition(" ")[0], token.map[0] + 2, token.content)
        for token in _PARSER.parse(text)
        if token.type == "fence" and token.map
    ]


def read(name: str, data: bytes, options: ReadOptions) -> Document:
    markup, notes = decode_markup(data, options)
    if language_of(name) and not options.code:
        notes += unread_code_notes(len(code_lines(markup)[1]))
    return lined_document(name, *prose_lines(markup), notes)
