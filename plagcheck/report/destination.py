"""The format that an output's name asks for, and the names that would belie its content."""

from __future__ import annotations

import os
from collections.abc import Sequence

from plagcheck.errors import SettingError
from plagcheck.readers.recognition import format_by_name, suffix_of

_FORMAT_OF_SUFFIX = {"jsonl": "json", "ndjson": "json", "htm": "html"}
_WRITTEN = ("json", "csv", "html", "sarif")
# These are the readers' names for formats. Plain text is fit to be any of the first kind.
_LIKE_TEXT = (None, "plain", "markdown", "rst", "asciidoc", "org")
_MADE_OF_TEXT = ("html", "json", "jsonl", "csv", "tsv", "latex", "notebook", "subtitles")
_UNREAD_TEXT_SUFFIXES = ("xml", "yaml", "yml", "toml", "svg", "sarif")
_UNREAD_BINARY_SUFFIXES = ("db", "sqlite", "ps", "eps")


def require_file_place(path: str) -> None:
    if os.path.isdir(path):
        raise SettingError(f"cannot write {path}: is a directory. Name a file")
    if not os.path.isdir(os.path.dirname(path) or "."):
        raise SettingError(f"cannot write {path}: no such file or directory. Make its folder")


def _promise(path: str) -> tuple[str, bool] | None:
    """The extension, if it promises more than plain text, and whether that format is binary."""
    name = path.replace(os.sep, "/")
    suffix, kind = suffix_of(name), format_by_name(name)
    if kind in _MADE_OF_TEXT or suffix in _UNREAD_TEXT_SUFFIXES:
        return suffix, False
    return (suffix, True) if kind not in _LIKE_TEXT or suffix in _UNREAD_BINARY_SUFFIXES else None


def format_for(
    path: str, formats: Sequence[str], format: str = "text", *, is_chosen: bool = False
) -> str:
    """The one of `formats` that a path's extension names, or else `format`.

    With `is_chosen`, the user asked for `format`, which then overrules the name of any text format.
    An extension that promises what will not be written is refused.
    """
    if (promise := _promise(path)) is None:
        return format
    suffix, is_binary = promise
    if is_chosen and not is_binary:
        return format
    if (named := _FORMAT_OF_SUFFIX.get(suffix, suffix)) in formats:
        return named
    if suffix == "pdf" and "html" in formats:
        way_out = "Write an .html file, and print that to PDF from a browser"
    elif suffix in ("xlsx", "xls", "ods", "numbers") and "csv" in formats:
        way_out = "Write a .csv file, which spreadsheets open"
    else:
        endings = ", ".join(f".{each}" for each in formats if each in _WRITTEN)
        way_out = f"End the name in {endings} or .txt"
    raise SettingError(f"cannot write {path}: .{suffix} is no format of this output. {way_out}")


def require_own_extension(path: str, flag: str, example: str) -> None:
    """Refuse to write a file of one format under the extension of another."""
    suffix, _ = _promise(path) or ("", False)
    if suffix not in ("", example.rpartition(".")[2]):
        raise SettingError(
            f"cannot write {path}: {flag} writes no .{suffix} file. Name it like {example}"
        )
