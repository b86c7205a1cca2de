"""The words of a long work, and those that it shares, counted by chapter."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from plagcheck.apparatus.chapters import find_chapters
from plagcheck.core.arrays import Mask, offsets_of
from plagcheck.detect.prepare.suspect import Suspect
from plagcheck.detect.result import Chapter
from plagcheck.detect.texts.match import Finding, Reason
from plagcheck.detect.tuning import VERDICT
from plagcheck.readers.document import Heading
from plagcheck.text.tokens import count_words

_FRONT = "Before the first heading"
_MIN_WORDS = 30  # A shorter one, such as the title page of a part, is left out if it shares none.


def count_by_chapter(
    suspect: Suspect, counts: Mask, shared: Sequence[Finding], own: Sequence[Finding]
) -> tuple[Chapter, ...]:
    """`counts` masks the tokens that count. A short work, or one without headings, has none."""
    document, tokens = suspect.document, suspect.text.tokens
    if suspect.code or count_words(tokens.sizes[-1]) <= VERDICT.long_work_words:
        return ()

    def is_own_text(offset: int) -> bool:
        reason = suspect.reasons.take(tokens.starts.searchsorted(offset), mode="clip")
        return reason not in (Reason.CONTENTS, Reason.BIBLIOGRAPHY)

    if not (headings := find_chapters(document, is_own_text)):
        return ()
    masks = np.zeros((3, len(tokens)), bool)
    masks[0] = counts
    for mask, findings in zip(masks[1:], (shared, own)):
        for finding in findings:
            mask[finding.match.tokens] = True
    totals = [offsets_of(np.diff(tokens.sizes) * mask) for mask in masks]
    headings = [Heading(0, 1, _FRONT), *headings, Heading(len(document.text), 1, "")]
    chapters, excerpt = [], suspect.text.excerpt
    for (start, _, title), (end, _, _) in pairwise(headings):
        first, last = tokens.starts.searchsorted([start, end])
        words, shared_words, own_words = (count_words(each[last] - each[first]) for each in totals)
        if words >= _MIN_WORDS or shared_words or own_words:
            place = start, end, excerpt.line_at(start), excerpt.page_at(start)
            chapters.append(Chapter(title, *place, words, shared_words, own_words))
    return tuple(chapters)
