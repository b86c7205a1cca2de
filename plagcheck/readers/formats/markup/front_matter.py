"""What a Markdown page shows of its front matter: an abstract, and MyST's substitutions."""

from __future__ import annotations

import re

SUBSTITUTION = re.compile(r"\{\{[ \t]*([\w-]+)[ \t]*(?:\|[^{}\n]*)?\}\}")
_ENTRY = re.compile(r""" *["']?([\w-]+)["']? *:(?: +(.*))?$""")
_IN_BRACES = re.compile(r"""(?<![\w-])([\w-]+)["']? *: +("[^"]*"|'[^']*'|[^,{}]*)""")
_BLOCK_SCALAR = re.compile(r"[|>][-+\d]*\s*$")


def _entries(lines: list[str]) -> dict[str, list[str]]:
    """The keys of a YAML mapping, each with the rest of its line and the lines below it."""
    entries: dict[str, list[str]] = {}
    value: list[str] = []
    level = None
    for line in lines:
        indent = len(line) - len(line.lstrip())
        if (entry := _ENTRY.match(line)) and level in (None, indent):
            level = indent
            value = entries[entry[1]] = [entry[2] or ""]
        elif not line.strip() or indent > (level or 0):
            value.append(line)
    return entries


def _scalar(lines: list[str]) -> str:
    if _BLOCK_SCALAR.match(lines[0]):
        return "\n".join(line.strip() for line in lines[1:])
    text = " ".join(line.strip() for line in lines).strip()
    if text.startswith('"'):
        text = re.sub(r"\\u([0-9a-cA-CefEF][0-9a-fA-F]{3})", lambda m: chr(int(m[1], 16)), text)
        return re.sub(r"\\[nt]", " ", text.strip('"'))
    return text.strip("'").replace("''", "'") if text.startswith("'") else text


def abstract_in(front_matter: str) -> tuple[int, str]:
    """The line on which it begins, counted from 0, and its Markdown with the lines kept."""
    lines = front_matter.split("\n")
    first = next((n for n, line in enumerate(lines) if line.startswith("abstract:")), 0)
    value = _entries(lines).get("abstract", [""])
    opening = "" if _BLOCK_SCALAR.match(value[0]) else value[0]
    return first, "\n".join(line.strip() for line in (opening, *value[1:]))


def substitutions_in(front_matter: str) -> dict[str, str]:
    """The Markdown that each name stands for. Older pages have no `myst` key around them."""
    top = _entries(front_matter.split("\n"))
    lines = (_entries(top.get("myst", [])[1:]) or top).get("substitutions", [""])
    if lines[0].startswith("{"):
        return {name: _scalar([value]) for name, value in _IN_BRACES.findall(" ".join(lines))}
    return {name: _scalar(value) for name, value in _entries(lines[1:]).items()}
