"""Putting a class's text down to a reading, else to earlier work, and only then to a classmate."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from plagcheck.core.arrays import Array
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.exclude.common import short_wording
from plagcheck.detect.exclude.suspect import REASONS
from plagcheck.detect.retrieve.sharing import sharing
from plagcheck.detect.retrieve.survey import Survey
from plagcheck.detect.score.scoring import Case
from plagcheck.detect.settings import AUTO
from plagcheck.readers.document import Document
from plagcheck.text.splitting import split

if TYPE_CHECKING:
    from plagcheck.detect.against_index import Checker


def attributed_cases(
    checker: Checker, documents: Sequence[Document], own: Sequence[Sequence[int]]
) -> list[Case]:
    """The sources have their turn first, and the set takes the words that they leave."""
    turns = in_sources(checker, documents, own)
    taken = [case.attributed() for case in turns[-1][1]] if turns else []
    cases = checker.aligned(documents, own, taken)
    # Only now does meaning come in, so that it takes no lexical passage from a classmate.
    deepened: list[list[Case]] = []
    taken = []
    for source, found in turns:
        deepened.append(source.deepened(found, [source.never] * len(found), taken))
        taken = [case.attributed() for case in deepened[-1]]
    cases = checker.deepened(cases, own, taken)
    for found in reversed(deepened):
        cases = list(map(Case.joined, cases, found))
    return cases


def in_sources(
    checker: Checker, documents: Sequence[Document], own: Sequence[Sequence[int]]
) -> list[tuple[Checker, list[Case]]]:
    """The lexical matches in the readings, and then those in the earlier work."""
    turns, taken = [], list[Array]()
    if checker.readings:
        cases = checker.readings.aligned(documents, [checker.readings.never] * len(documents))
        turns.append((checker.readings, cases))
        taken = [case.attributed() for case in cases]
    if checker.earlier:
        phrases = _common_phrases(checker, documents, own)
        if taken and phrases:
            taken = [np.where(reasons, reasons, more) for reasons, more in zip(taken, phrases)]
        elif phrases:
            taken = phrases
        nobody = [checker.earlier.never] * len(documents)
        turns.append((checker.earlier, checker.earlier.aligned(documents, nobody, taken)))
    return turns


def _common_phrases(
    checker: Checker, documents: Sequence[Document], own: Sequence[Sequence[int]]
) -> list[Array]:
    """For each document, the reason `common` on the short wording that is common in the set.

    An earlier year quoted the same reading and echoed the same prompt, and that is no copying.
    """
    if checker.settings.ignore_common != AUTO:
        return []
    survey = Survey(
        checker.index, [each.text for each in documents], own, checker.settings.min_words
    )
    tokenized = zip(documents, split(survey.tokens))
    texts = [Analysis(document.excerpt(), tokens, None) for document, tokens in tokenized]
    _, common = sharing(survey, texts, own, checker.pool, AUTO)
    return [
        short_wording(text, holders > 0) * np.uint8(REASONS.index("common"))
        for text, holders in zip(texts, common)
        if holders is not None
    ]
