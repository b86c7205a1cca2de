"""The options that several commands share. Each is defined here once."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator
from typing import Any

import click

Callback = Callable[..., Any]
Decorator = Callable[[Callback], Callback]
DEFAULT_INDEX = "index.plag"
PATH = click.Path(readable=False, allow_dash=True)
"""The type of every input. Its wildcards are expanded, and no output may replace it."""
PLACE = click.Path(readable=False)
"""The type of a path that is taken exactly as it is written, such as one to write to."""


def bundle(name: str, make: Callable[[dict[str, Any]], Any], *options: Decorator) -> Decorator:
    """Add options to a command, and pass it one argument that `make` takes out of their values."""

    def decorate(function: Callback) -> Callback:
        @functools.wraps(function)
        def gathered(**values: Any) -> Any:
            made = make(values)
            return function(**values, **{name: made})

        command: Callback = gathered
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def switch(*names: str, help: str) -> Decorator:
    """An on/off option. Its `--no-` form lets the command line overrule a settings file."""
    spellings = [f"{name}/--no-{name[2:]}" if name.startswith("--") else name for name in names]
    return click.option(*spellings, default=False, help=help)


def value(
    flags: str, metavar: str | None, help: str, default: Any = None, **more: Any
) -> Decorator:
    """An option with a value, as in `value("-j --jobs", "N", ...)`. Help gives its default."""
    if default is not None:
        help, more["default"] = f"{help}  [default: {default}]", default
    return click.option(*flags.split(), metavar=metavar, help=help, **more)


def parse_share(given: str | float) -> float:
    """Read a share from 0 to 1, written as 0.25 or as 25%."""
    text = str(given).strip()
    try:
        number = round(float(text[:-1]) / 100, 12) if text.endswith("%") else float(text)
    except ValueError:
        number = -1
    if not 0 <= number <= 1:
        raise ValueError(f"give a share from 0 to 1, such as 0.25 or 25%, not {text}.")
    return number


def share(flags: str, help: str, default: float | None = None) -> Decorator:
    return value(flags, "SHARE", help, default, type=parse_share)


def count(flags: str, help: str, default: int | None = None) -> Decorator:
    """An option that takes a whole number from 1 up."""
    return value(flags, "N", help, default, type=click.IntRange(1))


def threshold(help: str, default: float | None = None) -> Decorator:
    return share("-t --threshold", help, default)


def against(help: str, metavar: str = "CORPUS", *, required: bool = False) -> Decorator:
    """--against with --against-field. With a metavar that ends in "...", it takes a list."""
    corpus = value("--against", metavar, help, type=PATH, multiple=True, required=required)
    fields = value(
        "--against-field",
        "NAME",
        "A field to read from the records of --against; repeat for more.  [default: all prose]",
        multiple=True,
    )
    return lambda function: corpus(fields(function))


def index(help: str, *, multiple: bool = False, optional: bool = False) -> Decorator:
    """--index, which is the default index unless it is `optional`."""
    default = () if optional else [DEFAULT_INDEX] if multiple else DEFAULT_INDEX
    help += "" if optional else f"  [default: $PLAGCHECK_INDEX, else {DEFAULT_INDEX}]"
    return click.option(
        "-i", "--index", type=PATH, metavar="FILE", multiple=multiple, default=default, help=help
    )


def paths(metavar: str = "PATH...", *, required: bool = True) -> Decorator:
    return click.argument("paths", metavar=metavar, nargs=-1, required=required, type=PATH)


def _ngram_spec(values: dict[str, Any]) -> object:
    from plagcheck.text.ngrams import NgramSpec

    return NgramSpec(values.pop("ngram"), values.pop("unit"))


ngrams = bundle(
    "spec",
    _ngram_spec,
    value("--ngram", "N", "N-gram length.", 4),
    value(
        "--unit", None, "What an n-gram is made of.", "word", type=click.Choice(["word", "char"])
    ),
)
indexes = index("An index or a folder of them; repeat for more.", multiple=True)
fpr = value("--fpr", "RATE", "The filter's rate of false positives.", 0.01)
model = value(
    "--model", "PATH", "A folder with the model for --deep, to download nothing.", type=PLACE
)
with_text = switch("--with-text", help="Print the whole texts too.")


def is_typed(name: str) -> bool:
    """Whether a value comes from the command line, and not from settings or a default."""
    source = click.get_current_context().get_parameter_source(name)
    return source is click.core.ParameterSource.COMMANDLINE


def input_paths() -> Iterator[str]:
    """Every path that the running command names as input."""
    context = click.get_current_context()
    for parameter in context.command.params:
        if parameter.type is PATH:
            given = context.params.get(str(parameter.name)) or ()
            yield from [given] if isinstance(given, str) else given
    if config := context.find_root().params.get("config"):
        yield config


def require_not_input(path: str | None) -> None:
    """Refuse to write over a file that the running command reads."""
    from plagcheck.readers import overwriting

    ignore = click.get_current_context().params.get("ignore", ())
    overwriting.require_not_input(path, input_paths(), ignore)
