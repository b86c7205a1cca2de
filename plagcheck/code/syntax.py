"""How each language writes comments, strings and imports, as regular expressions.

A lexer with states loses the rest of a file to one stray quote, and students' files have those.
These patterns keep no state. An ordinary string ends with its line, and an opener without its
closer is code, so a mistake costs a line.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Syntax:
    """Of the patterns that match at one place, the first wins, in the order of these fields.

    A pattern should begin with a plain character, which lets `re` skip to it, and has no capturing
    group. One that begins with a line break also matches on the first line.
    """

    code: tuple[str, ...] = ()
    """What looks like the start of a comment or a string, and is none."""

    ignored: tuple[str, ...] = ()
    """What says nothing about the author, such as imports."""

    comments: tuple[str, ...] = ()
    strings: tuple[str, ...] = ()

    word_marks: str = ""
    """The characters that a word may hold, besides letters, digits and the underscore."""

    keywords: str = ""
    """Without these Pygments is asked, whose lexers for C take long to load and miss directives."""

    names: str | None = None
    """Where a word's place shows that it is a name. Without this, its spelling decides."""


def _block(opener: str, closer: str) -> str:
    """A block comment holds no other opener, so a stray one hides nothing."""
    start, end, first = re.escape(opener), re.escape(closer), re.escape(opener[0] + closer[0])
    return rf"{start}(?:[^{first}]++|(?!{end}|{start}(?!{re.escape(closer[1:])})).)*+{end}"


def _long(quote: str) -> str:
    return rf"{quote}(?s:.*?){quote}"


def _line(start: str) -> str:
    return rf"\n[ \t]*+(?:{start})"


_DOUBLE = r'"(?:[^"\\\n]|\\[\s\S])*+"'
_ANY_SINGLE = r"'(?:[^'\\\n]|\\.)*+'"
_SINGLE = r"'(?<!\w')(?:[^'\\\n]|\\.)*+'"  # After a letter it is an apostrophe or a prime.
_CHARACTER = r"'(?:[^'\\\n]|\\.[\w{}]{0,8})'"
_PLAIN_DOUBLE, _PLAIN_SINGLE = r'"(?:[^"\n]|"")*+"', r"'(?:[^'\n]|'')*+'"
_TRIPLE_DOUBLE, _TRIPLE_SINGLE = _long('"""'), _long("'''")
_QUOTES = (_DOUBLE, _SINGLE)
_SLASHES = ("//.*", _block("/*", "*/"))
_HASH, _DASHES, _PERCENT, _SEMICOLON = "#.*", "--.*", "%.*", ";.*"
# A slash starts a regular expression only where no value stands before it.
_REGEX = (
    r"/(?:(?<=[(,=:!&|?~\[]/)|(?<=[(,=:!&|?~] /)|(?<=return /))(?![ >])"
    r"(?:[^/\\\n\[]|\\.|\[(?:[^\]\\\n]|\\.)*+\])++/"
)
_IMPORT = _line(r"(?:import|package)[ \t]+\w[^;\n/]*")
_USE = _line(r"use[ \t]+[\w\\][\w:\\{}, *.]*;")
_INCLUDE = r"""#[ \t]*(?:include|import)[ \t]*[<"][^>"\n]*[>"]"""

