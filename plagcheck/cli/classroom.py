"""The options that check and pairs have for a class: who the authors are, and a page for each."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import click

from plagcheck.cli import options
from plagcheck.errors import SettingError

if TYPE_CHECKING:
    from plagcheck.classroom.roster import Roster


@dataclass(frozen=True)
class Classroom:
    roster: Roster
    reports: str | None


def _require_folder(path: str) -> None:
    """Refuse an unusable --reports folder before the work is done."""
    nearest = os.path.abspath(path)
    while not os.path.lexists(nearest):
        nearest = os.path.dirname(nearest)
    if not os.path.isdir(nearest):
        raise SettingError(f"cannot write to {path}: {nearest} is a file. Give --reports a folder")
    given = click.get_current_context().params
    inputs = filter(os.path.isdir, (*given["paths"], *given["against"]))
    if os.path.isdir(path) and any(os.path.samefile(path, each) for each in inputs):
        raise SettingError(f"{path} is also an input. Give --reports a folder of its own")


def _classroom(values: dict[str, Any]) -> Classroom:
    from plagcheck.classroom.authors import RULES, author_pattern
    from plagcheck.classroom.roster import Roster

    rule, reports = values.pop("group_by"), values.pop("reports")
    if rule not in RULES:
        author_pattern(rule)
    if reports == "":
        raise SettingError("--reports takes the name of a folder")
    if reports:
        _require_folder(reports)
    return Classroom(Roster(rule, code=click.get_current_context().params["code"]), reports)


classroom_options = options.bundle(
    "classroom",
    _classroom,
    click.option(
        "--group-by",
        default="auto",
        metavar="RULE",
        help="Who wrote a file: auto (as course platforms name files), folder, none, "
        "or a regular expression.  [default: auto]",
    ),
    click.option(
        "--reports",
        type=click.Path(readable=False),
        metavar="DIR",
        help="Also write a page for each author, which names no classmate.",
    ),
)
