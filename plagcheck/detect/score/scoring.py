"""From matches in tokens to a Result: passages with offsets and lines, and the scores."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from plagcheck.core.arrays import Array, firsts, runs
from plagcheck.core.hashing import hash_bytes
from plagcheck.detect.align.analysis import Analysis
from plagcheck.detect.align.match import Match
from plagcheck.detect.exclude.findings import Finding
from plagcheck.detect.exclude.suspect import REASONS, Suspect
from plagcheck.detect.result import PROBABLE, REWORDED, VERBATIM, Excluded, Passage, Result, Source
from plagcheck.detect.settings import CheckSettings
from plagcheck.text.disguises import disguise_notes
from plagcheck.text.notes import Note
from plagcheck.text.tokens import count_words

_CONTEXT = 200  # characters of the source kept on either side of a passage
_MOST_PUNCTUATION = 3
_MOSTLY = 0.5


def _punctuation(text: str, edge: int, step: int) -> str:
    """The marks that cling to a word, going outward from its edge."""
    outward = text[edge : edge + 4] if step > 0 else text[max(0, edge - 4) : edge][::-1]
    count = 0
    for mark in outward[:_MOST_PUNCTUATION]:
        if unicodedata.category(mark) not in ("Po", "Pi", "Pf", "Pe" if step > 0 else "Ps"):
            break
        count += 1
    joins_words = outward[count : count + 1].isalnum() and (step < 0 or outward[:1].isascii())
    return "" if joins_words else outward[:count]


def _offsets(finding: Finding, suspect: Analysis) -> list[list[int]]:
    """A passage's span in each text. Verbatim ones take in only the marks that both texts have."""
    match = finding.match
    sides = [(suspect, match.start, match.end)]
    sides += [(finding.source, match.source_start, match.source_end)] if finding.source else []
    spans = [[int(t.tokens.starts[a]), int(t.tokens.ends[b - 1])] for t, a, b in sides]
    for edge, step in ((0, -1), (1, 1)):
        marks = [_punctuation(s[0].excerpt.text, span[edge], step) for s, span in zip(sides, spans)]
        while match.verbatim and marks[0] != marks[-1]:
            marks = [each[: max(map(len, marks)) - 1] for each in marks]
        for span, each in zip(spans, marks):
            span[edge] += step * len(each)
    return spans


def _is_verbatim(finding: Finding, suspect: Analysis) -> bool:
    match = finding.match
    if match.verbatim or finding.source is None:
        return True
    copied = finding.source.tokens.hashes[match.source_start : match.source_end]
    return np.array_equal(suspect.tokens.hashes[match.start : match.end], copied)


def _passage(finding: Finding, suspect: Analysis) -> Passage:
    match, ours, hashes = finding.match, suspect.excerpt, suspect.tokens.hashes
    (start, end), *others = _offsets(finding, suspect)
    named = (finding.name or "").encode("utf-8", "surrogatepass")
    passage = Passage(
        start,
        end,
        ours.line_at(start),
        ours.line_at(end - 1),
        count_words(suspect.tokens.sizes[match.end] - suspect.tokens.sizes[match.start]),
        PROBABLE,
        page=ours.page_at(start),
        fingerprint=f"{hash_bytes(hashes[match.start : match.end].tobytes() + named):016x}",
    )
    if finding.source is None:
        return passage
    theirs, (first, last) = finding.source.excerpt, others[0]
    return replace(
        passage,
        kind=VERBATIM if _is_verbatim(finding, suspect) else REWORDED,
        source=finding.name,
        source_start=theirs.offset + first,
        source_end=theirs.offset + last,
        source_line=theirs.line_at(first),
        source_end_line=theirs.line_at(last - 1),
        source_page=theirs.page_at(first),
        source_text=theirs.text[first:last],
        source_before=theirs.text[max(0, first - _CONTEXT) : first],
        source_after=theirs.text[last : last + _CONTEXT],
    )


def _stretches(finding: Finding, kept: Array) -> Iterator[Finding]:
    """The parts of a finding where a mask over its tokens is true."""
    for start, end in zip(*runs(kept)):
        first = finding.match.start
        yield replace(finding, match=finding.match.cut(first + int(start), first + int(end)))


