"""A program's tokens, each with its spelling and with a shape that renaming does not change."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from plagcheck.code import lexing
from plagcheck.code.syntax import IGNORING_CASE, SYNTAXES
from plagcheck.core.arrays import Bytes, Hashes, Ints, Mask, covered, firsts, runs
from plagcheck.core.filters.items import Spellings
from plagcheck.core.hashing import hash_spans
from plagcheck.text.characters import code_points
from plagcheck.text.tokens import Tokens, character_starts

SYMBOL, KEYWORD, NAME, NUMBER, STRING = range(5)

# In these languages a line end never ends a statement.
_FREE_FORM = frozenset(
    "c cpp java csharp rust php dart perl sql delphi ada systemverilog vhdl objective-c".split()
)
# In these a line that begins with a symbol begins a statement too.
_LINE_BY_LINE = frozenset("css gas nasm text racket scheme common-lisp clojure".split())
_DIRECTIVE = re.compile(r"^[ \t]*#.*", re.M)


def symbol_hashes(words: str) -> Hashes:
    """The hashes of tokens that are given with spaces between them."""
    codes = code_points(words)
    return hash_spans(codes, *runs(codes != ord(" ")))


_SEPARATORS, _CLOSERS, _BRANCHES = (
    symbol_hashes("; { }"),
    symbol_hashes(") ]"),
    symbol_hashes("else do try"),
)
_TAG_MARKS = symbol_hashes("> / = \" '")
_COLON, _TAG_START, _PARENTHESIS = symbol_hashes(": < )")
_KIND_SHAPES = symbol_hashes("<symbol> <keyword> <name> <number> <string>")


@dataclass(frozen=True)
class Program:
    """The code of one file, without its layout, comments, braces, semicolons and imports.

    `shapes` are the tokens' hashes, with one hash for all names and one for all strings.
    `statements` holds the first token of each statement, then the number of tokens.
    `words` are the hashes of the words in comments and strings, and `word_tokens` gives for each
    the token that it belongs to or comes before.
    """

    tokens: Tokens
    kinds: Bytes
    shapes: Hashes
    statements: Ints
    words: Hashes
    word_tokens: Ints

    def __len__(self) -> int:
        return len(self.kinds)


def is_among(hashes: Hashes, few: Hashes) -> Mask:
    found: Mask = (hashes == few[:, None]).any(axis=0)
    return found


def _spellings(text: str, starts: Ints, ends: Ints) -> Spellings:
    data = text.encode("utf-8", "surrogatepass")
    if len(data) == len(text):
        return Spellings(data, starts, ends)
    places = character_starts(data)
    return Spellings(data, places[starts], places[ends])


def _statement_starts(text: str, language: str, starts: Ints, hashes: Hashes, kinds: Bytes) -> Mask:
    """A mask of the tokens that begin a statement, found so that layout and braces do not matter.

    The head of an `if` or a loop is a statement of its own, with or without a brace after it.
    """
    begins = np.ones(len(starts), bool)
    is_word, is_break = kinds != SYMBOL, is_among(hashes, _SEPARATORS)
    is_break |= is_among(hashes, _BRANCHES)
    begins[1:] = is_break[:-1] | is_break[1:] | ((hashes[:-1] == _PARENTHESIS) & is_word[1:])
    if language == "html":
        begins[1:] = hashes[1:] == _TAG_START
    elif language == "sql":
        begins[1:] |= (kinds[1:] == KEYWORD) & (kinds[:-1] > KEYWORD)
    elif language in _FREE_FORM:
        edges = [edge for line in _DIRECTIVE.finditer(text) for edge in line.span()]
        begins[1:] |= np.diff(np.searchsorted(edges, starts, "right")) > 0
    else:
        codes = code_points(text)
        lines = np.flatnonzero(codes == ord("\n")).searchsorted(starts)
        is_complete = is_word | is_among(hashes, _CLOSERS)
        is_continued = ~is_word & (language not in _LINE_BY_LINE)
        begins[1:] |= (np.diff(lines) > 0) & is_complete[:-1] & ~is_continued[1:]
        begins[1:] |= (hashes[:-1] == _COLON) & (language == "python")
    return begins


def _kinds(text: str, language: str, starts: Ints, ends: Ints, hashes: Hashes) -> Bytes:
    """The kind of each word. Pygments is asked once for each distinct one."""
    if pattern := SYNTAXES[language].names:
        spans = np.array([each.span() for each in re.finditer(pattern, text)], np.int64)
        is_name = covered(len(text), *spans.reshape(-1, 2).T)[starts]
        first_letters = code_points(text)[starts]
        is_number = (first_letters >= ord("0")) & (first_letters <= ord("9"))
        return np.select([is_number, is_name], [NUMBER, NAME], KEYWORD).astype(np.uint8)
    _, first, inverse = np.unique(hashes, return_index=True, return_inverse=True)
    words = (text[start:end] for start, end in zip(starts[first].tolist(), ends[first].tolist()))
    kinds = [
        NUMBER if word[0].isdigit() else KEYWORD if lexing.is_reserved(word, language) else NAME
        for word in words
    ]
    return np.array(kinds, np.uint8)[inverse]


@cache
def _word_characters(language: str) -> Mask:
    """A mask of the ASCII characters that words are made of, and then one value for all others."""
    marks = "_\x80" + SYNTAXES[language].word_marks
    return np.array([chr(code).isalnum() or chr(code) in marks for code in range(129)])


class _Lexed(NamedTuple):
    """The tokens of text in one language, and the words in its comments and strings."""

    starts: Ints
    ends: Ints
    word_starts: Ints
    hashes: Hashes
    kinds: Bytes
    begins_statement: Mask
    words: Hashes


def _lex(text: str, language: str, offset: int) -> _Lexed:
    codes = code_points(text)
    folded = np.where((codes >= ord("A")) & (codes <= ord("Z")), codes | 0x20, codes)
    spans = np.array(lexing.scan(text, language), np.int64).reshape(-1, 3)
    is_code = ~covered(len(text), spans[:, 0], spans[:, 1])
    strings, ignored = (spans[spans[:, 2] == role] for role in (lexing.STRING, lexing.IGNORED))
    is_word = _word_characters(language).take(codes, mode="clip")
    word_starts, word_ends = runs(is_word & is_code)
    symbols = np.flatnonzero(~is_word & is_code & (codes > ord(" ")) & (codes != ord("\\")))

    starts = np.concatenate([word_starts, symbols, strings[:, 0]])
    ends = np.concatenate([word_ends, symbols + 1, strings[:, 1]])
    hashes = hash_spans(folded if language in IGNORING_CASE else codes, starts, ends)
    word_kinds = _kinds(text, language, word_starts, word_ends, hashes[: len(word_starts)])
    other_kinds = np.repeat(np.array([SYMBOL, STRING], np.uint8), [len(symbols), len(strings)])
    order = np.argsort(starts, kind="stable")
    starts, ends, hashes = starts[order], ends[order], hashes[order]
    kinds = np.concatenate([word_kinds, other_kinds])[order]

    statement = np.cumsum(_statement_starts(text, language, starts, hashes, kinds))
    kept = ~is_among(hashes, _TAG_MARKS if language == "html" else _SEPARATORS)
    is_word &= ~is_code
    for start, end, _ in ignored.tolist():
        is_word[start:end] = False
    remarks = runs(is_word)
    places = starts[kept] + offset, ends[kept] + offset, remarks[0] + offset
    words = hash_spans(folded, *remarks)
    return _Lexed(*places, hashes[kept], kinds[kept], firsts(statement[kept]), words)


def tokenize_code(text: str, language: str) -> Program:
    """A word, a string literal or one symbol is a token. The program need not compile."""
    text = lexing.as_typed(text)
    if language == "r":  # R has two ways to write an assignment.
        text = text.replace("<-", "= ")
    parts = [_lex(text[a:b], inner, a) for a, b, inner in lexing.regions(text, language)]
    lexed = parts[0] if len(parts) == 1 else _Lexed(*map(np.concatenate, zip(*parts)))
    starts, ends, word_starts, hashes, kinds, begins, words = lexed
    edges = np.array([0, len(starts)]), np.array([0, len(text) + 1])
    return Program(
        Tokens(hashes, starts, ends, _spellings(text, starts, ends), None, *edges),
        kinds,
        np.where((kinds == NAME) | (kinds == STRING), _KIND_SHAPES[kinds], hashes),
        np.append(np.flatnonzero(begins), len(starts)),
        words,
        np.minimum(ends.searchsorted(word_starts, "right"), len(starts) - 1),
    )
