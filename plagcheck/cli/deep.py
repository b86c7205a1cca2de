"""The options that choose matching by meaning, and its model."""

from __future__ import annotations

import sys
from dataclasses import replace
from typing import TYPE_CHECKING

import click

from plagcheck.cli import options
from plagcheck.cli.console import print_status

if TYPE_CHECKING:
    from plagcheck.meaning.model import Model

model_option = click.option(
    "--model",
    type=click.Path(readable=False),
    metavar="PATH",
    help="A folder with the sentence model for --deep, so that nothing is downloaded.",
)


def opened_model(path: str | None) -> Model:
    """The model that --model names, or the default one. A download is announced even if quiet."""
    from plagcheck.meaning.model import open_model

    given = click.get_current_context().params
    model = open_model(path, print_status, sys.stderr.isatty() and not given.get("quiet"))
    return replace(model, threads=given.get("jobs"))


def chosen_model(deep: bool, path: str | None) -> Model | None:
    if not deep and options.is_typed("model"):
        raise click.UsageError("--model names the model for --deep. Add --deep.")
    return opened_model(path) if deep else None
