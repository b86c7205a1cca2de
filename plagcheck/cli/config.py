"""Settings from a TOML file and the environment, as defaults for a command's flags."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click

from plagcheck.errors import SettingError, cause_of

# `threshold` and `hashes` mean something else to these, so they share only the reading settings.
_APART = ("dupes", "similar", "study")
_SHARED_BY_ALL = ("encoding", "text-field", "id-field", "include", "ignore", "jobs", "quiet")
_PATHS = ("index", "template", "baseline", "against")
# A settings file may come with the documents, so it chooses no file to write and no host.
_FLAGS_ONLY = ("output", "save", "out", "write-baseline", "files-from", "null", "scheduler")


def _options(context: click.Context, name: str) -> dict[str, click.Option]:
    assert isinstance(context.command, click.Group)
    command = context.command.get_command(context, name)
    options = [p for p in command.params if isinstance(p, click.Option)] if command else []
    named = {max(option.opts, key=len).lstrip("-"): option for option in options}
    return {key: option for key, option in named.items() if key not in _FLAGS_ONLY}


def _parse(path: Path) -> dict[str, Any] | None:
    """The settings in a file, or None for a pyproject.toml that has none."""
    try:
        text = path.read_text(encoding="utf-8-sig")
        if path.name == "pyproject.toml" and "plagcheck" not in text:
            return None
        import tomllib

        content = tomllib.loads(text)
    except (OSError, ValueError) as error:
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


def _validate(context: click.Context, table: dict[str, Any], path: Path) -> None:
    assert isinstance(context.command, click.Group)
    commands = context.command.list_commands(context)
    shared = {key for name in commands if name not in _APART for key in _options(context, name)}
    tables = [key for key in table if key in commands and isinstance(table[key], dict)]
    for name in tables:
        _require_known(_dashed(table[name]), _options(context, name), f"{path} [{name}]")
    for key in table:
        if key not in tables:
            _require_known([key], commands if isinstance(table[key], dict) else shared, str(path))


def _checked(context: click.Context, option: click.Option, value: Any, where: str) -> Any:
    """Values pass through the flag's own parser, so 2.5 or true is no whole number here either."""
    values = value if isinstance(value, list) else [value]
    try:
        if len(values) != 1 and not option.multiple:
            raise click.BadParameter("takes one value")
        parsed = [option.type.convert(str(each), option, context) for each in values]
    except click.BadParameter as error:
        raise SettingError(f"{where}: {error.message}") from error
    return parsed if option.multiple else parsed[0]


def _applies(option: click.Option, key: str, value: Any) -> bool:
    """A shared `format` holds only for the commands that have that format."""
    choices = option.type.choices if isinstance(option.type, click.Choice) else ()
    return key != "format" or value in choices or value not in ("csv", "html", "sarif", "github")


def defaults_for(
    context: click.Context, name: str, config: str | None, no_config: bool
) -> dict[str, Any]:
    """From weakest to strongest: shared keys, the command's own table, then the environment."""
    path, table = Path(), dict[str, Any]()
    if config:
        path, table = Path(config), _parse(Path(config)) or {}
    elif not no_config:
        path, table = _find()
    table = _dashed(table)
    if table:
        _validate(context, table, path)
    own = _dashed(table[name]) if isinstance(table.get(name), dict) else {}
    defaults = {}
    for key, option in _options(context, name).items():
        shares = name not in _APART or key in _SHARED_BY_ALL
        variable = key.upper().replace("-", "_")
        variables = [f"PLAGCHECK_{name.upper()}_{variable}"]
        variables += [f"PLAGCHECK_{variable}"] * (shares or key == "index")
        value, where = own.get(key, table.get(key) if shares else None), f"{path}: {key}"
        if key in _PATHS and value is not None:
            listed = value if isinstance(value, list) else [value]
            value = [os.path.normpath(path.parent / str(each)) for each in listed]
        for variable in reversed(variables):
            if given := os.environ.get(variable):
                value, where = given.split(os.pathsep) if option.multiple else given, variable
        if value is not None and (key in own or _applies(option, key, value)):
            defaults[str(option.name)] = _checked(context, option, value, where)
    return defaults
