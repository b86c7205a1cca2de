"""Files that have the extension of a document or data set, and are something else."""

from __future__ import annotations

import re

# How the real thing begins, and what else has its extension.
_SIGNATURES = {
    "sav": rb"\$FL[23]|\x5b\xc6\xd3\xf2|.{36}ENCRYPTEDSAV",  # SPSS; saved games
    "dta": rb"<stata_dta>|[\x66-\x73][\x00-\x02]\x01",  # Stata; any program's data
    "orc": rb"ORC",  # Apache ORC; Csound's code
    "pq": rb"PAR[1E]",  # Parquet; Power Query's code
    "jl": rb'\s*(\{\s*["}]|\[\s*\{\s*")',  # JSON Lines; Julia's code
}
# These formats need no signature, so any text counts unless it is code without their markup.
_MARKUP = {
    "org": rb"^(\*+ |#\+\w)",  # a server's settings, as in `example.org`
    "ass": rb"^\[(Script Info|Events)\]",  # Arnold's scenes
    "ssa": rb"^\[(Script Info|Events)\]",  # compilers' output
    "typ": rb"^(=+ |#(set|show|import|let)\b)",  # Typst; Oracle's types and Garmin's maps
}
_CODE = rb"(?m)[;{}][ \t\r]*$|^[ \t]*(</\w+>|\$(TTL|ORIGIN)\b|-----BEGIN )|\sIN\s+[A-Z]+\s"
_BYTE_ORDER_MARKS = (b"\xff\xfe", b"\xfe\xff", b"\0\0\xfe\xff")
SUFFIXES = frozenset({*_SIGNATURES, *_MARKUP})

POINTER = b"version https://git-lfs.github.com/spec/"
# Repositories keep assets and data in Git LFS, and pipelines often check out without them. Only a
# pointer to one of these fails a folder.
_NEEDED_FROM_LFS = frozenset(
    "txt text md markdown mdown mkd mdx qmd rmd rst rest tex latex ltx html htm xhtml docx docm "
    "dotx doc dot odt ott rtf pdf epub pages wpd wps gdoc ppt pptx odp xps fodt mht mhtml eml "
    "jsonl ndjson json csv tsv tab zip gz 7z rar tar tgz bz2 xz jsonlines ldjson parquet".split()
)


def _narrowed(head: bytes) -> bytes:
    """Enough decoding to find ASCII markup in UTF-8, UTF-16 and UTF-32."""
    if head.startswith(_BYTE_ORDER_MARKS) or head.count(0) > len(head) // 3:
        narrow = head.replace(b"\0", b"").lstrip(b"\xff\xfe")
        if head.startswith(_BYTE_ORDER_MARKS) or re.match(rb"[\t-\r -~]{8}", narrow):
            return narrow
    return head.removeprefix(b"\xef\xbb\xbf")


def is_namesake(suffix: str, head: bytes) -> bool:
    """Whether a file with one of the SUFFIXES holds something other than that format."""
    if suffix in _SIGNATURES:
        return not re.match(_SIGNATURES[suffix], _narrowed(head) if suffix == "jl" else head, re.S)
    text = _narrowed(head)
    if re.search(_MARKUP[suffix], text, re.M | re.I):
        return False
    lines = sum(bool(line.strip()) for line in text.splitlines())
    return b"\0" in text or 4 * len(re.findall(_CODE, text)) > lines


def is_needed_from_lfs(suffix: str) -> bool:
    return suffix in _NEEDED_FROM_LFS
