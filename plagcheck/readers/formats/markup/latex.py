"""LaTeX: prose without commands, comments, mathematics or settings."""

from __future__ import annotations

import posixpath
import re
import unicodedata
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import replace

from plagcheck.readers.compression import inner_name
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.formats.markup.latex_includes import splice
from plagcheck.readers.formats.markup.latex_macros import closing_braces, expand_macros
from plagcheck.readers.formats.markup.lined import (
    END_OF_TITLE,
    FOOTNOTE,
    HEADINGS,
    INCLUDED_NOTE,
    OFF,
    ON,
    decode_markup,
    instead_of_comment,
    line_ends,
    lined_document,
)
from plagcheck.text.notes import Note

_NOT_PROSE = frozenset(
    "equation align alignat gather multline eqnarray displaymath math flalign verbatim "
    "Verbatim lstlisting minted tikzpicture picture comment algorithmic filecontents "
    "IEEEeqnarray dmath tikzcd CCSXML".split()
)
# How many leading arguments are not prose.
_DROPPED_ARGUMENTS = {
    **dict.fromkeys(
        "label ref eqref pageref autoref cref Cref url href includegraphics input include "
        "usepackage documentclass bibliography bibliographystyle addbibresource vspace hspace "
        "index color textcolor colorbox pagestyle thispagestyle bibitem cline hypersetup "
        "nameref vref subref lstinputlisting includepdf subfile phantom hphantom vphantom".split(),
        1,
    ),
    **dict.fromkeys(
        "newcommand renewcommand providecommand setlength setcounter multicolumn multirow "
        "rule resizebox".split(),
        2,
    ),
    **dict.fromkeys(("newenvironment", "renewenvironment", "definecolor"), 3),
}
_ENVIRONMENT_ARGUMENTS = {"tabular": 1, "longtable": 1, "minipage": 1, "multicols": 1}
_ENVIRONMENT_ARGUMENTS |= {"tabularx": 2, "wrapfigure": 2, "thebibliography": 1}
_ENVIRONMENT_ARGUMENTS |= {"subfigure": 1, "subtable": 1, "wraptable": 2, "spacing": 1}
_ACCENTS = dict(zip("`'^~=u.\"rHvckdb", "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308"
                    "\u030a\u030b\u030c\u0327\u0328\u0323\u0331"))  # fmt: skip
_SYMBOLS = dict(zip("ss ae AE oe OE o O aa AA l L i j".split(), "ßæÆœŒøØåÅłŁij"))
_SYMBOLS |= {"LaTeX": "LaTeX", "TeX": "TeX", "ldots": "…", "dots": "…", "-": "", "/": ""}
_SYMBOLS |= {each: each for each in "&%$#_{}"}
_SYMBOLS |= {"textendash": "–", "textemdash": "—", "textellipsis": "…", "slash": "/"}
_APOSTROPHES = ("textquotesingle", "textquoteright", "rq")
_SYMBOLS |= dict.fromkeys(_APOSTROPHES, "’")
# These, and the argument after them, stand apart from the words around.
_SPACING = frozenset(
    "par newline linebreak quad qquad hfill hspace vspace noindent textbackslash footnote "
    "endnote thanks marginpar caption and title author date chapter section subsection "
    "subsubsection paragraph subparagraph".split()
)
_HEADINGS = dict(zip(("chapter", "section"), HEADINGS))
_MARKS = {"``": "“", "''": "”", "---": "—", "--": "–", "~": " ", "&": " "}
_REFERENCES = frozenset("ref eqref pageref autoref cref Cref nameref vref subref url".split())
_OMITTED = "[⋯]"  # This stands for a formula or a cross-reference within a sentence.
_CITED = " [*]"  # This stands for a citation, whose key is no word of the text.
_RESERVED = {*_DROPPED_ARGUMENTS, *_ACCENTS, *_SPACING, "begin", "end", "item", "cite"}

