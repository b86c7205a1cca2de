"""plagcheck course"""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import click

import plagcheck
from plagcheck.cli import console, options
from plagcheck.cli.command import Command
from plagcheck.cli.detection import reports
from plagcheck.cli.running import JOBS, SKIP_ERRORS, model_if
from plagcheck.errors import EXIT_CLEAN, EXIT_ERROR, EXIT_FLAGGED, SettingError
from plagcheck.report.style import harmless
from plagcheck.text.notes import counted

_FORMATS = ("text", "json", "csv", "html")
_COURSE = click.argument("folder", metavar="COURSE", type=options.PLACE)
_QUIET = options.switch("-q", "--quiet", help="No progress or warnings.")


def _jobs(given: int | None) -> int:
    from plagcheck.parallel.workers import available_cores

    return given or available_cores()


@click.group("course", short_help="Keep a term's hand-ins, cases and decisions.")
def command() -> None:
    """Keep a term's hand-ins, cases and decisions in a folder, COURSE.

    \b
    Examples:
      plagcheck course add history "Essay 1" download.zip --against readings/
      plagcheck course check history
      plagcheck course decide history 3f9a0c dismiss --note "Worked as a pair"
    """


@command.command("add", cls=Command, min_paths=3, short_help="Add hand-ins to an assignment.")
@_COURSE
@click.argument("assignment")
@options.paths(required=False)
@options.value(
    "--against", "CORPUS", "The readings; repeat for more.", type=options.PATH, multiple=True
)
@options.value(
    "--template", "PATH", "The task sheet or starter code.", type=options.PATH, multiple=True
)
@click.option("--code/--no-code", default=None, help="Compare the hand-ins as programs.")
@click.option(
    "--ocr/--no-ocr", default=None, help="Read pictures and scanned pages, with Tesseract."
)
@options.value("--ocr-language", "CODE", "Their language, such as deu or eng+fra.", "eng")
@options.value("--roster", "FILE", "A table that says who wrote each file.", type=options.PATH)
@options.switch("--earlier", help="PATH is another year's work or another course: only a source.")
@JOBS
@SKIP_ERRORS
@_QUIET
def add(
    folder: str,
    assignment: str,
    paths: tuple[str, ...],
    skip_errors: bool,
    quiet: bool,
    jobs: int | None,
    **chosen: Any,
) -> int:
    """Copy what is new into the course, which is made if need be. Settings are remembered."""
    from plagcheck.course.adding import listed
    from plagcheck.course.course import PARTLY
    from plagcheck.readers.reading import ReadLog

    if not (
        paths
        or chosen["against"]
        or chosen["template"]
        or {chosen["code"], chosen["ocr"]} != {None}
    ):
        raise click.UsageError("Name the hand-ins to add.")
    course = plagcheck.Course(folder, create=True)
    with console.progress(quiet) as progress:
        added = course.add(assignment, paths, jobs=_jobs(jobs), progress=progress, **chosen)
    own = next(each for each in course.assignments() if each.id == added.assignment)
    problems = course.unread(own.name, jobs=_jobs(jobs)).values()
    unread = [*added.unread, *(each for each in problems if each.code != PARTLY)]
    warnings: list[Any] = [*added.warnings, *(each for each in problems if each.code == PARTLY)]
    if own.has_programs and own.code is None:
        unread, warnings = added.unread, ["these look like programs. To compare them, add --code"]
    console.print_log(ReadLog(unread, added.skipped, warnings), quiet)
    kinds = {"new": added.new, "resubmitted": added.resubmitted, "extended": added.extended}
    kinds["unchanged"] = added.unchanged
    parts = [f"{len(names):,} {kind}" for kind, names in kinds.items() if names]
    parts += [counted(len(added.material), "file") + " of the course's own"] * bool(added.material)
    click.echo(
        harmless(f"{own.name}: {', '.join(parts) or ('nothing new' if paths else 'saved')}.")
    )
    for kind in "new", "resubmitted", "extended":
        if kinds[kind] and not quiet:
            click.echo(harmless(f"  {kind.capitalize()}: {listed(kinds[kind])}"))
    return EXIT_ERROR if unread and not skip_errors else EXIT_CLEAN


