"""The class of every command: help under headings, and wildcards in paths."""

from __future__ import annotations

from typing import Any

import click

from plagcheck.cli import globs

# A flag that is not listed here is one of the few that matter most, and is shown first.
HEADINGS = {
    "What counts": "exclude count template ignore-common min-words verbatim-only skip-self",
    "A class": "roster write-roster group-by author-field reports cases",
    "A repository": "baseline write-baseline files-from null",
    "Cleaning": "removed prefer",
    "Method": "model filter ngram unit fpr capacity bits counter-bits shard-size "
    "shingle hashes rows keep-stopwords keep-symbols language exact",
    "Reading files": "include ignore text-field against-field id-field encoding "
    "ocr ocr-language skip-errors",
    "Running": "format quiet jobs scheduler help",
}
_MAX_TERM_WIDTH = 22


def long_name(option: click.Parameter) -> str:
    """An option's name in HEADINGS and in a settings file, such as `min-words`."""
    return max(option.opts, key=len).lstrip("-")


class Command(click.Command):
    """`min_paths` is how many paths the command needs besides those of its options."""

    def __init__(self, *arguments: Any, min_paths: int = 1, **settings: Any):
        super().__init__(*arguments, **settings)
        self.min_paths = min_paths
        for parameter in self.params:
            if isinstance(parameter.type, click.Path):
                parameter.callback = parameter.callback or globs.expand

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if not ctx.resilient_parsing:
            args = globs.assign_paths(ctx, args, self.min_paths)
        return super().parse_args(ctx, args)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        rows = {}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (row := parameter.get_help_record(ctx)):
                # The --no- form of each switch and the range of each number are only clutter.
                rows[long_name(parameter)] = row[0].split(" / ")[0], row[1].split("  [x>")[0]
        sections = {
            heading: [rows.pop(name) for name in names.split() if name in rows]
            for heading, names in HEADINGS.items()
        }
        write_sections(formatter, {"Options": list(rows.values()), **sections})


def write_sections(
    formatter: click.HelpFormatter, sections: dict[str, list[tuple[str, str]]]
) -> None:
    """Write (term, description) rows under their headings, with one column width for all."""
    width = min(max(len(term) for rows in sections.values() for term, _ in rows), _MAX_TERM_WIDTH)
    for heading, rows in sections.items():
        if rows:
            with formatter.section(heading):
                formatter.write_dl([(term.ljust(width), text) for term, text in rows], width)
