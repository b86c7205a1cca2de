"""Settings from a TOML file and the environment, as defaults for a command's flags."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import click

from plagcheck.cli.command import long_name
from plagcheck.errors import ReadError, SettingError, cause_of

# `threshold`, `hashes` and `against` mean something else to these, so they share only
# the reading settings.
_APART = ("decontaminate", "dupes", "similar", "study")
_SHARED_BY_ALL = (
    *("encoding", "text-field", "id-field", "include", "ignore", "ocr", "ocr-language"),
    *("jobs", "quiet"),
)
_PATHS = (
    *("index", "template", "own", "baseline", "roster", "against"),
    *("pairs", "suspects", "sources", "model"),
)
# A settings file may come with the documents, so it chooses no file to write and no host.
_FLAGS_ONLY = (
    *("output", "save", "out", "reports", "keep", "removed", "write-baseline"),
    *("write-roster", "files-from", "null", "scheduler", "port", "no-open"),
)


def options_of(context: click.Context, name: str) -> dict[str, click.Option]:
    """The options of a command that settings may set, by their keys."""
    assert isinstance(context.command, click.Group)
    command = context.command.get_command(context, name)
    options = [p for p in command.params if isinstance(p, click.Option)] if command else []
    named = {long_name(option): option for option in options}
    return {key: option for key, option in named.items() if key not in _FLAGS_ONLY}


def _parse(path: Path) -> dict[str, Any] | None:
    """The settings in a file, or None for a pyproject.toml that has none."""
    from plagcheck.readers.decoding import decode

    try:
        text, _ = decode(path.read_bytes())
        if path.name == "pyproject.toml" and "plagcheck" not in text:
            return None
        import tomllib

        content = tomllib.loads(text)
    except (OSError, ValueError, ReadError) as error:
        raise SettingError(f"cannot read settings from {path}: {cause_of(error)}") from error
    tools = content.get("tool")
    table = tools.get("plagcheck") if isinstance(tools, dict) else None
    if table is None and path.name != "pyproject.toml":
        table = content
    if not isinstance(table, dict | None):
        raise SettingError(f"{path}: tool.plagcheck must be a table")
    return table


def _find() -> tuple[Path, dict[str, Any]]:
    """The nearest settings, from the current folder up to the top of its repository."""
    here = Path.cwd()
    for folder in (here, *here.parents):
        for name in ("plagcheck.toml", "pyproject.toml"):
            path = Path(os.path.relpath(folder / name))
            if os.path.isfile(path) and (table := _parse(path)) is not None:
                return path, table
        if os.path.exists(folder / ".git"):
            break
    return Path(), {}


def _require_known(keys: Iterable[str], known: Iterable[str], where: str) -> None:
    from difflib import get_close_matches

    names = sorted(known)
    for key in keys:
        if key in _FLAGS_ONLY:
            raise SettingError(f"{where}: {key!r} cannot be set in a file. Pass --{key}")
        if key not in names:
            nearest = get_close_matches(key, names, 1, cutoff=0)[0]
            raise SettingError(f"{where}: unknown setting {key!r}. Did you mean {nearest!r}?")


def _dashed(table: dict[str, Any]) -> dict[str, Any]:
    return {key.replace("_", "-"): value for key, value in table.items()}


def _validate(context: click.Context, name: str, table: dict[str, Any], path: Path) -> None:
    """Refuse unknown keys. The other commands, slow to load, are asked only when needed."""
    assert isinstance(context.command, click.Group)
    commands = context.command.list_commands(context)
    own = {k for k in options_of(context, name) if name not in _APART or k in _SHARED_BY_ALL}
    for key, value in table.items():
        if isinstance(value, dict):
            _require_known([key], commands, str(path))
            _require_known(_dashed(value), options_of(context, key), f"{path} [{key}]")
        elif key not in own:
            sharing = (each for each in commands if each not in _APART)
            _require_known([key], {k for n in sharing for k in options_of(context, n)}, str(path))


def _checked(context: click.Context, option: click.Option, value: Any, where: str) -> Any:
    """Values pass through the flag's own parser, so 2.5 or true is no whole number here either."""
    values = value if isinstance(value, list) else [value]
    try:
        if len(values) != 1 and not option.multiple:
            raise click.BadParameter("takes one value")
        if any(isinstance(each, dict | list) for each in values):
            raise click.BadParameter("takes plain values, not tables or nested lists")
        parsed = [option.type.convert(str(each), option, context) for each in values]
    except click.BadParameter as error:
        raise SettingError(f"{where}: {error.message}") from error
    return parsed if option.multiple else parsed[0]


def _applies(option: click.Option, key: str, value: Any) -> bool:
    """A shared `format` holds only for the commands that have that format."""
    choices = option.type.choices if isinstance(option.type, click.Choice) else ()
    return key != "format" or value in choices or value not in ("csv", "html", "sarif", "github")


def _from_file(path: Path, key: str, value: Any) -> Any:
    """Paths in a settings file start from its folder."""
    if key not in _PATHS:
        return value
    listed = value if isinstance(value, list) else [value]
    if not all(isinstance(each, str) and each for each in listed) or (key, value) == ("index", []):
        raise SettingError(f'{path}: {key}: takes a path, as in {key} = "PATH"')
    return [os.path.normpath(path.parent / os.path.expanduser(each)) for each in listed]


def _layers(
    name: str, options: dict[str, click.Option], path: Path, table: dict[str, Any]
) -> Iterator[dict[str, tuple[Any, str]]]:
    """Values with their origins, weakest first: the file, then the environment.

    In each, what is set for all commands is weaker than what is set for this one.
    """
    shared = [key for key in options if name not in _APART or key in _SHARED_BY_ALL]
    if name == "pairs":  # a corpus that is set for all commands is meant for check
        shared = [key for key in shared if key not in ("index", "against", "against-field")]
    # `pairs` is both a command's table and a flag of align.
    top = {k: v for k, v in table.items() if k in shared and not isinstance(v, dict)}
    own = _dashed(table[name]) if isinstance(table.get(name), dict) else {}
    for layer in ({k: v for k, v in top.items() if _applies(options[k], k, v)}, own):
        yield {k: (_from_file(path, k, value), f"{path}: {k}") for k, value in layer.items()}
    everywhere = shared if name == "pairs" else [*shared, "index"]
    for prefix, keys in (("", everywhere), (f"{name}_", list(options))):
        found = {}
        for key, option in options.items():
            variable = f"PLAGCHECK_{prefix}{key}".upper().replace("-", "_")
            given = os.environ.get(variable)
            if given and key in keys and (prefix or _applies(option, key, given)):
                found[key] = (given.split(os.pathsep) if option.multiple else given, variable)
        yield found


def defaults_for(
    context: click.Context, name: str, config: str | None, no_config: bool
) -> dict[str, Any]:
    path, table = Path(), dict[str, Any]()
    if config and no_config:
        raise SettingError("give --config or --no-config, not both")
    if config:
        path, table = Path(config), _parse(Path(config)) or {}
    elif not no_config:
        path, table = _find()
    table = _dashed(table)
    _validate(context, name, table, path)
    options, chosen = options_of(context, name), dict[str, tuple[Any, str]]()
    for layer in _layers(name, options, path, table):
        # The two say where the corpus is, so the stronger one decides. Only pairs takes both.
        if "index" in layer and name != "pairs":
            chosen.pop("against", None)
        chosen |= layer
    return {
        str(options[key].name): _checked(context, options[key], value, where)
        for key, (value, where) in chosen.items()
    }