# Sweave and knitr put R between `<<name>>=` and `@`.
_CODE_CHUNK = re.compile(r"^[ \t]*<<(?>.*>>=).*\n(?:(?![ \t]*(?:@|<<)).*\n)*+(?:[ \t]*@)?", re.M)
# A percent sign in an address or in verbatim text starts no comment.
_COMMENT = re.compile(
    r"(\\(?:url|href)\{[^{}\n]*\})|\\(?:verb\*?|lstinline)([^\w\s{\[]).{0,300}?\2|(\\.)|%(.*)"
)
_TITLE_PAGE = re.compile(
    r"(?im)^[ \t]*\\(?:title|author|[a-z]*abstract(?!name)[a-z]*)(?:\[[^\[\]]{0,300}\])?\s*\{"
)
_NOT_LINE_OR_SWITCH = re.compile(f"[^\n{OFF}{ON}]+")
_TOKEN = re.compile(r"\\([A-Za-z@]+)\*?|\\(.)|\$\$?|``|''|---?|[~&{}]", re.S)
_OPTIONAL = re.compile(r"(?:\[[^\[\]]{0,300}\]){1,3}")
_ARGUMENT = re.compile(r"\s*(?:(\{)|\\[A-Za-z@]+)")
_DEFINED = re.compile(r"\\[A-Za-z@]+(?:#\d)*")
_NAME = re.compile(r"\s*\{([\w*]+)\}")
_LETTER = re.compile(r" *(?:\{\\?([A-Za-z])\}|\\([ij])\b ?|([A-Za-z]))")
_PLAIN_FORMULA = re.compile(r"(?:[\w .,=<>+()/'-]|\\[%,]){1,24}")
_ENDS_PARAGRAPH = re.compile(r"\s*(?:$|\\(?:begin|end|par)\b)")
_MAX_FORMULA_LENGTH = 3000
_MATH_END = {"$": r"\$", "$$": r"\$\$", "\\(": r"\\\)", "\\[": r"\\\]"}


class _Scanner:
    """Markup that is never closed is kept as text, so one slip cannot swallow the document."""

    def __init__(self, markup: str):
        self._markup, self._at = markup, 0
        self._parts: list[str] = []
        self._quote_starts: list[int] = []
        self._unclosed: set[str] = set()
        self._closing = closing_braces(markup)
        self._line = 0
        self._after_groups: list[str] = []
        # Where a group that stands apart would begin, and what is written around it.
        self._spaced_group = -1, "", ""
        self._math_ends: dict[str, re.Match[str] | None] = {}
        self.quoted: list[tuple[int, int]] = []

    def prose(self) -> str:
        while token := _TOKEN.search(self._markup, self._at):
            self._write(self._markup[self._at : token.start()])
            self._at = token.end()
            if token[0] in _MATH_END:
                self._skip_math(token[0])
            elif token[1] or token[2]:
                self._command(token[1] or token[2])
            elif token[0] == "{":
                start, opening, closing = self._spaced_group
                self._write(opening if token.start() == start else "")
                self._after_groups.append(closing if token.start() == start else "")
            elif token[0] == "}":
                self._write(self._after_groups.pop() if self._after_groups else "")
            else:
                self._write(_MARKS[token[0]])
        return "".join(self._parts) + self._markup[self._at :]

    def _write(self, text: str) -> None:
        self._parts.append(text)
        self._line += text.count("\n")

    def _skip_to(self, end: int) -> None:
        self._write(line_ends(self._markup[self._at : end]))
        self._at = end

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self._markup, self._at):
            self._skip_to(found.end())
        return found

    def _skip_math(self, opening: str) -> None:
        # TeX itself allows no blank line within a formula.
        ending = re.compile(rf"(?<!\\)({_MATH_END[opening]})|\n[ \t]*\n")
        found = self._math_ends.get(opening)
        if opening not in self._math_ends or (found and found.start() < self._at):
            found = self._math_ends[opening] = ending.search(self._markup, self._at)
        if found and found[1] and found.start() - self._at < _MAX_FORMULA_LENGTH:
            formula = self._markup[self._at : found.start()]
            if _PLAIN_FORMULA.fullmatch(formula):
                self._write(formula.replace("\\,", " ").replace("\\", ""))
            else:
                self._write(_OMITTED if opening in ("$", "\\(") else " ")
            self._skip_to(found.end())
        else:
            self._write(" ")

    def _skip_until(self, closing: str) -> None:
        if closing not in self._unclosed:
            if found := re.compile(closing).search(self._markup, self._at):
                self._skip_to(found.start())
            else:
                self._unclosed.add(closing)

    def _skip_arguments(self, count: int) -> None:
        self._take(_OPTIONAL)
        for remaining in reversed(range(count)):
            argument = self._take(_ARGUMENT)
            if argument and argument[1] and "{" not in self._unclosed:
                if self._at in self._closing:
                    self._skip_to(self._closing[self._at] + 1)
                else:
                    self._unclosed.add("{")
            if remaining:
                self._take(_OPTIONAL)

    def _command(self, name: str) -> None:
        if name in _ACCENTS and (letter := self._take(_LETTER)):
            base = letter[1] or letter[2] or letter[3]
            self._write(unicodedata.normalize("NFC", base + _ACCENTS[name]))
        elif name in _SYMBOLS:
            self._write(_SYMBOLS[name])
            # A command takes the space after it, which matters only within a word.
            within_word = name in _APOSTROPHES or (len(name) <= 2 and name.isalpha())
            if within_word and self._markup.startswith(" ", self._at):
                self._at += 1
        elif name in ("begin", "end") and (environment := self._take(_NAME)):
            self._environment(environment[1], begins=name == "begin")
        elif name == "iffalse":
            self._skip_until(r"\\fi(?![A-Za-z])")
        elif name == "def":
            self._take(_DEFINED)
            self._skip_arguments(1)
        elif name == "item":  # its optional argument is prose
            self._write(" ")
        elif name.isalpha() or name == "\\":
            is_citation = "cite" in name and name not in ("nocite", "citestyle", "setcitestyle")
            self._write(_CITED * is_citation)
            self._write(
                FOOTNOTE if is_citation or name in ("footnote", "footnotemark", "endnote") else ""
            )
            self._write(
                " " if name in _SPACING or name == "\\" else _OMITTED * (name in _REFERENCES)
            )
            self._skip_arguments(_DROPPED_ARGUMENTS.get(name, int("cite" in name)))
            around = (_HEADINGS[name], f"{END_OF_TITLE} ") if name in _HEADINGS else ("", " ")
            self._spaced_group = (self._at if name in _SPACING else -1, *around)
        else:
            self._write("\n" if name == "\n" else " ")

    def _environment(self, name: str, *, begins: bool) -> None:
        kind = name.removesuffix("*")
        if kind in ("quote", "quotation", "displayquote"):
            if begins:
                self._quote_starts.append(self._line)
            elif self._quote_starts:
                self.quoted.append((self._quote_starts.pop(), self._line + 1))
        if begins and kind in _NOT_PROSE:
            self._skip_until(rf"\\end\s*\{{{re.escape(name)}\}}")
        elif begins:
            self._skip_arguments(_ENVIRONMENT_ARGUMENTS.get(kind, 0))
        self._write("References " if begins and kind == "thebibliography" else " ")