def _new_ones(
    findings: Sequence[Finding], suspect: Suspect, settings: CheckSettings, reasons: Array
) -> list[Finding]:
    """What the baseline has not accepted. Words that only accepted passages cover are excluded."""
    assert settings.baseline is not None
    tokens, fresh = suspect.analysis.tokens, []
    old = np.zeros(len(tokens), bool)
    for finding in findings:
        match = finding.match
        text = suspect.document.text[tokens.starts[match.start] : tokens.ends[match.end - 1]]
        accepted = settings.baseline.accepted(suspect.document.name, finding.name, text)
        if accepted is None or len(accepted) != len(match) or not accepted.any():
            fresh.append(finding)
            continue
        old[match.start : match.end] = True
        fresh += [
            part
            for part in _stretches(finding, ~accepted)
            if suspect.analysis.words(part.match.start, part.match.end) >= suspect.min_words
        ]
    for finding in fresh:
        old[finding.match.start : finding.match.end] = False
    reasons[old] = REASONS.index("baseline")
    return fresh


def _counted_ones(findings: Sequence[Finding], reasons: Array) -> list[Finding]:
    """Words that only excluded findings cover are excluded."""
    for finding in sorted(findings, key=lambda each: -each.reason):
        reasons[finding.match.start : finding.match.end] = finding.reason
    return [finding for finding in findings if not finding.reason]


def _excluded(suspect: Suspect, reasons: Array) -> Iterator[Excluded]:
    tokens, starts = suspect.analysis.tokens, np.flatnonzero(firsts(reasons)).tolist()
    for first, end in zip(starts, [*starts[1:], len(reasons)]):
        if reasons[first]:
            start = int(tokens.starts[first])
            words = count_words(tokens.sizes[end] - tokens.sizes[first])
            line = suspect.analysis.excerpt.line_at(start)
            yield Excluded(start, int(tokens.ends[end - 1]), line, words, REASONS[reasons[first]])


def _covered_weight(matches: Sequence[Match], sizes: Array) -> int:
    weight = reached = 0
    for match in sorted(matches):
        if match.end > reached:
            weight += int(sizes[match.end] - sizes[max(reached, match.start)])
            reached = match.end
    return weight


def _exclusion_notes(suspect: Suspect) -> list[Note]:
    share = np.count_nonzero(suspect.reasons) / max(1, len(suspect.reasons))
    if share <= _MOSTLY:
        return []
    reason = REASONS[int(np.bincount(suspect.reasons)[1:].argmax()) + 1]
    message = f"{share:.0%} of the words are excluded ({reason}). The score covers only the rest"
    return [Note("mostly-excluded", message)]


def score(
    suspect: Suspect,
    findings: Sequence[Finding],
    containment: float,
    settings: CheckSettings,
    notes: Sequence[Note] = (),
) -> Result:
    document, analysis, reasons = suspect.document, suspect.analysis, suspect.reasons.copy()
    if analysis.live is not None:
        live = analysis.live
        findings = [p for f in findings for p in _stretches(f, live[f.match.start : f.match.end])]
    findings = _counted_ones(findings, reasons)
    if settings.baseline:
        findings = _new_ones(findings, suspect, settings, reasons)
    sizes = analysis.tokens.sizes
    counted = int(np.diff(sizes)[reasons == 0].sum())

    def share(matches: Sequence[Match]) -> float:
        return max(round(_covered_weight(matches, sizes) / counted, 6), 1e-6) if matches else 0.0

    def shares(some: Sequence[Finding]) -> tuple[float, float, float]:
        """The whole score, its verbatim part and the rest. A filter's hits count as verbatim."""
        whole = share([each.match for each in some])
        copied = share([each.match for each in some if _is_verbatim(each, analysis)])
        return whole, copied, round(whole - copied, 6)

    by_source: dict[str, list[Finding]] = {}
    for finding in findings:
        if finding.name is not None:
            by_source.setdefault(finding.name, []).append(finding)
    sources = [Source(name, *shares(some)) for name, some in by_source.items()]
    passages = [_passage(finding, analysis) for finding in findings]
    passages.sort(key=lambda p: (p.start, -p.end, p.source or "", p.source_start or 0))
    if suspect.min_words < settings.min_words and not findings and not notes:
        shortest = f"the shortest passage ({settings.min_words} words)"
        notes = [
            Note("too-short", f"shorter than {shortest}, so only an identical source is found")
        ]
    total, verbatim, reworded = shares(findings)
    return Result(
        document.name,
        count_words(sizes[-1]),
        total,
        round(containment, 6),
        total > settings.threshold,
        tuple(sorted(sources, key=lambda each: (-each.score, each.source))),
        tuple(passages),
        (*document.notes, *disguise_notes(document.text), *_exclusion_notes(suspect), *notes),
        tuple(_excluded(suspect, reasons)),
        count_words(sizes[-1]) - count_words(counted),
        text=document.text,
        verbatim_score=verbatim,
        reworded_score=reworded,
    )


def too_short(what: object) -> Note:
    return Note("too-short", f"too short to check: it holds no {what}")
