"""A program's fingerprints: hashes of its parts, of several kinds that survive different disguises.

| kind | hashes | survives |
| --- | --- | --- |
| SHORT, LONG | n-grams in which a name is the distance to its last use | renaming |
| USES | what stands around three uses of one name in turn | also inserted and moved code |
| LITERAL | n-grams as they are spelled | edits that keep the names |
| WORDING | pairs of words in comments and strings | rewritten code |

The first two are parameterised matching (Baker, "A theory of parameterized pattern matching").
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from plagcheck.code.tokens import NAME, SYMBOL, Program, is_among, symbol_hashes
from plagcheck.core.arrays import Hashes, Ints, Mask, offsets_of, owners
from plagcheck.core.hashing import hash_spans, hash_windows, mix

SHORT, LONG, USES, LITERAL, WORDING, STATEMENT = range(KINDS := 6)
_SHORT_TOKENS, _LONG_TOKENS, _LITERAL_TOKENS = 8, 14, 4
_KIND_BITS = np.uint64(7)
_BASE = np.uint64(1_000_003)
_DECLARING, (_EQUALS,) = symbol_hashes(", [ ] ="), symbol_hashes("=")
_JUMPS = symbol_hashes("return break continue else do try yield throw raise")


@dataclass(frozen=True)
class Fingerprints:
    """Fingerprint i stands for tokens starts[i] to ends[i]. Its lowest bits hold its kind.

    `middles` holds a token from the middle of each, which is never one of a filler statement.
    """

    hashes: Hashes
    starts: Ints
    middles: Ints
    ends: Ints


def kinds_of(hashes: Hashes) -> Ints:
    return (hashes & _KIND_BITS).astype(np.int64)


def _last_uses(hashes: Hashes, is_name: Mask) -> Ints:
    """For each name, where it was used last. That is -1 for a first use and for other tokens."""
    names = np.flatnonzero(is_name)
    names = names[np.argsort(hashes[names], kind="stable")]
    is_repeat = hashes[names[1:]] == hashes[names[:-1]]
    last = np.full(len(hashes), -1)
    last[names[1:][is_repeat]] = names[:-1][is_repeat]
    return last


def _distances(last_uses: Ints) -> Hashes:
    return np.where(last_uses < 0, 0, np.arange(len(last_uses)) - last_uses).astype(np.uint64)


def _parameterised_ngrams(shapes: Hashes, distances: Hashes, size: int) -> Hashes:
    ngrams, places = hash_windows(shapes, size), np.arange(size, dtype=np.uint64)
    within = np.ndarray((len(ngrams), size), np.uint64, distances, strides=distances.strides * 2)
    return ngrams + (within * (within <= places)) @ _BASE**places  # type: ignore[no-any-return]


def statement_shapes(program: Program) -> Hashes:
    """One hash for each statement, which renaming does not change."""
    edges = program.statements
    distances = _distances(_last_uses(program.tokens.hashes, program.kinds == NAME))
    places = np.arange(len(program)) - np.repeat(edges[:-1], np.diff(edges))
    return hash_spans(program.shapes + distances * (distances <= places), edges[:-1], edges[1:])


def _is_filler(program: Program, last_uses: Ints) -> Mask:
    """A mask of the statements that only declare, or set a constant, or set a name never read.

    Such statements can be added anywhere without changing what the program does.
    """
    hashes, kinds, edges = program.tokens.hashes, program.kinds, program.statements
    statement = owners(np.diff(edges))
    is_equals = hashes == _EQUALS
    equals_before = offsets_of(is_equals)
    is_assigned = equals_before[:-1] > equals_before[edges[statement]]
    computes = (kinds == SYMBOL) & ~is_among(hashes, _DECLARING)
    computes |= (is_assigned & (kinds == NAME)) | is_among(hashes, _JUMPS)
    is_used = last_uses >= 0
    is_used[last_uses[is_used]] = True
    is_unread = (kinds == NAME) & ~is_used
    is_unread[:-2] &= is_equals[1:-1] & ~is_equals[2:]
    is_unread[-2:] = False
    is_unread[1:] &= np.arange(1, len(kinds)) - edges[statement[1:]] <= (kinds[:-1] != SYMBOL)
    filler: Mask = np.bincount(statement, computes) == 0
    return filler | (np.bincount(statement, is_unread) > 0)


def _uses(shapes: Hashes, statement: Ints, last_uses: Ints) -> tuple[Hashes, Ints]:
    """For each use of a name from its third on, a hash of the neighbours of the last three."""
    joined = statement[1:] == statement[:-1]
    around = np.ones(len(shapes), np.uint64)
    around[1:] += shapes[:-1] * joined * _BASE
    around[:-1] += shapes[1:] * joined
    around = mix(around)
    third = np.flatnonzero((last_uses >= 0) & (last_uses[last_uses] >= 0))
    second = last_uses[third]
    return (around[third] * _BASE + around[second]) * _BASE + around[last_uses[second]], third


def fingerprints_of(program: Program) -> Fingerprints:
    hashes, edges, is_name = program.tokens.hashes, program.statements, program.kinds == NAME
    statement = owners(np.diff(edges))
    kept = np.flatnonzero(~_is_filler(program, _last_uses(hashes, is_name))[statement])
    shapes, last_uses = program.shapes[kept], _last_uses(hashes[kept], is_name[kept])
    distances = _distances(last_uses)

    def placed(ngrams: Hashes, tokens: Ints, size: int) -> tuple[Hashes, Ints, Ints, Ints]:
        count = len(ngrams)
        return ngrams, tokens[:count], tokens[size // 2 :][:count], tokens[size - 1 :] + 1

    uses, third = _uses(shapes, statement[kept], last_uses)
    words = program.words if len(program) else program.words[:0]
    by_kind = [
        placed(_parameterised_ngrams(shapes, distances, _SHORT_TOKENS), kept, _SHORT_TOKENS),
        placed(_parameterised_ngrams(shapes, distances, _LONG_TOKENS), kept, _LONG_TOKENS),
        placed(uses, kept[third], 1),
        placed(hash_windows(hashes, _LITERAL_TOKENS), np.arange(len(program)), _LITERAL_TOKENS),
        placed(hash_windows(words, 2), program.word_tokens[: len(words)], 2),
        (hash_spans(hashes, edges[:-1], edges[1:]), edges[:-1], edges[:-1], edges[1:]),
    ]
    found, *places = (np.concatenate(column) for column in zip(*by_kind))
    kinds = owners([len(each[0]) for each in by_kind]).astype(np.uint64)
    return Fingerprints(mix(found) & ~_KIND_BITS | kinds, *places)
