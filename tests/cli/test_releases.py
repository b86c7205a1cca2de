"""The command lines of each earlier release keep their exit codes.

A file in releases/ has an exit code and a command on each line. The lines come from that release's
manual and tests, and the codes from running its code on the files that `lay_out` makes.
"""

import glob
import json
import shlex
import shutil
from pathlib import Path

import pytest
from running import ROOT, in_process, write

RELEASES = sorted((Path(__file__).parent / "releases").glob("*.txt"))


def lay_out():
    shutil.copytree(ROOT / "data", "data")
    shutil.make_archive("download", "zip", "data/download")
    copies = {"a": "suspects/original", "source": "corpus/honeybees"}
    for name, text in (copies | dict.fromkeys(("b", "suspect"), "suspects/copied")).items():
        shutil.copy(f"data/{text}.txt", f"{name}.txt")
    paragraphs = [each for each in Path("source.txt").read_text("utf-8").split("\n\n")[1:] if each]
    records = [json.dumps({"question": each}) + "\n" for each in paragraphs]
    write("train.jsonl", "".join(records * 2))
    write("test.jsonl", records[0])
    write("dev.jsonl", records[1])
    write("pairs.list", "copied.txt honeybees.txt\n")
    write("files.list", "a.txt\nb.txt\n")
    write("lenient.toml", "threshold = 0.9\n")


def as_a_shell_would(line):
    words = (sorted(glob.glob(word)) or [word] for word in shlex.split(line, posix=False))
    return [word.strip('"') for expanded in words for word in expanded]


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_every_command_line_keeps_its_exit_code(release, monkeypatch):
    monkeypatch.setenv("PLAGCHECK_JOBS", "1")
    lay_out()
    lines = [line for line in release.read_text("utf-8").splitlines() if line[0] != "#"]
    commands = [line.partition(" ")[2] for line in lines]
    assert [f"{in_process(*as_a_shell_would(each)).code} {each}" for each in commands] == lines
