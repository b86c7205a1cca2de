"""From a suspect's findings to a Result: what counts, what is excluded, and the scores."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from plagcheck.apparatus.credit import Credit
from plagcheck.core.arrays import Bytes, Ints, firsts
from plagcheck.detect.baseline import Baseline
from plagcheck.detect.prepare.suspect import Suspect
from plagcheck.detect.result import Excluded, OwnWork, Passage, Result, Source
from plagcheck.detect.score.bridging import bridge_apparatus
from plagcheck.detect.score.chapters import count_by_chapter
from plagcheck.detect.score.own_work import attribute, elsewhere_notes
from plagcheck.detect.score.passages import is_verbatim, passage_of, place_in_file
from plagcheck.detect.score.quotations import long_quotation_notes, split_at_quotations
from plagcheck.detect.score.sentence_pairs import with_sentence_pairs
from plagcheck.detect.settings import APPARATUS, Settings
from plagcheck.detect.texts.match import Finding, Match, Reason
from plagcheck.text.disguises import disguise_notes
from plagcheck.text.notes import Note
from plagcheck.text.tokens import WORD, count_words, tokenize


def score(suspect: Suspect, settings: Settings, own_work: Sequence[Suspect] = ()) -> Result:
    """The score is the share of the counted words that lie in a passage. Nothing is flagged yet.

    `own_work` has the same suspect as it was matched with each of its author's earlier works.
    """
    suspect = suspect.for_corpus(0)
    suspect = replace(suspect, findings=tuple(bridge_apparatus(suspect)))
    own = [each for other in own_work for each in bridge_apparatus(other) if not each.reason]
    document, reasons = suspect.document, suspect.reasons.copy()
    # A word that both an excluded and a counted finding cover is counted.
    for finding in sorted([*suspect.findings, *own], key=lambda each: -each.reason):
        reasons[finding.match.tokens] = finding.reason
    # So is apparatus within a finding, which is measured with the rest of it.
    suspect = suspect.with_reasons(suspect.reasons * (reasons > 0))
    findings, elsewhere = [each for each in suspect.findings if not each.reason], list[Finding]()
    if own:
        findings, own, elsewhere = attribute(findings, own, suspect)
    if settings.baseline:
        findings = _not_in_baseline(findings, suspect, settings.baseline, reasons)
    sizes, has_exclusions = suspect.text.tokens.sizes, reasons.any()
    counted = int(np.diff(sizes)[reasons == 0].sum() if has_exclusions else sizes[-1])
    tally = _Tally(suspect, counted, None if suspect.code else Credit(document))
    findings, passages = tally.passages(findings)
    notes = suspect.notes
    if suspect.min_words < settings.min_words and not suspect.findings and not notes:
        shortest = f"the shortest passage ({settings.min_words} words)"
        notes = (
            Note("too-short", f"shorter than {shortest}, so only an identical source is found"),
        )
    earlier = tally.own_work(own, elsewhere) if own_work else None
    notes += (*long_quotation_notes(passages), *elsewhere_notes(earlier))
    total, verbatim, reworded = tally.shares(findings)
    return Result(
        document.name,
        count_words(sizes[-1]),
        total,
        round(suspect.containment, 6),
        False,
        tally.sources(findings),
        passages,
        (*document.notes, *disguise_notes(document.text), *_exclusion_notes(suspect), *notes),
        tuple(_excluded(suspect, reasons)) if has_exclusions else (),
        count_words(sizes[-1]) - count_words(counted),
        text=document.text,
        verbatim_score=verbatim,
        reworded_score=reworded,
        quotes=document.quotes,
        language=suspect.code,
        own=earlier,
        chapters=count_by_chapter(suspect, reasons == 0, findings, own) if findings or own else (),
    )


def score_briefly(suspect: Suspect, shown: Collection[str | None]) -> Result:
    """A program's share from each source, with passages only from the `shown` ones."""
    tally = _Tally(suspect, int(np.count_nonzero(suspect.reasons == 0)) * WORD, None)
    _, passages = tally.passages([each for each in suspect.findings if each.name in shown])
    sources = tally.sources(suspect.findings)
    return Result(suspect.document.name, len(suspect.text), 0.0, 0.0, False, sources, passages)


