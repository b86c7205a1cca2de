"""The wording that is common in a set of documents: `--ignore-common auto`.

Wording is common if three writers have it, or two if it is a short quotation. But copying makes
wording frequent too. So a writer does not count where they share a long stretch with the suspect,
nor if their whole text is an edited copy of the suspect's.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from plagcheck.core.arrays import Ints, Mask, covered, firsts, runs
from plagcheck.detect.corpus import IndexCorpus, Window
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Match
from plagcheck.detect.texts.measures import words_in_order
from plagcheck.detect.tuning import ALIGNMENT, interpolate
from plagcheck.detect.tuning import COMMON_WORDING as COMMON
from plagcheck.index.postings import BLOCK_BITS
from plagcheck.text.ngrams import word_ngrams


class _Stretches(NamedTuple):
    """Stretches of the suspect's tokens, each with a writer and a document that has it too."""

    starts: Ints
    ends: Ints
    writers: Ints
    documents: Ints

    def joined(self, gap: int) -> tuple[_Stretches, Ints]:
        """Each writer's stretches joined over gaps, and the new stretch that each went into."""
        order = np.lexsort((self.starts, self.writers))
        starts, ends, writers, documents = (column[order] for column in self)
        reached = np.maximum.accumulate(writers << 32 | ends) & (1 << 32) - 1
        opens = firsts(writers)
        opens[1:] |= starts[1:] - reached[:-1] > gap
        first, into = np.flatnonzero(opens), np.empty(len(order), np.int64)
        into[order] = np.cumsum(opens) - 1
        ends = np.maximum.reduceat(ends, first)
        return _Stretches(starts[first], ends, writers[first], documents[first]), into


def common_holders(
    text: AnalysedText,
    shared_runs: tuple[Ints, Ints, Ints],
    widespread: Ints,
    corpus: IndexCorpus,
    own: Sequence[int],
    is_member: bool,
) -> Ints:
    """For each token in common wording, how many documents have it, and 0 for the others.

    `shared_runs` are the starts, ends and block ids of the text's runs in the corpus. `widespread`
    already gives the number for wording that is too frequent to follow.
    """
    starts, ends, documents = *shared_runs[:2], shared_runs[2] >> BLOCK_BITS
    writers = corpus.writers_of(documents)
    if not len(writers):
        return widespread
    is_quoted = _short_quotations(text)
    if (writers == writers[0]).all() and not is_quoted.any():
        return widespread
    shared, _ = _Stretches(starts, ends, writers, documents).joined(0)
    holders = np.maximum(_depth(len(text), shared.starts, shared.ends), widespread)
    is_copy = np.isin(shared.documents, _edited_copies(text, shared, holders, corpus))
    for parts in _long_copies(text, shared, holders, is_quoted, corpus.other_writers(own)):
        is_copy |= parts
    is_copy |= _repeated_patterns(shared, ~is_copy & ~is_quoted[shared.starts], holders)
    # The text is a holder too if the corpus has it, as a member or under --skip-self.
    itself = int(is_member or len(own) > len(corpus.excluded_documents))
    others = _depth(len(text), shared.starts[~is_copy], shared.ends[~is_copy])
    is_common = (others + itself >= COMMON.min_holders - is_quoted) & (others > 0) | (
        widespread > 0
    )
    # Gaps of a word or two are typing errors within one common phrase.
    starts, ends = _bridged(is_common, 2 * text.tokens_per_word)
    long = ends - starts >= ALIGNMENT.run_words * text.tokens_per_word
    counts = np.maximum(np.where(widespread > 0, widespread, holders + itself), 2)
    return counts * covered(len(text), starts[long], ends[long])


def short_wording(text: AnalysedText, is_common: Mask) -> Mask:
    """A mask of the common wording that is quoted, or too short to be long copying."""
    starts, ends = _bridged(is_common, COMMON.max_edit_words * text.tokens_per_word)
    unquoted = np.append(0, np.cumsum(is_common & ~_short_quotations(text)))
    short = unquoted[ends] - unquoted[starts] < COMMON.long_copy_words * text.tokens_per_word
    return is_common & covered(len(text), starts[short], ends[short])


def _long_copies(
    text: AnalysedText, shared: _Stretches, holders: Ints, is_quoted: Mask, other_writers: int
) -> Iterator[Mask]:
    """For each long stretch that one writer shares, a mask of its parts among `shared`."""
    scale = text.tokens_per_word
    joined, into = shared.joined(COMMON.max_edit_words * scale)
    for at in np.flatnonzero(joined.ends - joined.starts >= COMMON.long_copy_words * scale):
        span = slice(joined.starts[at], joined.ends[at])
        counts = np.sort(holders[span][~is_quoted[span] & (holders[span] > 0)])
        is_majority = 2 * counts > other_writers
        if _has_answers(holders[span] > 0, ALIGNMENT.run_words * scale):
            counts, is_majority = counts[~is_majority], is_majority[~is_majority]
        needed = COMMON.long_copy_words + COMMON.words_per_holder * counts
        needed = np.where(
            is_majority, COMMON.max_prompt_words, needed.clip(max=COMMON.max_prompt_words)
        )
        if (np.arange(1, len(counts) + 1) >= needed * scale).any():
            yield into == at


