"""plagcheck study"""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

import click

from plagcheck.cli import console, options
from plagcheck.errors import SettingError
from plagcheck.extras import how_to_install
from plagcheck.study.catalog import EXPERIMENTS

if TYPE_CHECKING:
    from plagcheck.readers.document import ReadOptions
    from plagcheck.readers.reading import ReadLog
    from plagcheck.study.material import Material
    from plagcheck.study.measurements import Findings, Row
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


def _material(
    paths: tuple[str, ...], spec: NgramSpec, seed: int, reading: ReadOptions, log: ReadLog
) -> Material:
    from plagcheck.readers.reading import read_inputs
    from plagcheck.study.generated import generated_documents
    from plagcheck.study.material import Material

    if not paths:
        return Material.of("generated text", generated_documents(seed), spec)
    name = "standard input" if paths[0] == "-" else paths[0]
    if len(paths) > 1:
        name += f" and {len(paths) - 1:,} more"
    return Material.of(name, log.sift(read_inputs(paths, reading)), spec)


def _save(folder: Path, name: str, findings: Findings, output: options.Output) -> None:
    from plagcheck.report.study import csv_files, save_image, save_table
    from plagcheck.study.plots import can_plot, plot

    tables, image = csv_files(folder, name, findings), folder / f"{name}.png"
    for path in (*tables, image):
        options.require_not_input(str(path))
        if output.path and os.path.realpath(path) == os.path.realpath(output.path):
            raise SettingError(f"--out and --output would both write {path}. Change one of them")
    for path, table in tables.items():
        save_table(path, table)
    if can_plot():
        save_image(image, plot(EXPERIMENTS[name], findings))


@click.command("study", help=_HELP, short_help="Measure the structures against their theory.")
@click.argument("name", metavar="NAME", type=click.Choice([*EXPERIMENTS, "all"]))
@click.argument("paths", metavar="[PATH]...", nargs=-1, type=options.PATH)
@click.option(
    "--out", type=click.Path(path_type=Path), metavar="DIR", help="Write CSV and PNG files here."
)
@click.option(
    "--seed",
    type=click.IntRange(0),
    default=0,
    metavar="N",
    help="The same seed gives the same rows, but for timings.  [default: 0]",
)
@options.ngram_options
@options.reading_options
@options.output_options()
@options.skip_errors_option
def command(
    name: str,
    paths: tuple[str, ...],
    out: Path | None,
    seed: int,
    ngram: int,
    unit: str,
    reading: ReadOptions,
    output: options.Output,
    skip_errors: bool,
) -> int:
    from plagcheck.readers.reading import ReadLog
    from plagcheck.report import study as report
    from plagcheck.study.catalog import run_experiment
    from plagcheck.study.material import TooLittleTextError
    from plagcheck.study.plots import can_plot
    from plagcheck.text.ngrams import NgramSpec

    log = ReadLog()
    material = _material(paths, NgramSpec(ngram, unit), seed, reading, log)
    console.print_log(log, output.quiet)
    if not material.texts:
        if log.failures:
            return console.EXIT_ERROR
        raise options.no_documents(paths)
    if out:
        report.make_folder(out)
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
            if not output.quiet and (output.format != "text" or output.path):
                console.print_status(f"{each}: measured on {findings.subject}.")
            if out:
                _save(out, each, findings, output)
        report.write_records(stream, records, output.format)
        if not done:  # raised here, so that an older --output file stays
            raise TooLittleTextError(f"{material.name} is too small for every experiment")
    if out and not output.quiet:
        console.print_status(f"Wrote CSV{' and PNG' * can_plot()} files to {out}")
        if not can_plot():
            console.print_warning(
                f"no plots, since Matplotlib is not installed. {how_to_install('plot')}"
            )
    return console.exit_code(log, skip_errors) if done == len(names) else console.EXIT_ERROR
