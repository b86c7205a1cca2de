"""From source files to fingerprinted submissions, without their starter code."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import chain, groupby
from operator import itemgetter

import numpy as np

from plagcheck.code.fingerprints import LONG, STATEMENT, Fingerprints, fingerprints_of, kinds_of
from plagcheck.code.tokens import Program, tokenize_code
from plagcheck.core.arrays import Hashes, Mask, covered, distinct, members, owners, tally
from plagcheck.parallel.workers import Workers
from plagcheck.readers.document import Document

_BATCH_CHARACTERS = 60_000
_MIN_TEMPLATE_STATEMENT = 5  # A shorter statement, such as `i++`, is starter code only in a run.
_FEW_AUTHORS = 3  # So many are never most of a class.
_MAX_OWN_SHARE, _MAX_OWN_FINGERPRINTS = 0.35, 60  # These are left to a copy with a few edits.
_MIN_OTHER_CODE = 0.25  # as a share of a typical submission, beside a generated file
NO_HASHES: Hashes = np.zeros(0, np.uint64)


@dataclass(frozen=True)
class SourceFile:
    """`stored` are its fingerprints from an index. `header` says that a tool wrote it."""

    document: Document
    language: str
    stored: Hashes | None = None
    header: str | None = None

    @property
    def name(self) -> str:
        """The file's name without its folders."""
        return self.document.name.rpartition("/")[2]


@dataclass(eq=False)
class Submission:
    """One author's source files, and the sorted fingerprints of each and of all together.

    A flag needs `strictness` times the usual similarity.
    """

    files: list[SourceFile] = field(default_factory=list)
    author: str | None = None
    file_hashes: list[Hashes] = field(default_factory=list)
    strictness: float = 1.0

    @cached_property
    def hashes(self) -> Hashes:
        if len(self.file_hashes) == 1:
            return self.file_hashes[0]
        hashes: Hashes = distinct(np.concatenate(self.file_hashes))
        return hashes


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
    in_template |= is_given.all()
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


def _structure(hashes: Hashes) -> Hashes:
    long: Hashes = hashes[kinds_of(hashes) == LONG]
    return long


def find_generated(suspects: Sequence[Submission], sources: Sequence[Submission]) -> set[str]:
    """The suspects' files whose word is taken that a tool wrote them.

    Anyone can add such a header. So it is not believed if the author has hardly any other code, if
    someone else has the file's code without it, or if most of the class wrote a file of that name.
    A header that most of the class has is the starter code's.
    """
    headers = Counter(h for each in suspects for h in {file.header for file in each.files} if h)
    if not headers:
        return set()
    plain = [
        distinct(np.concatenate([NO_HASHES, *map(_structure, own)]))
        for each in (*suspects, *sources)
        for own in [[h for file, h in zip(each.files, each.file_hashes) if not file.header]]
    ]
    known, holders = tally(np.concatenate(plain))
    names = Counter(n for each in suspects for n in {f.name for f in each.files if not f.header})
    most, usual_size = max(_FEW_AUTHORS, len(suspects) / 2), np.median([*map(len, plain)])
    generated = set()
    for submission, own in zip(suspects, plain):
        if len(own) <= _MIN_OTHER_CODE * usual_size:
            continue
        for file, hashes in zip(submission.files, map(_structure, submission.file_hashes)):
            if not file.header or max(headers[file.header], names[file.name]) > most:
                continue
            held = hashes[members(hashes, known)]
            elsewhere = holders[known.searchsorted(held)] > members(held, own)
            if 2 * elsewhere.sum() <= len(hashes):
                generated.add(file.document.name)
    return generated


def find_alike(suspects: Sequence[Submission], names: Collection[str]) -> list[str]:
    """Those of the named files whose code is mostly in another author's named files too."""
    chosen = [
        {
            file.document.name: _structure(hashes)
            for file, hashes in zip(each.files, each.file_hashes)
            if file.document.name in names
        }
        for each in (suspects if names else ())
    ]
    by_author = (distinct(np.concatenate([*own.values()])) for own in chosen if own)
    known, holders = tally(np.concatenate([NO_HASHES, *by_author]))
    return [
        name
        for own in chosen
        for name, hashes in own.items()
        if 2 * members(hashes, known[holders > 1]).sum() > max(len(hashes), _MAX_OWN_FINGERPRINTS)
    ]


def holders_of_one_solution(suspects: Sequence[Submission], has_template: bool) -> list[int]:
    """The submissions that are mostly one and the same solution, if those are most of the class.

    Without a template, what the class shares may be starter code, so little else must remain.
    """
    structures = [_structure(each.hashes) for each in suspects]
    hashes, counts = tally(np.concatenate(structures))
    usual, most = hashes[2 * counts > len(suspects)], max(_FEW_AUTHORS, len(suspects) / 2)
    holders = []
    for number, own in enumerate(structures):
        rest = len(own) - int(members(own, usual).sum())
        if rest < _MAX_OWN_SHARE * len(own) and (has_template or rest < _MAX_OWN_FINGERPRINTS):
            holders.append(number)
    return holders if len(holders) > most else []
