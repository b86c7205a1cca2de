"""plagcheck study"""

from __future__ import annotations

import os
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from plagcheck.cli import console, options
from plagcheck.cli.command import Command
from plagcheck.cli.running import SKIP_ERRORS, Output, Run, run_options
from plagcheck.errors import EXIT_ERROR, SettingError, no_input_error
from plagcheck.extras import how_to_install
from plagcheck.study.catalog import EXPERIMENTS, run_experiment

if TYPE_CHECKING:
    from plagcheck.study.material import Material
    from plagcheck.study.measurements import Row
    from plagcheck.text.ngrams import NgramSpec

_LISTED = "\n".join(f"  {name:<17} {summary}" for name, summary in EXPERIMENTS.items())
_HELP = f"""Measure the structures against their theory, on your text or on generated text.

\b
NAME is `all`, or one of:
{_LISTED}

\b
Examples:
  plagcheck study structures book.txt --ngram 6
  plagcheck study all corpus/ --out results
"""


def _material(paths: tuple[str, ...], spec: NgramSpec, seed: int, run: Run) -> Material:
    from plagcheck.readers.reading import read_inputs
    from plagcheck.study.generated import generated_documents
    from plagcheck.study.material import Material

    if not paths:
        return Material.of("generated text", generated_documents(seed), spec)
    name = "standard input" if paths[0] == "-" else paths[0]
    if len(paths) > 1:
        name += f" and {len(paths) - 1:,} more"
    return Material.of(name, run.log.sift(read_inputs(paths, run.reading)), spec)


def _require_writable(output: Output, path: str) -> None:
    options.require_not_input(path)
    if output.path and os.path.realpath(path) == os.path.realpath(output.path):
        raise SettingError(f"--out and --output would both write {path}. Change one of them")


@click.command(
    "study",
    cls=Command,
    min_paths=2,
    help=_HELP,
    short_help="Measure the structures against their theory.",
)
@click.argument("name", metavar="NAME", type=click.Choice([*EXPERIMENTS, "all"]))
@options.paths("[PATH]...", required=False)
@options.value("--out", "DIR", "Write CSV and PNG files here.", type=click.Path(path_type=Path))
@options.value(
    "--seed", "N", "The same seed gives the same rows, but for timings.", 0, type=click.IntRange(0)
)
@options.ngrams
@run_options(SKIP_ERRORS)
def command(
    name: str, paths: tuple[str, ...], out: Path | None, seed: int, spec: NgramSpec, run: Run
) -> int:
    from plagcheck.report import study as report
    from plagcheck.report.output import make_folder, write_rows
    from plagcheck.study.material import TooLittleTextError
    from plagcheck.study.plots import can_plot

    material, output = _material(paths, spec, seed, run), run.output
    run.print_log()
    if not material.texts:
        if run.log.failures:
            return EXIT_ERROR
        raise no_input_error(paths)
    if out:
        make_folder(out, "--out")
    names, done = list(EXPERIMENTS) if name == "all" else [name], 0
    records: list[Row] = []
    with output.open() as stream:
        for each in names:
            try:
                findings = run_experiment(each, material, seed)
            except TooLittleTextError as error:
                if name != "all":
                    raise TooLittleTextError(f"{each} {error}") from error
                console.print_error(f"{each} {error}")
                continue
            done += 1
            if output.format == "text":
                report.write_tables(stream, each, EXPERIMENTS[each], findings)
            else:
                records += report.records_of(each, findings)
            if output.format != "text" or output.path:
                run.say(f"{each}: measured on {findings.subject}.")
            if out:
                report.save_findings(out, each, findings, partial(_require_writable, output))
        write_rows(stream, output.format, records)
        if not done:  # raised here, so that an older --output file stays
            raise TooLittleTextError(f"{material.name} is too small for every experiment")
    if out:
        run.say(f"Wrote CSV{' and PNG' * can_plot()} files to {out}")
        if not can_plot():
            run.warn(f"no plots, since Matplotlib is not installed. {how_to_install('plot')}")
    return run.exit_code() if done == len(names) else EXIT_ERROR
