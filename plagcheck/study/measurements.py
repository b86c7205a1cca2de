"""What an experiment returns: rows of figures, and a description of how to plot them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

Row: TypeAlias = Mapping[str, Any]
Unit: TypeAlias = Literal[
    "text", "count", "power", "decimal", "share", "percent", "bytes", "seconds", "rate",
    "target", "measured", "interval", "mark",
]  # fmt: skip
# line: the theory. points: measured. joined: measured, with no theory to lie on.
# hollow: implied by a filter's fill. star: an optimum. band: from `low` to `high`.
# bars: a histogram, with `x` at the middle of each bar. upright: a vertical line at each `x`.
Look: TypeAlias = Literal["line", "points", "joined", "hollow", "star", "band", "bars", "upright"]
Scale: TypeAlias = Literal["linear", "log", "log2"]


@dataclass(frozen=True)
class Column:
    """A key of the rows as a terminal shows it. JSON and CSV carry every key."""

    key: str
    heading: str
    unit: Unit = "count"


@dataclass(frozen=True)
class Table:
    """A table with no columns is too long for a terminal, and goes only to JSON and CSV."""

    name: str
    title: str
    columns: Sequence[Column]
    rows: Sequence[Row]


@dataclass(frozen=True)
class Series:
    """Series with the same `colour` belong together; None is grey. `low` to `high` is an error."""

    look: Look
    x: Sequence[float]
    y: Sequence[float]
    label: str = ""
    colour: int | None = 0
    low: Sequence[float] = ()
    high: Sequence[float] = ()


@dataclass(frozen=True)
class Axis:
    """`ticks` are labels for 0, 1, 2 and so on, in place of the numbers."""

    label: str
    scale: Scale = "linear"
    limits: tuple[float, float] | None = None
    ticks: Sequence[str] = ()


@dataclass(frozen=True)
class Panel:
    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]


@dataclass(frozen=True)
class Findings:
    """`subject` says what was measured on, including any part of the input that was left out."""

    subject: str
    tables: Sequence[Table]
    panels: Sequence[Panel]
    notes: Sequence[str] = ()


def values(rows: Sequence[Row], key: str, scale: float = 1) -> list[float]:
    return [row[key] * scale for row in rows]
