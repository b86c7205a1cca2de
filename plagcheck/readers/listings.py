"""Telling code by its content: a listing in a document, a quiz's answer or a file of any name."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import groupby

from plagcheck.readers.document import Document
from plagcheck.readers.languages import PROSE_PART, language_of
from plagcheck.readers.recognition import format_by_name, suffix_of

CODE, PROSE, EITHER = "code", "prose", "either"

_LINE = re.compile(r"[^\n\f]*[\n\f]|[^\n\f]+")
_REMARK = re.compile(r"""["“][^"”\n]*["”]|(?<!\w)['‘][^'’\n]*['’]|(?:^|\s)(?://|/\*|#\s|--\s).*""")
_SENTENCE = re.compile(r"(?<!\S)(?:[^\W\d_]+[,.]?\s+){6}[^\W\d_]|[\u2e80-\u9fff]{8}")
_CODE_LINE = re.compile(
    r"[{}]\s*$|^\s*[{}]|[)\]\w+-];\s*$|\w\((?!s\))|[\w\])] ?(?:[-+*/:=!<>]?=|<-|:-|::|=>) ?[^\s=]"
    r"|^\s*(?:#\s*(?:include|define)|import [\w.]+\s*$|from \S+ import |return\b|</?[a-z]\w*[ >]"
    r"|(?:if|elif|else|for|while|class|try|except|with)\b.*:\s*$|\((?:def|let|if|cond|lambda)"
    r"|(?:\w+:\s*)?[a-z.]{2,7}\s+[$%]?\w{1,4},\s*\S+(?:,\s*\S+)?\s*$)"
)
_SQL_LINE = re.compile(
    r"^\s*(?:SELECT|FROM|WHERE|(?:\w+ )?JOIN|GROUP BY|ORDER BY|HAVING"
    r"|(?i:select\b.*(?:[*(_]|\w\.\w|;\s*$)|insert into|create table|group by|order by))"
)
_MIN_SIGNS, _MIN_LISTING_LINES, _MIN_PROSE_WORDS = 3, 4, 40

# What is written in each language and hardly in another.
_SIGNATURES = {
    "python": r"^[ \t]*(?:def \w+\(|elif |from \S+ import |import \w+ *$|for [\w, ]+ in .*:)",
    "java": r"\bSystem\.(?:out|in)\b|\bimport java|\bString(?:\[\])? \w|@Override|\bboolean \w",
    "cpp": r"\bstd::|\bcout\b|\bcin\b|using namespace|#include ?<\w+>",
    "c": r"#include ?<\w+\.h>|(?<!\.)\b(?:printf|scanf|malloc) ?\(",
    "csharp": r"\bConsole\.(?:Write|Read)|\busing System",
    "javascript": r"\bconsole\.log|\bdocument\.\w|===|\b(?:const|let) \w+ = |\bfunction \w+\(\w",
    "r": r"\w <- |\blibrary\(|%>%",
    "matlab": r"\b(?:disp|zeros)\(.*;|^[ \t]*function .*= ?\w+\(",
    "sql": r"(?i:^[ \t]*(?:select|insert into|create table|group by|order by)\b)",
    "php": r"<\?php|\$\w+->",
    "go": r"\bfmt\.\w|^func ",
    "rust": r"\bprintln!|\blet mut\b|^fn ",
    "html": r"<(?:html|head|body|script|style)\b",
    "css": r"^[ \t]*(?:color|margin|padding|display|font-\w+): .*;",
    "racket": r"^\(define ",
    "gas": r"\$[tsav]\d\b|%[er][a-d]x\b|^[ \t]*\.(?:text|data|globl)\b",
}


def _kind_of(line: str) -> str:
    bare = _REMARK.sub(' ""', line).removesuffix(' ""').rstrip() if len(line) < 5000 else ""
    if _SQL_LINE.match(bare):
        return CODE
    signs = len(_CODE_LINE.findall(bare))
    if _SENTENCE.search(bare or line[5000:6000]) and 40 * (signs - 1) < len(line):
        return PROSE
    return CODE if signs else EITHER


def is_program(text: str) -> bool:
    """Whether there is more code in a text than there are sentences."""
    lines = [(line, _kind_of(line)) for line in _LINE.findall(text)]
    code = [line for line, kind in lines if kind == CODE]
    signs = sum(len(_CODE_LINE.findall(line)) + 2 * bool(_SQL_LINE.match(line)) for line in code)
    prose = sum(len(line) for line, kind in lines if kind == PROSE)
    others = sum(bool(line.strip()) for line, kind in lines if kind == EITHER)
    return signs >= _MIN_SIGNS and sum(map(len, code)) >= prose and 4 * len(code) >= others


def _is_prose(text: str) -> bool:
    return 2 * sum(len(each) for each in _LINE.findall(text) if _kind_of(each) == PROSE) > len(text)


def guess_language(text: str) -> str | None:
    counts = {name: len(re.findall(signs, text, re.M)) for name, signs in _SIGNATURES.items()}
    if counts["html"] > 1:  # A page has more signs of the scripts and styles within it.
        return "php" if "<?php" in text else "html"
    best = max(counts, key=counts.__getitem__)
    return best if counts[best] else None


def is_about_code(name: str) -> bool:
    """Whether this is a README, or the prose of a file whose code is a document of its own."""
    return name.endswith(PROSE_PART) or name.rpartition("/")[2].lower().startswith("readme")


def has_unknown_type(name: str) -> bool:
    return bool(suffix_of(name)) and not format_by_name(name)


def program_language(name: str, text: str) -> str | None:
    """The language of a document by its name or else its content, or None for prose."""
    if (language := language_of(name, text)) or is_about_code(name):
        return language
    if has_unknown_type(name):
        return None if _is_prose(text) else "text"
    return guess_language(text) or "text" if is_program(text) else None


def split_listings(document: Document) -> list[Document]:
    """A report with listings becomes two documents, as a notebook does: its code and its prose.

    In each, blanks stand in for the other, so that lines and pages keep their numbers.
    """
    if is_about_code(document.name):
        return [document]
    code, prose = [], []
    lines = ((line, _kind_of(line)) for line in _LINE.findall(document.text))
    for _, group in groupby(lines, lambda each: each[1] == PROSE):
        texts, kinds = zip(*group)
        text = "".join(texts)
        is_listing = kinds.count(CODE) >= _MIN_LISTING_LINES and is_program(text)
        code.append(text if is_listing else re.sub(r"[^\n\f]+", "", text))
        prose.append(re.sub(r"[^\n\f]", " ", text) if is_listing else text)
    listed, written = "".join(code), "".join(prose)
    if not listed.strip() or (
        len(written.split()) < _MIN_PROSE_WORDS and is_program(document.text)
    ):
        return [document]
    return [
        Document(document.name, listed, paged=document.paged),
        replace(document, name=document.name + PROSE_PART, text=written),
    ]
