"""The options of check, pairs and align: their defaults, their refusals, and what they load."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from plagcheck.classroom.authors import RULES, author_pattern
from plagcheck.core.filters.sizing import require_positive
from plagcheck.detect.baseline import read_baseline
from plagcheck.detect.settings import AUTO, Settings
from plagcheck.errors import SettingError, no_input_error
from plagcheck.readers.discovery import Input, as_inputs
from plagcheck.readers.document import ReadOptions
from plagcheck.readers.languages import LANGUAGES, language_named
from plagcheck.readers.reading import read_all
from plagcheck.readers.roster_file import as_listing

if TYPE_CHECKING:
    from plagcheck.meaning.model import Model

Inputs = Input | Iterable[Input]
Names = str | Iterable[str]
StrPath = str | os.PathLike[str]


def as_names(given: Names) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(dict.fromkeys(given))


def paths_of(inputs: Iterable[Input]) -> list[str]:
    return [os.fspath(each) for each in inputs if isinstance(each, str | os.PathLike)]


def as_paths(given: Inputs) -> list[str]:
    return paths_of(as_inputs(given))


def _parts(given: Names | None) -> tuple[str, ...]:
    listed = (name for each in as_names(given or ()) for name in each.split(","))
    return as_names(filter(None, listed))


def load_model(deep: bool, model: StrPath | Model | None) -> Model | None:
    if model is not None and not deep:
        raise SettingError("model names the model for deep=True. Pass that too")
    if not deep:
        return None
    from plagcheck.meaning.model import Model, open_model

    return model if isinstance(model, Model) else open_model(model)


def load_settings(
    is_set: bool = False,
    /,
    *,
    threshold: float | None = None,
    flag_words: int | None = None,
    min_words: int = 8,
    exclude: Names | None = None,
    count: Names | None = None,
    template: Inputs = (),
    own: Inputs = (),
    ignore_common: int | Literal["auto", "off"] | None = None,
    skip_self: bool = False,
    baseline: StrPath | None = None,
    verbatim_only: bool = False,
    deep: bool = False,
    model: StrPath | Model | None = None,
    code: bool = False,
    language: str | None = None,
    group_by: str = AUTO,
    roster: StrPath | Mapping[str, str | None] | None = None,
    author_field: str | None = None,
    include: Names = (),
    ignore: Names = (),
    encoding: str | None = None,
    text_field: Names = (),
    id_field: str | None = None,
    ocr: bool = False,
    ocr_language: str = "eng",
    skip_errors: bool = False,
    avoid: Iterable[StrPath] = (),
) -> Settings:
    """Each keyword is the flag of that name. `is_set` says that classmates are compared.

    `avoid` names files and folders to pass over inside an input, such as the run's own output.
    """
    if language is not None and not language_named(language):
        raise SettingError(
            f"there is no language {language!r}. Choose from: {', '.join(sorted(LANGUAGES))}. "
            "For any other, choose text"
        )
    code = code or language is not None
    if ignore_common is None:
        ignore_common = AUTO if is_set or code else "off"
    if isinstance(ignore_common, str) and ignore_common not in (AUTO, "off"):
        raise SettingError(
            f'ignore_common is "auto", "off" or a number of sources, not {ignore_common!r}'
        )
    require_positive(ignore_common=None if isinstance(ignore_common, str) else ignore_common)
    if author_field and not is_set:
        raise SettingError("author_field is an option of pairs")
    own = list(as_inputs(own))
    if own and is_set:
        raise SettingError("own is an option of check. pairs knows earlier work by its author")
    if group_by not in RULES:
        author_pattern(group_by)
    listed = None if isinstance(roster, Mapping) else roster
    reading = ReadOptions(
        encoding=encoding,
        text_fields=as_names(text_field),
        id_field=id_field,
        include=as_names(include),
        ignore=as_names(ignore),
        avoid=tuple(os.path.abspath(path) for path in (*avoid, baseline, listed) if path),
        ocr=ocr,
        ocr_language=ocr_language,
        code=code,
        author_field=author_field,
    )
    given = list(as_inputs(template))
    templates = read_all(given, ReadOptions(encoding, code=code))
    if given and not templates:
        raise no_input_error(paths_of(given))
    own_work = read_all(own, ReadOptions(encoding, ocr=ocr, ocr_language=ocr_language))
    if own and not own_work:
        raise no_input_error(paths_of(own))
    return Settings(
        threshold=threshold,
        flag_words=flag_words,
        min_words=min_words,
        exclude=_parts(exclude),
        count=_parts(count),
        templates=tuple(templates),
        ignore_common=None if ignore_common == "off" else ignore_common,
        skip_self=skip_self,
        baseline=read_baseline(Path(baseline)) if baseline else None,
        verbatim_only=verbatim_only,
        model=load_model(deep, model),
        code=code,
        language=language and language_named(language),
        group_by=group_by,
        roster=None if roster is None else as_listing(roster),
        reading=reading,
        skip_errors=skip_errors,
        own=tuple(own_work),
    )
