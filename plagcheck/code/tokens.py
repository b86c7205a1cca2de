"""A program's tokens, each with its spelling and with a shape that renaming does not change."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

from plagcheck.code import lexing
from plagcheck.core.arrays import Bytes, Hashes, Ints, Mask, covered, firsts, runs
from plagcheck.core.filters.items import Spellings
from plagcheck.core.hashing import hash_spans
from plagcheck.text.characters import code_points
from plagcheck.text.tokens import Tokens, character_starts

SYMBOL, KEYWORD, NAME, NUMBER, STRING = range(5)

# In these languages a line end never ends a statement.
_FREE_FORM = frozenset(
    "c cpp java csharp rust php dart perl sql delphi ada systemverilog vhdl".split()
)
_DIRECTIVE = re.compile(r"^[ \t]*#.*", re.M)
_ODD_SPACE = re.compile("[\\xa0\\u2000-\\u200f\\u202f\\u3000\\ufeff]")
_IS_WORD = np.array([chr(code).isalnum() or code in (ord("_"), 128) for code in range(129)])


def symbol_hashes(words: str) -> Hashes:
    """The hashes of tokens that are given with spaces between them."""
    codes = code_points(words)
    return hash_spans(codes, *runs(codes != ord(" ")))


_SEPARATORS, _CLOSERS, _BRANCHES = (
    symbol_hashes("; { }"),
    symbol_hashes(") ]"),
    symbol_hashes("else do try"),
)
_IMPORTS = symbol_hashes("import from using package library include")
_COLON, _HASH_SIGN, _PARENTHESIS = symbol_hashes(": # )")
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
    if language == "sql":
        begins[1:] |= (kinds[1:] == KEYWORD) & (kinds[:-1] > KEYWORD)
    elif language in _FREE_FORM:
        edges = [edge for line in _DIRECTIVE.finditer(text) for edge in line.span()]
        begins[1:] |= np.diff(np.searchsorted(edges, starts, "right")) > 0
    else:
        codes = code_points(text)
        lines = np.flatnonzero((codes == ord("\n")) | (codes == ord("\r"))).searchsorted(starts)
        is_complete = is_word | is_among(hashes, _CLOSERS)
        begins[1:] |= (np.diff(lines) > 0) & is_complete[:-1] & is_word[1:]
        begins[1:] |= (hashes[:-1] == _COLON) & (language == "python")
    return begins


def _kinds(text: str, language: str, starts: Ints, ends: Ints, hashes: Hashes) -> Bytes:
    """The kind of each word. Pygments is asked once for each distinct one."""
    _, first, inverse = np.unique(hashes, return_index=True, return_inverse=True)
    words = (text[start:end] for start, end in zip(starts[first].tolist(), ends[first].tolist()))
    kinds = [
        NUMBER if word[0].isdigit() else KEYWORD if lexing.is_reserved(word, language) else NAME
        for word in words
    ]
    return np.array(kinds, np.uint8)[inverse]


def tokenize_code(text: str, language: str) -> Program:
    """A word, a string literal or one symbol is a token. The program need not compile."""
    if language == "r":  # R has two ways to write an assignment.
        text = text.replace("<-", "= ")
    # A no-break space from a pasted web page must not join two words.
    codes = code_points(text if text.isascii() else _ODD_SPACE.sub(" ", text))
    folded = np.where((codes >= ord("A")) & (codes <= ord("Z")), codes | 0x20, codes)
    spans = np.array(lexing.comments_and_strings(text, language), np.int64).reshape(-1, 3)
    spans[:, :2] = np.minimum(spans[:, :2], len(text))
    is_text = covered(len(text), spans[:, 0], spans[:, 1])
    strings = spans[(spans[:, 2] == lexing.STRING) & (spans[:, 0] < len(text))]
    is_word = _IS_WORD.take(codes, mode="clip") | ((codes == ord(".")) & (language == "r"))
    word_starts, word_ends = runs(is_word & ~is_text)
    symbols = np.flatnonzero(~is_word & ~is_text & (codes > ord(" ")) & (codes != ord("\\")))

    starts = np.concatenate([word_starts, symbols, strings[:, 0]])
    ends = np.concatenate([word_ends, symbols + 1, strings[:, 1]])
    hashes = hash_spans(folded if lexing.ignores_case(language) else codes, starts, ends)
    word_kinds = _kinds(text, language, word_starts, word_ends, hashes[: len(word_starts)])
    other_kinds = np.repeat(np.array([SYMBOL, STRING], np.uint8), [len(symbols), len(strings)])
    order = np.argsort(starts, kind="stable")
    starts, ends, hashes = starts[order], ends[order], hashes[order]
    kinds = np.concatenate([word_kinds, other_kinds])[order]

    begins = _statement_starts(text, language, starts, hashes, kinds)
    statement = np.cumsum(begins) - 1
    first = np.flatnonzero(begins)
    heads = hashes.take(first + (hashes[first] == _HASH_SIGN), mode="clip")
    is_import = is_among(heads, _IMPORTS) & (language != "sql")
    kept = ~is_import[statement] & ~is_among(hashes, _SEPARATORS)
    starts, ends, hashes, kinds = starts[kept], ends[kept], hashes[kept], kinds[kept]

    edges = np.array([0, len(starts)]), np.array([0, len(text) + 1])
    remarks = runs(is_word & is_text)
    return Program(
        Tokens(hashes, starts, ends, _spellings(text, starts, ends), None, *edges),
        kinds,
        np.where((kinds == NAME) | (kinds == STRING), _KIND_SHAPES[kinds], hashes),
        np.append(np.flatnonzero(firsts(statement[kept])), len(starts)),
        hash_spans(folded, *remarks),
        np.minimum(ends.searchsorted(remarks[0], "right"), len(starts) - 1),
    )
