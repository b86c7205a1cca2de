"""Which files among a student's programs were written by a tool, or belong to a library."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable

from plagcheck.core.patterns import lazy_pattern

_VENDORED_FOLDERS = frozenset(
    "node_modules bower_components vendor vendored third_party third-party thirdparty venv "
    "site-packages __pycache__ renv dist build target obj cmakefiles cmake-build-debug "
    "cmake-build-release generated lcov-report htmlcov site_libs _site".split()
)
_GENERATED_NAME = lazy_pattern(
    r"([.-](min|bundle|chunk)\.([cm]?js|css)|_pb2(_grpc)?\.py|\.pb\.\w+|\.(designer|g)\.cs"
    r"|\.(g|freezed)\.dart|\.tab\.[ch]|\.yy\.c)$",
    re.I,
)
_BUNDLE = lazy_pattern(r"\b(?:__webpack_require__|parcelRequire|__commonJS)\b")
_MINIFIED_LINE, _MINIFIED_SPACE = 1000, 0.08  # the longest line, and the share of white space
_MIN_BUNDLE_SIGNS = 3
_STRING_OR_COMMENT = lazy_pattern(r"""("[^"\n]*"|'[^'\n]*')|(?<![:\\])//.*|/\*(?s:.*?)(?:\*/|\Z)""")
_PAGE_COMMENT = lazy_pattern(r"<!--.*?(?:-->|\Z)", re.S)

# Tools for documentation, notebooks and test coverage leave these in the markup of their pages.
_TOOL_PAGE = lazy_pattern(
    r"""<meta[^<>]{0,20}name=["']?generator["']?\s+content=["']?"""
    r"(?:javadoc|doxygen|pandoc|quarto|docutils|sphinx|pdoc|mkdocs|matlab|litedown|bookdown)"
    r"""|<\w+[^<>]{0,200}["'\s/#](?:navbar[._]top|allclasses-frame\.html|jp-Notebook"""
    r"|notebook-container|jacoco-resources|jsdoc-default\.css|doxygen\.css|tsd-page-toolbar)\b",
    re.I,
)
_WORD_PROCESSOR = lazy_pattern(
    r"""<meta[^<>]*content=["']?(?:Microsoft Word|LibreOffice|OpenOffice|Cocoa HTML)""", re.I
)
_SITE_FILES = (".html", ".css", ".js", ".md")
_MIN_SITE_PAGES = 3

# Editors write "Auto-generated method stub" into a student's own file, starter code says "do not
# edit", and Colab says that it generated a notebook's export. None of these is enough.
_GENERATED_HEADER = lazy_pattern(
    r"@generated\b|<auto-?generated|\A\s*(?:@charset.{0,12})?/\*!.{0,200}?\bv?\d+\.\d+\.\d+"
    r"|generated\b(?! (?:method|constructor|catch|by Colab))"
    r".{0,200}?(?:do not (?:edit|modify)|will be lost)"
    r"|(?:generated|made) (?:from \S+ )?by (?:GNU Bison|flex|ANTLR|Django|Cython)\b[ \d.]*",
    re.I | re.S,
)
_HEADER_CHARACTERS = 600


def is_vendored_folder(name: str) -> bool:
    """Whether folders of this name hold libraries or a build's output."""
    return name.lower() in _VENDORED_FOLDERS


def is_generated(name: str, text: str, language: str | None) -> bool:
    """Whether a tool wrote or minified the file, by its name or its code. No comment counts."""
    if _GENERATED_NAME.search(name):
        return True
    if language == "html":
        return bool(_TOOL_PAGE.search(text) and _TOOL_PAGE.search(_PAGE_COMMENT.sub("", text)))
    if language not in ("javascript", "css"):
        return False
    return _is_packed(text) and _is_packed(_STRING_OR_COMMENT.sub(r"\1", text))


def _is_packed(text: str) -> bool:
    is_long = max(map(len, text.split("\n"))) >= _MINIFIED_LINE
    is_minified = is_long and len(text.split()) < _MINIFIED_SPACE * len(text)
    return is_minified or len(_BUNDLE.findall(text)) >= _MIN_BUNDLE_SIGNS


def is_exported_document(page: str) -> bool:
    """Whether a word processor saved the page, so that only its text is the author's."""
    return bool(_WORD_PROCESSOR.search(page))


def generated_header(text: str) -> str | None:
    """The words in which a file says that a tool wrote it. Anyone can add those."""
    found = _GENERATED_HEADER.search(text[:_HEADER_CHARACTERS])
    return found[0] if found else None


def assets_of_pages(names: Iterable[str], skipped: Iterable[str]) -> set[str]:
    """The scripts, styles and notices that came with the generated pages, which were skipped.

    Those lie in a folder of such pages with an index, or beside NAME.html in NAME_files.
    """
    pages = {name for name in skipped if name.endswith(".html")}
    counts = Counter(name[: name.rfind("/") + 1] for name in pages)
    sites = (f for f, n in counts.items() if n >= _MIN_SITE_PAGES and f"{f}index.html" in pages)
    folders = (*sites, *(f"{name.removesuffix('.html')}_files/" for name in pages))
    return {name for name in names if name.endswith(_SITE_FILES) and name.startswith(folders)}
