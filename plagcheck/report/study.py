"""The findings of experiments as tables, JSON Lines, CSV and files."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

from plagcheck.errors import PlagcheckError, cause_of
from plagcheck.report.comparison import duration, table_lines
from plagcheck.report.output import open_output, write_csv, write_json
from plagcheck.report.style import Style, byte_size, harmless

if TYPE_CHECKING:
    from plagcheck.study.measurements import Column, Findings, Row, Table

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


def write_records(out: TextIO, records: Sequence[Row], format: str) -> None:
    """In CSV, rows of different tables share one header, and leave the others' cells empty."""
    if format == "json":
        for record in records:
            write_json(out, record)
    elif records:
        keys = list(dict.fromkeys(key for record in records for key in record))
        write_csv(out, keys, ([record.get(key) for key in keys] for record in records))


def csv_files(folder: Path, name: str, findings: Findings) -> Mapping[Path, Table]:
    """The first table goes to NAME.csv, and the others to NAME-TABLE.csv."""
    return {
        folder / (f"{name}-{table.name}.csv" if at else f"{name}.csv"): table
        for at, table in enumerate(findings.tables)
    }


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise PlagcheckError(
            f"cannot make the folder {folder}: {cause_of(error)}. Give another to --out"
        ) from error


def save_table(path: Path, table: Table) -> None:
    with open_output(str(path)) as out:
        write_records(out, table.rows, "csv")


def save_image(path: Path, image: bytes) -> None:
    with open_output(str(path)) as out:
        out.buffer.write(image)
