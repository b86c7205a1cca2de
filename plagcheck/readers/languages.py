"""Which files hold source code, and in which language, going by their names."""

from __future__ import annotations

import re
from collections.abc import Iterable

from plagcheck.readers.generated import is_vendored_folder
from plagcheck.text.notes import Note, counted

# The keys are Pygments' names for its lexers. `text` is any other language, read as plain tokens.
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
    "objective-c": "mm",
    "groovy": "groovy",
    "solidity": "sol",
    "prolog": "prolog",
    "css": "css scss sass less styl pcss",
    "html": "html htm xhtml vue svelte astro ejs erb hbs jsp cshtml razor twig jinja xaml fxml",
    "text": "",
}
LANGUAGES = tuple(_SUFFIXES)
# Several languages use these extensions, so --language may overrule the first of each.
_RIVALS = {"pl": ("prolog",), "m": ("objective-c",), "h": ("c", "objective-c")}
_BY_SUFFIX = {suffix: name for name, suffixes in _SUFFIXES.items() for suffix in suffixes.split()}
NOTEBOOKS = ("ipynb", "rmd", "qmd")
PROSE_PART = "#text"  # With --code, this follows a notebook's name to make that of its prose.
CODE_UNREAD = "code-unread"
_CELL_MAGIC = re.compile(r"%%(\S+)\n")
_NICKNAMES = {"c++": "cpp", "c#": "csharp", "f#": "fsharp", "octave": "matlab", "pascal": "delphi"}
_NICKNAMES |= {"assembly": "gas", "mips": "gas", "verilog": "systemverilog", "shell": "bash"}
_MIN_NOTED_LINES, _MAX_NAMED = 3, 5

_TAG = re.compile(r"<(?:!doctype|[a-z][\w-]*(?:\s[^<>]*)?>[^<]*<)", re.I)


def language_of(name: str, text: str = "", chosen: str | None = None) -> str | None:
    """The language that a file's name shows, or None if it is not a file of source code.

    The code of a notebook in another language than the usual one begins with a line such as `%%r`.
    A page without tags was read as prose. `chosen` is the value of --language.
    """
    stem, _, suffix = name.rpartition("/")[2].lower().removesuffix(".txt").rpartition(".")
    if suffix in NOTEBOOKS and (magic := _CELL_MAGIC.match(text)) and magic[1] in _SUFFIXES:
        return magic[1]
    if not stem or (suffix in ("html", "htm", "xhtml") and text and not _TAG.search(text)):
        return None
    return chosen if chosen in _RIVALS.get(suffix, ()) else _BY_SUFFIX.get(suffix)


def language_named(word: str) -> str | None:
    """The language with this name, nickname or extension."""
    name = _NICKNAMES.get(word.lower(), word.lower())
    return name if name in _SUFFIXES else _BY_SUFFIX.get(name.lstrip("."))


def with_language(name: str, kernel: str) -> str:
    """The line that `language_of` needs at the top of a notebook's code, if it needs one."""
    language = language_named(kernel.rstrip("0123456789"))
    return f"%%{language}\n" if language and language != language_of(name) else ""


def skipped_code_warning(skipped: Iterable[str], *, reads_code: bool) -> str | None:
    """What to say of the code among the skipped files, and among the folders, which end in `/`."""
    own = {name: name.rstrip("/").rpartition("/")[2] for name in skipped}
    names = [
        name
        for name, last in own.items()
        if (is_vendored_folder(last) if name.endswith("/") else language_of(last))
        and not last.startswith((".", "__pycache__"))
        and (reads_code or language_of(last) not in ("css", "html"))  # Any saved page has these.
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
