#!/usr/bin/env python3
"""Write docs/commands.md from the commands' own help."""

from __future__ import annotations

from pathlib import Path

import click

from plagcheck.cli.main import COMMANDS, group

PAGE = Path(__file__).resolve().parent.parent / "docs/commands.md"
INTRODUCTION = """\
# Commands

`python scripts/command_reference.py` makes this page from `--help`. A PATH is a file, a folder, or
`-` for standard input; see [formats](formats.md). Options can also come from
[a file or the environment](settings.md).
"""


def reference() -> str:
    widths = {"terminal_width": 100, "max_content_width": 100}
    root = click.Context(group, info_name="plagcheck", **group.context_settings, **widths)
    sections = [INTRODUCTION, f"```text\n{root.get_help()}\n```\n"]
    for name in COMMANDS:
        context = click.Context(group.get_command(root, name), root, name)
        sections.append(f"## {name}\n\n```text\n{context.get_help()}\n```\n")
    return "\n".join(sections)


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8", newline="\n")
