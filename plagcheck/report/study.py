"""The findings of experiments as tables, JSON Lines, CSV and files."""

from __future__ import annotations

import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any, TextIO

from plagcheck.report.comparison import duration, table_lines
from plagcheck.report.output import open_output, write_rows
from plagcheck.report.style import Style, byte_size, harmless
from plagcheck.study.catalog import EXPERIMENTS
from plagcheck.study.measurements import Column, Findings, Row, Table
from plagcheck.study.plots import can_plot, plot

_MAX_PROSE = 100


def rate(value: float) -> str:
    """Three significant digits, or two where the exponent needs the room."""
    if value >= 0.001:
        return f"{value:#.3g}"
    return f"{value:.{2 if value >= 1e-9 else 1}e}".replace("e-0", "e-") if value else "0"


_UNITS: dict[str, Callable[[Any], str]] = {
    "text": str,
    "count": "{:,.0f}".format,
    "power": lambda value: f"2^{value.bit_length() - 1}",
    "decimal": "{:,.1f}".format,
    "share": "{:.3f}".format,
    "percent": "{:z.2%}".format,
    "bytes": byte_size,
    "seconds": duration,
    "rate": rate,
    "target": lambda value: f"{value:g}".replace("e-0", "e-"),
    "measured": lambda value: rate(value) if value else "none",
    "mark": lambda value: "optimum" if value else "",
}


def _cell(row: Row, column: Column) -> str:
    value = row[column.key]
    if value is None:
        return "-"
    if column.unit == "interval":
        return f"{rate(row['fpr_low'])}..{rate(value)}" if row["fpr_low"] else f"< {rate(value)}"
    return _UNITS[column.unit](value)


def _table(table: Table, style: Style) -> list[str]:
    headings = [column.heading.split("\n") for column in table.columns]
    depth = max(map(len, headings))
    header = list(zip(*([""] * (depth - len(lines)) + lines for lines in headings)))
    cells = [[_cell(row, column) for column in table.columns] for row in table.rows]
    lines = table_lines([*header, *cells], [column.unit == "text" for column in table.columns])
    rule = style.paint("-" * max(map(len, lines)), "dim")
    head = [style.paint(line, "bold") for line in lines[:depth]]
    return [table.title, "", *head, rule, *lines[depth:], ""]


def write_tables(out: TextIO, name: str, summary: str, findings: Findings) -> None:
    style = Style.of(out)

    def wrap(text: str) -> list[str]:
        width = min(style.width, _MAX_PROSE)
        return textwrap.wrap(harmless(text), width, break_on_hyphens=False)

    lines = [style.paint(f"{name}: {summary}", "bold cyan"), *wrap(f"On {findings.subject}."), ""]
    for table in findings.tables:
        lines += _table(table, style) if table.columns else []
    for note in findings.notes:
        lines += wrap(note)
    out.write("\n".join([*lines, "", ""]))
    out.flush()


def records_of(name: str, findings: Findings) -> list[Row]:
    return [
        {"study": name, "table": table.name, **row}
        for table in findings.tables
        for row in table.rows
    ]


def save_findings(
    folder: Path, name: str, findings: Findings, require_writable: Callable[[str], None]
) -> None:
    """Write the first table to NAME.csv, the others to NAME-TABLE.csv, and the plot to NAME.png."""
    tables = {
        str(folder / (f"{name}-{table.name}.csv" if at else f"{name}.csv")): table
        for at, table in enumerate(findings.tables)
    }
    for path in (*tables, image := str(folder / f"{name}.png")):
        require_writable(path)
    for path, table in tables.items():
        with open_output(path) as out:
            write_rows(out, "csv", table.rows)
    if can_plot():
        with open_output(image) as out:
            out.buffer.write(plot(EXPERIMENTS[name], findings))
