"""Which documents a `remove` means."""

from __future__ import annotations

import os
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from plagcheck.errors import PlagcheckError, SettingError, no_input_error
from plagcheck.index.catalog import digest_of, file_behind, identity_of
from plagcheck.index.lookup import Shards
from plagcheck.readers.discovery import STDIN, matches
from plagcheck.readers.document import Document, ReadOptions
from plagcheck.readers.languages import PROSE_PART
from plagcheck.readers.reading import read_all

# Documents by number, each with its original where the index has no text of its own.
Withdrawal = dict[int, Document | None]


def _named(index: Shards, name: str) -> list[int]:
    """The document of that name, or else all those in the folder, archive or collection."""
    identity, numbers = identity_of(name), index.numbers(os.getcwd())
    if not name or identity in numbers:
        return [*numbers.get(identity, []), *numbers.get(identity + PROSE_PART, [])]
    prefixes = (identity.rstrip(os.sep) + os.sep, identity + "#")
    return [n for key, alike in numbers.items() if key.startswith(prefixes) for n in alike]


def _is_chosen(name: str, given: str, reading: ReadOptions) -> bool:
    """Whether --include and --ignore choose a document, as they would its file under `given`."""
    if not (reading.include or reading.ignore):
        return True
    depth = len(Path(identity_of(name)).parts) - len(Path(identity_of(given)).parts)
    below = "/".join(name.split("/")[-max(depth, 1) :])
    # A record, and the prose of a notebook, also go by the name of their file.
    names = [(below, name), (below.rpartition("#")[0], name.rpartition("#")[0])][
        : 1 + ("#" in below)
    ]
    if any(matches(reading.ignore, *each) for each in names):
        return False
    return not reading.include or any(matches(reading.include, *each) for each in names)


def _unknown(index: Shards, name: str, target: Path) -> SettingError:
    from difflib import get_close_matches

    names = [index.name(number) for number in range(min(len(index), 5000))]
    same_file = [each for each in names if each.rpartition("/")[2] == Path(name).name]
    near = same_file or get_close_matches(name, names, 1)
    hint = f"Did you mean {near[0]}?" if near else "List them with: plagcheck info --documents"
    return SettingError(f"{target} holds no document named {name}. {hint}")


def _originals(given: str | Document, reading: ReadOptions) -> list[Document]:
    if isinstance(given, Document):
        return [given]
    forms = [given, *(unicodedata.normalize(form, given) for form in ("NFC", "NFD"))]
    if path := next(filter(os.path.exists, forms), None):
        return read_all([path], reading)
    if not {"#", "/"} & set(given):
        return read_all([given], reading)  # standard input, or the error for a missing file
    path = next(filter(None, map(file_behind, forms)), None)
    inside = read_all([path], reading) if path else []
    if found := [each for each in inside if identity_of(each.name) == identity_of(given)]:
        return found
    raise SettingError(
        f"cannot find {given}. A filter-only index keeps no text, so it needs the original file"
    )


def _is_in_place(name: str, original: Document, reading: ReadOptions) -> bool:
    """Whether the entry's own file still has this text, and so `original` is only a twin."""
    try:
        return name != STDIN and any(e.text == original.text for e in _originals(name, reading))
    except PlagcheckError:
        return False


def _by_original(
    index: Shards, names: Sequence[str | Document], target: Path, reading: ReadOptions
) -> Withdrawal:
    if (kind := index.settings.filter) != "counting":
        raise SettingError(
            f"{target} is a filter-only {kind} index, which cannot delete: it does not know which "
            "documents share an n-gram. Build it again without them, or with --filter counting"
        )
    by_digest: dict[bytes, list[int]] = {}
    for number in range(len(index)):
        by_digest.setdefault(index.digest(number), []).append(number)
    withdrawal: Withdrawal = {}
    for given in names:
        originals = _originals(given, reading)
        if not originals:
            raise no_input_error([str(given)])
        for original in originals:
            alike = by_digest.get(digest_of(original.text), [])
            named = index.numbers(os.getcwd()).get(identity_of(original.name), [])
            free = [n for n in named if n in alike] or [n for n in alike if n not in withdrawal]
            if not free:
                raise SettingError(
                    f"{target} holds no document with the digest of {original.name}. "
                    "A filter-only index can remove only the exact text that was added"
                )
            if free[0] not in named and _is_in_place(index.name(free[0]), original, reading):
                raise SettingError(
                    f"{target} holds the text of {original.name} only as {index.name(free[0])}. "
                    "To remove that document, name it"
                )
            withdrawal[free[0]] = original
    return withdrawal


def find_withdrawals(
    index: Shards, names: Sequence[str | Document], target: Path, reading: ReadOptions
) -> Withdrawal:
    if index.settings.filter_only:
        return _by_original(index, names, target, reading)
    withdrawal: Withdrawal = {}
    for given in names:
        name = given.name if isinstance(given, Document) else given
        numbers = _named(index, name)
        if not numbers:
            raise _unknown(index, name, target)
        withdrawal |= {n: None for n in numbers if _is_chosen(index.name(n), name, reading)}
    if names and not withdrawal:
        raise SettingError(
            f"--include and --ignore leave nothing to remove from {target}. "
            "List its documents with: plagcheck info --documents"
        )
    return withdrawal
