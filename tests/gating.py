"""A small project to check: a corpus, a page that copies from it, and one that does not."""

import os
import shutil
import subprocess

import pytest
from running import ROOT, write


def paragraph_of(name, line):
    return (ROOT / "data" / name).read_text("utf-8").splitlines()[line - 1]


BEES, TIDES = paragraph_of("corpus/honeybees.txt", 7), paragraph_of("corpus/tides.txt", 5)
OWN = (
    "My uncle repairs clocks in a shed behind the bakery. Every drawer there smells of oil, "
    "and nobody else can find a single screw. On Fridays he lets me wind the tall one."
)
AGAINST = ("--against", "corpus")
needs_git = pytest.mark.skipif(not shutil.which("git"), reason="there is no git on the PATH")
# Inside a hook, Git's own variables would point these commands at the developer's repository.
GIT_ENV = {key: value for key, value in os.environ.items() if not key.startswith("GIT_")} | {
    "GIT_CONFIG_GLOBAL": os.devnull,
    **dict.fromkeys(("GIT_AUTHOR_NAME", "GIT_COMMITTER_NAME"), "test"),
    **dict.fromkeys(("GIT_AUTHOR_EMAIL", "GIT_COMMITTER_EMAIL"), "test@example.com"),
}


def project():
    write("corpus/bees.txt", f"On bees\n\n{BEES}\n")
    write("corpus/tides.txt", TIDES)
    write("docs/copied.txt", f"{OWN}\n\n{BEES}\n")
    write("docs/own.txt", OWN)


def git(*arguments):
    return subprocess.run(["git", *arguments], env=GIT_ENV, capture_output=True, check=True).stdout


def commit_all():
    git("init", "--initial-branch", "main")
    git("add", ".")
    git("commit", "-m", "Save")


def names(run):
    return [record["document"] for record in run.records]
