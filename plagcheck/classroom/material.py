"""The course's material: text that most of a class has beside work of their own.

A task sheet, a README or a form may be of any length. What tells it from an essay that a whole
class passed round is that each student also wrote something else.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import median, median_low
from typing import NamedTuple

import numpy as np

from plagcheck.apparatus.parts import find_apparatus
from plagcheck.core.arrays import Hashes, Ints, Mask, covered, distinct, members, runs, tally
from plagcheck.detect.settings import Settings
from plagcheck.index.lookup import Shards
from plagcheck.readers.document import Document
from plagcheck.readers.languages import PROSE_PART
from plagcheck.text.ngrams import word_ngrams
from plagcheck.text.notes import Note
from plagcheck.text.tokens import WORD, Tokens, tokenize, tokenize_apart


@dataclass(frozen=True)
class MaterialLimits:
    phrase_words: int = 6
    """Text is matched in phrases of this length."""
    min_words: int = 36
    """A document with less is left to the rules for common wording."""
    min_holders: int = 4
    """Fewer students with one passage are a ring, however small their class."""
    min_file_holders: int = 3
    """The same for a file that holds nothing else."""
    min_own_words: int = 40
    """Work of one's own has this many words. Lower excuses a ring whose members add a line."""
    min_own_share: float = 1 / 3
    """Those with a text are a ring if they wrote under this share of it, and of what others did."""
    doubtful_share: float = 0.2
    """If those with the material wrote less than this share of its length, a warning says so."""
    own_run_words: int = 10
    """Only stretches this long are one's own. Shorter ones are edits within a copy."""
    whole_share: float = 0.9
    """A file is nothing but material if that fills this share of it."""
    version_share: float = 0.5
    """Another file of its name is a version of it from this share on."""
    max_growth: float = 1.25
    """With less of it, a file is a version if three have it and it is at most this much longer."""
    max_change_share: float = 0.25
    """Within a student's text, a newer version changes at most this share in one place."""
    sample_authors: int = 48
    """In a larger class, this many show whether there is any material to look for."""


LIMITS = MaterialLimits()
_NONE = np.empty(0, np.uint64)


class _Shared(NamedTuple):
    """Sorted phrases, and how many authors have each."""

    phrases: Hashes
    holders: Ints


class _Text:
    def __init__(self, document: Document, author: str, tokens: Tokens):
        self.document, self.author, self.tokens = document, author, tokens
        self.phrases = word_ngrams(tokens, LIMITS.phrase_words)
        self.file = document.name.rpartition("/")[2].lower().removesuffix(PROSE_PART)

    def having(self, phrases: Hashes) -> Mask:
        """A mask of the tokens that lie in any of the sorted phrases."""
        found = members(self.phrases.hashes, phrases)
        return covered(len(self.tokens), self.phrases.first[found], self.phrases.end[found])

    def words_in_runs(self, mask: Mask, min_words: int = 0) -> int:
        starts, ends = runs(mask)
        words = (self.tokens.sizes[ends] - self.tokens.sizes[starts]) // WORD
        return int(words[words >= min_words].sum())

    @cached_property
    def apparatus(self) -> Mask:
        spans = np.array([part[:2] for part in find_apparatus(self.document)], np.int64)
        return covered(len(self.tokens), *self.tokens.starts.searchsorted(spans.reshape(-1, 2).T))

    def own_words(self, is_shared: Mask) -> int:
        """A cover and a reference list differ within a ring too, and are no work."""
        return self.words_in_runs(~is_shared & ~self.apparatus, LIMITS.own_run_words)


def _analyse(documents: Sequence[Document], authors: Mapping[str, str]) -> list[_Text]:
    tokenized = tokenize_apart([each.text for each in documents])
    return [_Text(each, authors[each.name], tokens) for each, tokens in zip(documents, tokenized)]


def _shared_by(texts: Iterable[_Text], min_authors: float) -> _Shared:
    own: dict[str, list[Hashes]] = defaultdict(list)
    for text in texts:
        own[text.author].append(text.phrases.hashes)
    each_once = [distinct(np.concatenate(parts)) for parts in own.values()]
    phrases, holders = tally(np.concatenate([_NONE, *each_once]))
    return _Shared(phrases[holders >= min_authors], holders[holders >= min_authors])


