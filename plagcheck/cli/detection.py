"""The options that check, align and pairs share."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from plagcheck.cli import options
from plagcheck.cli.running import model_if
from plagcheck.errors import SettingError, no_input_error

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem

    from plagcheck.detect.settings import IgnoreCommon, Settings
    from plagcheck.readers.document import ReadOptions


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


@dataclass(frozen=True)
class Checking:
    threshold: float | None
    flag_words: int | None
    min_words: int
    exclude: tuple[str, ...]
    count: tuple[str, ...]
    template: tuple[str, ...]
    ignore_common: IgnoreCommon
    verbatim_only: bool
    deep: bool
    model: str | None
    skip_self: bool
    baseline: str | None
    write_baseline: str | None
    passages: bool

    def settings(self, reading: ReadOptions) -> Settings:
        from plagcheck.detect.baseline import read_baseline, require_replaceable
        from plagcheck.detect.settings import Settings
        from plagcheck.readers.document import ReadOptions
        from plagcheck.readers.reading import read_all

        templates = read_all(self.template, ReadOptions(reading.encoding, code=reading.code))
        if self.template and not templates:
            raise no_input_error(self.template)
        baseline = None if self.write_baseline else self.baseline
        if self.write_baseline:
            require_replaceable(Path(self.write_baseline))
        return Settings(
            self.threshold,
            self.min_words,
            self.exclude,
            tuple(templates),
            self.ignore_common,
            self.skip_self,
            read_baseline(Path(baseline)) if baseline else None,
            self.verbatim_only,
            model_if(self.deep, self.model),
            code=reading.code,
            flag_words=self.flag_words,
            count=self.count,
        )

    def described(self) -> dict[str, str]:
        """The settings that a page states besides those of `RunFacts.described`."""
        common = self.ignore_common
        shown = {
            "Template": ", ".join(self.template),
            "Common text": common
            and (f"ignored in over {common} sources" if common != "auto" else "ignored"),
            "Rewording": "not looked for"
            if self.verbatim_only
            else self.deep and "also by meaning",
            "Own entry": self.skip_self and "skipped",
            "Baseline": not self.write_baseline and self.baseline,
        }
        return {label: str(value) for label, value in shown.items() if value}


def _checking(values: dict[str, Any]) -> Checking:
    for key in "exclude", "count":
        listed = (name for given in values[key] for name in given.split(","))
        values[key] = tuple(dict.fromkeys(filter(None, listed)))
    for typed_key, key in ("exclude", "count"), ("count", "exclude"):
        if options.is_typed(typed_key) and not options.is_typed(key):  # a flag overrules a setting
            values[key] = tuple(name for name in values[key] if name not in values[typed_key])
    context = click.get_current_context()
    usual = "auto" if context.command.name == "pairs" or context.params["code"] else "off"
    common = values["ignore_common"] or usual
    values["ignore_common"] = None if common == "off" else common
    if values["deep"] and values["verbatim_only"]:  # a typed flag overrules a settings file
        typed = [name for name in ("deep", "verbatim_only") if options.is_typed(name)]
        if len(typed) != 1:
            raise SettingError("--deep finds rewording, which --verbatim-only skips. Give one")
        values |= {"deep": False, "verbatim_only": False, typed[0]: True}
    if options.is_typed("against_field") and not values["against"]:
        raise click.UsageError("--against-field describes a corpus. Add --against CORPUS.")
    written = values["write_baseline"], click.get_current_context().params["output_path"]
    if all(written) and len(set(map(os.path.realpath, written))) == 1:
        raise SettingError(f"{written[0]} cannot be both baseline and output. Name two files")
    return Checking(**{name: values.pop(name) for name in Checking.__dataclass_fields__})


checking_options = options.bundle(
    "checking",
    _checking,
    options.switch("-p", "--passages", help="Show each passage beside its source."),
    options.threshold(
        "Flag by the score alone, if above this, as in 0.25 or 25%.  [default: weigh the evidence]"
    ),
    options.count(
        "--flag-words",
        "Flag for this many words from one source.  [default: 80, or off with --threshold]",
    ),
    options.switch("--deep", help="Also find paraphrases and translations, by meaning."),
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
        "[default: auto for pairs, else off]",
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