def _repeated_patterns(shared: _Stretches, chosen: Mask, holders: Ints) -> Mask:
    """A mask of the stretches of writers who have exactly the same ones as an earlier writer.

    Independent writers do not pick the very same rare phrases several times. Such writers are
    copies of one text, and count as one holder.
    """
    min_stretches, max_holders = COMMON.duplicate_pattern
    is_duplicate, seen = np.zeros(len(chosen), bool), set()
    rare = np.flatnonzero(chosen & (holders[shared.starts] <= max_holders))
    for own in np.split(rare, np.flatnonzero(firsts(shared.writers[rare])))[1:]:
        if len(own) >= min_stretches:
            pattern = shared.starts[own].tobytes(), shared.ends[own].tobytes()
            is_duplicate[own] = pattern in seen
            seen.add(pattern)
    return is_duplicate


def _edited_copies(
    text: AnalysedText, shared: _Stretches, holders: Ints, corpus: IndexCorpus
) -> list[int]:
    """The documents that are the suspect's whole text with scattered edits.

    A prompt or a worksheet also gives two texts most of their words in the same order. But there
    each writer has answers: long stretches of their own.
    """
    if np.count_nonzero(holders) < COMMON.copy_run_share * len(text):
        return []
    documents, which = np.unique(shared.documents, return_inverse=True)
    order = np.argsort(-np.bincount(which, shared.ends - shared.starts), kind="stable")
    words = len(text) / text.tokens_per_word
    closest = (n for n in documents[order].tolist() if corpus.word_count(n) <= 1.5 * words)
    alike: dict[int, AnalysedText] = {}
    for rank, document in enumerate(islice(closest, COMMON.max_compared)):
        if rank == COMMON.min_holders and not alike:
            break
        (other,) = corpus.read([Window(document, corpus.blocks(document), text.language)])
        in_order = words_in_order(text, other, Match(0, len(text), 0, len(other)))
        if 2 * in_order >= max(1.0, text.words(0, len(text))):
            alike[document] = other
    # Each copy edits other words, so a few of them together show the unedited text.
    if not alike or _has_own_answers(text, list(alike.values())[:8]):
        return [
            document for document, other in alike.items() if not _has_own_answers(text, [other])
        ]
    return [*alike, *closest] if len(alike) == COMMON.max_compared else list(alike)


def _has_own_answers(text: AnalysedText, others: Sequence[AnalysedText]) -> bool:
    """Whether the text has long stretches whose trigrams the others lack.

    Among several others, two must have a trigram, since one of them may be a true copy.
    """
    ours = word_ngrams(text.tokens, 3)
    holders = sum(np.isin(ours.hashes, word_ngrams(each.tokens, 3).hashes) for each in others)
    found = np.asarray(holders) >= 1 + (len(others) > COMMON.min_holders)
    is_shared = covered(len(text), ours.first[found], ours.end[found])
    min_words = int(interpolate(COMMON.answer_by_text_words, text.words(0, len(text))))
    return _has_answers(is_shared | (text.word_fractions == 0), min_words * text.tokens_per_word)


def _has_answers(is_shared: Mask, min_tokens: int) -> bool:
    starts, ends = runs(~is_shared)
    lengths = ends - starts
    return bool(lengths[lengths >= min_tokens].sum() >= COMMON.answer_share * len(is_shared))


def _depth(tokens: int, starts: Ints, ends: Ints) -> Ints:
    """How many of the spans cover each token."""
    steps = np.bincount(starts, minlength=tokens + 1) - np.bincount(ends, minlength=tokens + 1)
    return np.cumsum(steps)[:tokens]


def _bridged(mask: Mask, gap: int) -> tuple[Ints, Ints]:
    """The starts and ends of a mask's runs, with those at most `gap` apart joined."""
    starts, ends = runs(mask)
    apart = starts[1:] - ends[:-1] > gap
    return np.append(starts[:1], starts[1:][apart]), np.append(ends[:-1][apart], ends[-1:])


def _short_quotations(text: AnalysedText) -> Mask:
    from plagcheck.apparatus.quotes import quotations

    spans = np.array(quotations(text.excerpt.text), np.int64).reshape(-1, 2)
    starts, ends = text.tokens.starts.searchsorted(spans.T)
    short = ends - starts <= COMMON.max_quotation_words * text.tokens_per_word
    return covered(len(text), starts[short], ends[short])
