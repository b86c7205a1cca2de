"""Wildcards where the shell expands none, with Click acting as it does on Windows."""

import json
import os
import sys

import click.core
import pytest
from running import write

from plagcheck.cli import globs
from plagcheck.cli.main import group


class Windows:
    name = "nt"

    def __getattr__(self, name):
        return getattr(os, name)


@pytest.fixture
def ingest(folder, monkeypatch, capfd):
    monkeypatch.setattr(click.core, "os", Windows())
    monkeypatch.setattr(globs, "os", Windows())
    for name in ("essay1.txt", "essay[1].txt", "class/a.txt", "class/b.txt", "class/c.md"):
        write(name, "text")

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["plagcheck", "ingest", "--format", "json", *arguments])
        assert group.main(standalone_mode=False) == 0
        return [json.loads(line)["id"] for line in capfd.readouterr().out.splitlines()]

    return run


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["class", "--include", "*.txt"], ["class/a.txt", "class/b.txt"]),
        (["class", "--ignore", "*.txt"], ["class/c.md"]),
        (["essay[1].txt"], ["essay[1].txt"]),
        (["essay[1].*"], ["essay[1].txt"]),
        (["class/*.txt"], ["class/a.txt", "class/b.txt"]),
        (["class/[ab].txt"], ["class/a.txt", "class/b.txt"]),
        (["**/?.md"], ["class/c.md"]),
    ],
)
def test_only_paths_are_expanded(ingest, arguments, expected):
    assert ingest(*arguments) == expected


def test_an_output_is_never_a_glob(ingest, folder):
    ingest("class", "-o", "essay[12].txt")
    assert (folder / "essay1.txt").read_text() == "text"
    assert (folder / "essay[12].txt").exists()
