"""Contaminated records, and the summary of what a cleaning kept and removed."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import TYPE_CHECKING, TextIO, TypeVar

from plagcheck.datasets.against import fields_line
from plagcheck.datasets.outputs import Counts, Destinations
from plagcheck.readers.reading import ReadLog
from plagcheck.report.output import write_csv, write_json
from plagcheck.report.style import Style, clip, harmless, one_line, percent
from plagcheck.text.notes import counted

if TYPE_CHECKING:  # `dupes` uses this module too, and need not load these.
    from plagcheck.datasets.decontamination import Decontamination
    from plagcheck.datasets.screening import Hit

_FINDINGS_SHOWN, _EVIDENCE_LINES = 10, 5
HitOrCut = TypeVar("HitOrCut")


def hit_keys(reworded: bool) -> list[str]:
    from plagcheck.datasets.screening import Hit

    keys = list(Hit.__annotations__)
    return keys if reworded else keys[: keys.index("kind")]


def write_findings(
    out: TextIO, findings: Iterator[HitOrCut], keys: Sequence[str], format: str
) -> tuple[list[HitOrCut], int]:
    """Write hits or cuts as JSON or CSV. For text, return the first and the number of the rest."""
    if format == "text":
        return list(islice(findings, _FINDINGS_SHOWN)), sum(1 for _ in findings)
    rows = ({key: getattr(each, key) for key in keys} for each in findings)
    if format == "csv":
        first = list(islice(rows, 1))  # An error at the start must not leave a header behind.
        write_csv(out, list(keys), (tuple(r.values()) for r in chain(first, rows)))
    for row in rows:
        write_json(out, row)
    return [], 0


def show_findings(out: TextIO, rows: Sequence[tuple[str, ...]], more: int, noun: str) -> None:
    """Each row has a record's name, what was found in it, and the lines of evidence."""
    style = Style.of(out)
    for name, finding, *lines in rows:
        out.write(f"{style.paint(harmless(name), 'bold')} {harmless(finding)}\n")
        for line in lines:
            out.write(style.paint(f"  {clip(line, style.width - 2)}", "dim") + "\n")
    if more:
        out.write(f"{counted(more, noun)} not shown. For all, pass --format csv.\n")
    out.write("\n" if rows else "")


def _labelled(label: str, text: str, width: int) -> list[str]:
    """A text on a few lines. A long one keeps its end, where a question's point is."""
    text, room = one_line(text), (_EVIDENCE_LINES - 1) * (width - len(label))
    if len(text) > room + 5:
        text = f"{text[: room // 2]} ... {text[-room // 2 :]}"
    return textwrap.wrap(text, width, initial_indent=label, subsequent_indent=" " * len(label))


def show_hits(out: TextIO, hits: list[Hit], more: int, with_items: bool) -> None:
    rows, width = [], max(Style.of(out).width - 2, 20)
    for hit in hits:
        item, lines = f"{hit.item_field} in {hit.item}", [one_line(hit.text)]
        if with_items:
            lines = _labelled("record: ", hit.text, width)
            lines += _labelled("item:   ", hit.item_text, width)
        finding = f"holds {item}, {hit.kind} (score {hit.score:.2f})"
        if hit.coverage is not None:
            finding = f"holds {percent(hit.coverage)} of {item}"
        rows.append((hit.document, finding, *lines))
    show_findings(out, rows, more, "more hit")


def outcome_lines(counts: Counts, destinations: Destinations, fault: str) -> list[str]:
    """`fault` is what the removed records are, such as "contaminated"."""
    total = counted(counts.kept + counts.removed, "record")
    if not (destinations.paths and counts.is_written):
        return [f"{total}: {counts.removed:,} {fault}, {counts.kept:,} not."]
    kept, removed = (
        f" (in {'standard output' if path == '-' else path})" if path else ""
        for path in (destinations.kept, destinations.removed)
    )
    return [f"{total}: {counts.kept:,} kept{kept}, {counts.removed:,} removed as {fault}{removed}."]


def contamination_summary(run: Decontamination, destinations: Destinations) -> list[str]:
    counts, lines = run.counts, []
    for number, source in enumerate(run.benchmark.sources):
        if source.fields:
            lines.append(fields_line(source.name, source.fields))
        leaked, by_field = len(counts.items_of(source.name)), counts.leaked[source.name]
        each = ", ".join(f"{f} {len(by_field[f]):,}" for f in source.fields if f in by_field)
        share = percent(leaked / source.items) + (f"; {each}" if each else "")
        lines.append(
            f"{source.name}: {leaked:,} of {counted(source.items, 'item')} leaked ({share})."
        )
        if source.too_short:
            lines[-1] += f" Too short or too common to look for: {source.too_short:,}."
        if run.rewordings and (left := source.items - run.rewordings.sought[number]):
            lines[-1] += f" Not looked for in other words: {left:,}."
    lines += outcome_lines(counts, destinations, "contaminated")
    if counts.reworded:
        lines.append(
            f"Of those, {counts.reworded:,} only in other words. A question that is written to the "
            "same pattern can pass for one, so read some."
        )
    if counts.malformed:
        lines.append(f"{counted(counts.malformed, 'malformed record')} could not be checked")
        if counts.is_written and destinations.removed:
            lines[-1] += ", and went with the removed ones"
        elif counts.is_written and destinations.kept:
            lines[-1] += ", and stayed out. To have them, pass --removed FILE"
        lines[-1] += "."
    if counts.removed and not destinations.paths:
        lines.append("To write the clean ones, pass --keep OUT.")
    return lines


def duplicates_summary(
    fields: Sequence[str], counts: Counts, destinations: Destinations, log: ReadLog
) -> list[str]:
    lines = [f"Fields compared: {', '.join(fields)}."] if fields else []
    lines += outcome_lines(counts, destinations, "near-duplicates")
    if counts.is_written and destinations.kept and log.failures:
        lines.append("Records that could not be compared went with the kept ones.")
    return lines