def _may_have_material(documents: Sequence[Document], authors: Mapping[str, str]) -> bool:
    everyone = list(dict.fromkeys(authors[each.name] for each in documents))
    sample = set(everyone[:: -(-len(everyone) // LIMITS.sample_authors)])
    texts = _analyse([each for each in documents if authors[each.name] in sample], authors)
    return len(_shared_by(texts, max(2, len(sample) / 3)).phrases) >= LIMITS.min_words // 3


def _changes(texts: Sequence[_Text], phrases: Hashes) -> dict[_Text, Mask]:
    """The gaps in the material that a few have at the same place, where most have none.

    An answer on a worksheet is a gap too, but most have one there, or the few have different ones.
    """
    gaps: list[tuple[_Text, int, int, int, int, int]] = []
    edges = Counter[tuple[bool, int]]()
    for text in texts:
        own, mask = text.phrases, text.having(phrases)
        starts, ends = runs(mask)
        found = members(own.hashes, phrases)
        opening = dict(zip(own.first[found].tolist(), own.hashes[found].tolist()))
        closing = dict(zip(own.end[found].tolist(), own.hashes[found].tolist()))
        edges.update({(True, opening[at]) for at in starts} | {(False, closing[at]) for at in ends})
        for start, end in zip(ends[:-1].tolist(), starts[1:].tolist()):
            if end - start <= LIMITS.max_change_share * mask.sum():
                wording = int(own.hashes[min(own.first.searchsorted(start), len(own.first) - 1)])
                gaps.append((text, start, end, closing[start], opening[end], wording))
    alike = Counter((before, wording) for *_, before, _, wording in gaps)
    few = range(2, (len({text.author for text in texts}) + 1) // 2)
    changed: dict[_Text, Mask] = {}
    for text, start, end, before, after, wording in gaps:
        is_rare = edges[False, before] in few and edges[True, after] in few
        if is_rare and alike[before, wording] == edges[False, before]:
            changed.setdefault(text, np.zeros(len(text.tokens), bool))[start:end] = True
    return changed


def _other_versions(
    masks: Mapping[_Text, Mask], whole: Iterable[_Text], holders: int
) -> list[tuple[_Text, Mask]]:
    """The text that a few have in a file that, for most, holds nothing but the material."""
    lengths: dict[str, list[int]] = defaultdict(list)
    for text in whole:
        lengths[text.file].append(len(text.tokens))
    usual = {file: np.median(own) for file, own in lengths.items() if 2 * len(own) >= holders}
    named = [text for text in masks if text.file in usual]
    close = [text for text in named if masks[text].mean() >= LIMITS.version_share]
    # A rewritten version stays about as long, where a report that was added to the file does not.
    rewritten = [t for t in named if len(t.tokens) <= LIMITS.max_growth * usual[t.file]]
    found = []
    for texts, min_authors in (close, 2), (rewritten, LIMITS.min_file_holders):
        added = _shared_by(texts, min_authors).phrases
        found += [(text, text.having(added)) for text in texts]
    return found


def _replaces_work(shared_words: Counter[str], own_words: Counter[str]) -> bool:
    """Who deletes a task sheet writes no more for it. Who stays out of a ring writes far more."""
    others = [own_words[who] for who, n in shared_words.items() if n < LIMITS.min_words]
    holders = [who for who, n in shared_words.items() if n >= LIMITS.min_words]
    if len(others) < 2 or not holders:
        return False
    usual, theirs = median_low(others), median(own_words[who] for who in holders)
    return theirs < LIMITS.min_own_share * min(usual, max(shared_words.values()))


def doubtful_material(
    documents: Iterable[Document], authors: Mapping[str, str], programmers: Collection[str]
) -> Iterator[Note]:
    """A warning where a long task sheet with short answers cannot be told from a ring."""
    material, total, first = Counter[str](), Counter[str](), None
    for each in (each for each in documents if authors[each.name] not in programmers):
        material[authors[each.name]] += sum(end - start for start, end in each.material)
        total[authors[each.name]] += len(each.text)
        first = first or (each if each.material else None)
    little = [who for who, n in material.items() if total[who] - n < LIMITS.doubtful_share * n]
    if first and 2 * len(little) > len(total):
        start = first.text[slice(*max(first.material, key=lambda span: span[1] - span[0]))]
        yield Note(
            "may-hide-copy",
            f"{len(little):,} of {len(total):,} submissions have little but text that most of the "
            f'class has, such as "{" ".join(start.split()[:12])[:120]} ...". It was taken for the '
            "course's, and not counted. If you did not hand it out, add --ignore-common off",
        )


def _from_sources(document: Document, indexes: Sequence[Shards]) -> Hashes:
    """The phrases of the material that were pasted from a source, however many did so.

    What several of the sources have is the material of an earlier year too.
    """
    from plagcheck.detect.against_index import check_document

    text = "\n\n".join(document.text[start:end] for start, end in document.material)
    holders = np.zeros(len(text), np.int64)
    for index in indexes:
        found = check_document(
            index, Settings(verbatim_only=True, count=("all",)), Document("\0material", text)
        )
        for passage in found.passages:
            holders[passage.start : passage.end] += 1
    rare = runs((holders > 0) & (holders < LIMITS.min_file_holders))
    pasted = tokenize([text[start:end] for start, end in zip(*rare)] or [""])
    phrases: Hashes = distinct(word_ngrams(pasted, LIMITS.phrase_words).hashes)
    return phrases


def _marked(text: _Text, mask: Mask, shared: _Shared) -> Document:
    found = members(text.phrases.hashes, shared.phrases)
    holders = int(
        np.median(shared.holders[shared.phrases.searchsorted(text.phrases.hashes[found])])
    )
    starts, ends = runs(mask)
    spans = zip(text.tokens.starts[starts].tolist(), text.tokens.ends[ends - 1].tolist())
    return replace(text.document, material=tuple(spans), material_holders=holders)


def mark_material(
    documents: Sequence[Document],
    authors: Mapping[str, str],
    programmers: Collection[str],
    indexes: Sequence[Shards],
) -> list[Document]:
    """The prose documents, with `material` set in those that have some.

    `authors` has every document's. The `programmers` have work of their own in other files. The
    `indexes` hold the readings and earlier work.
    """
    size = len({*(authors[each.name] for each in documents), *programmers})
    needed = max(size // 2 + 1, LIMITS.min_file_holders)
    if len(documents) < needed or not _may_have_material(documents, authors):
        return list(documents)
    texts = _analyse(documents, authors)
    frequent, own_words = _shared_by(texts, needed).phrases, Counter[str]()
    own_by_text, shared_words = {}, Counter[str]()
    for text in texts if len(frequent) else ():
        own_by_text[text] = text.own_words(mask := text.having(frequent))
        own_words[text.author] += own_by_text[text]
        shared_words[text.author] += text.words_in_runs(mask)
    if not programmers and _replaces_work(shared_words, own_words):
        return list(documents)
    working = {*programmers, *(who for who, n in own_words.items() if n >= LIMITS.min_own_words)}
    shared = _shared_by((each for each in texts if each.author in working), needed)
    masks = {text: text.having(shared.phrases) for text in texts}
    masks = {text: m for text, m in masks.items() if text.words_in_runs(m) >= LIMITS.min_words}
    whole = {text: mask for text, mask in masks.items() if mask.mean() >= LIMITS.whole_share}
    if len({text.author for text in masks}) < LIMITS.min_holders:
        masks = dict(whole)
    if indexes and (partial := [text for text in masks if text not in whole]):
        fullest = max(partial, key=lambda text: masks[text].sum())
        sourced = _from_sources(_marked(fullest, masks[fullest], shared), indexes)
        masks |= {text: masks[text] & ~text.having(sourced) for text in partial}
        masks = {text: mask for text, mask in masks.items() if mask.any()}
    for text, change in _changes(list(masks), shared.phrases).items():
        masks[text] |= change
    for text, added in _other_versions(masks, whole, needed):
        is_beside = own_words[text.author] - own_by_text[text] >= LIMITS.min_own_words
        if is_beside or text.author in programmers:
            masks[text] = masks[text] | added
    return [_marked(t, masks[t], shared) if t in masks else t.document for t in texts]
