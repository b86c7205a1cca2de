"""From source files to fingerprinted submissions, without their starter code."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, groupby
from operator import itemgetter

import numpy as np

from plagcheck.code.fingerprints import LONG, STATEMENT, Fingerprints, fingerprints_of, kinds_of
from plagcheck.code.tokens import Program, tokenize_code
from plagcheck.core.arrays import Hashes, Mask, covered, distinct, members, owners
from plagcheck.parallel.workers import Workers
from plagcheck.readers.document import Document

_BATCH_CHARACTERS = 60_000
_MIN_TEMPLATE_STATEMENT = 5  # A shorter statement, such as `i++`, is starter code only in a run.
NO_HASHES: Hashes = np.zeros(0, np.uint64)


@dataclass(frozen=True)
class SourceFile:
    document: Document
    language: str


@dataclass(frozen=True)
class Parsed:
    """`hashes` is the sorted set of the fingerprints that count."""

    program: Program
    prints: Fingerprints
    in_template: Mask
    hashes: Hashes


def statements_under(program: Program, prints: Fingerprints, chosen: Mask) -> Mask:
    """A mask of the tokens in statements that the chosen fingerprints cover almost whole."""
    lengths = np.diff(program.statements)
    is_covered = covered(len(program), prints.starts[chosen], prints.ends[chosen])
    return np.repeat(np.bincount(owners(lengths), is_covered) > 0.8 * lengths, lengths)


def parse(file: SourceFile, template: Hashes = NO_HASHES) -> Parsed:
    """`template` holds the starter code's fingerprints. It is known even if renamed."""
    program = tokenize_code(file.document.text, file.language)
    prints = fingerprints_of(program)
    kinds, is_given = kinds_of(prints.hashes), members(prints.hashes, template)
    if not is_given.any():
        nothing = np.zeros(len(program), bool)
        return Parsed(program, prints, nothing, distinct(prints.hashes[kinds != STATEMENT]))
    is_whole = (kinds == STATEMENT) & (prints.ends - prints.starts >= _MIN_TEMPLATE_STATEMENT)
    in_template = statements_under(program, prints, is_given & ((kinds == LONG) | is_whole))
    counts = ~is_given & (kinds != STATEMENT) & ~in_template[prints.starts]
    counts &= ~in_template[prints.ends - 1]
    return Parsed(program, prints, in_template, distinct(prints.hashes[counts]))


def template_hashes(files: Sequence[SourceFile]) -> Hashes:
    return distinct(np.concatenate([NO_HASHES, *(parse(each).prints.hashes for each in files)]))


def _parse_batch(template: Hashes, files: list[SourceFile]) -> list[Parsed]:
    return [parse(file, template) for file in files]


def parse_all(files: Sequence[SourceFile], template: Hashes, workers: Workers) -> Iterator[Parsed]:
    ends = np.cumsum([len(file.document.text) for file in files]) // _BATCH_CHARACTERS
    batches = ([file for _, file in batch] for _, batch in groupby(zip(ends, files), itemgetter(0)))
    return chain.from_iterable(workers.map(partial(_parse_batch, template), batches))
