"""The paragraphs that were cut from a data set, and the summary of that run."""

from __future__ import annotations

from typing import TextIO

from plagcheck.datasets.outputs import Destinations
from plagcheck.datasets.paragraphs.cutting import Cut, ParagraphCutting
from plagcheck.datasets.paragraphs.splitting import NGRAM_WORDS
from plagcheck.report.datasets import outcome_lines, show_findings
from plagcheck.report.style import one_line, percent
from plagcheck.text.notes import counted

_SHORT_WORDS, _USUAL_WORDS = range(NGRAM_WORDS, 120), 30


def _finding(cut: Cut) -> str:
    if cut.emptied and cut.seen == 1:
        return f"is removed, as all of it was seen before. From {cut.field}:"
    return f"has a paragraph in {cut.field}, {percent(cut.seen)} seen before"


def show_cuts(out: TextIO, cuts: list[Cut], more: int) -> None:
    rows = [(cut.document, _finding(cut), one_line(cut.text)) for cut in cuts]
    show_findings(out, rows, more, "more cut")


def _odds(chance: float) -> str:
    if chance < 1e-9:
        return "1 in a billion"
    return f"1 in {float(f'{1 / chance:.2g}'):,.0f}" if chance < 0.1 else percent(chance)


def _paragraph_lines(work: ParagraphCutting) -> list[str]:
    counts = work.counts
    lines = [f"Fields read: {', '.join(work.fields)}."] if work.fields else []
    lines.append(
        f"{counted(counts.paragraphs, 'paragraph')} of {NGRAM_WORDS} words or more: "
        f"{counts.cuts:,} seen before."
    )
    if counts.shortened:
        lines[-1] += f" Cutting them shortens {counted(counts.shortened, 'record')}."
    reasons = {"in or beside code": counts.in_code, "all of a field": counts.last_paragraphs}
    if spared := [f"{count:,} {reason}" for reason, count in reasons.items() if count]:
        lines.append(f"Other repeated paragraphs, which stay: {', '.join(spared)}.")
    return lines


def summary(work: ParagraphCutting, destinations: Destinations) -> list[str]:
    counts = work.counts
    has_text = counts.examples < counts.kept + counts.removed
    lines = _paragraph_lines(work) if has_text else []
    if counts.examples:
        lines += [
            f"Chats and other examples are kept whole or removed whole: {counts.examples:,}, "
            f"with {counted(counts.repeated_examples, 'exact repeat')}.",
            "To cut from one of their fields, name it with --text-field. "
            "For near-duplicates, leave out --paragraphs.",
        ]
    lines += outcome_lines(counts, destinations, "wholly repeated")
    chances = {words: work.wrong_cut_chance(words - NGRAM_WORDS + 1) for words in _SHORT_WORDS}
    if has_text:
        lines.append(
            f"Chance of wrongly cutting a paragraph: at most {_odds(max(chances.values()))}. "
            f"At {_USUAL_WORDS} words: at most {_odds(chances[_USUAL_WORDS])}."
        )
    added, megabytes = counted(work.seen.added, "new n-gram"), work.seen.nbytes / 1e6
    lines.append(f"Filter: {added}, {megabytes:,.1f} MB.")
    if counts.malformed and counts.is_written and destinations.kept:
        lines.append(f"{counted(counts.malformed, 'malformed record')} went with the kept ones.")
    if counts.cuts + counts.removed and not destinations.paths:
        lines.append("To write the records without the repeats, pass --keep OUT.")
    return lines


def capacity_warning(work: ParagraphCutting) -> str | None:
    capacity, added = work.settings.capacity, work.seen.added
    if capacity is None or added <= capacity:
        return None
    return (
        f"the input has {added:,} distinct n-grams, more than --capacity {capacity:,}. "
        "The filter grew, since an overfull one would cut new text"
    )