@command.command("check", cls=Command, short_help="Check an assignment, or all of them.")
@_COURSE
@click.argument("assignment", required=False)
@options.switch("--deep", help="Also find paraphrases and translations, by meaning.")
@options.model
@options.value(
    "-o --output", "FILE", "Write to a file, in the format of its extension.", type=options.PLACE
)
@options.value("--format", "NAME", "One of text, json, csv or html.", type=click.Choice(_FORMATS))
@reports
@JOBS
@SKIP_ERRORS
@_QUIET
def check(
    folder: str,
    assignment: str | None,
    deep: bool,
    model: str | None,
    output: str | None,
    format: str | None,
    reports: str | None,
    jobs: int | None,
    skip_errors: bool,
    quiet: bool,
) -> int:
    """Compare each assignment within itself, and with its readings, the others and earlier years.

    Exit 1: a flagged case is not dismissed.
    """
    from plagcheck.api.report import choose_format
    from plagcheck.readers.overwriting import require_pages_folder
    from plagcheck.readers.reading import ReadLog

    course = plagcheck.Course(folder)
    # A check uses up what is new, so an output that cannot be written is refused first.
    format = choose_format(output, format, _FORMATS, [folder])
    if reports is not None:
        require_pages_folder(reports, [folder])
    for path in filter(None, (output, reports)):
        if Path(path).resolve().is_relative_to(course.folder.resolve()):
            raise SettingError(
                f"{path} lies in the course, where forget would miss it. Write outside it"
            )
    with console.progress(quiet) as progress:
        report = course.check(
            assignment, deep=deep, model=model_if(deep, model), jobs=_jobs(jobs), progress=progress
        )
    report.write(output, format)
    if output or format != "text":
        warnings = [f"{each.name}: {note}" for each in report.assignments for note in each.warnings]
        console.print_log(ReadLog(report.unread, [], [*warnings]), quiet)
    if reports:
        pages = counted(len(report.write_pages(reports)), "page")
        if not quiet:
            console.print_status(f"Wrote {pages} to {reports}, one for each student.")
    return (EXIT_FLAGGED if report.flagged else EXIT_CLEAN) if skip_errors else report.exit_code


@command.command("decide", cls=Command, short_help="Dismiss, confirm or reopen a case.")
@_COURSE
@click.argument("case", metavar="CASE_ID")
@click.argument("action", type=click.Choice(["dismiss", "confirm", "reopen"]))
@options.value("--note", "TEXT", "Why, for the record.")
def decide(folder: str, case: str, action: str, note: str | None) -> None:
    """Record a decision. It holds until the two share new text."""
    record = plagcheck.Course(folder).decide(case, action, note)
    state = (record.decision or "reopened").capitalize()
    click.echo(harmless(f"{state}: {record.a} and {record.b}, in {record.assignment}."))


@command.command("forget", cls=Command, short_help="Erase a student.")
@_COURSE
@click.argument("name")
@click.option("--yes", is_flag=True, help="Do not ask.")
def forget(folder: str, name: str, yes: bool) -> int:
    """Erase a student's name, files, cases and decisions from the course, for good."""
    course = plagcheck.Course(folder)
    student = course.student(name)
    files = counted(sum(each.student_name == student for each in course.files()), "file")
    try:
        question = harmless(f"Erase {student}, with {files} and every case?")
        is_sure = yes or (sys.stdin is not None and click.confirm(question, err=True))
    except click.Abort:
        is_sure = False
    if not is_sure:
        raise SettingError("nothing was erased. To erase without being asked, add --yes")
    course.forget(student)
    click.echo(harmless(f"Erased {student}, with {files}. Backups and reports are not changed."))
    if similar := course.similar_names(student):
        console.print_warning(f"the course still has {', '.join(similar)}, who may be the same")
    return EXIT_CLEAN