_C = Syntax(
    ignored=(_INCLUDE,),
    comments=(*_SLASHES, r"#if[ \t]+0\b(?:[^#]++|#(?!if|el|endif))*+#(?:endif|else)"),
    strings=(r'R"\w{0,8}\((?s:.{0,5000}?)\)\w{0,8}"', _DOUBLE, _CHARACTER),
    keywords="auto bool break case char const continue default do double else enum extern false "
    "float for goto if inline int long register return short signed sizeof static struct switch "
    "true typedef union unsigned void volatile while FILE NULL size_t ssize_t time_t wchar_t "
    "int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t "
    "define undef ifdef ifndef elif endif pragma",
)
_CPP = replace(
    _C,
    ignored=(_INCLUDE, _line(r"using[ \t]+namespace[ \t]+[\w:]+")),
    keywords=f"{_C.keywords} and catch class const_cast constexpr decltype delete dynamic_cast "
    "explicit final friend mutable namespace new noexcept not nullptr operator or override private "
    "protected public reinterpret_cast static_assert static_cast template this throw try typeid "
    "typename using virtual",
)
_JAVA = Syntax((), (_IMPORT,), _SLASHES, (_TRIPLE_DOUBLE, _DOUBLE, _CHARACTER))
_DART = replace(
    _JAVA,
    ignored=(_IMPORT, _line(r"import[ \t]+['\"].*")),
    strings=(_TRIPLE_DOUBLE, _TRIPLE_SINGLE, _DOUBLE, _ANY_SINGLE),
)
_JAVASCRIPT = Syntax(
    code=(r"://", r"`(?<=\w`)[a-z]{1,2}\b"),  # The text in JSX has addresses and apostrophes.
    ignored=(_line(r"""import\b[\w\s{},*$]{0,2000}+['"][^'"\n]*['"]"""),),
    comments=_SLASHES,
    strings=(*_QUOTES, r"`(?:[^`\\]|\\[\s\S])*+`", _REGEX),
)
_PYTHON_STRING = f"(?:{_TRIPLE_DOUBLE}|{_TRIPLE_SINGLE}|{_DOUBLE}|{_ANY_SINGLE})"
_CSS = Syntax(
    code=(r"url\([^'\")\n]*\)",),
    ignored=(r"@(?:import|use)\b[^;\n]*",),
    comments=_SLASHES,
    strings=_QUOTES,
    word_marks="-",
    names=r"[.$][a-zA-Z_][\w-]*|#(?![\da-fA-F]{3,8}\b)[\w-]+|(?<![\w-])--[\w-]+|&[\w-]+",
)
_NAMING_ATTRIBUTE = r"""\b(?:class|id|for|name)=(?:"[^"<>]*"|'[^'<>]*')"""
_HTML = Syntax(
    code=(_NAMING_ATTRIBUTE,),
    ignored=(r"</[\w:.-]+\s*>", r"<!(?i:doctype)[^<>]*>"),
    comments=(_block("<!--", "-->"),),
    strings=(r'"(?<==")[^"\n]*"', r"'(?<==')[^'\n]*'"),
    word_marks="-",
    names=r"""(?:(?<=\bclass=)|(?<=\bid=)|(?<=\bfor=)|(?<=\bname=))(?:"[^"<>]*"|'[^'<>]*')""",
)
_LISP = Syntax(
    code=(r"#\\.", r"\\."),
    comments=(_SEMICOLON, _block("#|", "|#")),
    strings=(_DOUBLE,),
    word_marks="-?!",
)
# One pattern serves x86, MIPS, RISC-V and ARM, as a file's extension does not tell them apart.
_ASSEMBLY = Syntax(
    code=(r",[ \t]*#(?=\S)", r"#(?=[-$]?\d\w*[ \t]*[\n,;\]])"),  # These are ARM's constants.
    comments=(_HASH, _SEMICOLON, *_SLASHES, r"@(?<=\s@).*"),
    strings=_QUOTES,
    names=r"(?<![\w.$])[\w.$]++:|(?<=\w)[ \t].*",  # Labels and operands, but no instruction.
)
_ML = Syntax(
    code=(r"\(\*\)",),
    ignored=(_line(r"open[ \t]+[A-Z][\w.]*"),),
    comments=(_block("(*", "*)"),),
    strings=(_TRIPLE_DOUBLE, _DOUBLE, _CHARACTER),
)
_ADA = Syntax(
    ignored=(_line(r"(?i:with|use|library)[ \t]+[\w., ]+;"),),
    comments=(_DASHES,),
    strings=(_PLAIN_DOUBLE, "'.'"),
)

