"""Code and machinery in the Markdown of site generators: MkDocs, MDX, Hugo and Jekyll.

A CommonMark parser takes a fence for text if it is indented under a tab or follows a component's
tag, and knows no other kind of code block. So these are taken out first. Line ends all stay.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from plagcheck.readers.formats.markup.lined import line_ends

# A fence with no language, or one of these, may well hold prose.
_PROSE_LANGUAGES = ("", "text", "txt", "plain", "plaintext", "markdown", "md")
# Admonitions as Obsidian and mdBook fence them, and MyST without its braces.
_ADMONITION = re.compile(r"ad-\w|(?:admonish|admonition|note|tip|important|warning|caution)\b")
_FENCE = re.compile(r"([ \t]*+)((?:[-*+>] +|\d+[.)] +)*+)(`{3,}+(?!.*`)|~{3,}+)(.*)")
_LANGUAGE = re.compile(r"(?:\{ ?\.)?([^\s}]*)")
# Hugo's shortcodes, Liquid's tags and MDX's components that hold code, and what closes each.
_NAMED_LANGUAGE = r"""[^<>\n]{0,200}?\b(?:code)?lang(?:uage)?=["'{]*([\w+#-]+)"""
_CODE_BLOCKS = (
    (r"\{\{[<%]\s*(highlight|code)\s+\"?([\w+#-]+)(?![\w=])", r"\{\{[<%]\s*/\s*NAME\s*[>%]\}\}"),
    (rf"\{{\{{<\s*([\w-]+)\s{_NAMED_LANGUAGE}", r"\{\{<\s*/\s*NAME\s*>\}\}"),
    (r"\{%-?\s*(highlight|codeblock)\s+(?:lang:)?([\w+#.-]+)", r"\{%-?\s*endNAME\s*-?%\}"),
    (rf"<(Code\w*|SyntaxHighlighter|Highlight)\s{_NAMED_LANGUAGE}(?![^<>]*/>)", r"</NAME>"),
    (r"<(Code\w*)>\s*\{(`)", r"</NAME>"),
)
_MODULE_CODE = re.compile(
    r"""^import\s(?:[\w*, ]{0,100}(?:\{[\w\s,]{0,2000}\})?\s*from\s)?["'][^"'\n]+["'];?[ \t]*$"""
    r"|^export (?:(?:const|let|var) \w+ ?=|(?:default |async )*function\b|default [\w(]+;?$)"
    r".*(?:\n.+)*",
    re.M,
)
_BRACES = r"\{[^{}]*+\}"
for _ in range(4):
    _BRACES = rf"\{{(?:[^{{}}]++|{_BRACES})*+\}}"
_PROPERTY = rf"""\s++(?:[\w-]++=(?:"[^"]*+"|'[^']*+'|{_BRACES})|[\w-]++|{_BRACES})"""
# Tags that open a line. Jekyll's and Hugo's includes stay, as they earn a note.
_TAGS = re.compile(
    rf"^[ \t]*+(?:</?[A-Z][a-z][\w.]*+(?:{_PROPERTY}){{0,40}}+\s*+/?>[ \t]*+"
    r"|\{\{[<%](?! *include )[^{}]{1,1000}[>%]\}\}[ \t]*+"
    r"|\{%(?!-? *include)[^{}\n]{1,300}%\}[ \t]*+)+",
    re.M,
)
_SHOWN_TEXT = re.compile(r'(?<==)"((?:[^\s"]++\s++){7,}+[^"]*+)"|\n')


def may_be_prose(language: str) -> bool:
    return language in _PROSE_LANGUAGES or bool(_ADMONITION.match(language))


def _code_fences(lines: list[str]) -> Iterator[range]:
    """The lines of each closed fence that names a programming language, however it is indented."""
    first, opening = 0, None
    for number, line in enumerate(lines):
        fence = _FENCE.match(line) if "```" in line or "~~~" in line else None
        if opening and not opening[2] and line.strip() and not line.startswith(opening[1]):
            opening = None  # Its container has ended, and the parser knows best what it held.
        elif opening and fence and fence[3].startswith(opening[3]) and not fence[4].strip():
            named = _LANGUAGE.match(opening[4].strip().lower())
            is_code = named and named[1][:1].isalpha() and not may_be_prose(named[1])
            if is_code and not opening[2] and len(fence[1]) < len(opening[1]) + 4:
                yield range(first, number + 1)
            opening = None
        elif fence and not opening:
            first, opening = number, fence


def _without_blocks(markup: str, opening: str, closing: str) -> str:
    kept, at, unclosed = [], 0, set[str]()
    for start in re.finditer(rf"(?m)^[ \t]*+{opening}", markup):
        if start.start() < at or start[1] in unclosed or may_be_prose(start[2].lower()):
            continue
        if end := re.compile(closing.replace("NAME", start[1])).search(markup, start.end()):
            kept += [markup[at : start.start()], line_ends(markup[start.start() : end.end()])]
            at = end.end()
        elif len(unclosed) < 20:
            unclosed.add(start[1])
        else:
            break
    return "".join(kept) + markup[at:]


def _instead_of_tags(tags: re.Match[str]) -> str:
    """A property of eight words or more is text that the page shows, such as a caption."""
    return "".join(shown[1] or "\n" for shown in _SHOWN_TEXT.finditer(tags[0]))


def without_site_code(markup: str) -> str:
    if "```" in markup or "~~~" in markup:
        lines = markup.split("\n")
        for fence in list(_code_fences(lines)):
            lines[fence.start : fence.stop] = [""] * len(fence)
        markup = "\n".join(lines)
    if "import" in markup or "export " in markup:
        markup = _MODULE_CODE.sub(line_ends, markup)
    if "{" not in markup and "<" not in markup:
        return markup
    for opening, closing in _CODE_BLOCKS:
        markup = _without_blocks(markup, opening, closing)
    return _TAGS.sub(_instead_of_tags, markup)
