"""Telling the author's own earlier text from others', and noticing sources that may be it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from plagcheck.apparatus import byline
from plagcheck.core.arrays import Mask, covered
from plagcheck.detect.corpus import IndexCorpus, Window
from plagcheck.detect.prepare.suspect import Suspect
from plagcheck.detect.result import OwnWork, Result
from plagcheck.detect.texts.analysis import AnalysedText
from plagcheck.detect.texts.match import Finding
from plagcheck.detect.tuning import OWN_WORK, VERDICT
from plagcheck.text.notes import Note, counted

_MAX_NAMED = 5


class Attribution(NamedTuple):
    """`elsewhere` are the findings in other sources of text that is the author's own."""

    others: list[Finding]
    own: list[Finding]
    elsewhere: list[Finding]


def _same_wording(finding: Finding, text: AnalysedText) -> Mask:
    """Which of a finding's tokens lie in three in a row that its source's side has too."""
    match = finding.match
    if match.verbatim or finding.source is None:
        return np.ones(len(match), bool)
    sides = text.tokens.hashes[match.tokens], finding.source.tokens.hashes[match.source_tokens]
    ours, theirs = (
        each[:-2] + each[1:-1] * np.uint64(3) + each[2:] * np.uint64(5) for each in sides
    )
    starts = np.flatnonzero(np.isin(ours, theirs))
    return covered(len(match), starts, starts + 3)


def attribute(findings: Sequence[Finding], own: Sequence[Finding], suspect: Suspect) -> Attribution:
    """Text that both the author's work and another source have is the author's.

    But a paste may lie within a loose rewording of the author's work. So it stays the other
    source's where that has much more of its wording.
    """
    text, scale = suspect.text, suspect.text.tokens_per_word
    is_own, own_wording, is_others = np.zeros((3, len(text)), bool)
    for finding in own:
        is_own[finding.match.tokens] = True
        own_wording[finding.match.tokens] |= _same_wording(finding, text)

    def is_long(part: Finding) -> bool:
        return len(part.match) >= suspect.min_words * scale

    others, elsewhere = list[Finding](), list[Finding]()
    for finding in findings:
        span = finding.match.tokens
        if not is_own[span].any():
            others.append(finding)
            continue
        wording = _same_wording(finding, text)
        only_theirs = np.count_nonzero(wording & is_own[span] & ~own_wording[span])
        if only_theirs >= max(OWN_WORK.closer_words * scale, int(own_wording[span].sum())):
            others.append(finding)
            is_others[span] = True
            continue
        elsewhere += filter(is_long, finding.parts(is_own[span]))
        others += [
            part
            for part in filter(is_long, finding.parts(~is_own[span]))
            if _same_wording(part, text).mean() >= OWN_WORK.min_rest_wording
        ]
    kept = [part for each in own for part in each.parts(~is_others[each.match.tokens])]
    return Attribution(others, list(filter(is_long, kept)), elsewhere)


def _listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MAX_NAMED:,} more" * (len(names) > _MAX_NAMED)
    return ", ".join(names[:_MAX_NAMED]) + more


def elsewhere_notes(own: OwnWork | None) -> Iterator[Note]:
    """Stock phrases are in many sources, so only long passages get the note."""
    passages = own.elsewhere if own else ()
    long = [each for each in passages if each.source and each.words >= VERDICT.long_passage_words]
    words = Counter[str]()
    for each in long:
        words[each.source or ""] += each.words
    if long:
        sources = _listed([f"{name} ({counted(n, 'word')})" for name, n in words.most_common()])
        message = f"text from the author's own work is also in {sources}. See who wrote it first"
        first = max(long, key=lambda passage: passage.words)
        yield Note("own-text-elsewhere", message, first.start, first.end, first.line)


def suggest_own(result: Result, suspect: Suspect, corpus: IndexCorpus) -> Iterator[Note]:
    """Notes on the sources that seem to be the author's. They are still counted."""
    text, shared = result.text, result.words - result.excluded_words
    numbers = {each.name: each.document for each in suspect.findings if each.document is not None}
    sources = [
        each
        for each in result.sources[: OWN_WORK.max_suggested]
        if each.source in numbers
        and each.source != result.document
        and each.score * shared >= OWN_WORK.min_suggested_words
    ]
    if not sources:
        return
    windows = [Window(numbers[each.source], range(1), None) for each in sources]
    authors, by_author, versions = byline.find_authors(text), defaultdict(list), []
    for source, first_block in zip(sources, corpus.read(windows)):
        opening = first_block.excerpt.text[: byline.OPENING]
        is_most = source.score >= OWN_WORK.version_share and result.words > VERDICT.long_work_words
        if author := next((name for name in authors if byline.names(opening, name)), None):
            by_author[author].append(source.source)
        elif (is_most or byline.has_title_of(text, opening)) and not (
            authors and byline.find_authors(first_block.excerpt.text)
        ):
            versions.append(source.source)
    advice = "Name the author's own work with --own, and it flags no one"
    for author, named in by_author.items():
        yield Note("maybe-own-work", f"{author} is also named on {_listed(named)}. {advice}")
    if versions:
        yield Note("maybe-own-work", f"this may be a version of {_listed(versions)}. {advice}")
