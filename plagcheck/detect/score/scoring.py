"""From a suspect's findings to a Result: what counts, what is excluded, and the scores."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from plagcheck.apparatus.credit import Credit
from plagcheck.core.arrays import Bytes, Ints, firsts
from plagcheck.detect.baseline import Baseline
from plagcheck.detect.prepare.suspect import Suspect
from plagcheck.detect.result import Excluded, Result, Source
from plagcheck.detect.score.bridging import bridge_apparatus
from plagcheck.detect.score.passages import is_verbatim, passage_of, place_in_file
from plagcheck.detect.score.quotations import split_at_quotations
from plagcheck.detect.score.sentence_pairs import with_sentence_pairs
from plagcheck.detect.settings import APPARATUS, Settings
from plagcheck.detect.texts.match import Finding, Match, Reason
from plagcheck.text.disguises import disguise_notes
from plagcheck.text.notes import Note
from plagcheck.text.tokens import count_words, tokenize


def score(suspect: Suspect, settings: Settings) -> Result:
    """The score is the share of the counted words that lie in a passage. Nothing is flagged yet."""
    suspect = suspect.for_corpus(0)
    suspect = replace(suspect, findings=tuple(bridge_apparatus(suspect)))
    document, reasons = suspect.document, suspect.reasons.copy()
    # A word that both an excluded and a counted finding cover is counted.
    for finding in sorted(suspect.findings, key=lambda each: -each.reason):
        reasons[finding.match.tokens] = finding.reason
    # So is apparatus within a finding, which is measured with the rest of it.
    suspect = suspect.with_reasons(suspect.reasons * (reasons > 0))
    text = suspect.text
    findings = [finding for finding in suspect.findings if not finding.reason]
    if settings.baseline:
        findings = _not_in_baseline(findings, suspect, settings.baseline, reasons)
    credit = None if suspect.code else Credit(document)
    if credit:
        findings = [
            with_sentence_pairs(part, text)
            for each in findings
            for part in split_at_quotations(each, suspect, credit)
        ]
    sizes, has_exclusions = text.tokens.sizes, reasons.any()
    counted = int(np.diff(sizes)[reasons == 0].sum() if has_exclusions else sizes[-1])

    def share(some: Sequence[Finding]) -> float:
        size = _covered_size([each.match for each in some], sizes)
        return max(round(size / counted, 6), 1e-6) if some else 0.0

    def shares(some: Sequence[Finding]) -> tuple[float, float, float]:
        """The whole score, its verbatim part and the rest. A filter's hits count as verbatim."""
        whole, copied = share(some), share([each for each in some if is_verbatim(each, text)])
        return whole, copied, round(whole - copied, 6)

    by_source: dict[str, list[Finding]] = {}
    for finding in findings:
        if finding.name is not None:
            by_source.setdefault(finding.name, []).append(finding)
    sources = [Source(name, *shares(some)) for name, some in by_source.items()]
    notes = suspect.notes
    passages = [passage_of(finding, text, credit) for finding in findings]
    passages = [place_in_file(each, document, text.excerpt) for each in passages]
    passages.sort(key=lambda p: (p.start, -p.end, p.source or "", p.source_start or 0))
    if suspect.min_words < settings.min_words and not suspect.findings and not notes:
        shortest = f"the shortest passage ({settings.min_words} words)"
        notes = (
            Note("too-short", f"shorter than {shortest}, so only an identical source is found"),
        )
    total, verbatim, reworded = shares(findings)
    return Result(
        document.name,
        count_words(sizes[-1]),
        total,
        round(suspect.containment, 6),
        False,
        tuple(sorted(sources, key=lambda each: (-each.score, each.source))),
        tuple(passages),
        (*document.notes, *disguise_notes(document.text), *_exclusion_notes(suspect), *notes),
        tuple(_excluded(suspect, reasons)) if has_exclusions else (),
        count_words(sizes[-1]) - count_words(counted),
        text=document.text,
        verbatim_score=verbatim,
        reworded_score=reworded,
        quotes=document.quotes,
        language=suspect.code,
    )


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
