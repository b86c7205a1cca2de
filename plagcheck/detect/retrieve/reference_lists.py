"""Noting a long reference list that a source has too.

A list is left out of the score, as two writers may cite the same works. But a long list that is
nearly the same as another's was probably copied, perhaps with more that was then reworded.
"""

from __future__ import annotations

import numpy as np

from plagcheck.core.arrays import Ints, distinct, tally
from plagcheck.detect.prepare.suspect import Suspect
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Reason
from plagcheck.index.keys import PHRASE
from plagcheck.index.postings import BLOCK_BITS
from plagcheck.index.search import BatchLookup
from plagcheck.text.notes import Note, placed_note

_MIN_WORDS = 150  # This is about eight entries. Shorter lists are often the same by chance.
_MIN_SHARE = 0.8  # The source must have this share of the list's phrases.
_MAX_SOURCES = 4  # A list that more sources have is a course's reading list.
_SAMPLE = 100  # This many phrases are looked up, spread evenly over the list.
_MAX_POSTINGS = 50  # A phrase with more, such as a journal's name, tells nothing.


def _listed_tokens(suspect: Suspect) -> Ints:
    """The positions of the tokens of a long list at which a phrase within the list starts."""
    listed = np.flatnonzero(suspect.reasons == Reason.BIBLIOGRAPHY)
    if len(listed) < _MIN_WORDS * suspect.text.tokens_per_word:
        return listed[:0]
    reach = PHRASE.size - 1
    starts: Ints = listed[:-reach][listed[reach:] - listed[:-reach] == reach]
    return starts


def _note(suspect: Suspect, listed: Ints, sources: list[str]) -> list[Note]:
    if not 0 < len(sources) <= _MAX_SOURCES:
        return []
    tokens = suspect.text.tokens
    start, end = int(tokens.starts[listed[0]]), int(tokens.ends[listed[-1] + PHRASE.size - 1])
    message = f"nearly all of its reference list is also in {', '.join(sources)}"
    return [placed_note("same-references", message, suspect.document.text, [(start, end)])]


def note_list_in_index(suspect: Suspect, lookup: BatchLookup, number: int) -> list[Note]:
    """`number` is the suspect's place in the batch that was looked up."""
    if not len(listed := _listed_tokens(suspect)):
        return []
    postings = lookup.phrase_postings
    sample = listed[:: len(listed) // _SAMPLE + 1] + lookup.tokens.bounds[number]
    phrases = distinct(postings.starts.searchsorted(sample).clip(max=len(postings.starts) - 1))
    phrases = phrases[postings.counts[phrases] <= _MAX_POSTINGS]
    if 4 * len(phrases) < len(sample):
        return []
    hits, block_ids = postings.hits(phrases, _MAX_POSTINGS)
    documents, counts = tally(distinct(hits << 32 | block_ids >> BLOCK_BITS) & 0xFFFFFFFF)
    holders = documents[counts >= _MIN_SHARE * len(phrases)].tolist()
    return _note(suspect, listed, sorted(map(lookup.index.name, holders)))


def note_list_in_source(suspect: Suspect, source: AnalysedText, name: str) -> list[Note]:
    if not len(listed := _listed_tokens(suspect)):
        return []
    ours, theirs = PHRASE.of(suspect.text.tokens), PHRASE.of(source.tokens)
    is_shared = np.isin(ours.hashes[np.isin(ours.first, listed)], theirs.hashes)
    return _note(suspect, listed, [name] if is_shared.mean() >= _MIN_SHARE else [])
