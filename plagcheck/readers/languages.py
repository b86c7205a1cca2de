"""Which files hold source code, and in which programming language."""

from __future__ import annotations

import re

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
_CELL_MAGIC = re.compile(r"%%(\S+)\n")


def language_of(name: str, text: str = "") -> str | None:
    """The language that a file's name shows, or None if it is not a file of source code.

    The code of a notebook in another language than the usual one begins with a line such as `%%r`.
    The name and the text are all that an index keeps, so nothing else may decide.
    """
    stem, _, suffix = name.rpartition("/")[2].lower().rpartition(".")
    if suffix in NOTEBOOKS and (magic := _CELL_MAGIC.match(text)) and magic[1] in _SUFFIXES:
        return magic[1]
    return _BY_SUFFIX.get(suffix) if stem else None
