"""The command group, and the one place where exceptions become exit codes."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any, TextIO

import click

from plagcheck import __version__
from plagcheck.cli.command import write_sections
from plagcheck.cli.console import print_error
from plagcheck.cli.globs import expand
from plagcheck.errors import EXIT_ERROR, EXIT_INTERRUPTED, PlagcheckError, cause_of, is_closed_pipe

_HEADINGS = {
    "Find copied text": ("check", "pairs", "align"),
    "Teach a course": ("serve", "course"),
    "Keep an index of sources": ("build", "add", "remove", "info"),
    "Clean a data set": ("dupes", "similar", "decontaminate"),
    "Look inside": ("ingest", "compare", "study"),
}
COMMANDS = tuple(name for names in _HEADINGS.values() for name in names)
_EXIT_PIPE_CLOSED = 141


@contextmanager
def _ending_quietly(context: click.Context) -> Iterator[None]:
    """Give Ctrl-C and a closed pipe their own exit codes. Click's 1 would mean "flagged"."""
    try:
        yield
    except KeyboardInterrupt:
        context.exit(EXIT_INTERRUPTED)
    except OSError as error:
        if not is_closed_pipe(error):
            raise
        _drop(sys.stdout, sys.stderr)
        context.exit(_EXIT_PIPE_CLOSED)


class Commands(click.Group):
    """Imports a command only when it is used."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            from difflib import get_close_matches

            if not ctx.resilient_parsing and (near := get_close_matches(cmd_name, COMMANDS, 1)):
                ctx.fail(f"No such command {cmd_name!r}. Did you mean {near[0]!r}?")
            return None
        command: click.Command = import_module(f"plagcheck.cli.commands.{cmd_name}").command
        return command

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        def row(name: str) -> tuple[str, str]:
            command = self.get_command(ctx, name)
            return name, command.get_short_help_str() if command else ""

        sections = {heading: list(map(row, names)) for heading, names in _HEADINGS.items()}
        flags = [flag for each in self.get_params(ctx) if (flag := each.get_help_record(ctx))]
        write_sections(formatter, {**sections, "Options": flags})

    def main(self, *arguments: Any, **settings: Any) -> Any:
        """On Windows, Click would expand every argument as a glob, even that of `--include`."""
        return super().main(*arguments, **{**settings, "windows_expand_args": False})

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _ending_quietly(ctx):
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with _ending_quietly(ctx):
            return super().invoke(ctx)


@click.group("plagcheck", cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, "-V", "--version", message="plagcheck %(version)s")
@click.option(
    "--config",
    type=click.Path(readable=False),
    callback=expand,
    metavar="FILE",
    help="Read settings from this TOML file.",
)
@click.option("--no-config", is_flag=True, help="Read no settings file.")
@click.pass_context
def group(context: click.Context, config: str | None, no_config: bool) -> None:
    """Find copied and reworded text, offline, with the evidence.

    Exit 0: nothing flagged. Exit 1: something flagged. Exit 2: an error.

    \b
    Examples:
      plagcheck check essay.docx --against sources/
      plagcheck pairs essays/ -o report.html
    """
    from plagcheck.cli.config import defaults_for

    if name := context.invoked_subcommand:
        context.default_map = {name: defaults_for(context, name, config, no_config)}


def _drop(*streams: TextIO) -> None:
    """Keep Python's last flush from complaining about a stream that is gone."""
    for stream in streams:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _usage_message(error: click.UsageError) -> str:
    if isinstance(error, click.NoSuchOption) and error.option_name in ("--config", "--no-config"):
        return f"{error.option_name} goes before the command. See: plagcheck --help"
    where = error.ctx.command_path if error.ctx else "plagcheck"
    return f"{' '.join(error.format_message().split())} See: {where} --help"


def _run() -> int:
    try:
        return int(group.main(prog_name="plagcheck", standalone_mode=False) or 0)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
    except click.UsageError as error:
        print_error(_usage_message(error))
    except (click.Abort, KeyboardInterrupt):
        return EXIT_INTERRUPTED
    except (PlagcheckError, click.ClickException) as error:
        print_error(str(error))
    except MemoryError:
        print_error("out of memory. Use fewer --jobs, or split the input")
    except OSError as error:
        print_error(f"{error.filename or 'cannot write the output'}: {cause_of(error)}")
        _drop(sys.stdout)
    except Exception as error:
        if os.environ.get("PLAGCHECK_DEBUG"):
            import traceback

            traceback.print_exc()
        print_error(
            f"unexpected {type(error).__name__}: {cause_of(error)}. "
            "Please report it, with the output of a run with PLAGCHECK_DEBUG=1"
        )
    return EXIT_ERROR


def main() -> None:
    # A service or a scheduled job may start with these closed.
    sys.stdout = sys.stdout or open(os.devnull, "w")  # noqa: SIM115
    sys.stderr = sys.stderr or open(os.devnull, "w")  # noqa: SIM115
    try:
        code = _run()
    except OSError:  # the error itself could not be printed, and that must not exit 1
        _drop(sys.stdout, sys.stderr)
        code = EXIT_ERROR
    sys.exit(code)
