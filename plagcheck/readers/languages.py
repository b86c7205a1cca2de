"""Which files hold source code, in which language, and which of them no student wrote."""

from __future__ import annotations

import re
from collections.abc import Iterable

from plagcheck.text.notes import Note, counted

# The keys are Pygments' names for its lexers.
_SUFFIXES = {
    "python": "py pyw pyx ipynb",
    "java": "java pde",
    "c": "c",
    "cpp": "cpp cc cxx h hpp hh hxx ino cu",
    "csharp": "cs",
    "javascript": "js mjs cjs jsx",
    "typescript": "ts mts cts tsx",
    "r": "r rmd qmd",
    "matlab": "m",
    "sql": "sql",
    "go": "go",
    "rust": "rs",
    "kotlin": "kt kts",
    "swift": "swift",
    "scala": "scala",
    "dart": "dart",
    "php": "php",
    "ruby": "rb",
    "perl": "pl pm",
    "lua": "lua",
    "julia": "jl",
    "haskell": "hs",
    "ocaml": "ml",
    "fsharp": "fs fsx",
    "elixir": "ex exs",
    "erlang": "erl",
    "racket": "rkt",
    "scheme": "scm",
    "common-lisp": "lisp",
    "clojure": "clj",
    "fortran": "f90 f95 f03",
    "delphi": "pas",
    "ada": "adb ads",
    "vb.net": "vb bas",
    "bash": "sh bash",
    "powershell": "ps1",
    "gas": "s",
    "nasm": "asm",
    "systemverilog": "v sv",
    "vhdl": "vhd vhdl",
}
_BY_SUFFIX = {suffix: name for name, suffixes in _SUFFIXES.items() for suffix in suffixes.split()}
NOTEBOOKS = ("ipynb", "rmd", "qmd")
PROSE_PART = "#text"  # With --code, this follows a notebook's name to make that of its prose.
CODE_UNREAD = "code-unread"
_CELL_MAGIC = re.compile(r"%%(\S+)\n")
_KERNELS = {"c++": "cpp", "c#": "csharp", "f#": "fsharp", "octave": "matlab"}
_MIN_NOTED_LINES, _MAX_NAMED = 3, 5

_VENDORED_FOLDERS = frozenset(
    "node_modules bower_components vendor vendored third_party third-party thirdparty venv "
    "site-packages __pycache__ renv dist build target obj cmakefiles cmake-build-debug "
    "cmake-build-release generated".split()
)
_GENERATED_NAME = re.compile(
    r"([.-](min|bundle)\.[cm]?js|_pb2(_grpc)?\.py|\.pb\.\w+|\.(designer|g)\.cs)$", re.I
)
# Starter code says "do not edit", and editors write "Auto-generated method stub" into a student's
# own file. So neither phrase is enough alone.
_GENERATED_HEADER = re.compile(
    r"@generated\b|<auto-?generated|\A/\*!.{0,200}\bv?\d+\.\d+\.\d"
    r"|generated\b(?! (?:method|constructor|catch)).{0,200}(do not (edit|modify)|will be lost)"
    r"|(generated|made) (from \S+ )?by (GNU Bison|flex|ANTLR|Django|Cython)\b",
    re.I | re.S,
)
_HEADER_CHARACTERS = 600
_MINIFIED_LINE, _MINIFIED_SPACE = 1000, 0.08  # the longest line, and the share of white space


def language_of(name: str, text: str = "") -> str | None:
    """The language that a file's name shows, or None if it is not a file of source code.

    The code of a notebook in another language than the usual one begins with a line such as `%%r`.
    The name and the text are all that an index keeps, so nothing else may decide.
    """
    stem, _, suffix = name.rpartition("/")[2].lower().rpartition(".")
    if suffix in NOTEBOOKS and (magic := _CELL_MAGIC.match(text)) and magic[1] in _SUFFIXES:
        return magic[1]
    return _BY_SUFFIX.get(suffix) if stem else None


def with_language(name: str, kernel: str) -> str:
    """The line that `language_of` needs at the top of a notebook's code, if it needs one."""
    language = kernel.lower().rstrip("0123456789")
    language = _KERNELS.get(language, language)
    return f"%%{language}\n" if language in _SUFFIXES and language != language_of(name) else ""


def is_vendored_folder(name: str) -> bool:
    """Whether folders of this name hold libraries or a build's output."""
    return name.lower() in _VENDORED_FOLDERS


def is_generated(name: str, text: str) -> bool:
    """Whether a tool wrote or minified the file, by its name, its header or its look."""
    if _GENERATED_NAME.search(name) or _GENERATED_HEADER.search(text[:_HEADER_CHARACTERS]):
        return True
    if language_of(name) != "javascript" or max(map(len, text.split("\n"))) < _MINIFIED_LINE:
        return False
    return len(text.split()) < _MINIFIED_SPACE * len(text)


def skipped_code_warning(skipped: Iterable[str], *, reads_code: bool) -> str | None:
    """What to say of the code among the skipped files, and among the folders, which end in `/`."""
    own = {name: name.rstrip("/").rpartition("/")[2] for name in skipped}
    names = [
        name
        for name, last in own.items()
        if (is_vendored_folder(last) if name.endswith("/") else language_of(last))
        and not last.startswith(".")
    ]
    if not names:
        return None
    if not reads_code:
        return f"the code in {counted(len(names), 'file')} was not read. Add --code to compare it"
    listed = ", ".join(names[:_MAX_NAMED]) + ", ..." * (len(names) > _MAX_NAMED)
    return (
        f"passed over as vendored, generated, minified or empty: {listed}. "
        "To read such a file, name it or use --include"
    )


def unread_code_notes(lines: int) -> tuple[Note, ...]:
    message = f"{counted(lines, 'line')} of code were not read. Add --code to compare them"
    return (Note(CODE_UNREAD, message),) if lines >= _MIN_NOTED_LINES else ()
