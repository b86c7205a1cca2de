"""Putting the files that a LaTeX file includes in their places, as TeX itself does."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Callable
from dataclasses import dataclass, field

from plagcheck.readers.document import ReadOptions
from plagcheck.readers.formats.markup.lined import decode_markup
from plagcheck.text.notes import Note

SUFFIXES = (".tex", ".latex", ".ltx", ".rnw")
_MAX_DEPTH = 15  # TeX allows no more open files.

# The first branch passes over what only shows or mentions a command.
_COMMAND = re.compile(
    r"\\[\\%]|%.*|\\verb\*?(?P<bar>[^\w\s]).{0,300}?(?P=bar)"
    r"|\\begin\{(?P<code>[Vv]erbatim|lstlisting|minted|comment)\}(?s:.*?)(?:\\end\{(?P=code)\}|\Z)"
    r"|\\(?P<end>end\{document\})"
    r"|\\(?:input|include|subfile)[ \t]*\{(?P<braced>[^{}\n]{1,300})\}"
    r"|\\input[ \t]+(?P<bare>[\w./-]{1,300})"
    r"|\\(?P<sub>sub)?(?:import|inputfrom|includefrom)\*?"
    r"\{(?P<folder>[^{}\n]{0,300})\}\{(?P<file>[^{}\n]{1,300})\}"
)
_CLASS = re.compile(r"^[^%\n]{0,80}\\documentclass\s*(?:\[[^\]]{0,500}\])?\s*\{(\w+)", re.M)
_PART_CLASSES = ("subfiles", "standalone")

Load = Callable[[str], bytes | None]
"""Gives the file at a path below the main file's folder, or None if there is none."""


@dataclass
class Spliced:
    """LaTeX with its included files in place. `origins` has each line's file and number in it.

    Files are named by their paths from the main file's folder, and that file itself by "".
    """

    lines: list[str] = field(default_factory=list)
    origins: list[tuple[str, int]] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    files: dict[str, bytes] = field(default_factory=dict)


def _candidates(command: re.Match[str], folder: str) -> list[str]:
    """The paths that a command may mean. None leads out of the main file's folder."""
    named = (command["braced"] or command["bare"] or command["file"]).strip(' "')
    named = posixpath.join(command["folder"] or "", named)
    folders = (folder, "") if command["sub"] else ("", folder)
    paths = [
        posixpath.normpath(posixpath.join(start, named + suffix))
        for start in folders
        for suffix in (".tex", "")
    ]
    inside = [path for path in paths if not path.startswith(("/", "."))]
    return [path for path in dict.fromkeys(inside) if path.lower().endswith(SUFFIXES)]


def _body_of_part(markup: str) -> tuple[str, int] | None:
    """A part's text and first line, without a preamble of its own. None for another document."""
    if not (declared := _CLASS.search(markup)):
        return markup, 1
    preamble, begin, body = markup.partition("\\begin{document}")
    if declared[1] in _PART_CLASSES and begin:
        return body.partition("\\end{document}")[0], preamble.count("\n") + 1
    return None if "\\end{document}" in body else (markup, 1)


class _Splicer:
    def __init__(self, load: Load, options: ReadOptions):
        self._load, self._options = load, options
        self.spliced = Spliced()

    def write(self, markup: str, path: str, line: int, depth: int) -> None:
        at = 0
        for command in _COMMAND.finditer(markup) if depth < _MAX_DEPTH else ():
            if command["end"]:
                break
            is_inclusion = command["braced"] or command["bare"] or command["file"]
            if is_inclusion and (part := self._open(command, posixpath.dirname(path))):
                line = self._write_lines(markup[at : command.start()], path, line)
                self.write(*part, depth + 1)
                at = command.end()
        self._write_lines(markup[at:], path, line)

    def _write_lines(self, markup: str, path: str, first: int) -> int:
        """Add the lines of one file, and return the number of the last."""
        lines = markup.split("\n")
        self.spliced.lines += lines
        self.spliced.origins += [(path, first + count) for count in range(len(lines))]
        return first + len(lines) - 1

    def _open(self, command: re.Match[str], folder: str) -> tuple[str, str, int] | None:
        """The text, path and first line of an included file. Each file is read only once."""
        for path in _candidates(command, folder):
            if path in self.spliced.files:
                return "", path, 1
            if (data := self._load(path)) is not None:
                markup, notes = decode_markup(data, self._options)
                if (body := _body_of_part(markup)) is None:
                    return None
                self.spliced.files[path] = data
                self.spliced.notes += [Note(n.code, f"{path}: {n.message}") for n in notes]
                return body[0], path, body[1]
        return None


def splice(markup: str, load: Load, options: ReadOptions) -> Spliced:
    """A command whose file cannot be had stays as it is."""
    splicer = _Splicer(load, options)
    splicer.write(markup, "", 1, 0)
    return splicer.spliced
