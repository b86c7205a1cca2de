"""The methods of `compare`, side by side."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, TextIO

from plagcheck.report.output import write_rows
from plagcheck.report.style import Style, byte_size, harmless
from plagcheck.text.notes import counted

if TYPE_CHECKING:
    from plagcheck.study.comparison import MethodComparison

_HEADER = ("method", "containment", "Jaccard", "false positives", "CPU time", "memory")


def duration(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3), ("us", 1e-6), ("ns", 1e-9)):
        if seconds >= size or unit == "ns":
            amount = seconds / size
            break
    return f"{amount:,.{0 if amount >= 100 else 1 if amount >= 10 else 2}f} {unit}"


def table_lines(rows: Sequence[Sequence[str]], left: Sequence[bool]) -> list[str]:
    """Cells in columns, to the left where `left` says so and otherwise to the right."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    return [
        "  ".join(
            cell.ljust(width) if to_left else cell.rjust(width)
            for cell, width, to_left in zip(row, widths, left)
        ).rstrip()
        for row in rows
    ]


def _write_text(out: TextIO, comparison: MethodComparison, style: Style) -> None:
    for role, side in (("Source: ", comparison.source), ("Suspect:", comparison.suspect)):
        sizes = f"{len(side.ngrams):,} {comparison.spec}, {side.distinct:,} distinct"
        out.write(f"{role} {harmless(side.name)} ({sizes})\n")
    rows = [
        (
            *(trial.method, f"{trial.containment:.4f}", f"{trial.jaccard:.4f}"),
            *(f"{trial.false_positives:,}", duration(trial.seconds), byte_size(trial.bytes)),
        )
        for trial in comparison.trials
    ]
    header, *lines = table_lines([_HEADER, *rows], [True] + [False] * 5)
    out.write("\n".join(["", style.paint(header, "bold"), *lines, "", ""]))
    trials = {trial.method: trial for trial in comparison.trials}
    naive, counting = trials["naive"], trials["counting"]
    absent = len(comparison.suspect.ngrams) - naive.matches
    out.write(f"The source holds {naive.matches:,} of the suspect's n-grams.\n")
    if absent:
        out.write(
            f"Among the other {absent:,}, the counting filter made "
            f"{counted(counting.false_positives, 'false positive')}.\n"
            f"Theory expects {absent * counting.expected_fpr:,.1f}.\n"
        )
    for note in comparison.notes:
        out.write(f"{style.paint('Note:', 'yellow')} {harmless(note.message)}\n")


def write_comparison(out: TextIO, comparison: MethodComparison, format: str) -> None:
    """As JSON or CSV, each method is one record."""
    if format == "text":
        _write_text(out, comparison, Style.of(out))
        return
    shared = {
        "source": comparison.source.name,
        "suspect": comparison.suspect.name,
        "source_ngrams": len(comparison.source.ngrams),
        "suspect_ngrams": len(comparison.suspect.ngrams),
    }
    notes: object = [{"code": note.code, "message": note.message} for note in comparison.notes]
    if format == "csv":
        notes = " ".join(note.code for note in comparison.notes)
    write_rows(out, format, [asdict(t) | shared | {"notes": notes} for t in comparison.trials])
