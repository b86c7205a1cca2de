"""Which of the files met in a folder, an archive or a list are read."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase

from plagcheck.readers import compression, namesakes
from plagcheck.readers.document import ReadOptions, Skipped
from plagcheck.readers.generated import is_vendored_folder
from plagcheck.readers.languages import language_of
from plagcheck.readers.recognition import (
    OTHER_CODECS,
    RECORDS,
    format_by_name,
    is_archive_name,
    suffix_of,
)

_CLUTTER = frozenset("__MACOSX .DS_Store .git .hg .svn .bzr .manifest".split())
# Web builds leave these packed beside the originals. They are text, but no prose.
_PACKED_CODE = frozenset("js mjs cjs css map svg wasm py c h patch diff sql el".split())
# Beside programs, text files with these names are a tool's or a test's, and no one's writing.
_PROJECT_FILE = re.compile(
    r"(licen[cs]e|copying|notice|help|cmake\w+|requirements[\w-]*|robots|(in|out)(put)?[\d_-]*"
    r"|\w*(make|docker|gem|rake|proc|pip|doxy)file|gradlew|mvnw|configure)(\.\w+)?"
)
# A file with any other unknown extension may be a program in a language that has no entry here.
_SETTINGS_AND_DATA = frozenset(
    "xml yml yaml toml ini cfg conf config properties env lock mod sum gradle cmake mk make d bat "
    "cmd iml sln csproj vcxproj filters user pbxproj xcconfig plist rproj cbp depend layout dev "
    "win mf prefs ctxt bluej meta asset unity prefab tscn tres import svg map snap log out in ans "
    "expected dat data arff bib sty cls aux toc bbl patch diff pem crt obj mtl ppm pgm lst hex "
    "pro rhistory sample example webmanifest".split()
)


def is_clutter(part: str) -> bool:
    """What systems and editors leave behind, such as lock files. It is not even named."""
    is_scratch = part.startswith(".") and part.endswith((".tmp", ".lock", ".swp"))
    return is_scratch or part in _CLUTTER or part.startswith(("._", "~$", ".~lock.", ".plagcheck-"))


def is_hidden(part: str) -> bool:
    return part.startswith(".") and part not in (".", "..")


def is_skipped_folder(name: str, options: ReadOptions) -> bool:
    return is_hidden(name) or (options.code and not options.include and is_vendored_folder(name))


def hidden_part(parts: Sequence[str], options: ReadOptions) -> str | None:
    """The path up to its first part that is passed over. A folder ends in `/`."""
    for end, part in enumerate(parts, 1):
        if is_skipped_folder(part, options) if end < len(parts) else is_hidden(part):
            return "/".join(parts[:end]) + "/" * (end < len(parts))
    return None


def _folded(name: str) -> str:
    """macOS spells `é` as a letter and an accent, and other systems as one character."""
    return unicodedata.normalize("NFC", name.lower())


def matches(globs: Iterable[str], relative: str, name: str) -> bool:
    """Whether a glob fits the whole name, or any run of folders and file below the named folder."""
    parts = _folded(relative).split("/")
    spans = ["/".join(parts[a:b]) for a in range(len(parts)) for b in range(a + 1, len(parts) + 1)]
    spans.append(_folded(name).removeprefix("./"))
    patterns = [_folded(glob).replace(os.sep, "/").removeprefix("./").rstrip("/") for glob in globs]
    patterns += [pattern.replace("**/", "") for pattern in patterns if "**/" in pattern]
    return any(
        span == pattern or fnmatchcase(span, pattern) for pattern in patterns for span in spans
    )


def _packs_a_document(name: str) -> bool:
    """For a file in a compression that is not read, such as `train.jsonl.lz4` or `lib.so.lz4`."""
    inner = name.rpartition(".")[0]
    kind = None if suffix_of(inner) in namesakes.SUFFIXES else format_by_name(inner)
    if suffix_of(name) == "br":  # web builds leave a copy of each page and setting in Brotli
        return kind in RECORDS and kind != "json"
    return kind not in (None, "image")


def _is_project_file(name: str) -> bool:
    """Whether a file that lies among programs is data or part of the build, rather than prose."""
    own = name.rpartition("/")[2].lower()
    is_data = format_by_name(own) in RECORDS or suffix_of(own) in _SETTINGS_AND_DATA
    return is_data or bool(_PROJECT_FILE.fullmatch(own))


def choose(relative: str, name: str, options: ReadOptions) -> bool | Skipped | None:
    """True if the file must be read, False if only in case it is text, None if it was left out."""
    if options.ignore and matches(options.ignore, relative, name):
        return None
    if options.include:
        return True if matches(options.include, relative, name) or is_archive_name(name) else None
    if options.code and language_of(name):
        return True
    if options.code and _is_project_file(name):
        return Skipped(name)
    kind = format_by_name(name)
    if kind == "unsupported" and suffix_of(name) in OTHER_CODECS:
        return _packs_a_document(name) or Skipped(name)
    if kind in compression.CODECS:
        inner = compression.inner_name(name)
        kind = format_by_name(inner)
        if kind is None:
            return Skipped(name) if suffix_of(inner) in _PACKED_CODE else False
    if kind is None:
        suffix = suffix_of(name)
        return None if suffix == "plag" else Skipped(name) if suffix and not options.code else False
    return Skipped(name) if kind == "image" and not options.ocr else True
