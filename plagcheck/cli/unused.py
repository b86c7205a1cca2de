"""Warning of a flag that has no effect on this run. It is no error, since scripts may pass it."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from typing import Any

import click

from plagcheck.cli.console import print_warning
from plagcheck.cli.options import input_paths, is_typed

_FIELDS = "text_field id_field against_field author_field"
READING = f"include ignore encoding ocr ocr_language skip_errors {_FIELDS}"


def warn_unused(names: str, when: str) -> None:
    """Warn of those of the named parameters that the command line sets."""
    context = click.get_current_context()
    flags = [
        max(each.opts, key=len)
        for each in context.command.params
        if each.name in names.split() and is_typed(each.name) and context.params[each.name]
    ]
    if flags and not context.params.get("quiet"):
        print_warning(f"{', '.join(flags)} {'has' if len(flags) == 1 else 'have'} no effect {when}")


def _of_inputs(given: dict[str, Any], paths: Sequence[str]) -> Iterator[tuple[str, str]]:
    """The reading flags that cannot apply, judged by the inputs' names alone."""
    from plagcheck.readers.recognition import ARCHIVES, RECORDS, kind_by_name

    if not given["ocr"]:
        yield "ocr_language", "without --ocr"
    if given.get("files_from") or given.get("pairs"):
        return
    kinds = {kind_by_name(path) if os.path.isfile(path) else None for path in paths}
    if kinds.isdisjoint((None, *ARCHIVES)):
        yield "include", "on files that are named one by one"
        if kinds.isdisjoint(RECORDS):
            yield _FIELDS, "on documents, which have no fields"


def _of_command(name: str | None, given: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """The flags that other flags leave without effect, each with the circumstance."""
    if given.get("write_baseline"):
        yield "baseline", "with --write-baseline"
    if name == "align" and given["ignore_common"] != "off" and not given["code"]:
        yield "ignore_common", "on align, which has one source"
    if name == "pairs" and not (given["index"] or given["against"]):
        yield "skip_self", "without --index or --against"
    if name == "build":
        if given["filter"] != "counting":
            yield "counter_bits", f"on the {given['filter']} filter"
        if given["filter"] == "exact":
            yield "fpr capacity", "on the exact filter"
        elif given["bits"]:
            yield "fpr", "on the filter's size with --bits"
    if name == "ingest" and given["emit"] != "ngrams":
        yield "ngram unit", f"with --emit {given['emit']}"
    if name == "dupes":
        if not (given["keep"] or given["removed"] or given["paragraphs"]):
            yield "prefer", "without --keep or --removed"
        if given["keep_stopwords"] or given["keep_symbols"]:
            yield "language", "when stop words are kept"
        if given["exact"] and not given["save"]:
            yield "rows hashes", "with --exact"
        if given["paragraphs"]:
            yield "with_text", "with --paragraphs, which always gives the text"


def warn_of_unused_flags(format: str) -> None:
    context = click.get_current_context()
    name, given = context.command.name, context.params
    unused = list(_of_command(name, given))
    if format == "csv":
        unused.append(("passages", "on CSV, which only counts them"))
    has_input = given.get("paths") or given.get("file") or given.get("text") == "-"
    if name in ("add", "study", "similar") and not has_input:
        unused.append((READING, "when no file is read"))
    elif name != "remove" and any(map(is_typed, READING.split())):
        indexes = given.get("index") or ()
        indexes = [indexes] if isinstance(indexes, str) else indexes
        unused += _of_inputs(given, [path for path in input_paths() if path not in indexes])
    for names, when in unused:
        warn_unused(names, when)