class _Tally(NamedTuple):
    """Measures findings in one suspect. `counted` is the size of its counted tokens."""

    suspect: Suspect
    counted: int
    credit: Credit | None

    def _size(self, findings: Sequence[Finding]) -> int:
        return _covered_size([each.match for each in findings], self.suspect.text.tokens.sizes)

    def _share(self, findings: Sequence[Finding]) -> float:
        return max(round(self._size(findings) / self.counted, 6), 1e-6) if findings else 0.0

    def shares(self, findings: Sequence[Finding]) -> tuple[float, float, float]:
        """The whole score, its verbatim part and the rest. A filter's hits count as verbatim."""
        whole = self._share(findings)
        copied = self._share([each for each in findings if is_verbatim(each, self.suspect.text)])
        return whole, copied, round(whole - copied, 6)

    def sources(self, findings: Sequence[Finding]) -> tuple[Source, ...]:
        by_source: dict[str, list[Finding]] = {}
        for finding in findings:
            if finding.name is not None:
                by_source.setdefault(finding.name, []).append(finding)
        sources = [Source(name, *self.shares(some)) for name, some in by_source.items()]
        return tuple(sorted(sources, key=lambda each: (-each.score, each.source)))

    def passages(self, findings: list[Finding]) -> tuple[list[Finding], tuple[Passage, ...]]:
        """The findings, split by their credit, and a passage for each in the order of the text."""
        suspect, text = self.suspect, self.suspect.text
        if self.credit:
            findings = [
                with_sentence_pairs(part, text)
                for each in findings
                for part in split_at_quotations(each, suspect, self.credit)
            ]
        passages = [passage_of(finding, text, self.credit) for finding in findings]
        passages = [place_in_file(each, suspect.document, text.excerpt) for each in passages]
        passages.sort(key=lambda p: (p.start, -p.end, p.source or "", p.source_start or 0))
        return findings, tuple(passages)

    def own_work(self, own: list[Finding], elsewhere: list[Finding]) -> OwnWork:
        own, passages = self.passages(own)
        totals = self._share(own), count_words(self._size(own)), self.sources(own)
        return OwnWork(*totals, passages, self.passages(elsewhere)[1])


def _not_in_baseline(
    findings: Sequence[Finding], suspect: Suspect, baseline: Baseline, reasons: Bytes
) -> list[Finding]:
    """The new findings. Words that only accepted ones cover are marked in `reasons`."""
    tokens, new = suspect.text.tokens, []
    for finding in findings:
        match = finding.match
        text = suspect.document.text[tokens.starts[match.start] : tokens.ends[match.end - 1]]
        file = suspect.document.included_file_at(int(tokens.starts[match.start]))
        accepted = baseline.accepted(file or suspect.document.name, finding.name, text)
        if suspect.code and accepted is not None and len(accepted):
            # A baseline holds words. A token of code goes with the word at or after it.
            starts = tokens.starts[match.tokens] - tokens.starts[match.start]
            accepted = accepted.take(tokenize(text).starts.searchsorted(starts), mode="clip")
        if accepted is None or len(accepted) != len(match) or not accepted.any():
            new.append(finding)
            continue
        reasons[match.tokens] = Reason.BASELINE
        new += [
            part
            for part in finding.parts(~accepted)
            if suspect.text.words(part.match.start, part.match.end) >= suspect.min_words
        ]
    for finding in new:
        reasons[finding.match.tokens] = Reason.NONE
    return new


def _split_by_holders(holders: Ints, first: int, end: int) -> list[int]:
    """Edges that separate the most widespread wording of a stretch from rarer wording beside it."""
    counts = holders[first:end]
    if not counts.all():  # A rewording of common text has no counts, and stays whole.
        return [first, end]
    core = first + np.flatnonzero(2 * counts > counts.max())
    return sorted({first, int(core[0]), int(core[-1]) + 1, end})


def _excluded(suspect: Suspect, reasons: Bytes) -> Iterator[Excluded]:
    tokens, starts = suspect.text.tokens, np.flatnonzero(firsts(reasons)).tolist()
    for span in pairwise([*starts, len(reasons)]):
        if not (reason := Reason(reasons[span[0]])):
            continue
        holders = suspect.holders if reason == Reason.COMMON else None
        for first, end in pairwise(span if holders is None else _split_by_holders(holders, *span)):
            start, stop = int(tokens.starts[first]), int(tokens.ends[end - 1])
            words = count_words(tokens.sizes[end] - tokens.sizes[first])
            median = 0 if holders is None else np.sort(holders[first:end])[(end - first - 1) // 2]
            line = suspect.text.excerpt.line_at(start)
            yield Excluded(start, stop, line, words, reason.name.lower(), int(median) or None)


def _covered_size(matches: Sequence[Match], sizes: Ints) -> int:
    size = reached = 0
    for match in sorted(matches):
        if match.end > reached:
            size += int(sizes[match.end] - sizes[max(reached, match.start)])
            reached = match.end
    return size


def _exclusion_notes(suspect: Suspect) -> list[Note]:
    share = np.count_nonzero(suspect.reasons) / max(1, len(suspect.reasons))
    if 2 * share <= 1:
        return []
    reason = Reason(int(np.bincount(suspect.reasons)[1:].argmax()) + 1).name.lower()
    if suspect.code:  # Starter code is often most of a program, so only common code is news.
        message = (
            f"{share:.0%} of the code is in much of the class, and counts for nothing. "
            "If it is no starter code, count it with --ignore-common off"
        )
        return [Note("mostly-excluded", message)] * (reason == "common")
    message = f"{share:.0%} of the words are excluded ({reason}). The score covers only the rest"
    if reason == "common":
        message += ". If they are no prompt, count them with --ignore-common off"
    elif reason in APPARATUS:
        message += f". To check them too, add --count {reason}"
    return [Note("mostly-excluded", message)]
