"""The options that check, align and pairs share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from plagcheck.cli import options
from plagcheck.cli.results import Writing
from plagcheck.cli.running import model_if
from plagcheck.errors import SettingError

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem


def _commonness(given: str | int) -> str | int:
    text = str(given).strip().lower()
    if text in ("auto", "off"):
        return text
    if not (text.isascii() and text.isdigit() and int(text) > 0):
        raise ValueError(f"give auto, off or a number of sources from 1 up, not {given}.")
    return int(text)


class _Parts(click.types.StringParamType):
    """Parts of a document with commas between them, for --exclude or --count."""

    name = "parts"

    def __init__(self, setting: str):
        self._setting = setting

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        from plagcheck.detect.settings import require_known_parts

        names = [name for part in str(value).split(",") if (name := part.strip().lower())]
        try:
            require_known_parts(self._setting, names)
        except SettingError as error:
            self.fail(f"{error}.", param, ctx)
        return ",".join(names)

    def shell_complete(
        self, ctx: click.Context, param: click.Parameter, incomplete: str
    ) -> list[CompletionItem]:
        from plagcheck.detect.settings import PARTS

        return click.Choice(PARTS[self._setting]).shell_complete(ctx, param, incomplete)


def _writing(values: dict[str, Any]) -> Writing:
    """Take out the options for writing. The others stay, and go to the API as its keywords."""
    names = [name for name in Writing.__dataclass_fields__ if name in values]
    writing = Writing(**{name: values.pop(name) for name in names})
    writing.require_usable(click.get_current_context().params["output_path"])
    if writing.write_baseline:
        values["baseline"] = None
    _overrule_settings(values)
    values["model"] = model_if(values["deep"], values["model"])
    return writing


def _overrule_settings(values: dict[str, Any]) -> None:
    """Where two options contradict each other, a typed flag overrules a settings file."""
    for key in "exclude", "count":
        values[key] = [name for given in values[key] for name in given.split(",")]
    for typed, other in ("exclude", "count"), ("count", "exclude"):
        if options.is_typed(typed) and not options.is_typed(other):
            values[other] = [name for name in values[other] if name not in values[typed]]
    if values["deep"] and values["verbatim_only"]:
        flags = [name for name in ("deep", "verbatim_only") if options.is_typed(name)]
        if len(flags) != 1:
            raise SettingError("--deep finds rewording, which --verbatim-only skips. Give one")
        values |= {"deep": False, "verbatim_only": False, flags[0]: True}
    if "against" in values and not values["against"] and not options.is_typed("against_field"):
        values["against_field"] = ()


group_by = options.value(
    "--group-by",
    "RULE",
    "Who wrote a file: auto (as course platforms name files), folder, none, "
    "or a regular expression.",
    "auto",
)
roster = options.value(
    "--roster",
    "FILE",
    "Overrule who wrote what, with a table of the columns file and author.",
    type=options.PATH,
)
write_roster = options.value(
    "--write-roster", "FILE", "Also write who wrote what, as such a table.", type=options.PLACE
)
reports = options.value(
    "--reports",
    "DIR",
    "Also write a page for each author, which names no classmate.",
    type=options.PLACE,
)
checking_options = options.bundle(
    "writing",
    _writing,
    options.switch("-p", "--passages", help="Show each passage beside its source."),
    options.threshold(
        "Flag by the score alone, if above this, as in 0.25 or 25%.  [default: weigh the evidence]"
    ),
    options.count(
        "--flag-words",
        "Flag for this many words from one source.  [default: 80, or off with --threshold]",
    ),
    options.switch("--deep", help="Also find paraphrases and translations, by meaning."),
    options.value("--language", "NAME", "--code, for programs whose names show no language."),
    options.count("--min-words", "The shortest passage.", 8),
    options.value(
        "--exclude",
        "WHAT",
        "Also leave out: quotes, cited or marked. Join several with commas.",
        type=_Parts("exclude"),
        multiple=True,
    ),
    options.value(
        "--count",
        "WHAT",
        "Count what is left out by default: bibliography, cover, notice, contents, url, numbers, "
        "or all.",
        type=_Parts("count"),
        multiple=True,
    ),
    options.value(
        "--template",
        "PATH",
        "Leave out this wording, such as the assignment's.",
        type=options.PATH,
        multiple=True,
    ),
    options.value(
        "--ignore-common",
        "auto|off|N",
        "Leave out the set's common wording, or text that more than N sources have.  "
        "[default: auto for pairs and --code, else off]",
        type=_commonness,
    ),
    options.switch("--verbatim-only", help="Do not look for rewording."),
    options.model,
    options.switch("--skip-self", help="Never match a document with its own entry."),
    options.value("--baseline", "FILE", "Flag only new passages.", type=options.PATH),
    options.value(
        "--write-baseline", "FILE", "Accept today's passages, and exit 0.", type=options.PLACE
    ),
)