def read(
    name: str, data: bytes, options: ReadOptions, parts: Mapping[str, bytes] | None = None
) -> Document:
    """`parts` holds the files that it includes, by their paths from its folder."""
    markup, notes = decode_markup(data, options)
    if not parts:
        return lined_document(name, *_scan(name, markup, notes))
    spliced = splice(markup, parts.get, options)
    markup, notes = "\n".join(spliced.lines), (*notes, *spliced.notes)
    lines, quoted, notes = _scan(name, markup, notes)
    # A project has a table of its lines anyway, so those that held only markup can go.
    kept = list(_lines_to_keep(lines, spliced.lines))
    paths, numbers = zip(*(spliced.origins[at] for at in kept))
    quoted = [(bisect_left(kept, first), bisect_left(kept, end)) for first, end in quoted]
    document = lined_document(name, [lines[at] for at in kept], quoted, notes, numbers)
    files = [
        (start, posixpath.join(posixpath.dirname(name), path) if path else name)
        for (start, _), path, before in zip(document.file_lines, paths, (None, *paths))
        if path != before
    ]
    return replace(document, files=tuple(files))


def _lines_to_keep(lines: list[str], markup: list[str]) -> Iterator[int]:
    """The lines with prose, and one blank line wherever a paragraph ends between them."""
    yield 0
    is_in_paragraph = bool(lines[0])
    for at in range(1, len(lines)):
        if lines[at] or (is_in_paragraph and _ENDS_PARAGRAPH.match(markup[at])):
            is_in_paragraph = bool(lines[at])
            yield at


def _title_page(preamble: str) -> str:
    """A preamble's title, authors and abstract, which are printed, with its lines left in place."""
    closing, parts, at = closing_braces(preamble), [], 0
    for command in _TITLE_PAGE.finditer(preamble):
        start = command.end()
        if start > at and (end := closing.get(start)):
            parts += [_NOT_LINE_OR_SWITCH.sub("", preamble[at:start]), preamble[start:end], " "]
            at = end
    return "".join(parts) + _NOT_LINE_OR_SWITCH.sub("", preamble[at:])


def _scan(
    name: str, markup: str, notes: tuple[Note, ...]
) -> tuple[list[str], list[tuple[int, int]], tuple[Note, ...]]:
    """The prose of each line, the ranges of lines that are quoted, and the notes."""
    if inner_name(name).lower().endswith(".rnw"):
        markup = _CODE_CHUNK.sub(line_ends, markup)
    markup = _COMMENT.sub(lambda m: m[1] or m[3] or instead_of_comment(m[4] or ""), markup)
    markup = expand_macros(markup, _RESERVED)
    preamble, begin, body = markup.partition("\\begin{document}")
    if begin:
        body, _, after = body.partition("\\end{document}")
        markup = _title_page(preamble) + body + ON * (ON in after)
    if re.search(r"\\(input|include|subfile|(sub)?import|includepdf)(?![A-Za-z])", markup):
        notes += (INCLUDED_NOTE,)
    scanner = _Scanner(markup)
    prose = re.sub(r"[ \t]{2,}", " ", scanner.prose())
    prose = re.sub(f" ?({FOOTNOTE}+)(?=[ .,;:)])", r"\1", prose)
    return [line.strip() for line in prose.split("\n")], scanner.quoted, notes
