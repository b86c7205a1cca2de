"""What the evidence of a long work adds: the text from its author's own work, and its chapters."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from plagcheck.detect.result import Result
from plagcheck.report.findings import (
    MAX_SHORT_WORDS,
    ReportedFinding,
    group_findings,
    is_minor,
    ranked_findings,
)
from plagcheck.report.style import cells, clip, harmless, percent
from plagcheck.report.terminal.passages import finding_lines
from plagcheck.report.terminal.view import TerminalView
from plagcheck.report.wording import place
from plagcheck.text.notes import counted

_MAX_FINDINGS, _MAX_OWN_FINDINGS, _MAX_OWN_SOURCES = 20, 3, 10
_MIN_TITLE_WIDTH = 12


def _listed(
    view: TerminalView, result: Result, shown: Sequence[ReportedFinding], names: Mapping[str, str]
) -> Iterator[str]:
    for at, finding in enumerate(shown):
        yield from [""] * (view.everything and at > 0)
        yield from finding_lines(view, result, finding, names)


def ranked_lines(view: TerminalView, result: Result, names: Mapping[str, str]) -> Iterator[str]:
    """The findings that caused the flag, and then the strongest of the others."""
    findings = ranked_findings(result)
    major = [each for each in findings if not is_minor(each, result)]
    listed = major or findings * result.flagged
    if len(listed) > _MAX_FINDINGS and result.words <= MAX_SHORT_WORDS:
        longest = sorted(listed, key=lambda each: -each.main.words)[:_MAX_FINDINGS]
        listed = [each for each in listed if each in longest]
    shown = findings if view.everything else listed[:_MAX_FINDINGS]
    yield from _listed(view, result, shown, names) if findings else ["    none from others"]
    if hidden := len(findings) - len(shown):
        rest = (
            f"and {counted(hidden, 'shorter one')}"
            if shown
            else f"only {counted(hidden, 'short one')}"
        )
        yield f"    {rest}. Show all with --passages"


def own_lines(view: TerminalView, result: Result, names: Mapping[str, str]) -> Iterator[str]:
    """Each work with its share, and the longest passages. Other sources that have one are named."""
    if not (own := result.own) or not own.passages:
        return
    yield from ("", view.style.paint("From the author's own work, which flags no one", "bold"))
    sources = own.sources if view.everything else own.sources[:_MAX_OWN_SOURCES]
    yield from (f"  {percent(each.score):>5}  {harmless(each.source)}" for each in sources)
    yield from [f"    and {len(own.sources) - len(sources):,} more"] * (sources != own.sources)
    findings = sorted(group_findings(own.passages), key=lambda finding: -finding.main.words)
    shown = findings if view.everything else findings[:_MAX_OWN_FINDINGS]
    for finding in shown:
        yield from [""] * (view.everything or finding is shown[0])
        yield from finding_lines(view, result, finding, names)
        start, end = finding.span
        others = (each for each in own.elsewhere if each.start < end and start < each.end)
        places = [place(p.source, p.source_line, p.source_page) for p in others if p.source]
        if places:
            yield from view.paragraph(
                f"another source has it too: {', '.join(places)}", 6, "yellow"
            )
    if hidden := len(findings) - len(shown):
        yield f"    and {counted(hidden, 'shorter one')}. Show all with --passages"


def chapter_lines(view: TerminalView, result: Result) -> Iterator[str]:
    if not (chapters := result.chapters):
        return
    rows = [["page" if chapters[0].page else "", "words", "shared", "own work" * bool(result.own)]]
    for each in chapters:
        own = f"{each.own_words:,}" * bool(result.own)
        rows.append([str(each.page or ""), f"{each.words:,}", f"{each.shared_words:,}", own])
    widths = [max(map(len, column)) for column in zip(*rows)]
    numbers = ["".join(f"  {cell:>{n}}" for cell, n in zip(row, widths) if n) for row in rows]
    room = max(_MIN_TITLE_WIDTH, view.style.width - len(numbers[0]))
    titles = ["  Chapters", *(clip(f"    {harmless(each.title)}", room) for each in chapters)]
    width = max(map(cells, titles))
    yield ""
    for at, (title, right) in enumerate(zip(titles, numbers)):
        yield (
            title + " " * (width - cells(title)) + (right if at else view.style.paint(right, "dim"))
        )
