#!/usr/bin/env python3
"""Write docs/commands.md from the commands' own help."""

from __future__ import annotations

import re
import textwrap
from pathlib import Path

import click

from plagcheck.cli.main import COMMANDS, group

PAGE = Path(__file__).resolve().parent.parent / "docs/commands.md"
INTRODUCTION = """\
# Commands

`python scripts/command_reference.py` makes this page from `--help`. A PATH is a file, a folder, or
`-` for standard input; see [formats](formats.md). Options can also come from
[a file or the environment](settings.md). A flag is described under the first command that has it.
"""
OPTION = re.compile(r"^  -.*(?:\n {4,}.*)*\n?", re.MULTILINE)
EMPTY_HEADING = re.compile(r"^[A-Z][\w ]*:\n(?:\n|\Z)", re.MULTILINE)


def section(name: str, help: str, described: set[str]) -> str:
    """A command's help. The flags in `described` are only named, and its others are added to it."""
    repeated = []

    def first_time(option: re.Match[str]) -> str:
        if (row := " ".join(option[0].split())) not in described:
            described.add(row)
            return option[0]
        repeated.append(re.findall(r"--[\w-]+", row)[0])
        return ""

    own = EMPTY_HEADING.sub("", OPTION.sub(first_time, help + "\n")).rstrip()
    others = textwrap.fill(f"As above: {' '.join(repeated)}", 100, break_on_hyphens=False)
    return f"## {name}\n\n```text\n{own}\n" + f"\n{others}\n" * bool(repeated) + "```\n"


def reference() -> str:
    widths = {"terminal_width": 100, "max_content_width": 100}
    root = click.Context(group, info_name="plagcheck", **group.context_settings, **widths)
    sections = [INTRODUCTION, f"```text\n{root.get_help()}\n```\n"]
    described: set[str] = set()
    for name in COMMANDS:
        command = group.get_command(root, name)
        context = click.Context(command, root, name)
        for inner, each in getattr(command, "commands", {}).items():
            help = click.Context(each, context, inner).get_help()
            sections.append(section(f"{name} {inner}", help, described))
        if not isinstance(command, click.Group):
            sections.append(section(name, context.get_help(), described))
    return "\n".join(sections)


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8", newline="\n")
