"""The commands and settings in the guides do what the guides say."""

import json
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
from gating import BEES, GIT_ENV, OWN, TIDES, commit_all, git, needs_git
from running import COMMAND, ROOT, plagcheck, write

pytestmark = pytest.mark.skipif(not shutil.which("bash"), reason="there is no bash on the PATH")
GATING = "gating-a-repository.md"


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def blocks(name, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page(name), re.M | re.S)


def commands(name):
    return [line for block in blocks(name, "sh") for line in block.splitlines()]


def save_settings(name):
    """A block's first line names its file."""
    for block in blocks(name, "toml"):
        write(block.split()[1], block)


def shell(line, code=None, **env):
    """Runs a line, which must exit 0 unless it ends in a comment such as `# exit 1`."""
    script = f'set -o pipefail; plagcheck() {{ {shlex.join(COMMAND)} "$@"; }}\n{line}'
    env = {k: v for k, v in GIT_ENV.items() if not k.startswith("PLAGCHECK_")} | env
    done = subprocess.run(["bash", "-c", script], capture_output=True, encoding="utf-8", env=env)
    stated = int(line.partition("# exit ")[2] or 0)
    assert done.returncode == (stated if code is None else code), (line, done.stderr)
    return done.stdout


@pytest.fixture
def samples():
    shutil.copytree(ROOT / "data", "data")


@pytest.fixture
def gated():
    """A repository with one copied passage, set up as the guide says."""
    write("third-party/bees.txt", BEES)
    write("third-party/tides.txt", TIDES)
    write("docs/old.md", f"{OWN}\n\n{BEES}")
    commit_all()
    save_settings(GATING)
    for line in commands(GATING):
        if not line.startswith("jq"):
            shell(line)


def test_checking_a_class(samples):
    guide = "checking-a-class.md"
    groups, *_ = list(map(shell, commands(guide)))
    assert blocks(guide, "text")[1] in groups
    assert "Finn" not in groups
    written = "class.html", "scores.csv", "pages/Ada Example.html"
    assert all(Path(name).stat().st_size for name in written)


def test_checking_a_manuscript(samples):
    for line in commands("checking-a-manuscript.md"):
        shell(line)
    assert "honeybees.txt" in Path("report.html").read_text("utf-8")


def test_the_html_page_writes_reports(samples):
    for line in commands("html-report.md"):
        shell(line, code=int("-o" in line))
    assert Path("class.html").read_bytes().startswith(b"<!doctype html>")


@needs_git
def test_each_recipe_passes_the_baseline_and_fails_a_new_passage(gated):
    recipes = re.findall(
        r"(?:run:|-) ((?:git diff|plagcheck check).*)", "".join(blocks(GATING, "yaml"))
    )
    assert len(recipes) == 3
    git("update-ref", "refs/remotes/origin/main", "HEAD")
    env = {"GITHUB_BASE_REF": "main", "CI_MERGE_REQUEST_DIFF_BASE_SHA": "origin/main"}
    for code, text in enumerate((f"# Moved\n\n{BEES}", f"{BEES}\n\n{OWN}\n\n{TIDES}")):
        write("docs/old.md", text)
        git("commit", "-am", "Edit")
        printed = [shell(recipe, code, **env) for recipe in recipes]
    assert printed[0].startswith("::error file=docs/old.md,line=5,")


@needs_git
@pytest.mark.skipif(not shutil.which("jq"), reason="there is no jq on the PATH")
def test_the_jq_recipes(gated):
    with open("results.jsonl", "a") as results:
        results.write(plagcheck("check", "gone.md", "--format", "json").out)
    assert [shell(line) for line in commands(GATING) if line.startswith("jq")] == [
        "docs/old.md\n",
        "docs/old.md:3 <- third-party/bees.txt:1\n",
        "gone.md: no such file or directory\n",
    ]


@needs_git
def test_the_hooks_entry_gates_the_files_that_it_selects(gated):
    hook = dict(
        re.findall(
            r"(\w+): '?(.*?)'?$",
            (ROOT / ".pre-commit-hooks.yaml").read_text().split("\n\n")[0],
            re.M,
        )
    )
    write("docs/NEW.MD", TIDES)
    for code, staged in enumerate((["third-party/bees.txt", "a.png"], ["docs/NEW.MD", "a.json"])):
        shell(" ".join([hook["entry"], *filter(re.compile(hook["files"]).search, staged)]), code)


def test_the_example_settings_are_followed(samples):
    save_settings("settings.md")
    assert "(quotes)" in shell("plagcheck check data/suspects/quoted.txt")
    assert "threshold 15%" in shell("plagcheck pairs data/class", code=1)


def test_every_key_and_column_is_documented(samples):
    def keys(value):
        if isinstance(value, dict):
            return {*value, *keys(list(value.values()))}
        return set().union(*map(keys, value)) if isinstance(value, list) else set()

    reference = page("output.md")
    for command in (
        "check data/suspects --against data/corpus --exclude quotes",
        "pairs data/class",
    ):
        lines = shell(f"plagcheck {command} --format json", code=1).splitlines()
        assert not [key for key in keys([*map(json.loads, lines)]) if f"`{key}`" not in reference]
        assert f"`{shell(f'plagcheck {command} --format csv', code=1).split()[0]}`" in reference


def test_a_course(samples):
    _, checked, _ = map(shell, commands("course.md"))
    assert "Essay 1: 8 students, 5 cases flagged (5 new)" in checked