IGNORING_CASE = frozenset(
    "ada common-lisp css delphi fortran gas html nasm php powershell sql vb.net vhdl".split()
)
SYNTAXES = {
    "text": Syntax(strings=_QUOTES),
    "c": _C,
    **dict.fromkeys(("cpp", "objective-c"), _CPP),
    **dict.fromkeys(("java", "kotlin", "scala", "swift"), _JAVA),
    **dict.fromkeys(("dart", "groovy", "solidity"), _DART),
    **dict.fromkeys(("javascript", "typescript"), _JAVASCRIPT),
    **dict.fromkeys(("racket", "scheme", "common-lisp", "clojure"), _LISP),
    **dict.fromkeys(("gas", "nasm"), _ASSEMBLY),
    **dict.fromkeys(("ada", "vhdl"), _ADA),
    "css": _CSS,
    "html": _HTML,
    "python": Syntax(
        ignored=(_line(r"(?:from[ \t]+[\w.]+[ \t]+)?import[ \t]+(?:\([\w\s,]*\)|[\w*][^;#\n]*)"),),
        comments=(_HASH, _line(f"[rRuU]?(?:{_TRIPLE_DOUBLE}|{_TRIPLE_SINGLE})")),
        strings=(rf"(?:\b[rRbBfFuU]{{1,2}})?{_PYTHON_STRING}",),
    ),
    "csharp": Syntax(
        ignored=(_line(r"using[ \t]+(?:static[ \t]+)?[\w.]+[ \t]*;"),),
        comments=_SLASHES,
        strings=(_TRIPLE_DOUBLE, r'@\$?"(?:[^"]|"")*+"', _DOUBLE, _CHARACTER),
    ),
    "go": Syntax(
        ignored=(_line(r'import[ \t]*(?:\([^()]*\)|".*")'), _IMPORT),
        comments=_SLASHES,
        strings=(_DOUBLE, _CHARACTER, "`[^`]*`"),
    ),
    "rust": Syntax((), (_USE,), _SLASHES, (r'r#+"(?s:.{0,5000}?)"#+', _DOUBLE, _CHARACTER)),
    "php": Syntax((), (_USE, r"<\?(?:php|=)?", r"\?>"), (*_SLASHES, r"#(?!\[).*"), _QUOTES),
    "r": Syntax(
        ignored=(_line(r"(?:library|require)\([^()\n]*\)"),),
        comments=(_HASH,),
        strings=_QUOTES,
        word_marks=".",
    ),
    "matlab": Syntax(
        code=(r"'(?<=[\w)\]}.']')",),  # This is a transpose.
        comments=(_block("%{", "%}"), _PERCENT, _HASH),
        strings=(_PLAIN_DOUBLE, _PLAIN_SINGLE),
    ),
    "sql": Syntax(
        # MySQL's comments begin with a hash sign, and so do SQL Server's temporary tables.
        comments=(_DASHES, _SLASHES[1], _line(_HASH), r"#(?![\w#>]).*", r";[ \t]*#.*"),
        strings=(_PLAIN_SINGLE, _PLAIN_DOUBLE),
    ),
    "ruby": Syntax(
        ignored=(_line(r"""require(?:_relative)?[ \t]+['"].*"""),),
        comments=(r"#(?!\{).*", _block("\n=begin", "\n=end")),
        strings=(*_QUOTES, _REGEX),
    ),
    "perl": Syntax(
        code=(r"\$[#'\"]",),
        ignored=(_USE,),
        comments=(_HASH, r"\n=[a-z].*(?:\n(?!=[a-z]).*)*+"),  # The second is documentation.
        strings=(*_QUOTES, _REGEX),
    ),
    "lua": Syntax((), (), (_block("--[[", "]]"), _DASHES), (_DOUBLE, _ANY_SINGLE)),
    "julia": Syntax(
        ignored=(_line(r"(?:using|import)[ \t]+[A-Z.].*"),),
        comments=(_block("#=", "=#"), _HASH),
        strings=(_TRIPLE_DOUBLE, _DOUBLE, _CHARACTER),
    ),
    "haskell": Syntax((), (_IMPORT,), (_DASHES, _block("{-", "-}")), (_DOUBLE, _CHARACTER)),
    "ocaml": _ML,
    "fsharp": replace(_ML, comments=(*_ML.comments, "//.*")),
    "elixir": Syntax((), (_IMPORT,), (r"#(?!\{).*",), (_TRIPLE_DOUBLE, *_QUOTES)),
    "erlang": Syntax((r"\$\\?.",), (), (_PERCENT,), _QUOTES),
    "prolog": Syntax((), (), (_PERCENT, _SLASHES[1]), _QUOTES),
    "fortran": Syntax((), (), ("!.*",), (_PLAIN_DOUBLE, _PLAIN_SINGLE)),
    "delphi": Syntax(
        ignored=(_line(r"(?i:uses)\s[\w\s,.]*;"),),
        comments=("//.*", r"\{[^{}]*\}", _block("(*", "*)")),
        strings=(_PLAIN_SINGLE,),
    ),
    "vb.net": Syntax((), (_line(r"Imports[ \t].*"),), ("'.*",), (_PLAIN_DOUBLE,)),
    "bash": Syntax((r"\\.",), (), (r"#(?<=[\s;]#).*",), (_DOUBLE, "'[^'\n]*'")),
    "powershell": Syntax((), (), (_block("<#", "#>"), _HASH), (_PLAIN_DOUBLE, _PLAIN_SINGLE)),
    "systemverilog": Syntax((), (_IMPORT,), _SLASHES, (_DOUBLE,)),
}
